"""The online lower bound for bipartite graphs."""

import math
from collections import defaultdict
from itertools import count
from random import Random
from typing import Any, NamedTuple

from pydantic import Field

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to

#: For some colors of one side of a component, a vertex there that has it.
Side = dict[int, int]


class Part(NamedTuple):
    """A component. Each side has the `mixed` colors, and one more at its end of the top edge."""

    mixed: frozenset[int]
    left: Side
    right: Side

    @property
    def top(self) -> frozenset[int]:
        return frozenset(self.left.keys() ^ self.right.keys())


class OnlineBipartite(ProvingAdversary):
    """Forces c colors on a bipartite graph of fewer than 32·2^(c/2) vertices, one at a time.

    That is 2·log₂ n − 10 colors, so `cbip` is the best possible up to a constant. A color is mixed
    in a component if it is on both sides. A part of level m has m mixed colors, and a top edge
    whose ends meet them all, and so have two others. Level 0 is a lone edge. Two parts of a level
    are merged under a new top edge as soon as that mixes m + 2 colors: those that either has
    mixed, and those that both have on top. So two more colors take twice the vertices.

    Few parts wait at a level. Take the mixed colors K of one. Every other lacks at most one of K.
    Label it with its top colors; but if one of those is in K, put the mixed color outside K in its
    place. Two parts with one label would mix it and m more colors. So no more parts wait than
    there are pairs among the c − 1 − m colors outside K.
    """

    bound = "at least c colors, against an optimum of 2"
    source = (
        "Proved here, after Gutowski, Kozik, Micek and Zhu, Lower bounds for on-line graph "
        "colorings, arXiv:1404.7259"
    )

    class Params(batchcolor.Params):
        c: int = Field(7, ge=1, le=100, description="The number of colors to force.")

    params: Params

    def promise(self) -> Promise:
        c = self.params.c
        levels = range(0, c - 2, 2)
        waiting = sum(math.comb(c - 1 - m, 2) * (4 * 2 ** (m // 2) - 2) for m in levels)
        # The last lone edge may set off a merger at every level.
        size = waiting + 2 + 2 * len(levels)
        return Promise("bipartite", size, vertices=size, edges=3 * size)

    def play(self, rng: Random) -> Moves:
        numbers, seen = count(), set()
        waiting: defaultdict[int, list[Part]] = defaultdict(list)
        left: Side = {}
        right: Side = {}
        while True:
            mixed = frozenset(left)
            for own, across in ((left, right), (right, left)):
                vertex = next(numbers)
                [color] = yield Reveal(1, [(other, vertex) for other in across.values()])
                own[color] = vertex
                seen.add(color)
                if len(seen) >= self.params.c:
                    return None
            part, rivals = Part(mixed, left, right), waiting[len(mixed)]
            mate = next((one for one in rivals if len(_mixes(part, one)) >= len(mixed) + 2), None)
            if mate is None:
                rivals.append(part)
                left, right = {}, {}
            else:
                rivals.remove(mate)
                left, right = _merged(part, mate)

    def lower_bound(self) -> Forced:
        return Forced("at least c colors", optimum=min(self.params.c, 2), colors=self.params.c)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"c": c} for c in up_to(scope.most_batches, 100)]

    def limit(self, scope: Scope) -> float | None:
        return math.inf if scope.batches is None and self.params.c > 1 else None


def _mixes(one: Part, other: Part) -> frozenset[int]:
    return one.mixed | other.mixed | (one.top & other.top)


def _merged(one: Part, other: Part) -> tuple[Side, Side]:
    """Two sides with the same m + 2 colors. A top color that both have must go on each side."""
    is_turned = any((color in one.left) == (color in other.left) for color in one.top & other.top)
    left = one.left | (other.right if is_turned else other.left)
    right = one.right | (other.left if is_turned else other.right)
    colors = sorted(_mixes(one, other))[: len(one.mixed) + 2]
    return {color: left[color] for color in colors}, {color: right[color] for color in colors}
