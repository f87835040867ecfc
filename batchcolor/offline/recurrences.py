"""The least weighted sum of colors, by dynamic programming.

In an optimal coloring each vertex has neighbors of all smaller colors, so no color passes the
vertex's degree by more than one.
"""

import math
from collections.abc import Sequence
from functools import cache
from heapq import heapify, heappop, heappush
from typing import Any

import numpy as np

from ..graphs.arrays import Lists
from ..graphs.small import bits
from . import costs
from .budget import Budget
from .deciders import coloring_by

_LARGEST_TABLE = 2_000_000


def on_a_tree(neighbors: Lists, weights: Sequence[int]) -> list[int]:
    """A subtree has a best color at its root, and a price if its parent takes that color."""
    parents, order = [-1] * len(neighbors), [0]
    for vertex in order:
        for child in neighbors[vertex]:
            if child != parents[vertex]:
                parents[child] = vertex
                order.append(child)
    prices: dict[int, dict[int, int]] = {}
    best, second = [1] * len(order), [2] * len(order)
    for vertex in reversed(order):
        price = weight = weights[vertex]
        if asked := prices.pop(vertex, None):
            options = sorted((weight * c + asked.get(c, 0), c) for c in range(1, len(asked) + 3))
            (cost, best[vertex]), (next_cost, second[vertex]) = options[:2]
            price = next_cost - cost
        above = prices.setdefault(parents[vertex], {})
        above[best[vertex]] = above.get(best[vertex], 0) + price
    for vertex in order[1:]:
        if best[vertex] == best[parents[vertex]]:
            best[vertex] = second[vertex]
    return best


def by_subsets(sets: Sequence[int], weights: Sequence[int]) -> list[int]:
    """Each color takes all it can of one maximal independent set; what remains pays again."""

    @cache
    def cheapest(waiting: int) -> tuple[int, int]:
        if not waiting:
            return 0, 0
        cost, taken = min((cheapest(waiting ^ s)[0], s) for s in {s & waiting for s in sets} if s)
        return cost + sum(weights[v] for v in bits(waiting)), taken

    classes, waiting = [], (1 << len(weights)) - 1
    while waiting:
        classes.append(cheapest(waiting)[1])
        waiting ^= classes[-1]
    return coloring_by(classes, len(weights))


def by_elimination(
    neighbors: Lists, weights: Sequence[int], domains: Lists, budget: Budget
) -> list[int] | None:
    """Eliminate the vertices one by one, if the graph is tree-like enough for small tables."""
    if (scopes := _elimination_order(neighbors, domains, budget)) is None:
        return None
    place = {vertex: at for at, vertex in enumerate(scopes)}
    tables: dict[int, list[tuple[list[int], Any]]] = {vertex: [] for vertex in scopes}
    choices = []
    for vertex, others in scopes.items():
        scope = [vertex, *sorted(others, key=place.__getitem__)]
        own = np.array(domains[vertex], np.int64)
        parts = [([vertex], weights[vertex] * own), *tables.pop(vertex)]
        for u in others.intersection(neighbors[vertex]):
            parts.append(([vertex, u], np.equal.outer(own, domains[u]) * 2**48))
        total = np.zeros([len(domains[u]) for u in scope], np.int64)
        for over, table in parts:
            total += table.reshape([len(domains[u]) if u in over else 1 for u in scope])
        choices.append((scope, total.argmin(axis=0).astype(np.int32)))
        if others:
            tables[scope[1]].append((scope[1:], np.minimum(total.min(axis=0), 2**48)))
    picked = [0] * len(neighbors)
    for (vertex, *later), choice in reversed(choices):
        picked[vertex] = int(choice[tuple(picked[u] for u in later)])
    return [domain[at] for domain, at in zip(domains, picked, strict=True)]


def _elimination_order(
    neighbors: Lists, domains: Lists, budget: Budget
) -> dict[int, set[int]] | None:
    """Each vertex, of least degree first, with the later ones that its choice depends on."""
    if budget.left < costs.ELIMINATION_VERTEX * len(neighbors):
        return None
    around = [set(near) for near in neighbors]
    heap = [(len(near), vertex) for vertex, near in enumerate(around)]
    heapify(heap)
    scopes: dict[int, set[int]] = {}
    cost = 0.0
    while heap:
        degree, vertex = heappop(heap)
        if vertex in scopes or degree != len(others := around[vertex]):
            continue
        if (cells := math.prod(len(domains[u]) for u in (vertex, *others))) > _LARGEST_TABLE:
            return None
        cost += costs.ELIMINATION_VERTEX + costs.ELIMINATION_CELL * cells * (degree + 3)
        if cost > budget.left or not budget.spend(costs.ELIMINATION_ORDER_VERTEX):
            return None
        scopes[vertex] = others
        for other in others:
            around[other] |= others
            around[other] -= {other, vertex}
            heappush(heap, (len(around[other]), other))
    return scopes if budget.affords(cost) else None
