"""Intervals that may be cancelled, and that may belong to separate pools of rooms.

Two bookings of one pool are neighbors if their intervals meet and both were held at one time. So
each is a rectangle, its stay by the time for which it was held, and neighbors are rectangles that
meet. Bookings of different pools are always neighbors, since they never share a room.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Self

import numpy as np

from .arrays import Ints, ranges
from .intervals import Intervals
from .timetable import Timetable

#: The `until` of a booking that is not cancelled.
NEVER = 2**31 - 1
#: `edges` tests about this many pairs at once.
_PAIRS_AT_ONCE = 2**21


class Bookings:
    """Booking v is held from the time `booked[v]` to `until[v]`, both included.

    Times and pools are whole numbers from 0. Only the order of the times matters.
    """

    def __init__(self, intervals: Intervals, pools: Ints, booked: Ints, until: Ints) -> None:
        self.intervals, self.pools, self.booked, self.until = intervals, pools, booked, until

    @classmethod
    def of(
        cls, intervals: Intervals, pools: Any = None, booked: Any = None, until: Any = None
    ) -> Self:
        """By default they are in one pool, and all are booked at once and for good."""
        columns = (
            np.full(len(intervals), default, np.int32)
            if given is None
            else np.array(given, np.int32)
            for given, default in ((pools, 0), (booked, 0), (until, NEVER))
        )
        return cls(intervals, *columns)

    def __len__(self) -> int:
        return len(self.intervals)

    def __getitem__(self, which: slice | Ints) -> "Bookings":
        columns = self.pools[which], self.booked[which], self.until[which]
        return Bookings(self.intervals[which], *columns)

    @property
    def has_pools(self) -> bool:
        return bool((self.pools != self.pools[:1]).any())

    @property
    def has_cancellations(self) -> bool:
        """Whether one is cancelled before another is booked."""
        return bool(self.until.min(initial=NEVER) < self.booked.max(initial=0))

    def by_pool(self) -> list[Ints]:
        """The bookings of each pool, ascending."""
        order = np.argsort(self.pools, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(self.pools[order])) + 1)

    @cached_property
    def spans(self) -> tuple[Ints, Ints]:
        """Each stay's first and last place in a row of places, where each pool has its own run."""
        ranks = np.unique(self.intervals.cells.T.ravel(), return_inverse=True)[1]
        keys = np.tile(self.pools.astype(np.int64), 2) << 32 | ranks
        first, last = np.unique(keys, return_inverse=True)[1].reshape(2, -1)
        return first, last

    def events(self) -> Iterator[tuple[int, bool]]:
        """In order of time, each booking with whether it is made or cancelled then.

        At one time, bookings are made in their own order, and only then are any cancelled.
        """
        leaving = np.flatnonzero(self.until < self.booked.max(initial=0))
        order = np.argsort(np.concatenate([self.booked, self.until[leaving]]), kind="stable")
        vertices = np.concatenate([np.arange(len(self)), leaving])[order]
        return zip(vertices.tolist(), (order < len(self)).tolist(), strict=True)

    def degrees(self) -> Ints:
        """All others, less those that lie to one side of its rectangle.

        Those that lie to two sides at once, off a corner, are taken away twice and added back.
        """
        first, last = self.spans
        sides = (last, first), (-first, -last)
        times = (self.until, self.booked), (-self.booked, -self.until)
        degrees = np.full(len(self), len(self) - 1)
        for ends, starts in (*sides, *times):
            degrees -= np.searchsorted(np.sort(ends), starts)
        for side in sides:
            for time in times:
                degrees += _below_both(*side, *time)
        _, pool_of, sizes = np.unique(self.pools, return_inverse=True, return_counts=True)
        return degrees + len(self) - sizes[pool_of]

    def neighbors(self, v: int) -> Ints:
        first, last = self.spans
        meet = (first <= last[v]) & (first[v] <= last) & (np.arange(len(self)) != v)
        meet &= (self.booked <= self.until[v]) & (self.booked[v] <= self.until)
        return np.flatnonzero(meet | (self.pools != self.pools[v]))

    def edge_count(self) -> int:
        return int(self.degrees().sum()) // 2

    def edges(self) -> Ints:
        """All pairs of neighbors, in no particular order."""
        first, last = self.spans
        order = np.argsort(first, kind="stable")
        booked, until, pools = self.booked[order], self.until[order], self.pools[order]
        later = np.arange(1, len(self) + 1)
        stops = np.searchsorted(first[order], last[order], side="right")
        found = [ranges(np.searchsorted(pools, pools, side="right"), np.full(len(self), len(self)))]
        runs = np.cumsum(stops - later) // _PAIRS_AT_ONCE
        for run in np.split(later - 1, np.flatnonzero(np.diff(runs)) + 1):
            owners, v = ranges(later[run], stops[run])
            u = run[owners]
            meet = (booked[u] <= until[v]) & (booked[v] <= until[u])
            found.append((u[meet], v[meet]))
        return order.take(np.concatenate([np.column_stack(pair) for pair in found]))

    def largest_clique(self) -> Ints:
        """From each pool, the most bookings that were ever held for one moment."""
        first, last = self.spans
        # Stays that meet pairwise all contain the last of their starts, so only starts are counted.
        places = np.unique(first)
        lows = np.searchsorted(places, first).tolist()
        highs = np.searchsorted(places, last, side="right").tolist()
        held, pools = np.zeros(len(places), np.int32), self.pools.tolist()
        fullest: dict[int, tuple[int, int, int]] = {}
        for vertex, is_made in self.events():
            during = held[lows[vertex] : highs[vertex]]
            during += 1 if is_made else -1
            if is_made and (most := during.max()) > fullest.get(pools[vertex], (0,))[0]:
                place = places[lows[vertex] + during.argmax()]
                fullest[pools[vertex]] = most, place, self.booked[vertex]
        _, place, time = np.array([fullest[pool] for pool in pools]).reshape(-1, 3).T
        return np.flatnonzero(
            (first <= place) & (place <= last) & (self.booked <= time) & (time <= self.until)
        )

    def conflict(self, colors: Ints) -> tuple[int, int] | None:
        """Two neighbors that share a color, if there are any."""
        timetable: Timetable[int] = Timetable()
        rooms, pools = colors.tolist(), self.pools.tolist()
        first, last = self.intervals.first.tolist(), self.intervals.last.tolist()
        for v, is_made in self.events():
            if not is_made:
                timetable.remove(rooms[v], first[v])
            elif (u := timetable.add(rooms[v], first[v], last[v], v, pools[v])) is not None:
                return min(u, v), max(u, v)
        return None


def _below_both(x: Ints, x_limits: Ints, y: Ints, y_limits: Ints) -> Ints:
    """For each pair of limits, how many points (x, y) lie below both.

    The points below a limit on x are a run of them all, sorted by x. Bit by bit of y, from the
    top, that run narrows to the points that agree with the limit on y (a wavelet matrix).
    """
    order, levels = np.argsort(x, kind="stable"), np.unique(y)
    values, limits = np.searchsorted(levels, y[order]), np.searchsorted(levels, y_limits)
    stops = np.searchsorted(x[order], x_limits)
    starts, counts = np.zeros_like(stops), np.zeros_like(stops)
    for bit in reversed(range(len(levels).bit_length())):
        is_zero, is_below = values >> bit & 1 == 0, limits >> bit & 1 == 1
        zeros = np.concatenate([[0], np.cumsum(is_zero)])
        counts += is_below * (zeros[stops] - zeros[starts])
        starts = np.where(is_below, zeros[-1] + starts - zeros[starts], zeros[starts])
        stops = np.where(is_below, zeros[-1] + stops - zeros[stops], zeros[stops])
        values = np.concatenate([values[is_zero], values[~is_zero]])
    return counts
