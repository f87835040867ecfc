"""`batchcolor.solve`."""

import os
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Literal

from ..base.schemas import validated
from ..base.writing import check_writable
from ..game.rules import Objective
from .question import DEFAULT_MEGABYTES, Effort, Question, Solved


def solve(
    *,
    graph_class: str = "any",
    batches: int | Literal["online"] = 2,
    colors: int | None = None,
    vertices: int | None = None,
    objective: Objective = "colors",
    optimum: int | None = None,
    seconds: float = 60,
    memory: int = DEFAULT_MEGABYTES,
    strategy: str | os.PathLike[str] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> Solved:
    """Solve a small game against all deterministic algorithms at once.

    With `colors`: the fewest vertices that force so many. With `vertices`: the best ratio that can
    be kept to on inputs of up to that size. `optimum` admits only inputs that so many colors
    suffice for. After `seconds`, or Ctrl-C, the answer is the bracket proved so far.

    The adversary's `strategy` is saved in that file, if one was found. With a `checkpoint` file,
    the same question goes on where it stopped. `memory` is in megabytes.
    """
    from .checkpoint import Checkpoint
    from .solving import Solving

    rules = {"graph_class": graph_class, "batches": batches, "optimum": optimum}
    goal = {"colors": colors, "vertices": vertices, "objective": objective}
    question = validated(Question, rules | goal)
    effort = validated(Effort, {"seconds": seconds, "memory": memory})
    if strategy is not None:
        check_writable(Path(strategy), inputs=[checkpoint] if checkpoint else [])
    with ExitStack() as stack:
        ledger = (
            stack.enter_context(closing(Checkpoint(checkpoint, question))) if checkpoint else None
        )
        solving = Solving(question, effort.memory, ledger)
        solved = solving.answer(effort.seconds, progress)
        if strategy is not None:
            solving.save_strategy(Path(strategy))
    return solved
