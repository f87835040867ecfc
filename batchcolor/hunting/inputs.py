"""A fixed input, in the form that a hunt changes it in."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from random import Random
from typing import Any, TypeAlias

import numpy as np

from ..game.fixed import reveal
from ..game.players import Adversary, Moves
from ..game.rules import Promise
from ..graphs.graph import NO_EDGES, Graph
from ..graphs.intervals import CLOSED, Closed, Intervals
from ..graphs.small import Masks, Spans, masks_of

Ends: TypeAlias = tuple[float, float, Closed]
_OPEN_LEFT, _OPEN_RIGHT = ("right", "neither"), ("left", "neither")


@dataclass(frozen=True)
class Input:
    """Vertices in the order revealed. To be played, it must be `arranged` and have integer ends."""

    #: For each vertex, its batch from 1.
    batches: tuple[int, ...] = ()
    #: Pairs (u, v) with u < v, sorted by v and then by u. None are listed for intervals.
    edges: tuple[tuple[int, int], ...] = ()
    #: One for each vertex; or none, in a game on edges.
    intervals: tuple[Ends, ...] = ()
    #: A proper coloring, if whoever made the input knows a good one.
    planted: tuple[int, ...] = field(default=(), compare=False)

    def __len__(self) -> int:
        return len(self.batches)

    def __reduce__(self) -> tuple[Any, ...]:
        """Without what is cached."""
        return Input, (self.batches, self.edges, self.intervals, self.planted)

    def arranged(self, order: Iterable[int] | None = None) -> "Input":
        """Only these vertices, in this order within each batch."""
        order = sorted(range(len(self)) if order is None else order, key=self.batches.__getitem__)
        batches = tuple([self.batches[vertex] for vertex in order])
        if self.intervals:
            return Input(batches, (), tuple([self.intervals[vertex] for vertex in order]))
        place = {vertex: at for at, vertex in enumerate(order)}
        pairs = [(place[u], place[v]) for u, v in self.edges if u in place and v in place]
        later_first = sorted([(v, u) if u < v else (u, v) for u, v in pairs])
        planted = self.planted and tuple([self.planted[vertex] for vertex in order])
        return Input(batches, tuple([(u, v) for v, u in later_first]), (), planted)

    def ranked(self) -> "Input":
        """With the ends of its intervals moved to 0, 1, 2, …, in the same order."""
        rank = {end: at for at, end in enumerate(self.points())}
        return self.with_points(rank) if rank else self

    def points(self) -> list[float]:
        """Where intervals start or stop, from left to right."""
        return sorted({row[0] for row in self.intervals} | {row[1] for row in self.intervals})

    def with_points(self, moved: Mapping[float, float]) -> "Input":
        rows = [(moved[lo], moved[hi], how) for lo, hi, how in self.intervals]
        return Input(self.batches, (), tuple(rows))

    def without(self, *vertices: int) -> "Input":
        return self.arranged(v for v in range(len(self)) if v not in vertices)

    def with_vertex(self, batch: int, neighbors: Iterable[int]) -> "Input":
        new = len(self)
        return Input((*self.batches, batch), (*self.edges, *[(u, new) for u in neighbors]))

    def with_interval(self, batch: int, lo: float, hi: float) -> "Input":
        return Input((*self.batches, batch), (), (*self.intervals, (lo, hi, "both")))

    def with_ends(self, vertex: int, ends: Ends) -> "Input":
        intervals = (*self.intervals[:vertex], ends, *self.intervals[vertex + 1 :])
        return Input(self.batches, (), intervals)

    @cached_property
    def spans(self) -> Spans:
        """Ranges that meet just where the intervals do: the point x is 2x, and gaps are odd."""
        return tuple(
            [
                (int(2 * lo) + (how in _OPEN_LEFT), int(2 * hi) - (how in _OPEN_RIGHT))
                for lo, hi, how in self.intervals
            ]
        )

    @cached_property
    def neighbors(self) -> list[list[int]]:
        """For each vertex, ascending."""
        neighbors: list[list[int]] = [[] for _ in self.batches]
        for u, v in self.edges:
            neighbors[u].append(v)
            neighbors[v].append(u)
        spans = self.spans
        by_left = sorted(range(len(spans)), key=spans.__getitem__)
        for at, u in enumerate(by_left, 1):
            last, own = spans[u][1], neighbors[u]
            for v in by_left[at:]:
                if spans[v][0] > last:
                    break
                own.append(v)
                neighbors[v].append(u)
            own.sort()
        return neighbors

    @cached_property
    def masks(self) -> Masks:
        if not self.intervals:
            return masks_of(len(self), self.edges)
        return tuple([sum([1 << u for u in around]) for around in self.neighbors])

    def stops(self, online: bool) -> Sequence[int]:
        """Where each batch ends."""
        if online:
            return range(1, len(self) + 1)
        return [bisect_right(self.batches, batch) for batch in range(1, self.batches[-1] + 1)]

    def script(self, online: bool) -> list[dict[str, Any]]:
        """Its batches, as the adversary `script` takes them."""
        return [
            {"intervals": [list(row) for row in self.intervals[start:stop]]}
            if self.intervals
            else {
                "size": stop - start,
                "edges": [[u, v] for u, v in self.edges if start <= v < stop],
            }
            for start, stop in pairwise([0, *self.stops(online)])
        ]

    def graph(self) -> Graph:
        if not self.intervals:
            return Graph(len(self), np.array(self.edges, np.int32) if self.edges else NO_EDGES)
        lo, hi, closed = zip(*self.intervals, strict=True)
        codes = np.array([CLOSED.index(how) for how in closed], np.int8)
        return Graph.from_intervals(Intervals(np.array(lo, float), np.array(hi, float), codes))


def side_by_side(inputs: Sequence[Input]) -> Input:
    """The disjoint union, with ranked intervals laid from left to right, in their old batches."""
    batches: list[int] = []
    edges: list[tuple[int, int]] = []
    intervals: list[Ends] = []
    for each in inputs:
        start = len(batches)
        batches += each.batches
        edges += [(start + u, start + v) for u, v in each.edges]
        # The ranked ends of n intervals are below 2n.
        intervals += [(2 * start + lo, 2 * start + hi, how) for lo, hi, how in each.intervals]
    return Input(tuple(batches), tuple(edges), tuple(intervals))


class Hunted(Adversary):
    """Plays an input that a hunt has made. If `online`, each vertex is a batch of its own."""

    name = "hunt"

    def __init__(self, hunted: Input, promise: Promise, online: bool = False) -> None:
        self._promise, self._graph = promise, hunted.graph()
        self._stops = list(hunted.stops(online))

    def promise(self) -> Promise:
        return self._promise

    def play(self, rng: Random) -> Moves:
        return reveal(self._graph, self._stops)
