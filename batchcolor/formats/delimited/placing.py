"""Puts exact ends on the line of floats, so that just the right intervals meet."""

import numpy as np
from numpy.typing import NDArray

from ...graphs.arrays import Floats, Ints
from ...graphs.intervals import Intervals
from .numbers import Exact

_ROOMY = 2.0**51


def place(
    starts: list[Exact], ends: list[Exact], closed: Ints, lanes: Ints | None
) -> tuple[Intervals, NDArray[np.bool_], bool]:
    """The intervals, which of them were empty, and whether ranks had to stand in for the ends.

    Intervals in different `lanes` never meet, so each lane is moved past the one before it.
    An empty interval meets nothing, so it is moved past them all.
    """
    exact = starts + ends
    points = np.array(list(map(float, exact)))
    sizes = np.abs(points)
    moves = lanes is not None and bool(lanes.any())
    ranked = (
        len(set(exact)) != len(np.unique(points))
        or bool(((sizes > 1e150) | ((sizes > 0) & (sizes < 1e-150))).any())
        or (moves and bool((points % 1).any()))
    )
    empty = np.array([start == end for start, end in zip(starts, ends, strict=True)]) & (
        closed != 3
    )
    if not ranked and (moves or empty.any()):
        ranked = sizes.max() * (2 if lanes is None else 2 * lanes.max() + 2) > _ROOMY
    if ranked:
        rank = {value: at for at, value in enumerate(sorted(set(exact)))}
        points = np.array([rank[value] for value in exact], np.float64)
    lo, hi = points.reshape(2, -1)
    if lanes is not None and moves:
        shifts = _shifts(lo, hi, lanes)
        lo, hi = lo + shifts, hi + shifts
    lo[empty] = np.floor(hi.max()) + 1 + 2 * np.arange(empty.sum())
    hi[empty] = lo[empty] + 1
    return Intervals.from_arrays(lo, hi, closed), empty, bool(ranked)


def _shifts(lo: Floats, hi: Floats, lanes: Ints) -> Floats:
    lowest, highest = np.full(lanes.max() + 1, np.inf), np.full(lanes.max() + 1, -np.inf)
    np.minimum.at(lowest, lanes, lo)
    np.maximum.at(highest, lanes, hi)
    steps = np.concatenate([[0], highest[:-1] + 1 - lowest[1:]])
    shifts: Floats = np.cumsum(steps)[lanes]
    return shifts
