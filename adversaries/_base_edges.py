"""Batches that are matchings. Their edges are what the paper calls base edges.

Within a batch, base edge i has the two ends 2i and 2i + 1.
"""

from collections.abc import Sequence

import numpy as np

from batchcolor.graphs.arrays import Ints


def base_edges_joined_to(start: int, neighbors: Ints) -> Ints:
    """A matching on new vertices from `start`, whose i-th vertex is joined to `neighbors[i]`."""
    new = np.arange(start, start + len(neighbors))
    back = np.column_stack([neighbors.ravel(), np.repeat(new, neighbors.shape[1])])
    return np.concatenate([new.reshape(-1, 2), back])


def partners(ends: Ints) -> Ints:
    """The other end of the base edge of each."""
    return np.where(ends % 2 == 0, ends + 1, ends - 1)


class ColoredMatching:
    def __init__(self, colors: Sequence[int]) -> None:
        self._left, self._right = np.array(colors).reshape(-1, 2).T

    def commonest_colors(self) -> Ints:
        """The most frequent first."""
        colors, counts = np.unique([self._left, self._right], return_counts=True)
        by_count: Ints = colors[np.argsort(-counts, kind="stable")]
        return by_count

    def has(self, color: int) -> np.ndarray:
        """For each base edge, whether an end has this color."""
        found: np.ndarray = (self._left == color) | (self._right == color)
        return found

    def ends(self, color: int, edges: Ints) -> Ints:
        """Of each of these base edges, the end that has this color."""
        return np.where(self._left[edges] == color, 2 * edges, 2 * edges + 1)
