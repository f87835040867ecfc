"""Small graphs as plain tuples, for searches that make and compare them by the million."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TypeAlias

#: For each vertex, its neighbors as the bits of one integer.
Masks: TypeAlias = tuple[int, ...]
#: For each vertex, its interval as a closed range of integers.
Spans: TypeAlias = tuple[tuple[int, int], ...]


def bits(mask: int) -> Iterator[int]:
    """The members of a set that is written as bits, ascending."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def edges_of(graph: Masks) -> list[tuple[int, int]]:
    """Pairs (u, v) with u < v, sorted by v and then by u."""
    return [(u, v) for v, neighbors in enumerate(graph) for u in bits(neighbors & (1 << v) - 1)]


def masks_of(size: int, edges: Iterable[tuple[int, int]]) -> Masks:
    masks = [0] * size
    for u, v in edges:
        masks[u] |= 1 << v
        masks[v] |= 1 << u
    return tuple(masks)


def overlaps_of(spans: Spans) -> Masks:
    return tuple(
        sum(1 << u for u, (a, b) in enumerate(spans) if a <= hi and lo <= b and u != v)
        for v, (lo, hi) in enumerate(spans)
    )


def depth_of(spans: Spans) -> int:
    """The most intervals over one point."""
    lasts, ended = sorted([hi for _, hi in spans]), 0
    # Each interval takes over the place of one that has ended, or else adds to the depth.
    for first in sorted([lo for lo, _ in spans]):
        ended += lasts[ended] < first
    return len(spans) - ended


def with_vertex(graph: Masks, neighbors: int) -> Masks:
    new = 1 << len(graph)
    return (*[own | new if neighbors >> v & 1 else own for v, own in enumerate(graph)], neighbors)


def with_span(spans: Spans, first_gap: int, last_gap: int) -> Spans:
    """Add an interval to ones whose ends are 0, 1, 2, …. Gap g lies just before the end g."""

    def moved(end: int) -> int:
        return end + (end >= first_gap) + (end >= last_gap)

    return (*[(moved(lo), moved(hi)) for lo, hi in spans], (first_gap, last_gap + 1))


def two_sides(graph: Masks) -> list[tuple[int, int]] | None:
    """The two sides of each component, as bits; None if the graph is not bipartite."""
    components, unseen = [], (1 << len(graph)) - 1
    while unseen:
        layer, own_side, other_side = unseen & -unseen, 0, 0
        while layer:
            own_side |= layer
            unseen &= ~layer
            reached = 0
            for vertex in bits(layer):
                reached |= graph[vertex]
            if reached & own_side:
                return None
            layer, own_side, other_side = reached & unseen, other_side, own_side
        components.append((own_side, other_side))
    return components


def is_bipartite(graph: Masks) -> bool:
    return two_sides(graph) is not None


def is_forest(graph: Masks) -> bool:
    components = two_sides(graph)
    edges = sum(map(int.bit_count, graph)) // 2
    return components is not None and edges == len(graph) - len(components)


def none_nested(spans: Spans) -> bool:
    """Whether no interval lies inside a larger one."""
    return all(a < c and b < d for (a, b), (c, d) in pairwise(sorted(set(spans))))


def two_colors(neighbors: list[list[int]]) -> list[int] | None:
    """A coloring with 1 and 2, if there is one."""
    colors = [0] * len(neighbors)
    for root in range(len(neighbors)):
        if not colors[root]:
            colors[root], queue = 1, [root]
            for vertex in queue:
                own = colors[vertex]
                for neighbor in neighbors[vertex]:
                    if not colors[neighbor]:
                        colors[neighbor] = 3 - own
                        queue.append(neighbor)
                    elif colors[neighbor] == own:
                        return None
    return colors
