"""Chains of disjoint intervals that can exchange their tails."""

from bisect import bisect_right

_NONE = -1


class Chains:
    """Closed ranges of positions, with all ends different, split into as few chains as possible.

    Nodes 0 … n − 1 are the intervals by left end. Node n + c is the head of chain c, and lies
    before every position.
    """

    def __init__(self, lefts: list[int], rights: list[int]) -> None:
        self._given = sorted(range(len(lefts)), key=lefts.__getitem__)
        self._size = n = len(lefts)
        self._left = [lefts[at] for at in self._given]
        self._right = [rights[at] for at in self._given]
        self._ending_at = {right: node for node, right in enumerate(self._right)}
        self._next, self._previous = [_NONE] * n, [_NONE] * n
        self.count = 0
        #: For each interval as given, the chain that it was in when that was retired.
        self.retired_in = [_NONE] * n

        # A tree of maxima over the right ends of the remaining intervals, and for each node one
        # at or before the next remaining node.
        self._reach = [_NONE] * n + self._right
        for at in range(n - 1, 0, -1):
            self._reach[at] = max(self._reach[2 * at], self._reach[2 * at + 1])
        self._skip = list(range(n + 1))

        ends, ended, idle = sorted(self._right), 0, []
        for node in range(n):
            while ends[ended] < self._left[node]:
                idle.append(self._ending_at[ends[ended]])
                ended += 1
            self._link(idle.pop() if idle else self._new_head(), node)

    def cover(self, x_chain: int, y_chain: int) -> None:
        """Exchange tails until these two chains cover every position that any chain does."""
        left, right, following = self._left, self._right, self._next
        # For X and for Y, the last node that starts at or before p.
        at, p = [self._size + x_chain, self._size + y_chain], 0
        while True:
            for side in (0, 1):
                while (node := following[at[side]]) != _NONE and left[node] <= p:
                    at[side] = node
            if (covered := max(right[at[0]], right[at[1]])) >= p:
                p = covered + 1
                continue
            started = bisect_right(left, p, 0, self._size)
            if (furthest := self._furthest(started)) >= p:
                z = self._ending_at[furthest]
                at[self._cross_over(z, *at)] = z
            elif (node := self._first_remaining(started)) < self._size:
                p = left[node]
            else:
                return

    def _cross_over(self, z: int, x: int, y: int) -> int:
        """Find the last q before z where Z is idle and X or Y is, and exchange what follows q.

        Returns 0 if z has gone to X, and 1 if to Y.
        """
        left, right, previous = self._left, self._right, self._previous
        q = left[z] - 1
        while True:
            while left[z] > q:
                z = previous[z]
            while left[x] > q:
                x = previous[x]
            while left[y] > q:
                y = previous[y]
            if right[z] >= q:
                q = left[z] - 1
            elif right[x] >= q and right[y] >= q:
                q = max(left[x], left[y]) - 1
            else:
                break
        idle = x if right[x] < q else y
        tail, z_tail = self._next[idle], self._next[z]
        self._link(idle, z_tail)
        self._link(z, tail)
        return int(idle != x)

    def retire(self, chain: int) -> None:
        node, reach = self._next[self._size + chain], self._reach
        while node != _NONE:
            self.retired_in[self._given[node]] = chain
            self._skip[node] = node + 1
            at, gone = self._size + node, self._right[node]
            reach[at] = _NONE
            while (at := at // 2) and reach[at] == gone:
                reach[at] = max(reach[2 * at], reach[2 * at + 1])
            node = self._next[node]

    def _furthest(self, count: int) -> int:
        """The largest right end among the remaining ones of the first `count` intervals."""
        reach, best, low, high = self._reach, _NONE, self._size, self._size + count
        while low < high:
            if low & 1 and reach[low] > best:
                best = reach[low]
            if high & 1 and reach[high - 1] > best:
                best = reach[high - 1]
            low, high = (low + 1) // 2, high // 2
        return best

    def _first_remaining(self, node: int) -> int:
        skip = self._skip
        while skip[node] != node:
            skip[node] = skip[skip[node]]
            node = skip[node]
        return node

    def _new_head(self) -> int:
        for column, value in ((self._left, -2), (self._right, -2), (self._next, _NONE)):
            column.append(value)
        self.count += 1
        return self._size + self.count - 1

    def _link(self, before: int, after: int) -> None:
        self._next[before] = after
        if after != _NONE:
            self._previous[after] = before
