"""Checks the witness of a lower bound, with none of the solver's code."""

from collections import Counter
from itertools import combinations
from typing import Any

import networkx as nx
import numpy as np

from ..base.errors import InputError, brief
from ..game.rules import Objective
from ..graphs.graph import Graph
from .witness_sets import colors_by_weights, least_sum_by_prices


def check_lower_bound(graph: Graph, objective: Objective, lower: int, witness: Any) -> str | None:
    """None if the witness proves `lower`, or else what rests on a solver's word.

    Raises `InputError` if the witness is malformed or false, or gives another bound.
    """
    try:
        kind = witness["kind"]
        if objective == "sum" and kind in ("parts", "prices"):
            shown, word = _parts(graph, witness)
        elif objective == "colors" and kind == "solver":
            shown, word = witness["lower"], "a search found that no fewer colors suffice."
        elif objective == "colors" and kind in _PROOFS:
            shown, word = _PROOFS[kind](graph, witness), None
        else:
            raise InputError(
                f"this batchcolor knows no witness {brief(kind)} for {objective}; a later one may"
            )
    except InputError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"the witness is malformed: {brief(error)}") from None
    if shown != lower:
        raise InputError(f"the witness gives {brief(shown)}")
    return word


def _vertices(graph: Graph, listed: Any) -> list[int]:
    if not all(type(v) is int and 0 <= v < graph.size for v in listed) or len({*listed}) < len(
        listed
    ):
        raise InputError(f"{brief(listed)} is not a set of vertices")
    return list(listed)


def _joined(graph: Graph, pairs: list[tuple[int, int]]) -> None:
    u, v = np.sort(np.array(pairs, np.int64).reshape(-1, 2)).T
    missing = ~np.isin(u * graph.size + v, graph.edges @ np.array([graph.size, 1]))
    if missing.any():
        raise InputError(f"the witness needs an edge {list(pairs[missing.argmax()])}")


def _cliques(graph: Graph, cliques: list[list[int]]) -> None:
    if (intervals := graph.intervals) is not None:
        for clique in filter(None, cliques):
            if intervals.first[clique].max() > intervals.last[clique].min():
                raise InputError(f"the intervals {brief(clique)} have no point in common")
    elif (bookings := graph.bookings) is not None:
        for clique in filter(None, cliques):
            for pool in bookings[np.array(clique)].by_pool():
                part = bookings[np.array(clique)[pool]]
                apart = part.intervals.first.max() > part.intervals.last.min()
                if apart or part.booked.max() > part.until.min():
                    raise InputError(f"the bookings {brief(clique)} were not held for one moment")
    elif sum(len(clique) * (len(clique) - 1) // 2 for clique in cliques) > graph.edge_count:
        raise InputError("the witness's cliques need more edges than the graph has")
    else:
        _joined(graph, [pair for clique in cliques for pair in combinations(clique, 2)])


def _clique(graph: Graph, witness: Any) -> int:
    _cliques(graph, [clique := _vertices(graph, witness["vertices"])])
    return len(clique)


def _odd_cycle(graph: Graph, witness: Any) -> int:
    if nx.is_bipartite(graph.to_networkx()):
        raise InputError("the graph has no odd cycle")
    return 3


def _mycielski(graph: Graph, witness: Any) -> int:
    _cliques(graph, [clique := _vertices(graph, witness["clique"])])
    inner: nx.Graph[int] = nx.complete_graph(clique)
    for step in witness["steps"]:
        shadows = dict(step["shadows"])
        _vertices(graph, list({*shadows.values(), step["apex"]}))
        added = [(shadows[v], u) for v in inner for u in (*inner[v], step["apex"])]
        if not added:
            raise InputError("a Mycielski step has nothing to build on")
        _joined(graph, added)
        inner.add_edges_from(added)
    return len(clique) + len(witness["steps"])


def _independence(graph: Graph, witness: Any) -> int:
    vertices = _vertices(graph, witness["vertices"])
    return colors_by_weights(graph.to_networkx(), vertices, witness["weights"])


_PROOFS = {
    "clique": _clique,
    "odd-cycle": _odd_cycle,
    "mycielski": _mycielski,
    "independence": _independence,
}


def _parts(graph: Graph, witness: Any) -> tuple[int, str | None]:
    cliques, trees, searched = witness["cliques"], witness["trees"], witness["searched"]
    priced = witness["priced"] if witness["kind"] == "prices" else []
    parts = [*cliques, trees, *(part["vertices"] for part in (*searched, *priced))]
    alone = graph.size - len(_vertices(graph, [vertex for part in parts for vertex in part]))
    _cliques(graph, cliques)
    proved = alone + sum(len(clique) * (len(clique) + 1) // 2 for clique in cliques)
    proved += _least_sum_of_trees(graph, trees) if trees else 0
    if priced:
        whole = graph.to_networkx()
        proved += sum(least_sum_by_prices(whole, part["vertices"], part) for part in priced)
    trusted = sum(part["lower"] for part in searched)
    word = f"{trusted} of it was found by search; the other {proved} is proved."
    return proved + trusted, word if searched else None


def _least_sum_of_trees(graph: Graph, vertices: list[int]) -> int:
    """Of a part that is a forest once twins are merged: a table over all colors that can occur."""
    part = graph.to_networkx().subgraph(vertices)
    leaders: dict[frozenset[int], int] = {}
    weights = Counter(leaders.setdefault(frozenset(part[v]), v) for v in vertices)
    forest = nx.Graph(part.subgraph(weights))
    if not nx.is_forest(forest):
        raise InputError("the witness's trees have a cycle")
    # Color c needs a subtree of 2^(c−1) vertices.
    colors, total = np.arange(1, len(forest).bit_length() + 2), 0
    for members in nx.connected_components(forest):
        root = min(members)
        costs = {vertex: weights[vertex] * colors for vertex in members}
        for parent, child in reversed(list(nx.bfs_edges(forest, root))):
            best, second = np.sort(costs[child])[:2]
            costs[parent] += np.where(colors == colors[costs[child].argmin()], second, best)
        total += int(costs[root].min())
    return total
