"""Forests and bipartite graphs, where all that matters of a component is its colors.

A component is a tuple of sides, and a side is a set of colors as bits. A tree counts as one side,
since a new vertex may join any one of its vertices. A position is a sorted tuple of components.

A batch merges components into groups. Only two kinds of group are tried: one new vertex that meets
all the group's colors, and a new edge whose ends both do. Other groups can force a color too, but
one of these then does as well (Lemmas 3 to 5 of docs/solve-method.md).
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, combinations, groupby, permutations, product
from math import factorial, inf, prod
from operator import itemgetter
from typing import NamedTuple, Protocol, TypeAlias

from ..graphs.small import bits, masks_of, two_sides
from .model import Batches, Colored, Located, Move, Position
from .search import Clock

Component: TypeAlias = tuple[int, ...]
Components: TypeAlias = tuple[Component, ...]

#: Colors that look alike are tried in all orders, if there are no more orders than this.
_MOST_ORDERS = 24


class Joined(NamedTuple):
    """One component of a group."""

    component: Component
    #: For each new vertex of the group, a side of the component and the colors that it joins there.
    joins: tuple[tuple[int, int], ...]


class Group(NamedTuple):
    #: The colors that each new vertex meets, and how many new vertices there are: 1 or 2.
    met: int
    size: int
    parts: tuple[Joined, ...]
    #: In a bipartite graph, the colors on the first new vertex's own side.
    beside: int = 0


class Kind(Protocol):
    """What differs between forests and bipartite graphs."""

    def groups(self, available: Counter[Component], size: int, least: int) -> Iterator[Group]:
        """Groups with `size` new vertices that meet at least `least` colors and waste nothing."""

    def merged(self, group: Group, colors: Sequence[int]) -> Component:
        """The component that a group becomes, given the new colors as bits."""

    def sides(self, left: list[int], right: list[int]) -> list[list[int]]:
        """A component's vertices by side, given the two classes of its 2-coloring."""

    def edges(self, sides: list[list[int]]) -> list[tuple[int, int]]:
        """Edges that make one component of these vertices."""


class ComponentModel:
    """A move is some groups, and the components that are in none of them."""

    start: Position = ()

    def __init__(self, kind: Kind, colors: int, clock: Clock, plain_start: bool = False) -> None:
        """With `plain_start`, the algorithm must give color 1 for as long as there is no edge."""
        self._kind, self._colors, self._clock, self._plain_start = kind, colors, clock, plain_start
        self._last_group = lru_cache(50_000)(self._find_last_group)
        self._outcomes = lru_cache(50_000)(self._list_outcomes)

    def at_least(self, position: Components, batches: Batches) -> float:
        missing = self._colors - _used(position).bit_count()
        return inf if batches is not None and missing > 2 * batches else missing

    def moves(self, position: Components, vertices: int, batches: Batches) -> Iterator[Move]:
        if (last := self._last_group(position)) and last.size <= (
            1 if batches is None else vertices
        ):
            yield Move(last.size, ((last,), ()))
        elif batches != 1:
            available = Counter(position)
            sizes = (1,) if batches is None else (2, 1)
            groups = [group for size in sizes for group in self._kind.groups(available, size, 0)]
            groups.sort(key=lambda group: (-group.met.bit_count() - group.size, len(group.parts)))
            if batches is None:
                yield from (Move(1, ((group,), _without(position, group))) for group in groups)
            else:
                least = _least_batch(vertices, batches)
                for batch, rest in self._batches(groups, position, vertices - 1):
                    if (size := sum([group.size for group in batch])) >= least:
                        yield Move(size, (batch, rest))

    def _find_last_group(self, position: Components) -> Group | None:
        available = Counter(position)
        groups = (self._kind.groups(available, size, self._colors - size) for size in (1, 2))
        return next(chain.from_iterable(groups), None)

    def _batches(
        self, groups: list[Group], rest: Components, room: int
    ) -> Iterator[tuple[tuple[Group, ...], Components]]:
        """Every choice of groups, with repeats, that there are components and vertices for."""
        for at, group in enumerate(groups):
            if group.size <= room and (left := _without(rest, group)) is not None:
                self._clock.tick()
                for others, unused in self._batches(groups[at:], left, room - group.size):
                    yield (group, *others), unused
        yield (), rest

    def replies(
        self, position: Components, move: Move, vertices: int, batches: Batches
    ) -> Iterator[Components]:
        groups, rest = move.batch
        used = _used(position)
        # From this group on, none meets a color, so the names of the colors no longer matter.
        apart = next((at for at in range(len(groups), 0, -1) if groups[at - 1].met), 0)
        is_plain = self._plain_start and used <= 1 and move.size == len(groups) and not apart
        seen: set[tuple[int, Components]] = set()

        def color(at: int, done: Components, used: int) -> Iterator[Components]:
            if at >= apart:
                done, order = canonical(done)
                used = 2 ** len(order) - 1
            if (at, done) in seen:
                return
            if len(seen) < 100_000:
                seen.add((at, done))
            if at == len(groups):
                yield done
            elif not (
                at and batches and (last := self._last_group(done)) and last.size <= vertices
            ):
                self._clock.tick()
                for merged, more in self._outcomes(groups[at], used)[: 1 if is_plain else None]:
                    yield from color(at + 1, tuple(sorted((*done, merged))), more)

        return color(0, rest, used)

    def _list_outcomes(self, group: Group, used: int) -> list[tuple[Component, int]]:
        """What a group can become, and the colors then in use. New colors come last, in order."""
        colors = range(min(used.bit_length() + group.size, self._colors - 1))
        free = [1 << color for color in colors if not group.met >> color & 1]
        return [
            (self._kind.merged(group, chosen), more)
            for chosen in combinations(free, group.size)
            if (more := used | sum(chosen)).bit_count() == more.bit_length()
        ]

    def draw(self, position: Components, move: Move | None = None) -> Colored:
        colors: list[int] = []
        edges: list[tuple[int, int]] = []
        unused: dict[Component, list[list[dict[int, int]]]] = {}
        for component in position:
            sides = []
            for side in component:
                sides.append({color: len(colors) + at for at, color in enumerate(bits(side))})
                colors += [color + 1 for color in bits(side)]
            edges += self._kind.edges([list(side.values()) for side in sides])
            unused.setdefault(component, []).append(sides)
        size = len(colors)
        for group in move.batch[0] if move else ():
            for part in group.parts:
                sides = unused[part.component].pop()
                for new, (side, joined) in enumerate(part.joins, size):
                    edges += [(sides[side][color], new) for color in bits(joined)]
            edges += [(size, size + 1)] if group.size == 2 else []
            size += group.size
        return Colored(masks_of(size, edges), tuple(colors))

    def locate(self, graph: Colored) -> Located:
        """It leaves out components with an uncolored vertex, and those that a win can spare."""
        found = []
        for left, right in two_sides(graph.shape) or ():
            if (left | right).bit_length() <= len(graph.colors):
                sides = self._kind.sides(list(bits(left)), list(bits(right)))
                found.append([{graph.colors[v]: v for v in side} for side in sides])
        position, ordered = _in_canonical_order(found)
        if last := self._last_group(position):
            copies = Counter(part.component for part in last.parts)
            needed = [ordered[position.index(c) + at] for c in copies for at in range(copies[c])]
            position, ordered = _in_canonical_order(needed)
        return Located(position, [v for sides in ordered for side in sides for v in side.values()])


