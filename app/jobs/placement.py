"""Decides where each game of a tournament is played: in this server's workers, or on Dask."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from threading import Event, Lock
from typing import NamedTuple

from batchcolor.tournaments.request import TournamentRequest
from batchcolor.workers.cluster import DaskBackend
from batchcolor.workers.job import Job
from batchcolor.workers.runner import Runner

from .quota import Quota
from .workers import Workers

#: How many games with a remote player one tournament may have waiting.
_REMOTE_GAMES = 16


class Places(NamedTuple):
    """For one tournament: what lends a game its runner, and how many games to have under way."""

    runner_for: Callable[[Job], AbstractContextManager[Runner]]
    width: Callable[[], int]


class Placement:
    def __init__(self, workers: Workers, dask: str | None) -> None:
        self._workers, self._dask = workers, dask
        self._remote = Quota(_REMOTE_GAMES)
        self._on_cluster: Counter[str] = Counter()
        self._counting = Lock()

    @contextmanager
    def places(
        self, tournament_id: str, request: TournamentRequest, owner: str, cancel: Event
    ) -> Iterator[Places]:
        @contextmanager
        def here(job: Job) -> Iterator[Runner]:
            if job.request.is_remote:
                place = self._remote.place(tournament_id, cancel)
            else:
                place = self._workers.tournament_games.place(owner, cancel)
            with place:
                yield self._workers.of(owner).tournament_runner

        if not self._dask:
            has_bots = any(p.kind == "remote" for p in (*request.adversaries, *request.algorithms))
            yield Places(here, lambda: 2 * self._workers.count + (_REMOTE_GAMES if has_bots else 0))
            return
        with closing(DaskBackend(self._dask)) as cluster:

            def runner_for(job: Job) -> AbstractContextManager[Runner]:
                is_full = self._on_cluster_for_others(owner) >= cluster.slots()
                return here(job) if is_full else self._counted(owner, runner)

            runner = Runner(cluster, self._workers.optima, repeatable=True)
            yield Places(runner_for, lambda: 2 * cluster.slots())

    def _on_cluster_for_others(self, owner: str) -> int:
        with self._counting:
            return self._on_cluster.total() - self._on_cluster[owner]

    @contextmanager
    def _counted(self, owner: str, runner: Runner) -> Iterator[Runner]:
        with self._counting:
            self._on_cluster[owner] += 1
        try:
            yield runner
        finally:
            with self._counting:
                self._on_cluster[owner] -= 1
