"""Who holds each room, and when. Ends are the cells of `Intervals`."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Generic, TypeVar

_Holder = TypeVar("_Holder")
#: A room's stays are kept in pages of up to twice this many, so that adding one shifts few others.
_PAGE = 512


class Timetable(Generic[_Holder]):
    """The stays that are held now. Those of one room are disjoint, so both their ends ascend."""

    def __init__(self) -> None:
        self._rooms: dict[int, _Room[_Holder]] = {}

    def add(
        self, room: int, first: int, last: int, holder: _Holder, pool: int = 0
    ) -> _Holder | None:
        """File a stay. If it may not have that room, file nothing and return someone in its way.

        A room belongs for good to the pool of its first holder.
        """
        if (stays := self._rooms.get(room)) is None:
            stays = self._rooms[room] = _Room(pool, holder)
        elif stays.pool != pool:
            return stays.opener
        return stays.add(first, last, holder)

    def remove(self, room: int, first: int) -> None:
        self._rooms[room].remove(first)

    def take_back(self, room: int, first: int, holder: _Holder) -> None:
        """Undo the latest `add` to a room, which may have given the room its pool."""
        self.remove(room, first)
        if self._rooms[room].opener == holder:
            del self._rooms[room]

    def rooms(self) -> list[int]:
        """All that have ever been given."""
        return list(self._rooms)

    def during(self, room: int, first: int, last: int) -> list[_Holder]:
        """Those who hold the room at some time from `first` to `last`, the latest first."""
        return list(self._rooms[room].during(first, last)) if room in self._rooms else []


class _Room(Generic[_Holder]):
    def __init__(self, pool: int, opener: _Holder) -> None:
        self.pool, self.opener = pool, opener
        #: Each page has the starts of its stays, and beside them (last, holder). None is empty.
        self._pages: list[tuple[list[int], list[tuple[int, _Holder]]]] = []
        #: The first start on each page.
        self._heads: list[int] = []

    def add(self, first: int, last: int, holder: _Holder) -> _Holder | None:
        if not self._pages:
            self._pages, self._heads = [([first], [(last, holder)])], [first]
            return None
        page = bisect_right(self._heads, last, 1) - 1
        starts, stays = self._pages[page]
        at = bisect_right(starts, last)
        if at and stays[at - 1][0] >= first:
            return stays[at - 1][1]
        starts.insert(at, first)
        stays.insert(at, (last, holder))
        self._heads[page] = starts[0]
        if len(starts) > 2 * _PAGE:
            self._pages.insert(page + 1, (starts[_PAGE:], stays[_PAGE:]))
            self._heads.insert(page + 1, starts[_PAGE])
            del starts[_PAGE:], stays[_PAGE:]
        return None

    def remove(self, first: int) -> None:
        page = bisect_right(self._heads, first) - 1
        starts, stays = self._pages[page]
        at = bisect_left(starts, first)
        del starts[at], stays[at]
        if starts:
            self._heads[page] = starts[0]
        else:
            del self._pages[page], self._heads[page]

    def during(self, first: int, last: int) -> Iterator[_Holder]:
        for page in reversed(range(bisect_right(self._heads, last))):
            starts, stays = self._pages[page]
            for at in reversed(range(bisect_right(starts, last))):
                if stays[at][0] < first:
                    return
                yield stays[at][1]
