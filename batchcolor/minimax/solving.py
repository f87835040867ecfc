"""Works on a question until it is answered, or the time or the steps are spent."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..base.progress import progress_lines
from ..base.writing import write_whole
from .best_ratio import BestRatio
from .checkpoint import Checkpoint
from .fewest_vertices import FewestVertices
from .question import DEFAULT_MEGABYTES, Question, Solved
from .search import Clock, Paused
from .searches import Searches


class Solving:
    """`bracket` holds what is proved, whenever `run` ends and however."""

    def __init__(
        self,
        question: Question,
        megabytes: int = DEFAULT_MEGABYTES,
        checkpoint: Checkpoint | None = None,
    ) -> None:
        self.question, self._clock = question, Clock()
        searches = Searches(question, self._clock, megabytes, checkpoint)
        self.bracket = FewestVertices(searches) if question.colors else BestRatio(searches)

    def run(
        self,
        seconds: float = math.inf,
        steps: float = math.inf,
        show: Callable[[str], None] | None = None,
    ) -> None:
        clock = self._clock
        clock.deadline, clock.most_steps = time.monotonic() + seconds, steps
        if show is not None:
            clock.now_and_then = lambda: show(f"{self.bracket}, after {clock.steps:,} steps")
        try:
            with suppress(Paused):
                self.bracket.run()
        finally:
            # To write a strategy or to play takes more steps, and those must not be cut short.
            clock.deadline = clock.most_steps = math.inf

    def answer(self, seconds: float, progress: bool | None) -> Solved:
        """Run for a user, whose Ctrl-C ends the search and keeps its result."""
        try:
            with progress_lines(progress) as show:
                self.run(seconds, show=show)
        except KeyboardInterrupt:
            return self.bracket.answer().model_copy(update={"interrupted": True})
        return self.bracket.answer()

    def save_strategy(self, path: Path) -> None:
        """The one that was found, if any."""
        from .extraction import strategy_of

        if self.bracket.attack is not None:
            strategy = strategy_of(self.bracket.attack, self.question)
            write_whole(path, strategy.model_dump_json(exclude_none=True) + "\n")
