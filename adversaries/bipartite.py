"""The lower bound for bipartite graphs, where a vertex may be used more than once."""

from random import Random
from typing import Any

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to
from batchcolor.graphs.arrays import Ints

from ._base_edges import ColoredMatching, base_edges_joined_to, partners
from ._pigeonhole import set_aside, two_alike


class Bipartite(ProvingAdversary):
    """Forces 2k colors on a bipartite graph in k batches, with fewer vertices than a forest needs.

    As in `forest`, each batch is a matching, and two colors are picked from it. But here a vertex
    can be used again: each component has every color picked so far on both of its sides. So a new
    edge needs only four components of the previous batch, two for each end. The last edge needs
    only two that are colored alike, and four edges in three colors always include such a pair.
    """

    bound = "at least 2k colors, against an optimum of 2"
    source = f"{BATCH_COLORING}, the remark after Lemma 1"

    class Params(batchcolor.Params):
        k: int = Field(3, ge=1, le=50, description="The number of batches.")

    params: Params

    def base_edge_counts(self) -> list[int]:
        """For each batch: t·r, with t vertices in the next batch and r colors left for this one."""
        k = self.params.k
        counts = [1] if k == 1 else [4, 1]
        for batch in range(k - 2, 0, -1):
            next_vertices, colors_left = 2 * counts[0], 2 * k - 1 - 2 * (batch - 1)
            counts.insert(0, next_vertices * colors_left)
        return counts

    def promise(self) -> Promise:
        counts = self.base_edge_counts()
        edges = sum(count * (1 + 4 * earlier) for earlier, count in enumerate(counts))
        return Promise("bipartite", self.params.k, vertices=2 * sum(counts), edges=edges)

    def play(self, rng: Random) -> Moves:
        k, counts = self.params.k, self.base_edge_counts()
        seen: set[int] = set()
        start = 0
        # A row for each vertex of the batch, with one neighbor of each color picked so far.
        neighbors = np.empty((2 * counts[0], 0), np.int64)
        for batch in range(1, k + 1):
            colors = yield Reveal(len(neighbors), base_edges_joined_to(start, neighbors))
            seen.update(colors)
            if len(seen) >= 2 * k:
                break
            # Every vertex here sees the earlier picks, so c and d are two new colors.
            if batch == k - 1:
                with_c, with_d = _crosswise(colors)
            else:
                with_c, with_d = set_aside(colors, t=2 * counts[batch])
            # A next vertex joins a c and a d. Next to that c's partner, and so on the c's own side,
            # lie all the earlier picks: it can join those too, and close no odd cycle.
            earlier_picks = neighbors[partners(with_c)]
            neighbors = np.column_stack([earlier_picks, start + with_c, start + with_d])
            start += len(colors)
        return None

    def lower_bound(self) -> Forced:
        return Forced("at least 2k colors", optimum=2, colors=2 * self.params.k)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"k": k} for k in up_to(scope.most_batches, 50)]


def _crosswise(colors: list[int]) -> tuple[Ints, Ints]:
    """The c and the d for each end of the last base edge, from two base edges colored alike.

    One end gets the c of the first and the d of the second; the other end gets the other two.
    """
    edges = [range(end, end + 2) for end in range(0, len(colors), 2)]
    first, second = (edges.index(edge) for edge in two_alike(edges, colors))
    c, d = sorted(colors[end] for end in edges[first])
    matching = ColoredMatching(colors)
    return matching.ends(c, np.array([first, second])), matching.ends(d, np.array([second, first]))
