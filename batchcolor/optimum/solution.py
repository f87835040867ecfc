"""What is known about the optimum of one graph, with the evidence."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Ints


@dataclass(frozen=True)
class Solution:
    """`coloring` is proper and costs `upper`; `witness` (plain JSON) is the reason for `lower`."""

    lower: int
    upper: int
    method: str
    coloring: Ints
    witness: dict[str, Any]

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def relabeled(self, labels: Ints) -> "Solution":
        """The solution of `graph.relabeled(labels)`."""
        return Solution(
            self.lower, self.upper, self.method, self.coloring[np.argsort(labels)], self.witness
        )
