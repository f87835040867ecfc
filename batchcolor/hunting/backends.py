"""Where a hunt plays and searches: in the calling thread, or in workers."""

import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import repeat
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..base.errors import InputError
from ..engine.match import Match, Watch
from ..engine.scoring import score
from ..game.documents import Game
from ..game.record import Record
from ..plugins.loading import LoadTimer, untimed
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
from .inputs import Input
from .scoreboard import Plan
from .search import Progress, Round, Search
from .space import Space
from .trials import Table, Task, Terms, Trial, other_forfeits


class Backend(ABC):
    """Making one loads the algorithms, and raises `InputError` if one cannot play."""

    #: The `bound` that the algorithm declares, and the name of the one that it is compared with.
    bound: str | None
    other: str | None
    #: How many searches it can run at once.
    lanes = 1

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._searches: dict[int, Search] = {}

    @abstractmethod
    def run(self, task: Task) -> list[Trial]:
        """The trials of the first inputs, as many as time allows."""

    def search(self, plans: list[Plan], turn: Round) -> list[Progress]:
        """One round of the search in each lane."""
        [plan] = plans
        if plan.seed not in self._searches:
            self._searches[plan.seed] = Search(plan, self.run)
        return [self._searches[plan.seed].go(turn)]

    @abstractmethod
    def record(self, hunted: Input, seed: int) -> Record:
        """One whole game, scored as `play` scores it."""

    def close(self) -> None:  # noqa: B027 (only workers need it)
        pass


class InThread(Backend):
    def __init__(self, request: GameRequest, other: Spec | None, terms: Terms) -> None:
        super().__init__(terms)
        self._table = _table(request, other, terms, Watch(), untimed)
        self.bound, self.other = _introduction(self._table)

    def run(self, task: Task) -> list[Trial]:
        return self._table.run(task)

    def record(self, hunted: Input, seed: int) -> Record:
        match = self._table.match.again(self._terms.adversary(hunted), seed)
        return score(match.run(), match.request.optimum_seconds)


