"""Searches for a coloring with a given number of colors. They prove nothing when they fail.

Tabu search is the better one on random graphs, and eviction on geometric and other structured ones.
In their arrays the colors are 0 … colors − 1.
"""

import numpy as np

from ..base.kernels import Int32s, Int32Table, Int64s, Kernel, random_below, random_state
from ..graphs.arrays import Ints, PackedLists
from . import costs
from .budget import Budget

_NONE = -1


class Tabu:
    """TabuCol (Hertz and de Werra): recolor one end of a clashing edge, and do not soon undo it."""

    def __init__(self, graph: PackedLists, start: Ints, colors: int, seed: int = 0) -> None:
        """The vertices whose color in `start` is above `colors` get the one that clashes least."""
        self.colors, self._adjacency = colors, (graph.starts, graph.flat)
        self._coloring = np.where(start <= colors, start - 1, _NONE).astype(np.int32)
        #: For each vertex and color: how many neighbors have it, and until which move it is barred.
        self._seen, self._barred = np.zeros((2, len(graph), colors), np.int32)
        #: The vertices that clash, in any order, and the place of each among them.
        self._clashing, self._places = np.full((2, len(graph)), _NONE, np.int32)
        self._counts, self._random = np.zeros(5, np.int64), random_state(seed)

    def run(self, budget: Budget) -> Ints | None:
        state = self._coloring, self._seen, self._barred, self._clashing, self._places
        args = *self._adjacency, *state, self._counts, self._random
        return self._coloring + 1 if budget.run(_tabu, costs.TABU_STEP, *args) else None


@Kernel
def _tabu(
    starts: Int64s,
    neighbors: Int32s,
    coloring: Int32s,
    seen: Int32Table,
    barred: Int32Table,
    clashing: Int32s,
    places: Int32s,
    counts: Int64s,
    random: Int64s,
    steps: int,
) -> int:
    """`clashes` is the change in the number of clashing edges since the start."""
    size, colors = seen.shape
    entered, move, listed, clashes, fewest = counts[0], counts[1], counts[2], counts[3], counts[4]
    # First each vertex is entered in `seen`: in one round those with a color, then the others.
    while entered < 2 * size and steps > 0:
        vertex = entered % size
        if (coloring[vertex] == _NONE) == (entered >= size):
            if entered >= size:
                coloring[vertex] = 0
                for color in range(colors):
                    if seen[vertex, color] < seen[vertex, coloring[vertex]]:
                        coloring[vertex] = color
            for at in range(starts[vertex], starts[vertex + 1]):
                seen[neighbors[at], coloring[vertex]] += 1
            steps -= colors + starts[vertex + 1] - starts[vertex]
        entered += 1
        if entered == 2 * size:
            for vertex in range(size):
                if seen[vertex, coloring[vertex]]:
                    clashing[listed], places[vertex] = vertex, listed
                    listed += 1

    while listed and steps > 0:
        best, vertex, new, ties = size, _NONE, 0, 0
        for at in range(listed):
            candidate = clashing[at]
            own = coloring[candidate]
            most = best + seen[candidate, own]
            for color in range(colors):
                if seen[candidate, color] <= most and color != own:
                    change = seen[candidate, color] - seen[candidate, own]
                    # A barred move is allowed if it leads to fewer clashes than ever.
                    if barred[candidate, color] <= move or clashes + change < fewest:
                        ties = ties + 1 if change == best else 1
                        best, most = change, seen[candidate, color]
                        if ties == 1 or random_below(random, ties) == 0:
                            vertex, new = candidate, color
        steps -= listed * (colors + 10) + 20
        move += 1
        if move == 2**30:
            move = 0
            for cell in range(size * colors):
                barred[cell // colors, cell % colors] = 0
        if vertex == _NONE:
            continue

        old, coloring[vertex] = coloring[vertex], new
        # The bar is longer now and then, without which the search can circle on a plateau.
        spread = 10 if move & 0x1C000 else 10 << (move >> 17 & 3)
        barred[vertex, old] = move + 3 * listed // 5 + random_below(random, spread) + 1
        clashes += best
        fewest = min(fewest, clashes)
        for at in range(starts[vertex], starts[vertex + 1]):
            neighbor = neighbors[at]
            seen[neighbor, old] -= 1
            seen[neighbor, new] += 1
            if coloring[neighbor] == old and not seen[neighbor, old]:
                listed -= 1
                clashing[places[neighbor]] = clashing[listed]
                places[clashing[listed]] = places[neighbor]
            elif coloring[neighbor] == new and seen[neighbor, new] == 1:
                clashing[listed], places[neighbor] = neighbor, listed
                listed += 1
        if not seen[vertex, new]:
            listed -= 1
            clashing[places[vertex]] = clashing[listed]
            places[clashing[listed]] = places[vertex]
        steps -= 2 * (starts[vertex + 1] - starts[vertex])
    counts[0], counts[1], counts[2], counts[3], counts[4] = entered, move, listed, clashes, fewest
    return steps


class Eviction:
    """Keeps a proper coloring of some vertices. One that waits takes a color, and evicts the
    neighbors that had it.

    A vertex grows heavier each time that it is evicted, and the lightest neighbors are the ones
    to go. So the vertices that are hard to place come to stay, and the easy ones move around them.
    """

    def __init__(self, graph: PackedLists, start: Ints, colors: int, seed: int = 0) -> None:
        """The vertices whose color in `start` is above `colors` are the first to wait."""
        self.colors, self._adjacency = colors, (graph.starts, graph.flat)
        self._coloring = np.minimum(start - 1, colors).astype(np.int32)
        self._waiting = np.argsort(start <= colors, kind="stable").astype(np.int32)
        self._count = np.array([(start > colors).sum()], np.int64)
        self._weights, self._loads = np.ones(len(graph), np.int64), np.zeros(colors + 1, np.int64)
        self._random = random_state(seed)

    def run(self, budget: Budget) -> Ints | None:
        state = self._coloring, self._waiting, self._count, self._weights, self._loads
        args = *self._adjacency, *state, self._random
        return self._coloring + 1 if budget.run(_evict, costs.EVICTION_STEP, *args) else None


@Kernel
def _evict(
    starts: Int64s,
    neighbors: Int32s,
    coloring: Int32s,
    waiting: Int32s,
    count: Int64s,
    weights: Int64s,
    loads: Int64s,
    random: Int64s,
    steps: int,
) -> int:
    """A vertex that waits has the color `colors`, one past the last."""
    colors = len(loads) - 1
    while count[0] and steps > 0:
        at = random_below(random, count[0])
        count[0] -= 1
        vertex, waiting[at] = waiting[at], waiting[count[0]]
        for color in range(colors + 1):
            loads[color] = 0
        for at in range(starts[vertex], starts[vertex + 1]):
            loads[coloring[neighbors[at]]] += weights[neighbors[at]]
        best, ties = 0, 1
        for color in range(1, colors):
            if loads[color] <= loads[best]:
                ties = ties + 1 if loads[color] == loads[best] else 1
                if ties == 1 or random_below(random, ties) == 0:
                    best = color
        coloring[vertex] = best
        load, at = loads[best], starts[vertex]
        while load:
            neighbor = neighbors[at]
            if coloring[neighbor] == best:
                load -= weights[neighbor]
                coloring[neighbor], waiting[count[0]] = colors, neighbor
                count[0] += 1
                weights[neighbor] += 1
            at += 1
        steps -= 40 + 2 * colors + 2 * (starts[vertex + 1] - starts[vertex])
    return steps
