"""TwoBatches for any number of batches."""

from collections.abc import Iterator
from fractions import Fraction

from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope

from ._greedy_intervals import greedy, lowered
from ._stacks import from_a_stack
from .two_batches import TwoBatches


def _budget(batches: int, omega: int) -> int:
    """The most colors after so many batches."""
    pairs, single = divmod(batches, 2)
    return pairs * (3 * omega // 2) + single * omega


class PairedBatches(ProvingAlgorithm):
    """Runs `two-batches` on each pair of batches, but is greedy wherever that is safe.

    Each pair has colors of its own, above all earlier ones, so three batches take at most 5ω/2.

    A greedy answer goes from left to right, by First-Fit or by the tightest fit, and so adds at
    most ω colors. The second batch of a pair takes the cheapest answer, since no later pair depends
    on it. A first batch is greedy if it is the last of the game, or if it stays ω below the pair's
    budget: then the second can be greedy too. That stays true as ω grows.
    """

    needs = Needs(intervals=True)
    bound = "at most ⌊3ω/2⌋ colors for each pair of batches, and ω for a batch left over"
    source = f"From the algorithm TwoBatches of {BATCH_COLORING}"

    def start(self, view: View) -> None:
        self.largest = 0
        #: ω, as it was when it was last needed.
        self.omega = 1
        #: If the last batch opened a pair from a stack: its first vertex, and the color below it.
        self.pair: tuple[int, int] | None = None

    def color(self, batch: Batch, view: View) -> list[int]:
        colors, pair, self.pair = greedy(batch, view, self.largest), self.pair, None
        if_greedy = max([self.largest, *colors])
        opens_a_pair = batch.index % 2 and batch.index != view.rules.k
        if pair is not None and if_greedy > self.largest:
            colors = min(colors, self._close(pair, batch, view), key=max)
        elif opens_a_pair and not self._is_safe(if_greedy, batch, view):
            assert batch.graph.intervals is not None
            self.pair = batch.vertices.start, self.largest
            colors = from_a_stack(batch.graph.intervals, self.largest)
        self.largest = max([self.largest, *colors])
        return colors

    def _is_safe(self, largest: int, batch: Batch, view: View) -> bool:
        def leaves_room() -> bool:
            return largest + self.omega <= _budget(batch.index + 1, self.omega)

        # To find ω takes a pass over the whole game, and an older value mostly does.
        if not leaves_room():
            assert view.graph.intervals is not None
            self.omega = len(view.graph.intervals.largest_clique())
        return leaves_room()

    def _close(self, pair: tuple[int, int], batch: Batch, view: View) -> list[int]:
        (first, below), intervals = pair, view.graph.intervals
        assert intervals is not None
        colors = TwoBatches().second_batch(intervals[first:], batch.vertices.start - first)
        return lowered(batch, view, [below + color for color in colors])

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        if scope.objective == "sum" or scope.most_batches is None:
            return None
        return Guarantee(cls.bound, times_optimum=Fraction(_budget(scope.most_batches, 2), 2))

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        assert outcome.graph.intervals is not None
        omega = len(outcome.graph.intervals.largest_clique())
        yield Claim(self.bound, outcome.largest_color, at_most=_budget(outcome.batches, omega))
