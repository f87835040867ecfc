"""One form for all the ways to number a small colored graph, and to name its colors."""

from collections.abc import Sequence
from functools import lru_cache

from ..graphs.small import Masks, Spans, bits, edges_of
from .model import Colored, Located


def of_edges(graph: Masks, colors: Sequence[int], renames: bool) -> Located:
    """A vertex with no color has color 0. The position is a `Colored`."""
    import igraph

    edges, kinds = edges_of(graph), list(colors)
    if renames:
        # Each color becomes one more vertex, joined to those that have it.
        hubs = {color: hub for hub, color in enumerate(set(colors) - {0}, len(graph))}
        edges += [(vertex, hubs[color]) for vertex, color in enumerate(colors) if color]
        kinds = [0] * len(graph) + [1] * len(hubs)
    order = igraph.GraphBase(len(kinds), edges).canonical_permutation(color=kinds)
    order = [vertex for vertex in order if vertex < len(graph)]
    bit = {vertex: 1 << place for place, vertex in enumerate(order)}
    shape = tuple([sum([bit[u] for u in bits(graph[vertex])]) for vertex in order])
    return Located(Colored(shape, _in_order(colors, order, renames)), order)


def of_intervals(spans: Spans, colors: Sequence[int], renames: bool) -> Located:
    """From left to right, or in the mirror if that comes first."""
    return min(
        Located(Colored(shape, _in_order(colors, order, renames)), order, mirrored)
        for shape, order, mirrored in _both_ways(spans)
    )


@lru_cache(50_000)
def _both_ways(spans: Spans) -> list[tuple[Spans, list[int], bool]]:
    last, ways = 2 * len(spans) - 1, []
    for way, mirrored in ((spans, False), ([(last - hi, last - lo) for lo, hi in spans], True)):
        order = sorted(range(len(spans)), key=way.__getitem__)
        ways.append((tuple([way[vertex] for vertex in order]), order, mirrored))
    return ways


def _in_order(colors: Sequence[int], order: list[int], renames: bool) -> tuple[int, ...]:
    if not renames:
        return tuple([colors[vertex] for vertex in order])
    names = {0: 0}
    return tuple([names.setdefault(colors[vertex], len(names)) for vertex in order])
