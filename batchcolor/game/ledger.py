"""The part of a board that holds intervals, with their pools and cancellations."""

from array import array
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from ..base.errors import InputError, brief
from ..graphs.arrays import Column, Ints
from ..graphs.bookings import NEVER, Bookings
from ..graphs.graph import is_integer
from ..graphs.intervals import Intervals
from ..graphs.occupancy import MOST_ROOMS, Occupancy

if TYPE_CHECKING:
    from ..graphs.interval_index import OverlapIndex

#: A vertex, whether it is booked or cancelled, its first and last cell, and its pool.
Event: TypeAlias = tuple[int, bool, int, int, int]


class BookingFields(NamedTuple):
    """What a batch has beside its intervals. Each is None in a game whose rules lack it."""

    pools: Any = None
    booked: Any = None
    cancelled: Any = None

    @classmethod
    def among(cls, batch: dict[str, Any]) -> "BookingFields":
        return cls(*map(batch.get, cls._fields))


NO_FIELDS = BookingFields()


class Ledger:
    """Batches are numbered from 1, as on the board."""

    def __init__(self, has_pools: bool, has_cancellations: bool) -> None:
        self.has_pools, self.has_cancellations = has_pools, has_cancellations
        #: Whether the intervals alone decide the edges.
        self.is_plain = not (has_pools or has_cancellations)
        self._lo, self._hi, self._closed = Column(np.float64), Column(np.float64), Column(np.int8)
        self._cells = Column(np.int64, 2)
        self._pools, self._booked, self._until = array("i"), array("i"), array("i")
        #: The vertices that have been cancelled, in the order in which that was told.
        self._cancelled = array("i")
        self._stops, self._cancelled_stops = array("q", [0]), array("q", [0])
        self._last_booked = self._last_cancelled = -1
        self._last_events: tuple[int, Sequence[Event]] = 0, ()

    def checked(self, size: int, fields: BookingFields) -> BookingFields:
        """The fields of a next batch as plain lists. Raises `InputError` if they break a rule."""
        if fields.pools is not None and not self.has_pools:
            raise InputError("it revealed pools without promising them")
        pools = _numbers("pools", fields.pools, size) if self.has_pools else None
        if not self.has_cancellations:
            if fields.booked is not None or fields.cancelled is not None:
                raise InputError("it revealed booked or cancelled without promising cancellations")
            return BookingFields(pools)
        booked, start = _numbers("booked", fields.booked, size), self._stops[-1]
        if booked and min(booked) < max(self._last_booked, self._last_cancelled + 1):
            raise InputError(f"time runs backward: a booking is made at {min(booked)}")
        pairs = [] if fields.cancelled is None else fields.cancelled
        if not isinstance(pairs, list | tuple | np.ndarray):
            raise InputError(f"cancelled must be a list of [vertex, time], not {brief(pairs)}")
        cancelled: dict[int, int] = {}
        for pair in pairs:
            vertex, time = _numbers("each of cancelled", pair, 2)
            is_held = self._until[vertex] == NEVER if vertex < start else vertex < start + size
            if not is_held or vertex in cancelled:
                raise InputError(f"vertex {vertex} is cancelled, but is not held")
            if time < (self._last_booked if vertex < start else booked[vertex - start]):
                raise InputError(f"time runs backward: vertex {vertex} is cancelled at {time}")
            cancelled[vertex] = time
        return BookingFields(pools, booked, list(cancelled.items()))

    def add(self, intervals: Intervals, fields: BookingFields) -> None:
        self._extend(intervals, fields)
        self._stops.append(len(self._lo))
        self._cancelled_stops.append(len(self._cancelled))

    def _extend(self, intervals: Intervals, fields: BookingFields) -> None:
        self._lo.extend(intervals.lo)
        self._hi.extend(intervals.hi)
        self._closed.extend(intervals.closed)
        self._cells.extend(intervals.cells)
        if self.has_pools:
            self._pools.extend(fields.pools)
        if self.has_cancellations:
            self._booked.extend(fields.booked)
            self._until.extend([NEVER] * len(intervals))
            self._last_booked = max(fields.booked, default=self._last_booked)
            for vertex, time in fields.cancelled:
                self._cancelled.append(vertex)
                # A stored round that is read alone may cancel a vertex that it does not have.
                if vertex < len(self._until):
                    self._until[vertex] = time
                self._last_cancelled = max(time, self._last_cancelled)

    def packed(self, first: int, last: int) -> list[Any]:
        """The arrays that a packed run of these batches has for them. This is a stored format."""
        start, stop = self._stops[first - 1], self._stops[last]
        intervals = self.intervals(start, stop)
        parts = [intervals.lo.astype("<f8"), intervals.hi.astype("<f8"), intervals.closed]
        numbers: list[Any] = [self._pools[start:stop]] if self.has_pools else []
        if self.has_cancellations:
            stops = self._cancelled_stops[first - 1 : last + 1]
            pairs = [(v, self._until[v]) for v in self._cancelled[stops[0] : stops[-1]]]
            numbers += [self._booked[start:stop], np.diff(stops), pairs]
        return parts + [np.array(some, "<i4") for some in numbers]

    def unpack(self, sizes: Ints, take: Callable[[str, Any], Any]) -> None:
        """Append batches of these sizes. `take(dtype, count)` gives the next of `packed`."""
        size, counts = sizes.sum(), np.zeros_like(sizes)
        intervals = Intervals(*[take(dtype, size) for dtype in ("<f8", "<f8", "i1")])
        fields = BookingFields(take("<i4", size).tolist() if self.has_pools else None)
        if self.has_cancellations:
            booked, counts = take("<i4", size).tolist(), take("<i4", len(sizes))
            pairs = take("<i4", 2 * counts.sum()).reshape(-1, 2).tolist()
            fields = BookingFields(fields.pools, booked, pairs)
        self._stops.extend((self._stops[-1] + np.cumsum(sizes)).tolist())
        self._cancelled_stops.extend((len(self._cancelled) + np.cumsum(counts)).tolist())
        self._extend(intervals, fields)

    def intervals(self, start: int, stop: int) -> Intervals:
        columns = self._lo, self._hi, self._closed, self._cells
        return Intervals(*[column.part(start, stop) for column in columns])

    def bookings(self, start: int, stop: int) -> Bookings:
        columns = (
            column[start:stop] or None for column in (self._pools, self._booked, self._until)
        )
        return Bookings.of(self.intervals(start, stop), *columns)

    def fields(self, index: int) -> BookingFields:
        vertices = slice(self._stops[index - 1], self._stops[index])
        pools = self._pools[vertices].tolist() if self.has_pools else None
        if not self.has_cancellations:
            return BookingFields(pools)
        gone = self._cancelled[self._cancelled_stops[index - 1] : self._cancelled_stops[index]]
        cancelled = [[vertex, self._until[vertex]] for vertex in gone]
        return BookingFields(pools, self._booked[vertices].tolist(), cancelled)

    def events(self, index: int) -> Sequence[Event]:
        """Those of a batch, in order of time. At one time, the bookings come first."""
        if self._last_events[0] == index:
            return self._last_events[1]
        start, stop, pools = self._stops[index - 1], self._stops[index], self._pools
        events = [
            (vertex, True, first, last, pools[vertex] if pools else 0)
            for vertex, (first, last) in enumerate(self._cells.part(start, stop).tolist(), start)
        ]
        if self.has_cancellations:
            stops, booked, until = self._cancelled_stops, self._booked, self._until
            for vertex in self._cancelled[stops[index - 1] : stops[index]]:
                first, last = self._cells.array[vertex].tolist()
                events.append((vertex, False, first, last, pools[vertex] if pools else 0))
            if len(events) > 1:
                events.sort(key=lambda event: (booked if event[1] else until)[event[0]])
        self._last_events = index, tuple(events)
        return self._last_events[1]

    def edges_back(self, index: int, room: int) -> Ints | None:
        """Those from a batch to earlier batches, or None if there are more than `room`."""
        start, stop = self._stops[index - 1], self._stops[index]
        across = []
        if self.has_pools:
            pools = np.array(self._pools[:stop])
            for vertex in range(start, stop):
                others = np.flatnonzero(pools[:start] != pools[vertex]).astype(np.int32)
                across.append(np.column_stack([others, np.full_like(others, vertex)]))
                if (room := room - len(others)) < 0:
                    return None
        earlier, new = self.intervals(0, start), self.intervals(start, stop)
        back = self._overlaps.edges(earlier, new, room, None if self.is_plain else self._compete)
        return None if back is None else np.concatenate([back, *across])

    def _compete(self, earlier: int, later: int) -> bool:
        """Whether they are of one pool, and were both held at one time."""
        if self.has_pools and self._pools[earlier] != self._pools[later]:
            return False
        return not self.has_cancellations or self._booked[later] <= self._until[earlier]

    @cached_property
    def _overlaps(self) -> "OverlapIndex":
        from ..graphs.interval_index import OverlapIndex

        return OverlapIndex()

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if name != "_overlaps"}
        return state | {"_last_events": (0, ())}


