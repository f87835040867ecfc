"""TwoBatches with a stack for each of two batches. docs/three-batches.md has the proof."""

from collections.abc import Iterator
from itertools import count, islice

from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope
from batchcolor.graphs.intervals import Intervals

from . import _shallow_intervals as shallow
from ._chains import chains_in_rounds
from ._greedy_intervals import greedy, lowered
from ._stacks import from_a_stack, sweep


class ThreeBatches(ProvingAlgorithm):
    """Colors three batches of intervals with at most twice the optimal number of colors.

    The first two batches take their colors from a stack each. The third is split into rounds of
    two chains, as in `two-batches`. In round i, each chain gets the i-th color from the bottom of
    one of the stacks, which are ω deep, so it needs no color of its own. While ω is at most 3, a
    sweep finds a better coloring of the second batch, with which 5 colors are enough.

    The last batch is greedy if that is cheaper. The second of three never is, so on easy inputs
    `paired-batches` takes far fewer colors.
    """

    needs = Needs(intervals=True, max_k=3)
    bound = "at most 2ω colors, and 5 if ω = 3"
    source = f"Proved here, from the algorithm TwoBatches of {BATCH_COLORING}"

    def start(self, view: View) -> None:
        #: For each batch that was colored from a stack, its vertices and its colors.
        self.stacks: list[tuple[range, range]] = []

    def color(self, batch: Batch, view: View) -> list[int]:
        intervals, old = view.graph.intervals, list(view.colors)
        assert intervals is not None
        omega, largest = len(intervals.largest_clique()), max(old, default=0)
        if batch.index == 2 and omega <= 3:
            colors = shallow.second_batch(intervals, old)
        elif batch.index <= 2:
            colors = from_a_stack(intervals[len(old) :], largest)
            self.stacks.append((batch.vertices, range(largest + 1, max(colors, default=0) + 1)))
        elif len(self.stacks) == 2:
            colors = lowered(batch, view, self._borrowed(intervals, omega, largest))
        elif omega <= 4:
            colors = lowered(batch, view, shallow.third_batch(intervals, old))
        else:
            # At most ω colors above the 5 of a shallow start.
            return greedy(batch, view, largest)
        if batch.index == view.rules.k and colors:
            return min(greedy(batch, view, largest), colors, key=max)
        return colors

    def _borrowed(self, intervals: Intervals, omega: int, largest: int) -> list[int]:
        """The third batch's colors. Colors above the `largest` make each stack ω deep."""
        start = self.stacks[1][0].stop
        chain_of = dict(enumerate(chains_in_rounds(intervals, start), start))
        unused = count(largest + 1)
        colors: dict[int, int] = {}
        for side, (owners, used) in enumerate(self.stacks):
            palette = [*used, *islice(unused, omega - len(used))]
            rounds = {vertex: chain // 2 for vertex, chain in chain_of.items() if chain % 2 == side}
            colors |= sweep(intervals, owners, palette, rounds)
        return [colors[vertex] for vertex in chain_of]

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        if scope.objective == "sum":
            return None
        if scope.most_optimum == 3:
            return Guarantee("at most 5 colors if ω = 3", constant=5)
        return Guarantee("at most 2ω colors", times_optimum=2)

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        assert outcome.graph.intervals is not None
        omega = len(outcome.graph.intervals.largest_clique())
        yield Claim(self.bound, outcome.largest_color, at_most=5 if omega == 3 else 2 * omega)
