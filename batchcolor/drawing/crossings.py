"""Straight-line drawings: where edges cross or graze a vertex, and a drawing with no crossing.

A point is a complex number, and an edge is a row with the indices of two points.
"""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..graphs.arrays import Ints

if TYPE_CHECKING:
    import networkx as nx

Points: TypeAlias = NDArray[np.complex128]

#: An edge that comes closer to a vertex than this seems to end there.
CLEARANCE = 0.5
#: An edge pushes away the vertices that are nearer than this.
_REACH = 1.8
_STEPS = 300


def cross(a: Points, b: Points, c: Points, d: Points) -> NDArray[np.bool_]:
    """Whether the segment from a to b crosses the one from c to d. A shared end does not count."""

    def parts(start: Points, end: Points, one: Points, other: Points) -> NDArray[np.bool_]:
        along = (end - start).conj()
        return ((one - start) * along).imag * ((other - start) * along).imag < -1e-9

    return parts(a, b, c, d) & parts(c, d, a, b)


def crossings(points: Points, edges: Ints) -> int:
    a, b = points[edges].T
    return int(cross(a[:, None], b[:, None], a, b).sum()) // 2


def offset(point: Points, start: Points, end: Points) -> Points:
    """To the point, from the nearest point of the segment."""
    share = ((point - start) / (end - start)).real.clip(0, 1)
    nearest: Points = start + share * (end - start)
    return point - nearest


def untangled(graph: "nx.Graph[int]", edges: Ints, rough: Points) -> Points | None:
    """For a connected graph on 0, 1, 2, …; None unless it is planar. `rough` may do as a start."""
    import networkx as nx

    embedding = nx.check_planarity(graph)[1]
    if not isinstance(embedding, nx.PlanarEmbedding):
        return None
    if crossings(rough, edges) or abs(_offsets(rough, edges)).min() < 0.01:
        grid = nx.combinatorial_embedding_to_pos(embedding)
        # The grid is a flat triangle, and forces do better from one with equal sides.
        rough = np.array([complex(grid[v][0], -1.73 * grid[v][1]) for v in range(len(graph))])
    points = _relaxed(rough, edges)
    # It is scaled until either two vertices, or a vertex and an edge, are as close as they may be.
    least_distance = 1.15 + 3 / len(points)
    distances = abs(points[:, None] - points)[np.triu_indices(len(points), 1)]
    tightest = min(distances.min() / least_distance, abs(_offsets(points, edges)).min() / CLEARANCE)
    return points / float(tightest)


def _offsets(points: Points, edges: Ints) -> Points:
    """To each vertex from each edge. An edge's own ends count as far away."""
    offsets = offset(points[:, None], *points[edges].T)
    offsets[edges.T, np.arange(len(edges))] = 1e6
    return offsets


def _relaxed(points: Points, edges: Ints) -> Points:
    """Edges pull, and vertices keep away from edges and from one another.

    In one step, a vertex and an edge each cover less than half of the way between them. So none
    ever passes the other, and no crossing arises.
    """
    for longest in np.geomspace(len(points) / 8, 0.02, _STEPS):
        force = np.zeros_like(points)
        along = points[edges[:, 1]] - points[edges[:, 0]]
        np.add.at(force, edges, 0.3 * np.outer(along / np.sqrt(abs(along)), [1, -1]))
        apart = points[:, None] - points
        force += (apart / (abs(apart) ** 3 + 1e-9)).sum(axis=1)
        offsets = _offsets(points, edges)
        vertex, edge = np.nonzero(abs(offsets) < max(_REACH, 2.3 * longest))
        near, ends = offsets[vertex, edge], edges[edge]
        gap = abs(near)
        push = near / gap * np.maximum(_REACH / gap - 1, 0) ** 2
        np.add.at(force, vertex, push)
        np.add.at(force, ends, -push[:, None] / 2)

        step = force * longest / np.maximum(abs(force), 1.0)
        # For each vertex, the greatest share of any gap that its step would close.
        share = np.full(len(points), 0.45)
        np.maximum.at(share, vertex, -(step[vertex] / near).real)
        np.maximum.at(share, ends, (step[ends] / near[:, None]).real)
        points = points + step * 0.45 / share
    return points
