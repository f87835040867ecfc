"""Graphs whose chromatic number takes no search."""

from heapq import heappop, heappush

import numpy as np

from ..graphs.arrays import Ints, PackedLists
from ..graphs.chordal import perfect_order
from ..graphs.graph import Graph
from ..graphs.greedy import first_fit
from ..graphs.intervals import Intervals
from .solution import Solution


def by_structure(graph: Graph) -> Solution | None:
    """Interval, bipartite and chordal graphs need just as many colors as their largest clique."""
    if graph.intervals is not None:
        return _perfect(
            "interval", sweep(graph.intervals), graph.intervals.largest_clique().tolist()
        )
    if not graph.edge_count:
        return _perfect("clique", np.ones(graph.size), [0][: graph.size])
    if (sides := _two_colors(graph)) is not None:
        return _perfect("bipartite", np.frombuffer(sides, np.uint8), graph.edges[0].tolist())
    neighbors = PackedLists(*graph.adjacency)
    if (order := perfect_order(neighbors)) is not None:
        top, rest = max(order, key=lambda entry: len(entry[1]))
        return _perfect(
            "chordal", np.array(first_fit(neighbors, (v for v, _ in order))), [*rest, top]
        )
    return None


def _perfect(method: str, coloring: np.ndarray, clique: list[int]) -> Solution:
    witness = {"kind": "clique", "vertices": clique}
    return Solution(
        len(clique), int(coloring.max(initial=0)), method, coloring.astype(np.int32), witness
    )


def sweep(intervals: Intervals) -> Ints:
    """First-Fit by left end, without listing edges."""
    colors, used = [0] * len(intervals), 0
    free: list[int] = []
    for vertex, starts in intervals.ends_in_order():
        if starts:
            colors[vertex] = heappop(free) if free else (used := used + 1)
        else:
            heappush(free, colors[vertex])
    return np.array(colors, np.int32)


def _two_colors(graph: Graph) -> bytearray | None:
    starts, flat = (memoryview(np.ascontiguousarray(part)) for part in graph.adjacency)  # type: ignore[arg-type]
    colors = bytearray(graph.size)
    for root in range(graph.size):
        if not colors[root]:
            colors[root], queue = 1, [root]
            for vertex in queue:
                other = 3 - colors[vertex]
                for neighbor in flat[starts[vertex] : starts[vertex + 1]]:
                    if not colors[neighbor]:
                        colors[neighbor] = other
                        queue.append(neighbor)
                    elif colors[neighbor] != other:
                        return None
    return colors
