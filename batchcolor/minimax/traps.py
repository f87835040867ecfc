"""A small game that right play wins, against an adversary that punishes every mistake.

The adversary follows a fixed line of batches for as long as the algorithm is safe. Once the search
finds a win, however it may differ from that line, the adversary plays the shortest.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, Literal

from ..game.classes import ClassName
from ..game.players import Moves
from ..game.reveal import Reveal
from ..game.rules import Promise
from ..game.strategy import Position, Strategy
from ..game.strategy_play import Turn
from ..graphs.small import Masks, bits, edges_of, masks_of, overlaps_of
from .components import ComponentModel
from .model import Batches, Colored, Located
from .plain import PlainModel
from .question import DEFAULT_MEGABYTES, Question
from .search import Clock, Search
from .small_games import SmallGames


@dataclass(frozen=True)
class Trap:
    """The algorithm must keep below so many `colors`, on up to so many `vertices`."""

    graph_class: ClassName
    batches: int | Literal["online"]
    colors: int
    vertices: int
    line: Sequence[Reveal]
    optimum: int | None = None

    @property
    def promise(self) -> Promise:
        k = self.vertices if self.batches == "online" else self.batches
        return Promise(self.graph_class, k, bool(_intervals(self.line)), self.vertices)

    def play(self) -> Moves:
        shown: list[Reveal] = []
        colors: list[int] = []
        while reveal := self._next_batch(shown, colors):
            shown.append(reveal)
            colors += yield reveal
        return None

    def vertices_to_win(self, shown: Sequence[Reveal], colors: Sequence[int]) -> int | None:
        """The fewest that the adversary still needs; None if it has too few, or too few batches."""
        if max(colors, default=0) >= self.colors:
            return 0
        position, later = self._located(shown, colors).position, self._batches_left(shown)
        sizes = range(1, self.vertices - len(colors) + 1)
        return next((size for size in sizes if self._search.wins(position, size, later)), None)

    def mended(self, shown: Sequence[Reveal], colors: Sequence[int]) -> list[int]:
        """The colors of a first mistake, with few changes to its batch that make it safe."""
        graph, start = _graph_of(shown), len(_graph_of(shown[:-1]))

        def colorings(done: list[int], changes: int) -> Iterator[list[int]]:
            if (vertex := len(done)) == len(graph):
                yield done
                return
            taken = {done[other] for other in bits(graph[vertex]) if other < vertex}
            for color in range(1, self.colors):
                if color not in taken and (left := changes - (color != colors[vertex])) >= 0:
                    yield from colorings([*done, color], left)

        # To find the very fewest would take too long where nearly all of a batch must change.
        tries = (colorings(list(colors[:start]), changes) for changes in (1, 2, 3, len(graph)))
        return next(each for each in chain(*tries) if self.vertices_to_win(shown, each) is None)

    def _next_batch(self, shown: list[Reveal], colors: list[int]) -> Reveal | None:
        needed = self.vertices_to_win(shown, colors)
        if needed is None:
            return self.line[len(shown)] if len(shown) < len(self.line) else None
        return self._winning_batch(shown, colors, needed) if needed else None

    def _winning_batch(self, shown: list[Reveal], colors: list[int], vertices: int) -> Reveal:
        """The search draws it on a summary of the graph, from which a `Turn` carries it over."""
        located, model = self._located(shown, colors), self._search.model
        assert isinstance(model, PlainModel | ComponentModel)
        move = self._search.best_move(located.position, vertices, self._batches_left(shown))
        shape, old = model.draw(located.position, move)
        intervals = _intervals(shown)
        drawn = {"intervals": shape} if intervals else {"edges": edges_of(shape)}
        position = Position(colors=old, new=move.size, **drawn)
        strategy = Strategy(**self._heading, vertices=vertices, positions=(position,))
        turn = Turn(strategy, position, located.vertices, located.mirrored, colors, [], intervals)
        if intervals:
            return Reveal(intervals=turn.new_intervals)
        return Reveal(move.size, turn.new_edges)

    def _located(self, shown: Sequence[Reveal], colors: Sequence[int]) -> Located:
        shape = _in_order(intervals) if (intervals := _intervals(shown)) else _graph_of(shown)
        # The search expects the colors 1, 2, … with no gap.
        names = {color: name for name, color in enumerate(sorted(set(colors)), 1)}
        located = self._search.model.locate(Colored(shape, tuple(names[c] for c in colors)))
        assert located is not None
        return located

    def _batches_left(self, shown: Sequence[Reveal]) -> Batches:
        return None if self.batches == "online" else self.batches - len(shown)

    @property
    def _heading(self) -> dict[str, Any]:
        rules = {"graph_class": self.graph_class, "batches": self.batches, "optimum": self.optimum}
        return rules | {"colors": self.colors}

    @cached_property
    def _search(self) -> Search:
        games = SmallGames(Question(**self._heading), Clock(), DEFAULT_MEGABYTES, None)
        online = games.online(self.graph_class, self.colors)
        return games.for_colors(self.graph_class, self.colors, games.batches, online=online)


def _graph_of(shown: Sequence[Reveal]) -> Masks:
    if intervals := _intervals(shown):
        return overlaps_of(_in_order(intervals))
    size = sum(reveal.size or 0 for reveal in shown)
    return masks_of(size, chain.from_iterable(reveal.edges for reveal in shown))


def _intervals(shown: Sequence[Reveal]) -> list[tuple[float, float]]:
    return [(lo, hi) for reveal in shown for lo, hi, *_ in reveal.intervals or ()]


def _in_order(intervals: list[tuple[float, float]]) -> tuple[tuple[int, int], ...]:
    """Their ends, which all differ, as 0, 1, 2, …."""
    ends = sorted(chain(*intervals))
    return tuple((ends.index(lo), ends.index(hi)) for lo, hi in intervals)
