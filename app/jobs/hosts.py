"""Finds the worker in which a game of posted moves is played."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from batchcolor.workers.process import Pool, Worker

from .workers import Workers

#: A host that has been at one call for this long is not waited for.
_PATIENCE_SECONDS = 0.25


class _Host:
    """One worker that keeps the live games of many keys."""

    def __init__(self, start_method: str) -> None:
        self.pool, self.lock = Pool(1, start_method), Lock()
        self._busy_since = 0.0

    def acquire_soon(self) -> bool:
        if not self.lock.acquire(blocking=False):
            left = self._busy_since + _PATIENCE_SECONDS - time.monotonic()
            if not self.lock.acquire(timeout=max(left, 0)):
                return False
        self._busy_since = time.monotonic()
        return True


class Hosts:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._hosts = [_Host(workers.start_method) for _ in range(2 * workers.count)]

    @contextmanager
    def worker(self, game_id: str, owner: str, built_in: bool) -> Iterator[Worker]:
        """A built-in adversary's game has a host. Any other adversary may hang, and gets none.

        With no host, or a busy one, the game is replayed in a worker from its owner's share.
        """
        host = self._hosts[int(game_id, 16) % len(self._hosts)]
        if built_in and host.acquire_soon():
            try:
                with host.pool.worker() as worker:
                    yield worker
            finally:
                host.lock.release()
        else:
            quota = self._workers.stand_in_hosts if built_in else self._workers.remote_games
            with quota.place(owner), self._workers.of(owner).worker() as worker:
                yield worker

    def close(self) -> None:
        for host in self._hosts:
            host.pool.close()
