"""A search tree over a game's earlier intervals, so that a move never scans the whole game."""

import math
from array import array
from collections import defaultdict
from collections.abc import Callable

import numpy as np
from sortedcontainers import SortedList

from .arrays import Ints
from .intervals import Intervals


class OverlapIndex:
    """Finds the earlier intervals that meet new ones.

    Intervals are filed by the binary magnitude of their length, then by left end. Within one
    magnitude, those that can reach a point start in a short window before it.
    """

    def __init__(self) -> None:
        self._by_reach: defaultdict[float, SortedList] = defaultdict(SortedList)
        self._size = 0

    def edges(
        self, earlier: Intervals, new: Intervals, room: int, keep: Callable[[int, int], bool] | None
    ) -> Ints | None:
        """Pairs (earlier vertex, new vertex) that meet, or None if there are more than `room`.

        With `keep`, they are only those for which it is true.
        """
        start = len(earlier)
        if start > self._size:
            self._add(earlier[self._size :])
        found = array("i")
        counts = []
        for v, (lo, hi, first, last) in enumerate(zip(*_columns(new), strict=True), start):
            before = len(found)
            for reach, filed in self._by_reach.items():
                window = filed.irange((math.nextafter(lo - reach, -math.inf),), (hi, math.inf))
                met = [u for _, a, b, u in window if a <= last and first <= b and u < start]
                found.extend(met if keep is None else [u for u in met if keep(u, v)])
            counts.append(len(found) - before)
            if len(found) > room:
                return None
        owners = np.repeat(np.arange(start, start + len(new), dtype=np.int32), counts)
        return np.column_stack([np.array(found, np.int32), owners])

    def _add(self, intervals: Intervals) -> None:
        entries = defaultdict(list)
        for vertex, (lo, hi, first, last) in enumerate(
            zip(*_columns(intervals), strict=True), self._size
        ):
            reach = math.ldexp(1.0, math.frexp(hi - lo)[1]) if hi > lo else 0.0
            entries[reach].append((lo, first, last, vertex))
        for reach, group in entries.items():
            self._by_reach[reach].update(group)
        self._size += len(intervals)


def _columns(intervals: Intervals) -> list[list[float]]:
    return [a.tolist() for a in (intervals.lo, intervals.hi, intervals.first, intervals.last)]
