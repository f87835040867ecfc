"""Follows a strategy on real vertices, of which its positions show only those that still matter."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from ..proofs.strategies import lowering
from .strategy import Position, Reply, Strategy

Ends = tuple[float, float]
#: The first intervals are spread over this much of the line.
_WIDTH = 1024.0


@dataclass(frozen=True)
class Turn:
    """The adversary is about to reveal the batch of a position."""

    strategy: Strategy
    position: Position
    #: For each colored vertex of the position, the real vertex that it stands for.
    real: list[int] = field(default_factory=list)
    #: Whether the real intervals run the other way.
    mirrored: bool = False
    #: Of the real vertices so far. A color that is not known is 0.
    colors: list[int] = field(default_factory=list)
    edges: list[tuple[int, int]] = field(default_factory=list)
    intervals: list[Ends] = field(default_factory=list)
    #: The replies that led here, each by its place among those of its position, from 1.
    case: tuple[int, ...] = ()

    @property
    def new(self) -> list[int]:
        return list(range(len(self.colors), len(self.colors) + self.position.new))

    @cached_property
    def new_edges(self) -> list[tuple[int, int]]:
        real, old = self.real + self.new, len(self.real)
        return list(dict.fromkeys((real[u], real[v]) for u, v in self.position.edges if v >= old))

    @cached_property
    def new_intervals(self) -> list[Ends]:
        if not self.position.intervals:
            return []
        return _placed(self.position, [self.intervals[v] for v in self.real], self.mirrored)

    def after(self, answer: Sequence[int]) -> "Turn | None":
        """None if the strategy lists no such reply. In a sound one, the algorithm has then lost."""
        position, new, colors = self.position, self.new, [*self.colors, *answer]
        is_sum = self.strategy.objective == "sum"

        def as_listed() -> tuple[int, ...]:
            names = {colors[v]: name for v, name in zip(self.real, position.colors, strict=True)}
            own = [colors[v] for v in new]
            return tuple(own if is_sum else [names.setdefault(c, len(names) + 1) for c in own])

        # The strategy lists one reply for all that its symmetries turn into one another.
        while symmetry := lowering(position.symmetries, position.colors, as_listed(), is_sum):
            new = [new[at] for at in symmetry]
        given = as_listed()
        listed = (reply for reply in position.replies if given[: len(reply.colors)] == reply.colors)
        reply = min(listed, key=lambda reply: len(reply.colors), default=None)
        return self.along(reply, new, colors) if reply else None

    def along(self, reply: Reply, new: list[int], colors: list[int]) -> "Turn":
        """`new` are the batch's vertices in the reply's order, and `colors` are those of all."""
        return Turn(
            self.strategy,
            self.strategy.positions[reply.next],
            [(self.real + new)[vertex] for vertex in reply.vertices],
            self.mirrored != reply.mirrored,
            colors,
            self.edges + self.new_edges,
            self.intervals + self.new_intervals,
            (*self.case, self.position.replies.index(reply) + 1),
        )


def _placed(position: Position, real: list[Ends], mirrored: bool) -> list[Ends]:
    """The batch's intervals, with their ends among the `real` ones as the position has them."""
    drawn = [(-hi, -lo) if mirrored else (lo, hi) for lo, hi in position.intervals]
    place = {
        end: at
        for ends, own in zip(drawn, real, strict=False)
        for end, at in zip(ends, own, strict=True)
    }
    fixed = sorted(place.values())
    fences = [fixed[0] - _WIDTH, *fixed, fixed[-1] + _WIDTH] if fixed else [0.0, _WIDTH]
    passed = 0
    for is_old, run in groupby(
        sorted(end for ends in drawn for end in ends), set(place).__contains__
    ):
        ends = list(run)
        if is_old:
            passed += len(ends)
        else:
            # A power of two, so that the ends stay short numbers.
            step = (fences[passed + 1] - fences[passed]) / 2 ** len(ends).bit_length()
            place |= {end: fences[passed] + step * at for at, end in enumerate(ends, 1)}
    return [(place[lo], place[hi]) for lo, hi in drawn[len(real) :]]
