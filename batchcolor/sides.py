"""The components of a growing bipartite graph, and their two sides."""

from array import array


class Sides:
    """Union-find with parity. A side is named 2·root or 2·root + 1, so `side ^ 1` is the other."""

    def __init__(self) -> None:
        # For each vertex, the side that it is on, as a side of its parent.
        self._up = array("q")
        self._heights = bytearray()

    def grow(self, count: int) -> None:
        start = len(self._up)
        self._up.extend(range(2 * start, 2 * (start + count), 2))
        self._heights.extend(bytes(count))

    def of(self, vertex: int) -> int:
        up = self._up
        side = up[vertex]
        while (above := up[side >> 1] ^ (side & 1)) != side:
            side = above
        return side

    def join(self, u: int, v: int) -> tuple[int, int]:
        """Put u and v on opposite sides. Returns the old and the new name of a side that merged.

        If they were connected already nothing changes, and the two names have one root: they are
        equal if the edge closes an even cycle, and differ if it closes an odd one.
        """
        gone, kept = self.of(u), self.of(v) ^ 1
        if gone >> 1 != kept >> 1:
            heights = self._heights
            if heights[gone >> 1] > heights[kept >> 1]:
                gone, kept = kept, gone
            heights[kept >> 1] += heights[gone >> 1] == heights[kept >> 1]
            self._up[gone >> 1] = kept ^ (gone & 1)
        return gone, kept
