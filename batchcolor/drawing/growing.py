"""Places for a game that is still open. Nothing moves once it is placed, and the width is fixed.

Each place depends on the batches up to its own alone, so nothing needs to be remembered.
"""

import math
from itertools import groupby, pairwise

import numpy as np

from ..graphs.arrays import Ints
from ..graphs.intervals import Intervals
from .crossings import CLEARANCE, Points, cross, offset
from .layout import Places, place_bars, place_graph

#: It fills a phone's screen.
_LEAST_WIDTH = 9.0
#: With more edges than this, crossings are too many to avoid and too slow to count.
_MOST_EDGES_AVOIDED = 120
#: The least width of a bar, which holds its number; and the least distance between two ends.
_LEAST_BAR, _LEAST_GAP = 0.5, 0.06


def grow_graph(edges: list[tuple[int, int]], batches: Ints) -> tuple[Places, float]:
    """Also gives the width. The first batch is laid out as a whole, and later ones by vertex."""
    first = int(np.searchsorted(batches, batches[0], side="right"))
    pairs = np.array(edges, np.int64).reshape(-1, 2)
    start = place_graph(list(range(first)), [e for e in edges if e[1] < first], [0] * first)
    points = np.array([complex(*start[vertex]) for vertex in range(first)])
    width = max(_LEAST_WIDTH, points.real.max())
    # Later edges must pass between these vertices, so they are spread out.
    points.real *= min(1.7, width / max(points.real.max(), 1))
    points.imag *= 1.25
    points += (width - points.real.max()) / 2
    for vertex in range(first, len(batches)):
        neighbors = pairs[pairs[:, 1] == vertex, 0]
        drawn = pairs[pairs[:, 1] < vertex][: _MOST_EDGES_AVOIDED + 1]
        points = np.append(points, _best_spot(points, drawn, neighbors, width))
    return {v: (point.real, point.imag) for v, point in enumerate(points.tolist())}, width


def _best_spot(points: Points, edges: Ints, neighbors: Ints, width: float) -> complex:
    """A free one with short edges, which above all run through no vertex, and then cross few."""
    bottom = points.imag.max()
    across, down = np.linspace(0, width, 19), np.arange(max(0, bottom - 12), bottom + 3.1, 0.5)
    spots = (across + 1j * down[:, None]).ravel()
    room = abs(spots[:, None] - points).min(axis=1)
    spots, room = spots[room >= 1.2, None], room[room >= 1.2]
    cost = 12 / room.clip(max=2.5) + 0.5 * spots[:, 0].imag + 0.05 * abs(spots[:, 0] - width / 2)
    cost += 0.3 * abs(spots - points[neighbors]).sum(axis=1)
    if len(edges) <= _MOST_EDGES_AVOIDED:
        starts, ends = points[edges].T
        cost += 30 * (abs(offset(spots, starts, ends)) < 1.2 * CLEARANCE).sum(axis=1)
        for neighbor in neighbors[:12]:
            others, end = np.delete(points, neighbor), points[neighbor]
            cost += 30 * (abs(offset(others, spots, end)) < 1.2 * CLEARANCE).sum(axis=1)
            cost += 3 * cross(spots, end, starts, ends).sum(axis=1)
    return complex(spots[cost.argmin(), 0])


def grow_bars(intervals: Intervals, batches: Ints) -> tuple[list[tuple[float, float, int]], float]:
    """As `place_bars`, and the width. New ends go evenly between the old ones around them.

    Only if a bar would then be too short to read are all ends spaced anew.
    """
    spans = np.column_stack([intervals.first, intervals.last + 1]).tolist()
    stops = np.searchsorted(batches, np.unique(batches), side="right").tolist()
    width = max(_LEAST_WIDTH + 1, 1.6 * stops[0])
    xs = {-math.inf: 0.0, math.inf: width}
    for stop in stops:
        ends = sorted({*xs, *(end for span in spans[:stop] for end in span)})
        runs = [list(run) for _, run in groupby(ends, set(xs).__contains__)]
        for before, new, after in zip(runs[::2], runs[1::2], runs[2::2], strict=False):
            evenly = np.linspace(xs[before[-1]], xs[after[0]], len(new) + 2)[1:-1]
            xs |= zip(new, evenly.tolist(), strict=True)
    gaps = [right - left for left, right in pairwise(sorted(xs.values()))]
    if min(gaps) < _LEAST_GAP or min(xs[hi] - xs[lo] for lo, hi in spans) < _LEAST_BAR:
        return place_bars(intervals), 0.0

    bars: list[tuple[float, float, int]] = []
    for left, right in ((xs[lo], xs[hi]) for lo, hi in spans):
        taken = {lane for a, b, lane in bars if a < right and left < b}
        bars.append((left, right, min(set(range(len(taken) + 1)) - taken)))
    return bars, width