class InWorkers(Backend):
    """Each worker loads the algorithm once. One that hangs or dies forfeits that input.

    Each runs a whole search of its own, since proposing an input takes about as long as playing it.
    """

    def __init__(
        self, request: GameRequest, other: Spec | None, terms: Terms, space: Space, count: int
    ) -> None:
        super().__init__(terms)
        for spec in filter(None, (request.algorithm, other)):
            make_portable(spec.target)
        self._seating = portable((request, other, terms))
        self._request, self._venue = request, Venue()
        # A pool for each lane, so that a search always finds its own worker again.
        self._pools = [Pool(keep=1) for _ in range(count)]
        self._threads, self._folder = ThreadPoolExecutor(count), TemporaryDirectory()
        # A class that cannot be sent to a worker is searched here, and only played there.
        self._sends_searches = False
        with suppress(InputError):
            make_portable(space.predicate)
            self._sends_searches, self.lanes = True, count
        try:
            loaded = self._threads.map(partial(self._load, _introduce), range(count))
            self.bound, self.other = list(loaded).pop()
        except BaseException:
            self.close()
            raise

    def _load(self, function: Callable[..., Any], lane: int, *args: Any) -> Any:
        backend = LocalBackend(self._pools[lane])
        return backend.load(function, self._seating, self._file(lane), *args, venue=self._venue)

    def _file(self, lane: int) -> Path:
        """Where the worker keeps the game that it is playing."""
        return Path(self._folder.name, str(lane))

    def _call(self, function: Callable[..., Any], lane: int, *args: Any) -> Any:
        """What the function returns; or, if the worker is lost, the trial that forfeited."""
        with self._pools[lane].worker() as worker:
            try:
                seconds = self._venue.limits.patience
                return worker.call(
                    function, self._seating, self._file(lane), *args, seconds=seconds
                )
            except WorkerLost as lost:
                if lost.moment.turn != "algorithm" or not lost.moment.batch:
                    raise InputError(f"a worker of the hunt was lost: {lost}") from None
                hunted, seed, is_other = pickle.loads(self._file(lane).read_bytes())
                if is_other:
                    raise other_forfeits(loss_kind(lost), hunted) from None
                return Trial(hunted, forfeit=loss_kind(lost), seed=seed)

    def run(self, task: Task) -> list[Trial]:
        size = -(-len(task.inputs) // len(self._pools))
        shares = [task.inputs[at : at + size] for at in range(0, len(task.inputs), size)]
        tasks = [task._replace(inputs=share) for share in shares]
        answers = [*self._threads.map(partial(self._call, _run), range(len(tasks)), tasks)]
        done: list[Trial] = []
        for share, answer in zip(shares, answers, strict=True):
            if isinstance(answer, Trial):
                # The trials before it went with the worker. They count as not scored.
                answer = [*map(Trial, share[: share.index(answer.input)]), answer]
            done += answer
            if len(answer) < len(share):
                break
        return done

    def search(self, plans: list[Plan], turn: Round) -> list[Progress]:
        if not self._sends_searches:
            return super().search(plans, turn)
        packed, lanes = map(portable, plans), range(self.lanes)
        answers = self._threads.map(partial(self._call, _search), lanes, packed, repeat(turn))
        return [Progress(1, [a], []) if isinstance(a, Trial) else a for a in answers]

    def record(self, hunted: Input, seed: int) -> Record:
        opening = self._load(_seat, 0, hunted, seed)
        adversary = Spec(target=self._terms.adversary(hunted))
        request = self._request.model_copy(update={"adversary": adversary, "seed": seed})
        runner = Runner(LocalBackend(self._pools[0]), RecentOptima(), repeatable=False)
        return runner.run(Job(request, opening, self._venue)).record

    def close(self) -> None:
        for pool in self._pools:
            pool.close()
        self._threads.shutdown()
        self._folder.cleanup()


def _table(
    request: GameRequest, other: Spec | None, terms: Terms, watch: Watch, timer: LoadTimer
) -> Table:
    match = Match(request, Venue(), timer=timer)
    swapped = request.model_copy(update={"algorithm": other})
    rival = Match(swapped, Venue(), timer=timer) if other else None
    return Table(terms, match, rival, watch)


def _introduction(table: Table) -> tuple[str | None, str | None]:
    bound = table.match.algorithm and table.match.algorithm.bound
    other = table.other and table.other.game.algorithm
    return bound if isinstance(bound, str) else None, other.label if other else None


# The rest runs in a worker, which serves one hunt.


@cache
def _seated(journal: Journal, seating: bytes, file: Path) -> Table:
    request, other, terms = unpacked(seating)
    watch = JournalWatch(journal, Venue(), request.move_seconds, keep_rounds=False)
    playing = file.open("wb", buffering=0)

    def starting(*game: Any) -> None:
        playing.seek(0)
        playing.write(pickle.dumps(game))

    return replace(_table(request, other, terms, watch, watch.loading), starting=starting)


def _introduce(journal: Journal, seating: bytes, file: Path) -> tuple[str | None, str | None]:
    return _introduction(_seated(journal, seating, file))


def _run(journal: Journal, seating: bytes, file: Path, task: Task) -> list[Trial]:
    return _seated(journal, seating, file).run(task)


_searches: dict[int, Search] = {}


def _search(journal: Journal, seating: bytes, file: Path, packed: bytes, turn: Round) -> Progress:
    table, plan = _seated(journal, seating, file), unpacked(packed)
    if plan.seed not in _searches:
        _searches[plan.seed] = Search(plan, table.run)
    return _searches[plan.seed].go(turn)


def _seat(journal: Journal, seating: bytes, file: Path, hunted: Input, seed: int) -> Game:
    table = _seated(journal, seating, file)
    return stages.keep_seated(table.match.again(table.terms.adversary(hunted), seed))
