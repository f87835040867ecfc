"""Cheap colorings of a batch of intervals, for an algorithm to take where its proof allows."""

import numpy as np

from batchcolor import Batch, View
from batchcolor.game.batch import earlier_colors
from batchcolor.graphs.arrays import PackedLists
from batchcolor.graphs.greedy import first_fit

from . import _crowded_intervals as crowded


def greedy(batch: Batch, view: View, largest: int) -> list[int]:
    """From left to right, so that it takes at most ω colors above the `largest` so far."""
    assert batch.graph.intervals is not None
    colors = _first_fit(
        batch, view, np.argsort(batch.graph.intervals.first, kind="stable").tolist()
    )
    # The second try goes through the whole game, so a batch must be a fair part of that.
    if 0 < largest < max(colors, default=0) and 64 * len(colors) >= batch.vertices.stop:
        return min(colors, _tightest_fit(view, largest), key=max)
    return colors


def lowered(batch: Batch, view: View, colors: list[int]) -> list[int]:
    """First-Fit in the order of these legal `colors`. No vertex gets a larger one than it had."""
    return _first_fit(batch, view, sorted(range(len(colors)), key=colors.__getitem__))


def _first_fit(batch: Batch, view: View, order: list[int]) -> list[int]:
    intervals = view.graph.intervals if len(order) > 1 else None
    if intervals is not None and crowded.is_crowded(intervals, batch.vertices.start):
        return crowded.first_fit(intervals, view.colors, order)
    return first_fit(PackedLists(*batch.graph.adjacency), order, earlier_colors(batch))


def _tightest_fit(view: View, largest: int) -> list[int]:
    """Each new interval takes the free color that an earlier batch needs again soonest."""
    intervals, start = view.graph.intervals, len(view.colors)
    assert intervals is not None
    colors = [*view.colors] + [0] * (len(intervals) - start)
    first, last = intervals.first.tolist(), intervals.last.tolist()
    order = np.lexsort((-intervals.last, intervals.first)).tolist()
    never, size = max(last) + 1, 1 + largest + len(intervals[start:].largest_clique())
    # For each color, the starts of its earlier intervals that are still to come, the next one last.
    starts = [[never] for _ in range(size)]
    for vertex in reversed(order):
        if vertex < start:
            starts[colors[vertex]].append(first[vertex])
    free_after, needed_at = np.full(size, min(first) - 1), np.array([own[-1] for own in starts])
    free_after[0] = never
    for vertex in order:
        if vertex < start:
            starts[colors[vertex]].pop()
            needed_at[colors[vertex]] = starts[colors[vertex]][-1]
        else:
            fits = (free_after < first[vertex]) & (needed_at > last[vertex])
            colors[vertex] = int(np.where(fits, needed_at, never + 1).argmin())
        free_after[colors[vertex]] = last[vertex]
    return colors[start:]
