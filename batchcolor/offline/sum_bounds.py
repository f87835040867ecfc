"""What is known of the least weighted sum of one connected graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..graphs.arrays import Ints, Lists, PackedLists
from .cliques import clique_partition
from .solution import compact


@dataclass(frozen=True)
class Block:
    """Some vertices, whose own least sum is at least `lower` by their `prices`."""

    #: In the order that makes the check quick.
    members: list[int]
    prices: Ints
    lower: int
    #: How `verify` is to find the heaviest independent sets: "sweep" or "branch".
    check: str


class SumBounds:
    def __init__(self, neighbors: Lists, weights: Sequence[int]) -> None:
        self.neighbors, self.weights = neighbors, weights
        self.coloring: Ints = np.zeros(0, np.int32)
        self.lower, self.upper, self.method = 0, 2**62, "cliques"
        #: They hold every vertex once. A block is made of whole cliques, and stands in for them.
        self.cliques: list[list[int]] = []
        self.blocks: list[Block] = []
        #: What the cliques and blocks prove. Any more of `lower` is the word of a search.
        self.shown = 0

    @property
    def is_open(self) -> bool:
        return self.lower < self.upper

    @cached_property
    def packed(self) -> PackedLists:
        return PackedLists.of(self.neighbors)

    @cached_property
    def weight_array(self) -> Ints:
        return np.array(self.weights, np.int64)

    def offer(self, coloring: Ints | Sequence[int] | None) -> int:
        """Returns what the coloring costs once its heaviest classes come first."""
        if coloring is None:
            return self.upper
        colors = compact(coloring, self.weight_array)
        if (cost := int(colors @ self.weight_array)) < self.upper:
            self.coloring, self.upper = colors, cost
        return cost

    def prove(self, lower: int, method: str) -> None:
        if lower > self.lower:
            self.lower, self.method = lower, method

    def solved(self, coloring: list[int], method: str) -> None:
        self.offer(coloring)
        self.prove(self.upper, method)

    def least_sum_of(self, cliques: Lists) -> int:
        """Within a clique all colors differ, and at best the heavier vertices get the smaller."""
        ranked = (sorted((self.weights[v] for v in clique), reverse=True) for clique in cliques)
        return sum(color * w for weights in ranked for color, w in enumerate(weights, 1))

    def offer_cliques(self, order: Sequence[int]) -> None:
        cliques = clique_partition(self.neighbors, order)
        # A tie is taken too, so that a search for better cliques keeps moving.
        if (lower := self.least_sum_of(cliques)) >= self.shown + bool(self.blocks):
            self.shown, self.cliques, self.blocks = lower, cliques, []
            self.prove(lower, "cliques")

    def offer_blocks(self, blocks: list[Block]) -> None:
        rest = self.least_sum_of(self._cliques_outside(blocks))
        if (lower := rest + sum(block.lower for block in blocks)) > self.shown:
            self.shown, self.blocks = lower, blocks
            self.prove(lower, "prices")

    def cliques_outside_blocks(self) -> list[list[int]]:
        return self._cliques_outside(self.blocks)

    def _cliques_outside(self, blocks: list[Block]) -> list[list[int]]:
        inside = {vertex for block in blocks for vertex in block.members}
        return [clique for clique in self.cliques if clique[0] not in inside]

    def clique_prices(self, unit: int) -> Ints:
        """Prices that prove as much as the cliques do, if all weights are equal."""
        prices = np.zeros(len(self.weights), np.int64)
        for clique in self.cliques:
            prices[clique] = unit * len(clique)
        return prices
