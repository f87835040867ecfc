"""What is known about the optimum of one graph, with the evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..graphs.arrays import Ints

Witness = dict[str, Any]
_AMOUNTS = ("lower", "prices", "weights")


@dataclass(frozen=True)
class Solution:
    """`coloring` is proper and costs `upper`; `witness` (plain JSON) is the reason for `lower`."""

    lower: int
    upper: int
    method: str
    coloring: Ints
    witness: Witness

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def relabeled(self, labels: Ints) -> "Solution":
        """The solution of `graph.relabeled(labels)`."""
        witness = renamed(self.witness, labels.tolist())
        return replace(self, coloring=self.coloring[np.argsort(labels)], witness=witness)


def renamed(witness: Any, names: Sequence[int]) -> Any:
    """In a witness, every number is a vertex unless its key is one of `_AMOUNTS`."""
    if isinstance(witness, dict):
        return {k: v if k in _AMOUNTS else renamed(v, names) for k, v in witness.items()}
    if isinstance(witness, list):
        return [renamed(item, names) for item in witness]
    return names[witness] if isinstance(witness, int) else witness


def compact(colors: Any, weights: Any = None) -> Ints:
    """The same classes, numbered 1, 2, … from the heaviest, which is best for both objectives."""
    classes = np.asarray(colors)
    if not len(classes) or classes.max() > 2 * len(classes):
        classes = np.unique(classes, return_inverse=True)[1]
    # A color that is not used weighs nothing, so it comes last and leaves no gap.
    order = np.argsort(-np.bincount(classes, weights), kind="stable")
    return (np.argsort(order) + 1).astype(np.int32).take(classes)
