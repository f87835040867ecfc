"""Takes a job to its record, solving each graph once however many games meet it."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from threading import Lock
from typing import Any, Protocol
from weakref import WeakValueDictionary

from ..game.documents import Failure
from ..game.record import Record
from ..offline.solution import Solution
from ..requests.game_request import GameRequest
from ..requests.venue import Venue
from . import stages
from .backend import Backend, LocalBackend
from .job import Job
from .process import Cancelled, Pool, Signal
from .stages import Scored, Unscored


class Optima(Protocol):
    """Solutions found so far. A budget is `{"seconds": s}` or `{"work": w}`."""

    def find(self, key: str, budget: dict[str, float]) -> Solution | None:
        """For work, just what that work gives. For seconds, one that they would hardly improve."""

    def keep(self, key: str, budget: dict[str, float], solution: Solution) -> None: ...


class KeyedLocks:
    """A lock for each key, kept only while someone holds or awaits it."""

    def __init__(self) -> None:
        self._guard = Lock()
        self._locks: WeakValueDictionary[str, Any] = WeakValueDictionary()

    @contextmanager
    def hold(self, key: str, cancel: Signal | None = None) -> Iterator[None]:
        lock = self._lock(key)
        while not lock.acquire(timeout=0.1):
            if cancel is not None and cancel.is_set():
                raise Cancelled
        try:
            yield
        finally:
            lock.release()

    @contextmanager
    def if_free(self, key: str) -> Iterator[bool]:
        """Hold the lock only if nobody does, and say whether that worked."""
        lock = self._lock(key)
        free = lock.acquire(blocking=False)
        try:
            yield free
        finally:
            if free:
                lock.release()

    def _lock(self, key: str) -> Any:
        with self._guard:
            return self._locks.setdefault(key, Lock())


class Runner:
    def __init__(
        self,
        backend: Backend,
        optima: Optima,
        *,
        repeatable: bool,
        solving: KeyedLocks | None = None,
    ) -> None:
        """If `repeatable`, the solver counts its work rather than the time on the clock.

        Runners that share the locks `solving` wait for each other's solution of one graph.
        """
        self._backend, self._optima = backend, optima
        self._unit = "work" if repeatable else "seconds"
        self._solving = solving or KeyedLocks()

    def run(self, job: Job, cancel: Signal | None = None) -> Scored:
        return self.score(job, self._backend.play(job, cancel), cancel)

    def score(self, job: Job, game: Scored | Unscored, cancel: Signal | None = None) -> Scored:
        if isinstance(game, Scored):
            return game
        allowed = job.request.optimum_seconds
        budget, seconds = {self._unit: allowed}, job.venue.limits.patience + 10 * allowed
        with self._solving.hold(game.key, cancel):
            if (known := self._optima.find(game.key, budget)) is None:
                outcome = self._backend.score(game, None, budget, seconds, cancel)
                if outcome is not None:
                    self._optima.keep(game.key, budget, outcome[1])
                    return outcome[0]
        # Either the solution is known, or the solver was lost and the quick bounds must do.
        if outcome := self._backend.score(game, known, {self._unit: 0}, seconds, cancel):
            return outcome[0]
        failure = Failure(kind="internal", detail="the process that scores the game was lost")
        return stages.aborted(job.game, failure)


class RecentOptima:
    """Solutions in memory, for games that share one budget. The least recently used go first."""

    def __init__(self, most_vertices: int = 5_000_000, most_graphs: int = 1000) -> None:
        self._solutions: dict[str, Solution] = {}
        self._room, self._most_graphs = most_vertices, most_graphs
        self._lock = Lock()

    def find(self, key: str, budget: dict[str, float]) -> Solution | None:
        with self._lock:
            if (solution := self._solutions.pop(key, None)) is not None:
                self._solutions[key] = solution
            return solution

    def keep(self, key: str, budget: dict[str, float], solution: Solution) -> None:
        with self._lock:
            self._solutions[key] = solution
            self._room -= len(solution.coloring)
            while self._room < 0 or len(self._solutions) > self._most_graphs:
                self._room += len(self._solutions.pop(next(iter(self._solutions))).coloring)


def run_alone(request: GameRequest, venue: Venue) -> Record:
    """Load, play and score a seeded request in one worker."""
    with closing(LocalBackend(Pool(keep=1))) as backend:
        job = backend.seat(request, venue)
        return Runner(backend, RecentOptima(), repeatable=False).run(job).record
