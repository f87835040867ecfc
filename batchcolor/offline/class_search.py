"""The least weighted sum of colors, given the list of all maximal independent sets.

In an optimal coloring, each class is a maximal independent set of what the earlier ones left, and
no class outweighs an earlier one. The search picks such classes one by one.

It prunes by the bound of `prices.py`, with prices fitted anew to the vertices that still wait.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..graphs.arrays import Ints
from . import costs
from .budget import Budget
from .prices import UNIT
from .set_list import SetList

#: A node with this many sets or more takes so many steps to improve its prices.
_WORTH_REPRICING, _REPRICINGS = 100, 20


class ClassSearch:
    def __init__(self, sets: SetList, weights: Sequence[int], prices: Ints) -> None:
        """Any `prices` will do, but good ones prune more."""
        self._sets, self._adjacent = sets.members, sets.adjacent
        self._weights = np.array(weights, float)
        self._prices = prices.astype(float)

    def find(self, target: int, budget: Budget) -> list[int] | bool | None:
        """An optimal coloring's sum is at most `target`: one that is; False if not; else None."""
        coloring = np.zeros(len(self._weights), int)

        def extend(
            sets: Any,
            waiting: Any,
            prices: Any,
            color: int,
            room: float,
            heaviest: float,
            after: bytes,
        ) -> bool | None:
            """The waiting vertices may cost `room`. `sets` and `prices` are cut down to them."""
            if not len(waiting):
                return True
            if not budget.spend(costs.CLASS_NODE + costs.CLASS_CELL * sets.size):
                return None
            weights = self._weights[waiting]
            prices, most_saved = _repriced(sets, weights, prices, color, room, budget)
            worth = weights * prices
            slack = UNIT * room - worth.sum() + most_saved[1:].sum()
            if slack + most_saved[0] < 0:
                return False
            heft = sets @ weights
            fits = (
                (heft > 0) & (heft <= heaviest) & (slack + sets @ worth - UNIT * color * heft >= 0)
            )
            # At best the rest goes into classes as heavy as this one.
            total, full = weights.sum(), weights.sum() // np.maximum(heft, 1)
            fits &= (color + full) * total - heft * full * (full + 1) / 2 <= room
            options = sets[fits]
            options = options[
                (options + options @ self._adjacent[np.ix_(waiting, waiting)]).all(axis=1)
            ]
            order = np.argsort(-(options @ (worth - UNIT * color * weights)), kind="stable")
            tried = set()
            for row in options[order]:
                members, rest = waiting[row > 0], np.flatnonzero(row == 0)
                name, weight = members.astype(">i4").tobytes(), row @ weights
                # Classes of equal weight may swap colors, so only one order of them is tried.
                if name in tried or (weight == heaviest and name < after):
                    continue
                tried.add(name)
                coloring[members] = color
                cut = _distinct_rows(sets[:, rest])
                found = extend(
                    cut, waiting[rest], prices[rest], color + 1, room - color * weight, weight, name
                )
                if found is not False:
                    return found
            return False

        found = extend(self._sets, np.arange(len(coloring)), self._prices, 1, target, np.inf, b"")
        return list(coloring.tolist()) if found else found


def _repriced(
    sets: Any, weights: Any, prices: Any, first: int, room: float, budget: Budget
) -> tuple[Any, Any]:
    """Prices that suit the vertices left, and the most that each color from `first` on saves.

    It takes a few steps toward a bound above `room`, and stops if it gets there.
    """
    best, direction = (-np.inf, prices, prices), 0
    for _ in range(_REPRICINGS if len(sets) >= _WORTH_REPRICING else 1):
        colors = UNIT * np.arange(first, max(prices.max() // UNIT, first) + 1)
        savings = weights[:, None] * np.maximum(prices[:, None] - colors, 0)
        saved = savings.T @ sets.T
        budget.spend(costs.PRICE_ROUND + costs.PRODUCT_CELL * sets.size * len(colors))
        most_saved = saved.max(axis=1)
        if (bound := weights @ prices - most_saved.sum()) > best[0]:
            best = bound, prices, most_saved
        if bound > UNIT * room:
            break
        wanted = (sets[saved.argmax(axis=1)].T * (savings > 0)).sum(axis=1)
        direction = direction / 2 + 1 - wanted
        stride = (UNIT * (room + 0.5) - bound) / max((weights * direction**2).sum(), 1)
        prices = np.rint(prices + np.clip(stride * direction, -UNIT, UNIT))
    return best[1], best[2]


def _distinct_rows(sets: Any) -> Any:
    """Drop repeated rows, where each row fits into one float."""
    if len(sets) < 64 or sets.shape[1] > 52:
        return sets
    return sets[np.unique(sets @ 2.0 ** np.arange(sets.shape[1]), return_index=True)[1]]
