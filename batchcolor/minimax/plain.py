"""Any class and any goal, with no shortcut but that equal graphs are one position."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import Any

from ..game.classes import ByEdges, ByIntervals
from ..game.rules import Objective
from ..graphs.graph import Graph
from ..graphs.small import Masks, Spans, bits, depth_of, edges_of, overlaps_of, with_vertex
from ..offline.solver import solve
from . import canonical
from .model import Batches, Colored, Located, Move
from .search import Clock

#: Batches that have been tried in one position are remembered up to this many.
_MOST_SEEN = 50_000


@dataclass(frozen=True)
class Goal:
    """So many `colors`; or else a cost of at least `ratio` times the optimum."""

    colors: int | None = None
    ratio: Fraction = Fraction(0)
    objective: Objective = "colors"


class PlainModel:
    """A position is a `Colored` graph, and a move is that graph's shape with more vertices."""

    start = Colored((), ())

    def __init__(
        self, growth: ByEdges | ByIntervals, most_colors: int | None, goal: Goal, clock: Clock
    ) -> None:
        self._growth, self._most_colors, self._goal, self._clock = growth, most_colors, goal, clock
        self._has_intervals = isinstance(growth, ByIntervals)
        self._canonical: Any = canonical.of_intervals if self._has_intervals else canonical.of_edges
        # What a color is called matters to a sum. For the largest color, the algorithm does best
        # to name its colors in the order of their first use, and then only their number matters.
        self._renames = goal.objective == "colors"
        self._with_interval = lru_cache(500)(self._list_with_interval)

    def at_least(self, position: Colored, batches: Batches) -> float:
        return self._goal.colors - len(set(position.colors)) if self._goal.colors else 1

    def moves(self, position: Colored, vertices: int, batches: Batches) -> Iterator[Move]:
        shape, colors = position
        if batches is None:
            # With no vertex to spare, each must get a new color.
            is_tight = self._goal.colors and vertices == self.at_least(position, batches)
            for grown in self._extensions(shape, colors):
                if not is_tight or len({colors[v] for v in bits(self._masks(grown)[-1])}) == len(
                    set(colors)
                ):
                    yield Move(1, grown)
            return
        seen: set[Colored] = set()

        def grow(smaller: Any, room: int) -> Iterator[Move]:
            for grown in self._extensions(smaller, colors):
                self._clock.tick()
                size = len(grown) - len(colors)
                key = self._canonical(grown, colors + (0,) * size, self._renames).position
                if key not in seen:
                    if len(seen) < _MOST_SEEN:
                        seen.add(key)
                    if room > 1:
                        yield from grow(grown, room - 1)
                    yield Move(size, grown)

        yield from grow(shape, vertices)

    def _extensions(self, shape: Any, colors: tuple[int, ...]) -> Iterator[Any]:
        if self._has_intervals:
            yield from self._with_interval(shape)
            return
        # A second neighbor of one color forbids nothing more, and cannot lower the optimum.
        choices = [
            [0, *(1 << v for v, own in enumerate(colors) if own == color)] for color in set(colors)
        ]
        choices += [[0, 1 << vertex] for vertex in range(len(colors), len(shape))]
        for neighbors in map(sum, product(*choices)):
            self._clock.tick()
            grown: Any = with_vertex(shape, neighbors)
            if self._growth.admits(grown) and self._has_few_colors(grown):
                yield grown

    def _list_with_interval(self, spans: Any) -> list[Spans]:
        most = self._most_colors or math.inf
        assert isinstance(self._growth, ByIntervals)
        return [grown for grown in self._growth.extensions(spans) if depth_of(grown) <= most]

    def _has_few_colors(self, graph: Masks) -> bool:
        most = self._most_colors
        return most is None or graph[-1].bit_count() < most or optimum_of(graph, "colors") <= most

    def _masks(self, shape: Any) -> Masks:
        return _overlaps(shape) if self._has_intervals else shape

    def replies(
        self, position: Colored, move: Move, vertices: int, batches: Batches
    ) -> Iterator[Colored]:
        for colors in safe_colorings(self._masks(move.batch), position.colors, self._goal):
            yield self._canonical(move.batch, colors, self._renames).position

    def draw(self, position: Colored, move: Move | None = None) -> Colored:
        return Colored(move.batch, position.colors) if move else position

    def locate(self, graph: Colored) -> Located | None:
        is_whole = len(graph.colors) == len(graph.shape)
        return self._canonical(*graph, self._renames) if is_whole else None


def safe_colorings(graph: Masks, colors: tuple[int, ...], goal: Goal) -> Iterator[tuple[int, ...]]:
    """All ways to color the other vertices that keep clear of the goal, the greedy way first."""
    losing = goal.colors or math.ceil(goal.ratio * optimum_of(graph, goal.objective))

    def affordable(colors: tuple[int, ...]) -> Iterable[int]:
        if goal.objective == "sum":
            later_vertices = len(graph) - len(colors) - 1
            return range(1, losing - sum(colors) - later_vertices)
        used = [color for color, _ in Counter(colors).most_common()]
        return [*used, len(used) + 1][: losing - 1] if len(used) < losing else []

    def extend(colors: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if len(colors) == len(graph):
            yield colors
            return
        taken = {colors[v] for v in bits(graph[len(colors)]) if v < len(colors)}
        for color in affordable(colors):
            if color not in taken:
                yield from extend((*colors, color))

    return extend(colors)


_overlaps = lru_cache(50_000)(overlaps_of)


@lru_cache(50_000)
def optimum_of(graph: Masks, objective: Objective) -> int:
    solution = solve(Graph.from_edges(len(graph), edges_of(graph)), objective, work=3600)
    assert solution.exact
    return solution.upper
