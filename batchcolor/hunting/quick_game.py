"""Plays a fixed input several times quicker than the referee, to sort out the few that matter.

The referee is made for large games and untrusted adversaries, and a small game spends most of its
time setting up arrays. Here the algorithm sees the same batches and view, read from plain lists.
Nothing is reported on the word of a quick game: the referee plays every record again.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from random import Random
from typing import Any, cast

import numpy as np

from ..base.clock import player_time
from ..base.errors import Fault
from ..base.limits import Limits
from ..engine.match import Watch, claims_of
from ..game.batch import Batch, LazyField
from ..game.board import Board
from ..game.claims import Claim, Outcome
from ..game.colors import parse_colors
from ..game.failures import CRASHES
from ..game.players import Algorithm
from ..game.rules import Rules
from ..game.view import View
from ..graphs.arrays import Ints, frozen
from ..graphs.graph import NO_EDGES, Graph
from ..graphs.intervals import Interval, Intervals
from .inputs import Input


def play_quickly(
    algorithm: Algorithm,
    rules: Rules,
    hunted: Input,
    online: bool,
    dice: Callable[[], Random],
    watch: Watch,
) -> tuple[list[int], list[Claim]]:
    """The colors and the claims. A forfeit raises `Fault`, with the kind that the referee gives."""
    board: Any = _Board(hunted, online)
    view, colors, neighbors = _View(rules, board, dice), board.given, hunted.neighbors
    assert rules.move_seconds is not None
    for index, stop in enumerate(board.stops[1:], 1):
        vertices = range(board.size, stop)
        board.size, board.batches, board.moves = stop, index, index - 1
        watch.turn("algorithm", board)
        began = player_time()
        try:
            if index == 1:
                algorithm.start(view)
            move = algorithm.color(_Batch(board, index), view)
        except CRASHES:
            raise Fault("it raised an exception", "crashed") from None
        if player_time() - began > rules.move_seconds:
            raise Fault("a move took too long", "timeout")
        colors += parse_colors(move, vertices).tolist()
        for vertex in vertices:
            for neighbor in neighbors[vertex]:
                if neighbor > vertex:
                    break
                if colors[neighbor] == colors[vertex]:
                    raise Fault("neighbors share a color", "improper")
    watch.turn("referee", board)
    sizes = board.batches, max(colors), len(set(colors)), sum(colors)
    return colors, claims_of(algorithm, Outcome(rules, board.graph(), *sizes))


class _Board:
    """Holds the whole input, and shows the first `batches` of it as a `Board` would."""

    def __init__(self, hunted: Input, online: bool) -> None:
        self.input, self.stops = hunted, [0, *hunted.stops(online)]
        self.given: list[int] = []
        self.size = self.batches = self.moves = 0

    @LazyField
    def all_intervals(self) -> Intervals | None:
        return self.input.graph().intervals

    @property
    def colors(self) -> Ints:
        return frozen(np.array(self.given, np.int32))

    def vertices_of(self, index: int) -> range:
        return range(self.stops[index - 1], self.stops[index])

    def graph(self) -> Graph:
        return _Graph(self, range(self.size))

    @LazyField
    def _real(self) -> Board:
        return Board(bool(self.input.intervals), Limits.from_environment())

    def __getattr__(self, name: str) -> Any:
        """What few algorithms ask for comes from a real board, which catches up only then."""
        if name.startswith("__"):
            raise AttributeError(name)
        real = self._real
        while real.moves < self.moves or real.batches < self.batches:
            vertices = self.vertices_of(real.moves + 1)
            if real.moves < real.batches:
                real.add_colors(self.colors[vertices.start : vertices.stop], 0)
            else:
                intervals = _Graph(self, vertices).intervals
                edges = (
                    _Batch(cast(Board, self), real.moves + 1).edge_array
                    if intervals is None
                    else NO_EDGES
                )
                real.add_batch(len(vertices), edges, intervals)
        return getattr(real, name)


class _Graph(Graph):
    """The graph on a run of the vertices, numbered from 0."""

    def __init__(self, board: _Board, vertices: range) -> None:
        self._board, self._vertices, self.size = board, vertices, len(vertices)

    @LazyField
    def intervals(self) -> Intervals | None:
        intervals = self._board.all_intervals
        return intervals and intervals[self._vertices.start : self._vertices.stop]

    @LazyField
    def edges(self) -> Ints:
        return _array(
            [(u, v) for v, near in enumerate(self.neighbor_lists()) for u in near if u < v]
        )

    def neighbor_lists(self) -> list[list[int]]:
        start, stop = self._vertices.start, self._vertices.stop
        neighbors = self._board.input.neighbors[start:stop]
        return [[u - start for u in near if start <= u < stop] for near in neighbors]

    bookings = None


class _Batch(Batch):
    _board: Any

    @LazyField
    def edges(self) -> list[tuple[int, int]]:
        return self._edges()

    def _edges(self) -> list[tuple[int, int]]:
        neighbors = self._board.input.neighbors
        return [(u, v) for v in self._board.vertices_of(self.index) for u in neighbors[v] if u < v]

    @LazyField
    def edge_array(self) -> Ints:
        return _array(self._edges())

    @LazyField
    def forbidden(self) -> list[list[int]]:
        board = self._board
        start, stop, colors = board.stops[self.index - 1], board.stops[self.index], board.given
        neighbors = board.input.neighbors[start:stop]
        return [sorted({colors[u] for u in near if u < start}) for near in neighbors]

    @LazyField
    def intervals(self) -> list[Interval] | None:
        start, stop = self._board.stops[self.index - 1 : self.index + 1]
        if rows := self._board.input.intervals:
            return [tuple.__new__(Interval, row) for row in rows[start:stop]]
        return None

    @LazyField
    def graph(self) -> Graph:
        return _Graph(self._board, self._board.vertices_of(self.index))


class _View(View):
    _board: Any

    def __init__(self, rules: Rules, board: _Board, dice: Callable[[], Random]) -> None:
        self._rules, self._board, self._dice = rules, board, dice

    @LazyField
    def rng(self) -> Random:
        return self._dice()

    def batch(self, index: int) -> Batch:
        return _Batch(self._board, super().batch(index).index)

    def neighbors(self, vertex: int) -> list[int]:
        board = self._board
        near: list[int] = board.input.neighbors[range(board.size)[vertex]]
        return near[: bisect_left(near, board.size)]


def _array(edges: Sequence[Any]) -> Ints:
    return frozen(np.array(edges, np.int32).reshape(-1, 2))
