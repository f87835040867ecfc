"""All the independent sets of a graph as one decision diagram, to be weighed again and again.

A node is a set of vertices that may still be chosen. Its first vertex is either left out or taken,
which leads to two other nodes. There are few nodes if the graph is dense, or if the vertices come
in an order in which few have neighbors far ahead, as intervals do from left to right.
"""

from heapq import heappop, heappush

import numpy as np

from ..base.kernels import Int32Table, Int64Table, Kernel
from ..graphs.arrays import Ints, Lists
from . import costs
from .budget import Budget
from .cliques import masks_of
from .pieces import induced, size_of

#: Colors are weighed together, as many at a time as keep the table of values this small.
_MOST_CELLS = 4_000_000


class SetDiagram:
    def __init__(self, order: list[int], nodes: Int32Table) -> None:
        """A row of `nodes` is a vertex and the nodes without it and with it, which are later rows.

        The last row is the empty set.
        """
        self.order, self._nodes = np.array(order), nodes
        self._values = np.zeros(0, np.int64)

    def heaviest_sets(self, weights: Int64Table, budget: Budget) -> Int32Table | None:
        """For each column of weights, a column with a 1 for each member of the heaviest set."""
        at_once, parts = max(_MOST_CELLS // len(self._nodes), 1), []
        for first in range(0, weights.shape[1], at_once):
            if budget.left <= 0:
                return None
            some = np.ascontiguousarray(weights[:, first : first + at_once])
            if len(self._values) < (cells := len(self._nodes) * some.shape[1]):
                self._values = np.zeros(cells, np.int64)
            parts.append(np.zeros(some.shape, np.int32))
            values = self._values[:cells].reshape(len(self._nodes), -1)
            cost = costs.DIAGRAM_STEP * (1 if cells < costs.CACHED_CELLS else costs.CACHE_MISSES)
            budget.call(_weigh, cost, self._nodes, some, values, parts[-1])
        return np.hstack(parts)


def diagram_of(neighbors: Lists, most_nodes: int, budget: Budget) -> SetDiagram | None:
    """None if it needs more nodes, or more than the budget."""
    size = len(neighbors)
    if not budget.affords(costs.SWEEP_ENTRY * size_of(neighbors)):
        return None
    # Intervals that are numbered from left to right need one node each, which no order beats.
    given = _in_order(neighbors, list(range(size)), size + 1, budget)
    return given or _in_order(neighbors, _sweep(neighbors), most_nodes, budget)


def _in_order(
    neighbors: Lists, order: list[int], most_nodes: int, budget: Budget
) -> SetDiagram | None:
    size = len(neighbors)
    masks = masks_of(induced(neighbors, order))
    # Each node waits in the layer of its first vertex, under the number that it was found as.
    layers: list[dict[int, int]] = [{} for _ in range(size)] + [{0: 0}]
    layers[0][(1 << size) - 1], count = 1, 2
    numbers: list[int] = []
    children: list[int] = []
    vertices: list[int] = []
    for place, layer in enumerate(layers[:-1]):
        without = ~(1 << place)
        for kept in (without, without & ~masks[place]):
            for node in layer:
                rest = node & kept
                number = layers[(rest & -rest).bit_length() - 1].setdefault(rest, count)
                count += number == count
                children.append(number)
        numbers += layer.values()
        vertices.append(len(layer))
        cost = len(layer) * (costs.DIAGRAM_NODE + costs.DIAGRAM_NODE_VERTEX * size)
        if count > most_nodes or not budget.spend(cost):
            return None
        layer.clear()
    return SetDiagram(order, _as_rows(order, vertices, numbers, children))


def _as_rows(order: list[int], widths: list[int], numbers: list[int], children: list[int]) -> Ints:
    """Renumber the nodes by layer. In each layer, the children without its vertex come first."""
    rows = np.argsort([*numbers, 0])
    is_taken = np.repeat([False, True] * len(widths), np.repeat(widths, 2))
    nodes, targets = np.zeros((len(rows), 3), np.int32), rows[children]
    nodes[:-1] = np.column_stack([np.repeat(order, widths), targets[~is_taken], targets[is_taken]])
    return nodes


def _sweep(neighbors: Lists) -> list[int]:
    """Go on with the vertex that adds the fewest to the front: the waiting neighbors of those done.

    It starts from a vertex far from the first, which in a long graph is at one end.
    """
    queue, queued = [0], {0}
    for vertex in queue:
        queue += [u for u in neighbors[vertex] if u not in queued]
        queued.update(neighbors[vertex])
    unseen = list(map(len, neighbors))
    done, seen_at = dict[int, None](), dict[int, int]()
    front: list[tuple[int, int, int]] = []

    def see(vertex: int) -> None:
        if vertex not in seen_at:
            seen_at[vertex] = len(seen_at)
            heappush(front, (unseen[vertex], seen_at[vertex], vertex))
            for neighbor in neighbors[vertex]:
                unseen[neighbor] -= 1
                if neighbor in seen_at and neighbor not in done:
                    heappush(front, (unseen[neighbor], seen_at[neighbor], neighbor))

    for start in (queue[-1], *range(len(neighbors))):
        see(start)
        while front:
            if (vertex := heappop(front)[2]) not in done:
                done[vertex] = None
                for neighbor in neighbors[vertex]:
                    see(neighbor)
    return list(done)


@Kernel
def _weigh(nodes: Int32Table, weights: Int64Table, values: Int64Table, chosen: Int32Table) -> int:
    """Returns the steps that it took."""
    last, columns = len(nodes) - 1, int(weights.shape[1])
    for column in range(columns):
        values[last, column] = 0
    for node in range(last - 1, -1, -1):
        vertex, left_out, taken = nodes[node, 0], nodes[node, 1], nodes[node, 2]
        for column in range(columns):
            with_it = values[taken, column] + weights[vertex, column]
            values[node, column] = max(values[left_out, column], with_it)
    for column in range(columns):
        node = 0
        while values[node, column]:
            if values[node, column] == values[nodes[node, 1], column]:
                node = nodes[node, 1]
            else:
                chosen[nodes[node, 0], column], node = 1, nodes[node, 2]
    return last * (columns + 3) + 4 * len(weights) * columns
