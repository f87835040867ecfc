"""Tournaments on a server. Each game is stored as it ends, so any replica can go on from there."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, closing, suppress
from functools import partial
from threading import Event, Lock, Semaphore
from typing import Any

from batchcolor.errors import InputError, ServerError
from batchcolor.record import Record
from batchcolor.request import new_id, new_seed
from batchcolor.tournament.plan import Plan
from batchcolor.tournament.request import TournamentRequest
from batchcolor.tournament.result import Row, Tournament, TournamentStatus
from batchcolor.tournament.run import run
from batchcolor.tournament.standings import concealed, settle, summarize
from batchcolor.workers.cluster import DaskBackend
from batchcolor.workers.process import Cancelled
from batchcolor.workers.runner import Runner
from batchcolor.workers.stages import Job

from ..refusals import Conflict, Unavailable
from ..store.schema import OPEN
from .arena import Arena, log
from .background import Background
from .lanes import Lane

#: How many games with a remote player all tournaments together may have waiting.
_REMOTE_GAMES = 16


class Tournaments:
    def __init__(self, arena: Arena) -> None:
        self._arena, self._store = arena, arena.tournaments
        self.background = Background(arena, "tournaments", self._resume)
        self._runner = Runner(arena.backend, arena.optima, repeatable=True)
        self._local, self._remote = Semaphore(arena.workers), Lane(_REMOTE_GAMES)

    def submit(self, request: TournamentRequest, owner: str) -> Tournament:
        request = self._arena.timed(request)
        if request.seed is None:
            request = request.model_copy(update={"seed": new_seed()})
        plan = Plan(request, *self._arena.context())
        opening = plan.opening(new_id())
        with self.background.lock:
            self._store.add(request, opening, owner, self._arena.replica.id)
            self.background.start(opening.id, partial(self._run, plan, opening))
        log.info("tournament=%s queued games=%d owner=%s", opening.id, len(plan), owner or "-")
        return concealed(opening)

    def get(self, tournament_id: str, games: bool = False) -> Tournament:
        tournament = self._store.get(tournament_id)
        if games and tournament.status not in OPEN:
            return tournament.model_copy(update={"games": settle(self._store.rows(tournament_id))})
        return tournament

    def csv(self, tournament_id: str) -> str:
        if (tournament := self.get(tournament_id, games=True)).games is None:
            raise Conflict("the games are shown once the tournament has ended; wait, or cancel it")
        return tournament.to_csv()

    def cancel(self, tournament_id: str) -> Tournament:
        _, opening = self._store.opening(tournament_id)
        self._store.halt(tournament_id)
        self.background.cancel(tournament_id)
        while not self._end(opening, "cancelled"):
            self._store.opening(tournament_id)
            self._store.halt(tournament_id)
        return self._store.get(tournament_id)

    def _resume(self, tournament_id: str, cancel: Event) -> None:
        request, opening = self._store.opening(tournament_id)
        try:
            plan = Plan(request, *self._arena.context())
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
        arena = self._arena
        done = {row.position for row in self._store.rows(opening.id)}
        standings = _Throttled(lambda: self._store.show(self._summary(opening, "playing")))

        def keep(job: Job, row: Row, record: Record) -> None:
            add = partial(
                self._store.add_game, opening.id, arena.replica.id, row, job.request, record
            )
            if not arena.persist(add, cancel):
                cancel.set()
                raise Cancelled
            arena.note_end(record.game)
            standings.run_if_due()

        if arena.settings.dask:
            with closing(DaskBackend(arena.settings.dask)) as cluster:
                runner = Runner(cluster, arena.optima, repeatable=True)
                run(plan, done, runner, keep, width=lambda: 2 * cluster.slots(), cancel=cancel)
        else:
            players = *plan.request.adversaries, *plan.request.algorithms
            width = 2 * arena.workers + _REMOTE_GAMES * any(player.url for player in players)
            slot = partial(self._place, opening.id)
            run(plan, done, self._runner, keep, width=lambda: width, cancel=cancel, slot=slot)

    def _place(self, tournament_id: str, job: Job) -> AbstractContextManager[Any]:
        return self._remote.place(tournament_id) if job.request.is_remote else self._local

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
