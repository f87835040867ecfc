"""Checks on what an adversary hands in at the end of a game."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.errors import IllegalMove, InputError, brief
from ..graphs.arrays import Ints
from ..graphs.graph import Graph, is_integer
from ..graphs.intervals import Intervals
from .colors import parse_colors
from .reveal import Hints
from .source import OwnHints


@dataclass(frozen=True)
class CheckedHints:
    """Hints known to be true of the graph."""

    coloring: Ints | None = None
    clique: Ints | None = None
    intervals: Intervals | None = None
    origin: Ints | None = None
    names: list[str] | None = None
    #: What a user's data said of its vertices. It is shown, and has no part in a score.
    own: OwnHints | None = None


def check_hints(hints: object, graph: Graph) -> CheckedHints:
    """Drop each hint that is false. False intervals raise `InputError`: they break a promise."""
    if hints is None:
        return CheckedHints()
    if not isinstance(hints, Hints):
        raise InputError(f"it returned {brief(hints)}; return Hints(...) or nothing")
    origin = _vertex_set(hints.origin, graph.size)
    named = isinstance(hints.names, (list, tuple)) and len(hints.names) == graph.size
    return CheckedHints(
        coloring=_coloring(hints.coloring, graph),
        clique=_clique(hints.clique, graph),
        intervals=None if hints.intervals is None else matching_intervals(hints.intervals, graph),
        origin=origin if origin is not None and len(origin) == graph.size else None,
        names=list(map(str, hints.names)) if named else None,
        own=hints if isinstance(hints, OwnHints) else None,
    )


def matching_intervals(rows: Any, graph: Graph) -> Intervals:
    """Parse intervals, and check that they meet exactly where the graph has edges."""
    intervals = Intervals.parse(rows)
    if len(intervals) != graph.size:
        raise InputError(f"there are {len(intervals)} intervals for {graph.size} vertices")
    u, v = graph.edges.T
    apart = (intervals.last[u] < intervals.first[v]) | (intervals.last[v] < intervals.first[u])
    if apart.any():
        raise InputError(f"the intervals of edge {graph.edges[apart.argmax()].tolist()} are apart")
    if (meeting := intervals.edge_count()) != graph.edge_count:
        raise InputError(f"{meeting} pairs of intervals meet, but {graph.edge_count} are edges")
    return intervals


def _coloring(colors: Any, graph: Graph) -> Ints | None:
    try:
        coloring = parse_colors(colors, range(graph.size))
    except IllegalMove:
        return None
    return coloring if graph.conflict(coloring) is None else None


def _clique(vertices: Any, graph: Graph) -> Ints | None:
    clique = _vertex_set(vertices, graph.size)
    if clique is None or not len(clique):
        return None
    if (implied := graph.intervals or graph.bookings) is not None:
        inner = implied[clique].edge_count()
    else:
        member = np.zeros(graph.size, bool)
        member[clique] = True
        inner = int(member[graph.edges].all(axis=1).sum())
    return clique if inner == len(clique) * (len(clique) - 1) // 2 else None


def _vertex_set(vertices: Any, size: int) -> Ints | None:
    if isinstance(vertices, np.ndarray):
        vertices = vertices.tolist()
    if not isinstance(vertices, (list, tuple, range, set)):
        return None
    if not all(is_integer(v) and 0 <= v < size for v in vertices):
        return None
    return np.array(list(vertices), np.int64) if len(set(vertices)) == len(vertices) else None
