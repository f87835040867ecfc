"""The lower bound for sum coloring of trees."""

from fractions import Fraction
from random import Random
from typing import Any

from pydantic import Field

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope


class SumTree(ProvingAdversary):
    """Forces almost twice the optimal sum of colors on a tree, in two batches.

    The first batch is m lone vertices. If one is colored 1, the second batch attaches m² leaves to
    it. One more vertex joins all m, which makes a tree; joining only those that are still alone
    would leave two components.
    """

    objective = "sum"
    bound = "ratio at least 2/(1 + 2/m), which tends to 2"
    source = f"{BATCH_COLORING}, the theorem on sum coloring of trees"

    class Params(batchcolor.Params):
        m: int = Field(10, ge=1, le=10**9, description="The size of the first batch.")

    params: Params

    def promise(self) -> Promise:
        m = self.params.m
        return Promise("forest", 2, vertices=m + m * m + 1, edges=m + m * m)

    def play(self, rng: Random) -> Moves:
        m = self.params.m
        colors = yield Reveal(m)
        center = colors.index(min(colors))
        leaves = range(m, m + m * m if colors[center] == 1 else m)
        edges = [(center, leaf) for leaf in leaves] + [(v, leaves.stop) for v in range(m)]
        yield Reveal(len(leaves) + 1, edges)
        return None

    def lower_bound(self) -> Forced:
        ratio = Fraction(2 * self.params.m, self.params.m + 2)
        return Forced("ratio at least 2/(1 + 2/m)", optimum=2, ratio=ratio, objective="sum")

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"m": m} for m in (*range(1, 30), 100, 1000)]

    def limit(self, scope: Scope) -> float | None:
        return 2
