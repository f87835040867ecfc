"""Which rooms are in use at each moment. Ends are the cells of `Intervals`.

A set of rooms is an integer, with bit r − 1 for room r. A hotel's stays share few ends, so all
the rooms that a stay cannot have are found in a few steps, however many stays it meets.
"""

from bisect import bisect_right
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from ..base.errors import LimitError
from .arrays import Ints

#: Keeps a set of rooms within a kilobyte.
MOST_ROOMS = 8192
#: Steps are kept in pages of up to twice this many, so that adding one shifts few others.
_PAGE = 256
_BEFORE_ALL = -(2**64)


def lowest_room(rooms: int) -> int:
    """Of `~taken`, it is the lowest that is free."""
    return (rooms & -rooms).bit_length()


def listed_rooms(rooms: int) -> Ints:
    packed = np.frombuffer(rooms.to_bytes(rooms.bit_length() // 8 + 1, "little"), np.uint8)
    return np.unpackbits(packed, bitorder="little").nonzero()[0] + 1


class Occupancy:
    """The stays that are held now. It trusts that those of one room are disjoint."""

    def __init__(self) -> None:
        #: How many steps of the timelines have been read or changed, as a measure of work.
        self.steps = 0
        #: The rooms that have ever been given.
        self.opened = 0
        self._timelines: dict[int, _Timeline] = {}
        self._held: dict[Hashable, tuple[int, int, int, int]] = {}

    def book(self, holder: Hashable, room: int, first: int, last: int, pool: int = 0) -> None:
        if room > MOST_ROOMS:
            raise LimitError(f"room {room:,} is above the {MOST_ROOMS:,} that can be tracked")
        if (timeline := self._timelines.get(pool)) is None:
            timeline = self._timelines[pool] = _Timeline()
        self._held[holder] = room, first, last, pool
        self.opened |= (bit := 1 << room - 1)
        self.steps += timeline.flip(bit, first, last)

    def cancel(self, holder: Hashable) -> tuple[int, int, int] | None:
        """Returns the stay's first cell, last cell and pool, or None if it is not held."""
        if holder not in self._held:
            return None
        room, first, last, pool = self._held.pop(holder)
        timeline = self._timelines[pool]
        self.steps += timeline.flip(1 << room - 1, first, last)
        timeline.drop_idle_step(first)
        timeline.drop_idle_step(last + 1)
        return first, last, pool

    def taken(self, first: int, last: int, pool: int = 0) -> int:
        """The rooms that are in use at some time of this stay, or belong to another pool."""
        if (timeline := self._timelines.get(pool)) is None:
            return self.opened
        rooms, steps = timeline.during(first, last)
        self.steps += steps
        return rooms | self.opened ^ timeline.opened

    def next_use(self, rooms: int, cell: int, later: bool, pool: int = 0) -> tuple[int | None, int]:
        """Of rooms that are free at `cell`, the next use if `later`, or else the last one.

        Returns its first cell, or else the one just after it, and the rooms used then. If there is
        no use on that side, it returns None and all the rooms.
        """
        timeline = self._timelines[pool]
        at = bisect_right(timeline.heads, cell) - 1
        for number in range(at, len(timeline.pages)) if later else range(at, -1, -1):
            if not (page := timeline.pages[number]).ever & rooms:
                continue
            cells, sets, here = page.cells, page.sets, bisect_right(page.cells, cell)
            for step in range(here, len(cells)) if later else range(here - 1, -1, -1):
                if met := sets[step] & rooms:
                    if later or step + 1 < len(cells):
                        return cells[step if later else step + 1], met
                    return timeline.heads[number + 1], met
        return None, rooms


@dataclass(slots=True)
class _Page:
    #: From `cells[i]` until the next step, the rooms `sets[i]` are in use.
    cells: list[int]
    sets: list[int]
    #: Includes all of `sets`.
    ever: int


class _Timeline:
    def __init__(self) -> None:
        self.opened = 0
        self.pages = [_Page([_BEFORE_ALL], [0], 0)]
        #: The first cell of each page.
        self.heads = [_BEFORE_ALL]

    def during(self, first: int, last: int) -> tuple[int, int]:
        """The rooms in use, and how many steps that took."""
        heads, rooms, steps = self.heads, 0, 0
        for page in self.pages[bisect_right(heads, first) - 1 : bisect_right(heads, last)]:
            start, stop = bisect_right(page.cells, first, 1) - 1, bisect_right(page.cells, last)
            for used in page.sets[start:stop]:
                rooms |= used
            steps += stop - start
        return rooms, steps

    def flip(self, bit: int, first: int, last: int) -> int:
        """Take a room for a stay, or give it back. Returns how many steps that took."""
        self.opened |= bit
        self._begin_step(first)
        self._begin_step(last + 1)
        heads, steps = self.heads, 0
        for page in self.pages[bisect_right(heads, first) - 1 : bisect_right(heads, last)]:
            start, stop = bisect_right(page.cells, first, 1) - 1, bisect_right(page.cells, last)
            sets = page.sets
            for step in range(start, stop):
                sets[step] ^= bit
            page.ever |= bit
            steps += stop - start
        return steps

    def drop_idle_step(self, cell: int) -> None:
        """Drop the step that begins here if it changes nothing, so memory follows the stays."""
        number = bisect_right(self.heads, cell) - 1
        page = self.pages[number]
        at = bisect_right(page.cells, cell) - 1
        if page.sets[at] != (page.sets[at - 1] if at else self.pages[number - 1].sets[-1]):
            return
        del page.cells[at], page.sets[at]
        if page.cells:
            self.heads[number] = page.cells[0]
        else:
            del self.pages[number], self.heads[number]

    def _begin_step(self, cell: int) -> None:
        number = bisect_right(self.heads, cell)
        page = self.pages[number - 1]
        at = bisect_right(page.cells, cell)
        if page.cells[at - 1] == cell:
            return
        page.cells.insert(at, cell)
        page.sets.insert(at, page.sets[at - 1])
        if len(page.cells) > 2 * _PAGE:
            self.pages.insert(number, _Page(page.cells[_PAGE:], page.sets[_PAGE:], page.ever))
            self.heads.insert(number, page.cells[_PAGE])
            del page.cells[_PAGE:], page.sets[_PAGE:]
