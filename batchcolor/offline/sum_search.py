"""Tightens the bracket on the least weighted sum of one connected graph."""

from random import Random

import numpy as np

from ..graphs.arrays import Ints
from ..graphs.greedy import first_fit
from . import costs, models
from .annealing import MELTING, POLISHING, Style, anneal
from .blocks import find_prices, find_prices_by_list
from .budget import Budget
from .chromatic import fewest_colors
from .class_search import ClassSearch
from .color_bounds import Bounds
from .prices import UNIT
from .recurrences import by_elimination
from .set_list import SetList, list_of
from .set_search import MOST_VERTICES, Matrix, SetSearch, complement_of, matrix_of
from .sum_bounds import SumBounds

#: Below this many vertices, annealing needs no help to find a good start, and may well be brief.
_SMALL = 100
#: The maximal independent sets are listed first if they are few, and last if they can be at all.
_FEW_VERTICES, _FEW_SETS = 40, 4000
_LISTED_VERTICES, _LISTED_SETS = 150, 60_000


def search(piece: SumBounds, budget: Budget) -> None:
    neighbors, entries = piece.neighbors, piece.packed.entries
    if not budget.affords(costs.LIST_ENTRY * entries):
        return
    patience = costs.PATIENCE_ENTRY * entries
    domains = [range(1, len(around) + 2) for around in neighbors]
    if coloring := by_elimination(neighbors, piece.weights, domains, budget.part(0.3)):
        piece.solved(coloring, "elimination")
        return
    # A small graph is usually settled here, without loading a kernel.
    if sets := _listed(piece, _FEW_VERTICES, _FEW_SETS, budget.part(0.2)):
        prices = find_prices_by_list(piece, sets, budget.part(0.3, 0.05))
        _search_classes(piece, sets, prices, budget.part(0.5, 1))
    if not piece.is_open:
        return
    if len(piece.weights) >= _SMALL:
        budget.expect_many_steps()
    _better_cliques(piece, budget.part(0.06, patience / 10))
    _other_starts(piece, budget.part(0.1, patience))
    annealer = _Annealer(piece)
    annealer.try_styles(budget.part(0.12, patience / 2))
    if not piece.is_open:
        return
    prices = find_prices(piece, budget.part(0.55))
    annealer.run(budget.part(0.15 if _is_nearly_closed(piece) else 0.6, 3 * patience))
    if sets := _listed(piece, _LISTED_VERTICES, _LISTED_SETS, budget.part(0.15)):
        _search_classes(piece, sets, prices, budget.part(0.85))
    elif piece.is_open and _is_nearly_closed(piece):
        _solve_model(piece, budget.part(0.8))
    annealer.run(budget.part(0.98))


def _is_nearly_closed(piece: SumBounds) -> bool:
    """Then an exact method has a chance."""
    return piece.upper - piece.lower <= max(min(0.08 * piece.lower, 30), 0.03 * piece.lower)


def _better_cliques(piece: SumBounds, budget: Budget) -> None:
    size, rng = len(piece.weights), Random(0)
    if size <= MOST_VERTICES and budget.part(0.3).affords(costs.set_search(size)):
        apart = complement_of(matrix_of(piece.packed))
        piece.offer_cliques(_largest_first(apart, piece.weight_array, budget.part(0.5)))
    each = costs.SET_ENTRY * piece.packed.entries + costs.LIST_VERTEX * size
    while piece.is_open and budget.affords(each):
        # Growing the cliques again, in another order, tends to move vertices into larger ones.
        groups = sorted(piece.cliques, key=lambda clique: -len(clique) * rng.uniform(0.3, 1))
        piece.offer_cliques([v for clique in groups for v in rng.sample(clique, len(clique))])


def _other_starts(piece: SumBounds, budget: Budget) -> None:
    """In a large graph, annealing may find neither the largest classes nor the fewest."""
    size, graph = len(piece.weights), piece.packed
    if not piece.is_open or size < _SMALL:
        return
    if size <= MOST_VERTICES and budget.part(0.3).affords(costs.set_search(size)):
        order = _largest_first(matrix_of(graph), piece.weight_array, budget.part(0.4))
        piece.offer(first_fit(graph, order))
    if piece.is_open and graph.entries >= 10 * size:
        fewest_colors(fewest := Bounds(graph, piece.coloring, budget), budget)
        piece.offer(first_fit(graph, np.argsort(fewest.coloring, kind="stable")))


def _largest_first(adjacent: Matrix, weights: Ints, budget: Budget) -> list[int]:
    """The vertices of a heavy independent set, then those of one in the rest, and so on."""
    sets, waiting, order = SetSearch(adjacent), weights.copy(), []
    while len(found := sets.heaviest(waiting, 0, budget.part(0.15))[0]):
        order += found.tolist()
        waiting[found] = 0
    return [*order, *np.flatnonzero(waiting).tolist()]


class _Annealer:
    """Anneals again and again from the best coloring, mostly in the style that does better."""

    def __init__(self, piece: SumBounds) -> None:
        self._piece, self._runs = piece, 0
        self._results = dict.fromkeys(MELTING, 0)

    def try_styles(self, budget: Budget) -> None:
        for done, style in enumerate(MELTING):
            self._results[style] = self._anneal(style, budget.part(1 / (len(MELTING) + 0.5 - done)))
        self._anneal(POLISHING, budget)

    def run(self, budget: Budget) -> None:
        piece = self._piece
        longest = costs.PATIENCE_ENTRY * piece.packed.entries
        while piece.is_open and budget.left > 0:
            before, styles = budget.left, sorted(MELTING, key=self._results.__getitem__)
            turn = budget.part(1, budget.left if budget.left < 1.5 * longest else longest)
            self._anneal(styles[self._runs % 3 == 2], turn.part(0.8))
            self._anneal(POLISHING, turn)
            if before - budget.left < 0.1 * min(before, longest):  # It cannot afford to begin.
                return

    def _anneal(self, style: Style, budget: Budget) -> int:
        piece, self._runs = self._piece, self._runs + 1
        if not piece.is_open:
            return piece.upper
        return piece.offer(
            anneal(piece.packed, piece.weights, piece.coloring, style, self._runs, budget)
        )


def _listed(piece: SumBounds, vertices: int, sets: int, budget: Budget) -> SetList | None:
    is_wanted = piece.is_open and len(piece.weights) <= vertices
    return list_of(piece.neighbors, sets, budget) if is_wanted else None


def _search_classes(piece: SumBounds, sets: SetList, prices: Ints, budget: Budget) -> None:
    classes = ClassSearch(sets, piece.weights, prices)
    while piece.is_open and (found := classes.find(piece.lower, budget)) is not None:
        if isinstance(found, list):
            piece.offer(found)
        else:
            piece.prove(piece.lower + 1, "class-search")


def _solve_model(piece: SumBounds, budget: Budget) -> None:
    neighbors, size = piece.neighbors, len(piece.weights)
    highest = piece.packed.lengths + 1
    # A color above a vertex's price adds that much to the bound, and there is only so much room.
    # The block's bound was rounded up, by less than 1.
    room = UNIT * (piece.upper - piece.shown + 1)
    for block in piece.blocks:
        limits = (block.prices + room // piece.weight_array[block.members]) // UNIT
        highest[block.members] = np.minimum(highest[block.members], limits)
    domains = [range(1, color + 1) for color in highest.tolist()]
    hint = first_fit(neighbors, sorted(range(size), key=piece.coloring.__getitem__))
    lower, coloring = models.least_sum(neighbors, piece.weights, domains, hint, budget)
    piece.offer(coloring)
    piece.prove(lower, "cp-sat")
