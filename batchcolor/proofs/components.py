"""The defense `components`: a position has the colors on the two sides of each component.

All new vertices on one side of a component get one color, which the other side lacks. So a batch
merges components into *groups*, each with a new vertex on its first side, or one on each side.
"""

from collections.abc import Iterator
from functools import cache, reduce
from itertools import product
from operator import or_
from typing import Any

from .first_fit import palette_of
from .rules import Claim, Json, bits, require
from .tables import Table


def check_components(claim: Claim, defense: Json) -> str:
    return Components(claim).check(defense)


class Components(Table):
    start = ()

    def __init__(self, claim: Claim) -> None:
        super().__init__(claim)
        self.palette, self.colored = palette_of(claim), cache(self._colored)
        require(claim.enough <= 2 and self.palette <= 20, "its method needs bipartite graphs")

    def at_stake(self, position: Any, left: int, batches: int | None) -> list[Any]:
        """Nothing if First-Fit can take over, or if each group of the last batch can be colored."""
        if reduce(or_, [a | b for a, b in position], 0).bit_count() + left <= self.palette:
            return []
        groups = {(0, 0)}
        for a, b in set(position) if batches == 1 else ():
            for _ in range(min(position.count((a, b)), 2)):
                self.claim.tick()
                groups |= {(x | p, y | q) for x, y in groups for p, q in ((a, b), (b, a))}
        is_safe = batches == 1 and all(self.colored(min(left, 2), *group) for group in groups)
        return [] if is_safe else [position]

    def moves(self, position: Any, left: int, batches: int | None) -> Iterator[tuple[int, Any]]:
        """A group is its new vertices and its sides. A lone vertex needs something to join."""
        for size in range(1, 1 + (left if batches else 1)):
            plans = {((1, 0, 0),) * (size - 2 * n) + ((2, 0, 0),) * n for n in range(size // 2 + 1)}
            for a, b in position:
                self.claim.tick()
                plans = {tuple(sorted((*plan, (0, a, b)))) for plan in plans} | {
                    tuple(sorted((*plan[:at], (new, x | p, y | q), *plan[at + 1 :])))
                    for plan in plans
                    for at, (new, x, y) in enumerate(plan)
                    for p, q in ((a, b), (b, a))
                    if (new == 1 and q) or (new == 2 and (x != y or p >= q))
                }
            yield from ((size, self.replies(plan)) for plan in sorted(plans))

    def replies(self, plan: Any) -> Iterator[Any]:
        for chosen in product(*[self.colored(*group) for group in plan]):
            self.claim.tick()
            # While there is no edge, the optimum is 1.
            if self.claim.colors or any(b for _, b in chosen) or len({*chosen}) <= self.claim.ratio:
                yield tuple(sorted(chosen))

    def _colored(self, new: int, a: int, b: int) -> list[tuple[int, int]]:
        """What a group can become, with the fewest colors first."""
        palette = [1 << color for color in range(self.palette)]
        choices = product(palette if new else [0], palette if new == 2 else [0])
        legal = [(a | x, b | y) for x, y in choices if not (x & (b | y) or y & a)]
        found = dict.fromkeys((max(pair), min(pair)) for pair in legal)
        return sorted(found, key=lambda pair: pair[0].bit_count() + pair[1].bit_count())

    def copy_of(self, position: Any) -> Any:
        seen: dict[int, list[Any]] = {}
        for a, b in [*position, *[(b, a) for a, b in position]]:
            for color in bits(a):
                seen.setdefault(color, []).append((a.bit_count(), b.bit_count(), b >> color & 1))
        order = sorted(seen, key=lambda color: (-len(seen[color]), sorted(seen[color]), color))
        named = [[sum(1 << order.index(c) for c in bits(side)) for side in own] for own in position]
        return tuple(sorted((max(own), min(own)) for own in named))
