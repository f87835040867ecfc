"""The defense `stretches` is online. A position has the colors over each gap between two ends.

No new interval can enter a gap that lies under as many as the optimum. So the stretches between
such gaps are separate games, and each must be safe with all the vertices that are left.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import groupby
from operator import or_
from typing import Any

from .rules import Claim, Json, bits, require
from .tables import Table


def check_stretches(claim: Claim, defense: Json) -> str:
    fits = claim.has_intervals and defense["online"] and 0 < claim.colors <= 20
    require(fits, "its method needs intervals, online, and few colors")
    return Stretches(claim).check(defense)


class Stretches(Table):
    start = (0,)

    def at_stake(self, position: Any, left: int, batches: int | None) -> list[Any]:
        """Not a stretch in which even a new color for each vertex would do no harm."""
        runs = groupby(position, lambda gap: gap.bit_count() < self.claim.enough)
        stretches = [tuple(run) for has_room, run in runs if has_room]
        return [s for s in stretches if reduce(or_, s).bit_count() + left >= self.claim.colors]

    def moves(self, position: Any, left: int, batches: int | None) -> Iterator[tuple[int, Any]]:
        """The new interval starts in the gap `first`, and ends in the gap `last`."""
        for first, before in enumerate(position):
            met, around, begun, holds_one = 0, before, 0, False
            for last, gap in enumerate(position[first:], first):
                holds_one = holds_one or bool(begun & ~gap)
                met, around, begun, before = met | gap, around & gap, begun | gap & ~before, gap
                if self.claim.name == "interval" or not (around or holds_one):
                    yield 1, self.replies(position, first, last, met)

    def replies(self, position: Any, first: int, last: int, met: int) -> Iterator[Any]:
        for color in bits(2 ** (self.claim.colors - 1) - 1 & ~met):
            covered = [gap | 1 << color for gap in position[first : last + 1]]
            yield (*position[: first + 1], *covered, *position[last:])

    def copy_of(self, position: Any) -> Any:
        copies = []
        for gaps in position, position[::-1]:
            order = list(dict.fromkeys(color for gap in gaps for color in bits(gap)))
            copies.append(tuple(sum(1 << order.index(c) for c in bits(gap)) for gap in gaps))
        return min(copies)
