"""`batchcolor hunt`."""

import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from batchcolor.base.errors import counted
from batchcolor.base.progress import progress_lines
from batchcolor.base.schemas import validated
from batchcolor.base.writing import check_writable
from batchcolor.hunting.chase import Interrupted, chase
from batchcolor.hunting.request import HuntRequest
from batchcolor.hunting.result import DEFAULT_REPETITIONS, Hunt
from batchcolor.plugins.loading import is_foreign

from . import options
from .output import complain, refutes_a_claim, report, save_game, say


def command(
    algorithm: options.Algorithm,
    graph_class: options.GraphClass = "any",
    batches: options.Batches = "2",
    vertices: Annotated[int, typer.Option(help="The most vertices in an input.")] = 10,
    objective: options.Goal = "colors",
    optimum: options.Optimum = None,
    repetitions: Annotated[
        int, typer.Option(help="The seeds that a random algorithm's mean is taken over.")
    ] = DEFAULT_REPETITIONS,
    seconds: Annotated[float, typer.Option(help="Time for the search.")] = 10,
    games: Annotated[
        int | None, typer.Option(help="Stop after this many inputs, to repeat a search exactly.")
    ] = None,
    seed: options.Seed = None,
    move_seconds: Annotated[
        float | None, typer.Option(help="Time for a move; by default 5.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(help="Processes that play games at once; by default one.")
    ] = None,
    transcript: Annotated[
        Path | None, typer.Option(help="Where to save it; by default a new hunt-….json here.")
    ] = None,
    svg: options.SvgFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Search for the input on which an algorithm does worst, or forfeits, and shrink it."""
    given = {"algorithm": algorithm, "graph_class": graph_class, "objective": objective}
    sizes = {"batches": options.count_or_word(batches), "vertices": vertices, "optimum": optimum}
    effort = {"seconds": seconds, "games": games, "repetitions": repetitions, "workers": workers}
    request = validated(
        HuntRequest, {**given, **sizes, **effort, "seed": seed, "move_seconds": move_seconds}
    )
    check_writable(transcript or Path("hunt.json"), svg, inputs=request.algorithm.files())
    if is_foreign("algorithm", request.algorithm):
        request = request.model_copy(update={"workers": workers or 1})
    interrupted = False
    try:
        with progress_lines(True) as show:
            catch = chase(request, show)
    except Interrupted as stop:
        catch, interrupted = stop.catch, True

    game = catch.hunt
    transcript = transcript or Path(f"hunt-{game.id[:8]}.json")
    save_game(catch.record, transcript, svg)
    report(game, as_json)
    if not as_json:
        say("\n".join(["", *_findings(game), "", *_rounds(game.transcript())]))
    replay = shlex.quote(f"replay:file={transcript}")
    complain(f"Saved as {transcript}. Replay it: batchcolor play {replay} ALGORITHM")
    if interrupted:
        raise typer.Exit(130)
    if game.status != "finished" or refutes_a_claim(game):
        raise typer.Exit(1)


def _findings(game: Hunt) -> Iterator[str]:
    found = game.hunt
    if mean := found.mean:
        interval = mean.confidence
        spread = f", 95% interval {interval.lower:.3f} to {interval.upper:.3f}" if interval else ""
        yield f"mean      {mean.ratio:.3f} over {counted(mean.repetitions, 'fresh seed')}{spread}"
    own_seed = "" if found.seed == game.seed else f", in the hunt with seed {found.seed}"
    yield f"tried     {counted(found.inputs, 'input')}{own_seed}"
    if size := found.exhaustive_vertices:
        ends = ", and distinct ends at 0, 1, 2, ...," if game.rules.intervals else ""
        yield f"proved    no input with up to {counted(size, 'vertex', 'vertices')}{ends} is worse"
    for worst in found.by_optimum[:4] if len(found.by_optimum) > 1 else ():
        yield f"found     {worst.cost} colors against {worst.optimum}, on {worst.vertices} vertices"
    if found.algorithm_bound:
        yield f"claimed   {found.algorithm_bound}"
    for bound in found.lower_bounds:
        yield (
            f"known     {bound.adversary} forces ratio {bound.ratio:.4g} from every "
            f"deterministic algorithm, with up to {bound.vertices} vertices"
        )
    if found.best_possible is not None:
        yield f"solved    the best possible ratio at this size is {found.best_possible:.4g}"
        if found.shortfall is None:
            yield "verdict   so a worse input exists; allow the hunt more time"
        elif found.shortfall:
            yield f"verdict   this algorithm falls short of it by at least {found.shortfall:.4g}"
        else:
            unless = "" if found.optimal else ", unless the hunt has missed a worse input"
            yield f"verdict   this algorithm is optimal at this size{unless}"


def _rounds(transcript: dict[str, Any]) -> Iterator[str]:
    for played in filter(None, [*transcript["rounds"], transcript["unanswered"]]):
        batch = played["batch"]
        shown = "edges" if batch["intervals"] is None else "intervals"
        yield f"batch {batch['index']:<3} vertices {batch['vertices']}, {shown} {batch[shown]}"
        yield f"          colors {played['colors']}"
