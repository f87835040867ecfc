"""How a new interval can lie over pieces in a row, without making them deeper than the optimum.

It starts inside one piece, covers any shallow ones whole, and ends inside another or in the open.
Gap g of a piece lies between its ends g − 1 and g.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby, takewhile

from .attachments import Attachment, union
from .inputs import Input, side_by_side
from .trials import Trial

#: The `where` for a piece that is entered from its right or its left. Any other is a first gap.
_FROM_RIGHT, _FROM_LEFT = -1, -2
#: In a set of colors, where no color has bit 0: the run goes through the whole piece.
_THROUGH = 1


def _colors_over_gaps(hunted: Input, colors: Sequence[int]) -> list[int]:
    over = [0] * (2 * len(hunted) + 1)
    for (lo, hi, _), color in zip(hunted.intervals, colors, strict=True):
        for gap in range(int(lo) + 1, int(hi) + 1):
            over[gap] |= 1 << color
    return over


def _has_ranked_ends(hunted: Input) -> bool:
    return hunted.points() == list(range(2 * len(hunted)))


class IntervalKit:
    """An attachment's `extras` are the colors within reach of its end, for each smaller depth."""

    def __init__(self, optimum: int) -> None:
        self.optimum = optimum

    def attachments(self, piece: Trial) -> Iterator[Attachment]:
        if piece.fewest > self.optimum or not _has_ranked_ends(piece.input):
            return
        over = _colors_over_gaps(piece.input, piece.colors)
        for where, gaps in ((_FROM_RIGHT, over[::-1]), (_FROM_LEFT, over)):
            *shallower, reached = (_within_reach(gaps, depth) for depth in range(1, self.optimum))
            ends = 0 if reached & _THROUGH else 1
            yield Attachment(piece, reached & ~_THROUGH, tuple(shallower), where, ends)
        for has_room, run in groupby(
            range(len(over)), lambda g: over[g].bit_count() < self.optimum
        ):
            gaps = list(run)
            if has_room and gaps[0] > 0 and gaps[-1] < len(over) - 1:
                yield Attachment(piece, union([over[gap] for gap in gaps]), where=gaps[0], ends=2)

    def outlook(self, ways: Sequence[Attachment]) -> Hashable:
        """What is within reach from the right, where the new interval ends in the open."""
        if sum(way.ends for way in ways) == 2:
            return None
        reached = [_THROUGH] * (self.optimum - 2)
        for way in reversed(ways):
            reached = [
                (colors & ~_THROUGH) | more if colors & _THROUGH else colors
                for colors, more in zip(reached, way.extras, strict=True)
            ]
        return tuple(reached)

    def join(self, ways: Sequence[Attachment], wanted: int, batch: int) -> Input:
        pieces = [_facing_right(way) for way in ways]
        if len(ways) > 1 and ways[-1].ends:
            pieces[-1] = mirrored(pieces[-1])
        laid = side_by_side(pieces)
        over = _colors_over_gaps(laid, [color for way in ways for color in way.piece.colors])
        if ways[0].ends == 2:
            first = last = ways[0].where
            while over[last + 1].bit_count() < self.optimum:
                last += 1
        else:
            first = 2 * len(pieces[0]) if ways[0].ends else 0
            last = len(over) - 1 - (2 * len(pieces[-1]) if len(ways) > 1 and ways[-1].ends else 0)
            # It reaches into a deep piece only as far as the wanted colors lie.
            missing = wanted & ~union(over[first : last + 1])
            while missing & ways[0].offers:
                first -= 1
                missing &= ~over[first]
            while missing & ways[-1].offers:
                last += 1
                missing &= ~over[last]
        return laid.with_interval(batch, first - 0.6, last - 0.4).ranked()


def mirrored(hunted: Input) -> Input:
    last = 2 * len(hunted) - 1
    return Input(
        hunted.batches, (), tuple((last - hi, last - lo, how) for lo, hi, how in hunted.intervals)
    )


def _facing_right(way: Attachment) -> Input:
    return mirrored(way.piece.input) if way.where == _FROM_LEFT else way.piece.input


def _within_reach(gaps: Sequence[int], depth: int) -> int:
    run = list(takewhile(lambda colors: colors.bit_count() <= depth, gaps))
    return union(run) | (_THROUGH if len(run) == len(gaps) else 0)
