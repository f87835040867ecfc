"""The online lower bound for intervals."""

from collections import defaultdict
from collections.abc import Generator
from math import comb
from random import Random
from typing import Any

from pydantic import Field

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.citations import KIERSTEAD_TROTTER
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to


class KiersteadTrotter(ProvingAdversary):
    """Forces 3ω − 2 colors on intervals revealed one at a time, with no clique above ω.

    It repeats the game for ω − 1 side by side until four copies have the same 3ω − 5 colors.
    Three or four intervals over those copies then need three more.
    """

    bound = "at least 3ω − 2 colors, against an optimum of at most ω"
    source = KIERSTEAD_TROTTER

    class Params(batchcolor.Params):
        omega: int = Field(
            3, ge=1, le=1000, description="The largest clique; 5 is past the limits."
        )

    params: Params

    def promise(self) -> Promise:
        size = 1
        for omega in range(2, self.params.omega + 1):
            size = (3 * comb(3 * omega - 3, 2) + 1) * size + 4
        return Promise("interval", size, intervals=True, vertices=size)

    def play(self, rng: Random) -> Moves:
        yield from _force(self.params.omega, 0)
        return None

    def lower_bound(self) -> Forced:
        omega = self.params.omega
        return Forced("at least 3ω − 2 colors", optimum=omega, colors=3 * omega - 2)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"omega": omega} for omega in up_to(scope.most_optimum, 1000)]

    def limit(self, scope: Scope) -> float | None:
        return 3 if scope.batches is None and scope.optimum is None else None


def _force(omega: int, start: int) -> Generator[Reveal, list[int], tuple[set[int], int]]:
    """Play from `start` rightward. Returns at least 3ω − 2 colors, and the rightmost end."""
    if omega == 1:
        return {*(yield Reveal(intervals=[(start, start + 1)]))}, start + 1

    seen: set[int] = set()
    copies: defaultdict[tuple[int, ...], list[tuple[int, int]]] = defaultdict(list)
    alike: list[tuple[int, int]] = []
    while len(alike) < 4:
        colors, end = yield from _force(omega - 1, start)
        seen |= colors
        if len(seen) >= 3 * omega - 2:
            return seen, end
        alike = copies[tuple(sorted(colors)[: 3 * omega - 5])]
        alike.append((start, end))
        # The intervals below meet one another only in these gaps, so cliques grow by just one.
        start = end + 4

    first, second, _, last = alike
    left, middle, right = first[1] + 1, second[1] + 2, last[0] - 1
    [left_color] = yield Reveal(intervals=[(first[0], left)])
    [right_color] = yield Reveal(intervals=[(right, last[1])])
    seen |= {left_color, right_color}
    bridge = [(left, middle), (middle, right)] if left_color == right_color else [(left, right)]
    for interval in bridge:
        seen.update((yield Reveal(intervals=[interval])))
    return seen, end
