"""Finds where a coloring is improper. The referee names only the first such place."""

import numpy as np

from ..graphs.arrays import Ints
from ..graphs.graph import Graph
from ..graphs.intervals import Intervals


def conflicts(graph: Graph, colors: Ints) -> Ints:
    """Edges whose ends have one color, where 0 is no color.

    Intervals can have very many, so of those there are only enough to touch each vertex concerned.
    Of bookings with pools or cancellations there is one.
    """
    if graph.bookings is not None:
        return np.array(graph.conflict(colors) or (), np.int64).reshape(-1, 2)
    edges = graph.edges if graph.intervals is None else _overlaps(graph.intervals, colors)
    one, other = colors[edges].T
    return edges.compress((one == other) & (one > 0), axis=0)


def _overlaps(intervals: Intervals, colors: Ints) -> Ints:
    """Pairs each interval with the earlier one of its color that ends last, if the two meet."""
    first, last, color = intervals.first.tolist(), intervals.last.tolist(), colors.tolist()
    ends_last: dict[int, int] = {}
    pairs = []
    for vertex in np.argsort(intervals.first).tolist():
        rival = ends_last.setdefault(color[vertex], vertex)
        if rival != vertex and first[vertex] <= last[rival]:
            pairs.append(sorted((rival, vertex)))
        if last[vertex] > last[rival]:
            ends_last[color[vertex]] = vertex
    return np.array(pairs, np.int64).reshape(-1, 2)
