"""The maximal independent sets of a small graph, as a matrix. Weighing them takes no kernel."""

from collections.abc import Sequence

import numpy as np

from ..base.kernels import Int32Table, Int64Table
from ..graphs.arrays import Floats, Lists
from . import costs
from .budget import Budget
from .cliques import complement, masks_of, maximal_cliques


class SetList:
    def __init__(self, masks: Sequence[int], sets: Sequence[int]) -> None:
        """`masks` has each vertex's neighbors, and `sets` all maximal independent sets, as bits."""
        self.order = np.arange(len(masks))
        # Floats for the sake of fast products, which are exact on whole numbers of this size.
        self.adjacent, self.members = _matrix(masks, len(masks)), _matrix(sets, len(masks))

    def heaviest_sets(self, weights: Int64Table, budget: Budget) -> Int32Table | None:
        """For each column of weights, a column with a 1 for each member of the heaviest set."""
        if not budget.spend(costs.PRODUCT_CELL * self.members.size * weights.shape[1]):
            return None
        best = (self.members @ np.maximum(weights, 0.0)).argmax(axis=0)
        chosen: Int32Table = (self.members[best].T * (weights > 0)).astype(np.int32)
        return chosen


def list_of(neighbors: Lists, most: int, budget: Budget) -> SetList | None:
    """None if there are over `most` sets, or the budget runs out."""
    masks = masks_of(neighbors)
    sets = maximal_cliques(complement(masks), most, budget)
    return None if sets is None else SetList(masks, sets)


def _matrix(masks: Sequence[int], size: int) -> Floats:
    packed = b"".join(mask.to_bytes(-(-size // 8), "little") for mask in masks)
    rows = np.frombuffer(packed, np.uint8).reshape(len(masks), -1)
    return np.unpackbits(rows, axis=1, count=size, bitorder="little").astype(float)
