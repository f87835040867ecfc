"""An ended game with all its rounds, in the compact form that is stored and sent to workers."""

import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..base.limits import UNLIMITED
from .board import Board
from .coloring import Coloring
from .documents import Game


@dataclass(frozen=True)
class Record:
    game: Game
    #: Runs of rounds from `Board.pack`. The last batch has no colors if the game ended on it.
    rounds: tuple[bytes, ...]
    #: `pack_json` of the transcript's keys other than format, game and rounds.
    evidence: bytes

    def board(self) -> Board:
        return unpack_board(self.game, self.rounds)

    def coloring(self) -> Coloring:
        board = self.board()
        batches, colors = board.batch_numbers().tolist(), board.colors.tolist()
        return Coloring(batches, colors, unpack_json(self.evidence))


def unpack_board(game: Game, rounds: Iterable[bytes]) -> Board:
    # The limits were met when the game was played, whatever they are now.
    board = Board.under(game.rules, UNLIMITED)
    for packed in rounds:
        board.unpack(packed)
    return board


def pack_json(value: Any) -> bytes:
    return zlib.compress(json.dumps(value, separators=(",", ":")).encode(), 1)


def unpack_json(packed: bytes) -> Any:
    return json.loads(zlib.decompress(packed))


NO_EVIDENCE = pack_json({"certificate": None, "names": None, "rejected": None})
