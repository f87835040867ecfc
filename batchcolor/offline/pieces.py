"""Takes a graph apart: components, twins, and vertices that cannot matter."""

from collections.abc import Iterable, Iterator

from ..graphs.arrays import Lists
from . import costs
from .budget import Budget

Shape = tuple[tuple[int, ...], ...]


def components(neighbors: Lists, among: Iterable[int] | None = None) -> Iterator[list[int]]:
    """The components of the graph, or of the part on `among`, each in ascending order."""
    roots = range(len(neighbors)) if among is None else list(among)
    waiting = bytearray(len(neighbors))
    for vertex in roots:
        waiting[vertex] = True
    for root in roots:
        if waiting[root]:
            waiting[root], members = False, [root]
            for vertex in members:
                for neighbor in neighbors[vertex]:
                    if waiting[neighbor]:
                        waiting[neighbor] = False
                        members.append(neighbor)
            yield sorted(members)


def induced(neighbors: Lists, members: list[int]) -> Shape:
    """The graph on these vertices, renumbered from 0. Equal pieces compare and hash equal."""
    if 4 * len(members) > len(neighbors):  # then a list is cheap to make, and far quicker to read
        places = [-1] * len(neighbors)
        for at, vertex in enumerate(members):
            places[vertex] = at
        return tuple([tuple([at for u in neighbors[v] if (at := places[u]) >= 0]) for v in members])
    place = {vertex: at for at, vertex in enumerate(members)}
    return tuple([tuple([place[u] for u in neighbors[v] if u in place]) for v in members])


def twin_leaders(neighbors: Lists) -> list[int]:
    """For each vertex, the first with the same neighbors. Twins can always share a color."""
    first: dict[tuple[int, ...], int] = {}
    return [first.setdefault(tuple(around), vertex) for vertex, around in enumerate(neighbors)]


def peel(neighbors: Lists, colors: int, budget: Budget) -> tuple[list[int], list[tuple[int, int]]]:
    """Remove vertices while that keeps max(chromatic number, `colors`) as it is.

    Returns the vertices kept, and those removed with whose color each may copy: a vertex that has
    all its neighbors, or −1 if it has fewer neighbors than `colors`. Put them back last first.
    """
    around = {vertex: set(near) for vertex, near in enumerate(neighbors)}
    removed, queue, queued = [], list(around), set(around)
    for vertex in queue:
        queued.remove(vertex)
        near, model = around[vertex], -1
        if len(near) >= colors:
            entries = 2 * min(len(around[u]) for u in sorted(near)[:2])
            if not budget.spend(costs.DOMINATION_TEST + costs.DOMINATION_ENTRY * entries):
                continue
            candidates = set.intersection(*(around[u] for u in sorted(near)[:3])) - {vertex}
            if (model := next((u for u in sorted(candidates) if near <= around[u]), -1)) < 0:
                continue
        removed.append((vertex, model))
        for neighbor in sorted(around.pop(vertex)):
            around[neighbor].remove(vertex)
            if neighbor not in queued:
                queued.add(neighbor)
                queue.append(neighbor)
    return list(around), removed


def size_of(neighbors: Lists) -> int:
    """The vertices and edge ends, which is what a pass over the graph costs."""
    return len(neighbors) + sum(map(len, neighbors))
