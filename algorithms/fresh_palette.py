"""The k-competitive algorithm for any graph."""

from collections.abc import Iterator

from batchcolor import Batch, Claim, Outcome, View
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope

from ._optimal_batches import OptimalBatches


class FreshPalette(OptimalBatches, ProvingAlgorithm):
    """Colors each batch optimally, with colors that it has not used before."""

    bound = "at most k·OPT colors, known k or not"
    source = f"{BATCH_COLORING}, Lemma 2"

    def start(self, view: View) -> None:
        super().start(view)
        self.used = self.seen = 0

    def color(self, batch: Batch, view: View) -> list[int]:
        # From the view and not from our answers, which a `Colorer` may have overruled.
        self.used, self.seen = max([self.used, *view.colors[self.seen :]]), batch.vertices.start
        return [self.used + color for color in self.optimal(batch.graph, "colors")]

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        """Given the `work` to solve every batch."""
        if scope.objective == "sum" or scope.most_batches is None:
            return None
        return Guarantee("at most k·OPT colors", times_optimum=scope.most_batches)

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if outcome.rules.objective == "colors":
            yield self.guarantee("at most k·OPT colors after k batches", outcome, outcome.batches)
