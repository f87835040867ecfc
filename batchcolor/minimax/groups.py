"""The groups of components that a batch can merge, in a forest and in a bipartite graph."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product

from ..graphs.small import bits
from .components import Component, Group, Joined


class Forests:
    """Each new vertex joins one tree for each color that it meets, and no tree is joined twice."""

    def groups(self, available: Counter[Component], size: int, least: int) -> Iterator[Group]:
        colors = sorted({color for (tree,) in available for color in bits(tree)})
        for count in range(least, len(colors) + 1):
            for chosen in combinations(colors, count):
                met = sum(1 << color for color in chosen)
                # A tree with any other color would offer the algorithm that one.
                within = {tree: copies for (tree,), copies in available.items() if not tree & ~met}
                if _has_enough(within, met, size):
                    yield from _assignments(within, met, size)

    def merged(self, group: Group, colors: Sequence[int]) -> Component:
        return (group.met | sum(colors),)

    def sides(self, left: list[int], right: list[int]) -> list[list[int]]:
        return [left + right]

    def edges(self, sides: list[list[int]]) -> list[tuple[int, int]]:
        return list(pairwise(sides[0]))


def _has_enough(trees: dict[int, int], met: int, size: int) -> bool:
    """Hall's condition: any j of the colors are on j trees for each new vertex."""
    subset = met
    while subset:
        if (
            sum([copies for tree, copies in trees.items() if tree & subset])
            < size * subset.bit_count()
        ):
            return False
        subset = (subset - 1) & met
    return True


def _assignments(trees: dict[int, int], met: int, size: int) -> Iterator[Group]:
    """One group for each multiset of trees that can supply the colors; small trees first."""
    slots = [(color, vertex) for color in reversed(list(bits(met))) for vertex in range(size)]
    by_size, seen = sorted(trees, key=int.bit_count), set()

    def fill(taken: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if (key := tuple(sorted(taken))) in seen:
            return
        seen.add(key)
        if len(taken) == len(slots):
            yield taken
            return
        for tree in by_size:
            if tree >> slots[len(taken)][0] & 1 and taken.count(tree) < trees[tree]:
                yield from fill((*taken, tree))

    for taken in fill(()):
        parts = (
            Joined((tree,), tuple((0, (end == vertex) << color) for end in range(size)))
            for tree, (color, vertex) in zip(taken, slots, strict=True)
        )
        yield Group(met, size, tuple(parts))


class BipartiteGraphs:
    """A new vertex joins the whole other side. That side must have every color of its own."""

    def groups(self, available: Counter[Component], size: int, least: int) -> Iterator[Group]:
        turned = [
            (component, side)
            for component in available
            for side in (0, 1)
            if not side or component[0] != component[1]
        ]
        later_met = [0] * (len(turned) + 1)
        for at, (component, side) in reversed(list(enumerate(turned))):
            later_met[at] = later_met[at + 1] | component[side]

        def grow(
            start: int, chosen: list[tuple[Component, int]], met: int, beside: int
        ) -> Iterator[Group]:
            is_useful = met == beside if size == 2 else not beside & ~met
            if is_useful and met.bit_count() >= least:
                parts = (
                    Joined(c, ((side, c[side]), (1 - side, c[1 - side]))[:size])
                    for c, side in chosen
                )
                yield Group(met, size, tuple(parts), beside)
            for at in range(start, len(turned)):
                within_reach = met | later_met[at]
                if beside & ~within_reach or within_reach.bit_count() < least:
                    break
                component, side = turned[at]
                is_left = available[component] > 1 or (component, 1 - side) not in chosen
                if is_left and _each_adds_a_color(more := [*chosen, turned[at]]):
                    yield from grow(
                        at + 1, more, met | component[side], beside | component[1 - side]
                    )

        return grow(0, [], 0, 0)

    def merged(self, group: Group, colors: Sequence[int]) -> Component:
        sides = group.beside | colors[0], group.met | sum(colors[1:])
        return max(sides), min(sides)

    def sides(self, left: list[int], right: list[int]) -> list[list[int]]:
        return [left, right]

    def edges(self, sides: list[list[int]]) -> list[tuple[int, int]]:
        return [(u, v) for u, v in product(*sides)]


def _each_adds_a_color(chosen: list[tuple[Component, int]]) -> bool:
    colors = [component[side] << 32 | component[1 - side] for component, side in chosen]
    once = twice = 0
    for own in colors:
        once, twice = once | own, twice | once & own
    return all(own & ~twice for own in colors)
