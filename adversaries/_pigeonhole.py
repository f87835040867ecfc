"""The counting steps that the lower bounds share."""

from collections.abc import Sequence

import numpy as np

from batchcolor.arrays import Ints


def set_aside(colors: Ints, t: int) -> tuple[Ints, Ints]:
    """Pick t vertices of the commonest color and t of the next, all on different base edges.

    Base edge i has the vertices 2i and 2i + 1. If t·r edges share at most r colors, each of the
    two is on at least t edges, and together they are on at least 2t.
    """
    values, counts = np.unique(colors, return_counts=True)
    c, d = values[np.argsort(-counts, kind="stable")[:2]]
    with_c, with_d = np.flatnonzero(colors == c), np.flatnonzero(colors == d)
    only_c, only_d = with_c[colors[with_c ^ 1] != d][:t], with_d[colors[with_d ^ 1] != c][:t]
    both = with_c[colors[with_c ^ 1] == d]
    for_c, for_d = both[: t - len(only_c)], both[t - len(only_c) :][: t - len(only_d)] ^ 1
    return np.concatenate([only_c, for_c]), np.concatenate([only_d, for_d])


def base_edges_joined_to(start: int, neighbors: Ints) -> Ints:
    """A matching on new vertices from `start`, whose i-th vertex is joined to `neighbors[i]`."""
    new = np.arange(start, start + len(neighbors))
    back = np.column_stack([neighbors.ravel(), np.repeat(new, neighbors.shape[1])])
    return np.concatenate([new.reshape(-1, 2), back])


def two_alike(cliques: Sequence[range], colors: Sequence[int]) -> tuple[range, range]:
    """The first two cliques with one set of colors. There must be more cliques than sets."""
    first_with: dict[frozenset[int], range] = {}
    for clique in cliques:
        first = first_with.setdefault(frozenset(colors[v] for v in clique), clique)
        if first != clique:
            return first, clique
    raise AssertionError("no two cliques are colored alike")
