"""Chordal graphs, recognized in linear time by maximum cardinality search."""

from collections import defaultdict
from collections.abc import Iterator

from .arrays import Lists


def perfect_order(neighbors: Lists) -> list[tuple[int, list[int]]] | None:
    """Each vertex with its earlier neighbors, which form a clique; None if no order does that."""
    # Most graphs fail after a few vertices, so nothing is set up for the others.
    earlier: defaultdict[int, list[int]] = defaultdict(list)
    as_sets: dict[int, set[int]] = {}
    order = []
    for vertex in _search(neighbors, earlier):
        # By induction, it is enough that the latest of them is joined to the others.
        if len(before := earlier[vertex]) > 1:
            if (latest := before[-1]) not in as_sets:
                as_sets[latest] = {latest, *earlier[latest]}
            if not as_sets[latest].issuperset(before):
                return None
        order.append((vertex, before))
    return order


def maximal_cliques(neighbors: Lists) -> list[list[int]] | None:
    """None if the graph is not chordal."""
    if (order := perfect_order(neighbors)) is None:
        return None
    # A clique is maximal when the next vertex of the search does not extend it.
    return [
        [*before, vertex]
        for at, (vertex, before) in enumerate(order, 1)
        if at == len(order) or len(order[at][1]) <= len(before)
    ]


def _search(neighbors: Lists, earlier: defaultdict[int, list[int]]) -> Iterator[int]:
    """Always a vertex with the most neighbors visited. Those are listed in `earlier`."""
    visited = [False] * len(neighbors)
    by_count = [list(range(len(neighbors) - 1, -1, -1))]
    while by_count:
        if not by_count[-1]:
            by_count.pop()
        elif not visited[vertex := by_count[-1].pop()]:
            visited[vertex] = True
            yield vertex
            by_count.append([])
            for neighbor in neighbors[vertex]:
                if not visited[neighbor]:
                    earlier[neighbor].append(vertex)
                    by_count[len(earlier[neighbor])].append(neighbor)
