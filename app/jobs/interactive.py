"""Games whose moves are posted. A move is answered only once it is stored."""

import hmac
import secrets
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from pydantic_core import from_json, to_json

from batchcolor.base.errors import IllegalMove, InputError, harmless
from batchcolor.game.documents import Failure
from batchcolor.game.record import unpack_board
from batchcolor.plugins import registry
from batchcolor.requests.game_request import GameRequest
from batchcolor.workers.job import Job
from batchcolor.workers.process import Worker, WorkerLost
from batchcolor.workers.runner import KeyedLocks
from batchcolor.workers.stages import Scored, Unscored

from ..keys import Caller, digest
from ..metrics import Metrics
from ..refusals import Conflict, Forbidden, Refusal, Unavailable
from ..store.games import Deal, Turn, Waiting
from ..store.store import Store
from ..store.work import stamp
from . import live_games
from .admission import Admission
from .clock import Clock
from .hosts import Hosts
from .live_games import Shown, Step
from .recording import Recorder, log
from .workers import SMALL_BYTES, Workers, share_name

#: How long a late move waits for another replica to end its turn.
_VERDICT_SECONDS = 5


class InteractiveGames:
    def __init__(
        self,
        store: Store,
        admission: Admission,
        workers: Workers,
        recorder: Recorder,
        metrics: Metrics,
    ) -> None:
        self._games, self._replica, self._metrics = store.games, store.replica.id, metrics
        self._admission, self._workers, self._recorder = admission, workers, recorder
        self._clock = Clock(store.replica, admission.limits.absence_seconds)
        self._hosts, self._locks = Hosts(workers), KeyedLocks()

    def open(self, request: GameRequest, owner: str, deal: Deal | None = None) -> tuple[str, bytes]:
        """The new game's id, and its document with the token."""
        if not (entry := deal.entry if deal else None):
            self._games.check_room(owner)
        share = self._workers.of(share_name(owner, entry))
        job = self._admission.seat(request, share.owner)
        # Its worker writes out the whole document, so it needs what the store would add.
        stored = stamp(owner, time.time()) | {"contest": deal and deal.contest}
        job = replace(job, game=job.game.model_copy(update=stored))
        game_id = job.game.id
        token = deal.token(game_id) if deal else secrets.token_urlsafe(24)
        built_in = (
            registry.is_built_in("adversary", request.adversary.name) and not request.is_remote
        )
        try:
            with self._hosts.worker(game_id, share.owner, built_in) as worker:
                patience = job.venue.limits.patience
                step = worker.call(live_games.open_game, job, token, seconds=patience)
        except WorkerLost as lost:
            step = share.backend.after_loss(lost, job.game, unpack_board(job.game, ()))
        store = partial(self._games.open, job.request, job.game, owner, digest(token), deal=deal)
        if isinstance(step, Shown):
            store(self._turn(step, built_in))
            log.info("game=%s opened owner=%s", game_id, owner or "-")
            return game_id, step.answer
        record = share.scorer(repeatable=bool(deal)).score(job, step).record
        if deal and (failure := record.game.failure):
            # No batch was shown, so the entrant has had no part in this, and it must not count.
            raise InputError(failure.detail)
        self._recorder.end(job.request, record.game, partial(store, record))
        return game_id, self.with_token(game_id, token, share.owner)

    def with_token(self, game_id: str, token: str, owner: str) -> bytes:
        document = self._games.document(game_id)
        return self._workers.of(owner).convert(len(document), _with_token, document, token)

    def move(self, game_id: str, token: str, body: bytes, caller: Caller, arrival: float) -> bytes:
        """The game's document after the move. `IllegalMove` leaves the game as it was."""
        reader, document = caller.name, None
        if len(body) > SMALL_BYTES:
            # It may be slow to read, and only its player may keep the game locked for so long.
            reader = _share(self._claim_turn(game_id, token, arrival))
        with self._locks.hold(game_id):
            try:
                batch, colors = self._admission.read_move(body, reader)
                waiting = self._games.waiting(game_id, expected=batch)
                _check_token(token, waiting)
                if waiting.state is not None and batch == waiting.batch:
                    document = self._take(game_id, waiting, colors, arrival)
                return document or self._repeat(game_id, batch, colors, _share(waiting))
            finally:
                if document is None:
                    # A stream of calls that make no move must not keep a late turn open.
                    with suppress(Refusal):
                        if (waiting := self._games.waiting(game_id)).entry:
                            self._expire(game_id, waiting)

    def resign(self, game_id: str, caller: Caller, reason: str) -> None:
        """The game's owner resigns it; an admin who ends another's game aborts it."""
        with self._locks.hold(game_id):
            while (waiting := self._games.waiting(game_id)).state is not None:
                if caller.name == waiting.owner:
                    detail = "its owner gave up" + (f": {harmless(reason)}" if reason else "")
                    failure = Failure(kind="resigned", batch=waiting.batch, detail=detail)
                else:
                    failure = Failure(kind="cancelled", detail="an admin cancelled the game")
                if self._stop(game_id, waiting, failure, forfeit=failure.kind == "resigned"):
                    return
        raise Conflict(f"game {game_id} has already ended")

    def expire_if_due(self, game_id: str) -> None:
        # A game that is locked has a move under way, and that move came in time.
        with self._locks.if_free(game_id) as free:
            if free:
                self._expire(game_id, self._games.waiting(game_id))

    def close(self) -> None:
        self._hosts.close()

    def _expire(self, game_id: str, waiting: Waiting) -> None:
        if waiting.state is not None and self._clock.has_expired(waiting):
            self._time_out(game_id, waiting)

    def _claim_turn(self, game_id: str, token: str, arrival: float) -> Waiting:
        """Keep other replicas from ending a turn for which a move has come in time."""
        _check_token(token, waiting := self._games.waiting(game_id))
        if waiting.state is not None and not self._clock.is_late(waiting, arrival):
            self._take_clock(game_id, waiting)
        return waiting

    def _take_clock(self, game_id: str, waiting: Waiting) -> None:
        if waiting.replica != self._replica:
            self._games.hand_clock(game_id, waiting, self._replica)

    def _take(self, game_id: str, waiting: Waiting, colors: bytes, arrival: float) -> bytes | None:
        """Judge a move and store it. None if it was late, or another move was stored first."""
        if self._clock.is_late(waiting, arrival):
            self._end_late_turn(game_id, waiting.state, arrival)
            return None
        self._take_clock(game_id, waiting)
        seconds = min(max(arrival - waiting.shown, 0.0), waiting.allowed)
        try:
            step = self._judge(game_id, waiting, colors, seconds)
        except (IllegalMove, Conflict):
            # Another replica may have moved on, and then this move is late rather than bad.
            if self._games.waiting(game_id).state == waiting.state:
                raise
            return None
        except Unavailable:
            # The move came in time, so it must not be late when it is sent again.
            self._games.hand_clock(game_id, waiting, None)
            raise
        if isinstance(step, Shown):
            turn = self._turn(step, waiting.built_in)
            stored = self._games.advance(game_id, waiting, step.colored, turn)
        else:
            stored = self._end(game_id, waiting, step)
        if not stored:
            return None
        self._metrics.moves.inc()
        return step.answer if isinstance(step, Shown) else self._games.document(game_id)

    def _judge(self, game_id: str, waiting: Waiting, colors: bytes, seconds: float) -> Step:
        move = live_games.move, game_id, waiting.state, colors, seconds, bool(waiting.contest)
        with self._hosts.worker(game_id, _share(waiting), waiting.built_in) as worker:
            try:
                step = worker.call(*move) or self._resume(worker, game_id, waiting)
                step = step or worker.call(*move)
            except WorkerLost as lost:
                if lost.moment.turn != "adversary" or lost.moment.batch <= waiting.batch:
                    raise Unavailable("the game's worker was lost; send the move again") from None
                _, opening = self._games.opening(game_id)
                board = unpack_board(opening, self._games.rounds(game_id)[: waiting.batch])
                board.add_colors(np.array(from_json(colors), np.int32), seconds)
                return self._workers.of(_share(waiting)).backend.after_loss(lost, opening, board)
        assert step is not None
        return step

    def _resume(self, worker: Worker, game_id: str, waiting: Waiting) -> Scored | None:
        request, opening = self._games.opening(game_id)
        rounds = self._games.rounds(game_id)
        if len(rounds) != waiting.batch:
            raise Conflict(f"batch {waiting.batch} has just been colored by another move")
        job = Job(request, opening, self._admission.venue([request.adversary], admitted=True))
        try:
            return worker.call(
                live_games.resume, job, rounds, waiting.state, seconds=job.venue.limits.patience
            )
        except InputError as error:
            # The cause would name the adversary, so only the operator is told.
            log.error("game=%s cannot resume: %s", game_id, error)
            raise Unavailable("this server cannot resume the game; its log has the cause") from None

    def _turn(self, shown: Shown, built_in: bool) -> Turn:
        return Turn(
            batch=shown.batch,
            state=shown.state,
            allowed=shown.move_seconds or self._admission.limits.idle_seconds,
            built_in=built_in,
            round=shown.round,
            document=shown.document,
            replica=self._replica,
        )

    def _end_late_turn(self, game_id: str, state: str | None, arrival: float) -> None:
        """The late move may be a second copy of one that another replica is still scoring."""
        deadline = time.monotonic() + _VERDICT_SECONDS
        while (waiting := self._games.waiting(game_id)).state == state:
            if not self._clock.is_kept_elsewhere(waiting) and self._clock.is_late(waiting, arrival):
                self._time_out(game_id, waiting)
                return
            if time.monotonic() > deadline:
                raise Unavailable("another server is judging this turn; send the move again")
            time.sleep(0.1)

    def _time_out(self, game_id: str, waiting: Waiting) -> None:
        timed = self._games.opening(game_id)[1].rules.move_seconds is not None
        limit = "move_seconds" if timed else "BATCHCOLOR_MAX_IDLE_SECONDS"
        failure = Failure(
            kind="timeout" if timed else "expired",
            batch=waiting.batch,
            detail=f"no move came within {waiting.allowed:g} s ({limit})",
            seconds=time.time() - waiting.shown,
        )
        self._stop(game_id, waiting, failure, forfeit=timed)

    def _stop(self, game_id: str, waiting: Waiting, failure: Failure, forfeit: bool) -> bool:
        _, opening = self._games.opening(game_id)
        rounds, share = self._games.rounds(game_id), self._workers.of(_share(waiting))
        if forfeit:
            with self._workers.computations.place(_share(waiting)):
                ended = share.backend.forfeit(opening, rounds, failure)
        else:
            ended = share.compute(live_games.aborted, opening, rounds, failure)
        return self._end(game_id, waiting, ended)

    def _end(self, game_id: str, waiting: Waiting, step: Scored | Unscored) -> bool:
        try:
            request, opening = self._games.opening(game_id)
        except Conflict:
            return False
        job = Job(request, opening, self._admission.venue())
        # An entrant's ratio must not depend on how busy the server is.
        scorer = self._workers.of(_share(waiting)).scorer(repeatable=bool(waiting.contest))
        record = scorer.score(job, step).record
        store = partial(self._games.end, request, record, waiting)
        return self._recorder.end(request, record.game, store)

    def _repeat(self, game_id: str, batch: int, colors: bytes, share: str) -> bytes:
        """Answer a move for a batch that is not open: the same move again is no error."""
        stored, document = self._games.round(game_id, batch), self._games.document(game_id)
        repeated = document, stored, batch, colors
        size = len(document) + len(colors)
        self._workers.of(share).convert(size, live_games.check_repeat, *repeated)
        return document


def _share(waiting: Waiting) -> str:
    return share_name(waiting.owner, waiting.entry)


def _check_token(token: str, waiting: Waiting) -> None:
    if not hmac.compare_digest(digest(token), waiting.token_digest or ""):
        raise Forbidden("X-Game-Token must be the token that came with this game")


def _with_token(document: bytes, token: str) -> bytes:
    return to_json(from_json(document) | {"token": token})
