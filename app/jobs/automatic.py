"""Games whose algorithm the server runs, or calls at its URL.

Such a game is stored when it is asked for and again, whole, when it ends. If the server dies in
between, the game is played again from its first batch.
"""

import time
from concurrent.futures import Future
from functools import partial
from threading import Event

from batchcolor.base.errors import InputError
from batchcolor.engine.match import OutOfReach
from batchcolor.game.documents import Failure
from batchcolor.game.record import Record
from batchcolor.requests.game_request import GameRequest
from batchcolor.workers import stages
from batchcolor.workers.job import Job
from batchcolor.workers.process import Cancelled

from ..refusals import Conflict, Unavailable
from ..store.store import Store
from .admission import Admission
from .recording import Recorder, log, persist
from .work_threads import WorkThreads
from .workers import Workers


class AutomaticGames:
    def __init__(
        self, store: Store, admission: Admission, workers: Workers, recorder: Recorder
    ) -> None:
        self._games, self._replica = store.games, store.replica.id
        self._admission, self._workers, self._recorder = admission, workers, recorder
        self.threads = WorkThreads(store.replica, "games", self._resume)

    def submit(self, request: GameRequest, owner: str) -> tuple[str, Future[None]]:
        """The new game's id, and a future that is done when this replica is done with it."""
        job = self._admission.seat(request, owner)
        done: Future[None] = Future()
        done.set_running_or_notify_cancel()
        with self.threads.lock:
            self._games.queue(job.request, job.game, owner, self._replica)
            self.threads.start(job.game.id, partial(self._run, job, owner, done))
        log.info("game=%s queued owner=%s", job.game.id, owner or "-")
        return job.game.id, done

    def cancel(self, game_id: str) -> None:
        request, opening = self._games.opening(game_id)
        failure = Failure(kind="cancelled", detail="the game was cancelled")
        if not self._end(request, stages.aborted(opening, failure).record):
            raise Conflict(f"game {game_id} has already ended")
        self.threads.cancel(game_id)

    def _resume(self, game_id: str, cancel: Event) -> None:
        request, opening = self._games.opening(game_id)
        owner = self._games.owner(game_id)
        try:
            job = self._seat_again(request, owner, game_id, cancel)
        except InputError as error:
            failure = Failure(kind="refused", detail=f"it cannot be played again: {error}")
            self._end(request, stages.aborted(opening, failure).record)
        else:
            self._run(job, owner, Future(), cancel)

    def _seat_again(self, request: GameRequest, owner: str, game_id: str, cancel: Event) -> Job:
        """A remote adversary may be restarting too, so it gets the time of one batch to answer."""
        deadline = time.monotonic() + self._admission.limits.adversary_seconds
        while True:
            try:
                return self._admission.seat(request, owner, game_id, admitted=True)
            except OutOfReach:
                if time.monotonic() > deadline:
                    raise
            if cancel.wait(1):
                raise Cancelled

    def _run(self, job: Job, owner: str, done: Future[None], cancel: Event) -> None:
        try:
            record = self._play(job, owner, cancel)
            try:
                self._end(job.request, record)
            except Unavailable as error:
                done.set_exception(Unavailable(f"game {job.game.id} is not stored yet: {error}"))
                persist(partial(self._end, job.request, record), cancel)
        except Unavailable as error:
            done.set_exception(error)
        finally:
            if not done.done():
                done.set_result(None)

    def _play(self, job: Job, owner: str, cancel: Event) -> Record:
        workers, share = self._workers, self._workers.of(owner)
        quota = workers.remote_games if job.request.is_remote else workers.local_games
        try:
            with quota.place(owner, cancel):
                if cancel.is_set() or not self._games.start(job.game, self._replica):
                    raise Cancelled
                played = share.backend.play(job, cancel)
            return share.scorer().score(job, played, cancel).record
        except (Cancelled, Unavailable):
            raise
        except Exception:
            log.exception("game=%s failed", job.game.id)
            failure = Failure(kind="internal", detail="the server failed; its log has the cause")
            return stages.aborted(job.game, failure).record

    def _end(self, request: GameRequest, record: Record) -> bool:
        return self._recorder.end(request, record.game, partial(self._games.end, request, record))
