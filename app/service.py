"""A running server's jobs, from start to clean shutdown."""

import time
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Thread

from batchcolor.workers.process import Cancelled

from .jobs.admission import Admission
from .jobs.automatic import AutomaticGames
from .jobs.contests import Contests
from .jobs.entries import Entries
from .jobs.expiry import Expiry
from .jobs.games import StoredGames
from .jobs.graphs import Uploads
from .jobs.interactive import InteractiveGames
from .jobs.recording import Recorder, logged
from .jobs.tournaments import Tournaments
from .jobs.workers import Workers
from .metrics import Metrics
from .refusals import Unavailable
from .settings import Settings
from .store.store import Store
from .store.work import BEAT_SECONDS


class Service:
    """Its public attributes are all that routes use. The store and the workers stay behind them."""

    def __init__(self, settings: Settings) -> None:
        self.settings, self.metrics, self.stopping = settings, Metrics(), Event()
        self._store = store = Store(settings)
        self._workers = workers = Workers(settings, store.optima)
        self.admission = admission = Admission(settings, store, workers)
        shared = store, admission, workers, Recorder(self.metrics, admission.venue())
        self.automatic = AutomaticGames(*shared)
        self.interactive = InteractiveGames(*shared, self.metrics)
        self.games = StoredGames(store, workers, self.automatic, self.interactive)
        self.tournaments = Tournaments(*shared, settings.dask)
        self.entries = Entries(*shared, self.interactive)
        self.contests = Contests(store, admission, workers, self.entries)
        self._work = self.automatic.threads, self.tournaments.threads, self.entries.baselines
        self.uploads = Uploads(store, workers, settings.limits)
        self.database_name = store.database.name
        self._has_beaten = True
        self._chores: list[Thread] = []

    @property
    def healthy(self) -> bool:
        return self._has_beaten and self._store.database.is_answering

    def start(self) -> None:
        self._store.replica.beat()
        # The heartbeat has a thread of its own, so that no slow chore makes this replica look dead.
        for seconds, chore in (
            (BEAT_SECONDS, self._beat),
            (1.0, self._reconcile),
            (0.5, Expiry(self._store.games, self.interactive).run),
            (1.0, self.entries.end_idle_ones),
            (1.0, self.contests.close_those_due),
        ):
            self._chores.append(Thread(target=self._repeat, args=(seconds, chore), daemon=True))
            self._chores[-1].start()
        Thread(target=self._warm_up, daemon=True).start()

    def stop(self) -> None:
        """Open games and tournaments stay open, for the next server to take up at once."""
        self.stopping.set()
        deadline = time.monotonic() + 5
        for thread in self._chores:
            thread.join(max(deadline - time.monotonic(), 0))
        threads = [thread for work in self._work for thread in work.stop()]
        self._workers.close()
        self.interactive.close()
        for thread in threads:
            thread.join(max(deadline - time.monotonic(), 0))
        with suppress(Unavailable):
            self._store.replica.leave()
        self._store.database.close()

    def count_open_work(self) -> None:
        """Bring the metrics of open games and tournaments up to date, if the store answers."""
        with suppress(Unavailable):
            for kind in ("games", "tournaments"):
                self.metrics.open.labels(kind).set(self._store.replica.open_count(kind))

    def _beat(self) -> None:
        try:
            self._store.replica.beat()
        except Unavailable:
            self._has_beaten = False
        else:
            self._has_beaten = True

    def _reconcile(self) -> None:
        for work in self._work:
            work.reconcile()

    def _warm_up(self) -> None:
        with suppress(Cancelled), self._workers.of("").worker():
            pass

    def _repeat(self, seconds: float, chore: Callable[[], None]) -> None:
        while not self.stopping.is_set():
            with logged("a chore failed"):
                chore()
            self.stopping.wait(seconds)
