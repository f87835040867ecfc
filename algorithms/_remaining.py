"""Two indexes over intervals that are numbered by left end, and removed one by one."""

_NOWHERE = -1


class FurthestReach:
    """A tree of maxima over the right ends. Node i has the children 2i and 2i + 1."""

    def __init__(self, rights: list[int]) -> None:
        self._first_leaf = len(rights)
        self._reach = reach = [_NOWHERE] * len(rights) + rights
        for node in range(len(rights) - 1, 0, -1):
            reach[node] = max(reach[2 * node], reach[2 * node + 1])

    def remove(self, interval: int) -> None:
        reach, node = self._reach, self._first_leaf + interval
        gone, reach[node] = reach[node], _NOWHERE
        while (node := node // 2) and reach[node] == gone:
            reach[node] = max(reach[2 * node], reach[2 * node + 1])

    def among_first(self, count: int) -> int:
        """The largest right end that remains of the first `count` intervals."""
        reach, best, low, high = self._reach, _NOWHERE, self._first_leaf, self._first_leaf + count
        while low < high:
            if low % 2 and reach[low] > best:
                best = reach[low]
            if high % 2 and reach[high - 1] > best:
                best = reach[high - 1]
            low, high = (low + 1) // 2, high // 2
        return best


class NextRemaining:
    """Skips removed intervals, by union-find with path halving."""

    def __init__(self, count: int) -> None:
        self._skip = list(range(count + 1))

    def remove(self, interval: int) -> None:
        self._skip[interval] = interval + 1

    def at_or_after(self, interval: int) -> int:
        """The number of all intervals, if none remains."""
        skip = self._skip
        while skip[interval] != interval:
            skip[interval] = skip[skip[interval]]
            interval = skip[interval]
        return interval
