"""Brackets the optimum of a graph."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Ints
from ..graph import Graph
from ..rules import Objective
from .solution import Solution


def solve_by_structure(
    graph: Graph, objective: Objective, colorings: Sequence[Ints] = (), cliques: Sequence[Ints] = ()
) -> Solution | None:
    """The exact optimum if it can be had in near-linear time, else None. Deterministic."""
    return None


def solve(
    graph: Graph,
    objective: Objective,
    colorings: Sequence[Ints] = (),
    cliques: Sequence[Ints] = (),
    *,
    seconds: float | None = None,
    work: float | None = None,
) -> Solution:
    """The best bracket within `seconds` on the clock, or within `work` on any machine."""
    colors = [0] * graph.size
    for vertex, neighbors in enumerate(graph.neighbor_lists()):
        taken = {colors[u] for u in neighbors}
        colors[vertex] = next(c for c in range(1, len(taken) + 2) if c not in taken)
    if objective == "sum":
        lower, upper = graph.size, sum(colors)
    else:
        lower, upper = min(graph.size, 1) + (graph.edge_count > 0), max(colors, default=0)
    return Solution(lower, upper, "greedy", np.array(colors, np.int32), {})
