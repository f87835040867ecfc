"""Games whose algorithm the server runs, or calls at its URL.

Such a game is stored when it is asked for and again, whole, when it ends. If the server dies in
between, the game is played again from its first batch.
"""

from concurrent.futures import Future
from functools import partial
from threading import Event

from batchcolor.errors import InputError
from batchcolor.game import Failure
from batchcolor.record import Record
from batchcolor.remote.players import announce_end
from batchcolor.request import GameRequest
from batchcolor.workers import stages
from batchcolor.workers.process import Cancelled
from batchcolor.workers.stages import Job

from ..refusals import Conflict, Unavailable
from .arena import Arena, log
from .background import Background


class AutomaticGames:
    def __init__(self, arena: Arena) -> None:
        self._arena = arena
        self.background = Background(arena, "games", self._resume)

    def submit(self, request: GameRequest, owner: str) -> tuple[str, Future[None]]:
        """The new game's id, and a future that is done when this replica is done with it."""
        arena = self._arena
        job = arena.seat(request)
        done: Future[None] = Future()
        done.set_running_or_notify_cancel()
        with self.background.lock:
            arena.games.queue(job.request, job.game, owner, arena.replica.id)
            self.background.start(job.game.id, partial(self._run, job, owner, done))
        log.info("game=%s queued owner=%s", job.game.id, owner or "-")
        return job.game.id, done

    def cancel(self, game_id: str) -> None:
        request, opening = self._arena.games.opening(game_id)
        failure = Failure(kind="cancelled", detail="the game was cancelled")
        if not self._end(request, stages.aborted(opening, failure).record):
            raise Conflict(f"game {game_id} has already ended")
        self.background.cancel(game_id)

    def _resume(self, game_id: str, cancel: Event) -> None:
        request, opening = self._arena.games.opening(game_id)
        try:
            job = self._arena.seat(request, game_id)
        except InputError as error:
            failure = Failure(kind="refused", detail=f"it cannot be played again: {error}")
            self._end(request, stages.aborted(opening, failure).record)
        else:
            self._run(job, self._arena.games.owner(game_id), Future(), cancel)

    def _run(self, job: Job, owner: str, done: Future[None], cancel: Event) -> None:
        try:
            record = self._play(job, owner, cancel)
            try:
                ended = self._end(job.request, record)
            except Unavailable as error:
                done.set_exception(Unavailable(f"game {job.game.id} is not stored yet: {error}"))
                ended = self._arena.persist(partial(self._end, job.request, record), cancel)
            if ended:
                announce_end(job.request, record.game, job.context)
        except Unavailable as error:
            done.set_exception(error)
        finally:
            if not done.done():
                done.set_result(None)

    def _play(self, job: Job, owner: str, cancel: Event) -> Record:
        arena = self._arena
        try:
            with arena.remote_games.place(owner) if job.request.is_remote else arena.local_games:
                if cancel.is_set() or not arena.games.start(job.game, arena.replica.id):
                    raise Cancelled
                played = arena.backend.play(job, cancel)
            return arena.runner.score(job, played, cancel).record
        except (Cancelled, Unavailable):
            raise
        except Exception:
            log.exception("game=%s failed", job.game.id)
            failure = Failure(kind="internal", detail="the server failed; its log has the cause")
            return stages.aborted(job.game, failure).record

    def _end(self, request: GameRequest, record: Record) -> bool:
        if ended := self._arena.games.end(request, record):
            self._arena.note_end(record.game)
        return ended