#: A component of a graph: for each side, one vertex of each color.
_Found: TypeAlias = list[dict[int, int]]


def _in_canonical_order(found: list[_Found]) -> tuple[Components, list[_Found]]:
    """Their position; and the components, their sides and their vertices in its order."""

    def arranged(colors: list[int]) -> list[tuple[Component, _Found]]:
        def as_bits(side: dict[int, int]) -> int:
            return sum(1 << bit for bit, color in enumerate(colors) if color in side)

        each = [sorted(sides, key=as_bits, reverse=True) for sides in found]
        each = [[{c: side[c] for c in colors if c in side} for side in sides] for sides in each]
        return sorted(((tuple(map(as_bits, sides)), sides) for sides in each), key=itemgetter(0))

    colors = sorted({color for sides in found for side in sides for color in side})
    position, order = canonical(tuple(component for component, _ in arranged(colors)))
    return position, [sides for _, sides in arranged([colors[old] for old in order])]


def _least_batch(vertices: int, batches: int) -> int:
    """A last batch needs at most two vertices, so the one before it may as well take the rest."""
    return max(vertices - 2, 1) if batches == 2 else 1


def _without(position: Components, group: Group) -> Components | None:
    """None if it lacks a component of the group."""
    rest = list(position)
    for part in group.parts:
        if part.component not in rest:
            return None
        rest.remove(part.component)
    return tuple(rest)


def _used(position: Components) -> int:
    used = 0
    for component in position:
        for side in component:
            used |= side
    return used


@lru_cache(50_000)
def canonical(position: Components) -> tuple[Components, tuple[int, ...]]:
    """The position with its colors renamed, the commonest first; and the old name of each."""
    looks: dict[int, list[tuple[int, ...]]] = {}
    for component in position:
        shape = tuple(sorted(side.bit_count() for side in component))
        for side in component:
            for color in bits(side):
                looks.setdefault(color, []).append((side.bit_count(), *shape))
    look = {color: (-len(seen), sorted(seen)) for color, seen in looks.items()}
    ties = [tuple(alike) for _, alike in groupby(sorted(look, key=look.__getitem__), look.get)]
    orders = [tuple(chain(*ties))]
    if prod(factorial(len(tie)) for tie in ties) <= _MOST_ORDERS:
        orders = [tuple(chain(*parts)) for parts in product(*map(permutations, ties))]
    return min((tuple(sorted([_renamed(c, order) for c in position])), order) for order in orders)


@lru_cache(50_000)
def _renamed(component: Component, order: tuple[int, ...]) -> Component:
    sides = (
        sum(1 << new for new, old in enumerate(order) if side >> old & 1) for side in component
    )
    return tuple(sorted(sides, reverse=True))
