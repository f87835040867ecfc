"""Online games on intervals, where all that matters of a point is the colors over it.

A *cell* lies between two ends in a row, and is written as its set of colors, as bits. No new
interval can touch a cell that has M colors, so those cut the line into *stretches*. The algorithm
loses only to an interval that meets all of its colors, and what happens in one stretch changes no
other. So the adversary picks one, and stays within it (Lemma 10 of docs/solve-method.md).
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce
from itertools import accumulate, groupby
from math import inf
from operator import or_, xor

from ..graphs.small import bits
from .model import Batches, Colored, Located, Move

Stretch = tuple[int, ...]
Stretches = tuple[Stretch, ...]


class StretchModel:
    """A position is the stretches to pick from. A move picks one, or covers some of its cells."""

    start: Stretches = ((0,),)

    def __init__(self, most_colors: int, colors: int, proper: bool) -> None:
        self._most, self._colors, self._proper = most_colors, colors, proper

    def at_least(self, position: Stretches, batches: Batches) -> float:
        return min(map(self._missing, position), default=inf)

    def _missing(self, stretch: Stretch) -> int:
        return self._colors - reduce(or_, stretch).bit_count()

    def moves(self, position: Stretches, vertices: int, batches: Batches) -> Iterator[Move]:
        if len(position) > 1:
            return (Move(0, stretch) for stretch in position)
        [cells] = position
        ranges = sorted(self._ranges(cells), key=lambda r: (-r[2].bit_count(), r[1] - r[0]))
        if vertices == self._missing(cells):
            # With no vertex to spare, each must get a new color.
            used = reduce(or_, cells)
            ranges = [(first, last, met) for first, last, met in ranges if met == used]
        return (Move(1, covered) for covered in ranges)

    def _ranges(self, cells: Stretch) -> Iterator[tuple[int, int, int]]:
        """For each new interval, the first and the last cell that it enters, and their colors."""
        for first, before in enumerate(cells):
            met, around, begun = 0, before, 0
            for last in range(first, len(cells)):
                cell = cells[last]
                if self._proper and begun & ~cell:
                    break
                met, around, begun, before = met | cell, around & cell, begun | cell & ~before, cell
                if not (self._proper and around):
                    yield first, last, met

    def replies(
        self, position: Stretches, move: Move, vertices: int, batches: Batches
    ) -> Iterator[Stretches]:
        assert isinstance(move.batch, tuple)
        if not move.size:
            yield (move.batch,)
            return
        [cells], (first, last, met) = position, move.batch
        for color in range(min(reduce(or_, cells).bit_count() + 1, self._colors - 1)):
            if not met >> color & 1:
                covered = [cell | 1 << color for cell in cells[first : last + 1]]
                yield self.cut((*cells[: first + 1], *covered, *cells[last:]), vertices)

    def cut(self, cells: Iterable[int], vertices: float = inf) -> Stretches:
        """The stretches in which so many vertices could still be enough."""
        runs = groupby(cells, lambda cell: cell.bit_count() < self._most)
        stretches = [tuple(run) for has_room, run in runs if has_room]
        return tuple(sorted({_canonical(s) for s in stretches if self._missing(s) <= vertices}))

    def locate(self, graph: Colored) -> Located | None:
        if len(graph.colors) < len(graph.shape):
            return None
        ends = sorted((end, color) for span, color in zip(*graph, strict=True) for end in span)
        return Located(self.cut(accumulate((1 << color for _, color in ends), xor, initial=0)), [])


@lru_cache(50_000)
def _canonical(stretch: Stretch) -> Stretch:
    return min(_renamed(stretch), _renamed(stretch[::-1]))


def _renamed(cells: Stretch) -> Stretch:
    """Colors are named in the order in which they first come or go."""
    names: dict[int, int] = {}
    changes = list(map(xor, cells, cells[1:]))
    for color in (*changes, *[1 << color for color in bits(cells[0])]):
        names.setdefault(color, 1 << len(names))
    first = sum([names[1 << color] for color in bits(cells[0])])
    return tuple(accumulate(map(names.__getitem__, changes), xor, initial=first))
