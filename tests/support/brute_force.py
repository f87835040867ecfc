"""Optima by trying everything, sharing no code with the solver."""

import math


def best_cost(graph, objective, fixed=None):
    """The least cost of a coloring that keeps the `fixed` colors."""
    colors = dict(fixed or {})
    free = [vertex for vertex in graph if vertex not in colors]
    best = math.inf

    def extend(at):
        nonlocal best
        cost = (
            sum(colors.values()) + len(free) - at
            if objective == "sum"
            else max(colors.values(), default=0)
        )
        if cost >= best:
            return
        if at == len(free):
            best = cost
            return
        vertex = free[at]
        taken = {colors.get(neighbor) for neighbor in graph[vertex]}
        for color in range(1, graph.degree[vertex] + 2):
            if color not in taken:
                colors[vertex] = color
                extend(at + 1)
                del colors[vertex]

    extend(0)
    return best
