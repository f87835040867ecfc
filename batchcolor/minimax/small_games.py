"""Picks the model for a game, and shares time, memory and a checkpoint among its searches."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ..game.classes import CLASSES, ByIntervals
from . import windows
from .checkpoint import Checkpoint
from .colorings import ColoringsModel
from .components import ComponentModel, Kind
from .groups import BipartiteGraphs, Forests
from .model import Batches, Model
from .pattern_search import PatternSearch
from .plain import Goal, PlainModel
from .question import Question
from .search import Clock, Paused, Search
from .stretches import StretchModel

#: The classes whose games are played on summaries of their components, the wider first.
SUMMARIZED: dict[str, Kind] = {"bipartite": BipartiteGraphs(), "forest": Forests()}

#: What Python, the libraries and the models' caches take; and a generous size for one position.
_BASE_MEGABYTES, _POSITION_BYTES = 400, 1600


@dataclass(frozen=True)
class SmallGame:
    """A game from its start: a search, and what the adversary has and wants in it."""

    search: Search
    graph_class: str
    goal: Goal
    batches: Batches
    vertices: int

    def is_won(self) -> bool:
        return self.search.wins(self.search.model.start, self.vertices, self.batches)


class SmallGames:
    def __init__(
        self, question: Question, clock: Clock, megabytes: int, checkpoint: Checkpoint | None
    ) -> None:
        self.question, self.clock, self._checkpoint = question, clock, checkpoint
        self.scope = question.scope
        self.batches: Batches = self.scope.batches
        self._room = (megabytes - _BASE_MEGABYTES) * 2**20 // _POSITION_BYTES

    def attempt(self, decide: Callable[[], bool], steps: float) -> bool | None:
        """None if so many steps are too few. Raises `Paused` once the whole search must end."""
        clock = self.clock
        clock.check()
        clock.pause_at = clock.steps + steps
        try:
            return decide()
        except Paused:
            return None
        finally:
            clock.pause_at = math.inf

    def online(self, graph_class: str, colors: int) -> Search:
        """The quickest search of the online game. On intervals it gives no strategy."""
        if not isinstance(CLASSES[graph_class].growth, ByIntervals):
            return self.for_colors(graph_class, colors, None)
        most, is_proper = self.question.optimum or colors, graph_class == "proper-interval"
        return self._search(f"stretches {colors} colors", StretchModel(most, colors, is_proper))

    def for_colors(
        self,
        graph_class: str,
        colors: int,
        batches: Batches,
        plain_start: bool = False,
        online: Search | None = None,
    ) -> Search:
        most = self.question.optimum
        model: Model
        if graph_class in SUMMARIZED and most != 1:
            model = ComponentModel(SUMMARIZED[graph_class], colors, self.clock, plain_start)
        elif graph_class == "any" and batches is None:
            model = ColoringsModel(min(most or colors, colors), colors)
        else:
            model = PlainModel(CLASSES[graph_class].growth, most, Goal(colors), self.clock, online)
        name = f"{graph_class} {colors} colors {'in batches' if batches else 'online'}"
        return self._search(name + " from a plain start" * plain_start, model)

    def in_windows(self, colors: int, width: int) -> windows.WindowSearch | None:
        """For an online game on intervals, if its windows fit in a word."""
        is_small = colors <= windows.MOST_COLORS and width <= windows.MOST_WIDTH
        if not (is_small and self.scope.shows_intervals and self.batches is None):
            return None
        most, is_proper = self.question.optimum or colors, self.scope.lies_in("proper-interval")
        # Its positions are so small that these take an eighth of the memory.
        return windows.WindowSearch(most, colors, is_proper, width, self.clock, 4 * self._room)

    def for_ratio(self, goal: Goal) -> Search:
        question = self.question
        model = PlainModel(CLASSES[question.graph_class].growth, question.optimum, goal, self.clock)
        return self._search(f"ratio {goal.ratio}", model)

    def _search(self, name: str, model: Model) -> Search:
        # So many searches are alive at once.
        room = self._room // (5 if self.question.vertices else 2)
        search = (
            PatternSearch(model, self.clock, room)
            if isinstance(model, ColoringsModel)
            else Search(model, self.clock, room)
        )
        if self._checkpoint is not None:
            self._checkpoint.attach(name, search)
        return search
