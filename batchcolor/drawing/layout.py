"""Where things go, in units of the least distance between two vertices."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ..graphs.intervals import Intervals

if TYPE_CHECKING:
    import networkx as nx

Places = dict[int, tuple[float, float]]
_LEVEL = 1.6
_GAP = 1.25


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


def _web(graph: "nx.Graph[int]") -> Places:
    import networkx as nx

    vertices, count = sorted(graph), len(graph)
    if nx.density(graph) > 0.4:
        angles = np.linspace(0, 2 * math.pi, count, endpoint=False)
        points = np.column_stack([np.sin(angles), -np.cos(angles)]) * max(1.0, count / 4.2)
    else:
        found = nx.kamada_kawai_layout(graph)
        points = np.array([found[vertex] for vertex in vertices]) * 1.15 * math.sqrt(count)
        # Twins start on one spot, from which nothing would push them apart.
        points += 0.01 * np.column_stack([np.sin(np.arange(count)), np.cos(np.arange(count))])
        for _ in range(60):
            offsets = points[:, None] - points[None]
            distances = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
            points += 0.3 * (offsets / distances * np.maximum(1.2 - distances, 0)).sum(axis=1)
    points -= points.min(axis=0)
    return {vertex: (x, y) for vertex, (x, y) in zip(vertices, points.tolist(), strict=True)}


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