class TakenColors:
    """Finds the colors of a batch's earlier neighbors without listing them, batch after batch."""

    def __init__(self, ledger: Ledger, most_steps: int) -> None:
        self._ledger, self._most_steps = ledger, most_steps
        #: It holds the batches before `_index`. None once it has given up.
        self._occupancy: Occupancy | None = Occupancy()
        self._index = 1
        self._answer: list[int] | None = None

    def of(self, index: int, colors: Column) -> list[int] | None:
        """A set of rooms for each vertex. None for a past batch, or if the game is too crowded."""
        if self._occupancy is None or index < self._index:
            return None
        if index > self._index or self._answer is None:
            self._answer = self._found(self._occupancy, index, colors)
            self._index = index
            if self._answer is None:
                self._occupancy = None
        return self._answer

    def _found(self, occupancy: Occupancy, index: int, colors: Column) -> list[int] | None:
        last_step = occupancy.steps + self._most_steps
        for earlier in range(self._index, index):
            for vertex, is_made, first, last, pool in self._ledger.events(earlier):
                if not is_made:
                    occupancy.cancel(vertex)
                elif (color := colors.item(vertex)) > MOST_ROOMS or occupancy.steps > last_step:
                    return None
                else:
                    occupancy.book(vertex, color, first, last, pool)
        taken = {}
        for vertex, is_made, first, last, pool in self._ledger.events(index):
            if not is_made:
                occupancy.cancel(vertex)
            elif occupancy.steps > last_step:
                return None
            else:
                taken[vertex] = occupancy.taken(first, last, pool)
        return list(map(taken.__getitem__, sorted(taken)))


def _numbers(name: str, given: Any, count: int) -> list[int]:
    numbers = given.tolist() if isinstance(given, np.ndarray) else given
    if isinstance(numbers, list | tuple) and len(numbers) == count:
        plain = [int(number) for number in numbers if is_integer(number) and 0 <= number < NEVER]
        if len(plain) == count:
            return plain
    raise InputError(f"{name} must be {count} whole numbers from 0, not {brief(given)}")
