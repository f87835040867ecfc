"""Writes the transcript of a game. Its format is described in docs/transcripts.md."""

from functools import partial
from typing import Any

from .board import Board
from .game import Game
from .record import Record, unpack_json

FORMAT = 1

#: An interval game that implies more edges than this has `edges` and `forbidden` null.
LISTED_OVERLAPS = 100_000


def transcript(record: Record) -> dict[str, Any]:
    board, evidence = record.board(), unpack_json(record.evidence)
    listed = not board.has_intervals or board.graph().edge_count <= LISTED_OVERLAPS
    rejected = evidence.pop("rejected")
    unanswered = None
    if board.batches > board.moves:
        batch = board.batch(board.batches).to_json(edges=listed, forbidden=listed)
        unanswered = {"batch": batch, "colors": rejected}
    return {
        "format": FORMAT,
        "game": record.game.model_dump(mode="json"),
        "rounds": [round_json(board, index, listed) for index in range(1, board.moves + 1)],
        "unanswered": unanswered,
        **evidence,
    }


def round_json(board: Board, index: int, listed: bool) -> dict[str, Any]:
    return {
        "batch": board.batch(index).to_json(edges=listed, forbidden=listed),
        "colors": board.colors_of(index).tolist(),
        "seconds": round(board.seconds[index - 1], 6),
    }


def game_of(record: Record) -> Game:
    """The record's game, able to give its own transcript."""
    game = record.game.model_copy()
    game._transcript = partial(transcript, record)
    return game
