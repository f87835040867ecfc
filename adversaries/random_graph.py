"""The random graph G(n, p)."""

from random import Random

from pydantic import Field

import batchcolor
from batchcolor import Adversary, Moves, Promise
from batchcolor.game.fixed import reveal
from batchcolor.graphs.graph import Graph

from ._cutting import (
    Batches,
    Probability,
    Vertices,
    even_stops,
    most_pairs,
    numpy_rng,
    random_pairs,
)


class RandomGraph(Adversary):
    """A random graph with each edge present with probability p, whatever the colors."""

    class Params(batchcolor.Params):
        n: Vertices = 50
        p: Probability = Field(0.2, description="The probability of each edge.")
        batches: Batches = 4

    params: Params

    def promise(self) -> Promise:
        n, p = self.params.n, self.params.p
        return Promise("any", self.params.batches, vertices=n, edges=most_pairs(n, p))

    def play(self, rng: Random) -> Moves:
        n = self.params.n
        graph = Graph.from_edges(n, random_pairs(n, self.params.p, numpy_rng(rng)))
        return reveal(graph, even_stops(n, self.params.batches))
