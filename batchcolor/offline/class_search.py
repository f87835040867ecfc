"""The least weighted sum of colors, given the list of all maximal independent sets.

In an optimal coloring, each class is a maximal independent set of what the earlier ones left, and
no class outweighs an earlier one. The search picks such classes one by one.

It prunes by prices. Whatever price π(v) each vertex is given, the sum is at least the total price
less, for each color c, the most that one class can gain: Σ (π(v) − c·w(v)). A linear program finds
good prices; the bound is then worked out in whole numbers, so it does not rest on that program.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .budget import Budget

_SCALE = 1024
GLOP = "ortools.linear_solver.pywraplp"


class ClassSearch:
    def __init__(
        self, neighbors: Sequence[int], sets: Sequence[int], weights: Sequence[int]
    ) -> None:
        """`neighbors` and `sets` are bit masks."""
        size = len(weights)
        # Floats for the sake of fast products, which are exact on whole numbers of this size.
        self._sets, self._adjacent = _matrix(sets, size), _matrix(neighbors, size)
        self._weights = np.array(weights, float)
        self._set_prices(np.zeros(size))

    def _set_prices(self, prices: Any) -> None:
        self._prices = np.round(prices * _SCALE)
        colors = np.arange(1, (self._prices / self._weights).max() // _SCALE + 2)
        #: For each vertex and color, what the vertex adds to the gain of a class, if anything.
        self._gains = np.maximum(
            self._prices[:, None] - _SCALE * np.outer(self._weights, colors), 0
        )

    def price(self, coloring: Sequence[int], budget: Budget) -> int:
        """Find prices by column generation, and return the lower bound that they give."""
        from ortools.linear_solver import pywraplp

        lp = pywraplp.Solver.CreateSolver("GLOP")
        lp.SetSolverSpecificParametersAsString("use_preprocessing: false")
        covered = [lp.Constraint(1, lp.infinity()) for _ in coloring]
        once = [lp.Constraint(0, 1) for _ in coloring]

        def add(members: Any, color: int) -> None:
            column = lp.NumVar(0, lp.infinity(), "")
            lp.Objective().SetCoefficient(column, color * self._weights[members].sum())
            for row in (once[color - 1], *(covered[v] for v in members.tolist())):
                row.SetCoefficient(column, 1)

        for color in set(coloring):
            add(np.flatnonzero(np.equal(coloring, color)), color)
        best, best_prices = 0.0, np.zeros(len(coloring))
        while (
            budget.spend(3e-3 + 4e-6 * lp.NumVariables() + 2e-9 * self._sets.size)
            and lp.Solve() == lp.OPTIMAL
        ):
            duals = np.clip([row.dual_value() for row in covered], 0, len(coloring) * self._weights)
            limits, value = [-row.dual_value() for row in once], lp.Objective().Value()
            # Prices halfway to the best ones so far converge in far fewer rounds.
            for prices in ((duals + best_prices) / 2, duals):
                self._set_prices(prices)
                gains = self._sets @ self._gains
                if (bound := (self._prices.sum() - gains.max(axis=0).sum()) / _SCALE) > best:
                    best, best_prices = bound, prices
                columns = lp.NumVariables()
                for at, row in enumerate(gains.argmax(axis=0)[: len(once)].tolist()):
                    members = np.flatnonzero(self._sets[row] * self._gains[:, at])
                    if (duals - (at + 1) * self._weights)[members].sum() > limits[at] + 1e-6:
                        add(members, at + 1)
                if lp.NumVariables() > columns:
                    break
            if lp.NumVariables() == columns or value - best < 0.03:
                break
        self._set_prices(best_prices)
        return int(np.ceil(best))

    def find(self, target: int, budget: Budget) -> list[int] | bool | None:
        """An optimal coloring's sum is at most `target`: one that is; False if not; else None."""
        coloring = np.zeros(len(self._weights), int)

        def extend(
            sets: Any, waiting: Any, color: int, room: float, heaviest: float, after: bytes
        ) -> bool | None:
            """`room` is what the waiting vertices may cost; `sets` are cut down to them."""
            if not len(waiting):
                return True
            if not budget.spend(1e-4 + 8e-9 * sets.size):
                return None
            weights, prices = self._weights[waiting], self._prices[waiting]
            most_gains = (sets @ self._gains[waiting, color - 1 :]).max(axis=0)
            slack = _SCALE * room - prices.sum() + most_gains[1:].sum()
            heft = sets @ weights
            fits = (
                (heft > 0)
                & (heft <= heaviest)
                & (slack + sets @ prices - _SCALE * color * heft >= 0)
            )
            # At best the rest goes into classes as heavy as this one.
            total, full = weights.sum(), weights.sum() // np.maximum(heft, 1)
            fits &= (color + full) * total - heft * full * (full + 1) / 2 <= room
            options = sets[fits]
            options = options[
                (options + options @ self._adjacent[np.ix_(waiting, waiting)]).all(axis=1)
            ]
            order = np.argsort(-(options @ (prices - _SCALE * color * weights)), kind="stable")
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


def _matrix(masks: Sequence[int], size: int) -> Any:
    packed = b"".join(mask.to_bytes(-(-size // 8), "little") for mask in masks)
    rows = np.frombuffer(packed, np.uint8).reshape(len(masks), -1)
    return np.unpackbits(rows, axis=1, count=size, bitorder="little").astype(float)


def _distinct_rows(sets: Any) -> Any:
    """Drop repeated rows, where each row fits into one float."""
    if len(sets) < 64 or sets.shape[1] > 52:
        return sets
    return sets[np.unique(sets @ 2.0 ** np.arange(sets.shape[1]), return_index=True)[1]]
