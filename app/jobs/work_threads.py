"""The threads that play this replica's games, its tournaments, or its contests' baselines."""

from collections.abc import Callable
from functools import partial
from threading import Event, Lock, Thread

from ..store.work import Replica
from .recording import log, logged

_ONE = {"games": "game", "tournaments": "tournament", "entries": "entry"}


class WorkThreads:
    """The store says what is ours to play; `reconcile` starts and stops threads to match."""

    def __init__(self, replica: Replica, kind: str, resume: Callable[[str, Event], None]) -> None:
        self._replica, self._kind, self._resume = replica, kind, resume
        self._running: dict[str, tuple[Thread, Event]] = {}
        #: Held from storing new work until it is started, or `reconcile` would start it too.
        self.lock = Lock()

    def start(self, work_id: str, work: Callable[[Event], None]) -> None:
        """Call this with `lock` held."""
        cancel = Event()

        def run() -> None:
            try:
                # Work that is still open after a failure is taken up again.
                with logged(f"{_ONE[self._kind]}={work_id} failed"):
                    work(cancel)
            finally:
                with self.lock:
                    del self._running[work_id]

        thread = Thread(target=run, name=work_id, daemon=True)
        self._running[work_id] = thread, cancel
        thread.start()

    def cancel(self, work_id: str) -> None:
        if running := self._running.get(work_id):
            running[1].set()

    def reconcile(self) -> None:
        with self.lock:
            ours = self._replica.claim(self._kind)
            for work_id in self._running.keys() - ours:
                self.cancel(work_id)
            for work_id in ours - self._running.keys():
                log.info("%s=%s resumed", _ONE[self._kind], work_id)
                self.start(work_id, partial(self._resume, work_id))

    def stop(self) -> list[Thread]:
        with self.lock:
            for work_id in self._running:
                self.cancel(work_id)
            return [thread for thread, _ in self._running.values()]
