"""Heavy independent sets, by branch and bound. The cliques of a graph are those of its complement.

An independent set has at most one vertex of any clique. So a node of the search covers its
candidates with cliques, each of which takes an equal weight off all its members, until no weight
is left. No independent set among the vertices used up so far outweighs what has been taken off.
"""

import numpy as np
from numpy.typing import NDArray

from ..base.kernels import Int32s, Int32Table, Int64s, Int64Table, Kernel, lowest_bit
from ..graphs.arrays import Ints, Lists, PackedLists
from . import costs
from .budget import Budget

Matrix = NDArray[np.bool_]

#: The search holds a matrix of the graph, and a stack that may grow as large.
MOST_VERTICES = 5000
#: The vertices in a word of a bit set, which is then never negative.
_WORD = 63
#: For a bound that `verify` is to check, since it repeats the search in plain Python.
MOST_STEPS = 80_000_000
_DEPTH, _FLOOR, _FOUND, _FRESH = range(4)


def matrix_of(neighbors: Lists) -> Matrix:
    packed = PackedLists.of(neighbors)
    matrix = np.zeros((len(packed), len(packed)), bool)
    matrix[np.repeat(np.arange(len(packed)), packed.lengths), packed.flat] = True
    return matrix


def complement_of(matrix: Matrix) -> Matrix:
    return ~(matrix | np.eye(len(matrix), dtype=bool))


