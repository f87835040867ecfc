"""First-Fit on bookings, in any order, without listing their edges."""

from collections.abc import Sequence

import numpy as np

from ..base.kernels import Int32s, Int32Table, Kernel
from .arrays import Ints
from .bookings import Bookings

#: Sorted by start, bookings are passed over in blocks of this many that all end too early.
_BLOCK = 32
#: The kernel returns to Python, which looks for Ctrl-C, after this many bookings.
_SLICE = 4096
#: Interpreting the kernel takes less time than loading it, up to about this many looks.
_FEW_LOOKS = 500_000


class FirstFitBookings:
    """Call it with an order of the bookings, as often as you like."""

    def __init__(self, bookings: Bookings, taken: Sequence[int] = ()) -> None:
        """`taken` has for each booking the rooms that it must avoid, as bits."""
        first, last = bookings.spans
        by_start = np.argsort(first, kind="stable")
        self._places = np.argsort(by_start).astype(np.int32)
        first, last = first[by_start], last[by_start]
        # Those that a booking meets are among the ones from `lows` to `highs`.
        lows = np.searchsorted(np.maximum.accumulate(last), first)
        highs = np.searchsorted(first, last, side="right")
        reach = np.maximum.reduceat(last, np.arange(0, len(last), _BLOCK))
        others = (column[by_start] for column in (bookings.booked, bookings.until, bookings.pools))
        self._columns = [a.astype(np.int32) for a in (first, last, *others, lows, highs, reach)]
        words = max(taken, default=0).bit_length() // 32 + 1
        packed = b"".join([rooms.to_bytes(4 * words, "little") for rooms in taken])
        table = np.frombuffer(packed or bytes(4 * len(bookings)), "<i4").reshape(-1, words)
        self._taken = table[by_start].astype(np.int32)
        #: How many pairs one pass looks at, at the most.
        self.looks = int((highs - lows).sum())
        if self.looks > _FEW_LOOKS:
            _first_fit.load()

    def __call__(self, order: Ints) -> Ints:
        colors, turns = np.zeros(len(self._places), np.int32), self._places[order]
        marks, owners = np.full((2, len(colors) + 32 * self._taken.shape[1] + 2), -1, np.int32)
        for at in range(0, len(turns), _SLICE):
            _first_fit(*self._columns, self._taken, turns[at : at + _SLICE], colors, marks, owners)  # type: ignore[call-arg]
        return colors[self._places]


@Kernel
def _first_fit(
    first: Int32s,
    last: Int32s,
    booked: Int32s,
    until: Int32s,
    pools: Int32s,
    lows: Int32s,
    highs: Int32s,
    reach: Int32s,
    taken: Int32Table,
    turns: Int32s,
    colors: Int32s,
    marks: Int32s,
    owners: Int32s,
) -> int:
    """A neighbor of v has color c if `marks[c]` is v. `owners` has each color's pool, or −1."""
    words = taken.shape[1]
    for v in turns:
        start, made, gone = first[v], booked[v], until[v]
        for block in range(lows[v] // _BLOCK, (highs[v] - 1) // _BLOCK + 1):
            if reach[block] >= start:
                for u in range(block * _BLOCK, min(block * _BLOCK + _BLOCK, highs[v])):
                    meets = (last[u] >= start) & (booked[u] <= gone) & (made <= until[u])
                    marks[colors[u] * meets] = v
        color = 1
        while (
            marks[color] == v
            or (owners[color] >= 0 and owners[color] != pools[v])
            or (color <= 32 * words and taken[v, (color - 1) >> 5] >> ((color - 1) & 31) & 1)
        ):
            color += 1
        colors[v], owners[color] = color, pools[v]
    return len(turns)
