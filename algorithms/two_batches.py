"""TwoBatches, in a form that needs no regions. docs/two-batches.md has the proof."""

from collections.abc import Iterator
from fractions import Fraction

from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope
from batchcolor.graphs.intervals import Intervals

from ._chains import Chains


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
        omega = len(intervals.largest_clique())
        chain_of = dict(enumerate(self.chains(intervals, start), start)) if batch.index == 2 else {}

        # In batch 2 this repeats the sweep of batch 1, over a stack that is now ω deep.
        colors, stack = [0] * len(intervals), list(range(omega, 0, -1))
        for vertex, starts in intervals.ends_in_order():
            if vertex in chain_of:
                if starts:
                    earlier_rounds, is_y = divmod(chain_of[vertex], 2)
                    colors[vertex] = omega + earlier_rounds + 1 if is_y else stack[earlier_rounds]
            elif starts:
                colors[vertex] = stack.pop()
            else:
                stack.append(colors[vertex])
        return colors[start:]

    def chains(self, intervals: Intervals, start: int) -> list[int]:
        """For each interval from `start` on, its chain. X and Y of round 1 are 0 and 1."""
        chains = Chains(intervals, start)
        for x in range(0, chains.count - 1, 2):
            chains.cover(x, x + 1)
            chains.retire(x)
            chains.retire(x + 1)
        if chains.count % 2:
            chains.retire(chains.count - 1)
        return chains.retired_in

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        if scope.objective == "sum":
            return None
        return Guarantee(cls.bound, times_optimum=Fraction(3, 2))

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        assert outcome.graph.intervals is not None
        omega = len(outcome.graph.intervals.largest_clique())
        yield Claim("at most ⌊3ω/2⌋ colors", outcome.largest_color, at_most=3 * omega // 2)
