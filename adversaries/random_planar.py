"""A random planar graph."""

from itertools import combinations
from random import Random

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Adversary, Moves, Promise
from batchcolor.game.fixed import reveal
from batchcolor.graphs.graph import Graph

from ._cutting import Batches, Probability, Vertices, even_stops, numpy_rng


class RandomPlanar(Adversary):
    """The Delaunay triangulation of random points in a square, which come in random order."""

    class Params(batchcolor.Params):
        n: Vertices = 50
        p: Probability = Field(1.0, description="The probability that an edge is kept.")
        batches: Batches = 4

    params: Params

    def promise(self) -> Promise:
        n = self.params.n
        return Promise("planar", self.params.batches, vertices=n, edges=3 * n)

    def play(self, rng: Random) -> Moves:
        from scipy.spatial import Delaunay

        n, draws = self.params.n, numpy_rng(rng)
        if n < 4:
            edges = Graph.from_edges(n, combinations(range(n), 2)).edges
        else:
            triangles = Delaunay(draws.random((n, 2))).simplices
            edges = Graph.from_edges(n, np.reshape(triangles[:, [0, 1, 1, 2, 2, 0]], (-1, 2))).edges
        graph = Graph(n, edges[draws.random(len(edges)) < self.params.p])
        return reveal(graph, even_stops(n, self.params.batches))
