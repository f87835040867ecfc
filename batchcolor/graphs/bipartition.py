"""The components of a growing bipartite graph, and their two sides."""

from array import array


def opposite(side: int) -> int:
    """The sides of the component with root r are numbered 2r and 2r + 1."""
    return side ^ 1


class Bipartition:
    """Union-find with parity."""

    def __init__(self) -> None:
        # For each vertex v, the side of its parent that the side 2v has become part of.
        self._up = array("q")
        self._heights = bytearray()

    def grow_to(self, size: int) -> None:
        """Make room for at least so many vertices, each in a component of its own."""
        if size > (start := len(self._up)):
            stop = max(size, start + 64)
            self._up.extend(range(2 * start, 2 * stop, 2))
            self._heights.extend(bytes(stop - start))

    def side_of(self, vertex: int) -> int:
        up = self._up
        side = up[vertex]
        while (above := up[side >> 1] ^ (side & 1)) != side:
            side = above
        return side

    def join(self, u: int, v: int) -> tuple[int, int]:
        """Put u and v on opposite sides. Returns the old and the new number of a side that merged.

        If they were connected already, nothing changes. The two numbers are then equal if the edge
        closes an even cycle, and opposite if it closes an odd one.
        """
        gone, kept = self.side_of(u), self.side_of(v) ^ 1
        if gone >> 1 != kept >> 1:
            heights = self._heights
            if heights[gone >> 1] > heights[kept >> 1]:
                gone, kept = kept, gone
            heights[kept >> 1] += heights[gone >> 1] == heights[kept >> 1]
            self._up[gone >> 1] = kept ^ (gone & 1)
        return gone, kept
