"""A lower bound on the weighted sum of colors, from a price on each vertex.

A vertex of weight w and price p that gets color c *saves* w·(p − c). A color class is an
independent set, so it saves at most what the best independent set would save with that color.
Whatever the prices, the sum is therefore at least their total less those greatest savings.

Good prices are found by subgradient ascent. It raises the price of a vertex that the best sets
have lately left out, and lowers that of one that several of them want. Prices are whole
thousandths, so the bound is worked out without rounding.
"""

from dataclasses import dataclass

import numpy as np

from ..graphs.arrays import Floats, Ints
from . import costs
from .budget import Budget
from .set_diagram import SetDiagram
from .set_list import SetList
from .set_search import SetSearch

#: Three ways to find the heaviest independent sets.
Sets = SetList | SetDiagram | SetSearch

UNIT = 1000
_FIRST_ROUNDS, _ENOUGH_ROUNDS = 20, 500
_MOMENTUM = 0.7


@dataclass(frozen=True)
class Round:
    prices: Ints
    #: In thousandths, like the prices.
    bound: int
    #: For each vertex, 1 less the number of best sets that hold it.
    shortfall: Floats

    @property
    def lower(self) -> int:
        return -(-self.bound // UNIT)


class Pricing:
    def __init__(self, sets: Sets, weights: Ints) -> None:
        self.sets, self._weights = sets, weights

    def at(self, prices: Ints, budget: Budget) -> Round | None:
        """None if the best sets are out of reach."""
        colors = UNIT * np.arange(1, max(-(-int(prices.max()) // UNIT), 2))
        savings = self._weights[:, None] * (prices[:, None] - colors)
        budget.spend(costs.PRICE_ROUND + costs.TABLE_CELL * savings.size)
        if (chosen := self.sets.heaviest_sets(savings, budget)) is None:
            return None
        bound = int(self._weights @ prices) - int((savings * chosen).sum())
        return Round(prices, bound, 1.0 - chosen.sum(axis=1))

    def level(self, budget: Budget) -> Round | None:
        """With one price for all: at best, every class is as heavy as the heaviest possible."""
        weights = self._weights
        if (chosen := self.sets.heaviest_sets(weights[:, None], budget)) is None:
            return None
        total, heaviest = int(weights.sum()), int(weights @ chosen[:, 0])
        price = -(-total // heaviest)
        bound = price * total - heaviest * price * (price - 1) // 2
        shortfall = 1.0 - (price - 1) * chosen[:, 0]
        return Round(np.full(len(weights), UNIT * price), UNIT * bound, shortfall)

    def coloring(self, prices: Ints, budget: Budget) -> Ints | None:
        """Each color in turn goes to the set of waiting vertices that saves the most with it."""
        colors, color = np.zeros(len(prices), np.int32), 0
        while not colors.all():
            color += 1
            savings = self._weights * np.maximum(prices - UNIT * color, UNIT // 50) * (colors == 0)
            budget.spend(costs.PRICE_ROUND)
            if (chosen := self.sets.heaviest_sets(savings[:, None], budget)) is None:
                return None
            colors[chosen[:, 0] > 0] = color
        return colors

    def improve(self, best: Round, upper: int, budget: Budget) -> Round:
        """Ascents of growing length, while they help. `upper` is the sum of some coloring."""
        rounds = _FIRST_ROUNDS
        while best.lower < upper:
            before, began = best, budget.left
            best = self._ascend(best, rounds, upper, budget)
            gain, missing = best.bound - before.bound, UNIT * best.lower + 1 - best.bound
            if budget.left <= 0 or (rounds >= _ENOUGH_ROUNDS and 2 * gain < missing):
                break
            # One that could not run to its end would be wasted.
            affordable = int(0.9 * rounds * budget.left / max(began - budget.left, 1e-9))
            if affordable < rounds // 2:
                break
            rounds = 3 * rounds if affordable > 7 * rounds else affordable
        return best

    def _ascend(self, best: Round, rounds: int, upper: int, budget: Budget) -> Round:
        """Steps with momentum, which shrink to nothing over so many rounds."""
        prices, direction = best.prices.astype(float), best.shortfall
        # The prices may have about as far to go as the bound has, for each vertex.
        distance = (UNIT * upper - best.bound) / int(self._weights.sum())
        stride = min(max(150 * distance / rounds, UNIT / 8), 2 * UNIT)
        for done in range(rounds):
            prices += stride * (1 - done / rounds) ** 3 * direction
            prices = prices.clip(UNIT, UNIT * len(prices))
            if (latest := self.at(np.rint(prices).astype(np.int64), budget)) is None:
                break
            direction = _MOMENTUM * direction + (1 - _MOMENTUM) * latest.shortfall
            if latest.bound > best.bound and (best := latest).lower >= upper:
                break
        return best
