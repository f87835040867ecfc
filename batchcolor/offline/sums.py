"""The least sum of colors: twins are merged into weights, and each component is solved apart."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random

import numpy as np

from ..graphs.arrays import Ints
from ..graphs.graph import Graph
from ..graphs.greedy import first_fit
from . import models
from .budget import Budget
from .class_search import GLOP, ClassSearch
from .cliques import clique_partition, complement, masks_of, maximal_cliques
from .local_search import iterated_greedy
from .pieces import Lists, Shape, components, induced, size_of, twin_leaders
from .recurrences import by_elimination, by_subsets, on_a_tree
from .solution import Solution, Witness, compact

_LISTED_VERTICES, _LISTED_SETS = 150, 20_000
#: The reasons for a lower bound. A graph reports the last that any of its pieces needed.
_METHODS = ("cliques", "tree", "subsets", "elimination", "class-search", "cp-sat")


@dataclass
class _Piece:
    """A connected graph with weights, and what is known of it."""

    neighbors: Lists
    weights: Sequence[int]
    coloring: list[int] = field(default_factory=list)
    lower: int = 0
    upper: int = 2**62
    method: str = "cliques"
    cliques: list[list[int]] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return self.lower < self.upper

    def offer(self, coloring: Sequence[int] | None) -> None:
        if coloring:
            colors = compact(coloring, self.weights)
            if (cost := int(colors @ np.array(self.weights))) < self.upper:
                self.coloring, self.upper = colors.tolist(), cost

    def prove(self, lower: int, method: str) -> None:
        if lower > self.lower:
            self.lower, self.method = lower, method

    def solved(self, coloring: list[int], method: str) -> None:
        self.offer(coloring)
        self.prove(self.upper, method)

    def offer_cliques(self, order: Sequence[int]) -> None:
        """Within a clique all colors differ, and at best the heavier vertices get the smaller."""
        cliques = clique_partition(self.neighbors, order)
        ranked = (sorted((self.weights[v] for v in clique), reverse=True) for clique in cliques)
        lower = sum(color * w for weights in ranked for color, w in enumerate(weights, 1))
        if lower > self.lower:
            self.lower, self.cliques = lower, cliques


def least_sum(graph: Graph, hints: Sequence[Ints], budget: Budget | None) -> Solution | None:
    """With no budget, only what takes no search: None unless that is exact."""
    neighbors = graph.neighbor_lists()
    leaders = twin_leaders(neighbors)
    weights = Counter(leaders)
    pieces: dict[tuple[Shape, tuple[int, ...]], list[list[int]]] = {}
    for members in components(neighbors, weights):
        key = induced(neighbors, members), tuple([weights[v] for v in members])
        pieces.setdefault(key, []).append(members)

    solved = []
    for key, copies in pieces.items():
        piece = _Piece(*key)
        for hint in hints:
            piece.offer(hint[copies[0]].tolist())
        _by_structure(piece)
        if piece.is_open and budget is None:
            return None
        solved.append((piece, copies))
    waiting = sorted((piece for piece, _ in solved if piece.is_open), key=lambda p: len(p.weights))
    for at, piece in enumerate(waiting):
        assert budget is not None
        _search(piece, budget.part(1 / min(len(waiting) - at, 4)))

    colors = [0] * graph.size
    for piece, copies in solved:
        for members in copies:
            for vertex, color in zip(members, piece.coloring, strict=True):
                colors[vertex] = color
    coloring = np.array(colors, np.int32)[leaders]
    lower = sum(piece.lower * len(copies) for piece, copies in solved)
    method = max((piece.method for piece, _ in solved), key=_METHODS.index, default="cliques")
    return Solution(
        lower, int(coloring.sum(dtype=np.int64)), method, coloring, _witness(solved, leaders)
    )


def _by_structure(piece: _Piece) -> None:
    neighbors, weights, n = piece.neighbors, piece.weights, len(piece.weights)
    if size_of(neighbors) == 3 * n - 2 and n > 2:
        piece.solved(on_a_tree(neighbors, weights), "tree")
        return
    # Heavy vertices with few neighbors are the ones to give small colors to.
    order = sorted(range(n), key=lambda v: (len(neighbors[v]) + 1) / weights[v])
    piece.offer(first_fit(neighbors, order))
    piece.offer_cliques(order[::-1])
    if piece.is_open and n <= 30:
        # Either few vertices or few sets keep the number of subsets small.
        most = 100 if n <= 12 else 14
        if sets := maximal_cliques(complement(masks_of(neighbors)), 1, most, Budget(1, False)):
            piece.solved(by_subsets(sets, weights), "subsets")


def _search(piece: _Piece, budget: Budget) -> None:
    neighbors, weights, n = piece.neighbors, piece.weights, len(piece.weights)
    domains, size = [range(1, len(around) + 2) for around in neighbors], size_of(neighbors)
    if not budget.affords(3e-7 * size):
        return
    if coloring := by_elimination(neighbors, weights, domains, budget.part(0.5)):
        piece.solved(coloring, "elimination")
        return
    rng, shuffling = Random(0), budget.part(0.05, 1e-4 * size)
    while piece.is_open and shuffling.affords(3e-7 * size + 3e-6 * n):
        # Growing the cliques again, in another order, tends to move vertices into larger ones.
        groups = sorted(piece.cliques, key=lambda clique: -len(clique) * rng.uniform(0.3, 1))
        piece.offer_cliques([v for clique in groups for v in rng.sample(clique, len(clique))])
    piece.offer(
        iterated_greedy(
            neighbors, piece.coloring, weights, piece.lower, budget.part(0.08, 3e-4 * size)
        )
    )
    if piece.is_open and n <= _LISTED_VERTICES:
        _search_classes(piece, budget.part(0.7))
    if piece.is_open:
        hint = first_fit(neighbors, sorted(range(n), key=piece.coloring.__getitem__))
        lower, coloring = models.least_sum(neighbors, weights, domains, hint, budget)
        piece.offer(coloring)
        piece.prove(lower, "cp-sat")
    if piece.is_open:
        piece.offer(
            iterated_greedy(neighbors, piece.coloring, weights, piece.lower, budget.part(0.95))
        )


def _search_classes(piece: _Piece, budget: Budget) -> None:
    masks = masks_of(piece.neighbors)
    sets = maximal_cliques(complement(masks), 1, _LISTED_SETS, budget.part(0.15))
    if sets is None or not budget.affords(0.01, GLOP):
        return
    search = ClassSearch(masks, sets, piece.weights)
    piece.prove(search.price(piece.coloring, budget.part(0.5)), "class-search")
    while piece.is_open and (found := search.find(piece.lower, budget)) is not None:
        if isinstance(found, list):
            piece.offer(found)
        else:
            piece.prove(piece.lower + 1, "class-search")


def _witness(solved: list[tuple[_Piece, list[list[int]]]], leaders: list[int]) -> Witness:
    """Disjoint parts of the graph, whose own least sums add up to the lower bound."""
    twins = defaultdict(list)
    for vertex, leader in enumerate(leaders):
        twins[leader].append(vertex)
    witness: Witness = {"kind": "parts", "cliques": [], "trees": [], "searched": []}
    for piece, copies in solved:
        for members in copies:
            if piece.method == "cliques":
                # A clique of twins falls into layers: the first twin of each, the second, ….
                for clique in (clique for clique in piece.cliques if len(clique) > 1):
                    groups, depth = [twins[members[at]] for at in clique], 0
                    while len(groups := [group for group in groups if len(group) > depth]) > 1:
                        witness["cliques"].append([group[depth] for group in groups])
                        depth += 1
                continue
            vertices = [twin for leader in members for twin in twins[leader]]
            if piece.method == "tree":
                witness["trees"] += vertices
            else:
                witness["searched"].append({"vertices": vertices, "lower": piece.lower})
    return witness
