"""The counting steps that the lower bounds share."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeVar

import numpy as np

from batchcolor.graphs.arrays import Ints

from ._base_edges import ColoredMatching

T = TypeVar("T")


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


def alike(items: Sequence[T], sets: Iterable[frozenset[int]], count: int) -> list[T]:
    """The first `count` items that have the same set of colors. There must be enough for that."""
    having: defaultdict[frozenset[int], list[T]] = defaultdict(list)
    for item, colors in zip(items, sets, strict=True):
        having[colors].append(item)
        if len(having[colors]) == count:
            return having[colors]
    raise AssertionError(f"no {count} are colored alike")


def two_alike(cliques: Sequence[range], colors: Sequence[int]) -> list[range]:
    """The first two cliques with one set of colors. There must be more cliques than sets."""
    return alike(cliques, (frozenset(colors[v] for v in clique) for clique in cliques), 2)
