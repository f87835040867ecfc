"""Any class and any goal, on whole graphs. The lemmas are those of docs/solve-method.md."""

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
from .colorings import ColoringsModel
from .model import Batches, Colored, Located, Move
from .search import Clock, Paused, Search

#: With more batches of one size than this, a position is left undecided.
_MOST_BATCHES = 200_000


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
        self,
        growth: ByEdges | ByIntervals,
        most_colors: int | None,
        goal: Goal,
        clock: Clock,
        online: Search | None = None,
    ) -> None:
        """`online` is a quicker search of the online game, which spares most moves (Lemma 1)."""
        self._online = online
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
        """The smaller batches first. Each is one of the size before it, with one more vertex."""
        shape, colors = position
        online = self._online
        if online is not None and online.holds(position, vertices, None):
            return
        if online is not None and batches == 1 and isinstance(online.model, ColoringsModel):
            if (last := online.model.last_batch(position)) and len(last) - len(shape) <= vertices:
                yield Move(len(last) - len(shape), last)
            return
        shapes = [shape]
        for size in range(1, 1 + (vertices if batches else 1)):
            smaller, shapes, seen = shapes, [], set()
            for grown in (more for each in smaller for more in self._extensions(each, colors)):
                self._clock.tick()
                key = self._canonical(grown, colors + (0,) * size, self._renames).position
                if key not in seen:
                    seen.add(key)
                    if self._may_win(grown, colors, vertices - size):
                        shapes.append(grown)
                        yield Move(size, grown)
                if len(seen) > _MOST_BATCHES:
                    raise Paused

    def _may_win(self, shape: Any, colors: tuple[int, ...], left: int) -> bool:
        """Not if some coloring is safe even against `left` more vertices, one at a time."""
        online, replies = self._online, safe_colorings(self._masks(shape), colors, self._goal)
        return online is None or not any(
            online.holds(Colored(shape, reply), left, None) for reply in replies
        )

    def _extensions(self, shape: Any, colors: tuple[int, ...]) -> Iterator[Any]:
        if isinstance(self._growth, ByIntervals):
            yield from self._with_interval(shape)
            return
        # Of the vertices in one group, a new vertex joins at most one (Lemma 2).
        groups = [*colors, *range(-1, len(colors) - len(shape) - 1, -1)]
        groups = groups if self._growth.may_lose_edges else list(range(len(shape)))
        choices = [[0, *(1 << v for v, own in enumerate(groups) if own == g)] for g in set(groups)]
        for neighbors in map(sum, product(*choices)):
            self._clock.tick()
            grown = with_vertex(shape, neighbors)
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
