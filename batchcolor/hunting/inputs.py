"""A fixed input, in the form that a hunt changes it in."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random
from typing import TypeAlias

import numpy as np

from ..game.fixed import reveal
from ..game.players import Adversary, Moves
from ..game.rules import Promise
from ..graphs.graph import NO_EDGES, Graph
from ..graphs.intervals import CLOSED, Closed, Intervals
from ..graphs.small import Masks, Spans, masks_of

Ends: TypeAlias = tuple[float, float, Closed]


@dataclass(frozen=True)
class Input:
    """Vertices in the order revealed. Only `arranged` gives one that can be played."""

    #: For each vertex, its batch from 1.
    batches: tuple[int, ...] = ()
    #: Pairs (u, v) with u < v, sorted by v and then by u. None are listed for intervals.
    edges: tuple[tuple[int, int], ...] = ()
    #: One for each vertex; or none, in a game on edges.
    intervals: tuple[Ends, ...] = ()

    def __len__(self) -> int:
        return len(self.batches)

    def arranged(self, order: Iterable[int] | None = None) -> "Input":
        """Only these vertices, in this order within each batch, with ends ranked 0, 1, 2, …."""
        order = sorted(range(len(self)) if order is None else order, key=self.batches.__getitem__)
        batches = tuple([self.batches[vertex] for vertex in order])
        if self.intervals:
            kept = [self.intervals[vertex] for vertex in order]
            ends = sorted({end for lo, hi, _ in kept for end in (lo, hi)})
            rank = {end: at for at, end in enumerate(ends)}
            return Input(batches, (), tuple([(rank[lo], rank[hi], how) for lo, hi, how in kept]))
        place = {vertex: at for at, vertex in enumerate(order)}
        pairs = [(place[u], place[v]) for u, v in self.edges if u in place and v in place]
        later_first = sorted([(v, u) if u < v else (u, v) for u, v in pairs])
        return Input(batches, tuple([(u, v) for v, u in later_first]))

    def without(self, *vertices: int) -> "Input":
        return self.arranged(v for v in range(len(self)) if v not in vertices)

    def with_vertex(self, batch: int, neighbors: Iterable[int]) -> "Input":
        new = len(self)
        return Input((*self.batches, batch), (*self.edges, *[(u, new) for u in neighbors]))

    def with_interval(self, batch: int, lo: float, hi: float) -> "Input":
        return Input((*self.batches, batch), (), (*self.intervals, (lo, hi, "both")))

    def with_ends(self, vertex: int, ends: Ends) -> "Input":
        intervals = (*self.intervals[:vertex], ends, *self.intervals[vertex + 1 :])
        return replace(self, intervals=intervals)

    @cached_property
    def spans(self) -> Spans:
        """Ranges that meet just where the intervals do: the point x is 2x, and gaps are odd."""
        return tuple(
            (
                int(2 * lo) + (how in ("right", "neither")),
                int(2 * hi) - (how in ("left", "neither")),
            )
            for lo, hi, how in self.intervals
        )

    @cached_property
    def masks(self) -> Masks:
        edges = self.graph().edges.tolist() if self.intervals else self.edges
        return masks_of(len(self), edges)

    def graph(self) -> Graph:
        if not self.intervals:
            return Graph(len(self), np.array(self.edges, np.int32) if self.edges else NO_EDGES)
        lo, hi, closed = zip(*self.intervals, strict=True)
        codes = np.array([CLOSED.index(how) for how in closed], np.int8)
        return Graph.from_intervals(Intervals(np.array(lo, float), np.array(hi, float), codes))


def side_by_side(inputs: Sequence[Input]) -> Input:
    """The disjoint union, with intervals laid from left to right. Vertices keep their batches."""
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
        batches = range(1, hunted.batches[-1] + 1)
        stops = [bisect_right(hunted.batches, batch) for batch in batches]
        self._stops = list(range(1, len(hunted) + 1)) if online else stops

    def promise(self) -> Promise:
        return self._promise

    def play(self, rng: Random) -> Moves:
        return reveal(self._graph, self._stops)
