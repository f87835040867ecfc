"""`batchcolor solve`."""

import shlex
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any

import typer

from batchcolor.base.errors import counted
from batchcolor.base.schemas import validated
from batchcolor.minimax.any_size.wall_search import MOST_OMEGA
from batchcolor.minimax.api import solve
from batchcolor.minimax.question import DEFAULT_MEGABYTES, Question, Solved

from . import options
from .output import checkpoint_file, complain, say, say_json

_EVIDENCE = {"certificate": "a checked certificate", "search": "the search's word"}


def command(
    graph_class: options.GraphClass = "any",
    batches: options.Batches = "2",
    colors: Annotated[
        int | None, typer.Option(help="Find the fewest vertices that force so many colors.")
    ] = None,
    vertices: Annotated[
        int | None, typer.Option(help="Find the best ratio on inputs of up to this size.")
    ] = None,
    objective: options.Goal = "colors",
    optimum: options.Optimum = None,
    algorithm: Annotated[
        str | None, typer.Option(help="first-fit: its worst case on intervals, at any size.")
    ] = None,
    seconds: Annotated[float, typer.Option(help="Time for the search.")] = 60,
    memory: Annotated[int, typer.Option(help="The most megabytes.")] = DEFAULT_MEGABYTES,
    strategy: Annotated[Path | None, typer.Option(help="Save the adversary's strategy.")] = None,
    proof: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Save both sides, a checker and a figure.")
    ] = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Drop what earlier runs of this question proved.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Solve a small game against every algorithm. If it ends open, the same command goes on.

    With neither --colors nor --vertices, find the most colors that can be forced at any size.
    """
    rules = {"graph_class": graph_class, "batches": options.count_or_word(batches)}
    goal = {"colors": colors, "vertices": vertices, "objective": objective, "optimum": optimum}
    asked: dict[str, Any] = {**rules, **goal, "algorithm": algorithm}
    path = checkpoint_file(validated(Question, asked).model_dump_json(), restart)
    if path.exists():
        complain("Going on from an earlier run of this question.")
    files = {"strategy": strategy, "proof": proof, "checkpoint": None if algorithm else path}
    solved = solve(**asked, **files, seconds=seconds, memory=memory, progress=True)  # type: ignore[arg-type]
    if as_json:
        say_json(solved)
    else:
        say("\n".join([*_lines(solved), *_evidence(solved)]))
    for note in _notes(solved, strategy, proof):
        complain(note)
    if solved.is_final and not solved.interrupted:
        path.unlink(missing_ok=True)
    elif algorithm:
        complain(
            f"The search settles an optimum of up to {MOST_OMEGA}. The last of those takes "
            "minutes: give it --seconds 600, and at least --memory 1000."
        )
    else:
        complain("Run the same command again to go on, or add --restart to begin anew.")
    if solved.interrupted:
        raise typer.Exit(130)


def _notes(solved: Solved, strategy: Path | None, proof: Path | None) -> Iterator[str]:
    if strategy and "strategy" in solved.proved:
        yield f"Saved as {strategy}. Check it: batchcolor verify {shlex.quote(str(strategy))}"
    elif strategy:
        yield f"No strategy was found, or it is too large, so {strategy} is not written."
    if proof and solved.proved:
        yield f"Saved in {proof}. Check it: python {shlex.quote(str(proof / 'check.py'))}"
    elif proof:
        yield f"Neither side has a certificate, so {proof} is not written."


def _evidence(solved: Solved) -> Iterator[str]:
    for (end, evidence), (_, theorem) in zip(solved.evidence, solved.theorems, strict=True):
        if evidence is not None:
            by_theorem = f"the theorem of {theorem}" if theorem else "a theorem"
            yield f"{end:9} rests on {_EVIDENCE.get(evidence, by_theorem)}"
    yield from (f"{kind:9} {statement}" for kind, statement in solved.proved.items())


def _lines(solved: Solved) -> Iterator[str]:
    question = solved.question
    batches = (
        "online" if question.batches == "online" else counted(question.batches, "batch", "batches")
    )
    limit = f", optimum at most {question.optimum}" if question.optimum else ""
    yield f"game      {question.graph_class}, {batches}{limit}"
    if (size := solved.vertices) is not None:
        colors = counted(question.colors or 0, "color")
        yield f"goal      force {colors} from every deterministic algorithm"
        if solved.impossible:
            yield "vertices  no number is enough"
        elif size.upper is None:
            yield f"vertices  at least {size.lower}; no strategy was found"
        else:
            yield f"vertices  {size.lower} " + ("exactly" if size.exact else f"to {size.upper}")
    if (most := solved.colors) is not None:
        whom = question.algorithm or "every deterministic algorithm"
        yield f"goal      force the most colors from {whom}, at any size"
        if solved.unbounded:
            yield "colors    any number can be forced"
        elif most.upper is None:
            yield f"colors    at least {most.lower}"
        else:
            yield f"colors    {most.lower} " + ("exactly" if most.exact else f"to {most.upper}")
    if (ratio := solved.ratio) is not None:
        vertices = counted(question.vertices or 0, "vertex", "vertices")
        yield f"goal      the best ratio for {question.objective} on up to {vertices}"
        lower, upper = _as_fraction(ratio.lower), _as_fraction(ratio.upper)
        yield f"ratio     {lower} " + ("exactly" if ratio.exact else f"to {upper}")


def _as_fraction(ratio: float) -> str:
    return (
        f"{ratio:.0f}"
        if ratio.is_integer()
        else f"{Fraction(ratio).limit_denominator()} = {ratio:.4g}"
    )
