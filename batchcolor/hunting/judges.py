"""Where a hunt's games are played: in the calling thread, or in workers."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Protocol

from ..base.errors import InputError
from ..engine.match import Match, Watch
from ..engine.scoring import score
from ..game.documents import Game
from ..game.record import Record
from ..requests.game_request import GameRequest
from ..requests.specs import Spec
from ..requests.venue import Venue
from ..workers import stages
from ..workers.backend import LocalBackend, loss_kind
from ..workers.job import Job
from ..workers.journal import Journal
from ..workers.portable import make_portable, portable, unpacked
from ..workers.process import Pool, WorkerLost
from ..workers.runner import RecentOptima, Runner
from ..workers.watch import JournalWatch
from . import trials
from .inputs import Input
from .trials import Task, Terms, Trial


class Judge(Protocol):
    """Making one loads the algorithm, and raises `InputError` if it cannot play."""

    #: The `bound` that the algorithm declares.
    bound: str | None

    def run(self, task: Task) -> list[Trial]:
        """The trials of the first inputs, as many as time allows."""

    def record(self, hunted: Input, seed: int) -> Record:
        """One whole game, scored as `play` scores it."""

    def close(self) -> None: ...


class InThread:
    def __init__(self, request: GameRequest, terms: Terms) -> None:
        self._match, self._terms = Match(request, Venue()), terms
        self.bound = _bound(self._match)

    def run(self, task: Task) -> list[Trial]:
        return trials.run(task, self._terms, self._match, Watch())

    def record(self, hunted: Input, seed: int) -> Record:
        match = self._match.again(self._terms.adversary(hunted), seed)
        return score(match.run(), match.request.optimum_seconds)

    def close(self) -> None:
        pass


class InWorkers:
    """Each worker loads the algorithm once. One that hangs or dies forfeits that input."""

    def __init__(self, request: GameRequest, terms: Terms, count: int) -> None:
        assert request.algorithm is not None
        make_portable(request.algorithm.target)
        self._request, self._terms, self._venue = request, terms, Venue()
        self._pool, self._count = Pool(keep=count), count
        self._backend, self._threads = LocalBackend(self._pool), ThreadPoolExecutor(count)
        self._seating = portable((request, terms, self._venue))
        try:
            self.bound = self._backend.load(_declared_bound, self._seating, venue=self._venue)
        except BaseException:
            self.close()
            raise

    def run(self, task: Task) -> list[Trial]:
        if self._count == 1:
            return self._run_share(task)
        size = -(-len(task.inputs) // self._count)
        shares = [
            replace(task, inputs=task.inputs[at : at + size])
            for at in range(0, len(task.inputs), size)
        ]
        done: list[Trial] = []
        for share, share_done in zip(
            shares, [*self._threads.map(self._run_share, shares)], strict=True
        ):
            done += share_done
            if len(share_done) < len(share.inputs):
                break
        return done

    def _run_share(self, task: Task) -> list[Trial]:
        with self._pool.worker() as worker:
            try:
                patience = self._venue.limits.patience
                return worker.call(_run, self._seating, task, seconds=patience)
            except WorkerLost as lost:
                if lost.moment.turn != "algorithm" or not lost.moment.batch:
                    raise InputError(f"a worker of the hunt was lost: {lost}") from None
                at, seed = map(int, worker.journal.last_note().split())
                forfeited = Trial(task.inputs[at], forfeit=loss_kind(lost), seed=seed)
        # The trials before it went with the worker. They count as not scored.
        return [*map(Trial, task.inputs[:at]), forfeited]

    def record(self, hunted: Input, seed: int) -> Record:
        opening = self._backend.load(_seat, self._seating, hunted, seed, venue=self._venue)
        adversary = Spec(target=self._terms.adversary(hunted))
        request = self._request.model_copy(update={"adversary": adversary, "seed": seed})
        runner = Runner(self._backend, RecentOptima(), repeatable=False)
        return runner.run(Job(request, opening, self._venue)).record

    def close(self) -> None:
        self._pool.close()
        self._threads.shutdown()


def _bound(match: Match) -> str | None:
    bound = match.algorithm and match.algorithm.bound
    return bound if isinstance(bound, str) else None


#: In a worker: its hunt, by the bytes that describe it.
_hunts: dict[bytes, tuple[Terms, Match, JournalWatch]] = {}


def _seated(journal: Journal, seating: bytes) -> tuple[Terms, Match, JournalWatch]:
    if seating not in _hunts:
        request, terms, venue = unpacked(seating)
        watch = JournalWatch(journal, venue, request.move_seconds, keep_rounds=False)
        _hunts[seating] = terms, Match(request, venue, timer=watch.loading), watch
    return _hunts[seating]


def _declared_bound(journal: Journal, seating: bytes) -> str | None:
    return _bound(_seated(journal, seating)[1])


def _run(journal: Journal, seating: bytes, task: Task) -> list[Trial]:
    terms, match, watch = _seated(journal, seating)
    return trials.run(task, terms, match, watch, lambda at, seed: journal.note(f"{at} {seed}"))


def _seat(journal: Journal, seating: bytes, hunted: Input, seed: int) -> Game:
    terms, match, _ = _seated(journal, seating)
    return stages.keep_seated(match.again(terms.adversary(hunted), seed))
