"""The lower bound for bipartite graphs, where a vertex may be used more than once."""

from collections.abc import Iterator
from random import Random

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Adversary, Claim, Moves, Outcome, Promise, Reveal
from batchcolor.sources import BATCH_COLORING

from ._pigeonhole import base_edges_joined_to, set_aside, two_alike


class Bipartite(Adversary):
    """Forces 2k colors on a bipartite graph in k batches, with fewer vertices than a forest needs.

    As in `forest`, each batch is a matching, and two colors are picked from it. Here a component
    has all earlier picks on both of its sides, so a new base edge needs only four components of
    the previous batch: two for each end. The last needs just two that are colored alike, and
    among four base edges in three colors there are two such.
    """

    bound = "at least 2k colors, against an optimum of 2"
    source = f"{BATCH_COLORING}, the remark after Lemma 1"

    class Params(batchcolor.Params):
        k: int = Field(3, ge=1, le=50, description="The number of batches.")

    params: Params

    def base_edge_counts(self) -> list[int]:
        k, counts = self.params.k, [4, 1]
        for batch in range(k - 2, 0, -1):
            counts.insert(0, 2 * counts[0] * (2 * k + 1 - 2 * batch))
        return counts[-k:]

    def promise(self) -> Promise:
        counts = self.base_edge_counts()
        edges = sum(count * (1 + 4 * earlier) for earlier, count in enumerate(counts))
        return Promise("bipartite", self.params.k, vertices=2 * sum(counts), edges=edges)

    def play(self, rng: Random) -> Moves:
        k, counts = self.params.k, self.base_edge_counts()
        seen: set[int] = set()
        start = 0
        # A row for each vertex of the batch, with a neighbor of each color picked so far.
        neighbors = np.empty((2 * counts[0], 0), np.int64)
        for batch in range(1, k + 1):
            colors = yield Reveal(len(neighbors), base_edges_joined_to(start, neighbors))
            seen.update(colors)
            if len(seen) >= 2 * k:
                break
            if batch < k - 1:
                with_c, with_d = set_aside(np.array(colors), 2 * counts[batch])
            else:
                alike = two_alike([range(v, v + 2) for v in range(0, len(colors), 2)], colors)
                with_c = np.array([min(edge, key=colors.__getitem__) for edge in alike])
                with_d = with_c[::-1] ^ 1
            # The neighbors of a vertex's partner are on the vertex's own side.
            neighbors = np.column_stack([neighbors[with_c ^ 1], start + with_c, start + with_d])
            start += len(colors)
        return None

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        yield Claim("at least 2k colors", outcome.distinct_colors, at_least=2 * self.params.k)
