"""How a new interval can lie over pieces in a row, without making them deeper than the optimum.

It starts inside one piece, covers any shallow ones whole, and ends inside another or in the open.
Gap g of a piece lies between its ends g − 1 and g.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby, takewhile

from .inputs import Input, side_by_side
from .ports import Port, union
from .trials import Trial

#: The `where` of a port that is entered from its right or its left. Any other is its first gap.
_FROM_RIGHT, _FROM_LEFT = -1, -2
#: In a set of colors, where no color has bit 0: the run goes through the whole piece.
_THROUGH = 1


def colors_over_gaps(hunted: Input, colors: Sequence[int]) -> list[int]:
    over = [0] * (2 * len(hunted) + 1)
    for (lo, hi, _), color in zip(hunted.intervals, colors, strict=True):
        for gap in range(int(lo) + 1, int(hi) + 1):
            over[gap] |= 1 << color
    return over


def has_distinct_ends(hunted: Input) -> bool:
    return max(hi for _, hi, _ in hunted.intervals) == 2 * len(hunted) - 1


class IntervalKit:
    """A port's `extras` are the colors within reach of its end, for each smaller depth."""

    def __init__(self, optimum: int) -> None:
        self.optimum = optimum

    def ports(self, piece: Trial) -> Iterator[Port]:
        if max(piece.classes) > self.optimum or not has_distinct_ends(piece.input):
            return
        over = colors_over_gaps(piece.input, piece.colors)
        for where, gaps in ((_FROM_RIGHT, over[::-1]), (_FROM_LEFT, over)):
            *shallower, reached = (_within_reach(gaps, depth) for depth in range(1, self.optimum))
            ends = 0 if reached & _THROUGH else 1
            yield Port(piece, reached & ~_THROUGH, tuple(shallower), where, ends)
        for has_room, run in groupby(
            range(len(over)), lambda g: over[g].bit_count() < self.optimum
        ):
            gaps = list(run)
            if has_room and gaps[0] > 0 and gaps[-1] < len(over) - 1:
                yield Port(piece, union([over[gap] for gap in gaps]), where=gaps[0], ends=2)

    def outlook(self, ports: Sequence[Port]) -> Hashable:
        """What is within reach from the right, where the new interval ends in the open."""
        if sum(port.ends for port in ports) == 2:
            return None
        reached = [_THROUGH] * (self.optimum - 2)
        for port in reversed(ports):
            reached = [
                (colors & ~_THROUGH) | more if colors & _THROUGH else colors
                for colors, more in zip(reached, port.extras, strict=True)
            ]
        return tuple(reached)

    def join(self, ports: Sequence[Port], wanted: int, batch: int) -> tuple[Input, tuple[int, ...]]:
        pieces = [_facing_right(port) for port in ports]
        if len(ports) > 1 and ports[-1].ends:
            pieces[-1] = mirrored(pieces[-1])
        laid = side_by_side(pieces)
        over = colors_over_gaps(laid, [color for port in ports for color in port.piece.colors])
        if ports[0].ends == 2:
            first = last = ports[0].where
            while over[last + 1].bit_count() < self.optimum:
                last += 1
        else:
            first = 2 * len(pieces[0]) if ports[0].ends else 0
            last = len(over) - 1 - (2 * len(pieces[-1]) if len(ports) > 1 and ports[-1].ends else 0)
            # It reaches into a deep piece only as far as the wanted colors lie.
            missing = wanted & ~union(over[first : last + 1])
            while missing & ports[0].offers:
                first -= 1
                missing &= ~over[first]
            while missing & ports[-1].offers:
                last += 1
                missing &= ~over[last]
        return laid.with_interval(batch, first - 0.6, last - 0.4), ()


def mirrored(hunted: Input) -> Input:
    last = 2 * len(hunted) - 1
    return Input(
        hunted.batches, (), tuple((last - hi, last - lo, how) for lo, hi, how in hunted.intervals)
    )


def _facing_right(port: Port) -> Input:
    return mirrored(port.piece.input) if port.where == _FROM_LEFT else port.piece.input


def _within_reach(gaps: Sequence[int], depth: int) -> int:
    run = list(takewhile(lambda colors: colors.bit_count() <= depth, gaps))
    return union(run) | (_THROUGH if len(run) == len(gaps) else 0)
