"""The fewest colors for a graph with no helpful structure."""

from contextlib import ExitStack, closing

from ..graphs.greedy import dsatur, first_fit
from . import models
from .budget import Budget
from .cliques import complement, greedy_clique, largest_clique, masks_of, maximal_cliques
from .deciders import Answer, Sat, backtrack, coloring_by
from .local_search import Tabu, iterated_greedy
from .mycielski import colors_needed, mycielski_bound
from .pieces import Lists, components, induced, peel, size_of
from .solution import Witness, compact, renamed

_BITSET_VERTICES = 3000
_COVER_VERTICES, _COVER_SETS = 300, 5000


class Bounds:
    """A graph's best coloring and best lower bound so far."""

    def __init__(self, neighbors: Lists, coloring: list[int], budget: Budget) -> None:
        self.neighbors, self.size = neighbors, size_of(neighbors)
        self.coloring, self.upper = coloring, max(coloring)
        self.lower, self.method = 0, ""
        self.witness: Witness = {}
        self.clique: list[int] = []
        self.offer_clique(greedy_clique(neighbors, 20))
        if self.is_open and budget.affords(8e-7 * self.size):
            self.offer(dsatur(neighbors))

    @property
    def is_open(self) -> bool:
        return self.lower < self.upper

    def offer(self, coloring: list[int]) -> None:
        if (count := len(set(coloring))) < self.upper:
            self.coloring, self.upper = compact(coloring).tolist(), count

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


def fewest_colors(whole: Bounds, budget: Budget) -> None:
    """Tighten the bounds: peel the graph, and search each component that remains."""
    neighbors = whole.neighbors
    if not (whole.is_open and budget.affords(1.5e-6 * whole.size)):
        return
    kept, removed = peel(neighbors, whole.lower, budget.part(0.1))
    pieces: dict[Lists, list[list[int]]] = {}
    for members in sorted(components(neighbors, kept), key=len):
        pieces.setdefault(induced(neighbors, members), []).append(members)

    colors = [0] * len(neighbors)
    for at, (shape, copies) in enumerate(pieces.items()):
        share = budget.part(1 if at == len(pieces) - 1 else 0.5)
        piece = Bounds(shape, compact([whole.coloring[v] for v in copies[0]]).tolist(), share)
        # A piece need not do better than what the whole is known to need.
        piece.prove(whole.lower, "")
        _search(piece, share, peeled_at=whole.lower)
        whole.prove(piece.lower, piece.method, renamed(piece.witness, copies[0]))
        for members in copies:
            for vertex, color in zip(members, piece.coloring, strict=True):
                colors[vertex] = color
    for vertex, model in reversed(removed):
        taken = {colors[u] for u in neighbors[vertex]}
        colors[vertex] = colors[model] if model >= 0 else min({*range(1, len(taken) + 2)} - taken)
    whole.offer(colors)


def _search(piece: Bounds, budget: Budget, peeled_at: int) -> None:
    neighbors = piece.neighbors
    if piece.is_open and len(neighbors) <= _BITSET_VERTICES and budget.affords(3e-7 * piece.size):
        masks = masks_of(neighbors)
        _find_clique(piece, budget.part(0.15, 1.0))
        if piece.is_open and piece.lower > peeled_at:
            # A larger clique lets more be peeled.
            fewest_colors(piece, budget)
            return
        if piece.is_open:
            witness = mycielski_bound(masks, budget.part(0.02, 0.05))
            piece.prove(colors_needed(witness), "mycielski", witness)
        quick = budget.part(0.5, 0.05 if len(masks) <= 60 else 0)
        while piece.is_open and quick.left > 0:
            piece.settle(piece.upper - 1, backtrack(masks, piece.upper - 1, quick), "backtracking")
        if piece.is_open and len(masks) <= _COVER_VERTICES:
            _alternate(piece, budget.part(0.1, 0.4))
            _cover(piece, complement(masks), budget.part(0.7))
    if piece.is_open:
        share = 0.03 if len(neighbors) <= _BITSET_VERTICES else 0.3
        piece.offer(
            iterated_greedy(neighbors, piece.coloring, None, piece.lower, budget.part(share, 3))
        )
        _alternate(piece, budget)


def _find_clique(piece: Bounds, budget: Budget) -> None:
    """The search prunes best with the vertices in order of falling degree."""
    order = sorted(range(len(piece.neighbors)), key=lambda v: -len(piece.neighbors[v]))
    masks = masks_of(induced(piece.neighbors, order))
    piece.offer_clique([order[at] for at in largest_clique(masks, len(piece.clique), budget)[0]])


def _cover(piece: Bounds, apart: list[int], budget: Budget) -> None:
    """Choose the color classes from a list, where that list is short.

    With n vertices, k colors and no independent set above α, each class has at least n − (k − 1)α
    vertices. CP-SAT's relaxation of the choice is the fractional chromatic number.
    """
    n = len(apart)
    if not piece.is_open:
        return
    largest, proved = largest_clique(apart, 0, budget.part(0.1, 0.5))
    if not proved:
        return
    alpha = len(largest)
    piece.prove(-(-n // alpha), "independence")
    while piece.is_open:
        least = n - (piece.lower - 1) * alpha
        # If every maximal set is listed, the list serves for any number of colors.
        most = piece.lower if least > 1 else piece.upper - 1
        sets = maximal_cliques(apart, least, _COVER_SETS, budget.part(0.6, 4 if least > 1 else 0.3))
        if sets is None or not budget.affords(2e-5 * len(sets), models.CP_SAT):
            return
        lower, classes = models.cover(sets, n, most, least == alpha and most == piece.lower, budget)
        if classes:
            piece.offer(coloring_by(classes, n))
        if lower <= piece.lower:
            return
        piece.prove(lower, "set-cover")


def _alternate(piece: Bounds, budget: Budget) -> None:
    """Tabu search and a SAT solver take turns of growing length at saving one more color."""
    neighbors, turn = piece.neighbors, 0.15
    tabu: Tabu | None = None
    sats: dict[int, Sat] = {}
    with ExitStack() as stack:
        while piece.is_open and budget.left > 0:
            colors = piece.upper - 1
            if tabu is None or tabu.colors != colors:
                if not budget.affords(1e-5 * len(neighbors) + 1e-8 * len(neighbors) * colors):
                    return
                tabu = Tabu(neighbors, piece.coloring, colors)
            piece.settle(colors, tabu.run(budget.part(1, turn / 2)), "")
            if piece.upper == colors:
                continue
            # Close to the lower bound the formula is small, and often the easier one either way.
            for target in dict.fromkeys((piece.lower, colors)):
                building = 3e-7 * piece.size * target
                if target not in sats and budget.part(0.3).affords(building):
                    sats[target] = stack.enter_context(
                        closing(Sat(neighbors, target, piece.clique))
                    )
                if target in sats and piece.lower <= target < piece.upper:
                    piece.settle(target, sats[target].run(budget.part(1, turn)), "sat")
            turn *= 1.6


def first_bounds(neighbors: Lists, budget: Budget) -> Bounds:
    order = sorted(range(len(neighbors)), key=lambda vertex: -len(neighbors[vertex]))
    return Bounds(neighbors, first_fit(neighbors, order), budget)
