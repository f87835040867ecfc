"""The classic bad input for First-Fit."""

from random import Random

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Adversary, Moves, Promise
from batchcolor.game.fixed import reveal
from batchcolor.graphs.graph import Graph

from ._cutting import Batches, even_stops


class Crown(Adversary):
    """A complete bipartite graph without a perfect matching, on which First-Fit uses n/2 colors.

    The two ends of each missing edge come one after the other, and First-Fit gives them one color.
    The input is fixed, and other algorithms do better.
    """

    source = "Folklore"

    class Params(batchcolor.Params):
        n: int = Field(12, ge=2, le=10**9, multiple_of=2, description="The number of vertices.")
        batches: Batches | None = Field(None, description="By default, one vertex a batch.")

    params: Params

    def promise(self) -> Promise:
        n = self.params.n
        return Promise("bipartite", self.params.batches or n, vertices=n, edges=n * (n - 2) // 4)

    def play(self, rng: Random) -> Moves:
        n = self.params.n
        graph = Graph.from_edges(n, 2 * np.argwhere(~np.eye(n // 2, dtype=bool)) + (0, 1))
        return reveal(graph, even_stops(n, self.params.batches or n))
