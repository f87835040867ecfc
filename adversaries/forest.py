"""The lower bound for forests, at a size that can be played."""

from random import Random
from typing import Any

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to

from ._base_edges import base_edges_joined_to
from ._pigeonhole import set_aside


class Forest(ProvingAdversary):
    """Forces 2k colors on a forest in k batches, though two would do.

    Each batch is a matching. The adversary picks its two commonest colors, and joins every later
    vertex to one vertex of each, using each tree only once so that no cycle forms. So each batch
    needs two new colors. The paper counts pairs of colors, and needs 270 million vertices at
    k = 4; counting single colors needs 2,310.
    """

    bound = "at least 2k colors, against an optimum of 2"
    source = f"{BATCH_COLORING}, Lemma 1"

    class Params(batchcolor.Params):
        k: int = Field(3, ge=1, le=50, description="The number of batches.")
        connected: bool = Field(False, description="End with a vertex that joins all the trees.")

    params: Params

    def base_edge_counts(self) -> list[int]:
        """For each batch: t·r, with t vertices still to come and r colors left for it."""
        k, counts = self.params.k, [1]
        for batch in range(k - 1, 0, -1):
            counts.insert(0, 2 * sum(counts) * (2 * k + 1 - 2 * batch))
        return counts

    def promise(self) -> Promise:
        vertices = 2 * sum(self.base_edge_counts()) + self.params.connected
        return Promise("forest", self.params.k, vertices=vertices, edges=vertices - 1)

    def play(self, rng: Random) -> Moves:
        k, counts = self.params.k, self.base_edge_counts()
        seen: set[int] = set()
        start = 0
        # A row for each vertex still to come, with a neighbor of each color picked so far.
        waiting = np.empty((2 * sum(counts), 0), np.int64)
        # For each base edge: is it still at the top of its tree?
        is_top = np.ones(sum(counts), bool)

        def joining_edges(vertex: int) -> np.ndarray:
            tops = 2 * np.flatnonzero(is_top[: vertex // 2])
            return np.column_stack([tops, np.full_like(tops, vertex)])

        for batch, count in enumerate(counts, 1):
            size = 2 * count
            neighbors, waiting = waiting[:size], waiting[size:]
            edges = base_edges_joined_to(start, neighbors)
            is_top[neighbors // 2] = False
            if batch == k and self.params.connected:
                edges, size = np.concatenate([edges, joining_edges(start + size)]), size + 1
            colors = yield Reveal(size, edges)
            seen.update(colors)
            if len(seen) >= 2 * k:
                if batch < k and self.params.connected:
                    yield Reveal(1, joining_edges(start + size))
                break
            with_c, with_d = set_aside(colors, len(waiting))
            waiting = np.column_stack([waiting, start + with_c, start + with_d])
            start += size
        return None

    def lower_bound(self) -> Forced:
        return Forced("at least 2k colors", optimum=2, colors=2 * self.params.k)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"k": k} for k in up_to(scope.most_batches, 50)]
