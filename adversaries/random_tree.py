"""A uniformly random tree."""

from random import Random

import numpy as np

import batchcolor
from batchcolor import Adversary, Moves, Promise
from batchcolor.game.fixed import reveal
from batchcolor.graphs.graph import Graph

from ._cutting import Batches, Vertices, even_stops, numpy_rng


class RandomTree(Adversary):
    """A uniformly random labeled tree, whose vertices come in random order."""

    class Params(batchcolor.Params):
        n: Vertices = 50
        batches: Batches = 4

    params: Params

    def promise(self) -> Promise:
        return Promise("forest", self.params.batches, vertices=self.params.n, edges=self.params.n)

    def play(self, rng: Random) -> Moves:
        # Aldous's construction: a random walk on the complete graph, without its repeated visits.
        n, draws = self.params.n, numpy_rng(rng)
        children = np.arange(1, n)
        parents = np.minimum(draws.integers(max(n, 1), size=len(children)), children - 1)
        graph = Graph.from_edges(n, draws.permutation(n)[np.column_stack([parents, children])])
        return reveal(graph, even_stops(n, self.params.batches))
