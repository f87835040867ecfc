"""TwoBatches, in a form that needs no regions. docs/two-batches.md has the proof."""

from collections.abc import Iterator
from fractions import Fraction

from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope
from batchcolor.graphs.intervals import Intervals

from ._chains import chains_in_rounds
from ._stacks import from_a_stack, sweep


class TwoBatches(ProvingAlgorithm):
    """Colors two batches of intervals with at most 3/2 times the optimal number of colors.

    The first batch takes its colors from a stack. The second is split into chains of disjoint
    intervals, which are retired in pairs that together cover all that remains. In round i, one
    chain gets the new color ω + i, and the other the i-th color from the bottom of the stack,
    which the first batch cannot be using there.
    """

    needs = Needs(intervals=True, max_k=2)
    bound = "at most ⌊3ω/2⌋ colors"
    source = f"{BATCH_COLORING}, the algorithm TwoBatches, corrected for odd ω"

    def color(self, batch: Batch, view: View) -> list[int]:
        intervals, start = view.graph.intervals, batch.vertices.start
        assert intervals is not None
        if batch.index == 1:
            return from_a_stack(intervals)
        return self.second_batch(intervals, start)

    def second_batch(self, intervals: Intervals, start: int) -> list[int]:
        """The colors of the intervals from `start` on, if the others have theirs `from_a_stack`."""
        omega = len(intervals.largest_clique())
        chain_of = dict(enumerate(self.chains(intervals, start), start))
        x_rounds = {vertex: chain // 2 for vertex, chain in chain_of.items() if chain % 2 == 0}
        on_x = sweep(intervals, range(start), range(1, omega + 1), x_rounds)
        return [on_x.get(vertex, omega + chain // 2 + 1) for vertex, chain in chain_of.items()]

    def chains(self, intervals: Intervals, start: int) -> list[int]:
        return chains_in_rounds(intervals, start)

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        if scope.objective == "sum":
            return None
        return Guarantee(cls.bound, times_optimum=Fraction(3, 2))

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        assert outcome.graph.intervals is not None
        omega = len(outcome.graph.intervals.largest_clique())
        yield Claim("at most ⌊3ω/2⌋ colors", outcome.largest_color, at_most=3 * omega // 2)
