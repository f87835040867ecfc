"""What an algorithm may see of a running game."""

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING, Any, overload

from ..graphs.arrays import Ints
from ..graphs.graph import Graph
from .batch import Batch
from .board import Board
from .rules import Rules

if TYPE_CHECKING:
    import networkx as nx


class View:
    """The rules, and the graph and colors so far. It is read-only and always up to date."""

    def __init__(self, rules: Rules, board: Board, rng: Random) -> None:
        self._rules, self._board, self._rng = rules, board, rng
        self._neighbors: list[list[int]] = []
        self._batches_listed = 0

    @property
    def rules(self) -> Rules:
        return self._rules

    @property
    def rng(self) -> Random:
        """The algorithm's own random stream: the same seed gives the same draws."""
        return self._rng

    @property
    def colors(self) -> Sequence[int]:
        """The color of each vertex of the earlier batches."""
        return _Colors(self._board.colors)

    @property
    def graph(self) -> Graph:
        """The graph so far, the current batch included."""
        return self._board.graph()

    def batch(self, index: int) -> Batch:
        """An earlier batch, or the current one."""
        if not 1 <= index <= self._board.batches:
            raise IndexError(f"the batches so far are 1 to {self._board.batches}, not {index}")
        return Batch(self._board, index)

    def neighbors(self, vertex: int) -> list[int]:
        """The neighbors of a vertex so far, the current batch included, ascending."""
        if self._batches_listed < self._board.batches:
            self._neighbors += [[] for _ in range(self._board.size - len(self._neighbors))]
            for index in range(self._batches_listed + 1, self._board.batches + 1):
                for u, v in self._board.edges_of(index).tolist():
                    self._neighbors[u].append(v)
                    self._neighbors[v].append(u)
                self._batches_listed = index
        return self._neighbors[vertex].copy()

    def to_networkx(self) -> "nx.Graph[int]":
        """A copy of the graph so far; the vertices of earlier batches have a `color` attribute."""
        graph = self.graph.to_networkx()
        graph.add_nodes_from((v, {"color": color}) for v, color in enumerate(self.colors))
        return graph


class _Colors(Sequence[int]):
    """An array seen as Python integers, which cannot overflow in an algorithm's arithmetic."""

    def __init__(self, colors: Ints) -> None:
        self._colors = colors

    @overload
    def __getitem__(self, which: int) -> int: ...
    @overload
    def __getitem__(self, which: slice) -> list[int]: ...
    def __getitem__(self, which: int | slice) -> Any:
        return self._colors[which].tolist()

    def __len__(self) -> int:
        return len(self._colors)

    def __iter__(self) -> Any:
        return iter(self._colors.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Ints:
        return self._colors.astype(dtype or "int64")

    def __repr__(self) -> str:
        return repr(self[:])
