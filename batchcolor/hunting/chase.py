"""One hunt from its request to the game that it reports."""

import itertools
import time
from contextlib import closing
from dataclasses import replace
from functools import lru_cache

from pydantic import Field

from ..base.errors import InputError
from ..base.schemas import Form
from ..engine.match import Match, Watch
from ..engine.scoring import cost_of
from ..game.record import Record
from ..game.rules import Objective
from ..offline.solver import solve
from ..plugins.loading import find_player
from ..requests.game_request import GameRequest, MoveSeconds, PlayerSpec, Seed
from ..requests.seeds import new_seed, stream
from ..requests.specs import Spec
from ..requests.venue import Venue
from ..standalone.one_game import play_request
from ..workers.backend import LocalBackend
from ..workers.job import Job
from ..workers.journal import Journal
from ..workers.process import Pool, WorkerLost
from ..workers.watch import JournalWatch
from .inputs import Hunted, HuntedClass, Input, Vertex
from .mutations import Mutator
from .search import Trial, search, shrink

#: A graph that takes more work to solve is passed over, in favor of more games.
_SOLVER_WORK = 0.1
_MOVE_SECONDS = 5.0
#: The share of the time that is kept for shrinking.
_SHRINKING = 0.1


class HuntRequest(Form):
    algorithm: PlayerSpec
    graph_class: HuntedClass
    batches: int = Field(strict=True, ge=1, le=1000)
    vertices: int = Field(strict=True, ge=1, le=1000)
    objective: Objective
    seconds: float = Field(strict=True, gt=0)
    games: int | None = Field(strict=True, ge=1)
    seed: Seed | None
    move_seconds: MoveSeconds | None

    def game(self, hunted: Input) -> GameRequest:
        """Every game has the hunt's seed, so a random algorithm's result can be repeated."""
        return GameRequest(
            adversary=Spec(target=Hunted(hunted, self.graph_class, self.batches)),
            algorithm=self.algorithm,
            objective=self.objective,
            seed=self.seed,
            move_seconds=self.move_seconds or _MOVE_SECONDS,
        )


def chase(request: HuntRequest, isolated: bool = False) -> Record:
    """If `isolated`, the algorithm runs in a worker, where it may safely hang or die."""
    began, venue = time.monotonic(), Venue()
    seed = new_seed() if request.seed is None else request.seed
    request = request.model_copy(update={"seed": seed})
    pool, smallest = Pool(keep=1), request.game(Input((Vertex(1),)))
    if isolated:
        job = LocalBackend(pool).seat(smallest, venue)
    else:
        job = Job(smallest, Match(smallest, venue).game, venue)
    tries = itertools.count(1)

    @lru_cache(maxsize=10_000)
    def judge(hunted: Input) -> Trial:
        if not isolated:
            return _judge(request, hunted, job, Watch())
        with pool.worker() as worker:
            try:
                return worker.call(
                    _judge_in_worker, request, hunted, job, seconds=venue.limits.patience
                )
            except WorkerLost as lost:
                by_algorithm = lost.moment.turn == "algorithm"
                return Trial(
                    hunted,
                    forfeit=("timeout" if lost.moment.overdue else "crashed")
                    if by_algorithm
                    else None,
                )

    def searching() -> bool:
        in_time = time.monotonic() < began + (1 - _SHRINKING) * request.seconds
        return in_time and (request.games is None or next(tries) < request.games)

    mutator = Mutator(request.graph_class, request.batches, request.vertices, stream(seed, "hunt"))
    with closing(pool):
        worst = search(mutator, judge, searching)
        if not worst.cost and not worst.forfeit:
            raise InputError(
                "no input was scored exactly in time; try fewer vertices or more seconds"
            )
        deadline = max(began + request.seconds, time.monotonic() + _SHRINKING * request.seconds)
        worst = shrink(worst, judge, lambda: time.monotonic() < deadline)
    record = play_request(request.game(worst.input), isolated)
    game = record.game
    cost = game.result.cost if game.result else 0
    if (cost, game.failure and game.failure.kind) != (worst.cost, worst.forfeit):
        seen = f"forfeited ({worst.forfeit})" if worst.forfeit else f"paid {worst.cost}"
        game.warnings.append(
            f"the algorithm does not repeat itself: during the hunt it {seen} on this input"
        )
    return record


def _judge(request: HuntRequest, hunted: Input, job: Job, watch: Watch) -> Trial:
    if (spec := request.algorithm).file is not None:
        loaded = replace(spec, file=None, target=_load_once(spec.file, spec.name, job.game.id))
        request = request.model_copy(update={"algorithm": loaded})
    played = Match(request.game(hunted), job.venue).run(watch)
    if played.game.failure is not None:
        forfeited = played.game.status == "forfeited"
        return Trial(hunted, forfeit=played.game.failure.kind if forfeited else None)
    solution = solve(played.graph, request.objective, work=_SOLVER_WORK)
    if not solution.exact:
        return Trial(hunted)
    colors = played.board.colors
    return Trial(hunted, cost_of(colors, request.objective), solution.upper, tuple(colors.tolist()))


def _judge_in_worker(journal: Journal, request: HuntRequest, hunted: Input, job: Job) -> Trial:
    return _judge(
        request,
        hunted,
        job,
        JournalWatch(journal, job.venue, job.request.move_seconds, keep_rounds=False),
    )


@lru_cache(maxsize=1)
def _load_once(file: str, name: str, hunt_id: str) -> object:
    return find_player("algorithm", Spec(name, file=file), Venue())[0]
