"""The lower bound for sum coloring of trees."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from pydantic import Field

import batchcolor
from batchcolor import Adversary, Claim, Moves, Outcome, Promise, Reveal
from batchcolor.game.citations import BATCH_COLORING


class SumTree(Adversary):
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

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if outcome.rules.objective == "sum":
            ratio = Fraction(2 * self.params.m, self.params.m + 2)
            yield Claim("ratio at least 2/(1 + 2/m)", outcome.cost, at_least=0, times_optimum=ratio)
