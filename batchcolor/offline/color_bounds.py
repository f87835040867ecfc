"""What is known of the fewest colors of one graph."""

from collections.abc import Sequence

import numpy as np

from ..graphs.arrays import Ints, PackedLists
from ..graphs.greedy import dsatur, fill_in
from . import costs
from .budget import Budget
from .cliques import greedy_clique
from .deciders import Answer
from .solution import Witness, compact


class Bounds:
    """A graph's best coloring and best lower bound so far."""

    def __init__(self, graph: PackedLists, coloring: Ints, budget: Budget) -> None:
        self.graph, self.coloring = graph, compact(coloring)
        self.lower, self.upper, self.method = 0, int(self.coloring.max()), ""
        self.witness: Witness = {}
        self.clique: list[int] = []
        self.offer_clique(greedy_clique(graph, 20))
        if self.is_open and budget.affords(costs.DSATUR_ENTRY * graph.entries):
            self.offer(dsatur(graph))

    @property
    def is_open(self) -> bool:
        return self.lower < self.upper

    def offer(self, coloring: Ints | Sequence[int]) -> None:
        colors = compact(coloring)
        if (count := int(colors.max())) < self.upper:
            self.coloring, self.upper = colors, count

    def offer_clique(self, clique: list[int]) -> None:
        self.clique = max(self.clique, clique, key=len)
        self.prove(len(clique), "clique", {"kind": "clique", "vertices": clique})

    def prove(self, lower: int, method: str, witness: Witness | None = None) -> None:
        if lower > self.lower:
            self.lower, self.method = lower, method
            self.witness = witness or {"kind": "solver", "lower": lower}

    def settle(self, colors: int, answer: Answer, method: str) -> None:
        if answer is False:
            self.prove(colors + 1, method)
        elif answer is not None:
            self.offer(answer)


def first_bounds(graph: PackedLists, budget: Budget) -> Bounds:
    colors = np.zeros(len(graph), np.int32)
    fill_in(colors, graph, np.argsort(-graph.lengths, kind="stable"))
    return Bounds(graph, colors, budget)
