"""The counting steps that the lower bounds share."""

from collections.abc import Sequence

import numpy as np

from batchcolor.graphs.arrays import Ints

from ._base_edges import ColoredMatching


def set_aside(colors: Sequence[int], t: int) -> tuple[Ints, Ints]:
    """From a matching, pick t ends of one color c and t of another d, all on different base edges.

    Let t·r base edges share at most r colors. Then each of the two commonest colors is on at
    least t edges, and together they are on at least 2t. So each color takes the edges that only it
    is on, and the edges with both make up what is missing.
    """
    matching = ColoredMatching(colors)
    c, d = matching.commonest_colors()[:2]
    has_c, has_d = matching.has(c), matching.has(d)
    only_c, only_d = np.flatnonzero(has_c & ~has_d), np.flatnonzero(has_d & ~has_c)
    both = np.flatnonzero(has_c & has_d)
    both_for_c, both_for_d = np.split(both, [max(t - len(only_c), 0)])
    for_c, for_d = np.concatenate([only_c, both_for_c]), np.concatenate([only_d, both_for_d])
    return matching.ends(c, for_c[:t]), matching.ends(d, for_d[:t])


def two_alike(cliques: Sequence[range], colors: Sequence[int]) -> tuple[range, range]:
    """The first two cliques with one set of colors. There must be more cliques than sets."""
    first_with: dict[frozenset[int], range] = {}
    for clique in cliques:
        first = first_with.setdefault(frozenset(colors[v] for v in clique), clique)
        if first != clique:
            return first, clique
    raise AssertionError("no two cliques are colored alike")
