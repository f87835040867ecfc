"""The online lower bound for trees."""

import math
from collections.abc import Generator
from itertools import count
from random import Random
from typing import Any

from pydantic import Field

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.citations import GYARFAS_LEHEL
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to


class OnlineTree(ProvingAdversary):
    """Forces c colors on a tree of 2^(c−1) vertices, revealed one at a time.

    It builds trees with 1, 2, …, c − 1 colors, picks a vertex of a different color in each, and
    joins a new vertex to them all.
    """

    bound = "at least c colors, against an optimum of 2"
    source = GYARFAS_LEHEL

    class Params(batchcolor.Params):
        c: int = Field(5, ge=1, le=100, description="The number of colors to force.")

    params: Params

    def promise(self) -> Promise:
        size = 2 ** (self.params.c - 1)
        return Promise("forest", size, vertices=size, edges=size - 1)

    def play(self, rng: Random) -> Moves:
        numbers = count()

        def tree(c: int) -> Generator[Reveal, list[int], dict[int, int]]:
            """Returns c colors of the new tree, each with a vertex that has it."""
            picked: dict[int, int] = {}
            for smaller in range(1, c):
                offered = yield from tree(smaller)
                color = min(offered.keys() - picked.keys())
                picked[color] = offered[color]
            root = next(numbers)
            [color] = yield Reveal(1, [(vertex, root) for vertex in picked.values()])
            return picked | {color: root}

        yield from tree(self.params.c)
        return None

    def lower_bound(self) -> Forced:
        return Forced("at least c colors", optimum=min(self.params.c, 2), colors=self.params.c)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"c": c} for c in up_to(scope.most_batches, 100)]

    def limit(self, scope: Scope) -> float | None:
        return math.inf if scope.batches is None and self.params.c > 1 else None
