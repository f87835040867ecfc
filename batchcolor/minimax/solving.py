"""Works on a question until it is answered, or the time or the steps are spent."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

from ..base.clock import search_time
from ..base.errors import LimitError
from ..engine.strategy_check import check_proof
from ..proofs.rules import Json
from .any_size.most_colors import MostColors
from .best_ratio import BestRatio
from .checkpoint import Checkpoint
from .defense_tables import defense_of
from .fewest_vertices import FewestVertices
from .question import DEFAULT_MEGABYTES, Question
from .search import Clock, Paused
from .small_games import SmallGames


class Solving:
    """`bracket` holds what is proved, whenever `run` ends and however."""

    def __init__(
        self,
        question: Question,
        megabytes: int = DEFAULT_MEGABYTES,
        checkpoint: Checkpoint | None = None,
    ) -> None:
        self.question, self._clock = question, Clock()
        games = SmallGames(question, self._clock, megabytes, checkpoint)
        self.bracket: FewestVertices | BestRatio | MostColors
        if question.colors:
            self.bracket = FewestVertices(games, question.colors)
        else:
            self.bracket = BestRatio(games) if question.vertices else MostColors(games)
        self._task = ""

    def show_progress(self, show: Callable[[str], None]) -> None:
        clock = self._clock
        clock.now_and_then = lambda: show(
            f"{self.bracket}, after {clock.steps:,} steps{self._task}"
        )

    def run(self, seconds: float = math.inf, steps: float = math.inf) -> None:
        clock = self._clock
        clock.deadline, clock.most_steps = search_time() + seconds, steps
        try:
            with suppress(Paused):
                self.bracket.run()
        finally:
            # To write a file or to play takes more steps, and those must not be cut short.
            clock.deadline = clock.most_steps = math.inf

    def certificates(self, with_defense: bool) -> Iterator[Json]:
        """The strategy that was found and the defense, each checked. One may be too large."""
        from .extraction import strategy_of

        if self.bracket.attack is not None:
            self._task = "; writing the strategy"
            with suppress(LimitError):
                strategy = strategy_of(self.bracket.attack, self.question)
                yield self._checked(strategy.model_dump(mode="json", exclude_none=True))
        self._task = "; writing the defense"
        rules = self.question.model_dump(exclude={"colors", "vertices"}, exclude_none=True)
        for game, goal in self.bracket.defenses() if with_defense else ():
            heading = {"kind": "defense", "format": 1, **rules, **goal}
            if defense := defense_of(game, heading, self._clock):
                with suppress(LimitError):
                    yield self._checked(defense)
                    return

    def _checked(self, file: Json) -> Json:
        self._task = f"; checking the {file['kind']}"
        self._clock.now_and_then()
        if error := check_proof(file).error:
            raise AssertionError(f"a bug: the search's {file['kind']} fails its check: {error}")
        return file
