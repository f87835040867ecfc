"""The lower bound for sum coloring with a known number of batches."""

import math
from fractions import Fraction
from random import Random
from typing import Any

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to


class SumKnownK(ProvingAdversary):
    """Forces almost k times the optimal sum of colors, even though k is known.

    Batch i is mⁱ independent vertices. After each batch the adversary picks a vertex with a color
    below k, and joins all later vertices to it. If there is none, the game ends. Either way, each
    vertex of the last and largest batch costs at least k, where 1 would do.
    """

    objective = "sum"
    bound = "ratio at least k/(1 + 2/m)"
    source = f"{BATCH_COLORING}, the lower bound for a known number of batches"

    class Params(batchcolor.Params):
        k: int = Field(3, ge=1, le=50, description="The number of batches.")
        m: int = Field(10, ge=3, le=10**9, description="Each batch is m times the one before.")

    params: Params

    def promise(self) -> Promise:
        sizes = [self.params.m**batch for batch in range(1, self.params.k + 1)]
        edges = sum(earlier * size for earlier, size in enumerate(sizes))
        return Promise("forest" if len(sizes) <= 2 else "any", len(sizes), False, sum(sizes), edges)

    def play(self, rng: Random) -> Moves:
        designated: list[int] = []
        start = 0
        for batch in range(1, self.params.k + 1):
            new = np.arange(start, start + self.params.m**batch)
            ends = np.tile(np.array(designated, int), len(new)), np.repeat(new, len(designated))
            colors = yield Reveal(len(new), np.column_stack(ends))
            if min(colors) >= self.params.k:
                break
            designated.append(start + colors.index(min(colors)))
            start += len(new)
        return None

    def lower_bound(self) -> Forced:
        k, m = self.params.k, self.params.m
        ratio = Fraction(k * m, m + 2)
        return Forced("ratio at least k/(1 + 2/m)", optimum=k, ratio=ratio, objective="sum")

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        sizes = (*range(3, 30), 100, 1000)
        return [{"k": k, "m": m} for k in up_to(scope.most_batches, 50) for m in sizes]

    def limit(self, scope: Scope) -> float | None:
        is_endless = scope.batches is None and scope.optimum is None and scope.graph_class == "any"
        return math.inf if is_endless else self.params.k
