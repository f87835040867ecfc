"""Greedy colorings, for the solver and for algorithms. `forbidden[v]` lists colors v must avoid."""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush

Lists = Sequence[Sequence[int]]


def first_fit(neighbors: Lists, order: Iterable[int], forbidden: Lists | None = None) -> list[int]:
    colors = [0] * len(neighbors)
    for vertex in order:
        taken = set(forbidden[vertex]) if forbidden else set()
        for neighbor in neighbors[vertex]:
            taken.add(colors[neighbor])
        color = 1
        while color in taken:
            color += 1
        colors[vertex] = color
    return colors


def dsatur(neighbors: Lists, forbidden: Lists | None = None) -> list[int]:
    """Next is the vertex that sees the most colors, then the one of highest degree."""
    count = len(neighbors)
    colors = [0] * count
    seen = [set(avoided) for avoided in forbidden or [()] * count]
    order = sorted(range(count), key=lambda vertex: -len(neighbors[vertex]))
    # A key is a vertex's place in `order`, less `count` for each color that it sees.
    keys = [0] * count
    for place, vertex in enumerate(order):
        keys[vertex] = place - count * len(seen[vertex])
    heap = keys.copy()
    heapify(heap)
    while heap:
        vertex = order[heappop(heap) % count]
        if colors[vertex]:
            continue
        color = 1
        while color in seen[vertex]:
            color += 1
        colors[vertex] = color
        for neighbor in neighbors[vertex]:
            if not colors[neighbor] and color not in seen[neighbor]:
                seen[neighbor].add(color)
                keys[neighbor] -= count
                heappush(heap, keys[neighbor])
    return colors
