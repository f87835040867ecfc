"""Chains of disjoint intervals that can exchange their tails."""

from bisect import bisect_right

from batchcolor.graphs.intervals import Intervals

from ._remaining import FurthestReach, NextRemaining

_END_OF_CHAIN = -1
#: A crossover may go back to position −1, where the heads of the chains must show a gap.
_BEFORE_ALL = -2


def chains_in_rounds(intervals: Intervals, start: int) -> list[int]:
    """For each interval from `start` on, its chain. X and Y of round 1 are 0 and 1, and so on.

    A round covers every end that the intervals left cover, those of earlier batches too. So each
    end within an interval of round i lies in at least i of these intervals. The gap between two
    ends in a row may lie in fewer.
    """
    chains = Chains(intervals, start)
    for x in range(0, chains.count - 1, 2):
        chains.cover(x, x + 1)
        chains.retire(x)
        chains.retire(x + 1)
    if chains.count % 2:
        chains.retire(chains.count - 1)
    return chains.retired_in


class Chains:
    """The intervals from `start` on, split into as few chains as possible: doubly linked lists.

    A position is a place in the order of all ends, those of the earlier intervals too. Nodes
    0 … n − 1 are the intervals by left end. Node n + c is the head of chain c.
    """

    def __init__(self, intervals: Intervals, start: int) -> None:
        self._size = n = len(intervals) - start
        self.count = len(intervals[start:].largest_clique())
        #: For each interval as given, the chain that it was in when that was retired.
        self.retired_in = [0] * n
        nodes = n + self.count
        self._left, self._right = [_BEFORE_ALL] * nodes, [_BEFORE_ALL] * nodes
        self._next, self._previous = [_END_OF_CHAIN] * nodes, [_END_OF_CHAIN] * nodes
        self._given: list[int] = []
        self._ending_at = [0] * (2 * len(intervals))
        self._link_greedily(intervals, start)
        self._reach, self._remaining = FurthestReach(self._right[:n]), NextRemaining(n)

    def _link_greedily(self, intervals: Intervals, start: int) -> None:
        """From left to right, each interval joins the chain that fell idle last."""
        node_of = [0] * self._size
        idle = [self._head(chain) for chain in reversed(range(self.count))]
        for position, (vertex, starts) in enumerate(intervals.ends_in_order()):
            if (interval := vertex - start) < 0:
                continue
            if starts:
                node = node_of[interval] = len(self._given)
                self._given.append(interval)
                self._left[node] = position
                self._link(idle.pop(), node)
            else:
                node = self._ending_at[position] = node_of[interval]
                self._right[node] = position
                idle.append(node)

    def cover(self, x_chain: int, y_chain: int) -> None:
        """Exchange tails until the chains X and Y cover every position that any chain does."""
        left, right, following = self._left, self._right, self._next
        # All before p is covered. x and y are the last nodes of X and Y that start by p.
        x, y, p = self._head(x_chain), self._head(y_chain), 0
        while True:
            while following[x] != _END_OF_CHAIN and left[following[x]] <= p:
                x = following[x]
            while following[y] != _END_OF_CHAIN and left[following[y]] <= p:
                y = following[y]
            if (covered := max(right[x], right[y])) >= p:
                p = covered + 1
                continue
            started = bisect_right(left, p, 0, self._size)
            if (furthest := self._reach.among_first(started)) >= p:
                x, y = self._cross_over(x, y, z=self._ending_at[furthest])
            elif (upcoming := self._remaining.at_or_after(started)) < self._size:
                p = left[upcoming]
            else:
                return

    def _cross_over(self, x: int, y: int, z: int) -> tuple[int, int]:
        """Bring the node z into X or Y, and return their last nodes up to it.

        It goes back to the last position q where z's chain Z has a gap, and so has X or Y. Those
        two chains exchange all that follows q.
        """
        left, right, previous = self._left, self._right, self._previous
        x_at_q, y_at_q, z_at_q, q = x, y, z, left[z] - 1
        while True:
            while left[z_at_q] > q:
                z_at_q = previous[z_at_q]
            while left[x_at_q] > q:
                x_at_q = previous[x_at_q]
            while left[y_at_q] > q:
                y_at_q = previous[y_at_q]
            if right[z_at_q] >= q:
                q = left[z_at_q] - 1
            elif right[x_at_q] < q:
                self._exchange_tails(x_at_q, z_at_q)
                return z, y
            elif right[y_at_q] < q:
                self._exchange_tails(y_at_q, z_at_q)
                return x, z
            else:
                q = max(left[x_at_q], left[y_at_q]) - 1

    def retire(self, chain: int) -> None:
        node = self._next[self._head(chain)]
        while node != _END_OF_CHAIN:
            self.retired_in[self._given[node]] = chain
            self._reach.remove(node)
            self._remaining.remove(node)
            node = self._next[node]

    def _head(self, chain: int) -> int:
        return self._size + chain

    def _exchange_tails(self, one: int, other: int) -> None:
        tail, other_tail = self._next[one], self._next[other]
        self._link(one, other_tail)
        self._link(other, tail)

    def _link(self, before: int, after: int) -> None:
        self._next[before] = after
        if after != _END_OF_CHAIN:
            self._previous[after] = before
