"""The online lower bound for intervals of one length."""

from random import Random
from typing import Any

from pydantic import Field

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.citations import EPSTEIN_LEVY
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to


class ProperIntervals(ProvingAdversary):
    """Forces ⌊3ω/2⌋ colors on intervals of one length, with no clique above ω.

    A clique of ⌊ω/2⌋ comes first, and its colors are the old ones. To its right comes a clique of
    ω, one interval at a time. Each starts midway between the last with a new color and the first
    with an old one, so the ⌈ω/2⌉ that start first have new colors. A last clique of ⌊ω/2⌋ reaches
    from the first clique to just those.
    """

    bound = "at least ⌊3ω/2⌋ colors, against an optimum of ω"
    source = EPSTEIN_LEVY

    class Params(batchcolor.Params):
        omega: int = Field(4, ge=1, le=50, description="The largest clique.")

    params: Params

    def promise(self) -> Promise:
        omega = self.params.omega
        size = omega + 2 * (omega // 2)
        return Promise("proper-interval", size, intervals=True, vertices=size)

    def play(self, rng: Random) -> Moves:
        omega, half = self.params.omega, self.params.omega // 2
        # So long that ω halvings leave whole numbers, which a float holds exactly.
        length = 2**omega
        old: set[int] = set()
        for _ in range(half):
            old.update((yield Reveal(intervals=[(0, length)])))
        after, before, with_new_color = length, 2 * length, []
        for _ in range(omega):
            start = (after + before) // 2
            [color] = yield Reveal(intervals=[(start, start + length)])
            if color in old:
                before = start
            else:
                after = start
                with_new_color.append(start)
        end = with_new_color[omega - half - 1]
        for _ in range(half):
            yield Reveal(intervals=[(end - length, end)])
        return None

    def lower_bound(self) -> Forced:
        omega = self.params.omega
        return Forced("at least ⌊3ω/2⌋ colors", optimum=omega, colors=3 * omega // 2)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"omega": omega} for omega in up_to(scope.most_optimum, 50)]
