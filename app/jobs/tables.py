"""Interactive games inside a worker. A table is only a cache: the store can always rebuild it."""

import secrets
from dataclasses import dataclass

import numpy as np
from pydantic_core import to_json

from batchcolor.board import Board
from batchcolor.errors import LimitError
from batchcolor.game import Failure
from batchcolor.match import Match, concealed
from batchcolor.record import unpack_board
from batchcolor.workers import stages
from batchcolor.workers.journal import Journal
from batchcolor.workers.stages import Job, JournalWatch, Scored, Unscored

_MOST_TABLES = 500
_MOST_VERTICES_AND_EDGES = 10_000_000


@dataclass(frozen=True)
class Shown:
    """The next batch of a game that goes on."""

    batch: int
    state: str
    move_seconds: float | None
    #: The round that was just colored (empty before the first batch), and the new one.
    colored: bytes
    round: bytes
    #: The game as its player sees it, in JSON.
    document: bytes


Step = Shown | Scored | Unscored


class _Table:
    def __init__(self, journal: Journal, job: Job) -> None:
        self.match = Match(job.request, job.context, job.game.id)
        self.match.game = job.game
        self.referee = self.match.referee
        self.state = ""
        self._watch = JournalWatch(journal, job, keep_rounds=False)
        self._shown = concealed(job.game).model_dump(mode="json")

    def advance(self) -> None:
        self._watch.turn("adversary", self.referee.board)
        self.referee.advance()
        self._watch.turn("referee", self.referee.board)

    def step(self) -> Step:
        """Advance, and keep the table if the game goes on."""
        self.advance()
        batch, board = self.referee.batch, self.referee.board
        if batch is not None:
            try:
                document = to_json(self._shown | {"batch": batch.to_json()})
            except LimitError as error:
                if batch.index == 1:
                    raise
                self.referee.abort(Failure(kind="limit", batch=batch.index, detail=str(error)))
            else:
                self.keep(secrets.token_hex(8))
                colored = board.pack(board.moves, board.moves) if board.moves else b""
                seconds = self.match.rules.move_seconds
                return Shown(
                    batch.index, self.state, seconds, colored, board.pack(batch.index), document
                )
        _tables.pop(self.match.game.id, None)
        return stages.wrap_up(self.match.played())

    def keep(self, state: str) -> None:
        self.state = state
        is_new = _tables.pop(self.match.game.id, None) is None
        while is_new and (len(_tables) >= _MOST_TABLES or _bulk() > _MOST_VERTICES_AND_EDGES):
            del _tables[next(iter(_tables))]
        _tables[self.match.game.id] = self


#: By game id, the least recently used first.
_tables: dict[str, _Table] = {}


def _bulk() -> int:
    return sum(t.referee.board.size + t.referee.board.listed_edges for t in _tables.values())


def open_game(journal: Journal, job: Job) -> Step:
    return _Table(journal, job).step()


def move(journal: Journal, game_id: str, state: str, colors: object, seconds: float) -> Step | None:
    """None if this worker does not hold the game in that state. Raises `IllegalMove`."""
    table = _tables.get(game_id)
    if table is None or table.state != state:
        return None
    table.referee.accept(colors, seconds)
    table.state = ""
    return table.step()


def resume(journal: Journal, job: Job, rounds: tuple[bytes, ...], state: str) -> Scored | None:
    """Replay the adversary. If it does not reveal the stored batches, the game is aborted."""
    stored, table = unpack_board(job.game, rounds), _Table(journal, job)
    for index in range(1, stored.batches + 1):
        table.advance()
        if table.referee.batch is None or not _same_batch(stored, table.referee.board, index):
            detail = "replayed from its seed, the adversary did not reveal the stored batch"
            failure = Failure(kind="adversary", reason="diverged", batch=index, detail=detail)
            return stages.aborted(job.game, failure, stored)
        if index <= stored.moves:
            table.referee.accept(stored.colors_of(index), stored.seconds[index - 1])
    table.keep(state)
    return None


def _same_batch(stored: Board, replayed: Board, index: int) -> bool:
    ours, theirs = stored.intervals_of(index), replayed.intervals_of(index)
    if ours is not None or theirs is not None:
        return ours is not None and theirs is not None and ours.tolist() == theirs.tolist()
    return stored.vertices_of(index) == replayed.vertices_of(index) and np.array_equal(
        stored.edges_of(index), replayed.edges_of(index)
    )
