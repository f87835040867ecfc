"""First-Fit on bookings, in any order, without listing their edges."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.kernels import Int32s, Int32Table, Kernel
from .arrays import Ints
from .bookings import Bookings

#: Sorted by start, bookings are passed over in blocks of this many that all end too early.
BLOCK = 32
#: The kernel returns to Python, which looks for Ctrl-C, after this many bookings.
_SLICE = 4096
#: Interpreting the kernel takes less time than loading it, up to about this many looks.
_FEW_LOOKS = 200_000


class ByStart(NamedTuple):
    """Bookings sorted by start, as a kernel takes them to look for the neighbors of one."""

    first: Ints
    last: Ints
    booked: Ints
    until: Ints
    #: The neighbors of v in its pool are among those from `lows[v]` to `highs[v]` − 1.
    lows: Ints
    highs: Ints
    #: For each block, its latest `last`.
    reach: Ints


def by_start(bookings: Bookings) -> tuple[Ints, ByStart]:
    """Also the booking at each place."""
    order = np.argsort(bookings.spans[0], kind="stable")
    first, last, booked, until = (
        a[order] for a in (*bookings.spans, bookings.booked, bookings.until)
    )
    lows = np.searchsorted(np.maximum.accumulate(last), first)
    highs = np.searchsorted(first, last, side="right")
    reach = np.maximum.reduceat(last, np.arange(0, len(last), BLOCK))
    return order, ByStart(
        *(a.astype(np.int32) for a in (first, last, booked, until, lows, highs, reach))
    )


def first_fit_bookings(bookings: Bookings, order: Ints, taken: Sequence[int] = ()) -> Ints:
    """`taken` has for each booking the rooms that it must avoid, as bits."""
    at_place, columns = by_start(bookings)
    places, size = np.argsort(at_place).astype(np.int32), len(bookings)
    words = max(taken, default=0).bit_length() // 32 + 1
    packed = b"".join([rooms.to_bytes(4 * words, "little") for rooms in taken]) or bytes(4 * size)
    table = np.frombuffer(packed, "<i4").reshape(size, words)[at_place].astype(np.int32)
    colors, turns, pools = np.zeros(size, np.int32), places[order], bookings.pools[at_place]
    marks, owners = np.full((2, size + 32 * words + 2), -1, np.int32)
    if (columns.highs - columns.lows).sum() > _FEW_LOOKS:
        _first_fit.load()
    for at in range(0, size, _SLICE):
        _first_fit(*columns, pools, table, turns[at : at + _SLICE], colors, marks, owners)
    return colors[places]


@Kernel
def _first_fit(
    first: Int32s,
    last: Int32s,
    booked: Int32s,
    until: Int32s,
    lows: Int32s,
    highs: Int32s,
    reach: Int32s,
    pools: Int32s,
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
        for block in range(lows[v] // BLOCK, (highs[v] - 1) // BLOCK + 1):
            if reach[block] >= start:
                for u in range(block * BLOCK, min(block * BLOCK + BLOCK, highs[v])):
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
