"""A batch, as the algorithm sees it."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from ..graphs.arrays import Ints, PackedLists, as_lists, grouped, starts_of
from ..graphs.graph import Graph
from ..graphs.intervals import Interval, Intervals
from ..graphs.occupancy import listed_rooms
from .board import Board
from .ledger import Event

_Value = TypeVar("_Value")


class LazyField(cached_property[_Value], Generic[_Value]):
    """Without the lock that Python 3.11 takes, which costs a twentieth of an online move."""

    def __get__(self, batch: Any, owner: Any = None) -> _Value:  # type: ignore[override]
        if batch is None:
            return self  # type: ignore[return-value]
        value = batch.__dict__[self.attrname] = self.func(batch)
        return value


class Batch:
    """The vertices to color now. Each field is built when it is first read."""

    def __init__(self, board: Board, index: int) -> None:
        self._board = board
        #: Batches are numbered from 1.
        self.index = index
        self.vertices = board.vertices_of(index)

    def __repr__(self) -> str:
        return f"<Batch {self.index}: {len(self.vertices)} vertices from {self.vertices.start}>"

    @LazyField
    def edge_array(self) -> Ints:
        """`edges` as a read-only NumPy array with two columns."""
        return self._board.edges_of(self.index)

    @LazyField
    def edges(self) -> list[tuple[int, int]]:
        """Pairs (u, v) with u < v and v in this batch, sorted by v and then by u."""
        return list(zip(*self.edge_array.T.tolist(), strict=True))

    @LazyField
    def forbidden(self) -> list[list[int]]:
        """For each of `vertices`, the colors of its neighbors in earlier batches, ascending."""
        board = self._board
        if (taken := taken_colors(self)) is not None:
            return [colors.tolist() for colors in _listed(taken, board)]
        if len(self.vertices) == 1:  # as in all of an online game, where NumPy's set-up would tell
            if self.index == board.batches and board.few_edges is not None:
                return [sorted({board.color_at(u) for u, _ in board.few_edges})]
            return [sorted(set(board.colors.take(self.edge_array[:, 0]).tolist()))]
        colors = earlier_colors(self)
        owners = np.repeat(np.arange(len(colors)), colors.lengths)
        return as_lists(*grouped(owners, colors.flat, len(colors)))

    @LazyField
    def intervals(self) -> list[Interval] | None:
        """For each of `vertices`, its interval; None unless `rules.intervals`."""
        intervals = self._intervals()
        return None if intervals is None else intervals.tolist()

    @LazyField
    def pools(self) -> list[int] | None:
        """For each of `vertices`, the number of its pool; None unless `rules.pools`."""
        return self._board.fields_of(self.index).pools  # type: ignore[no-any-return]

    @LazyField
    def booked(self) -> list[int] | None:
        """For each of `vertices`, when it was booked; None unless `rules.cancellations`."""
        return self._board.fields_of(self.index).booked  # type: ignore[no-any-return]

    @LazyField
    def cancelled(self) -> list[list[int]] | None:
        """Each [vertex, time] has no edge to those of its pool that are booked after that time.

        The vertex is of this batch or an earlier one. None unless `rules.cancellations`.
        """
        return self._board.fields_of(self.index).cancelled  # type: ignore[no-any-return]

    @LazyField
    def graph(self) -> Graph:
        """The graph within this batch, in which `vertices[i]` is called i."""
        if self._board.has_intervals:
            return self._board.graph_of_intervals(self.vertices)
        if len(self.vertices) == 1:
            return Graph(1)
        start = self.vertices.start
        inner = self.edge_array.compress(self.edge_array[:, 0] >= start, axis=0)
        return Graph(len(self.vertices), inner - np.int32(start))

    def to_json(self, *, edges: bool = True, forbidden: bool = True) -> dict[str, Any]:
        """The batch as it goes over the wire; a field left out is null."""
        intervals, fields = self._intervals(), self._board.fields_of(self.index)._asdict()
        return {
            "index": self.index,
            "vertices": list(self._board.vertices_of(self.index)),
            "edges": self.edge_array.tolist() if edges else None,
            "forbidden": self.forbidden if forbidden else None,
            "intervals": None if intervals is None else list(map(list, intervals.tolist())),
        } | {name: value for name, value in fields.items() if value is not None}

    def _intervals(self) -> Intervals | None:
        return self._board.intervals_of(self.index)


def colors_before(batch: Batch) -> Ints:
    """Those of all vertices of earlier batches, not copied."""
    return batch._board.colors[: batch.vertices.start]


def taken_colors(batch: Batch) -> list[int] | None:
    """`batch.forbidden` as sets of rooms in bits, where intervals give them that quickly."""
    return batch._board.taken_colors(batch.index)


def events_of(batch: Batch) -> Sequence[Event]:
    """The bookings and cancellations of a batch of intervals, in order of time."""
    return batch._board.ledger.events(batch.index)


def _listed(taken: list[int], board: Board) -> list[Ints]:
    # Each color stands for an edge at least, so this refuses no game within the limit.
    board.limits.check("edges", sum(map(int.bit_count, taken)), "listing these overlaps")
    return list(map(listed_rooms, taken))


def earlier_colors(batch: Batch) -> PackedLists:
    """`batch.forbidden` for a kernel: packed, in no order, and with repeats."""
    if taken := taken_colors(batch):
        lists = _listed(taken, batch._board)
        return PackedLists(np.cumsum([0, *map(len, lists)]), np.concatenate(lists, dtype=np.int32))
    vertices, edges = batch.vertices, batch.edge_array
    back = edges.compress(edges[:, 0] < vertices.start, axis=0)
    starts = starts_of(back[:, 1] - vertices.start, len(vertices))
    return PackedLists(starts, colors_before(batch).take(back[:, 0]))
