"""Small random changes to an input. They keep it in its class, and know no construction."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from random import Random
from typing import Any

from ..graphs.intervals import CLOSED
from ..graphs.small import two_sides
from .inputs import Ends, Input
from .space import Space

#: The chance that a new end goes as far as it may, or a new vertex meets all the colors it can.
_GREEDY = 0.7


class Moves(ABC):
    """Changes after which `optimum` colors should still suffice."""

    def __init__(self, space: Space, optimum: int, rng: Random) -> None:
        self._space, self._optimum, self._rng = space, optimum, rng

    def change(
        self, old: Input, colors: Sequence[int], needs: Sequence[int], growth: float = 0.6
    ) -> Input:
        """`colors` are the algorithm's, and `needs` say how much each vertex would be missed.

        `growth` is the chance of one more vertex. A graph must come with a `planted` coloring.
        """
        rng = self._rng
        for _ in range(30):
            some = rng.choices(range(len(old)), k=rng.choice((1, 2, 3, 3)))
            vertex, draw = min(some, key=needs.__getitem__), rng.random()
            if len(old) < self._space.vertices and (len(old) == 1 or rng.random() < growth):
                new = self._with_another(old, colors)
            elif draw < 0.15 or len(old) == 1:
                new = self._rescheduled(old, vertex)
            elif draw < 0.23:
                new = old.without(vertex)
            elif draw < 0.55:
                new = self._altered(old, vertex)
            else:
                rest = [*colors[:vertex], *colors[vertex + 1 :]]
                new = self._with_another(old.without(vertex), rest)
            if new and (new := self._finished(new)) and new != old:
                return new
        return old

    def extend(self, old: Input, colors: Sequence[int]) -> Input:
        """One more vertex, at the very end."""
        new = self._with_another(old, colors, 1)
        return (new and self._finished(new)) or old

    def _rescheduled(self, old: Input, vertex: int, late: float = 0) -> Input:
        """Move a vertex to any place in a batch: mostly one in use or the next, but any may do.

        `late` is the chance that it comes after all others.
        """
        rng, most = self._rng, self._space.batches
        is_any = rng.random() < min(0.2, 2 / most**2)
        batch = rng.randint(1, most if is_any else min(most, max(old.batches) + 1))
        if is_last := rng.random() < late:
            batch = min(max(old.batches) + (rng.random() < 0.6), most)
        batches = (*old.batches[:vertex], batch, *old.batches[vertex + 1 :])
        order = [*range(vertex), *range(vertex + 1, len(old))]
        order.insert(len(old) if is_last else rng.randrange(len(old)), vertex)
        return Input(batches, old.edges, old.intervals, old.planted).arranged(order)

    @abstractmethod
    def _with_another(
        self, old: Input, colors: Sequence[int], late: float = 0.05
    ) -> Input | None: ...

    @abstractmethod
    def _altered(self, old: Input, vertex: int) -> Input | None: ...

    @abstractmethod
    def _finished(self, new: Input) -> Input | None:
        """The input as it can be played, or None if it has left the class."""


class IntervalMoves(Moves):
    """With a `margin`, lengths vary freely, and a new end may lie that far beyond all others.

    Without one the ends are always 0, 1, 2, …, so that there is room between any two.
    """

    def __init__(self, space: Space, optimum: int, rng: Random, margin: int) -> None:
        super().__init__(space, optimum, rng)
        self._margin = margin

    def _with_another(self, old: Input, colors: Sequence[int], late: float = 0.05) -> Input | None:
        rng, rooms, choices = self._rng, self._rooms(old.intervals), []
        widths = [right - left + 0.1 for left, right in rooms]
        for left, right in rng.choices(rooms, widths, k=4 if rng.random() < _GREEDY else 1):
            middle = rng.uniform(left, right)
            lo, hi = sorted((self._end(middle, left), self._end(middle, right)))
            rows = zip(old.intervals, colors, strict=True)
            met = {color for (start, stop, _), color in rows if start <= hi and lo <= stop}
            choices.append((len(met), rng.random(), lo, hi))
        _, _, lo, hi = max(choices)
        return self._rescheduled(old.with_interval(1, lo, hi), len(old), late)

    def _altered(self, old: Input, vertex: int) -> Input | None:
        """One end moves; or, seldom, the ends open or close."""
        lo, hi, _ = old.intervals[vertex]
        if lo < hi and self._rng.random() < 0.02:
            return old.with_ends(vertex, (lo, hi, self._rng.choice(CLOSED)))
        for left, right in self._rooms(old.intervals[:vertex] + old.intervals[vertex + 1 :]):
            if left <= lo and hi <= right:
                kept, limit = (lo, right) if self._rng.random() < 0.5 else (hi, left)
                lo, hi = sorted((kept, self._end(kept, limit)))
                return old.with_ends(vertex, (lo, hi, "both"))
        return None

    def _rooms(self, intervals: Sequence[Ends]) -> list[tuple[float, float]]:
        """The longest stretches in which one more interval fits."""
        los, his = sorted([row[0] for row in intervals]), sorted([row[1] for row in intervals])
        step, margin = (1, self._margin) if self._margin else (0.3, 2)
        rooms, left = [], los[0] - margin
        for lo, hi in zip(los[self._optimum - 1 :], his, strict=False):
            if lo <= hi:  # and so they are `optimum` deep from here to there
                if left <= lo - step:
                    rooms.append((left, lo - step))
                left = hi + step
        return [*rooms, (left, his[-1] + margin)]

    def _end(self, start: float, limit: float) -> float:
        if self._rng.random() < _GREEDY:
            return limit
        end = self._rng.uniform(start, limit)
        # Rounding lets two intervals share an end.
        fits = min(start, limit) <= round(end) <= max(start, limit)
        return round(end) if self._margin or (fits and self._rng.random() < 0.15) else end

    def _finished(self, new: Input) -> Input | None:
        if self._margin:
            points = new.points()
            new = new.with_points({point: point - points[0] for point in points})
        else:
            new = new.ranked()
        return (
            new
            if self._space.in_class(new) or self._space.in_class(new := _unnested(new))
            else None
        )


def _unnested(old: Input) -> Input:
    """The i-th left end gets the i-th right end. Every point stays as deep as it was."""
    by_left = sorted(range(len(old)), key=old.intervals.__getitem__)
    rights = dict(zip(by_left, sorted(hi for _, hi, _ in old.intervals), strict=True))
    ends: Any = tuple((lo, rights[v], "both") for v, (lo, _, _) in enumerate(old.intervals))
    return replace(old, intervals=ends)


class EdgeMoves(Moves):
    """Every edge joins two classes of the planted coloring, which itself keeps changing."""

    def _with_another(self, old: Input, colors: Sequence[int], late: float = 0.05) -> Input | None:
        rng, planted = self._rng, self._replanted(old)
        own = rng.randint(1, self._optimum)

        def within_reach(planted: Sequence[int], own: int) -> int:
            return len({c for c, hidden in zip(colors, planted, strict=True) if hidden != own})

        # A vertex that comes last sees these very colors, so it pays to aim well.
        for _ in range(4 if late == 1 else 0):
            other = self._replanted(replace(old, planted=planted)), rng.randint(1, self._optimum)
            planted, own = max(other, (planted, own), key=lambda draw: within_reach(*draw))
        others = [vertex for vertex in range(len(old)) if planted[vertex] != own]
        rng.shuffle(others)
        if self._space.name == "forest":
            others = _one_of_each_tree(old, others)
        wished = list({colors[vertex]: vertex for vertex in others}.values())
        if rng.random() > _GREEDY:
            del wished[rng.randrange(4) :]
        while not self._space.in_class(grown := old.with_vertex(1, wished)):
            if not wished:
                return None
            del wished[len(wished) * 2 // 3 :]
        return self._rescheduled(
            Input(grown.batches, grown.edges, (), (*planted, own)), len(old), late
        )

    def _altered(self, old: Input, vertex: int) -> Input | None:
        """An edge comes or goes."""
        planted, other = self._replanted(old), self._rng.randrange(len(old))
        if planted[vertex] == planted[other]:
            return None
        edges = {*old.edges} ^ {(min(vertex, other), max(vertex, other))}
        new = Input(old.batches, tuple(edges), (), planted).arranged()
        return new if len(edges) < len(old.edges) or self._space.in_class(new) else None

    def _replanted(self, old: Input) -> tuple[int, ...]:
        """Two classes change places along one Kempe chain, which keeps the coloring proper."""
        planted, start = list(old.planted), self._rng.randrange(len(old))
        pair = planted[start], self._rng.randint(1, self._optimum)
        chain, seen = [start], {start}
        for vertex in chain:
            planted[vertex] = sum(pair) - planted[vertex]
            chain += [u for u in old.neighbors[vertex] if u not in seen and planted[u] in pair]
            seen.update(old.neighbors[vertex])
        return tuple(planted)

    def _finished(self, new: Input) -> Input | None:
        return new


def _one_of_each_tree(forest: Input, vertices: list[int]) -> list[int]:
    trees = [left | right for left, right in two_sides(forest.masks) or ()]
    return list({next(tree for tree in trees if tree >> v & 1): v for v in vertices}.values())


def moves_in(space: Space, optimum: int, rng: Random, margin: int = 0) -> Moves:
    if space.has_intervals:
        return IntervalMoves(space, optimum, rng, margin)
    return EdgeMoves(space, optimum, rng)


def random_input(space: Space, rng: Random) -> Input:
    moves, made = moves_in(space, space.most_colors(rng.randint(2, 5)), rng), space.lone_vertex
    for _ in range(rng.randrange(2 * space.vertices)):
        made = moves.change(made, range(len(made)), range(len(made)))
    return made
