"""Fits new stays into a fixed number of rooms, moving as few others as it can find.

The fewest moves are hard to find, so there are two methods. Swapping chains of stays between two
rooms is quick, and works whenever the rooms are enough and no stay is fixed. A search then tries
every way that moves fewer, which proves the answer unless its budget runs out.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from ..base.errors import Full, brief, counted
from ..graphs.occupancy import MOST_ROOMS, Occupancy, listed_rooms, lowest_room
from ..graphs.timetable import Timetable

#: The budget of one search, in rooms looked at. A look takes a few microseconds.
_LOOKS = 60_000
#: The search places no more stays than this, one after the other.
_DEEPEST = 100
#: Swaps are tried from this many rooms at each end of a stay.
_STARTS = 24
BEFORE_ALL = -(2**63)


@dataclass(eq=False, slots=True)
class Stay:
    """`first` and `last` are the cells of `Intervals`. A new stay has room 0, unless pinned."""

    name: Any
    first: int = 0
    last: int = 0
    room: int = 0
    is_pinned: bool = False


class Rooms:
    """The stays that are held. `count` is None if there are as many rooms as it takes."""

    def __init__(self, count: int | None, stays: Iterable[Stay]) -> None:
        self.count = count
        self.room_of: dict[Stay, int] = {}
        self.timetable: Timetable[Stay] = Timetable()
        self.occupancy = Occupancy()
        for stay in stays:
            self.put(stay, stay.room)

    def put(self, stay: Stay, room: int) -> None:
        """Into a room that is free for it, or with 0 into none."""
        if old := self.room_of.pop(stay, 0):
            self.timetable.remove(old, stay.first)
            self.occupancy.cancel(stay)
        # An algorithm may give a higher room, but no pin or move ever goes there.
        if 0 < room <= MOST_ROOMS:
            self.occupancy.book(stay, room, stay.first, stay.last)
        if room:
            self.timetable.add(room, stay.first, stay.last, stay)
            self.room_of[stay] = room

    def during(self, first: int, last: int) -> list[Stay]:
        timetable = self.timetable
        return [stay for room in timetable.rooms() for stay in timetable.during(room, first, last)]

    def fit(self, new: list[Stay], movable_from: int | None) -> dict[Stay, int]:
        """A room for each new stay, and for each that must move. Changes nothing; may raise `Full`.

        Stays that are not pinned may move if they begin at the cell `movable_from` or later.
        """
        plan = _Plan(self, len(new), movable_from)
        try:
            plan.make(new)
            moved = {stay: room for stay, room in plan.changes(0).items() if room != stay.room}
            return {stay: self.room_of[stay] for stay in new} | moved
        finally:
            plan.undo(0)


class _Plan:
    """Tries changes on the rooms themselves, and logs them so that it can take them back."""

    def __init__(self, rooms: Rooms, new: int, movable_from: int | None) -> None:
        self._rooms, self._movable_from = rooms, movable_from
        self._count = rooms.count or MOST_ROOMS
        self._log: list[tuple[Stay, int]] = []
        self._looks, self._is_cut_short = 0, False

    def make(self, new: list[Stay]) -> None:
        waiting = [stay for stay in new if not stay.is_pinned]
        waiting += [evicted for stay in new if stay.is_pinned for evicted in self._pin(stay)]
        waiting.sort(key=lambda stay: (stay.first, -stay.last))
        if self._movable_from is None:
            for stay in waiting:
                if not self._free(stay.first, stay.last):
                    raise Full(f"no room is free for all of {brief(stay.name)}; try move=True")
        start, stuck = len(self._log), []
        for stay in waiting:
            self._put(stay, room := lowest_room(self._free(stay.first, stay.last)))
            stuck += [] if room else [stay]
        if not stuck:
            return
        self._check_depth(stuck)
        best = self.changes(start) if all(self._insert(stay) for stay in stuck) else None
        self.undo(start)
        if len(waiting) > 1:
            best = self._fewer(waiting, best)
        if best is None:
            how = "no way was found" if self._looks <= 0 else "there is no way"
            kept = "others" if self._movable_from is None else "one that is pinned or has begun"
            raise Full(f"{how} to fit {brief(stuck[0].name)} without moving {kept}")
        self._apply(best)

    def changes(self, mark: int) -> dict[Stay, int]:
        """Where the stays are that have been touched since the log had `mark` entries."""
        return {stay: self._rooms.room_of.get(stay, 0) for stay, _ in self._log[mark:]}

    def undo(self, mark: int) -> None:
        while len(self._log) > mark:
            self._rooms.put(*self._log.pop())

    def _put(self, stay: Stay, room: int) -> None:
        self._log.append((stay, self._rooms.room_of.get(stay, 0)))
        self._rooms.put(stay, room)

    def _apply(self, changes: Mapping[Stay, int]) -> None:
        for stay in changes:
            self._put(stay, 0)
        for stay, room in changes.items():
            self._put(stay, room)

    def _free(self, first: int, last: int) -> int:
        return ~self._rooms.occupancy.taken(first, last) & (1 << self._count) - 1

    def _in_the_way(self, stay: Stay, room: int) -> list[Stay]:
        return self._rooms.timetable.during(room, stay.first, stay.last)

    def _may_move(self, stay: Stay) -> bool:
        if stay.is_pinned or not stay.room:
            return not stay.is_pinned
        return self._movable_from is not None and stay.first >= self._movable_from

    def _pin(self, stay: Stay) -> list[Stay]:
        """Returns those that have had to leave its room."""
        for other in (evicted := self._in_the_way(stay, stay.room)):
            if not self._may_move(other):
                why = "has begun" if self._movable_from is not None else "may move with move=True"
                why = "is pinned" if other.is_pinned else why
                raise Full(
                    f"{brief(stay.name)} is pinned to the room of {brief(other.name)}, which {why}"
                )
            self._put(other, 0)
        self._put(stay, stay.room)
        return evicted

    def _check_depth(self, stuck: list[Stay]) -> None:
        """A moment with more stays than rooms lies in one that is stuck."""
        near = {other for stay in stuck for other in self._rooms.during(stay.first, stay.last)}
        ends = sorted(
            (cell, step) for s in (*near, *stuck) for cell, step in ((s.first, 1), (s.last + 1, -1))
        )
        for (cell, _), depth in zip(ends, accumulate(step for _, step in ends), strict=True):
            if depth > self._count:
                name = next(stay.name for stay in stuck if stay.first <= cell <= stay.last)
                rooms = counted(self._count, "room")
                raise Full(f"at some time of {brief(name)}, {rooms} would be too few")

    def _insert(self, stay: Stay) -> bool:
        """Fit one stay, by the best of the swaps and then of the search."""
        mark, options = len(self._log), []
        for cell, later in ((stay.first, True), (stay.last, False)):
            for room in listed_rooms(self._free(cell, cell))[:_STARTS].tolist():
                if self._cleared(stay, room, later):
                    options.append(self.changes(mark))
                self.undo(mark)
        best = self._fewer([stay], min(options, key=_moves, default=None))
        self._apply(best or {})
        return best is not None

    def _cleared(self, stay: Stay, room: int, later: bool) -> bool:
        """Put a stay into a room that is free at its start if `later`, or else at its end.

        Take the first stay in the way. Where it begins, some other room is free, or there would
        be more stays than rooms. Its chain between the two rooms reaches no further back, so
        swapping that chain leaves this room free for longer than it was.
        """
        mark = len(self._log)
        while others := self._in_the_way(stay, room):
            cell = others[-1].first if later else others[0].last
            swap = None
            for spare in listed_rooms(self._free(cell, cell)).tolist():
                longest = len(swap) - 1 if swap else len(self._rooms.room_of)
                swap = self._chain(others[-1 if later else 0], room, spare, longest) or swap
            if swap is None:
                return False
            self._apply(swap)
        self._put(stay, room)
        for other in self.changes(mark):
            if other.room and not self._in_the_way(other, other.room):
                self._put(other, other.room)
        return True

    def _chain(self, stay: Stay, room: int, spare: int, longest: int) -> dict[Stay, int] | None:
        """All that must change between two rooms if this stay does (a Kempe chain)."""
        swap, chain = {stay: spare}, [stay]
        for link in chain:
            if len(chain) > longest or not self._may_move(link):
                return None
            for other in self._in_the_way(link, swap[link]):
                if other not in swap:
                    swap[other] = room + spare - swap[link]
                    chain.append(other)
        return swap

    def _fewer(self, waiting: list[Stay], best: dict[Stay, int] | None) -> dict[Stay, int] | None:
        """A way to place `waiting` with fewer moves than `best`, or else that."""
        mark, self._looks = len(self._log), _LOOKS if len(waiting) < _DEEPEST else 0
        most = _DEEPEST if best is None else _moves(best) - sum(bool(s.room) for s in waiting)
        for allowed in range(most):
            self._is_cut_short = False
            if self._placed(waiting, allowed, set()):
                best = self.changes(mark)
                self.undo(mark)
                return best
            if self._looks <= 0 or not self._is_cut_short:
                break
        return best

    def _placed(self, waiting: list[Stay], allowed: int, settled: set[Stay]) -> bool:
        """Give the first stay each room in turn. Those in its way then wait for rooms too."""
        if not waiting:
            return True
        if len(settled) == _DEEPEST:
            self._looks = 0
        mark, stay = len(self._log), waiting[0]
        for room, evicted, moves in self._choices(stay, allowed, settled):
            self._apply(dict.fromkeys(evicted, 0) | {stay: room})
            if self._placed(evicted + waiting[1:], allowed - moves, settled | {stay}):
                return True
            self.undo(mark)
        return False

    def _choices(
        self, stay: Stay, allowed: int, settled: set[Stay]
    ) -> Iterator[tuple[int, list[Stay], int]]:
        """Each room, the free ones first, with those who must leave it and the moves that makes."""
        free = self._free(stay.first, stay.last)
        taken = free ^ (1 << self._count) - 1
        for room in listed_rooms(free).tolist() + listed_rooms(taken).tolist():
            if self._looks <= 0:
                return
            self._looks -= 1
            evicted = self._in_the_way(stay, room)
            if any(other in settled or not self._may_move(other) for other in evicted):
                continue
            moves = sum(other.room == room for other in evicted)
            if moves > allowed or (
                moves == allowed and not all(self._free(s.first, s.last) for s in evicted if s.room)
            ):
                self._is_cut_short = True
            else:
                self._looks -= 10  # for the changes that follow
                yield room, evicted, moves


def _moves(changes: Mapping[Stay, int]) -> int:
    return sum(stay.room not in (0, room) for stay, room in changes.items())
