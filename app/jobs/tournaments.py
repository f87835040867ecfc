"""Tournaments on a server. Each game is stored as it ends, so any replica can go on from there."""

import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from threading import Event, Lock
from typing import Any

from batchcolor.base.errors import InputError, ServerError
from batchcolor.engine.match import OutOfReach
from batchcolor.game.record import Record
from batchcolor.requests.seeds import new_id, new_seed
from batchcolor.tournaments.plan import Plan
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.result import Row, TournamentStatus
from batchcolor.tournaments.run import run
from batchcolor.tournaments.tournament import Tournament
from batchcolor.workers.backend import OUT_OF_REACH
from batchcolor.workers.job import Job
from batchcolor.workers.process import Cancelled

from ..keys import Caller
from ..refusals import Conflict, Damaged, Unavailable
from ..store.schema import OPEN
from ..store.store import Store
from ..store.tournaments import Stored
from . import tournament_reports as reports
from .admission import Admission
from .placement import Placement
from .recording import Recorder, log, persist
from .work_threads import WorkThreads
from .workers import Workers


class Tournaments:
    """The public methods give the body of an answer."""

    def __init__(
        self,
        store: Store,
        admission: Admission,
        workers: Workers,
        recorder: Recorder,
        dask: str | None,
    ) -> None:
        self._store, self._replica = store.tournaments, store.replica.id
        self._admission, self._workers, self._recorder = admission, workers, recorder
        self._placement = Placement(workers, dask)
        self.threads = WorkThreads(store.replica, "tournaments", self._resume)

    def submit(self, request: TournamentRequest, owner: str) -> tuple[str, str]:
        """The new tournament's id, and its document."""
        request = self._admission.timed(request)
        if request.seed is None:
            request = request.model_copy(update={"seed": new_seed()})
        plan = self._admission.plan(request, owner)
        opening = plan.opening(new_id())
        with self.threads.lock:
            stored = self._store.add(plan.request, opening, owner, self._replica)
            self.threads.start(opening.id, partial(self._run, plan, opening, owner))
        log.info("tournament=%s queued games=%d owner=%s", opening.id, len(plan), owner or "-")
        return opening.id, self._document(stored, owner)

    def get(self, tournament_id: str, caller: Caller, games: bool = False) -> tuple[bool, str]:
        """Whether it has ended, and its document."""
        stored = self._store.get(tournament_id)
        has_ended = stored.status not in OPEN
        rows = self._rows(tournament_id) if games and has_ended else None
        return has_ended, self._document(stored, caller.name, rows)

    def page(self, filters: dict[str, Any], cursor: str | None, limit: int, caller: Caller) -> str:
        items, after = self._store.page(filters, cursor, limit)
        size = sum(len(item.document) for item in items)
        return self._workers.of(caller.name).convert(size, reports.page, items, after)

    def csv(self, tournament_id: str, caller: Caller) -> str:
        if (stored := self._store.get(tournament_id)).status in OPEN:
            raise Conflict("the games are shown once the tournament has ended; wait, or cancel it")
        rows, share = self._rows(tournament_id), self._workers.of(caller.name)
        return share.convert(len(stored.document) + sum(map(len, rows)), reports.csv, stored, rows)

    def cancel(self, tournament_id: str, caller: Caller) -> str:
        caller.check_may_end(owner := self._store.owner(tournament_id))
        with suppress(Damaged):
            ended = False
            while not ended:
                _, opening = self._store.opening(tournament_id)
                self._store.halt(tournament_id)
                self.threads.cancel(tournament_id)
                ended = self._end(opening, owner, "cancelled")
        return self._document(self._store.get(tournament_id), caller.name)

    def _document(self, stored: Stored, owner: str, rows: list[str] | None = None) -> str:
        size = len(stored.document) + sum(map(len, rows or ()))
        return self._workers.of(owner).convert(size, reports.document, stored, rows)

    def _rows(self, tournament_id: str) -> list[str]:
        return list(self._store.rows(tournament_id).values())

    def _resume(self, tournament_id: str, cancel: Event) -> None:
        request, opening = self._store.opening(tournament_id)
        owner = self._store.owner(tournament_id)
        try:
            plan = self._admission.plan(request, owner, admitted=True)
            if (len(plan), plan.unplayable) != (opening.progress.total, opening.unplayable):
                raise InputError("its players have changed since it began")
        except OutOfReach as error:
            self._wait(opening, owner, "a remote adversary", error)
        except InputError as error:
            self._end(opening, owner, "aborted", f"it cannot be resumed: {error}")
        else:
            self._run(plan, opening, owner, cancel)

    def _run(self, plan: Plan, opening: Tournament, owner: str, cancel: Event) -> None:
        try:
            self._play(plan, opening, owner, cancel)
        except ServerError as error:
            self._wait(opening, owner, "the Dask cluster", error)
        except OutOfReach as error:
            self._wait(opening, owner, "a remote adversary", error)
        except (Cancelled, Unavailable):
            raise
        except Exception:
            log.exception("tournament=%s failed", opening.id)
            self._end(opening, owner, "aborted", "the server failed; its log has the cause")
        else:
            if not cancel.is_set():
                self._end(opening, owner, "finished")

    def _wait(self, opening: Tournament, owner: str, what: str, error: Exception) -> None:
        """The tournament stays open, and so is resumed in a moment."""
        log.error("tournament=%s waits for %s: %s", opening.id, what, error)
        detail = f"it waits for {what}, which is out of reach"
        self._store.show(self._summary(opening, owner, "playing", detail))

    def _play(self, plan: Plan, opening: Tournament, owner: str, cancel: Event) -> None:
        done = self._store.rows(opening.id).keys()
        standings = _Throttled(lambda: self._store.show(self._summary(opening, owner, "playing")))

        def keep(job: Job, row: Row, record: Record) -> bool:
            if (failure := record.game.failure) and failure.reason == OUT_OF_REACH:
                raise OutOfReach(failure.detail)
            add = partial(self._store.add_game, opening.id, self._replica, row, job.request, record)
            if kept := self._recorder.keep(record.game, partial(persist, add, cancel)):
                standings.run_if_due()
            return kept

        with self._placement.places(opening.id, plan.request, owner, cancel) as places:
            run(plan, done, places.runner_for, keep, width=places.width, cancel=cancel)

    def _summary(
        self, opening: Tournament, owner: str, status: TournamentStatus, detail: str | None = None
    ) -> Stored:
        rows, share = self._rows(opening.id), self._workers.of(owner)
        return share.convert(sum(map(len, rows)), reports.summary, opening, rows, status, detail)

    def _end(
        self, opening: Tournament, owner: str, status: TournamentStatus, detail: str | None = None
    ) -> bool:
        if ended := self._store.end(self._summary(opening, owner, status, detail)):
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
