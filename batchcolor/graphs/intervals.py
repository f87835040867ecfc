"""Intervals on the line, with each end open or closed."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from ..base.errors import InputError, brief
from .arrays import Floats, Ints, frozen, ranges

Closed = Literal["both", "left", "right", "neither"]

#: Indexed by a code whose bit 0 says that the left end is closed, and bit 1 the right end.
CLOSED: tuple[Closed, ...] = ("neither", "left", "right", "both")
#: For each code, how far an interval's first and last cell lie from those of its ends.
_INWARD = np.array([[1, -1], [0, -1], [1, 0], [0, 0]])

# A thousand binary exponents leave room in an int64 for a cell between any two adjacent floats.
_SMALLEST, _LARGEST = 1e-150, 1e150
_SMALLEST_BITS = int(np.float64(_SMALLEST).view(np.int64))


class Interval(NamedTuple):
    """An interval; `closed` names its closed ends."""

    lo: float
    hi: float
    closed: Closed = "both"


class Intervals:
    """Non-empty intervals as arrays.

    `first` and `last` turn each into a closed range of integers, such that two intervals meet
    exactly when their ranges do. That holds across different `Intervals` objects too.
    """

    def __init__(self, lo: Floats, hi: Floats, closed: Ints, cells: Ints | None = None) -> None:
        """Wrap arrays known to be valid. `parse` and `from_arrays` check theirs."""
        if cells is None:
            cells = frozen(_cells(np.array([lo, hi]).T) + _INWARD[closed])
        self.lo, self.hi, self.closed, self.cells = lo, hi, closed, cells
        self.first, self.last = cells[:, 0], cells[:, 1]

    @classmethod
    def from_arrays(cls, lo: Any, hi: Any, closed: Any = "both") -> Self:
        """From arrays of ends, and either one name for all or an array of `CLOSED` codes."""
        lo, hi = np.array(lo, np.float64), np.array(hi, np.float64)
        codes = np.empty(len(lo), np.int8)
        codes[:] = CLOSED.index(closed) if isinstance(closed, str) else closed
        intervals = cls(frozen(lo), frozen(hi), frozen(codes))
        sizes = np.abs([lo, hi])
        usable = ((sizes == 0) | ((sizes >= _SMALLEST) & (sizes <= _LARGEST))).all(axis=0)
        if not usable.all():
            at = int(usable.argmin())
            raise InputError(
                f"interval {at} runs from {lo[at]} to {hi[at]}; an end must be 0 or have a "
                f"magnitude between {_SMALLEST} and {_LARGEST}"
            )
        if (empty := intervals.first > intervals.last).any():
            at = int(empty.argmax())
            raise InputError(
                f"interval {at}, {list(intervals.tolist()[at])}, is empty; "
                'lo must be below hi, or equal to it with "both" ends closed'
            )
        return intervals

    @classmethod
    def parse(cls, rows: "Intervals | Iterable[Sequence[Any]]") -> Self:
        """From rows `[lo, hi, closed]`; a row `[lo, hi]` has both ends closed."""
        if isinstance(rows, cls) and len(rows) == 1 and rows._is_valid(0):
            return rows  # as in all of an online game, where NumPy's set-up would tell
        if isinstance(rows, Intervals):
            return cls.from_arrays(rows.lo, rows.hi, rows.closed)
        if isinstance(rows, np.ndarray):
            rows = rows.tolist()
        if not isinstance(rows, Iterable):
            raise InputError(f"intervals must be a list of [lo, hi, closed], not {brief(rows)}")
        lo, hi, codes = [], [], []
        for at, row in enumerate(rows):
            shaped = isinstance(row, (list, tuple)) and len(row) in (2, 3)
            closed = row[2] if shaped and len(row) == 3 else "both"
            if not (shaped and closed in CLOSED and _is_end(row[0]) and _is_end(row[1])):
                raise InputError(
                    f"interval {at} is {brief(row)}; give [lo, hi, closed], with closed one of "
                    f"{', '.join(CLOSED)}, and ends that a 64-bit float holds exactly"
                )
            lo.append(row[0])
            hi.append(row[1])
            codes.append(CLOSED.index(closed))
        return cls.from_arrays(lo, hi, codes)

    def _is_valid(self, at: int) -> bool:
        lo, hi = abs(self.lo.item(at)), abs(self.hi.item(at))
        fit = (not lo or _SMALLEST <= lo <= _LARGEST) and (not hi or _SMALLEST <= hi <= _LARGEST)
        return fit and self.cells.item(at, 0) <= self.cells.item(at, 1)

    def __len__(self) -> int:
        return len(self.lo)

    def __getitem__(self, which: slice | Ints) -> "Intervals":
        return Intervals(self.lo[which], self.hi[which], self.closed[which], self.cells[which])

    def tolist(self) -> list[Interval]:
        names = [CLOSED[code] for code in self.closed.tolist()]
        return list(map(Interval, _numbers(self.lo), _numbers(self.hi), names))

    def edge_count(self) -> int:
        """How many pairs meet, without listing them."""
        stops = np.searchsorted(np.sort(self.first), np.sort(self.last), side="right")
        return int(stops.sum()) - len(self) * (len(self) + 1) // 2

    def degrees(self) -> Ints:
        """How many others each interval meets."""
        started = np.searchsorted(np.sort(self.first), self.last, side="right")
        return started - np.searchsorted(np.sort(self.last), self.first) - 1

    def edges(self) -> Ints:
        """All pairs that meet, in no particular order."""
        order = np.argsort(self.first, kind="stable")
        stops = np.searchsorted(self.first[order], self.last[order], side="right")
        left, right = ranges(np.arange(1, len(self) + 1), stops)
        return np.column_stack([order[left], order[right]])

    def ends_in_order(self) -> Iterator[tuple[int, bool]]:
        """All ends from left to right, each as its interval and whether that starts there.

        Two intervals meet exactly when each starts before the other stops. Ties keep the order of
        the intervals, so adding more of them leaves the earlier ends in their order.
        """
        order = np.argsort(np.concatenate([self.first, self.last]), kind="stable")
        starts = order < len(self)
        return zip(
            np.where(starts, order, order - len(self)).tolist(), starts.tolist(), strict=True
        )

    def largest_clique(self) -> Ints:
        """The intervals over a point that lies in the most of them."""
        if not len(self):
            return np.empty(0, np.int64)
        firsts = np.sort(self.first)
        depths = np.arange(1, len(self) + 1) - np.searchsorted(np.sort(self.last), firsts)
        point = firsts[depths.argmax()]
        return np.flatnonzero((self.first <= point) & (point <= self.last))

    def conflict(self, colors: Ints) -> tuple[int, int] | None:
        """Two intervals that meet and share a color, if there are any."""
        order = np.lexsort((self.first, colors))
        before, after = order[:-1], order[1:]
        clash = (colors[before] == colors[after]) & (self.last[before] >= self.first[after])
        if not clash.any():
            return None
        u, v = int(before[clash.argmax()]), int(after[clash.argmax()])
        return min(u, v), max(u, v)


def _is_end(value: Any) -> bool:
    if type(value) is float:
        return True
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, (int, float, Fraction)):
        return False
    return -_LARGEST <= value <= _LARGEST and float(value) == value


def _cells(ends: Floats) -> Ints:
    """Even integers in the order of `ends`; the odd ones stand for the gaps between floats."""
    magnitude = np.maximum(np.abs(ends).view(np.int64) - (_SMALLEST_BITS - 1), 0)
    return np.where(ends < 0, -2 * magnitude, 2 * magnitude)


def _numbers(ends: Floats) -> list[float]:
    return [int(end) if end.is_integer() and abs(end) < 2**53 else end for end in ends.tolist()]
