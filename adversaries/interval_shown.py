"""The lower bound for intervals that the algorithm sees."""

from fractions import Fraction
from math import comb
from random import Random
from typing import Any

from pydantic import Field

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope

from ._pigeonhole import two_alike


class IntervalShown(ProvingAdversary):
    """Forces 3/2 times the optimum on two batches of intervals.

    The first batch has so many disjoint cliques of 2q intervals that either the algorithm uses 3q
    colors, which ends the game, or two cliques get the same colors. A clique of 4q then reaches
    from one of those to the other.
    """

    bound = "ratio at least 3/2"
    source = f"{BATCH_COLORING}, the lemma on known interval representation"

    class Params(batchcolor.Params):
        q: int = Field(2, ge=1, le=50, description="A quarter of the optimum.")

    params: Params

    def clique_count(self) -> int:
        return comb(3 * self.params.q - 1, 2 * self.params.q) + 1

    def promise(self) -> Promise:
        vertices = (self.clique_count() + 2) * 2 * self.params.q
        return Promise("interval", 2, intervals=True, vertices=vertices)

    def play(self, rng: Random) -> Moves:
        size, places = 2 * self.params.q, range(self.clique_count())
        colors = yield Reveal(intervals=[(4 * i, 4 * i + 1) for i in places for _ in range(size)])
        if len(set(colors)) < 3 * self.params.q:
            alike = two_alike([range(i * size, (i + 1) * size) for i in places], colors)
            left, right = (4 * (clique.start // size) for clique in alike)
            yield Reveal(intervals=[(left, left + 3)] * size + [(left + 2, right + 1)] * size)
        return None

    def lower_bound(self) -> Forced:
        return Forced("ratio at least 3/2", optimum=4 * self.params.q, ratio=Fraction(3, 2))

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"q": 1}]
