"""Brackets the rooms that bookings need, without listing their edges.

From below, each pool needs the most bookings that it ever held for one moment. With
cancellations it may need more, since rectangles that meet do not form a perfect graph.
"""

from collections.abc import Sequence

import numpy as np

from ..graphs.arrays import Ints
from ..graphs.bookings import Bookings
from ..graphs.greedy_bookings import FirstFitBookings
from .budget import Budget
from .solution import Solution, compact
from .structure import sweep

#: Estimated seconds for each pair that a pass of First-Fit looks at, and for each booking.
_LOOK, _BOOKING = 1e-9, 3e-7
#: The search for a better coloring ends after this many passes that save no room.
_PATIENCE = 300


def fewest_rooms(bookings: Bookings, colorings: Sequence[Ints], budget: Budget) -> Solution:
    clique = bookings.largest_clique()
    in_clique = np.bincount(clique, minlength=len(bookings))
    colors, used, pools = np.zeros(len(bookings), np.int32), 0, bookings.by_pool()
    for done, members in enumerate(pools):
        if (pool := bookings[members]).has_cancellations:
            hints = [compact(coloring[members]) for coloring in colorings]
            found = _searched(pool, in_clique[members], hints, budget.part(1 / (len(pools) - done)))
        else:
            found = sweep(pool.intervals)
        colors[members] = used + found
        used += int(found.max())
    witness = {"kind": "clique", "vertices": clique.tolist()}
    return Solution(len(clique), used, "clique", colors, witness)


def _searched(bookings: Bookings, in_clique: Ints, hints: list[Ints], budget: Budget) -> Ints:
    """First-Fit outward from the fullest moment, and then again and again, class after class.

    In an order that keeps the classes of a coloring together, it never needs more colors than
    that one (Culberson's iterated greedy).
    """
    best, lower = min(hints, key=np.max, default=None), int(in_clique.sum())
    if best is not None and best.max() == lower:
        return best
    first_fit, (first, last) = FirstFitBookings(bookings), bookings.spans
    peak = first[in_clique > 0].max()
    distance = np.maximum(np.maximum(first - peak, peak - last), 0)
    colors = first_fit(np.lexsort((-bookings.until, distance)))
    colors = colors if best is None or colors.max() < best.max() else best
    rng, idle = np.random.RandomState(0), 0
    seconds = _LOOK * first_fit.looks + _BOOKING * len(bookings)
    while (count := colors.max()) > lower and idle < _PATIENCE and budget.affords(seconds):
        ranks = rng.permutation(count + 1) if idle % 2 else -np.arange(count + 1)
        colors = first_fit(np.argsort(ranks[colors], kind="stable"))
        idle = idle + 1 if colors.max() == count else 0
    return colors
