"""Small games by trying every move and every reply, sharing no code with `solve`.

A shape has an entry for each vertex: the set of its earlier neighbors, or its interval.
"""

import itertools
from fractions import Fraction
from functools import cache

import networkx as nx

from tests.support.brute_force import best_cost


@cache
def graph_of(shape):
    graph = nx.empty_graph(len(shape))
    for v, entry in enumerate(shape):
        if isinstance(entry, frozenset):
            graph.add_edges_from((u, v) for u in entry)
        else:
            graph.add_edges_from(
                (u, v) for u, (a, b) in enumerate(shape[:v]) if a < entry[1] and entry[0] < b
            )
    return graph


@cache
def optimum(shape, objective):
    return best_cost(graph_of(shape), objective)


IN_CLASS = {
    "any": lambda shape: True,
    "forest": lambda shape: nx.is_forest(graph_of(shape)),
    "bipartite": lambda shape: nx.is_bipartite(graph_of(shape)),
    "interval": lambda shape: True,
    "proper-interval": lambda shape: (
        not any(a < c and d < b for (a, b), (c, d) in itertools.permutations(shape, 2))
    ),
}


@cache
def one_more(shape, graph_class, most_colors):
    size = len(shape)
    if "interval" in graph_class:
        grown = []
        for lo, hi in itertools.combinations(range(2 * size + 2), 2):
            free = [end for end in range(2 * size + 2) if end not in (lo, hi)]
            grown.append((*((free[a], free[b]) for a, b in shape), (lo, hi)))
    else:
        subsets = (
            s for count in range(size + 1) for s in itertools.combinations(range(size), count)
        )
        grown = [(*shape, frozenset(subset)) for subset in subsets]
    legal = filter(IN_CLASS[graph_class], grown)
    return [more for more in legal if most_colors is None or optimum(more, "colors") <= most_colors]


def value(graph_class, batches, vertices, most_colors, score, palette):
    """The highest `score(shape, colors)` that the adversary can be sure of after some batch."""

    def colorings(shape, colors):
        if len(colors) == len(shape):
            yield colors
            return
        taken = {colors[u] for u in graph_of(shape)[len(colors)] if u < len(colors)}
        for color in palette(colors):
            if color not in taken:
                yield from colorings(shape, (*colors, color))

    @cache
    def best(shape, colors, left):
        most, grown = score(shape, colors) if shape else 0, [shape]
        room = vertices - len(shape) if left else 0
        for _ in range(min(room, 1) if batches == "online" else room):
            grown = [more for each in grown for more in one_more(each, graph_class, most_colors)]
            for batch in grown:
                replies = colorings(batch, colors)
                # The move matters only if no reply holds it to what another move already gives.
                if all(best(batch, reply, left - 1) > most for reply in replies):
                    most = min(best(batch, reply, left - 1) for reply in colorings(batch, colors))
        return most

    return best((), (), vertices if batches == "online" else batches)


def most_colors(graph_class, batches, vertices, optimum_limit):
    """The most colors that so many vertices force."""
    return value(
        graph_class,
        batches,
        vertices,
        optimum_limit,
        lambda shape, colors: max(colors),
        lambda colors: range(1, max(colors, default=0) + 2),
    )


def best_ratio(graph_class, batches, vertices, objective):
    def ratio(shape, colors):
        return Fraction((sum if objective == "sum" else max)(colors), optimum(shape, objective))

    return value(graph_class, batches, vertices, None, ratio, lambda colors: range(1, vertices + 2))
