"""The k-competitive algorithm for sum coloring."""

from collections.abc import Iterator

from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.citations import BATCH_COLORING

from ._optimal_batches import OptimalBatches


class KBatchColor(OptimalBatches):
    """Colors each batch with the least sum, then gives batch i the colors i, k + i, 2k + i, …."""

    needs = Needs(known_k=True)
    bound = "sum at most k·OPT"
    source = f"{BATCH_COLORING}, the algorithm k-BatchColor"

    def color(self, batch: Batch, view: View) -> list[int]:
        assert view.rules.k is not None
        return [view.rules.k * (c - 1) + batch.index for c in self.optimal(batch.graph, "sum")]

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if outcome.rules.objective == "sum" and outcome.rules.k is not None:
            yield self.guarantee("sum at most k·OPT", outcome, outcome.rules.k)
