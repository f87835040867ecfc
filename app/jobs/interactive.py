"""Games whose moves are posted. A move is answered only once it is stored."""

import hmac
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from threading import Lock

import numpy as np

from batchcolor.base.errors import IllegalMove, InputError
from batchcolor.game.colors import parse_colors
from batchcolor.game.documents import Failure, Game
from batchcolor.game.record import unpack_board
from batchcolor.plugins import registry
from batchcolor.requests.game_request import GameRequest
from batchcolor.workers import stages
from batchcolor.workers.job import Job
from batchcolor.workers.process import Pool, Worker, WorkerLost
from batchcolor.workers.runner import KeyedLocks
from batchcolor.workers.stages import Scored, Unscored

from ..metrics import Metrics
from ..refusals import Conflict, Forbidden, Unavailable
from ..settings import Caller, digest
from ..store.games import Turn, Waiting
from ..store.store import Store
from . import live_games
from .admission import Admission
from .live_games import Shown, Step
from .recording import Recorder, log
from .workers import Workers


class InteractiveGames:
    def __init__(
        self,
        store: Store,
        admission: Admission,
        workers: Workers,
        recorder: Recorder,
        metrics: Metrics,
    ) -> None:
        self._games, self._metrics = store.games, metrics
        self._admission, self._workers, self._recorder = admission, workers, recorder
        self._locks = KeyedLocks()
        self._hosts = [(Lock(), Pool(1, workers.start_method)) for _ in range(2 * workers.count)]

    def open(self, request: GameRequest, owner: str) -> tuple[str, bytes]:
        """The new game's id, and its document with the token."""
        self._games.check_room(owner)
        job = self._admission.seat(request)
        game_id, token = job.game.id, secrets.token_urlsafe(24)
        built_in = (
            registry.is_built_in("adversary", request.adversary.name) and not request.is_remote
        )
        try:
            with self._host(game_id, built_in, owner) as worker:
                patience = job.venue.limits.patience
                step = worker.call(live_games.open_game, job, token, seconds=patience)
        except WorkerLost as lost:
            step = self._workers.backend.after_loss(lost, job.game, unpack_board(job.game, ()))
        store = partial(self._games.open, job.request, job.game, owner, digest(token))
        if isinstance(step, Shown):
            store(self._turn(step, built_in))
            log.info("game=%s opened owner=%s", game_id, owner or "-")
            return game_id, step.answer
        record = self._workers.runner.score(job, step).record
        self._recorder.end(job.request, record.game, partial(store, record))
        return game_id, record.game.model_copy(update={"token": token}).model_dump_json().encode()

    def move(self, game_id: str, token: str, batch: int, colors: object) -> bytes:
        """The game's document after the move. `IllegalMove` leaves the game as it was."""
        with self._locks.hold(game_id):
            waiting = self._games.waiting(game_id, expected=batch)
            if not hmac.compare_digest(digest(token), waiting.token_digest or ""):
                raise Forbidden("X-Game-Token must be the token that came with this game")
            if waiting.state is None or batch != waiting.batch or self._expire(game_id, waiting):
                return self._repeat(game_id, batch, colors)
            try:
                document = self._play(game_id, waiting, colors)
            except (IllegalMove, Conflict):
                # Another replica may have moved on, and then this move is late rather than bad.
                if self._games.waiting(game_id).state == waiting.state:
                    raise
                document = None
            if document is None:
                return self._repeat(game_id, batch, colors)
            self._metrics.moves.inc()
            return document

    def _play(self, game_id: str, waiting: Waiting, colors: object) -> bytes | None:
        """Judge a move and store it. None if another move was stored first."""
        step = self._judge(game_id, waiting, colors)
        if not isinstance(step, Shown):
            return self._games.document(game_id) if self._end(game_id, waiting, step) else None
        turn = self._turn(step, waiting.built_in)
        return step.answer if self._games.advance(game_id, waiting, step.colored, turn) else None

    def resign(self, game_id: str, caller: Caller) -> None:
        """The game's owner resigns it; an admin who ends another's game aborts it."""
        with self._locks.hold(game_id):
            while (waiting := self._games.waiting(game_id)).state is not None:
                if caller.name == self._games.owner(game_id):
                    failure = Failure(
                        kind="resigned", batch=waiting.batch, detail="its owner gave up"
                    )
                else:
                    failure = Failure(kind="cancelled", detail="an admin cancelled the game")
                if self._stop(game_id, waiting, failure, forfeit=failure.kind == "resigned"):
                    return
        raise Conflict(f"game {game_id} has already ended")

    def expire_overdue(self) -> None:
        for game_id in self._games.overdue():
            # A game that is locked has a move under way, and that move came in time.
            with suppress(Conflict), self._locks.if_free(game_id) as free:
                if free and (waiting := self._games.waiting(game_id)).state is not None:
                    self._expire(game_id, waiting)

    def close(self) -> None:
        for _, pool in self._hosts:
            pool.close()

    @contextmanager
    def _host(self, game_id: str, built_in: bool, owner: str | None = None) -> Iterator[Worker]:
        """Built-in adversaries share a few workers. Any other may hang, and blocks nobody."""
        if built_in:
            lock, pool = self._hosts[int(game_id, 16) % len(self._hosts)]
            with lock, pool.worker() as worker:
                yield worker
        else:
            owner = self._games.owner(game_id) if owner is None else owner
            with self._workers.remote_games.place(owner), self._workers.pool.worker() as worker:
                yield worker

    def _judge(self, game_id: str, waiting: Waiting, colors: object) -> Step:
        seconds = max(time.time() - waiting.shown, 0.0)
        move = live_games.move, game_id, waiting.state, colors, seconds
        with self._host(game_id, waiting.built_in) as worker:
            try:
                step = worker.call(*move) or self._resume(worker, game_id, waiting)
                step = step or worker.call(*move)
            except WorkerLost as lost:
                if lost.moment.turn != "adversary" or lost.moment.batch <= waiting.batch:
                    raise Unavailable("the game's worker was lost; send the move again") from None
                _, opening = self._games.opening(game_id)
                board = unpack_board(opening, self._games.rounds(game_id)[: waiting.batch])
                board.add_colors(np.array(colors, np.int32), seconds)
                return self._workers.backend.after_loss(lost, opening, board)
        assert step is not None
        return step

    def _resume(self, worker: Worker, game_id: str, waiting: Waiting) -> Scored | None:
        request, opening = self._games.opening(game_id)
        rounds = self._games.rounds(game_id)
        if len(rounds) != waiting.batch:
            raise Conflict(f"batch {waiting.batch} has just been colored by another move")
        try:
            job = Job(request, opening, self._admission.seat(request, game_id).venue)
            return worker.call(
                live_games.resume, job, rounds, waiting.state, seconds=job.venue.limits.patience
            )
        except InputError as error:
            # The cause would name the adversary, so only the operator is told.
            log.error("game=%s cannot resume: %s", game_id, error)
            raise Unavailable("this server cannot resume the game; its log has the cause") from None

    def _turn(self, shown: Shown, built_in: bool) -> Turn:
        allowed = shown.move_seconds or self._admission.limits.idle_seconds
        return Turn(
            shown.batch, shown.state, time.time(), allowed, built_in, shown.round, shown.document
        )

    def _expire(self, game_id: str, waiting: Waiting) -> bool:
        if (seconds := time.time() - waiting.shown) <= waiting.allowed:
            return False
        timed = self._games.opening(game_id)[1].rules.move_seconds is not None
        limit = "move_seconds" if timed else "BATCHCOLOR_MAX_IDLE_SECONDS"
        failure = Failure(
            kind="timeout" if timed else "expired",
            batch=waiting.batch,
            detail=f"no move came within {waiting.allowed:g} s ({limit})",
            seconds=seconds,
        )
        self._stop(game_id, waiting, failure, forfeit=timed)
        return True

    def _stop(self, game_id: str, waiting: Waiting, failure: Failure, forfeit: bool) -> bool:
        _, opening = self._games.opening(game_id)
        rounds = self._games.rounds(game_id)
        if forfeit:
            ended = self._workers.backend.forfeit(opening, rounds, failure)
        else:
            ended = stages.aborted(opening, failure, unpack_board(opening, rounds))
        return self._end(game_id, waiting, ended)

    def _end(self, game_id: str, waiting: Waiting, step: Scored | Unscored) -> bool:
        try:
            request, opening = self._games.opening(game_id)
        except Conflict:
            return False
        job = Job(request, opening, self._admission.venues()[1])
        record = self._workers.runner.score(job, step).record
        store = partial(self._games.end, request, record, waiting)
        return self._recorder.end(request, record.game, store)

    def _repeat(self, game_id: str, batch: int, colors: object) -> bytes:
        """Answer a move for a batch that is not open: the same move again is no error."""
        stored, document = self._games.round(game_id, batch), self._games.document(game_id)
        game = Game.model_validate_json(document)
        board = unpack_board(game, [stored] if stored else [])
        if board.moves:
            with suppress(IllegalMove):
                if np.array_equal(parse_colors(colors, board.vertices_of(1)), board.colors_of(1)):
                    return document
            raise Conflict(f"batch {batch} already has other colors, and a move is for good")
        if game.batch is not None:
            raise Conflict(
                f"batch {batch} is not open; send the colors of batch {game.batch.index}"
            )
        why = f": {game.failure.detail}" if game.failure else ""
        raise Conflict(f"the game is {game.status} and takes no more moves{why}")
