"""Tournaments on a server. Each game is stored as it ends, so any replica can go on from there."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, nullcontext, suppress
from functools import partial
from threading import Event, Lock, Semaphore

from batchcolor.base.errors import InputError, ServerError
from batchcolor.game.record import Record
from batchcolor.requests.seeds import new_id, new_seed
from batchcolor.tournaments.plan import Plan
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.result import Row, TournamentStatus
from batchcolor.tournaments.roster import call_roll
from batchcolor.tournaments.run import run
from batchcolor.tournaments.standings import concealed, settle, summarize
from batchcolor.tournaments.tournament import Tournament
from batchcolor.workers.cluster import DaskBackend
from batchcolor.workers.job import Job
from batchcolor.workers.process import Cancelled
from batchcolor.workers.runner import Runner

from ..refusals import Conflict, Unavailable
from ..settings import Caller
from ..store.schema import OPEN
from ..store.store import Store
from .admission import Admission
from .quota import Quota
from .recording import Recorder, log, persist
from .work_threads import WorkThreads
from .workers import Workers

#: How many games with a remote player all tournaments together may have waiting.
_REMOTE_GAMES = 16


class Tournaments:
    def __init__(
        self,
        store: Store,
        admission: Admission,
        workers: Workers,
        recorder: Recorder,
        dask: str | None,
    ) -> None:
        self._store, self._optima, self._replica = store.tournaments, store.optima, store.replica.id
        self._admission, self._workers, self._recorder = admission, workers, recorder
        self._dask = dask
        self.threads = WorkThreads(store.replica, "tournaments", self._resume)
        self._runner = Runner(workers.backend, store.optima, repeatable=True)
        self._local, self._remote = Semaphore(workers.count), Quota(_REMOTE_GAMES)

    def submit(self, request: TournamentRequest, owner: str) -> Tournament:
        request = self._admission.timed(request)
        if request.seed is None:
            request = request.model_copy(update={"seed": new_seed()})
        plan = self._plan(request)
        opening = plan.opening(new_id())
        with self.threads.lock:
            self._store.add(request, opening, owner, self._replica)
            self.threads.start(opening.id, partial(self._run, plan, opening))
        log.info("tournament=%s queued games=%d owner=%s", opening.id, len(plan), owner or "-")
        return concealed(opening)

    def get(self, tournament_id: str, games: bool = False) -> Tournament:
        tournament = self._store.get(tournament_id)
        if games and tournament.status not in OPEN:
            return tournament.model_copy(update={"games": settle(self._store.rows(tournament_id))})
        return tournament

    def page(
        self, status: TournamentStatus | None, cursor: str | None, limit: int
    ) -> tuple[list[Tournament], str | None]:
        return self._store.page(status, cursor, limit)

    def csv(self, tournament_id: str) -> str:
        if (tournament := self.get(tournament_id, games=True)).games is None:
            raise Conflict("the games are shown once the tournament has ended; wait, or cancel it")
        return tournament.to_csv()

    def cancel(self, tournament_id: str, caller: Caller) -> Tournament:
        caller.check_may_end(self._store.owner(tournament_id))
        _, opening = self._store.opening(tournament_id)
        self._store.halt(tournament_id)
        self.threads.cancel(tournament_id)
        while not self._end(opening, "cancelled"):
            self._store.opening(tournament_id)
            self._store.halt(tournament_id)
        return self._store.get(tournament_id)

    def _plan(self, request: TournamentRequest) -> Plan:
        checking, playing = self._admission.venues()
        return Plan(request, call_roll(request, checking), playing)

    def _resume(self, tournament_id: str, cancel: Event) -> None:
        request, opening = self._store.opening(tournament_id)
        try:
            plan = self._plan(request)
            if (len(plan), plan.unplayable) != (opening.progress.total, opening.unplayable):
                raise InputError("its players have changed since it began")
        except InputError as error:
            self._end(opening, "aborted", f"it cannot be resumed: {error}")
        else:
            self._run(plan, opening, cancel)

    def _run(self, plan: Plan, opening: Tournament, cancel: Event) -> None:
        try:
            self._play(plan, opening, cancel)
        except ServerError as error:
            log.error("tournament=%s waits for its cluster: %s", opening.id, error)
            waiting = {"detail": "it waits for the Dask cluster, which is out of reach"}
            self._store.show(self._summary(opening, "playing").model_copy(update=waiting))
        except (Cancelled, Unavailable):
            raise
        except Exception:
            log.exception("tournament=%s failed", opening.id)
            self._end(opening, "aborted", "the server failed; its log has the cause")
        else:
            if not cancel.is_set():
                self._end(opening, "finished")

    def _play(self, plan: Plan, opening: Tournament, cancel: Event) -> None:
        done = {row.position for row in self._store.rows(opening.id)}
        standings = _Throttled(lambda: self._store.show(self._summary(opening, "playing")))

        def keep(job: Job, row: Row, record: Record) -> bool:
            add = partial(self._store.add_game, opening.id, self._replica, row, job.request, record)
            if kept := self._recorder.keep(record.game, partial(persist, add, cancel)):
                standings.run_if_due()
            return kept

        if self._dask:
            with closing(DaskBackend(self._dask)) as cluster:
                runner = Runner(cluster, self._optima, repeatable=True)
                lend = lambda job: nullcontext(runner)  # noqa: E731
                run(plan, done, lend, keep, width=lambda: 2 * cluster.slots(), cancel=cancel)
        else:
            players = *plan.request.adversaries, *plan.request.algorithms
            width = 2 * self._workers.count + _REMOTE_GAMES * any(
                p.kind == "remote" for p in players
            )
            slot = partial(self._place, opening.id)
            run(plan, done, slot, keep, width=lambda: width, cancel=cancel)

    @contextmanager
    def _place(self, tournament_id: str, job: Job) -> Iterator[Runner]:
        with self._remote.place(tournament_id) if job.request.is_remote else self._local:
            yield self._runner

    def _summary(self, opening: Tournament, status: TournamentStatus) -> Tournament:
        return summarize(opening, status, settle(self._store.rows(opening.id)))

    def _end(
        self, opening: Tournament, status: TournamentStatus, detail: str | None = None
    ) -> bool:
        summary = self._summary(opening, status).model_copy(update={"detail": detail})
        if ended := self._store.end(summary):
            log.info("tournament=%s status=%s", opening.id, status)
        return ended


class _Throttled:
    """A chore that takes at most a twentieth of the time, however long it grows."""

    def __init__(self, chore: Callable[[], None]) -> None:
        self._chore, self._lock, self._due = chore, Lock(), 0.0

    def run_if_due(self) -> None:
        if (began := time.monotonic()) >= self._due and self._lock.acquire(blocking=False):
            with ExitStack() as stack, suppress(Unavailable):
                stack.callback(self._lock.release)
                self._chore()
                self._due = time.monotonic() + max(0.5, 20 * (time.monotonic() - began))
