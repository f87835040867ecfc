"""Plays an algorithm in a game that is refereed somewhere else."""

from typing import Any

from ..base.schemas import Document
from ..game.batch import Batch
from ..game.board import Board
from ..game.colors import parse_colors
from ..game.ledger import BookingFields
from ..game.players import Algorithm
from ..game.rules import Rules
from ..game.view import View
from ..graphs.graph import NO_EDGES, parse_edges
from ..graphs.intervals import Intervals
from ..requests.seeds import stream
from ..requests.venue import Venue
from .match import CannotPlay


class WireBatch(Document):
    """A batch as it comes in JSON."""

    index: int
    vertices: list[int]
    edges: Any = None
    intervals: Any = None
    pools: Any = None
    booked: Any = None
    cancelled: Any = None


class RemoteGame:
    """One instance of an algorithm, and the view that it would have next to the referee."""

    def __init__(self, algorithm: Algorithm, rules: Rules, seed: int) -> None:
        if reason := algorithm.needs.unmet(rules):
            raise CannotPlay(f"this bot cannot play this game: {reason}")
        self.algorithm = algorithm
        self.board = Board.under(rules, Venue().limits)
        self._view = View(rules, self.board, stream(seed, "algorithm"))

    def move(self, batch: WireBatch) -> list[int]:
        """The colors are well formed. Whether they are proper is for the referee to say."""
        board, size = self.board, len(batch.vertices)
        if board.has_intervals:
            fields = board.ledger.checked(size, BookingFields.among(dict(batch)))
            board.add_batch(size, NO_EDGES, Intervals.parse(batch.intervals), fields)
        else:
            board.add_batch(size, parse_edges(batch.edges, board.size + size), None)
        if board.batches == 1:
            self.algorithm.start(self._view)
        colors = self.algorithm.color(Batch(board, board.batches), self._view)
        board.add_colors(checked := parse_colors(colors, board.vertices_of(board.batches)), 0.0)
        return list(checked.tolist())
