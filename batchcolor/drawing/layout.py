"""Where things go, in units of the least distance between two vertices."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ..graphs.intervals import Intervals
from .crossings import Points, crossings, untangled

if TYPE_CHECKING:
    import networkx as nx

Places = dict[int, tuple[float, float]]
_LEVEL = 1.6
_GAP = 1.25
_MOST_IN_ROWS = 40


def place_graph(vertices: list[int], edges: list[tuple[int, int]], rank: list[int]) -> Places:
    """Components on shelves, the largest first. A tree hangs from its vertex of highest rank."""
    import networkx as nx

    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from(edges)
    ranks = dict(zip(vertices, rank, strict=True))
    blocks = []
    for members in sorted(nx.connected_components(graph), key=len, reverse=True):
        part = graph.subgraph(members)
        root = max(sorted(members), key=ranks.__getitem__)
        blocks.append(_tree(part, root) if nx.is_tree(part) else _web(part))
    return _shelve(blocks)


def _tree(tree: "nx.Graph[int]", root: int) -> Places:
    """Leaves take the next free column, and a parent stands over its children."""
    if len(tree) == 2:
        return dict(zip(sorted(tree), ((0.0, 0.0), (0.0, 1.3)), strict=True))
    places: Places = {}
    free_column = 0

    def hang(vertex: int, parent: int | None, depth: int) -> float:
        nonlocal free_column
        columns = [
            hang(child, vertex, depth + 1) for child in sorted(tree[vertex]) if child != parent
        ]
        column = (columns[0] + columns[-1]) / 2 if columns else free_column
        free_column += not columns
        places[vertex] = column, depth * _LEVEL
        return column

    hang(root, None, 0)
    # The children of a star would otherwise lie almost on one line with their edges.
    depth = max(y for _, y in places.values())
    stretch = min(max(1.0, free_column / 6 / depth), 4.0) if depth else 1.0
    return {vertex: (x, y * stretch) for vertex, (x, y) in places.items()}


def _web(part: "nx.Graph[int]") -> Places:
    """With no crossing if it is planar; else by its sides, if it has two and that is clearer."""
    import networkx as nx

    vertices = sorted(part)
    number = {vertex: at for at, vertex in enumerate(vertices)}
    edges = np.array(sorted((number[u], number[v]) for u, v in part.edges))
    graph = nx.empty_graph(len(vertices))
    graph.add_edges_from(edges.tolist())
    points = _by_springs(graph)
    if (flat := untangled(graph, edges, points)) is not None:
        points = flat
    elif len(graph) <= _MOST_IN_ROWS and nx.is_bipartite(graph):
        # Rows show the sides, which is worth some more crossings.
        rows = _by_sides(graph)
        points = rows if crossings(rows, edges) <= 4 * crossings(points, edges) + 20 else points
    points = points - complex(points.real.min(), points.imag.min())
    return {v: (point.real, point.imag) for v, point in zip(vertices, points.tolist(), strict=True)}


def _by_springs(graph: "nx.Graph[int]") -> Points:
    """Or on a circle, if it is dense."""
    import networkx as nx

    count = len(graph)
    if nx.density(graph) > 0.4:
        circle: Points = -1j * np.exp(2j * math.pi * np.arange(count) / count)
        return circle * max(1.0, count / 4.2)
    found = nx.kamada_kawai_layout(graph)
    points: Points = np.array([complex(*found[v]) * 1.15 * math.sqrt(count) for v in graph])
    # Twins start on one spot, from which nothing would push them apart.
    points += 0.01 * np.exp(1j * np.arange(count))
    for _ in range(60):
        apart = points[:, None] - points
        points += 0.3 * (apart / (abs(apart) + 1e-9) * np.maximum(1.2 - abs(apart), 0)).sum(axis=1)
    return points


def _by_sides(graph: "nx.Graph[int]") -> Points:
    """Two rows, each sorted a few times by where its vertices' neighbors lie."""
    import networkx as nx

    side_of = nx.bipartite.color(graph)
    rows = [[v for v in graph if side_of[v] == side] for side in (side_of[0], 1 - side_of[0])]
    points, height = np.zeros(len(graph), complex), max(3.0, len(graph) / 4)
    for turn in range(8):
        row = rows[turn % 2]
        # In a dense graph that gains little, and the order of arrival says more.
        if turn > 1 and 2 * graph.number_of_edges() < len(rows[0]) * len(rows[1]):
            row.sort(key=lambda vertex: points[list(graph[vertex])].real.mean())
        points[row] = 1.5 * (np.arange(len(row)) - len(row) / 2) + 1j * height * (turn % 2)
    return points


def has_crossing(places: Places, edges: list[tuple[int, int]]) -> bool:
    """For a graph on 0, 1, 2, …."""
    points = np.array([complex(*places[vertex]) for vertex in range(len(places))])
    return bool(edges) and crossings(points, np.array(edges)) > 0


def _shelve(blocks: list[Places]) -> Places:
    sizes = [np.max(list(block.values()), axis=0) + _GAP for block in blocks]
    area = sum(width * height for width, height in sizes)
    room = max([1.3 * math.sqrt(area), 10, *(width for width, _ in sizes)])
    places: Places = {}
    left = top = bottom = 0.0
    for block, (width, height) in zip(blocks, sizes, strict=True):
        if left + width > room + 1e-9:
            left, top = 0.0, bottom
        places |= {vertex: (left + x, top + y) for vertex, (x, y) in block.items()}
        left, bottom = left + width, max(bottom, top + height)
    return places


def place_bars(intervals: Intervals) -> list[tuple[float, float, int]]:
    """For each interval its left end, right end and lane.

    Ends are spaced by their order, not their value, so bars overlap exactly where intervals do.
    """
    cells = np.unique(np.concatenate([intervals.first, intervals.last]))
    lefts, rights = np.searchsorted(cells, [intervals.first, intervals.last]).tolist()
    unit = min(1.0, 30 / max(len(cells), 1))
    # A short bar needs room for its number, so ends are pushed right until each bar has it.
    xs = [0.0] * (len(cells) + 1)
    starts_by_end: dict[int, int] = {}
    for left, right in zip(lefts, rights, strict=True):
        starts_by_end[right + 1] = max(left, starts_by_end.get(right + 1, 0))
    for cell in range(1, len(xs)):
        least = xs[starts_by_end[cell]] + 0.9 if cell in starts_by_end else 0
        xs[cell] = max(xs[cell - 1] + unit, least)

    lane_ends: list[int] = []
    bars = [(0.0, 0.0, 0)] * len(intervals)
    for at in np.argsort(lefts, kind="stable").tolist():
        lane = next((i for i, end in enumerate(lane_ends) if end < lefts[at]), len(lane_ends))
        lane_ends[lane : lane + 1] = [rights[at]]
        bars[at] = xs[lefts[at]], xs[rights[at] + 1], lane
    return bars
