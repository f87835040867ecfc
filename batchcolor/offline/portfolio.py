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
        self._piece, self._turn, self._searches_made = piece, _FIRST_TURN, 0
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
        while piece.is_open and budget.left > 0:
            before = budget.left
            for kind in (Eviction, Tabu):
                share = 1.0 if kind is self._favorite else 0.4
                # Where the bracket is narrow, a proof is as likely to close it as a coloring.
                turn = share * self._turn * (0.5 if piece.upper - piece.lower <= 2 else 1.5)
                while self._search(kind, piece.upper - 1, budget.part(1, turn)):
                    self._favorite = kind
                if piece.lower < piece.upper - 1:
                    self._search(kind, piece.lower, budget.part(1, self._turn / 6))
            if self._turn >= _FIRST_SAT_TURN:
                self._decide(piece.lower, budget)
                if piece.upper - piece.lower == 2:
                    self._decide(piece.upper - 1, budget)
            self._turn *= _GROWTH
            if budget.left == before:  # Nothing is affordable.
                return

    def _search(self, kind: type[Tabu | Eviction], colors: int, budget: Budget) -> bool:
        piece, size = self._piece, len(self._piece.graph)
        if not piece.is_open or budget.left <= 0:
            return False
        if (search := self._searches.get((kind, colors))) is None:
            if kind is Tabu and size * colors > _MOST_TABU_CELLS:
                return False
            budget.spend(costs.tabu(size, colors if kind is Tabu else 1))
            self._searches = {
                key: kept for key, kept in self._searches.items() if kept.colors == piece.lower
            } | {
                key: kept for key, kept in self._searches.items() if kept.colors == piece.upper - 1
            }
            self._searches_made += 1
            search = kind(piece.graph, piece.coloring, colors, self._searches_made)
            self._searches[kind, colors] = search
        if (coloring := search.run(budget)) is not None:
            piece.offer(coloring)
        return coloring is not None

    def _decide(self, colors: int, budget: Budget) -> None:
        piece = self._piece
        if not piece.is_open:
            return
        if colors not in self._sats:
            writing = costs.SAT_CLAUSE * piece.graph.entries * colors
            if writing > 4 * self._turn or not budget.part(0.3).affords(writing):
                return
            self._sats[colors] = Sat(list(piece.graph), colors, piece.clique)
        piece.settle(colors, self._sats[colors].run(budget.part(1, self._turn)), "sat")
