"""Runs the stages of a game on a Dask cluster.

Each Dask worker hands its task to a child process, as a single machine does. So a player that
hangs or dies forfeits in the same way, and takes no Dask worker with it.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Event
from typing import Any

import cloudpickle

from ..base.errors import InputError, ServerError, brief
from ..offline.solution import Solution
from .backend import LocalBackend
from .job import Job
from .portable import portable
from .process import Cancelled, Pool, Signal
from .stages import Scored, Unscored


class DaskBackend:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('Dask is not installed; install the extra "dask"') from None
        dask: Any = distributed
        self._slots, self._counted_until = 1, 0.0
        try:
            self._client = dask.Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ServerError(f"no Dask scheduler answers at {address}: {error}") from None

    def slots(self) -> int:
        """How many tasks the cluster runs at once; it is asked again every few seconds."""
        if time.monotonic() > self._counted_until:
            with _reporting_loss():
                self._slots = min(max(1, sum(self._client.nthreads().values())), 500)
            self._counted_until = time.monotonic() + 2
        return self._slots

    def play(self, job: Job, cancel: Signal | None) -> Scored | Unscored:
        played: Scored | Unscored = self._call("play", (job,), cancel)
        return played

    def score(
        self,
        game: Unscored,
        known: Solution | None,
        budget: dict[str, float],
        seconds: float,
        cancel: Signal | None,
    ) -> tuple[Scored, Solution] | None:
        scored: tuple[Scored, Solution] | None
        scored = self._call("score", (game, known, budget, seconds), cancel)
        return scored

    def _call(self, stage: str, args: tuple[Any, ...], cancel: Signal | None) -> Any:
        # As bytes, or Dask would take the dataclasses apart to look for futures in them.
        packed, done = portable(args), Event()
        with _reporting_loss():
            future = self._client.submit(_run_here, stage, packed, pure=False)
            future.add_done_callback(lambda _: done.set())
            while not done.wait(0.1):
                if cancel is not None and cancel.is_set():
                    future.cancel()
                    raise Cancelled
            return cloudpickle.loads(future.result())

    def close(self) -> None:
        self._client.close()


@contextmanager
def _reporting_loss() -> Iterator[None]:
    try:
        yield
    except Cancelled:
        raise
    except Exception as error:  # Dask has no common base class for the ways a cluster fails
        raise ServerError(f"the Dask cluster failed: {brief(error, 300)}") from error


@cache
def _backend_here() -> LocalBackend:
    return LocalBackend(Pool(keep=64))


class _Withdrawn:
    """Dask only marks a running task that is cancelled, or whose client is gone."""

    def __init__(self) -> None:
        from distributed import get_worker

        worker: Any = get_worker()
        self._task = worker.state.tasks[worker.get_current_task()]

    def is_set(self) -> bool:
        return bool(self._task.state == "cancelled")


def _run_here(stage: str, args: bytes) -> bytes:
    outcome = getattr(_backend_here(), stage)(*cloudpickle.loads(args), _Withdrawn())
    return bytes(cloudpickle.dumps(outcome))
