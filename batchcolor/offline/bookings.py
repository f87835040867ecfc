"""Brackets the rooms that bookings need, without listing their edges.

From below, each pool needs the most bookings that it ever held for one moment. With
cancellations it may need more, since rectangles that meet do not form a perfect graph.
"""

from collections.abc import Sequence

import numpy as np

from ..base.kernels import Int32s, Int64s, Kernel, random_below, random_state
from ..graphs.arrays import Ints
from ..graphs.bookings import Bookings
from ..graphs.greedy_bookings import BLOCK, by_start, first_fit_bookings
from .budget import Budget
from .solution import Solution, compact
from .structure import sweep

#: Estimated seconds for each pair of bookings that the search looks at.
_LOOK = 1.5e-9
#: The search gives up once it has evicted one booking this often, or as often as there are any.
_PATIENCE = 3000


def fewest_rooms(bookings: Bookings, colorings: Sequence[Ints], budget: Budget) -> Solution:
    clique = bookings.largest_clique()
    in_clique = np.bincount(clique, minlength=len(bookings))
    colors, used = np.zeros(len(bookings), np.int32), 0
    pools = sorted(bookings.by_pool(), key=len)  # so that the largest gets all the time left over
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
    """First-Fit outward from the fullest moment, and then one room less, again and again."""
    lower, (first, last) = int(in_clique.sum()), bookings.spans
    if not any(hint.max() == lower for hint in hints):
        peak = first[in_clique > 0].max()
        distance = np.maximum(np.maximum(first - peak, peak - last), 0)
        hints = [*hints, first_fit_bookings(bookings, np.lexsort((-bookings.until, distance)))]
    order, columns = by_start(bookings)
    best = compact(min(hints, key=np.max))[order]
    while (rooms := int(best.max()) - 1) >= lower:
        colors, homeless = best * (best <= rooms), np.flatnonzero(best > rooms)
        queue, ends = np.resize(homeless, len(best)).astype(np.int32), np.array([0, len(homeless)])
        evictions, near = np.zeros((2, len(best)), np.int32)
        prices, chance = np.zeros(rooms + 1, np.int64), random_state(rooms)
        budget.run(_rehouse, _LOOK, *columns, colors, queue, ends, evictions, near, prices, chance)
        if not colors.all():
            break
        best = compact(colors)
    return best[np.argsort(order)]


@Kernel
def _rehouse(
    first: Int32s,
    last: Int32s,
    booked: Int32s,
    until: Int32s,
    lows: Int32s,
    highs: Int32s,
    reach: Int32s,
    colors: Int32s,
    queue: Int32s,
    ends: Int64s,
    evictions: Int32s,
    near: Int32s,
    prices: Int64s,
    chance: Int64s,
    steps: int,
) -> int:
    """Each booking in the queue takes the cheapest room, and those in its way join the queue.

    A booking costs more to evict each time, so those that are hard to place end up staying. The
    queue is a ring, from `ends[0]` to `ends[1]`.
    """
    rooms = len(prices) - 1
    while steps > 0 and ends[0] < ends[1]:
        v, count = queue[ends[0] % len(queue)], 0
        if evictions[v] > min(_PATIENCE, len(queue)):
            break
        ends[0] += 1
        start, made, gone = first[v], booked[v], until[v]
        for block in range(lows[v] // BLOCK, (highs[v] - 1) // BLOCK + 1):
            if reach[block] >= start:
                steps -= BLOCK
                for u in range(block * BLOCK, min(block * BLOCK + BLOCK, highs[v])):
                    near[count] = u
                    count += (
                        (last[u] >= start) & (booked[u] <= gone) & (made <= until[u]) & (u != v)
                    )
        for room in range(rooms + 1):
            prices[room] = random_below(chance, 1024)
        for at in range(count):
            prices[colors[near[at]]] += 1024 * (1 + evictions[near[at]])
        cheapest = 1
        for room in range(2, rooms + 1):
            if prices[room] < prices[cheapest]:
                cheapest = room
        for at in range(count):
            if colors[near[at]] == cheapest:
                colors[near[at]], queue[ends[1] % len(queue)] = 0, near[at]
                evictions[near[at]] += 1
                ends[1] += 1
        colors[v] = cheapest
        steps -= 2 * (rooms + count)
    return steps
