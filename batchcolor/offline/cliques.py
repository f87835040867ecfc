"""Cliques and independent sets. A set of vertices is an integer's bits."""

from collections.abc import Sequence

import numpy as np

from ..graphs.arrays import Lists, PackedLists
from ..graphs.small import bits
from . import costs
from .budget import Budget

#: The listing recurses once for each vertex of a clique.
_DEEPEST = 400


def masks_of(neighbors: Lists) -> list[int]:
    return [sum(1 << u for u in around) for around in neighbors]


def complement(masks: Sequence[int]) -> list[int]:
    everyone = (1 << len(masks)) - 1
    return [everyone ^ mask ^ (1 << vertex) for vertex, mask in enumerate(masks)]


def greedy_clique(neighbors: PackedLists, tries: int) -> list[int]:
    """The largest found by growing one from each of the vertices of highest degree."""
    degree = neighbors.lengths.tolist().__getitem__
    best: list[int] = []
    for start in np.argsort(-neighbors.lengths, kind="stable")[:tries].tolist():
        if degree(start) < len(best):
            break
        clique, candidates = [start], set(around := neighbors[start])
        for vertex in sorted(around, key=degree, reverse=True):
            if vertex in candidates:
                clique.append(vertex)
                candidates.intersection_update(neighbors[vertex])
        best = max(best, clique, key=len)
    return best


def clique_partition(neighbors: Lists, order: Sequence[int]) -> list[list[int]]:
    """Disjoint cliques that hold every vertex, each grown greedily in this order."""
    place = {vertex: at for at, vertex in enumerate(order)}
    free, cliques = set(order), []
    for start in order:
        if start in free:
            clique, candidates = [start], free.intersection(neighbors[start])
            for vertex in sorted(candidates, key=place.__getitem__):
                if vertex in candidates:
                    clique.append(vertex)
                    candidates.intersection_update(neighbors[vertex])
            free.difference_update(clique)
            cliques.append(clique)
    return cliques


def edge_cover(masks: Sequence[int]) -> list[list[int]]:
    """Maximal cliques that between them hold every edge."""
    uncovered, cliques = list(masks), []
    for start in range(len(masks)):
        while uncovered[start]:
            members, candidates, wanted = 1 << start, masks[start], uncovered[start]
            while candidates:
                vertex = next(bits(candidates & wanted or candidates))
                members |= 1 << vertex
                candidates &= masks[vertex]
                wanted &= uncovered[vertex]
            cliques.append(list(bits(members)))
            for vertex in cliques[-1]:
                uncovered[vertex] &= ~members
    return cliques


class _OutOfBudget(Exception):
    pass


def maximal_cliques(masks: Sequence[int], most: int, budget: Budget) -> list[int] | None:
    """Bron and Kerbosch's list; None if there are over `most`, or the budget runs out."""
    found: list[int] = []

    def extend(clique: int, size: int, candidates: int, tried: int) -> None:
        if not candidates:
            if not tried:
                found.append(clique)
            return
        cost = costs.LISTING_NODE + costs.LISTING_VERTEX * (candidates | tried).bit_count()
        if not budget.spend(cost) or len(found) > most or size > _DEEPEST:
            raise _OutOfBudget
        pivot = max((masks[v] & candidates for v in bits(candidates | tried)), key=int.bit_count)
        for vertex in bits(candidates & ~pivot):
            extend(
                clique | 1 << vertex, size + 1, candidates & masks[vertex], tried & masks[vertex]
            )
            candidates ^= 1 << vertex
            tried |= 1 << vertex

    try:
        extend(0, 0, (1 << len(masks)) - 1, 0)
    except _OutOfBudget:
        return None
    return found if len(found) <= most else None
