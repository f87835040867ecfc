"""The online lower bound for all graphs."""

import math
from collections import defaultdict
from itertools import combinations
from random import Random
from typing import Any

from pydantic import Field

import batchcolor
from batchcolor import Hints, Moves, Promise, Reveal
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to


class HalldorssonSzegedy(ProvingAdversary):
    """Forces C(χ, ⌊χ/2⌋) colors, one vertex at a time, on a graph for which χ would do.

    The adversary keeps a coloring of its own, with χ shades. The hue of one of the algorithm's
    colors is the set of shades on its vertices. Each new vertex picks a set of ⌊χ/2⌋ shades that
    is no color's hue, and is joined to all vertices with other shades. Whichever color it gets,
    that color's hue lies within the set and lacks one of its shades, which the vertex takes.

    So every vertex makes a hue grow, and a color has at most ⌊χ/2⌋ vertices. A set can be picked
    until there are as many colors as sets. On n vertices, that is a ratio of about 2n/log₂² n.
    """

    bound = "at least C(χ, ⌊χ/2⌋) colors, against an optimum of at most χ"
    source = (
        "Halldórsson and Szegedy, Lower bounds for on-line graph coloring, "
        "Theoretical Computer Science 130 (1994)"
    )

    class Params(batchcolor.Params):
        chi: int = Field(
            5, ge=2, le=50, description="So many colors suffice; 13 is past the limits."
        )

    params: Params

    def colors(self) -> int:
        return math.comb(self.params.chi, self.params.chi // 2)

    def promise(self) -> Promise:
        size = (self.colors() - 1) * (self.params.chi // 2) + 1
        return Promise("any", size, vertices=size, edges=math.comb(size, 2))

    def play(self, rng: Random) -> Moves:
        chi = self.params.chi
        shades: list[int] = []
        hues: defaultdict[int, set[int]] = defaultdict(set)
        for allowed in map(set, combinations(range(1, chi + 1), chi // 2)):
            # A hue of this size never changes again, so no set needs a second turn.
            while allowed not in hues.values() and len(hues) < self.colors():
                new = len(shades)
                edges = [(old, new) for old, shade in enumerate(shades) if shade not in allowed]
                [color] = yield Reveal(1, edges)
                shades.append(min(allowed - hues[color]))
                hues[color].add(shades[-1])
        return Hints(coloring=shades)

    def lower_bound(self) -> Forced:
        return Forced("at least C(χ, ⌊χ/2⌋) colors", optimum=self.params.chi, colors=self.colors())

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"chi": chi} for chi in up_to(scope.most_optimum, 50)[1:]]

    def limit(self, scope: Scope) -> float | None:
        return math.inf if scope.batches is None and scope.optimum is None else None
