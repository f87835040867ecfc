"""The ways in which the referee holds an adversary to a graph class."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import pairwise

from ..base.errors import Fault
from ..graphs.arrays import Ints
from ..graphs.bipartition import Bipartition, opposite
from ..graphs.graph import Graph
from .board import Board

#: Up to this many vertices and edges, a graph is tested after every batch.
_SMALL = 128


class ClassCheck(ABC):
    """Both methods raise `Fault` if the graph has left its class."""

    @abstractmethod
    def add(self, board: Board) -> None:
        """Look at the batch just revealed. A costly test may be put off until `settle`."""

    def settle(self, board: Board) -> None:  # noqa: B027 (most checks put nothing off)
        """Finish any test put off. Called before a game is scored or an algorithm is blamed."""


class Always(ClassCheck):
    """For a class that no legal batch can leave."""

    def add(self, board: Board) -> None:
        pass


class Cycles(ClassCheck):
    """Forests and bipartite graphs, edge by edge."""

    def __init__(self, even_allowed: bool) -> None:
        self._sides, self._even_allowed = Bipartition(), even_allowed

    def add(self, board: Board) -> None:
        self._sides.grow_to(board.size)
        edges = board.few_edges
        for u, v in _rows(board.edges_of(board.batches)) if edges is None else edges:
            gone, kept = self._sides.join(u, v)
            if gone == opposite(kept) or (gone == kept and not self._even_allowed):
                broken = "a bipartite graph" if self._even_allowed else "a forest"
                cycle = "an odd cycle" if self._even_allowed else "a cycle"
                detail = f"it promised {broken}, but edge {[u, v]} closes {cycle}"
                raise Fault(detail, "promise", edge=(u, v))


def _rows(edges: Ints) -> Iterator[tuple[int, int]]:
    """Without a Python object for each end of them all at once."""
    ends = iter(edges.ravel().data)
    return zip(ends, ends, strict=True)


class Nesting(ClassCheck):
    """Proper intervals, one by one. Sorted by left end, they must be sorted by right end too."""

    def __init__(self) -> None:
        from sortedcontainers import SortedDict

        self._vertex_at = SortedDict()

    def add(self, board: Board) -> None:
        new, vertex_at = board.intervals_of(board.batches), self._vertex_at
        assert new is not None
        for vertex, (first, last) in zip(
            board.vertices_of(board.batches), new.cells.tolist(), strict=True
        ):
            vertex_at.setdefault((first, last), vertex)
            at = vertex_at.index((first, last))
            for before, after in pairwise(vertex_at.islice(max(at - 1, 0), at + 2)):
                if not (before[0] < after[0] and before[1] < after[1]):
                    inner, outer = (vertex_at[s] for s in sorted((before, after), key=_length))
                    detail = f"it promised proper intervals, but {inner} lies inside {outer}"
                    raise Fault(detail, "promise", edge=(min(inner, outer), max(inner, outer)))


def _length(cells: tuple[int, int]) -> int:
    return cells[1] - cells[0]


class WholeGraph(ClassCheck):
    """A class that no graph returns to once it has left, so a late test misses nothing.

    The whole graph is tested after each batch while it is small, and then each time it has
    doubled, which keeps a long game linear.
    """

    def __init__(self, name: str, test: Callable[[Graph], bool]) -> None:
        self._name, self._test = name, test
        self._tested_batches = self._tested_size = 0

    def add(self, board: Board) -> None:
        size = board.size + board.listed_edges
        if size > self._tested_size and (size <= _SMALL or size >= 2 * self._tested_size):
            self.settle(board)

    def settle(self, board: Board) -> None:
        untested = range(self._tested_batches + 1, board.batches + 1)
        if untested and not self._test(board.graph()):
            at = bisect_left(untested, True, key=lambda index: not self._test(board.graph(index)))
            detail = f"it promised {self._name}, and with batch {untested[at]} it is not one"
            raise Fault(detail, "promise", batch=untested[at])
        self._tested_batches, self._tested_size = board.batches, board.size + board.listed_edges
