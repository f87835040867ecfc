"""Lowers the weighted sum of a coloring by simulated annealing. Every state is a proper coloring.

A move gives one vertex another color, and makes room in one of two ways. Its neighbors of that
color go to the smallest colors free for them, or the two colors swap along the whole Kempe chain.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.kernels import Int32s, Int32Table, Int64s, Kernel, random_below, random_state
from ..graphs.arrays import Ints, PackedLists
from . import costs
from .budget import Budget

_STAGES, _COLDEST = 24, 0.13
_LONGEST_CHAIN = 32
_MOST_CELLS = 50_000_000
_ODDS = 2**31
_COST, _LEAST_COST, _CHAINS, _CREDIT, _TURN = range(5)


class Style(NamedTuple):
    #: The first temperature, for each color in use. The more colors, the more a class is worth.
    heat: float
    #: Of the moves that must make room, the percentage that follow a Kempe chain.
    chains: int
    #: The most neighbors that a move may displace.
    displaced: int


#: Kempe chains suit geometric graphs. In random ones they are too long to be of use.
MELTING = Style(0.2, 25, 2), Style(0.3, 0, 1)
#: This one keeps the shape of the coloring, and can move a vertex with many neighbors.
POLISHING = Style(0.05, 30, 100)


def anneal(
    graph: PackedLists, weights: Sequence[int], start: Ints, style: Style, seed: int, budget: Budget
) -> Ints | None:
    """The best coloring met while cooling down once, which takes the whole budget, if enough."""
    size, colors = len(graph), int(start.max()) + 2
    setting_up = costs.ARRAY_PASS + costs.ARRAY_ENTRY * graph.entries
    if size * colors > _MOST_CELLS or not budget.affords(
        setting_up + costs.TABLE_CELL * size * colors
    ):
        return None
    coloring = (start - 1).astype(np.int32)
    cells = np.repeat(np.arange(size) * colors, graph.lengths) + coloring[graph.flat]
    seen = np.bincount(cells, minlength=size * colors).astype(np.int32).reshape(size, colors)
    best, moves = coloring.copy(), np.zeros((size, 2), np.int32)
    marks, counts = np.zeros(size, np.int64), np.zeros(5, np.int64)
    state = coloring, best, seen, moves, marks, counts, random_state(seed)
    args = graph.starts, graph.flat, np.array(weights, np.int64), *state
    hottest = max(style.heat * (colors - 2), 2 * _COLDEST)
    for stage in range(_STAGES):
        temperature = hottest * (_COLDEST / hottest) ** (stage / (_STAGES - 1))
        odds = round(_ODDS * math.exp(-1 / temperature))
        settings = odds, style.chains, style.displaced
        budget.part(1 / (_STAGES - stage)).run(_anneal, costs.ANNEALING_STEP, *args, *settings)
        if not stage:  # What this run finds is wanted, even if the start was better.
            counts[_LEAST_COST], best[:] = counts[_COST], coloring
    return (coloring if counts[_COST] < counts[_LEAST_COST] else best) + 1


@Kernel
def _anneal(
    starts: Int64s,
    neighbors: Int32s,
    weights: Int64s,
    coloring: Int32s,
    best: Int32s,
    seen: Int32Table,
    moves: Int32Table,
    marks: Int64s,
    counts: Int64s,
    random: Int64s,
    odds: int,
    chains: int,
    displaced: int,
    steps: int,
) -> int:
    """Colors start at 0, and `seen` counts each vertex's neighbors of each color.

    Costs are relative to the start. A move that costs d more is made with probability
    (`odds` ÷ 2³¹)^d. A row of `moves` is a vertex and its new color.
    """
    size, colors = seen.shape
    while steps > 0:
        steps -= 5
        counts[_TURN] = vertex = counts[_TURN] + 1 if counts[_TURN] + 1 < size else 0
        new = random_below(random, min(colors, coloring[vertex] + 3))
        if new == coloring[vertex] or seen[vertex, new] > displaced:
            continue
        moves[0, 0], moves[0, 1], length = vertex, new, 1
        if seen[vertex, new]:
            if random_below(random, 100) < chains:
                counts[_CHAINS] += 1
                length = _chain(starts, neighbors, coloring, seen, moves, marks, counts[_CHAINS])
            else:
                length = _displace(starts, neighbors, coloring, seen, moves)
            steps -= abs(length) * (12 + (starts[vertex + 1] - starts[vertex]) // 2)
        change = 0
        for at in range(length):
            change += weights[moves[at, 0]] * (moves[at, 1] - coloring[moves[at, 0]])
        unpaid = change
        while unpaid > 0 and random_below(random, _ODDS) < odds:
            unpaid -= 1
        if length < 0 or unpaid > 0:
            continue

        for at in range(length):
            vertex, new = moves[at, 0], moves[at, 1]
            old, coloring[vertex] = coloring[vertex], new
            for end in range(starts[vertex], starts[vertex + 1]):
                seen[neighbors[end], old] -= 1
                seen[neighbors[end], new] += 1
            steps -= 4 + starts[vertex + 1] - starts[vertex]
        counts[_COST] += change
        # Copies are rationed, or a large graph on its way down would do little else.
        counts[_CREDIT] += 100
        if counts[_COST] < counts[_LEAST_COST] and counts[_CREDIT] >= size:
            counts[_LEAST_COST], counts[_CREDIT] = counts[_COST], 0
            for vertex in range(size):
                best[vertex] = coloring[vertex]
    return steps


def _chain(
    starts: Int64s,
    neighbors: Int32s,
    coloring: Int32s,
    seen: Int32Table,
    moves: Int32Table,
    marks: Int64s,
    mark: int,
) -> int:
    """Adds the Kempe chain of the first move. Returns its length, negated if it is given up."""
    marks[moves[0, 0]], done, length = mark, 0, 1
    while done < length <= _LONGEST_CHAIN:
        vertex, new = moves[done, 0], moves[done, 1]
        missing, at = seen[vertex, new], starts[vertex]
        if done and missing == 1:  # That one is the neighbor that brought it in.
            missing = 0
        while missing:
            neighbor = neighbors[at]
            if coloring[neighbor] == new:
                missing -= 1
                if marks[neighbor] != mark:
                    marks[neighbor] = mark
                    moves[length, 0], moves[length, 1] = neighbor, coloring[vertex]
                    length += 1
            at += 1
        done += 1
    return length if done == length else -done


def _displace(
    starts: Int64s, neighbors: Int32s, coloring: Int32s, seen: Int32Table, moves: Int32Table
) -> int:
    """Adds a move for each neighbor in the way. Returns how many there are, negated if one fails.

    These neighbors share a color, so none is in the way of another.
    """
    vertex, taken, colors = moves[0, 0], moves[0, 1], seen.shape[1]
    length, at = 1, starts[vertex]
    while length <= seen[vertex, taken]:
        neighbor = neighbors[at]
        if coloring[neighbor] == taken:
            free = 0
            while free == taken or seen[neighbor, free] > (free == coloring[vertex]):
                free += 1
                if free == colors:
                    return -length
            moves[length, 0], moves[length, 1] = neighbor, free
            length += 1
        at += 1
    return length
