"""One form for the many ways to number a small colored graph, and to name its colors.

A form is always a true copy of the graph. Two copies of a very regular graph may get two forms,
which only means that it is searched twice.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..base.kernels import Int64s, Int64Table, SearchKernel
from ..graphs.small import Masks, Spans
from .model import Colored, Located

#: A kernel holds a set of vertices in one word.
MOST_IN_A_WORD = 62
_PRIME = 2**31 - 1


def of_edges(graph: Masks, colors: Sequence[int], renames: bool) -> Located:
    """A vertex with no color has color 0. The position is a `Colored`."""
    order, shape = list(range(len(graph))), graph
    if 1 < len(graph) <= MOST_IN_A_WORD:
        table = np.array([graph, colors, order, order, order], np.int64)
        _renumber(table[0], table[1], int(renames), table[2], table[3:])
        order, shape = table[2].tolist(), tuple(table[3].tolist())
    return Located(Colored(shape, _in_order(colors, order, renames)), order)


@SearchKernel
def _renumber(graph: Int64s, colors: Int64s, renames: int, order: Int64s, work: Int64Table) -> int:
    """Sorts `order` by what surrounds each vertex, and puts the graph so numbered in `work[0]`."""
    size = len(graph)
    for v in range(size):
        work[0, v] = min(colors[v], 1) if renames else colors[v]
    kinds = 0
    while kinds < size:
        _refine(graph, colors, work)
        for at in range(1, size):
            while at and work[0, order[at - 1]] > work[0, order[at]]:
                order[at - 1], order[at] = order[at], order[at - 1]
                at -= 1
        found, tied = 1, 0
        for at in range(1, size):
            if work[0, order[at - 1]] < work[0, order[at]]:
                found += 1
            else:
                tied = order[at]
        # Vertices that no round tells apart are nearly always alike, so any one is singled out.
        if found <= kinds:
            work[0, tied] += 1
            found = kinds + 1
        kinds = found
    for at in range(size):
        work[0, at] = 0
        for other in range(size):
            work[0, at] |= (graph[order[at]] >> order[other] & 1) << other
    return 0


def _refine(graph: Int64s, colors: Int64s, work: Int64Table) -> None:
    """Each mark in `work[0]` takes in those of the vertex's neighbors, and of its color."""
    for v in range(len(graph)):
        mark = (work[0, v] + 1_234_567_891) % _PRIME
        mark = mark * mark % _PRIME
        work[1, v] = (mark ^ mark >> 13) * 48_271 % _PRIME
    for v in range(len(graph)):
        work[0, v] = work[1, v]
        for u in range(len(graph)):
            weight = (graph[v] >> u & 1) * 1009 + (colors[u] == colors[v]) * 1_000_003
            work[0, v] += work[1, u] * weight


def of_intervals(spans: Spans, colors: Sequence[int], renames: bool) -> Located:
    """From left to right, or in the mirror if that comes first."""
    return min(
        Located(Colored(shape, _in_order(colors, order, renames)), order, mirrored)
        for shape, order, mirrored in _both_ways(spans)
    )


@lru_cache(50_000)
def _both_ways(spans: Spans) -> list[tuple[Spans, list[int], bool]]:
    last, ways = 2 * len(spans) - 1, []
    for way, mirrored in ((spans, False), ([(last - hi, last - lo) for lo, hi in spans], True)):
        order = sorted(range(len(spans)), key=way.__getitem__)
        ways.append((tuple([way[vertex] for vertex in order]), order, mirrored))
    return ways


def _in_order(colors: Sequence[int], order: list[int], renames: bool) -> tuple[int, ...]:
    if not renames:
        return tuple([colors[vertex] for vertex in order])
    names = {0: 0}
    return tuple([names.setdefault(colors[vertex], len(names)) for vertex in order])
