"""First-Fit."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
from pydantic import Field

import batchcolor
from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.batch import colors_before, earlier_colors, taken_colors
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope
from batchcolor.graphs.arrays import Ints, PackedLists
from batchcolor.graphs.bookings import Bookings
from batchcolor.graphs.greedy import first_fit, first_fit_on_arrival, smallest_free
from batchcolor.graphs.greedy_bookings import first_fit_bookings
from batchcolor.graphs.occupancy import lowest_room

from . import _crowded_intervals as crowded

#: Each neighbor of a proper interval lies over one of its two ends, so it has at most 2ω − 2.
_ON_PROPER_INTERVALS = "at most 2ω − 1 colors on proper intervals"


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
        return Needs(intervals=params.order == "left-end", pools=True, cancellations=True)

    def color(self, batch: Batch, view: View) -> list[int]:
        size, rules = len(batch.vertices), view.rules
        if size == 1:
            taken = taken_colors(batch)
            return [lowest_room(~taken[0]) if taken else smallest_free(batch.forbidden[0])]
        if rules.pools or rules.cancellations:
            if (taken := taken_colors(batch)) and (stays := batch.graph.stays):
                bookings = batch.graph.bookings or Bookings.of(stays)
                return list(first_fit_bookings(bookings, self._order(batch, view), taken).tolist())
        elif rules.intervals:
            intervals = view.graph.intervals
            if intervals is not None and crowded.is_crowded(intervals, batch.vertices.start):
                return crowded.first_fit(intervals, view.colors, self._order(batch, view).tolist())
        if self.params.order == "given" and not rules.intervals:
            return first_fit_on_arrival(batch.edge_array, colors_before(batch), size)
        neighbors = PackedLists(*batch.graph.adjacency)
        return first_fit(neighbors, self._order(batch, view), earlier_colors(batch))

    def _order(self, batch: Batch, view: View) -> Ints:
        start, size = batch.vertices.start, len(batch.vertices)
        if self.params.order == "given":
            return np.arange(size)
        if self.params.order == "left-end":
            assert batch.graph.stays is not None
            keys = batch.graph.stays.first
        elif view.rules.intervals and size >= start // 256:  # Then listing edges would cost more.
            keys = -view.graph.degrees()[start:]
        else:
            ends = batch.edge_array.ravel() - start
            keys = -np.bincount(ends[ends >= 0], minlength=size)
        return np.argsort(keys, kind="stable")

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        if scope.most_optimum == 1:
            return Guarantee("optimal on a graph with no edges", times_optimum=1)
        if scope.lies_in("forest") and scope.objective == "sum":
            return Guarantee("sum at most 2n − 1 on a forest", -1, times_optimum=2)
        if scope.lies_in("forest") and scope.vertices:
            return Guarantee("at most ⌊log₂ n⌋ + 1 colors on a forest", scope.vertices.bit_length())
        if scope.lies_in("proper-interval") and scope.objective == "colors":
            return Guarantee(_ON_PROPER_INTERVALS, -1, times_optimum=2)
        return None

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        is_proper = outcome.rules.promises("proper-interval") and outcome.graph.size
        if is_proper and outcome.rules.objective == "colors":
            yield Claim(_ON_PROPER_INTERVALS, outcome.cost, at_most=-1, times_optimum=2)
        if outcome.rules.promises("forest") and (n := outcome.graph.size):
            if outcome.rules.objective == "sum":
                yield Claim("sum at most 2n − 1 on a forest", outcome.cost, at_most=2 * n - 1)
            else:
                text = "at most ⌊log₂ n⌋ + 1 colors on a forest"
                yield Claim(text, outcome.cost, at_most=n.bit_length())
