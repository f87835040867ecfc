"""A whole graph on the vertices 0 … size − 1, as edges, intervals or bookings."""

import hashlib
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ..base.errors import InputError, brief
from ..base.limits import Limits
from .arrays import Ints, as_lists, distinct, frozen, grouped, pair_keys
from .bookings import Bookings
from .intervals import Intervals

if TYPE_CHECKING:
    import networkx as nx

NO_EDGES: Ints = frozen(np.empty((0, 2), np.int32))
#: Up to this many edges, as in a move of an online game, a loop is quicker than NumPy's set-up.
FEW_EDGES = 24


class Graph:
    """An immutable simple graph. One of intervals or bookings lists its edges only when asked.

    `intervals` is set only if they alone decide the edges, and `bookings` only if they do not.
    """

    def __init__(
        self,
        size: int,
        edges: Ints | None = None,
        intervals: Intervals | None = None,
        limits: Limits | None = None,
        bookings: Bookings | None = None,
    ) -> None:
        """Wrap edges as `sort_edges` returns them, or intervals. `from_edges` takes any edges."""
        self.size = size
        self.intervals, self.bookings = intervals, bookings
        self._edges = NO_EDGES if edges is None and self._implied is None else edges
        self._limits = limits

    @classmethod
    def from_edges(cls, size: int, edges: Any) -> Self:
        return cls(size, parse_edges(edges, size))

    @classmethod
    def from_intervals(cls, intervals: Intervals, limits: Limits | None = None) -> Self:
        return cls(len(intervals), intervals=intervals, limits=limits)

    @classmethod
    def from_bookings(cls, bookings: Bookings, limits: Limits | None = None) -> Self:
        if bookings.has_pools or bookings.has_cancellations:
            return cls(len(bookings), limits=limits, bookings=bookings)
        return cls.from_intervals(bookings.intervals, limits)

    @property
    def stays(self) -> Intervals | None:
        """Each vertex's interval, whether or not there are pools and cancellations."""
        return self.intervals if self.bookings is None else self.bookings.intervals

    @property
    def _implied(self) -> Intervals | Bookings | None:
        """What gives the edges, where they are not listed."""
        return self.intervals if self.bookings is None else self.bookings

    @property
    def edges(self) -> Ints:
        """Each edge once, as a row (u, v) with u < v, sorted by v and then by u."""
        if self._edges is None:
            assert self._implied is not None
            limits = self._limits or Limits.from_environment()
            limits.check("edges", self.edge_count, "listing the overlaps of these intervals")
            self._edges = sort_edges(self._implied.edges())
        return self._edges

    @cached_property
    def edge_count(self) -> int:
        return len(self.edges) if self._implied is None else self._implied.edge_count()

    def degrees(self) -> Ints:
        if self._implied is not None:
            return self._implied.degrees()
        return np.bincount(self.edges.ravel(), minlength=self.size)

    @cached_property
    def adjacency(self) -> tuple[Ints, Ints]:
        """`(starts, neighbors)`: vertex v has `neighbors[starts[v]:starts[v + 1]]`, ascending."""
        u, v = self.edges.T
        return grouped(np.concatenate([u, v]), np.concatenate([v, u]), self.size)

    def neighbor_lists(self) -> list[list[int]]:
        return as_lists(*self.adjacency) if self.size > 1 else [[] for _ in range(self.size)]

    def conflict(self, colors: Ints) -> tuple[int, int] | None:
        """An edge whose ends share a color, if there is one."""
        if self._implied is not None:
            return self._implied.conflict(colors)
        ends = colors.take(self.edges)
        clash = ends[:, 0] == ends[:, 1]
        if not clash.any():
            return None
        u, v = self.edges[clash.argmax()].tolist()
        return u, v

    def relabeled(self, labels: Ints) -> "Graph":
        """The same graph with vertex v called `labels[v]`, which must be a permutation."""
        if self.intervals is not None:
            return Graph.from_intervals(self.intervals[np.argsort(labels)], self._limits)
        if self.bookings is not None:
            return Graph.from_bookings(self.bookings[np.argsort(labels)], self._limits)
        return Graph(self.size, sort_edges(labels[self.edges]))

    def fingerprint(self) -> str:
        """Equal for two graphs only if they are the same, vertex numbers included."""
        kind = "edges" if self.stays is None else "intervals"
        digest = hashlib.sha256(f"{kind} {self.size} ".encode())
        if self.stays is None:
            digest.update(self.edges.astype("<i4").tobytes())
        else:
            digest.update(np.array([self.stays.first, self.stays.last], "<i8").tobytes())
        if (bookings := self.bookings) is not None:
            columns = [bookings.pools, bookings.booked, bookings.until]
            digest.update(np.array(columns, "<i4").tobytes())
        return digest.hexdigest()

    def to_networkx(self) -> "nx.Graph[int]":
        import networkx as nx

        graph: nx.Graph[int] = nx.Graph()
        graph.add_nodes_from(range(self.size))
        graph.add_edges_from(self.edges.tolist())
        return graph


