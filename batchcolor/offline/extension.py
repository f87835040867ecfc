"""The least sum of colors when each vertex has colors that it must avoid."""

from itertools import count, islice

from ..graphs.arrays import Lists
from ..graphs.graph import Graph
from . import models
from .budget import Budget
from .pieces import components, induced
from .recurrences import by_elimination
from .solver import solve


def least_sum_extension(
    graph: Graph, forbidden: Lists, start: list[int], work: float
) -> tuple[list[int], bool]:
    """A coloring no worse than `start`, and whether it is proved to be the cheapest."""
    if not any(forbidden):
        solution = solve(graph, "sum", work=work)
        return min(solution.coloring.tolist(), start, key=sum), solution.exact
    neighbors, colors, budget = graph.neighbor_lists(), start.copy(), Budget(work, on_clock=False)
    known: dict[tuple[Lists, Lists], tuple[list[int], bool]] = {}
    for members in components(neighbors):
        key = induced(neighbors, members), tuple(tuple(forbidden[v]) for v in members)
        if key not in known:
            known[key] = _component(*key, [start[v] for v in members], budget)
        for vertex, color in zip(members, known[key][0], strict=True):
            colors[vertex] = color
    return colors, all(proved for _, proved in known.values())


def _component(
    neighbors: Lists, forbidden: Lists, start: list[int], budget: Budget
) -> tuple[list[int], bool]:
    domains = [
        list(islice((color for color in count(1) if color not in avoided), len(around) + 1))
        for around, avoided in zip(neighbors, map(set, forbidden), strict=True)
    ]
    weights = [1] * len(neighbors)
    if found := by_elimination(neighbors, weights, domains, budget.part(0.5)):
        return found, True
    lower, found = models.least_sum(neighbors, weights, domains, start, budget.part(0.5))
    best = min(start, found or start, key=sum)
    return best, lower == sum(best)
