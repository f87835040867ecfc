"""`batchcolor.solve`."""

import os
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Literal

from ..base.errors import InputError
from ..base.progress import progress_lines
from ..base.schemas import validated
from ..base.textfile import read_json
from ..base.writing import check_writable, write_whole
from ..game.rules import Objective
from ..proofs.rules import Claim
from ..proofs.theorems import statement
from . import proof_folder
from .any_size import first_fit
from .checkpoint import Checkpoint
from .question import DEFAULT_MEGABYTES, Effort, Question, Solved
from .solving import Solving

if TYPE_CHECKING:
    from ..drawing.case_figures import ShownStrategy


def solve(
    *,
    graph_class: str = "any",
    batches: int | Literal["online"] = 2,
    colors: int | None = None,
    vertices: int | None = None,
    objective: Objective = "colors",
    optimum: int | None = None,
    algorithm: str | None = None,
    seconds: float = 60,
    memory: int = DEFAULT_MEGABYTES,
    strategy: str | os.PathLike[str] | None = None,
    proof: str | os.PathLike[str] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> Solved:
    """Solve a small game against all deterministic algorithms at once.

    With `colors`: the fewest vertices that force so many. With `vertices`: the best ratio that can
    be kept to on inputs of up to that size. With neither: the most colors that can be forced at any
    size, from every algorithm or from the `algorithm` first-fit. `optimum` admits only inputs that
    so many colors suffice for. After `seconds`, or Ctrl-C, the answer is the bracket proved so far.

    The adversary's `strategy` is saved in that file, if one was found. The folder `proof` gets
    both sides and their checker. With a `checkpoint` file, the same question goes on where it
    stopped. `memory` is in megabytes.
    """
    rules = {"graph_class": graph_class, "batches": batches, "optimum": optimum}
    goal = {"colors": colors, "vertices": vertices, "objective": objective, "algorithm": algorithm}
    question = validated(Question, rules | goal)
    effort = validated(Effort, {"seconds": seconds, "memory": memory})
    file, folder = (None if path is None else Path(path) for path in (strategy, proof))
    check_writable(file, inputs=[checkpoint] if checkpoint else [])
    if folder:
        proof_folder.check_folder(folder, question)
    solved = _solve(question, effort, file, folder, checkpoint, progress)
    solved._strategy = partial(_strategy, question, effort)
    return solved


def _strategy(question: Question, effort: Effort) -> "ShownStrategy":
    from ..drawing.case_figures import ShownStrategy

    with TemporaryDirectory() as folder:
        _solve(question, effort, file := Path(folder, "strategy.json"))
        if not file.exists():
            raise InputError(
                "there is no strategy to give: none exists, the search needs more seconds, or it "
                "is too large to write down"
            )
        return ShownStrategy.read(read_json(file))


def _solve(
    question: Question,
    effort: Effort,
    file: Path | None,
    folder: Path | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> Solved:
    if question.algorithm:
        if file or checkpoint:
            raise InputError(
                "the search for First-Fit keeps no strategy and no checkpoint; a proof folder "
                "gets its input"
            )
        with progress_lines(progress) as show:
            return first_fit.worst_case(question, effort, folder, show)
    with ExitStack() as stack:
        kept = (
            stack.enter_context(closing(Checkpoint(checkpoint, question))) if checkpoint else None
        )
        solving = Solving(question, effort.memory, kept)
        solving.show_progress(stack.enter_context(progress_lines(progress)))
        return _answer(solving, effort.seconds, file, folder)


def _answer(solving: Solving, seconds: float, file: Path | None, folder: Path | None) -> Solved:
    """Ctrl-C ends the search, and a second one the writing. What is proved by then is kept."""
    bracket, certificates, interrupted = solving.bracket, [], False
    bracket.use_theorems(wants_strategy=bool(file or folder))
    try:
        solving.run(seconds)
    except KeyboardInterrupt:
        interrupted = True
    try:
        for certificate in solving.certificates(bool(folder)) if file or folder else ():
            certificates.append(certificate)
    except KeyboardInterrupt:
        interrupted = True
    if file and certificates and certificates[0]["kind"] == "strategy":
        write_whole(file, proof_folder.as_text(certificates[0]))
    if folder and certificates:
        proof_folder.write_proof(folder, solving.question, certificates)
    solved = bracket.answer()
    ends = {end: "certificate" for end in map(bracket.end_proved_by, certificates) if end}
    news = {
        "evidence": solved.evidence.model_copy(update=ends),
        "proved": {own["kind"]: statement(Claim(own)) for own in certificates},
        "interrupted": interrupted,
    }
    return solved.model_copy(update=news)
