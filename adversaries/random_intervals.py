"""Random intervals."""

from random import Random
from typing import Literal

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Adversary, Moves, Promise
from batchcolor.game.fixed import reveal
from batchcolor.graphs.graph import Graph
from batchcolor.graphs.intervals import Intervals

from ._cutting import Batches, Vertices, even_stops, numpy_rng


class RandomIntervals(Adversary):
    """Random intervals, either uniform or packed to the same depth everywhere.

    Saturated intervals cover every point ω times, in two layers whose depths vary along the line
    and add up to ω. With two batches, each layer is a batch. They have all kinds of ends, and
    expose mistakes that uniform intervals almost never do.
    """

    class Params(batchcolor.Params):
        n: Vertices = 60
        omega: int = Field(
            6, ge=1, le=10**9, description="The depth if saturated; the mean depth if uniform."
        )
        distribution: Literal["uniform", "saturated"] = Field(
            "uniform", description="How they lie."
        )
        batches: Batches = 2

    params: Params

    def promise(self) -> Promise:
        return Promise("interval", self.params.batches, intervals=True, vertices=self.params.n)

    def play(self, rng: Random) -> Moves:
        n, omega, batches = self.params.n, self.params.omega, self.params.batches
        stops = even_stops(n, batches)
        if self.params.distribution == "uniform":
            draws = numpy_rng(rng)
            starts = draws.integers(10 * n + 1, size=n)
            ends = starts + draws.integers(1, 20 * omega, size=n)
            intervals = Intervals.from_arrays(starts, ends, "left")
        else:
            layers = _saturated(n, omega, rng)
            stops = [len(layers[0]), n] if batches == 2 else stops
            # Cell 2x is the point x, and cell 2x + 1 the gap after it.
            first, last = np.array(layers[0] + layers[1], np.int64).reshape(-1, 2).T
            closed = (first % 2 == 0) + 2 * (last % 2 == 0)
            intervals = Intervals.from_arrays(first // 2, (last + 1) // 2, closed)
        return reveal(Graph.from_intervals(intervals), stops)


def _saturated(n: int, omega: int, rng: Random) -> list[list[tuple[int, int]]]:
    """Two layers of ranges of cells, n in all, each in random order."""
    layers: list[list[tuple[int, int]]] = [[], []]
    live: list[list[int]] = [[], []]
    share, cell = rng.randint(0, omega), 0
    while n:
        for side, depth in enumerate((share, omega - share)):
            rng.shuffle(live[side])
            kept = min(depth, sum(rng.random() >= 0.2 for _ in live[side]))
            layers[side] += [(start, cell - 1) for start in live[side][kept:]]
            started = min(depth - kept, n)
            live[side][kept:] = [cell] * started
            n -= started
        share, cell = min(max(share + rng.randint(-2, 2), 0), omega), cell + 1
    for layer, starts in zip(layers, live, strict=True):
        layer += [(start, cell - 1) for start in starts]
        rng.shuffle(layer)
    return layers