class SetSearch:
    """Searches one graph, under any weights."""

    def __init__(self, adjacent: Matrix) -> None:
        size = len(adjacent)
        #: The search covers the vertices in this order, and branches on them in the reverse.
        self.order = _densest_last(adjacent)
        self._adjacent = _as_words(adjacent[np.ix_(self.order, self.order)])
        words = self._adjacent.shape[1]
        levels = size - int(adjacent.sum(axis=1).min(initial=size)) + 2
        #: For each column of weights, the heaviest set of the last time, which is hard to beat.
        self._latest: dict[int, Ints] = {}
        self._work = (
            np.zeros((levels + 2, words), np.int64),
            np.zeros((levels, 3), np.int64),
            np.empty((min(levels, size // 2 + 1) * size, 2), np.int64),
            np.zeros(size, np.int64),
            np.zeros(size, np.int32),
        )

    def heaviest(
        self, weights: Ints, floor: int, budget: Budget, most_steps: int = 2**62
    ) -> tuple[Ints, bool]:
        """The heaviest set found above `floor`, if any, and whether there is none heavier."""
        found = np.full((1, len(self._work[1])), -1, np.int64)
        is_done = self._run(weights, floor, found, 0, budget, most_steps)
        return self.order[found[0][found[0] >= 0]], is_done

    def heaviest_sets(self, weights: Int64Table, budget: Budget) -> Int32Table | None:
        """For each column of weights, a column with a 1 for each member of the heaviest set.

        None if the budget runs out, or if all this takes over `MOST_STEPS`.
        """
        chosen, last_step = np.zeros(weights.shape, np.int32), budget.steps + MOST_STEPS
        for column, own in enumerate(weights.T):
            best = self._latest.get(column, self.order[:0])
            best = best[own[best] > 0]
            budget.spend(costs.PRICED_COLOR)
            floor = int(own[best].sum())
            better, is_done = self.heaviest(own, floor, budget, last_step - budget.steps)
            if not is_done:
                return None
            self._latest[column] = better if len(better) else best
            chosen[self._latest[column], column] = 1
        return chosen

    def all_maximal(self, least: int, alpha: int, most: int, budget: Budget) -> list[int] | None:
        """As bit masks, those of `least` or more vertices. `alpha` is the size of the largest.

        None if there are over `most`, or the budget runs out.
        """
        found = np.full((most + 1, alpha), -1, np.int64)
        ones = np.ones_like(self.order)
        if not self._run(ones, least - 1, found, len(found), budget) or found[most, 0] >= 0:
            return None
        sets = (self.order[row[row >= 0]].tolist() for row in found[found[:, 0] >= 0])
        return [sum(1 << vertex for vertex in members) for members in sets]

    def _run(
        self,
        weights: Ints,
        floor: int,
        found: Int64Table,
        listed: int,
        budget: Budget,
        most_steps: int = 2**62,
    ) -> bool:
        state = np.array([0, floor, 0, 1], np.int64)
        args = self._adjacent, weights[self.order], *self._work, found, state, listed
        return budget.run(_search, costs.SET_SEARCH_STEP, *args, most=most_steps)


def _densest_last(adjacent: Matrix) -> Ints:
    """Each vertex has the most neighbors among itself and those before it."""
    degrees, order = adjacent.sum(axis=1), np.empty(len(adjacent), np.int64)
    for place in reversed(range(len(adjacent))):
        order[place] = vertex = degrees.argmax()
        degrees -= adjacent[vertex]
        degrees[vertex] = -1
    return order


def _as_words(matrix: Matrix) -> Int64Table:
    size, columns = len(matrix), np.arange(len(matrix))
    padded = np.zeros((size, 64 * -(-size // _WORD)), bool)
    padded[:, columns + columns // _WORD] = matrix
    return np.packbits(padded, axis=1, bitorder="little").view("<i8").astype(np.int64)


@Kernel
def _search(
    adjacent: Int64Table,
    weights: Int64s,
    sets: Int64Table,
    path: Int64Table,
    branches: Int64Table,
    unpaid: Int64s,
    clique: Int32s,
    found: Int64Table,
    state: Int64s,
    listed: int,
    steps: int,
) -> int:
    """Finds sets that outweigh the floor: ever heavier ones, or else up to `listed` maximal ones.

    At each depth, `sets` has the candidates. `path` has the weight chosen so far, where its
    `branches` end, and the vertex now chosen. A branch is a vertex and a bound on what it can add.
    """
    size, words = adjacent.shape
    depth, floor, count, is_fresh = state[_DEPTH], state[_FLOOR], state[_FOUND], state[_FRESH]
    if is_fresh and depth == 0:
        for word in range(words):
            sets[0, word] = 0
        for vertex in range(size):
            if weights[vertex] > 0:
                sets[0, vertex // _WORD] |= 1 << vertex % _WORD
    while depth >= 0 and steps > 0:
        first = path[depth - 1, 1] if depth else 0
        if is_fresh:
            is_fresh, weight = 0, path[depth, 0]
            if weight > floor and (not listed or _is_maximal(adjacent, path, depth)):
                for at in range(found.shape[1]):
                    found[count, at] = path[at, 2] if at < depth else -1
                if listed:
                    count += 1
                else:
                    floor = weight
            path[depth, 1] = first
            steps -= _cover(adjacent, weights, sets, path, branches, unpaid, clique, depth, floor)
        top = path[depth, 1] - 1
        if listed and count == listed:
            depth = -1
        elif top < first or path[depth, 0] + branches[top, 1] <= floor:
            depth -= 1
        else:
            vertex = branches[top, 0]
            path[depth, 1], path[depth, 2] = top, vertex
            sets[depth, vertex // _WORD] ^= 1 << vertex % _WORD
            for word in range(words):
                sets[depth + 1, word] = sets[depth, word] & ~adjacent[vertex, word]
            path[depth + 1, 0] = path[depth, 0] + weights[vertex]
            depth, is_fresh = depth + 1, 1
    state[_DEPTH], state[_FLOOR], state[_FOUND], state[_FRESH] = depth, floor, count, is_fresh
    return steps


def _cover(
    adjacent: Int64Table,
    weights: Int64s,
    sets: Int64Table,
    path: Int64Table,
    branches: Int64Table,
    unpaid: Int64s,
    clique: Int32s,
    depth: int,
    floor: int,
) -> int:
    """Adds the branches of a node that could pass the floor. Returns the steps that it took."""
    words, steps = adjacent.shape[1], 20
    # The last two rows hold the vertices with weight left, and those that could join the clique.
    left, free = len(sets) - 1, len(sets) - 2
    for word in range(words):
        sets[left, word] = rest = sets[depth, word]
        while rest:
            vertex = word * _WORD + lowest_bit(rest)
            unpaid[vertex], rest = weights[vertex], rest & (rest - 1)
    paid, start = 0, 0
    while start < words:
        if not sets[left, start]:
            start += 1
            continue
        for word in range(start, words):
            sets[free, word] = sets[left, word]
        members, share = 0, 2**62
        for word in range(start, words):
            rest = sets[free, word]
            while rest:
                vertex = word * _WORD + lowest_bit(rest)
                clique[members], share = vertex, min(share, unpaid[vertex])
                members += 1
                rest &= adjacent[vertex, word]
                for later in range(word + 1, words):
                    sets[free, later] &= adjacent[vertex, later]
        paid += share
        for at in range(members):
            vertex = clique[at]
            unpaid[vertex] -= share
            if not unpaid[vertex]:
                sets[left, vertex // _WORD] ^= 1 << vertex % _WORD
                if path[depth, 0] + paid > floor:
                    branches[path[depth, 1], 0], branches[path[depth, 1], 1] = vertex, paid
                    path[depth, 1] += 1
        steps += 4 + members * (4 + words // 2)
    return steps


def _is_maximal(adjacent: Int64Table, path: Int64Table, depth: int) -> bool:
    size, words = adjacent.shape
    for word in range(words):
        reached = 0
        for at in range(depth):
            reached |= adjacent[path[at, 2], word]
            if path[at, 2] // _WORD == word:
                reached |= 1 << path[at, 2] % _WORD
        if reached != (2**63 - 1) >> max(_WORD * (word + 1) - size, 0):
            return False
    return True
