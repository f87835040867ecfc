"""First-Fit on intervals that overlap too much for their edges to be listed."""

from collections.abc import Iterable, Sequence

import numpy as np

from batchcolor.graphs.arrays import Ints, distinct
from batchcolor.graphs.intervals import Intervals

#: Bounds the bits in the trees of `first_fit`, and so its memory, to a few hundred megabytes.
_MOST_BITS = 2**29


def is_crowded(intervals: Intervals, start: int) -> bool:
    """Whether `first_fit` beats listing the edges of the intervals from `start` on.

    It goes through the whole game, so a batch must bring enough edges to pay for that.
    """
    size = len(intervals)
    if size - start < max(32, size // 256):
        return False
    if intervals.edge_count() - intervals[:start].edge_count() < 16 * size:
        return False
    omega = len(intervals.largest_clique())
    return max(len(_clique_points(intervals)), size // 64) * omega <= _MOST_BITS


def first_fit(intervals: Intervals, earlier: Sequence[int], order: Iterable[int]) -> list[int]:
    """Color the intervals after the `earlier` ones. `order` numbers them from 0.

    An interval meets those that cover its first point and those that start within it. Two segment
    trees over the points hold the colors of each kind, as bits.
    """
    points, start = _clique_points(intervals), len(earlier)
    lows = (len(points) + np.searchsorted(points, intervals.first)).tolist()
    highs = (len(points) + np.searchsorted(points, intervals.last, side="right")).tolist()
    covering, starting = [0] * 2 * len(points), [0] * 2 * len(points)
    colors = [*earlier] + [0] * (len(intervals) - start)
    for vertex in (*range(start), *(start + at for at in order)):
        low, high = lows[vertex], highs[vertex]
        above, within = [low >> up for up in range(low.bit_length())], _nodes_within(low, high)
        if vertex >= start:
            taken = 0
            for node in above:
                taken |= covering[node]
            for node in within:
                taken |= starting[node]
            colors[vertex] = (taken ^ (taken + 1)).bit_length()
        bit = 1 << (colors[vertex] - 1)
        for node in above:
            starting[node] |= bit
        for node in within:
            covering[node] |= bit
    return colors[start:]


def _clique_points(intervals: Intervals) -> Ints:
    """One point in each maximal clique: the right ends that come next after a left end."""
    lasts = np.sort(intervals.last)
    return distinct(lasts[np.searchsorted(lasts, intervals.first)])


def _nodes_within(low: int, high: int) -> list[int]:
    """The few nodes of a segment tree that together hold the leaves `low` … `high` − 1."""
    nodes = []
    while low < high:
        if low & 1:
            nodes.append(low)
        if high & 1:
            nodes.append(high - 1)
        low, high = (low + 1) >> 1, high >> 1
    return nodes
