"""The ways in which a new vertex can be joined to an input that has been played.

Every set of colors here is written as bits: color c is the bit 1 << c.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import Protocol

from .inputs import Input, side_by_side
from .trials import Trial


@dataclass(frozen=True, eq=False)
class Attachment:
    """One way to use a played input as a piece of a larger one."""

    piece: Trial
    #: The colors that the new vertex can meet.
    offers: int
    #: Other sets that will matter to the vertex after it. In each, more is better.
    extras: tuple[int, ...] = ()
    #: Which vertices are meant, in the terms of the kit that made the attachment.
    where: int = 0
    #: How many of the new vertex's two ends it takes. Only an interval has ends.
    ends: int = 0


class Kit(Protocol):
    """One way to put pieces together that keeps the optimum small."""

    #: The colors that suffice for what it builds.
    optimum: int

    def attachments(self, piece: Trial) -> Iterator[Attachment]: ...

    def outlook(self, ways: Sequence[Attachment]) -> Hashable:
        """Equal for two choices of attachments that should lead to equally useful pieces."""

    def join(self, ways: Sequence[Attachment], wanted: int, batch: int) -> Input:
        """The pieces and one more vertex that meets the `wanted` colors, not arranged yet."""


def union(sets: Iterator[int] | Sequence[int]) -> int:
    return reduce(or_, sets, 0)


def in_a_row(ways: Sequence[Attachment]) -> list[Attachment]:
    """The order in which a kit takes them: outermost those that take an end of the new vertex."""
    outer = [way for way in ways if way.ends]
    return [
        *outer[:1],
        *(way for way in ways if not way.ends),
        *outer[1:],
    ]


class TreeKit:
    """Joins the new vertex to one vertex of each piece. That closes no cycle."""

    optimum = 2

    def attachments(self, piece: Trial) -> Iterator[Attachment]:
        if piece.fewest <= self.optimum:
            for color, vertex in {color: v for v, color in enumerate(piece.colors)}.items():
                yield Attachment(piece, 1 << color, where=vertex)

    def outlook(self, ways: Sequence[Attachment]) -> Hashable:
        return None

    def join(self, ways: Sequence[Attachment], wanted: int, batch: int) -> Input:
        neighbors, start = [], 0
        for way in ways:
            neighbors.append(start + way.where)
            start += len(way.piece.input)
        return side_by_side([way.piece.input for way in ways]).with_vertex(batch, neighbors)


class PlantedKit:
    """Keeps a hidden coloring: the new vertex takes one class of each piece, and may meet the rest.

    An way's `extras` are the algorithm's colors on each class, starting with the one taken.
    """

    def __init__(self, optimum: int) -> None:
        self.optimum = optimum

    def attachments(self, piece: Trial) -> Iterator[Attachment]:
        if piece.fewest <= self.optimum:
            on_class = [0] * self.optimum
            for color, hidden in zip(piece.colors, piece.classes, strict=True):
                on_class[hidden - 1] |= 1 << color
            for taken in range(self.optimum):
                turned = (*on_class[taken:], *on_class[:taken])
                if offers := union(turned[1:]):
                    yield Attachment(piece, offers, turned, where=taken)

    def outlook(self, ways: Sequence[Attachment]) -> Hashable:
        return tuple(map(union, zip(*(way.extras for way in ways), strict=True)))

    def join(self, ways: Sequence[Attachment], wanted: int, batch: int) -> Input:
        classes: list[int] = []
        neighbors, missing = [], wanted
        for way in ways:
            start, piece = len(classes), way.piece
            classes += [(hidden - 1 - way.where) % self.optimum + 1 for hidden in piece.classes]
            reachable = {c: v for v, c in enumerate(piece.colors, start) if classes[v] != 1}
            # A piece that brings no missing color is joined all the same, to be of one component.
            met = [color for color in reachable if missing >> color & 1] or [min(reachable)]
            neighbors += [reachable[color] for color in met]
            missing &= ~way.offers
        pieces = side_by_side([way.piece.input for way in ways])
        return replace(pieces.with_vertex(batch, neighbors), planted=(*classes, 1))
