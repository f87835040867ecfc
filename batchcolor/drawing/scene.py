"""Chooses what of a game is drawn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..game.documents import ENDED
from ..game.record import Record, unpack_json
from ..game.source import Source
from ..graphs.arrays import Ints
from ..graphs.bookings import NEVER
from ..graphs.graph import Graph
from ..graphs.intervals import Intervals
from .conflicts import conflicts

_WHOLE_VERTICES, _WHOLE_EDGES = 200, 900
_PART_VERTICES, _PART_EDGES = 64, 300
_MOST_STEPS = 300


@dataclass(frozen=True)
class Scene:
    """The arrays cover the whole game; `shown` and `edges` say what is drawn."""

    shown: list[int]
    edges: list[tuple[int, int]]
    intervals: Intervals | None
    batches: Ints
    #: 0 where a vertex has none.
    colors: Ints
    best: Ints | None
    names: list[str] | None
    #: The vertices of a forfeit: the one that the referee names, or all that are in `clashing`.
    at_fault: frozenset[int]
    #: Those that have the color of a neighbor.
    clashing: frozenset[int]
    #: For each batch worth a stop: its index, then the vertices and the cost so far.
    steps: list[list[int]]
    #: Says so if this is only a part of the game.
    note: str
    #: What the user's own data said of its vertices.
    source: Source
    #: Those that gave their room back before the game ended.
    cancelled: frozenset[int]

    def is_conflict(self, edge: tuple[int, int]) -> bool:
        u, v = edge
        return u in self.clashing and bool(self.colors[u] == self.colors[v])

    def facts_of(self, vertex: int, color: int) -> dict[str, int | str]:
        """For a page. Two intervals meet exactly if their ranges of cells do."""
        facts: dict[str, int | str] = {"data_vertex": vertex, "data_color": color}
        facts["data_batch"] = int(self.batches[vertex])
        if self.intervals is not None:
            facts["data_cells"] = "{} {}".format(*self._cells[vertex])
        return facts

    @cached_property
    def _cells(self) -> Ints:
        """Numbered from 0, since JavaScript would round the true ones."""
        assert self.intervals is not None
        return np.unique(self.intervals.cells, return_inverse=True)[1].reshape(-1, 2)


def scene_of(record: Record) -> Scene:
    game, board, evidence = record.game, record.board(), unpack_json(record.evidence)
    certificate = evidence["certificate"] or {}
    graph = board.graph()
    if certificate.get("intervals") is not None:
        graph = Graph.from_intervals(Intervals.parse(certificate["intervals"]))
    colors = np.zeros(board.size, np.int64)
    given = np.concatenate([board.colors, np.array(evidence["rejected"] or [], np.int64)])
    colors[: len(given)] = given
    batches, failure = board.batch_numbers(), game.failure
    fault: tuple[int, ...] = ()
    if failure is not None and game.status == "forfeited":
        fault = failure.edge or (() if failure.vertex is None else (failure.vertex,))
    clashes = conflicts(graph, colors) if evidence["rejected"] else np.empty((0, 2), np.int64)
    clashing = frozenset(clashes.ravel().tolist())

    source = Source.from_json(evidence.get("source", {}))
    few_edges = graph.intervals is not None or graph.edge_count <= _WHOLE_EDGES
    is_schedule = source.axis is not None and graph.stays is not None
    intervals = graph.stays if is_schedule else graph.intervals
    is_small = graph.size <= _WHOLE_VERTICES
    may_lose_bars = game.status not in ENDED and (game.rules.pools or game.rules.cancellations)
    if may_lose_bars and is_small and graph.edge_count <= _WHOLE_EDGES:
        intervals = None  # Or a second pool, or a cancellation, would move every vertex.
    gone = [] if graph.bookings is None else np.flatnonzero(graph.bookings.until < NEVER).tolist()
    if is_schedule or (is_small and few_edges):
        shown, note = list(range(graph.size)), ""
        edges = [] if intervals is not None else [(u, v) for u, v in graph.edges.tolist()]
    else:
        seeds = [fault or (int(colors.argmax()),)]
        seeds += map(tuple, clashes[: _PART_VERTICES // 2 - 1].tolist())
        shown, edges, whole = _forcing_part(graph, colors, batches, seeds)
        part = "the part around the forfeit" if fault else "the part that forced the highest color"
        part += "" if colors.any() else " (none has been given)"
        note = f"Showing {len(shown)} of {graph.size:,} vertices: {part}"
        note += "." if whole else ", with only the edges that forced a color."

    stops = np.arange(1, board.batches + 1)
    if board.batches > _MOST_STEPS:
        evenly = np.linspace(1, board.batches, _MOST_STEPS).astype(np.int64)
        stops = np.union1d(batches[shown], evenly)
    sizes = np.searchsorted(batches, stops, side="right")
    running = np.add if game.rules.objective == "sum" else np.maximum
    costs = running.accumulate(np.append(0, board.colors.astype(np.int64)))
    steps = np.column_stack([stops, sizes, costs[np.minimum(sizes, len(board.colors))]]).tolist()
    best = np.array(certificate["coloring"], np.int64) if certificate else None
    return Scene(
        shown,
        edges,
        intervals,
        batches,
        colors,
        best,
        evidence["names"],
        clashing | frozenset(fault),
        clashing,
        steps,
        note,
        source,
        frozenset(gone),
    )


def _forcing_part(
    graph: Graph, colors: Ints, batches: Ints, seeds: list[tuple[int, ...]]
) -> tuple[list[int], list[tuple[int, int]], bool]:
    """The seeds, one neighbor for each lower color that they had to avoid, and so on.

    Each seed is a vertex or an edge. Also gives the edges to draw, and whether those are all the
    edges among these vertices.
    """
    chosen = list(dict.fromkeys(vertex for seed in seeds for vertex in seed))
    known, forcing = set(chosen), {seed for seed in seeds if len(seed) == 2}
    for vertex in chosen:
        around = _neighbors(graph, vertex)
        lower = colors[around] < (colors[vertex] or np.inf)
        around = around[lower & (colors[around] > 0) & (batches[around] <= batches[vertex])]
        # A neighbor that is drawn already is the first choice for its color.
        around = around[np.argsort(~np.isin(around, chosen), kind="stable")]
        for neighbor in around[np.unique(colors[around], return_index=True)[1][::-1]].tolist():
            if neighbor not in known and len(chosen) < _PART_VERTICES:
                known.add(neighbor)
                chosen.append(neighbor)
            if neighbor in known and len(forcing) < _PART_EDGES:
                forcing.add((min(vertex, neighbor), max(vertex, neighbor)))
    if graph.intervals is not None:
        return sorted(chosen), [], True
    if graph.bookings is None:
        induced = graph.edges[np.isin(graph.edges, chosen).all(axis=1)]
    else:
        members = np.sort(chosen)
        induced = members[Graph.from_bookings(graph.bookings[members]).edges]
    whole = len(induced) <= _PART_EDGES
    edges = induced.tolist() if whole else sorted(forcing)
    return sorted(chosen), [(u, v) for u, v in edges], whole


def _neighbors(graph: Graph, vertex: int) -> Ints:
    if (intervals := graph.intervals) is not None:
        first, last = intervals.first, intervals.last
        return np.flatnonzero((first <= last[vertex]) & (first[vertex] <= last))
    if graph.bookings is not None:
        return graph.bookings.neighbors(vertex)
    starts, neighbors = graph.adjacency
    return neighbors[starts[vertex] : starts[vertex + 1]]
