"""The ways in which a new vertex can be joined to an input that has been played.

Every set of colors here is written as bits: color c is the bit 1 << c.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Protocol

from .inputs import Input, side_by_side
from .trials import Trial


@dataclass(frozen=True, eq=False)
class Port:
    """One way to use a played input as a piece of a larger one."""

    piece: Trial
    #: The colors that the new vertex can meet.
    offers: int
    #: Other sets that will matter to the vertex after it. In each, more is better.
    extras: tuple[int, ...] = ()
    #: Which vertices are meant, in the terms of the kit that made the port.
    where: int = 0
    #: How many of the new vertex's two ends it takes. Only an interval has ends.
    ends: int = 0


class Kit(Protocol):
    """One way to put pieces together that keeps the optimum small."""

    #: The colors that suffice for what it builds.
    optimum: int

    def ports(self, piece: Trial) -> Iterator[Port]: ...

    def outlook(self, ports: Sequence[Port]) -> Hashable:
        """Equal for two choices of ports that should lead to equally useful pieces."""

    def join(self, ports: Sequence[Port], wanted: int, batch: int) -> tuple[Input, tuple[int, ...]]:
        """The pieces and one more vertex that meets the `wanted` colors, not arranged yet.

        With it comes a coloring that needs only `optimum` colors, if the kit has one to pass on.
        """


def union(sets: Iterator[int] | Sequence[int]) -> int:
    return reduce(or_, sets, 0)


def in_a_row(ports: Sequence[Port]) -> list[Port]:
    """The order in which a kit takes ports: those that take an end of the new vertex outermost."""
    outer = [port for port in ports if port.ends]
    return [*outer[:1], *(port for port in ports if not port.ends), *outer[1:]]


class TreeKit:
    """Joins the new vertex to one vertex of each piece. That closes no cycle."""

    optimum = 2

    def ports(self, piece: Trial) -> Iterator[Port]:
        if max(piece.classes) <= self.optimum:
            for color, vertex in {color: v for v, color in enumerate(piece.colors)}.items():
                yield Port(piece, 1 << color, where=vertex)

    def outlook(self, ports: Sequence[Port]) -> Hashable:
        return None

    def join(self, ports: Sequence[Port], wanted: int, batch: int) -> tuple[Input, tuple[int, ...]]:
        neighbors, start = [], 0
        for port in ports:
            neighbors.append(start + port.where)
            start += len(port.piece.input)
        return side_by_side([port.piece.input for port in ports]).with_vertex(batch, neighbors), ()


class PlantedKit:
    """Keeps a hidden coloring: the new vertex takes one class of each piece, and may meet the rest.

    A port's `extras` are the algorithm's colors on each class, starting with the one taken.
    """

    def __init__(self, optimum: int) -> None:
        self.optimum = optimum

    def ports(self, piece: Trial) -> Iterator[Port]:
        if max(piece.classes) <= self.optimum:
            on_class = [0] * self.optimum
            for color, hidden in zip(piece.colors, piece.classes, strict=True):
                on_class[hidden - 1] |= 1 << color
            for taken in range(self.optimum):
                turned = (*on_class[taken:], *on_class[:taken])
                if offers := union(turned[1:]):
                    yield Port(piece, offers, turned, where=taken)

    def outlook(self, ports: Sequence[Port]) -> Hashable:
        return tuple(map(union, zip(*(port.extras for port in ports), strict=True)))

    def join(self, ports: Sequence[Port], wanted: int, batch: int) -> tuple[Input, tuple[int, ...]]:
        classes: list[int] = []
        neighbors, missing = [], wanted
        for port in ports:
            start, piece = len(classes), port.piece
            classes += [(hidden - 1 - port.where) % self.optimum + 1 for hidden in piece.classes]
            reachable = {c: v for v, c in enumerate(piece.colors, start) if classes[v] != 1}
            # A piece that brings no missing color is joined all the same, to be of one component.
            met = [color for color in reachable if missing >> color & 1] or [min(reachable)]
            neighbors += [reachable[color] for color in met]
            missing &= ~port.offers
        pieces = side_by_side([port.piece.input for port in ports])
        return pieces.with_vertex(batch, neighbors), (*classes, 1)
