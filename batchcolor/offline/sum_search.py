"""Tightens the bracket on the least weighted sum of one connected graph."""

from random import Random

import numpy as np

from ..graphs.arrays import Ints
from ..graphs.greedy import first_fit
from . import costs, models
from .annealing import STYLES, anneal
from .blocks import find_prices
from .budget import Budget
from .class_search import ClassSearch
from .cliques import complement, masks_of, maximal_cliques
from .local_search import Tabu
from .prices import UNIT
from .recurrences import by_elimination
from .set_search import MOST_VERTICES, Matrix, SetSearch, complement_of, matrix_of
from .solution import compact
from .sum_bounds import SumBounds

_LISTED_VERTICES, _LISTED_SETS = 150, 60_000
#: The exact methods are tried only on a bracket this narrow, or on a graph that they can list.
_NEARLY_CLOSED = 1.08


def search(piece: SumBounds, budget: Budget) -> None:
    neighbors, entries = piece.neighbors, piece.packed.entries
    if not budget.affords(costs.LIST_ENTRY * entries):
        return
    domains = [range(1, len(around) + 2) for around in neighbors]
    if coloring := by_elimination(neighbors, piece.weights, domains, budget.part(0.3)):
        piece.solved(coloring, "elimination")
        return
    _better_cliques(piece, budget.part(0.06, costs.PATIENCE_ENTRY * entries / 10))
    _other_starts(piece, budget.part(0.08, costs.PATIENCE_ENTRY * entries / 10))
    annealer = _Annealer(piece)
    annealer.run(budget.part(0.15, costs.PATIENCE_ENTRY * entries))
    if not piece.is_open:
        return
    prices = find_prices(piece, budget.part(0.5))
    annealer.run(budget.part(0.15, 3 * costs.PATIENCE_ENTRY * entries))
    is_listed = _search_classes(piece, prices, budget.part(0.85))
    if piece.is_open and not is_listed and piece.upper <= _NEARLY_CLOSED * piece.lower:
        _solve_model(piece, budget.part(0.7))
    annealer.run(budget.part(0.97))


def _better_cliques(piece: SumBounds, budget: Budget) -> None:
    size, rng = len(piece.weights), Random(0)
    if size <= MOST_VERTICES and budget.part(0.3).affords(costs.set_search(size)):
        apart = complement_of(matrix_of(piece.packed))
        piece.offer_cliques(_largest_first(apart, piece.weight_array, budget.part(0.5)))
    each = costs.LIST_ENTRY * piece.packed.entries + costs.LIST_VERTEX * size
    while piece.is_open and budget.affords(each):
        # Growing the cliques again, in another order, tends to move vertices into larger ones.
        groups = sorted(piece.cliques, key=lambda clique: -len(clique) * rng.uniform(0.3, 1))
        piece.offer_cliques([v for clique in groups for v in rng.sample(clique, len(clique))])


def _other_starts(piece: SumBounds, budget: Budget) -> None:
    """In a large dense graph annealing finds neither the largest classes nor the fewest."""
    size, graph = len(piece.weights), piece.packed
    if not piece.is_open or size < 100 or graph.entries < 20 * size:
        return
    if size <= MOST_VERTICES and budget.part(0.3).affords(costs.set_search(size)):
        order = _largest_first(matrix_of(graph), piece.weight_array, budget.part(0.5))
        piece.offer(first_fit(graph, order))
    coloring: Ints | None = piece.coloring
    while coloring is not None and (colors := int(coloring.max()) - 1) > 1:
        piece.offer(first_fit(graph, np.argsort(coloring, kind="stable")))
        if not budget.affords(costs.FIRST_FIT_ENTRY * graph.entries + costs.tabu(size, colors)):
            break
        if (coloring := Tabu(graph, coloring, colors).run(budget)) is not None:
            coloring = compact(coloring)


def _largest_first(adjacent: Matrix, weights: Ints, budget: Budget) -> list[int]:
    """The vertices of a heavy independent set, then those of one in the rest, and so on."""
    sets, waiting, order = SetSearch(adjacent), weights.copy(), []
    while len(found := sets.heaviest(waiting, 0, budget.part(0.15))[0]):
        order += found.tolist()
        waiting[found] = 0
    return [*order, *np.flatnonzero(waiting).tolist()]


class _Annealer:
    """Anneals again and again from the best coloring, for ever longer, mostly in the best style."""

    def __init__(self, piece: SumBounds) -> None:
        self._piece, self._runs = piece, 0
        self._seconds = costs.PATIENCE_ENTRY * piece.packed.entries / 100
        self._results = dict.fromkeys(STYLES, 0)

    def run(self, budget: Budget) -> None:
        piece, results = self._piece, self._results
        while piece.is_open and budget.left > 0:
            is_trial = self._runs < len(STYLES) or self._runs % 2 == 0
            style = (
                STYLES[self._runs % len(STYLES)]
                if is_trial
                else min(STYLES, key=results.__getitem__)
            )
            is_last = self._runs >= len(STYLES) and budget.left < 2 * self._seconds
            share = budget.part(
                1 if is_last else 0.5, 2 * self._seconds if is_last else self._seconds
            )
            found = anneal(piece.packed, piece.weights, piece.coloring, style, self._runs, share)
            if found is None:
                return
            results[style] = piece.offer(found)
            self._runs += 1
            self._seconds *= 1.4


def _search_classes(piece: SumBounds, prices: Ints, budget: Budget) -> bool:
    """Says whether the graph's maximal independent sets were few enough for this search."""
    if not piece.is_open or len(piece.weights) > _LISTED_VERTICES:
        return False
    masks = masks_of(piece.neighbors)
    if (sets := maximal_cliques(complement(masks), _LISTED_SETS, budget.part(0.15))) is None:
        return False
    classes = ClassSearch(masks, sets, piece.weights, prices)
    while piece.is_open and (found := classes.find(piece.lower, budget)) is not None:
        if isinstance(found, list):
            piece.offer(found)
        else:
            piece.prove(piece.lower + 1, "class-search")
    return True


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
