"""`batchcolor hunt`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from batchcolor.base.schemas import validated
from batchcolor.game.transcript import game_of
from batchcolor.hunting.chase import HuntRequest, chase
from batchcolor.hunting.inputs import HuntedClass
from batchcolor.plugins.loading import is_foreign

from . import options
from .output import check_writable, complain, refutes_a_claim, report, save_game, say


def command(
    algorithm: options.Algorithm,
    graph_class: Annotated[
        HuntedClass,
        typer.Option("--class", help="The inputs to search."),
    ] = "any",
    batches: Annotated[int, typer.Option(help="The most batches in an input.")] = 2,
    vertices: Annotated[int, typer.Option(help="The most vertices in an input.")] = 10,
    objective: options.Goal = "colors",
    seconds: Annotated[float, typer.Option(help="Time for the search.")] = 10,
    games: Annotated[
        int | None, typer.Option(help="Stop after this many games, to repeat a search exactly.")
    ] = None,
    seed: options.Seed = None,
    move_seconds: Annotated[
        float | None, typer.Option(help="Time for a move; by default 5.")
    ] = None,
    transcript: Annotated[
        Path | None, typer.Option(help="Where to save it; by default a new hunt-….json here.")
    ] = None,
    svg: options.SvgFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Search for the input on which an algorithm does worst, or forfeits, and shrink it."""
    given = {"algorithm": algorithm, "graph_class": graph_class, "objective": objective}
    sizes = {"batches": batches, "vertices": vertices, "games": games, "seed": seed}
    times = {"seconds": seconds, "move_seconds": move_seconds}
    request = validated(HuntRequest, given | sizes | times)
    check_writable(transcript or Path("hunt.json"), svg, inputs=request.algorithm.files())
    record = chase(request, isolated=is_foreign("algorithm", request.algorithm))
    game = game_of(record)
    transcript = transcript or Path(f"hunt-{game.id[:8]}.json")
    save_game(record, transcript, svg)
    report(game, as_json)
    if not as_json:
        document = game.transcript()
        for played in filter(None, [*document["rounds"], document["unanswered"]]):
            batch = played["batch"]
            shown = "edges" if batch["intervals"] is None else "intervals"
            say(f"batch {batch['index']:<3} vertices {batch['vertices']}, {shown} {batch[shown]}")
            say(f"          colors {played['colors']}")
    replay = shlex.quote(f"replay:file={transcript}")
    complain(f"Saved as {transcript}. Replay it: batchcolor play {replay} ALGORITHM")
    if game.status != "finished" or refutes_a_claim(game):
        raise typer.Exit(1)
