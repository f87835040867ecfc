"""Bounds on colors from the independent sets of a graph, which are its possible color classes."""

import numpy as np

from ..graphs.small import bits
from . import costs, models
from .budget import Budget
from .cliques import complement, masks_of, maximal_cliques
from .color_bounds import Bounds
from .deciders import coloring_by
from .exact_cover import exact_cover
from .set_search import MOST_STEPS, SetSearch, matrix_of
from .solution import Witness

_MODELED_SETS, _EXACT_SETS = 5000, 50_000


def cover(piece: Bounds, budget: Budget) -> None:
    """Choose the color classes from a list, where that list is short.

    With n vertices, k colors and no independent set above α, each class has at least n − (k − 1)α
    vertices. If that is α, no two classes overlap. Otherwise CP-SAT chooses.
    """
    n = len(piece.graph)
    if not (piece.is_open and budget.affords(costs.set_search(n))):
        return
    search = SetSearch(matrix_of(piece.graph))
    if (alpha := _independence(piece, search, budget)) is None:
        return
    while piece.is_open:
        colors = piece.lower
        if (least := n - (colors - 1) * alpha) == alpha:
            sets = search.all_maximal(alpha, alpha, _EXACT_SETS, budget.part(0.3))
            if sets is None or not budget.affords(costs.MODEL_SET * len(sets)):
                return
            classes = exact_cover(sets, n, budget.part(0.7))
            piece.settle(colors, coloring_by(classes, n) if classes else classes, "set-cover")
        elif least > 1:
            sets = search.all_maximal(least, alpha, _MODELED_SETS, budget.part(0.3, 2))
            _choose(piece, sets, colors, budget)
        else:
            # Every maximal set is listed, so the list serves for any number of colors.
            apart = complement(masks_of(piece.graph))
            sets = maximal_cliques(apart, _MODELED_SETS, budget.part(0.6, 0.3))
            _weigh(piece, search, sets, budget.part(0.3))
            _choose(piece, sets, piece.upper - 1, budget)
            return
        if piece.lower == colors:
            return


def _independence(piece: Bounds, search: SetSearch, budget: Budget) -> int | None:
    """α, if it can be had. At least n ÷ α colors are needed."""
    n, first_step = len(piece.graph), budget.steps
    # The larger the sets, the less hope there is of a proof.
    patience = budget.part(0.25, 1.5 if n <= 14 * piece.upper else 0.2)
    largest, is_proved = search.heaviest(np.ones(n, np.int64), 0, patience)
    if not is_proved:
        return None
    can_be_checked = budget.steps - first_step <= MOST_STEPS
    witness = _witness(search, [1] * n) if can_be_checked else None
    piece.prove(-(-n // len(largest)), "independence", witness)
    return len(largest)


def _weigh(piece: Bounds, search: SetSearch, sets: list[int] | None, budget: Budget) -> None:
    """The same with the best weights, which gives the fractional chromatic number."""
    if sets is None or not budget.affords(costs.MODEL_SET * len(sets), models.CP_SAT):
        return
    if weights := models.fractional_weights(sets, len(piece.graph), budget):
        heaviest = max(sum(weights[v] for v in bits(members)) for members in sets)
        piece.prove(-(-sum(weights) // heaviest), "independence", _witness(search, weights))


def _witness(search: SetSearch, weights: list[int]) -> Witness:
    order = search.order.tolist()
    return {"kind": "independence", "vertices": order, "weights": [weights[v] for v in order]}


def _choose(piece: Bounds, sets: list[int] | None, most: int, budget: Budget) -> None:
    if (
        piece.is_open
        and sets is not None
        and budget.affords(costs.MODEL_SET * len(sets), models.CP_SAT)
    ):
        lower, classes = models.cover(sets, len(piece.graph), most, budget)
        if classes:
            piece.offer(coloring_by(classes, len(piece.graph)))
        piece.prove(lower, "set-cover")
