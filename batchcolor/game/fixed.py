"""The moves of an adversary whose graph is fixed in advance."""

import numpy as np

from ..graphs.graph import Graph
from .players import Moves
from .reveal import Hints, Reveal


def reveal(graph: Graph, stops: list[int], hints: Hints | None = None) -> Moves:
    """Reveal the vertices in their order, whatever colors they get."""
    start = first_edge = 0
    if graph.intervals is not None:
        for stop in stops:
            yield Reveal(intervals=graph.intervals[start:stop])
            start = stop
        return hints
    edges = graph.edges
    for stop, last_edge in zip(stops, np.searchsorted(edges[:, 1], stops).tolist(), strict=True):
        yield Reveal(stop - start, edges[first_edge:last_edge])
        start, first_edge = stop, last_edge
    return hints