def sort_edges(edges: Ints) -> Ints:
    """Loop-free edges in the one order that graphs keep them in, each once."""
    u, v = edges[:, 0], edges[:, 1]
    keys = distinct(pair_keys(np.maximum(u, v), np.minimum(u, v)))
    # In little-endian order, a key's two halves are already the smaller end and the larger.
    halves = frozen(keys.astype("<i8", copy=False)).view("<i4").reshape(-1, 2)
    return frozen(halves.astype(np.int32, copy=False))


def parse_edges(edges: Any, size: int) -> Ints:
    """Check that `edges` are pairs of different vertices below `size`, and sort them."""
    is_array = type(edges) is np.ndarray and edges.dtype.kind in "iu" and edges.shape[1:] == (2,)
    if (is_array or type(edges) in (list, tuple)) and len(edges) <= FEW_EDGES:
        if not len(edges):
            return NO_EDGES
        if is_array and _are_in_order(edges.tolist(), size):
            return frozen(edges.astype(np.int32))
        if (few := _few_plain_edges(edges.tolist() if is_array else edges, size)) is not None:
            return few
    if not is_array:
        edges = _pairs(edges)
    if not len(edges):
        return NO_EDGES
    if edges.min() < 0 or edges.max() >= size:
        outside = ((edges < 0) | (edges >= size)).any(axis=1)
        known = f"the vertices are 0 to {size - 1}" if size else "there are no vertices"
        raise InputError(f"edge {edges[outside.argmax()].tolist()} has an unknown end; {known}")
    if (loops := edges[:, 0] == edges[:, 1]).any():
        raise InputError(f"edge {edges[loops.argmax()].tolist()} is a loop, which has no coloring")
    return sort_edges(edges.astype(np.int64, copy=False))


def _are_in_order(rows: list[list[int]], size: int) -> bool:
    last_u = last_v = -1
    for u, v in rows:
        if not (0 <= u < v < size and (v > last_v or (v == last_v and u > last_u))):
            return False
        last_u, last_v = u, v
    return True


def _few_plain_edges(rows: Any, size: int) -> Ints | None:
    """None if any is unusual or wrong, which the general way then sorts out."""
    later_first = set()
    for row in rows:
        if type(row) not in (list, tuple) or len(row) != 2:
            return None
        u, v = row
        if not (type(u) is type(v) is int and 0 <= u < size and 0 <= v < size and u != v):
            return None
        later_first.add((v, u) if u < v else (u, v))
    return frozen(np.array([(u, v) for v, u in sorted(later_first)], np.int32))


def _pairs(edges: Any) -> Ints:
    try:
        rows = edges.tolist() if isinstance(edges, np.ndarray) else list(edges)
    except TypeError:
        raise InputError(f"edges must be a list of pairs, not {brief(edges)}") from None
    if set(map(type, rows)) <= {tuple, list} and set(map(len, rows)) <= {2}:
        ends = list(chain.from_iterable(rows))
        if set(map(type, ends)) <= {int} and max(map(abs, ends), default=0) < 2**63:
            return np.array(ends, np.int64).reshape(-1, 2)
    for row in rows:
        shaped = isinstance(row, (tuple, list, np.ndarray)) and len(row) == 2
        if not (shaped and all(is_integer(end) and abs(end) < 2**63 for end in row)):
            raise InputError(f"edge {brief(row)} is not a pair of vertex numbers")
    return np.array(rows, np.int64).reshape(-1, 2)


def is_integer(value: object) -> bool:
    """True for Python's and NumPy's integers, and false for booleans."""
    return type(value) is int or (isinstance(value, (int, np.integer)) and type(value) is not bool)
