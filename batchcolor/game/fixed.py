"""The moves of an adversary whose graph is fixed in advance."""

from collections.abc import Generator

import numpy as np

from ..graphs.bookings import Bookings
from ..graphs.graph import Graph
from .players import Moves
from .reveal import Hints, Reveal


def reveal(graph: Graph, stops: list[int], hints: Hints | None = None) -> Moves:
    """Reveal the vertices in their order, whatever colors they get."""
    start = first_edge = 0
    if graph.bookings is not None:
        yield from _bookings(graph.bookings, stops)
        return hints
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


def _bookings(bookings: Bookings, stops: list[int]) -> Generator[Reveal, list[int], None]:
    """A cancellation is told with the first batch that has a later booking, and no sooner."""
    pools = bookings.pools.tolist() if bookings.has_pools else None
    booked = bookings.booked.tolist() if bookings.has_cancellations else None
    leaving = np.argsort(bookings.until, kind="stable")
    pairs = np.column_stack([leaving, bookings.until[leaving]])
    latest = np.maximum.accumulate(np.concatenate([[0], bookings.booked]))[stops]
    start = told = 0
    for stop, due in zip(stops, np.searchsorted(pairs[:, 1], latest).tolist(), strict=True):
        yield Reveal(
            intervals=bookings.intervals[start:stop],
            pools=pools and pools[start:stop],
            booked=booked and booked[start:stop],
            cancelled=booked and pairs[told:due].tolist(),
        )
        start, told = stop, due
