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
from batchcolor.hunting.request import HuntRequest
from batchcolor.hunting.result import DEFAULT_REPETITIONS, Hunt, Series
from batchcolor.hunting.run import Interrupted, run_hunt
from batchcolor.plugins.loading import is_foreign

from . import options
from .output import complain, refutes_a_claim, report, save_game, say

#: The most vertices in a term of a series that is printed.
_MOST_SHOWN = 16


def command(
    algorithm: options.Algorithm,
    against: Annotated[
        str | None, typer.Option(help="Compare with this algorithm's cost, not with the optimum.")
    ] = None,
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
    adversaries: Annotated[
        bool, typer.Option(help="Start from games against the built-in adversaries.")
    ] = True,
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
    play = {"seed": seed, "move_seconds": move_seconds, "adversaries": adversaries}
    request = validated(HuntRequest, {**given, **sizes, **effort, **play, "against": against})
    players = [*filter(None, (request.algorithm, request.against))]
    files = [file for player in players for file in player.files()]
    check_writable(transcript or Path("hunt.json"), svg, inputs=files)
    if any(is_foreign("algorithm", player) for player in players):
        request = request.model_copy(update={"workers": workers or 1})
    interrupted = False
    try:
        with progress_lines(True) as show:
            outcome = run_hunt(request, show)
    except Interrupted as stop:
        outcome, interrupted = stop.outcome, True

    game = outcome.hunt
    transcript = transcript or Path(f"hunt-{game.id[:8]}.json")
    save_game(outcome.record, transcript, svg)
    if as_json or game.hunt.found:
        report(game, as_json)
    if not as_json and game.hunt.found:
        say("\n".join(["", *_findings(game), "", *_rounds(game.transcript())]))
    elif not as_json:
        say("\n".join([_nothing_found(game, request), *_findings(game)]))
    replay = shlex.quote(f"replay:file={transcript}")
    saved = "Saved" if game.hunt.found else "A sample game is saved"
    complain(f"{saved} as {transcript}. Replay it: batchcolor play {replay} ALGORITHM")
    if interrupted:
        raise typer.Exit(130)
    if game.status != "finished" or refutes_a_claim(game):
        raise typer.Exit(1)


def _nothing_found(game: Hunt, request: HuntRequest) -> str:
    assert game.algorithm is not None
    rival = f"that of {game.hunt.against.algorithm}" if game.hunt.against else "the optimum"
    rules = ["online" if request.batches == "online" else f"--batches {request.batches}"]
    rules += [f"--optimum {request.optimum}"] if request.optimum else []
    cost = "a mean cost clearly" if game.hunt.mean else "a cost"
    return (
        f"No bad input was found for {game.algorithm.label}, seed {game.hunt.seed}.\n"
        f"No input tried (class {request.graph_class}, {', '.join(rules)}) showed a forfeit,\n"
        f"a refuted claim or {cost} above {rival}. One that was not tried may.\n"
    )


def _findings(game: Hunt) -> Iterator[str]:
    found = game.hunt
    if found.found and (other := found.against):
        cost = f"{other.algorithm} costs {other.cost:.4g}"
        yield f"against   {cost}, and this algorithm {other.ratio:.4g} times as much"
    if found.found and (mean := found.mean):
        interval = mean.confidence
        spread = f", 95% interval {interval.lower:.3f} to {interval.upper:.3f}" if interval else ""
        yield f"mean      {mean.ratio:.3f} over {counted(mean.repetitions, 'fresh seed')}{spread}"
    own_seed = "" if found.seed == game.seed else f", in the hunt with seed {found.seed}"
    most = counted(found.most_vertices, "vertex", "vertices")
    yield f"tried     {counted(found.inputs, 'input')} of up to {most}{own_seed}"
    if size := found.exhaustive_vertices:
        verdict = "worse" if found.found else "bad"
        ends = ", and distinct ends at 0, 1, 2, ...," if game.rules.intervals else ""
        small = counted(size, "vertex", "vertices")
        yield f"proved    no input with up to {small}{ends} is {verdict}"
    for worst in found.by_optimum[:4] if len(found.by_optimum) > 1 else ():
        yield f"found     {worst.cost} colors against {worst.optimum}, on {worst.vertices} vertices"
    if found.series:
        yield from _series(found.series)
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


def _series(series: Series) -> Iterator[str]:
    ratios = ", ".join(f"{term.cost}/{term.against}" for term in series.terms)
    sizes = ", ".join(str(term.vertices) for term in series.terms)
    yield f"series    {ratios} on {sizes} vertices, by repeating one part"
    if series.limit:
        yield f"          if it goes on like that, the ratio tends to {series.limit:.4g}"
    for term in series.terms[:3]:
        batches = [batch.get("intervals") or batch.get("edges", []) for batch in term.batches]
        if term.vertices <= _MOST_SHOWN:
            shown = " then ".join(map(str, batches)).replace(", 'both'", "")
            yield f"          {term.cost}/{term.against}: {shown}"


def _rounds(transcript: dict[str, Any]) -> Iterator[str]:
    for played in filter(None, [*transcript["rounds"], transcript["unanswered"]]):
        batch = played["batch"]
        shown = "edges" if batch["intervals"] is None else "intervals"
        yield f"batch {batch['index']:<3} vertices {batch['vertices']}, {shown} {batch[shown]}"
        yield f"          colors {played['colors']}"
