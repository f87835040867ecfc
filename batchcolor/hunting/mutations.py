"""Small random changes to an input. None of them knows a construction."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from ..graphs.intervals import CLOSED
from ..graphs.small import bits, depth_of, two_sides
from .inputs import Input, side_by_side
from .interval_ports import colors_over_gaps
from .space import Space


@dataclass(frozen=True)
class Mutator:
    """Every input that it returns is in the space."""

    space: Space
    rng: Random

    def fresh(self) -> Input:
        made = Input()
        for _ in range(self.rng.randint(1, self.space.vertices)):
            made = self._add_anywhere(made)
        return made

    def mutate(self, parent: Input, other: Input) -> Input:
        """One change or a few. `other` is another good input."""
        rng, child = self.rng, parent
        for _ in range(20):
            changed = self._repaired(self._change(child, other))
            # Most changes to intervals enlarge a clique, and few of those are worth a game.
            if changed is None or (
                depth_of(changed.spans) > depth_of(parent.spans) and rng.random() < 0.9
            ):
                continue
            child = changed
            if child != parent and rng.random() < 0.6:
                break
        return child

    def aim(self, old: Input, colors: Sequence[int]) -> Input | None:
        """One more vertex, late in the game, that meets as many of these colors as it can."""
        rng, last = self.rng, old.batches[-1]
        batch = last if rng.random() < 0.4 else min(last + 1, self.space.batches)
        if old.intervals:
            if max(colors) > 1000:
                return None
            grown = old.with_interval(batch, *_widest_window(old, colors, rng))
        else:
            grown = old.with_vertex(batch, self._one_of_each_color(old, colors))
        leads = not self.space.online and rng.random() < 0.2
        return self._repaired(grown.arranged([len(old), *range(len(old))] if leads else None))

    def _one_of_each_color(self, old: Input, colors: Sequence[int]) -> list[int]:
        """Neighbors for a new vertex. Rare colors choose first, since a choice may bar others."""
        rng, counts = self.rng, Counter(colors)
        vertices = sorted(range(len(old)), key=lambda v: (counts[colors[v]], rng.random()))
        # Mostly a bipartite graph stays so: the new vertex keeps to one side of each component.
        components = (two_sides(old.masks) if rng.random() < 0.8 else None) or []
        one_side = [*components, *((right, left) for left, right in components)]
        one_vertex = [(left | right, left | right) for left, right in components]
        for bars in (one_side, one_vertex):
            wished = _first_of_each_color(vertices, colors, bars)
            if self.space.in_class(old.with_vertex(1, wished)):
                return wished
        return self._admitted(old, wished)

    def _admitted(self, old: Input, wished: list[int]) -> list[int]:
        """Those of the wished neighbors of a new vertex that the class admits, one by one."""
        neighbors: list[int] = []
        for vertex in wished:
            if self.space.in_class(old.with_vertex(1, [*neighbors, vertex])):
                neighbors.append(vertex)
        return neighbors

    def _change(self, old: Input, other: Input) -> Input:
        rng, draw, vertex = self.rng, self.rng.random(), self.rng.randrange(len(old))
        room = self.space.vertices - len(old)
        if draw < 0.05 and len(other) < room:
            return self._add_anywhere(side_by_side([old, other]).arranged())
        if draw < 0.15 and room:
            return self._add_anywhere(old)
        if draw < 0.25 and room:
            return _with_twins(old, vertex, min(room, int(rng.paretovariate(1)))).arranged()
        if draw < 0.4 and len(old) > 1:
            smaller = old.without(vertex)
            if (draw := rng.random()) < 0.2:
                return _with_twins(smaller, rng.randrange(len(smaller)), 1).arranged()
            return self._add_anywhere(smaller) if draw < 0.6 else smaller
        if draw < 0.55:
            return self._reschedule(old, vertex)
        if draw < 0.57 and self.space.batches > 1:
            return self._recut(old, vertex)
        return self._reshape(old, vertex) if old.intervals else self._rewire(old)

    def _repaired(self, changed: Input) -> Input | None:
        """The input, or for intervals one with the same ends paired in order, if in the class."""
        if self.space.in_class(changed):
            return changed
        if changed.intervals and self.space.in_class(changed := _unnested(changed)):
            return changed
        return None

    def _add_anywhere(self, old: Input) -> Input:
        rng, new = self.rng, len(old)
        if self.space.has_intervals:
            grown = old.with_interval(1, *sorted((self._point(old), self._point(old))))
        else:
            wished = rng.sample(range(new), min(new, rng.randint(0, 3)))
            grown = old.with_vertex(1, self._admitted(old, wished))
        return self._repaired(self._reschedule(grown, new)) or old

    def _reschedule(self, old: Input, vertex: int) -> Input:
        """Move a vertex to any place in a batch: mostly one in use or the next, but any may do."""
        rng, most = self.rng, self.space.batches
        batch = rng.randint(
            1, most if rng.random() < min(0.2, 2 / most) else min(most, max(old.batches) + 1)
        )
        batches = (*old.batches[:vertex], batch, *old.batches[vertex + 1 :])
        order = [v for v in range(len(old)) if v != vertex]
        order.insert(rng.randint(0, len(order)), vertex)
        return replace(old, batches=batches).arranged(order)

    def _recut(self, old: Input, vertex: int) -> Input:
        """From this vertex on, everything comes one batch later, or else one earlier."""
        if old.batches[-1] < self.space.batches:
            later = [batch + 1 for batch in old.batches[vertex:]]
        else:
            later = [max(batch - 1, 1) for batch in old.batches[vertex:]]
        return replace(old, batches=(*old.batches[:vertex], *later)).arranged()

    def _point(self, old: Input) -> float:
        """An end already in use, or more often a new one in a gap between them."""
        last = int(max((hi for _, hi, _ in old.intervals), default=0))
        return (
            self.rng.randint(0, last) if self.rng.random() < 0.1 else self.rng.uniform(-1, last + 1)
        )

    def _reshape(self, old: Input, vertex: int) -> Input:
        rng, draw = self.rng, self.rng.random()
        lo, hi, _ = old.intervals[vertex]
        if draw > 0.96 and lo < hi:
            return old.with_ends(vertex, (lo, hi, rng.choice(CLOSED)))
        kept, moved = rng.sample((lo, hi), 2)
        lo, hi = sorted((kept, moved + rng.uniform(-3, 3) if draw < 0.6 else self._point(old)))
        return old.with_ends(vertex, (lo, hi, "both")).arranged()

    def _rewire(self, old: Input) -> Input:
        """Remove an edge, add one, or move one."""
        if len(old) < 2:
            return old
        u, v = sorted(self.rng.sample(range(len(old)), 2))
        edges = set(old.edges)
        if edges and (u, v) not in edges and self.rng.random() < 0.4:
            edges.remove(self.rng.choice(old.edges))
        return Input(old.batches, tuple(edges ^ {(u, v)})).arranged()


def _first_of_each_color(
    vertices: list[int], colors: Sequence[int], bars: list[tuple[int, int]]
) -> list[int]:
    """Each of `bars` is two sets: taking a vertex of the first rules out all of the second."""
    taken: dict[int, int] = {}
    barred = 0
    for vertex in vertices:
        if colors[vertex] not in taken and not barred >> vertex & 1:
            taken[colors[vertex]] = vertex
            barred |= next((others for own, others in bars if own >> vertex & 1), 0)
    return list(taken.values())


def _with_twins(old: Input, vertex: int, count: int) -> Input:
    """More vertices in the batch of this one, all with the same neighbors.

    An interval shrinks to its left end for this, and the others line up beside it.
    """
    batch = old.batches[vertex]
    if not old.intervals:
        neighbors = list(bits(old.masks[vertex]))
        for _ in range(count):
            old = old.with_vertex(batch, neighbors)
        return old
    lo = old.intervals[vertex][0]
    step = 1 / (2 * count + 3)
    old = old.with_ends(vertex, (lo, lo + step, "both"))
    for at in range(1, count + 1):
        old = old.with_interval(batch, lo + 2 * at * step, lo + (2 * at + 1) * step)
    return old


def _unnested(old: Input) -> Input:
    """The i-th left end gets the i-th right end. Every point stays as deep as it was."""
    by_left = sorted(range(len(old)), key=old.intervals.__getitem__)
    rights = dict(zip(by_left, sorted(hi for _, hi, _ in old.intervals), strict=True))
    ends: Any = tuple((lo, rights[v], "both") for v, (lo, _, _) in enumerate(old.intervals))
    return replace(old, intervals=ends)


def _widest_window(old: Input, colors: Sequence[int], rng: Random) -> tuple[float, float]:
    """An interval that meets the most colors while it enlarges the largest clique the least."""
    over = colors_over_gaps(old, colors)
    omega, windows = max(map(int.bit_count, over)), []
    for first in range(len(over)):
        met, is_full = 0, False
        for last in range(first, len(over)):
            is_full |= over[last].bit_count() == omega
            if over[last] & ~met:
                met |= over[last]
                windows.append((met.bit_count() - 1.2 * is_full + rng.random(), first, last))
    _, first, last = max(windows, default=(0, 0, 0))
    return first - 0.6, last - 0.4
