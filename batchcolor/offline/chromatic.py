"""The fewest colors for a graph with no helpful structure."""

import numpy as np

from ..base.kernels import LARGE
from ..graphs.arrays import Ints, Lists, PackedLists
from ..graphs.cores import outside_core, without
from ..graphs.greedy import fill_in
from . import costs
from .budget import Budget
from .cliques import masks_of
from .color_bounds import Bounds
from .covering import cover
from .deciders import backtrack
from .mycielski import colors_needed, mycielski_bound
from .pieces import components, induced, peel
from .portfolio import Portfolio
from .set_search import MOST_VERTICES, SetSearch, complement_of, matrix_of
from .solution import renamed

_MASKED_VERTICES, _BACKTRACKED_VERTICES = 3000, 60
_COVER_VERTICES, _DENSEST_VERTICES = 500, 1000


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
        colors[kept] = _in_part(whole, kept, core, budget.part(0.98))
    fill_in(colors, graph, gone[::-1])
    whole.offer(colors)
    return True


def _in_densest_part(whole: Bounds, budget: Budget) -> None:
    """For a lower bound on a graph too large for the methods that prove one."""
    kept, part = np.arange(len(whole.graph)), whole.graph
    while len(part) > _DENSEST_VERTICES:
        if not budget.affords(costs.ARRAY_ENTRY * part.entries):
            return
        stay, part = without(part, np.argsort(part.lengths, kind="stable")[: len(part) // 3])
        kept = kept[stay]
    _in_part(whole, kept, part, budget)


def _in_part(whole: Bounds, members: Ints, graph: PackedLists, budget: Budget) -> Ints:
    """Colors the subgraph on `members`. The whole needs whatever that is shown to need."""
    part = Bounds(graph, whole.coloring[members], budget)
    part.prove(whole.lower, "")
    fewest_colors(part, budget)
    whole.prove(part.lower, part.method, renamed(part.witness, members.tolist()))
    return part.coloring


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
    if piece.is_open and size > MOST_VERTICES:
        _in_densest_part(piece, budget.part(0.2))
    elif piece.is_open and budget.affords(costs.set_search(size)):
        cliques, ones = SetSearch(complement_of(matrix_of(graph))), np.ones(size, np.int64)
        larger, _ = cliques.heaviest(ones, len(piece.clique), budget.part(0.1))
        piece.offer_clique(larger.tolist())
    if piece.is_open and piece.lower > peeled_at:
        # A higher bound lets more be peeled.
        fewest_colors(piece, budget)
        return
    can_be_masked = piece.is_open and size <= _MASKED_VERTICES
    if can_be_masked and budget.affords(costs.LIST_ENTRY * graph.entries):
        masks = masks_of(graph)
        witness = mycielski_bound(masks, budget.part(0.02, 0.05))
        piece.prove(colors_needed(witness), "mycielski", witness)
        quick = budget.part(0.5, 0.05 if size <= _BACKTRACKED_VERTICES else 0)
        while piece.is_open and quick.left > 0:
            piece.settle(piece.upper - 1, backtrack(masks, piece.upper - 1, quick), "backtracking")
    with Portfolio(piece) as portfolio:
        if size <= _COVER_VERTICES:
            portfolio.run(budget.part(0.1, 0.4))
            cover(piece, budget.part(0.7))
        portfolio.run(budget)
