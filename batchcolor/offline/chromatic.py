"""The fewest colors for a graph with no helpful structure."""

import numpy as np

from ..base.kernels import LARGE
from ..graphs.arrays import Lists, PackedLists
from ..graphs.cores import outside_core, without
from ..graphs.greedy import fill_in
from . import costs, models
from .budget import Budget
from .cliques import complement, masks_of, maximal_cliques
from .color_bounds import Bounds
from .deciders import backtrack, coloring_by
from .mycielski import colors_needed, mycielski_bound
from .pieces import components, induced, peel
from .portfolio import Portfolio
from .set_search import MOST_VERTICES, SetSearch, complement_of, matrix_of
from .solution import renamed

_MASKED_VERTICES, _BACKTRACKED_VERTICES = 3000, 60
_COVER_VERTICES, _COVER_SETS = 500, 5000


def fewest_colors(whole: Bounds, budget: Budget) -> None:
    """Tighten the bounds: peel the graph, and search each component that remains."""
    entries = whole.graph.entries
    if not whole.is_open or (entries >= LARGE and _in_core(whole, budget)):
        return
    if entries < LARGE or costs.PEEL_ENTRY * entries < 0.1 * budget.left:
        if budget.affords(costs.PEEL_ENTRY * entries):
            _in_pieces(whole, budget)
    else:
        _search(whole, budget, peeled_at=whole.lower)


def _in_core(whole: Bounds, budget: Budget) -> bool:
    """If many vertices have so few neighbors that they can be colored last, solve the rest."""
    graph = whole.graph
    if not budget.affords(costs.ARRAY_ENTRY * graph.entries):
        return True
    gone = outside_core(graph, whole.lower)
    if 10 * len(gone) < len(graph):
        return False
    kept, core = without(graph, gone)
    colors = np.zeros(len(graph), np.int32)
    if len(kept):
        piece = Bounds(core, whole.coloring[kept], budget)
        piece.prove(whole.lower, "")
        fewest_colors(piece, budget.part(0.98))
        whole.prove(piece.lower, piece.method, renamed(piece.witness, kept.tolist()))
        colors[kept] = piece.coloring
    fill_in(colors, graph, gone[::-1])
    whole.offer(colors)
    return True


def _in_pieces(whole: Bounds, budget: Budget) -> None:
    neighbors = list(whole.graph)
    kept, removed = peel(neighbors, whole.lower, budget.part(0.1))
    pieces: dict[Lists, list[list[int]]] = {}
    for members in sorted(components(neighbors, kept), key=len):
        pieces.setdefault(induced(neighbors, members), []).append(members)

    colors = [0] * len(neighbors)
    for at, (shape, copies) in enumerate(pieces.items()):
        share = budget.part(1 if at == len(pieces) - 1 else 0.5)
        piece = Bounds(PackedLists.of(shape), whole.coloring[copies[0]], share)
        # A piece need not do better than what the whole is known to need.
        piece.prove(whole.lower, "")
        _search(piece, share, peeled_at=whole.lower)
        whole.prove(piece.lower, piece.method, renamed(piece.witness, copies[0]))
        for members in copies:
            for vertex, color in zip(members, piece.coloring.tolist(), strict=True):
                colors[vertex] = color
    for vertex, model in reversed(removed):
        taken = {colors[u] for u in neighbors[vertex]}
        colors[vertex] = colors[model] if model >= 0 else min({*range(1, len(taken) + 2)} - taken)
    whole.offer(colors)


def _search(piece: Bounds, budget: Budget, peeled_at: int) -> None:
    graph, size = piece.graph, len(piece.graph)
    if piece.is_open and size <= MOST_VERTICES and budget.affords(costs.set_search(size)):
        cliques = SetSearch(complement_of(matrix_of(graph)))
        ones = np.ones(size, np.int64)
        piece.offer_clique(cliques.heaviest(ones, len(piece.clique), budget.part(0.1, 1))[0].tolist())
        if piece.is_open and piece.lower > peeled_at:
            # A larger clique lets more be peeled.
            fewest_colors(piece, budget)
            return
    if piece.is_open and size <= _MASKED_VERTICES and budget.affords(costs.LIST_ENTRY * graph.entries):
        masks = masks_of(graph)
        witness = mycielski_bound(masks, budget.part(0.02, 0.05))
        piece.prove(colors_needed(witness), "mycielski", witness)
        quick = budget.part(0.5, 0.05 if size <= _BACKTRACKED_VERTICES else 0)
        while piece.is_open and quick.left > 0:
            piece.settle(piece.upper - 1, backtrack(masks, piece.upper - 1, quick), "backtracking")
    with Portfolio(piece) as portfolio:
        if size <= _COVER_VERTICES:
            portfolio.run(budget.part(0.1, 0.6))
            _cover(piece, budget.part(0.7))
        portfolio.run(budget)


def _cover(piece: Bounds, budget: Budget) -> None:
    """Choose the color classes from a list, where that list is short.

    With n vertices, k colors and no independent set above α, each class has at least n − (k − 1)α
    vertices. CP-SAT's relaxation of the choice is the fractional chromatic number.
    """
    n = len(piece.graph)
    if not (piece.is_open and budget.affords(costs.set_search(n))):
        return
    search = SetSearch(matrix_of(piece.graph))
    # Its largest class shows how large α is at least, and in a sparse graph the proof is too long.
    known = int(np.bincount(piece.coloring).max())
    patience = budget.part(0.25, 1.5 if known <= 20 else 0.2)
    larger, is_proved = search.heaviest(np.ones(n, np.int64), known, patience)
    if not is_proved:
        return
    alpha = max(known, len(larger))
    piece.prove(-(-n // alpha), "independence")
    while piece.is_open:
        least = n - (piece.lower - 1) * alpha
        # If every maximal set is listed, the list serves for any number of colors.
        most = piece.lower if least > 1 else piece.upper - 1
        if least > 1:
            sets = search.all_maximal(least, _COVER_SETS, budget.part(0.3, 2))
        else:
            apart = complement(masks_of(piece.graph))
            sets = maximal_cliques(apart, _COVER_SETS, budget.part(0.6, 0.3))
        if sets is None or not budget.affords(costs.MODEL_SET * len(sets), models.CP_SAT):
            return
        lower, classes = models.cover(sets, n, most, least == alpha and most == piece.lower, budget)
        if classes:
            piece.offer(coloring_by(classes, n))
        if lower <= piece.lower:
            return
        piece.prove(lower, "set-cover")
