"""Brackets the optimum of a graph. The hints, `colorings` and `cliques`, are known to be true."""

from collections.abc import Sequence

import numpy as np

from ..game.rules import Objective
from ..graphs.arrays import Ints, PackedLists
from ..graphs.bookings import Bookings
from ..graphs.graph import Graph
from ..graphs.intervals import Intervals
from .budget import Budget
from .solution import Solution, compact, renamed
from .structure import by_structure, sweep

#: Intervals with more overlaps than this are bracketed without listing them.
_MOST_OVERLAPS = 3_000_000
#: More than this many are numbered from left to right, which makes prices quicker to find.
_FEW_INTERVALS = 100


def solve_by_structure(
    graph: Graph, objective: Objective, colorings: Sequence[Ints] = ()
) -> Solution | None:
    """The exact optimum if it can be had in near-linear time, else None."""
    if graph.bookings is not None:
        solution = solve(graph, objective, colorings) if objective == "colors" else None
    elif objective == "colors":
        solution = by_structure(graph)
    else:
        solution = _least_sum(graph, colorings, None)
    return solution if solution is not None and solution.exact else None


def solve(
    graph: Graph,
    objective: Objective,
    colorings: Sequence[Ints] = (),
    cliques: Sequence[Ints] = (),
    *,
    seconds: float | None = None,
    work: float = 0,
) -> Solution:
    """The best bracket within `seconds` on the clock, or else within `work` on any machine.

    The near-linear first steps always run, since there must be some bracket.
    """
    budget = Budget(work, False) if seconds is None else Budget(0.98 * seconds, True)
    if objective == "sum":
        solution = _least_sum(graph, colorings, budget)
        assert solution is not None
    elif graph.bookings is not None:
        solution = _fewest_rooms(graph, graph.bookings, colorings, budget)
    else:
        solution = by_structure(graph) or _fewest_colors(graph, colorings, cliques, budget)
    if solution.lower > solution.upper or graph.conflict(solution.coloring) is not None:
        raise AssertionError(f"the solver contradicts itself ({solution.method}); please report it")
    return solution


def _fewest_rooms(
    graph: Graph, bookings: Bookings, colorings: Sequence[Ints], budget: Budget
) -> Solution:
    """Where the edges are few enough to list, the general search can raise the lower bound too."""
    from .bookings import fewest_rooms

    can_list = budget.left > 0 and graph.edge_count <= _MOST_OVERLAPS
    found = fewest_rooms(bookings, colorings, budget.part(0.3 if can_list else 1))
    if found.exact or not can_list:
        return found
    listed, clique = Graph.from_edges(graph.size, bookings.edges()), found.witness["vertices"]
    return _fewest_colors(listed, [found.coloring], [np.array(clique)], budget)


def _fewest_colors(
    graph: Graph, colorings: Sequence[Ints], cliques: Sequence[Ints], budget: Budget
) -> Solution:
    from .chromatic import fewest_colors
    from .color_bounds import first_bounds

    bounds = first_bounds(PackedLists(*graph.adjacency), budget)
    for coloring in colorings:
        bounds.offer(coloring)
    for clique in cliques:
        bounds.offer_clique(clique.tolist())
    bounds.prove(3, "odd-cycle", {"kind": "odd-cycle"})
    fewest_colors(bounds, budget)
    return Solution(bounds.lower, bounds.upper, bounds.method, bounds.coloring, bounds.witness)


def _least_sum(graph: Graph, colorings: Sequence[Ints], budget: Budget | None) -> Solution | None:
    from .sums import least_sum

    if (bookings := graph.bookings) is not None:
        if graph.edge_count > _MOST_OVERLAPS:
            return _sum_of_bookings(bookings)
        return least_sum(Graph.from_edges(graph.size, bookings.edges()), colorings, budget)
    if graph.intervals is None:
        return least_sum(graph, colorings, budget)
    if graph.edge_count > _MOST_OVERLAPS:
        return _sum_of_intervals(graph.intervals)
    if graph.size <= _FEW_INTERVALS:
        return least_sum(Graph.from_edges(graph.size, graph.intervals.edges()), colorings, budget)
    order = np.argsort(graph.intervals.first, kind="stable")
    listed = Graph.from_edges(graph.size, graph.intervals[order].edges())
    solution = least_sum(listed, [coloring[order] for coloring in colorings], budget)
    return solution and solution.relabeled(order)


def _sum_of_intervals(intervals: Intervals) -> Solution:
    """First-Fit from above. From below, the cliques over the points of a greedy stabbing."""
    cliques: list[list[int]] = []
    first, last, point = intervals.first.tolist(), intervals.last.tolist(), 0
    for vertex in np.argsort(intervals.first, kind="stable").tolist():
        if not cliques or first[vertex] > point:
            cliques.append([])
            point = last[vertex]
        cliques[-1].append(vertex)
        point = min(point, last[vertex])
    lower = sum(len(clique) * (len(clique) + 1) // 2 for clique in cliques)
    coloring = compact(sweep(intervals))
    witness = {"kind": "parts", "cliques": cliques, "trees": [], "searched": []}
    return Solution(lower, int(coloring.sum(dtype=np.int64)), "cliques", coloring, witness)


def _sum_of_bookings(bookings: Bookings) -> Solution:
    """Those held at the end are neighbors wherever their intervals meet. Any other pays 1."""
    from ..graphs.greedy_bookings import first_fit_bookings

    held = np.flatnonzero(bookings.until >= bookings.booked.max())
    part, intervals = _sum_of_intervals(bookings.intervals[held]), bookings.intervals
    coloring = compact(
        first_fit_bookings(bookings, np.argsort(intervals.hi - intervals.lo, kind="stable"))
    )
    lower, upper = part.lower + len(bookings) - len(held), int(coloring.sum(dtype=np.int64))
    return Solution(lower, upper, "cliques", coloring, renamed(part.witness, held.tolist()))
