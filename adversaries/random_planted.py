"""A random graph with a hidden coloring."""

from random import Random

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Adversary, Hints, Moves, Promise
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


class RandomPlanted(Adversary):
    """A random graph with a planted coloring, shuffled so that the numbering tells nothing.

    The score is against the optimum, which may be below the planted k.
    """

    class Params(batchcolor.Params):
        n: Vertices = 60
        k: int = Field(4, ge=1, le=10**9, description="The number of planted colors.")
        p: Probability = Field(0.3, description="The probability of an edge between two colors.")
        batches: Batches = 4

    params: Params

    def promise(self) -> Promise:
        n, p, two_sides = self.params.n, self.params.p, self.params.k <= 2
        edges = most_pairs(n, p)
        return Promise("bipartite" if two_sides else "any", self.params.batches, False, n, edges)

    def play(self, rng: Random) -> Moves:
        n, draws = self.params.n, numpy_rng(rng)
        planted = draws.permutation(np.arange(n) % self.params.k + 1)
        pairs = random_pairs(n, self.params.p, draws)
        graph = Graph.from_edges(n, pairs[planted[pairs[:, 0]] != planted[pairs[:, 1]]])
        return reveal(graph, even_stops(n, self.params.batches), Hints(coloring=planted))
