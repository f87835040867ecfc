"""The rules of the game. Every way to play drives this one state machine, which does no I/O."""

from dataclasses import fields
from typing import Any

import numpy as np

from ..base.errors import Fault, IllegalMove, InputError, LimitError, brief
from ..base.limits import Limits
from ..graphs.arrays import Ints
from ..graphs.graph import NO_EDGES, is_integer, parse_edges
from ..graphs.intervals import Intervals
from .batch import Batch
from .board import Board
from .clashes import IntervalCheck
from .classes import CLASSES
from .colors import parse_colors
from .documents import Failure, Status
from .failures import CRASHES, adversary_failure, failure_from
from .hints import CheckedHints, check_hints
from .ledger import NO_FIELDS, BookingFields
from .players import Moves
from .reveal import Reveal
from .rules import Promise

_REVEAL_KEYS = frozenset(field.name for field in fields(Reveal))


class Referee:
    """Takes batches from an adversary and colors from whoever drives it, and trusts neither.

    Call `advance` for the first batch; then, while there is a `batch`, `accept` and `advance`.
    """

    def __init__(self, moves: Moves, promise: Promise, limits: Limits) -> None:
        self.board = Board.under(promise, limits)
        self.status: Status = "playing"
        self.failure: Failure | None = None
        #: The batch that waits for its colors.
        self.batch: Batch | None = None
        #: Its vertices, kept where the algorithm cannot change them.
        self._waiting = range(0)
        self.hints = CheckedHints()
        self._last_colors: list[int] | None = None
        self._moves = moves
        self._promise = promise
        self._limits = limits
        self._class_check = CLASSES[promise.graph_class].check(promise.intervals)
        self._interval_check = IntervalCheck(self.board)

    def advance(self) -> None:
        """Ask the adversary for its next batch. It may end the game, or get it aborted."""
        assert self.status == "playing" and self.batch is None
        index = self.board.batches + 1
        try:
            try:
                reveal = self._moves.send(self._last_colors)  # type: ignore[arg-type]
            except StopIteration as end:
                self.finish(end.value)
            else:
                self.reveal(reveal)
        except LimitError as error:
            self.abort(Failure(kind="limit", batch=index, detail=str(error)))
        except CRASHES as error:
            self.abort(adversary_failure(failure_from(error, index)))

    def accept(self, colors: Any, seconds: float = 0.0) -> None:
        """Take the colors of the current batch, or raise `IllegalMove` and change nothing."""
        assert self.batch is not None
        vertices = self._waiting
        checked = parse_colors(colors, vertices)
        if (edge := self._conflict(vertices, checked)) is not None:
            raise IllegalMove(
                f"edge {list(edge)} has color {checked[edge[1] - vertices.start]} at both ends; "
                "neighbors need different colors",
                "improper",
                edge=edge,
            )
        self.board.add_colors(checked, seconds)
        self.batch, self._last_colors = None, checked.tolist()

    def forfeit(self, failure: Failure) -> None:
        """End the game against the algorithm, unless the adversary had broken its promise."""
        try:
            self.settle()
        except Fault as fault:
            self.abort(adversary_failure(failure_from(fault, self.board.batches)))
        else:
            self.status, self.failure, self.batch = "forfeited", failure, None

    def abort(self, failure: Failure) -> None:
        """End the game without blaming the algorithm."""
        self.status, self.failure, self.batch = "aborted", failure, None

    def settle(self) -> None:
        """Make any test of the graph's class that has been put off. It may raise `Fault`."""
        self._class_check.settle(self.board)

    def reveal(self, reveal: object) -> None:
        """Take the next batch, for a caller that is its own adversary. A bad one raises `Fault`."""
        board, k = self.board, self._promise.k
        if k is not None and board.batches >= k:
            raise Fault(f"it promised at most {k} batches and revealed another", "promise")
        self._limits.check("batches", board.batches + 1)
        try:
            parsed = self._parse(reveal)
        except LimitError:
            raise
        except InputError as error:
            raise Fault(str(error)) from None
        board.add_batch(*parsed)
        self._class_check.add(board)
        self.batch = Batch(board, board.batches)
        self._waiting = self.batch.vertices

    def _parse(self, reveal: object) -> tuple[int, Ints, Intervals | None, BookingFields]:
        if not isinstance(reveal, Reveal):
            if not (isinstance(reveal, dict) and set(reveal) <= _REVEAL_KEYS):
                raise InputError(f"it yielded {brief(reveal)}; yield Reveal(size, edges)")
            reveal = Reveal(**reveal)
        start, size, intervals = self.board.size, reveal.size, None
        if self._promise.intervals:
            intervals = Intervals.parse(() if reveal.intervals is None else reveal.intervals)
            if size not in (None, len(intervals)) or len(reveal.edges):
                raise InputError("it promised intervals, so a batch must give intervals alone")
            size = len(intervals)
        elif reveal.intervals is not None:
            raise InputError("it revealed intervals without promising them")
        if size is None or not is_integer(size) or size < 0:
            raise InputError(f"the size of a batch is {brief(size)}, not a number of vertices")
        size = int(size)
        self._limits.check("vertices", start + size)
        edges = NO_EDGES if intervals is not None else parse_edges(reveal.edges, start + size)
        if len(edges):
            if edges.item(1) < start:
                raise InputError(f"edge {edges[0].tolist()} joins two vertices of earlier batches")
            self._limits.check("edges", self.board.listed_edges + len(edges))
        given, ledger = (reveal.pools, reveal.booked, reveal.cancelled), self.board.ledger
        if ledger.is_plain and given[0] is given[1] is given[2] is None:
            return size, edges, intervals, NO_FIELDS
        return size, edges, intervals, ledger.checked(size, BookingFields(*given))

    def _conflict(self, vertices: range, colors: Ints) -> tuple[int, int] | None:
        board, start = self.board, vertices.start
        if board.has_intervals:
            return self._interval_check.conflict(colors)
        if board.few_edges is not None:
            for u, v in board.few_edges:
                other = board.color_at(u) if u < start else colors.item(u - start)
                if other == colors.item(v - start):
                    return u, v
            return None
        edges = board.edges_of(board.batches)
        if len(edges) >= start:  # Then a copy of all colors costs no more than the move.
            ends = np.concatenate([board.colors, colors]).take(edges)
        else:
            # Both look-ups are clipped; `where` then picks the one that is meant.
            own = colors.take(edges - start, mode="clip")
            ends = np.where(edges < start, board.colors.take(edges, mode="clip"), own)
        clash = ends[:, 0] == ends[:, 1]
        return tuple(edges[clash.argmax()].tolist()) if clash.any() else None

    def finish(self, hints: object) -> None:
        """End the game with what the adversary returns. False intervals raise `Fault`."""
        try:
            self.hints = check_hints(hints, self.board.graph())
        except InputError as error:
            raise Fault(f"what it showed at the end is false: {error}", "promise") from None
        # Matching intervals are themselves the proof of an interval graph.
        if self.hints.intervals is None or self._promise.graph_class != "interval":
            self.settle()
        self.status = "finished"
