"""The lower bound for interval graphs whose intervals are not shown."""

from itertools import accumulate, combinations, pairwise, product
from math import comb
from random import Random
from typing import Any

from pydantic import Field

import batchcolor
from batchcolor import Hints, Moves, Promise, Reveal
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to

from ._pigeonhole import two_alike


class IntervalHidden(ProvingAdversary):
    """Forces twice the optimum on an interval graph in two batches, by hiding the intervals.

    The first batch is so many cliques of q and of 2q vertices that two of each size get the same
    colors. Only then are the intervals fixed, such that a new clique of 2q needs 2q new colors.
    """

    bound = "at least 4q colors, against an optimum of 2q"
    source = f"{BATCH_COLORING}, the theorem on unknown interval representation"

    class Params(batchcolor.Params):
        q: int = Field(2, ge=1, le=50, description="Half the optimum.")

    params: Params

    def clique_counts(self) -> tuple[int, int]:
        """Of size q and of size 2q: one more than there are sets among 4q − 1 colors."""
        q = self.params.q
        return comb(4 * q - 1, q) + 1, comb(4 * q - 1, 2 * q) + 1

    def promise(self) -> Promise:
        q, (small, large) = self.params.q, self.clique_counts()
        edges = small * comb(q, 2) + (large + 1) * comb(2 * q, 2) + 4 * q * q
        return Promise("interval", 2, vertices=small * q + (large + 1) * 2 * q, edges=edges)

    def play(self, rng: Random) -> Moves:
        q, (small, large) = self.params.q, self.clique_counts()
        stops = list(accumulate([q] * small + [2 * q] * large, initial=0))
        cliques, size = [range(*ends) for ends in pairwise(stops)], stops[-1]
        intervals = [(16 + at, 16 + at + 0.5) for at, clique in enumerate(cliques) for _ in clique]
        colors = yield Reveal(size, [e for clique in cliques for e in combinations(clique, 2)])
        if len(set(colors)) >= 4 * q:
            return Hints(intervals=intervals)

        left_small, right_small = two_alike(cliques[:small], colors)
        left_large, right_large = two_alike(cliques[small:], colors)
        others = sorted({colors[v] for v in left_large} - {colors[v] for v in left_small})[:q]
        left_long = [v for v in left_large if colors[v] in others]
        right_long = [v for v in right_large if colors[v] in others]
        for vertices, interval in (
            (left_large, (0, 1)),
            (left_long, (0, 3)),
            (left_small, (5, 6)),
            (right_small, (9, 10)),
            (right_large, (14, 15)),
            (right_long, (12, 15)),
        ):
            for vertex in vertices:
                intervals[vertex] = interval

        new = range(size, size + 2 * q)
        left = product([*left_long, *left_small], new[:q])
        right = product([*right_long, *right_small], new[q:])
        yield Reveal(2 * q, [*combinations(new, 2), *left, *right])
        return Hints(intervals=intervals + [(2, 8)] * q + [(7, 13)] * q)

    def lower_bound(self) -> Forced:
        return Forced("at least 4q colors", optimum=2 * self.params.q, colors=4 * self.params.q)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"q": q} for q in up_to(scope.most_optimum, 50)]
