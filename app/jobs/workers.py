"""A server's worker processes, and how many of them each kind of work may use."""

import multiprocessing
from collections.abc import Callable
from threading import Semaphore
from typing import Any, TypeVar

from batchcolor.base.errors import LimitError
from batchcolor.workers.backend import LocalBackend
from batchcolor.workers.process import Pool, WorkerLost, cores
from batchcolor.workers.runner import KeyedLocks, Optima, Runner

from ..settings import Settings
from .quota import Quota

_Result = TypeVar("_Result")

#: A game with a remote player mostly waits, so many more of them than cores may run at once.
_REMOTE_GAMES = 200


class Workers:
    def __init__(self, settings: Settings, optima: Optima) -> None:
        self._patience = settings.limits.adversary_seconds
        self.count = settings.workers or cores()
        self.start_method = _start_method()
        self.pool = Pool(3 * self.count, self.start_method)
        self.backend = LocalBackend(self.pool)
        # Each kind of work has places of its own, so that none can starve another.
        self.local_games = Semaphore(2 * self.count)
        self.remote_games = Quota(_REMOTE_GAMES)
        self.solvers = Semaphore(self.count)
        self._computations = Semaphore(2 * self.count)
        self.solving = KeyedLocks()
        self.runner = Runner(self.backend, optima, repeatable=False, solving=self.solving)

    def compute(self, function: Callable[..., _Result], *args: Any, seconds: float = 0) -> _Result:
        """Run `function(journal, *args)` in a worker: any computing that is not a game."""
        with self._computations, self.pool.worker() as worker:
            try:
                return worker.call(function, *args, seconds=seconds + self._patience)
            except WorkerLost as lost:
                raise LimitError(f"this is too large for the server: {lost}") from None


def _start_method() -> str:
    """Forking from a warm process takes milliseconds, so each waiting bot can have its own."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return "loky"
    multiprocessing.set_forkserver_preload(["batchcolor.app.preload"])
    return "forkserver"
