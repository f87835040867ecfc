"""The k-competitive algorithm for sum coloring."""

from collections.abc import Iterator

from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope

from ._optimal_batches import OptimalBatches


class KBatchColor(OptimalBatches, ProvingAlgorithm):
    """Colors each batch with the least sum, then gives batch i the colors i, k + i, 2k + i, …."""

    needs = Needs(known_k=True)
    bound = "sum at most k·OPT"
    source = f"{BATCH_COLORING}, the algorithm k-BatchColor"

    def color(self, batch: Batch, view: View) -> list[int]:
        assert view.rules.k is not None
        return [view.rules.k * (c - 1) + batch.index for c in self.optimal(batch.graph, "sum")]

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        """Given the `work` to solve every batch."""
        if scope.objective == "colors" or scope.most_batches is None:
            return None
        return Guarantee(cls.bound, times_optimum=scope.most_batches)

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if outcome.rules.objective == "sum" and outcome.rules.k is not None:
            yield self.guarantee("sum at most k·OPT", outcome, outcome.rules.k)
