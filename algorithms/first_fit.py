"""First-Fit."""

from collections.abc import Iterable, Iterator
from typing import Literal

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.batch import colors_before, earlier_colors
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope
from batchcolor.graphs.arrays import PackedLists
from batchcolor.graphs.greedy import first_fit, first_fit_on_arrival, smallest_free
from batchcolor.graphs.intervals import Intervals

from . import _crowded_intervals as crowded


class FirstFit(ProvingAlgorithm):
    """Gives each vertex in turn the smallest color that none of its neighbors has."""

    bound = "on a forest, at most ⌊log₂ n⌋ + 1 colors and a sum of at most 2n − 1"
    source = f"Folklore; for sums, {BATCH_COLORING}"

    class Params(batchcolor.Params):
        order: Literal["given", "degree", "left-end"] = Field(
            "given", description="Within a batch: as given, by falling degree, or by left end."
        )

    params: Params

    @classmethod
    def needs_with(cls, params: Params) -> Needs:
        return Needs(intervals=params.order == "left-end")

    def color(self, batch: Batch, view: View) -> list[int]:
        if len(batch.vertices) == 1:
            return [smallest_free(batch.forbidden[0])]
        intervals = view.graph.intervals if view.rules.intervals else None
        if intervals is not None and crowded.is_crowded(intervals, batch.vertices.start):
            return crowded.first_fit(intervals, view.colors, self._order(batch, intervals))
        if self.params.order == "given":
            return first_fit_on_arrival(batch.edge_array, colors_before(batch), len(batch.vertices))
        neighbors = PackedLists(*batch.graph.adjacency)
        return first_fit(neighbors, self._order(batch), earlier_colors(batch))

    def _order(self, batch: Batch, intervals: Intervals | None = None) -> Iterable[int]:
        """Given all the game's `intervals`, it lists no edges."""
        if self.params.order == "given":
            return range(len(batch.vertices))
        if self.params.order == "left-end":
            assert batch.graph.intervals is not None
            keys = batch.graph.intervals.first
        elif intervals is not None:
            keys = -intervals.degrees()[batch.vertices.start :]
        else:
            ends = batch.edge_array.ravel() - batch.vertices.start
            keys = -np.bincount(ends[ends >= 0], minlength=len(batch.vertices))
        return list(np.argsort(keys, kind="stable").tolist())

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        if scope.most_optimum == 1:
            return Guarantee("optimal on a graph with no edges", times_optimum=1)
        if scope.lies_in("forest") and scope.objective == "sum":
            return Guarantee("sum at most 2n − 1 on a forest", -1, times_optimum=2)
        if scope.lies_in("forest") and scope.vertices:
            return Guarantee("at most ⌊log₂ n⌋ + 1 colors on a forest", scope.vertices.bit_length())
        return None

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if outcome.rules.promises("forest") and (n := outcome.graph.size):
            if outcome.rules.objective == "sum":
                yield Claim("sum at most 2n − 1 on a forest", outcome.cost, at_most=2 * n - 1)
            else:
                text = "at most ⌊log₂ n⌋ + 1 colors on a forest"
                yield Claim(text, outcome.cost, at_most=n.bit_length())
