"""The least weighted sum of colors, given the list of all maximal independent sets.

In an optimal coloring, each class is a maximal independent set of what the earlier ones left, and
no class outweighs an earlier one. The search picks such classes one by one.

It prunes by the bound of `prices.py`, taken anew on the vertices that still wait.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..graphs.arrays import Ints
from . import costs
from .budget import Budget
from .prices import UNIT
from .set_list import SetList


class ClassSearch:
    def __init__(self, sets: SetList, weights: Sequence[int], prices: Ints) -> None:
        """Any `prices` will do, but good ones prune more."""
        self._sets, self._adjacent = sets.members, sets.adjacent
        self._weights = np.array(weights, float)
        self._prices = self._weights * prices
        colors = np.arange(1, prices.max() // UNIT + 2)
        #: For each vertex and color, what the vertex saves, if anything.
        self._gains = np.maximum(self._prices[:, None] - UNIT * np.outer(weights, colors), 0)

    def find(self, target: int, budget: Budget) -> list[int] | bool | None:
        """An optimal coloring's sum is at most `target`: one that is; False if not; else None."""
        coloring = np.zeros(len(self._weights), int)

        def extend(
            sets: Any, waiting: Any, color: int, room: float, heaviest: float, after: bytes
        ) -> bool | None:
            """`room` is what the waiting vertices may cost; `sets` are cut down to them."""
            if not len(waiting):
                return True
            if not budget.spend(costs.CLASS_NODE + costs.CLASS_CELL * sets.size):
                return None
            weights, prices = self._weights[waiting], self._prices[waiting]
            most_gains = (sets @ self._gains[waiting, color - 1 :]).max(axis=0)
            slack = UNIT * room - prices.sum() + most_gains[1:].sum()
            heft = sets @ weights
            fits = (
                (heft > 0) & (heft <= heaviest) & (slack + sets @ prices - UNIT * color * heft >= 0)
            )
            # At best the rest goes into classes as heavy as this one.
            total, full = weights.sum(), weights.sum() // np.maximum(heft, 1)
            fits &= (color + full) * total - heft * full * (full + 1) / 2 <= room
            options = sets[fits]
            options = options[
                (options + options @ self._adjacent[np.ix_(waiting, waiting)]).all(axis=1)
            ]
            order = np.argsort(-(options @ (prices - UNIT * color * weights)), kind="stable")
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
                found = extend(cut, waiting[rest], color + 1, room - color * weight, weight, name)
                if found is not False:
                    return found
            return False

        found = extend(self._sets, np.arange(len(coloring)), 1, target, np.inf, b"")
        return list(coloring.tolist()) if found else found


def _distinct_rows(sets: Any) -> Any:
    """Drop repeated rows, where each row fits into one float."""
    if len(sets) < 64 or sets.shape[1] > 52:
        return sets
    return sets[np.unique(sets @ 2.0 ** np.arange(sets.shape[1]), return_index=True)[1]]
