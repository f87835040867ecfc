"""Holds an adversary to the graph class it promised."""

from bisect import bisect_left
from collections.abc import Callable

from ..board import Board
from ..errors import Fault
from ..graph import Graph
from ..rules import Promise
from ..sides import Sides

#: Up to this many vertices and edges, a graph is tested after every batch.
_SMALL = 128


class ClassCheck:
    """Both methods raise `Fault` if the graph has left its class. This one allows any graph."""

    def add(self, board: Board) -> None:
        """Look at the batch just revealed. A costly test may be put off until `settle`."""

    def settle(self, board: Board) -> None:
        """Finish any test put off. Called before a game is scored or an algorithm is blamed."""


class _Cycles(ClassCheck):
    """Forests and bipartite graphs, edge by edge."""

    def __init__(self, even_allowed: bool) -> None:
        self._sides, self._even_allowed = Sides(), even_allowed

    def add(self, board: Board) -> None:
        join = self._sides.join
        self._sides.grow(len(board.vertices_of(board.batches)))
        for u, v in zip(*board.edges_of(board.batches).T.tolist(), strict=True):
            gone, kept = join(u, v)
            if gone >> 1 == kept >> 1 and not (self._even_allowed and gone == kept):
                broken = "a bipartite graph" if self._even_allowed else "a forest"
                cycle = "an odd cycle" if self._even_allowed else "a cycle"
                detail = f"it promised {broken}, but edge {[u, v]} closes {cycle}"
                raise Fault(detail, "promise", edge=(u, v))


class _Hereditary(ClassCheck):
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


def class_check(promise: Promise) -> ClassCheck:
    if promise.graph_class in ("forest", "bipartite"):
        return _Cycles(even_allowed=promise.graph_class == "bipartite")
    if promise.graph_class == "planar":
        return _Hereditary("a planar graph", _is_planar)
    if promise.graph_class == "interval" and not promise.intervals:
        from .interval import is_interval_graph

        return _Hereditary("an interval graph", is_interval_graph)
    return ClassCheck()


def _is_planar(graph: Graph) -> bool:
    import networkx as nx

    return graph.edge_count <= 3 * graph.size and bool(nx.is_planar(graph.to_networkx()))
