"""A server's worker processes, and each key's share of them."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Any, TypeVar

from batchcolor.base.errors import LimitError
from batchcolor.offline.solution import Solution
from batchcolor.workers.backend import LocalBackend
from batchcolor.workers.process import Pool, Signal, Worker, WorkerLost, cores
from batchcolor.workers.runner import KeyedLocks, Optima, Runner
from batchcolor.workers.stages import Scored, Unscored

from ..refusals import Unavailable
from ..settings import Settings
from .computations import apply
from .fork_server import start_method
from .quota import Quota

_Result = TypeVar("_Result")

#: The server's own process parses no more JSON than this at a time.
SMALL_BYTES = 2**16


def share_name(owner: str, entry: str | None) -> str:
    """A key's entries have a share apart, so that it cannot stall them with its other work."""
    return f"entries: {owner}" if entry else owner  # No key's name has a colon.


class Workers:
    def __init__(self, settings: Settings, optima: Optima) -> None:
        self.limits, self.optima = settings.limits, optima
        self.count = count = settings.workers or cores()
        self.start_method = start_method()
        # Each kind of work has places of its own, so that none can starve another.
        self.local_games = Quota(2 * count)
        self.tournament_games = Quota(count)
        self.stand_in_hosts = Quota(2 * count)
        self.solvers = Quota(count)
        self.computations = Quota(2 * count)
        # A game with a remote player mostly waits, so many more of them than cores may run.
        self.remote_games = Quota(200)
        #: Each pool, with how many of its workers one key may have. A key's first two run at full
        #: priority, and its others yield the processor to everyone else's first two.
        self.tiers = {
            Pool(3 * count, self.start_method): 2,
            Pool(3 * count, self.start_method, niceness=10): 16 + count,
            Pool(count, self.start_method, niceness=19): math.inf,
        }
        self._shares: dict[str, Share] = {}
        self._statistician, self._one_at_a_time = Pool(1, self.start_method), Lock()

    def of(self, owner: str) -> "Share":
        return self._shares.get(owner) or self._shares.setdefault(owner, Share(self, owner))

    def tally(self, function: Callable[..., _Result], *args: Any) -> _Result:
        """Run a quick function that takes SciPy. One worker does all such, and loads it once."""
        with self._one_at_a_time, self._statistician.worker() as worker:
            try:
                result: _Result = worker.call(apply, function, args, seconds=self.limits.patience)
            except WorkerLost:
                raise Unavailable("a worker was lost; try again") from None
            return result

    def close(self) -> None:
        for pool in (*self.tiers, self._statistician):
            pool.close()


class Share:
    """The workers as one key uses them."""

    def __init__(self, workers: Workers, owner: str) -> None:
        self.owner, self._workers = owner, workers
        self._lent: Counter[Pool] = Counter()
        self._lock = Lock()
        #: Whoever uses these two holds a place of some quota already.
        self.backend = LocalBackend(self)
        self.tournament_runner = Runner(self.backend, workers.optima, repeatable=True)
        #: No key waits for another's search, which may have far more time.
        self.solving = KeyedLocks()
        self._solvers = _Solvers(self, workers)

    def scorer(self, repeatable: bool = False) -> Runner:
        """It waits for a place of its own each time that it scores a game."""
        optima = self._workers.optima
        return Runner(self._solvers, optima, repeatable=repeatable, solving=self.solving)

    @contextmanager
    def worker(self) -> Iterator[Worker]:
        with self._lock:
            tiers = self._workers.tiers
            pool = next(pool for pool, most in tiers.items() if self._lent[pool] < most)
            self._lent[pool] += 1
        try:
            with pool.worker() as worker:
                yield worker
        finally:
            with self._lock:
                self._lent[pool] -= 1

    def close(self) -> None:
        """The pools are not one key's to close."""

    def compute(
        self,
        function: Callable[..., _Result],
        *args: Any,
        quota: Quota | None = None,
        seconds: float = 0,
    ) -> _Result:
        """Run a function in a worker: any computing that is not a game.

        It has the time of an adversary's batch, and `seconds` more.
        """
        seconds += self._workers.limits.adversary_seconds
        with (quota or self._workers.computations).place(self.owner), self.worker() as worker:
            try:
                result: _Result = worker.call(apply, function, args, seconds=seconds)
            except WorkerLost as lost:
                raise LimitError(f"this is too large for the server: {lost}") from None
            return result

    def convert(self, size: int, function: Callable[..., _Result], *args: Any) -> _Result:
        """Run a function whose time is linear in `size` bytes of JSON: here, if they are few."""
        return function(*args) if size <= SMALL_BYTES else self.compute(function, *args)


class _Solvers(LocalBackend):
    def __init__(self, share: Share, workers: Workers) -> None:
        super().__init__(share)
        self._owner, self._workers = share.owner, workers

    def score(
        self,
        game: Unscored,
        known: Solution | None,
        budget: dict[str, float],
        seconds: float,
        cancel: Signal | None,
    ) -> tuple[Scored, Solution] | None:
        is_a_search = any(budget.values())
        quota = self._workers.solvers if is_a_search else self._workers.computations
        with quota.place(self._owner, cancel):
            return super().score(game, known, budget, seconds, cancel)
