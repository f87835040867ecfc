"""Cliques and independent sets. A set of vertices is an integer's bits."""

from collections.abc import Sequence

from ..graphs.small import bits
from .budget import Budget
from .pieces import Lists

#: Searches here recurse once for each vertex of a clique.
_DEEPEST = 400


def masks_of(neighbors: Lists) -> list[int]:
    return [sum(1 << u for u in around) for around in neighbors]


def complement(masks: Sequence[int]) -> list[int]:
    everyone = (1 << len(masks)) - 1
    return [everyone ^ mask ^ (1 << vertex) for vertex, mask in enumerate(masks)]


def greedy_clique(neighbors: Lists, tries: int) -> list[int]:
    """The largest found by growing one from each of the vertices of highest degree."""
    degree = list(map(len, neighbors)).__getitem__
    best: list[int] = []
    for start in sorted(range(len(neighbors)), key=degree, reverse=True)[:tries]:
        if degree(start) < len(best):
            break
        clique, candidates = [start], set(neighbors[start])
        for vertex in sorted(neighbors[start], key=degree, reverse=True):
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


def _layers(masks: Sequence[int], candidates: int, skipped: int) -> list[tuple[int, int]]:
    """Color the candidates greedily, and list (vertex, color) past the first `skipped` colors.

    A clique among a vertex and those before it has at most that vertex's color as its size.
    """
    listed, color = [], 0
    while candidates:
        color += 1
        free = candidates
        while free:
            lowest = free & -free
            vertex = lowest.bit_length() - 1
            candidates ^= lowest
            free &= ~masks[vertex] & ~lowest
            if color > skipped:
                listed.append((vertex, color))
    return listed


def largest_clique(masks: Sequence[int], known: int, budget: Budget) -> tuple[list[int], bool]:
    """A clique of more than `known` vertices or none, and whether no larger one exists."""
    best: list[int] = []

    def extend(clique: list[int], candidates: int) -> None:
        nonlocal best, known
        if len(clique) > known:
            best, known = clique, len(clique)
        if not budget.spend(3e-6 + 4e-7 * candidates.bit_count()) or len(clique) > _DEEPEST:
            raise _OutOfBudget
        for vertex, color in reversed(_layers(masks, candidates, known - len(clique))):
            if len(clique) + color <= known:
                return
            extend([*clique, vertex], candidates & masks[vertex])
            candidates ^= 1 << vertex

    try:
        extend([], (1 << len(masks)) - 1)
    except _OutOfBudget:
        return best, False
    return best, True


def maximal_cliques(
    masks: Sequence[int], least: int, most: int, budget: Budget
) -> list[int] | None:
    """All of `least` or more vertices; None if there are over `most`, or the budget runs out."""
    found: list[int] = []

    def extend(clique: int, size: int, candidates: int, tried: int) -> None:
        if not candidates:
            if not tried and size >= least:
                found.append(clique)
            return
        cost = 3e-6 + 4e-7 * (candidates | tried).bit_count()
        if not budget.spend(cost) or len(found) > most or size > _DEEPEST:
            raise _OutOfBudget
        if size + 1 < least:
            branches = [
                vertex for vertex, _ in reversed(_layers(masks, candidates, least - size - 1))
            ]
        else:
            pivot = max(
                (masks[v] & candidates for v in bits(candidates | tried)), key=int.bit_count
            )
            branches = list(bits(candidates & ~pivot))
        for vertex in branches:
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
