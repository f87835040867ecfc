"""The graph and the colors of a game so far, in growing arrays."""

import struct
import zlib
from array import array
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..base.limits import Limits
from ..graphs.arrays import Column, Ints
from ..graphs.graph import FEW_EDGES, NO_EDGES, Graph, sort_edges
from ..graphs.intervals import Intervals
from .ledger import NO_FIELDS, BookingFields, Ledger, TakenColors

# A packed run of rounds starts with: is it compressed, how many batches, how many have colors.
_HEADER = struct.Struct("<?II")


class Board:
    """The batches revealed and the colors given. It records them; the referee judges them.

    Every batch but the last has its colors.
    """

    def __init__(self, intervals: bool, limits: Limits, ledger: Ledger | None = None) -> None:
        self.has_intervals = intervals
        #: It stays empty in a game without intervals.
        self.ledger = ledger or Ledger(has_pools=False, has_cancellations=False)
        self.limits = limits
        #: So far: the vertices, the batches, the batches with colors, and the edges given as such.
        self.size = self.batches = self.moves = self.listed_edges = 0
        #: Those of the last batch as plain lists, if they were given and are few.
        self.few_edges: list[list[int]] | None = None
        #: For each colored batch, how long the algorithm took.
        self.seconds = array("d")
        self._vertex_stops = array("q", [0])
        self._edge_stops = array("q", [0])
        self._edges = Column(np.int32, 2)
        self._colors = Column(np.int32)
        self._overlaps_of: dict[int, int] = {}
        self._overlaps_listed = 0

    @classmethod
    def under(cls, rules: Any, limits: Limits) -> Self:
        """For a game with these `Rules`, or this `Promise`."""
        return cls(rules.intervals, limits, Ledger(rules.pools, rules.cancellations))

    @property
    def colors(self) -> Ints:
        return self._colors.array

    def add_batch(
        self, size: int, edges: Ints, intervals: Intervals | None, fields: BookingFields = NO_FIELDS
    ) -> None:
        self.size += size
        self.batches += 1
        self._vertex_stops.append(self.size)
        if intervals is None:
            self.listed_edges += len(edges)
            self._edges.extend(edges)
            self.few_edges = edges.tolist() if len(edges) <= FEW_EDGES else None
        else:
            self.ledger.add(intervals, fields)
        self._edge_stops.append(self.listed_edges)

    def add_colors(self, colors: Ints, seconds: float) -> None:
        self._colors.extend(colors)
        self.seconds.append(seconds)
        self.moves += 1

    def vertices_of(self, index: int) -> range:
        return range(self._vertex_stops[index - 1], self._vertex_stops[index])

    def batch_numbers(self) -> Ints:
        """For each vertex, the batch that it came in."""
        return np.repeat(np.arange(1, self.batches + 1), np.diff(self._vertex_stops))

    def colors_of(self, index: int) -> Ints:
        return self._colors.part(self._vertex_stops[index - 1], self._vertex_stops[index])

    def color_at(self, vertex: int) -> int:
        """Of a vertex that has one."""
        return self._colors.item(vertex)

    def intervals_of(self, index: int) -> Intervals | None:
        if not self.has_intervals:
            return None
        return self.ledger.intervals(self._vertex_stops[index - 1], self._vertex_stops[index])

    def fields_of(self, index: int) -> BookingFields:
        return NO_FIELDS if self.ledger.is_plain else self.ledger.fields(index)

    def taken_colors(self, index: int) -> list[int] | None:
        """For each vertex of a batch of intervals, its earlier neighbors' colors as bits.

        None where only the edges can tell.
        """
        return self._taken.of(index, self._colors) if self.has_intervals else None

    def edges_of(self, index: int) -> Ints:
        """The edges that came with a batch. Those of intervals are worked out here, on demand."""
        if not self.has_intervals:
            return self._edges.part(self._edge_stops[index - 1], self._edge_stops[index])
        vertices = self.vertices_of(index)
        within = self.graph_of_intervals(vertices).edges if len(vertices) > 1 else NO_EDGES
        # The limit is on all that the game has listed. To list a batch again adds nothing.
        elsewhere = self._overlaps_listed - self._overlaps_of.get(index, 0)
        room = self.limits.edges - elsewhere - len(within)
        back = self.ledger.edges_back(index, room)
        if back is None or len(back) > room:
            self.limits.check("edges", self.graph().edge_count, "listing these overlaps")
        assert back is not None
        self._overlaps_of[index] = len(within) + len(back)
        self._overlaps_listed = elsewhere + self._overlaps_of[index]
        return sort_edges(np.concatenate([within + np.int32(vertices.start), back]))

    def graph(self, batches: int | None = None) -> Graph:
        """The graph of the first so many batches; by default, of all."""
        stop = self.batches if batches is None else batches
        if self.has_intervals:
            return self.graph_of_intervals(range(self._vertex_stops[stop]))
        return Graph(self._vertex_stops[stop], self._edges.array[: self._edge_stops[stop]])

    def graph_of_intervals(self, vertices: range) -> Graph:
        start, stop = vertices.start, vertices.stop
        if self.ledger.is_plain:
            return Graph.from_intervals(self.ledger.intervals(start, stop), self.limits)
        return Graph.from_bookings(self.ledger.bookings(start, stop), self.limits)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_taken"}

    @cached_property
    def _taken(self) -> TakenColors:
        # A step costs less than a quarter of a listed edge.
        return TakenColors(self.ledger, most_steps=4 * self.limits.edges)

    def pack(self, first: int = 1, last: int | None = None) -> bytes:
        """The batches `first` … `last` with whatever colors they have. This is a stored format."""
        last = self.batches if last is None else last
        colored = min(last, self.moves)
        vertices = slice(self._vertex_stops[first - 1], self._vertex_stops[last])
        parts = [
            _lengths(self._vertex_stops[first - 1 : last + 1]),
            _lengths(self._edge_stops[first - 1 : last + 1]),
            np.array(self.seconds[first - 1 : colored], "<f8"),
            self._edges.array[self._edge_stops[first - 1] : self._edge_stops[last]].astype("<i4"),
        ]
        if self.has_intervals:
            parts += self.ledger.packed(first, last)
        parts.append(self.colors[vertices].astype("<i4"))
        body = b"".join([part.tobytes() for part in parts])
        compress = len(body) > 4096
        header = _HEADER.pack(compress, last - first + 1, colored - first + 1)
        return header + (zlib.compress(body, 1) if compress else body)

    def unpack(self, packed: bytes) -> None:
        """Append the run of rounds that `pack` made of the next batches."""
        compressed, batches, colored = _HEADER.unpack_from(packed)
        body = zlib.decompress(packed[_HEADER.size :]) if compressed else packed[_HEADER.size :]
        offset = 0

        def take(dtype: str, count: Any) -> Any:
            nonlocal offset
            values = np.frombuffer(body, dtype, int(count), offset)
            offset += values.nbytes
            return values

        sizes, edge_counts = take("<i4", batches), take("<i4", batches)
        self.seconds.extend(take("<f8", colored).tolist())
        self._vertex_stops.extend((self.size + np.cumsum(sizes)).tolist())
        self._edge_stops.extend((len(self._edges) + np.cumsum(edge_counts)).tolist())
        self._edges.extend(take("<i4", 2 * edge_counts.sum()).reshape(-1, 2))
        if self.has_intervals:
            self.ledger.unpack(sizes, take)
        self._colors.extend(take("<i4", sizes[:colored].sum()))
        self.few_edges = None
        self.size, self.listed_edges = self._vertex_stops[-1], self._edge_stops[-1]
        self.batches, self.moves = len(self._vertex_stops) - 1, len(self.seconds)


def _lengths(stops: "array[int]") -> Ints:
    ends = np.frombuffer(stops, np.int64)
    return (ends[1:] - ends[:-1]).astype("<i4")
