"""`batchcolor solve`."""

import shlex
from collections.abc import Iterator
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

from batchcolor.base.errors import counted
from batchcolor.base.schemas import validated
from batchcolor.base.writing import check_writable
from batchcolor.minimax.checkpoint import Checkpoint
from batchcolor.minimax.question import DEFAULT_MEGABYTES, Effort, Question, Solved
from batchcolor.minimax.solving import Solving

from . import options
from .output import checkpoint_file, complain, say, say_json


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
    seconds: Annotated[float, typer.Option(help="Time for the search.")] = 60,
    memory: Annotated[int, typer.Option(help="The most megabytes.")] = DEFAULT_MEGABYTES,
    strategy: Annotated[Path | None, typer.Option(help="Save the adversary's strategy.")] = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Drop what earlier runs of this question proved.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Solve a small game against every algorithm. If it ends open, the same command goes on."""
    rules = {"graph_class": graph_class, "batches": options.count_or_word(batches)}
    goal = {"colors": colors, "vertices": vertices, "objective": objective, "optimum": optimum}
    question = validated(Question, {**rules, **goal})
    effort = validated(Effort, {"seconds": seconds, "memory": memory})
    check_writable(strategy, inputs=[])
    path = checkpoint_file(question.model_dump_json(), restart)
    with closing(Checkpoint(path, question)) as checkpoint:
        if checkpoint.is_resumed:
            complain("Going on from an earlier run of this question.")
        solving = Solving(question, effort.memory, checkpoint)
        solved = solving.answer(effort.seconds, progress=True)
        if as_json:
            say_json(solved)
        else:
            say("\n".join(_lines(solved)))
        if strategy:
            _save(solving, strategy)
    if solved.is_final:
        path.unlink(missing_ok=True)
    else:
        complain("Run the same command again to go on, or add --restart to begin anew.")
    if solved.interrupted:
        raise typer.Exit(130)


def _save(solving: Solving, path: Path) -> None:
    if solving.bracket.attack is None:
        complain(f"No strategy was found, so {path} is not written.")
        return
    complain("Writing the strategy, which can take longer than finding it.")
    solving.save_strategy(path)
    complain(f"Saved as {path}. Check it: batchcolor verify {shlex.quote(str(path))}")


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
