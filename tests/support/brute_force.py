"""Oracles that share no code with what they check."""

import math

import networkx as nx


def best_cost(graph, objective, fixed=None, weights=None):
    """The least cost of a coloring that keeps the `fixed` colors. A sum may have `weights`."""
    colors = dict(fixed or {})
    weights = weights or dict.fromkeys(graph, 1)
    free = sorted((v for v in graph if v not in colors), key=lambda v: -weights[v])
    best = math.inf

    def legal(vertex):
        taken = {colors.get(neighbor) for neighbor in graph[vertex]}
        return (color for color in range(1, graph.degree[vertex] + 2) if color not in taken)

    def extend(at):
        nonlocal best
        if objective == "sum":
            cost = sum(weights[v] * (colors.get(v) or next(legal(v))) for v in graph)
        else:
            cost = max(colors.values(), default=0)
        if cost >= best:
            return
        if at == len(free):
            best = cost
            return
        for color in legal(vertex := free[at]):
            colors[vertex] = color
            extend(at + 1)
            del colors[vertex]

    extend(0)
    return best


def is_interval_graph(graph):
    """Lekkerkerker and Boland: chordal, with no asteroidal triple."""
    parts = (graph.subgraph(part).copy() for part in nx.connected_components(graph))
    return all(nx.is_chordal(part) and nx.is_at_free(part) for part in parts)
