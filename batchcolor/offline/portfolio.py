"""Local searches and a SAT solver take turns of growing length at narrowing a bracket on colors."""

from typing import Self

from . import costs
from .budget import Budget
from .color_bounds import Bounds
from .deciders import Sat
from .local_search import Eviction, Tabu

_FIRST_TURN, _GROWTH = 0.01, 1.7
#: Before turns are this long, the time that it takes to write a formula would not pay.
_FIRST_SAT_TURN = 0.04
_MOST_TABU_CELLS = 50_000_000


class Portfolio:
    """Each method aims at both ends of the bracket.

    One color fewer is the natural next step. But where a coloring with very few colors is hidden
    in a graph, it is often easier to find than the ones in between.
    """

    def __init__(self, piece: Bounds) -> None:
        self._piece, self._turn, self._seed = piece, _FIRST_TURN, 0
        self._searches: dict[tuple[type, int], Tabu | Eviction] = {}
        self._sats: dict[int, Sat] = {}
        #: The local search that last saved a color gets more time than the other.
        self._favorite: type = Tabu

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for sat in self._sats.values():
            sat.close()

    def run(self, budget: Budget) -> None:
        piece = self._piece
        while piece.is_open and (before := budget.left) > 0:
            self._search_locally(budget)
            if self._turn >= _FIRST_SAT_TURN:
                while self._decide(piece.lower, budget):
                    pass
                if piece.upper - piece.lower == 2:
                    self._decide(piece.upper - 1, budget)
            self._turn *= _GROWTH
            if budget.left == before and self._turn > before:  # Nothing is affordable.
                return

    def _search_locally(self, budget: Budget) -> None:
        piece = self._piece
        for kind in (Eviction, Tabu):
            # Where the bracket is narrow, a proof is more likely to close it than a coloring.
            turn = self._turn * (0.4 if piece.upper - piece.lower <= 2 else 2)
            turn *= 1 if kind is self._favorite else 0.3
            while self._search(kind, piece.upper - 1, budget.part(1, turn)):
                self._favorite = kind
            if piece.lower < piece.upper - 1:
                self._search(kind, piece.lower, budget.part(1, self._turn / 6))

    def _search(self, kind: type[Tabu | Eviction], colors: int, budget: Budget) -> bool:
        """Says whether it found a coloring."""
        piece, size = self._piece, len(self._piece.graph)
        cells = size * colors if kind is Tabu else size
        if not piece.is_open or budget.left <= 0 or cells > _MOST_TABU_CELLS:
            return False
        if (kind, colors) not in self._searches:
            budget.spend(costs.ARRAY_PASS + costs.ARRAY_ENTRY * size + costs.TABLE_CELL * cells)
            aims, self._seed = (piece.lower, piece.upper - 1), self._seed + 1
            self._searches = {key: s for key, s in self._searches.items() if s.colors in aims}
            self._searches[kind, colors] = kind(piece.graph, piece.coloring, colors, self._seed)
        if (coloring := self._searches[kind, colors].run(budget)) is not None:
            piece.offer(coloring)
        return coloring is not None

    def _decide(self, colors: int, budget: Budget) -> bool:
        """Says whether it got an answer."""
        piece = self._piece
        if not piece.is_open:
            return False
        if colors not in self._sats:
            writing = costs.SAT_CLAUSE * piece.graph.entries * colors
            if writing > 4 * self._turn or not budget.part(0.3).affords(writing):
                return False
            self._sats[colors] = Sat(list(piece.graph), colors, piece.clique)
        answer = self._sats[colors].run(budget.part(1, self._turn))
        piece.settle(colors, answer, "sat")
        return answer is not None
