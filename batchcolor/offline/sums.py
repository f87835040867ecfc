"""The least sum of colors: twins are merged into weights, and each component is solved apart."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from ..graphs.arrays import Ints
from ..graphs.graph import Graph
from ..graphs.greedy import first_fit
from .budget import Budget
from .cliques import complement, masks_of, maximal_cliques
from .pieces import Shape, components, induced, size_of, twin_leaders
from .recurrences import by_subsets, on_a_tree
from .solution import Solution, Witness
from .sum_bounds import SumBounds

#: The reasons for a lower bound. A graph reports the last that any of its pieces needed.
_METHODS = ("cliques", "tree", "prices", "subsets", "elimination", "class-search", "cp-sat")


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
        piece = SumBounds(*key)
        for hint in hints:
            piece.offer(hint[copies[0]])
        _by_structure(piece)
        if piece.is_open and budget is None:
            return None
        solved.append((piece, copies))
    if budget is not None:
        _share_out([piece for piece, _ in solved if piece.is_open], budget)

    colors = [0] * graph.size
    for piece, copies in solved:
        for members in copies:
            for vertex, color in zip(members, piece.coloring.tolist(), strict=True):
                colors[vertex] = color
    coloring = np.array(colors, np.int32)[leaders]
    lower = sum(piece.lower * len(copies) for piece, copies in solved)
    method = max((piece.method for piece, _ in solved), key=_METHODS.index, default="cliques")
    return Solution(
        lower, int(coloring.sum(dtype=np.int64)), method, coloring, _witness(solved, leaders)
    )


def _share_out(waiting: list[SumBounds], budget: Budget) -> None:
    """The small pieces go first, and leave to the others what they do not use."""
    if not waiting or budget.left <= 0:
        return
    from .sum_search import search

    vertices = sum(len(piece.weights) for piece in waiting)
    for done, piece in enumerate(sorted(waiting, key=lambda piece: len(piece.weights))):
        fair = len(piece.weights) / vertices
        search(piece, budget.part(max(fair, 0.3 / (len(waiting) - done))))
        vertices -= len(piece.weights)


def _by_structure(piece: SumBounds) -> None:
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
        if sets := maximal_cliques(complement(masks_of(neighbors)), most, Budget(1, False)):
            piece.solved(by_subsets(sets, weights), "subsets")


def _witness(solved: list[tuple[SumBounds, list[list[int]]]], leaders: list[int]) -> Witness:
    """Disjoint parts of the graph, whose own least sums add up to the lower bound."""
    twins = defaultdict(list)
    for vertex, leader in enumerate(leaders):
        twins[leader].append(vertex)
    witness: Witness = {"kind": "parts", "cliques": [], "trees": [], "searched": []}
    for piece, copies in solved:
        for members in copies:
            _add_parts(witness, piece, [twins[leader] for leader in members])
    return witness


def _add_parts(witness: Witness, piece: SumBounds, twins: list[list[int]]) -> None:
    """For each vertex of the piece, `twins` has those of the graph that it stands for."""
    if piece.method == "tree":
        witness["trees"] += [twin for group in twins for twin in group]
        return
    if piece.method != "cliques" and not piece.blocks:
        vertices = [twin for group in twins for twin in group]
        witness["searched"].append({"vertices": vertices, "lower": piece.lower})
        return
    for block in piece.blocks:
        groups = [twins[at] for at in block.members]
        priced = {
            "vertices": [twin for group in groups for twin in group],
            "prices": np.repeat(block.prices, list(map(len, groups))).tolist(),
            "check": block.check,
        }
        witness["kind"] = "prices"
        witness.setdefault("priced", []).append(priced)
    # A clique of twins falls into layers: the first twin of each, the second, ….
    for clique in piece.cliques_outside_blocks():
        groups, depth = [twins[at] for at in clique], 0
        while len(groups := [group for group in groups if len(group) > depth]) > 1:
            witness["cliques"].append([group[depth] for group in groups])
            depth += 1
    if piece.lower > piece.shown:
        witness["searched"].append({"vertices": [], "lower": piece.lower - piece.shown})
