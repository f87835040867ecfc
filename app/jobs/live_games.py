"""Games of posted moves inside a worker. They are only a cache: the store can rebuild each."""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from pydantic_core import from_json, to_json

from batchcolor.base.errors import IllegalMove, LimitError
from batchcolor.engine.match import Match
from batchcolor.game.board import Board
from batchcolor.game.colors import parse_colors
from batchcolor.game.documents import Failure, Game, concealed
from batchcolor.game.failures import failure_from
from batchcolor.game.record import unpack_board
from batchcolor.workers import stages
from batchcolor.workers.job import Job
from batchcolor.workers.journal import Journal
from batchcolor.workers.stages import Scored, Unscored
from batchcolor.workers.watch import JournalWatch

from ..refusals import Conflict

_MOST_GAMES = 500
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
    #: The game in JSON, as anyone may see it; and as the answer to its player has it.
    document: bytes
    answer: bytes


Step = Shown | Scored | Unscored


class _LiveGame:
    def __init__(self, journal: Journal, job: Job) -> None:
        self.match = Match(job.request, job.venue, job.game.id)
        self.match.game = job.game
        self.referee = self.match.referee
        self.state = ""
        self._watch = JournalWatch(journal, job.venue, job.request.move_seconds, keep_rounds=False)
        self._shown = concealed(job.game).model_dump(mode="json")

    def advance(self) -> None:
        self._watch.turn("adversary", self.referee.board)
        self.referee.advance()
        self._watch.turn("referee", self.referee.board)

    def step(self, token: str | None = None) -> Step:
        """Advance, and keep the game here if it goes on."""
        self.advance()
        batch, board = self.referee.batch, self.referee.board
        if batch is not None:
            try:
                shown = self._shown | {"batch": batch.to_json()}
            except LimitError as error:
                if batch.index == 1:
                    raise
                self.referee.abort(Failure(kind="limit", batch=batch.index, detail=str(error)))
            else:
                self.keep(secrets.token_hex(8))
                colored = board.pack(board.moves, board.moves) if board.moves else b""
                seconds = self.match.rules.move_seconds
                document = to_json(shown)
                answer = to_json(shown | {"token": token}) if token else document
                opened = board.pack(batch.index)
                return Shown(batch.index, self.state, seconds, colored, opened, document, answer)
        _live.pop(self.match.game.id, None)
        return stages.wrap_up(self.match.played())

    def keep(self, state: str) -> None:
        self.state = state
        is_new = _live.pop(self.match.game.id, None) is None
        while is_new and (len(_live) >= _MOST_GAMES or _bulk() > _MOST_VERTICES_AND_EDGES):
            del _live[next(iter(_live))]
        _live[self.match.game.id] = self


#: By game id, the least recently used first.
_live: dict[str, _LiveGame] = {}


def _bulk() -> int:
    return sum(live.referee.board.size + live.referee.board.listed_edges for live in _live.values())


def open_game(journal: Journal, job: Job, token: str) -> Step:
    return _LiveGame(journal, job).step(token)


def move(
    journal: Journal, game_id: str, state: str, colors: bytes, seconds: float, one_try: bool
) -> Step | None:
    """Play colors in JSON. None if the game is not here in that state.

    Bad colors raise `IllegalMove`, or else with `one_try` they forfeit the game.
    """
    live, posted = _live.get(game_id), from_json(colors)
    if live is None or live.state != state:
        return None
    try:
        live.referee.accept(posted, seconds)
    except IllegalMove as error:
        if not one_try:
            raise
        del _live[game_id]
        live.referee.forfeit(failure_from(error, live.referee.board.batches, seconds))
        rejected = posted if error.kind == "improper" else None
        return stages.wrap_up(replace(live.match.played(), rejected=rejected))
    live.state = ""
    return live.step()


def resume(journal: Journal, job: Job, rounds: tuple[bytes, ...], state: str) -> Scored | None:
    """Replay the adversary. If it does not reveal the stored batches, the game is aborted."""
    stored, live = unpack_board(job.game, rounds), _LiveGame(journal, job)
    for index in range(1, stored.batches + 1):
        live.advance()
        if live.referee.batch is None or not same_batch(stored, live.referee.board, index):
            detail = "replayed from its seed, the adversary did not reveal the stored batch"
            failure = Failure(kind="adversary", reason="diverged", batch=index, detail=detail)
            return stages.aborted(job.game, failure, stored)
        if index <= stored.moves:
            live.referee.accept(stored.colors_of(index), stored.seconds[index - 1])
    live.keep(state)
    return None


def same_batch(stored: Board, replayed: Board, index: int) -> bool:
    if stored.fields_of(index) != replayed.fields_of(index):
        return False
    ours, theirs = stored.intervals_of(index), replayed.intervals_of(index)
    if ours is not None or theirs is not None:
        return ours is not None and theirs is not None and ours.tolist() == theirs.tolist()
    return stored.vertices_of(index) == replayed.vertices_of(index) and np.array_equal(
        stored.edges_of(index), replayed.edges_of(index)
    )


def aborted(game: Game, rounds: tuple[bytes, ...], failure: Failure) -> Scored:
    return stages.aborted(game, failure, unpack_board(game, rounds))


def check_repeat(document: bytes, stored_round: bytes | None, batch: int, colors: bytes) -> None:
    """Raise `Conflict` for a move that is not for the open batch, unless it is one made before."""
    game = Game.model_validate(json.loads(document))
    board = unpack_board(game, [stored_round] if stored_round else [])
    if board.moves:
        with suppress(IllegalMove):
            repeated = parse_colors(from_json(colors), board.vertices_of(1))
            if np.array_equal(repeated, board.colors_of(1)):
                return
        raise Conflict(f"batch {batch} already has other colors, and a move is for good")
    if game.batch is not None:
        raise Conflict(f"batch {batch} is not open; send the colors of batch {game.batch.index}")
    why = f": {game.failure.detail}" if game.failure else ""
    raise Conflict(f"the game is {game.status} and takes no more moves{why}")
