"""What all of a server's jobs share: the store, the workers and the lanes that ration them."""

import logging
import multiprocessing
from collections.abc import Callable
from threading import Event, Semaphore
from typing import Any, TypeVar

from batchcolor.context import Context
from batchcolor.errors import LimitError
from batchcolor.game import Game
from batchcolor.match import Match
from batchcolor.request import DEFAULT_MOVE_SECONDS, DEFAULT_OPTIMUM_SECONDS, GameRequest, new_id
from batchcolor.tournament.request import TournamentRequest
from batchcolor.workers.backend import LocalBackend
from batchcolor.workers.process import Cancelled, Pool, WorkerLost, cores
from batchcolor.workers.runner import Runner
from batchcolor.workers.stages import Job

from ..metrics import Metrics
from ..refusals import Unavailable
from ..settings import Settings
from ..store.database import Database
from ..store.games import Games
from ..store.graphs import Graphs, StoredOptima
from ..store.tournaments import Tournaments
from ..store.work import Replica
from .lanes import Lane

log = logging.getLogger("batchcolor")
_Result = TypeVar("_Result")
_Request = TypeVar("_Request", GameRequest, TournamentRequest)

#: A game with a remote player mostly waits, so many more of them than cores may run at once.
_REMOTE_GAMES = 200


class Arena:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.limits = settings, settings.limits
        self.database = Database(settings.database_url)
        self.games = Games(self.database, self.limits.open_games)
        self.tournaments = Tournaments(self.database, self.limits.open_tournaments)
        self.graphs = Graphs(self.database)
        self.optima = StoredOptima(self.database)
        self.replica = Replica(self.database, new_id())
        self.metrics = Metrics()
        self.stopping = Event()

        self.workers = settings.workers or cores()
        self.start_method = _start_method()
        self.pool = Pool(3 * self.workers, self.start_method)
        self.backend = LocalBackend(self.pool)
        # Each kind of work has its own lane, so that none can starve another.
        self.local_games = Semaphore(2 * self.workers)
        self.remote_games = Lane(_REMOTE_GAMES)
        self.solvers = Semaphore(self.workers)
        self._errands = Semaphore(2 * self.workers)
        self.runner = Runner(self.backend, self.optima, repeatable=False, solver_slots=self.solvers)

    def context(self) -> tuple[Context, Context]:
        """One context to check a request in, and one to play it in, with the graphs it named."""
        named: dict[str, bytes | None] = {}

        def find_graph(graph_id: str) -> bytes | None:
            if graph_id not in named:
                named[graph_id] = self.graphs.find(graph_id)
            return named[graph_id]

        shared: dict[str, Any] = {
            "limits": self.limits,
            "local": False,
            "guard": self.settings.guard,
        }
        return Context(find_graph=find_graph, **shared), Context(find_graph=named.get, **shared)

    def seat(self, request: GameRequest, game_id: str | None = None) -> Job:
        """Check that a game can be played here, and make it ready for a worker."""
        checking, playing = self.context()
        match = Match(self.timed(request), checking, game_id)
        return Job(match.request, match.game, playing)

    def timed(self, request: _Request) -> _Request:
        """The request with its times within the limits: defaults are lowered, others refused."""
        lowered: dict[str, float] = {}
        if request.optimum_seconds == DEFAULT_OPTIMUM_SECONDS > self.limits.optimum_seconds:
            lowered["optimum_seconds"] = self.limits.optimum_seconds
        interactive = isinstance(request, GameRequest) and request.algorithm is None
        if not (request.move_seconds or interactive):
            lowered["move_seconds"] = min(DEFAULT_MOVE_SECONDS, float(self.limits.move_seconds))
        request = request.model_copy(update=lowered)
        self.limits.check("move_seconds", request.move_seconds or 0, "the request")
        self.limits.check("optimum_seconds", request.optimum_seconds, "the request")
        return request

    def errand(self, function: Callable[..., _Result], *args: Any, seconds: float = 0) -> _Result:
        """Run `function(journal, *args)` in a worker: any computing that is not a game."""
        seconds += self.limits.adversary_seconds
        with self._errands, self.pool.worker() as worker:
            try:
                return worker.call(function, *args, seconds=seconds)
            except WorkerLost as lost:
                raise LimitError(f"this is too large for the server: {lost}") from None

    def persist(self, write: Callable[[], _Result], cancel: Event) -> _Result:
        """Keep trying a write, so that finished work outlasts a full disk or a lost database."""
        while True:
            try:
                return write()
            except Unavailable:
                if cancel.wait(1):
                    raise Cancelled from None

    def note_end(self, game: Game) -> None:
        self.metrics.games.labels(game.status).inc()
        cause = f" failure={game.failure.kind}" if game.failure else ""
        log.info("game=%s status=%s%s", game.id, game.status, cause)
        for bound in game.result.bounds if game.result else ():
            if bound.holds is False:
                self.metrics.false_claims.inc()
                log.warning("game=%s refutes a claim of its %s", game.id, bound.player)


def _start_method() -> str:
    """Forking from a warm process takes milliseconds, so each waiting bot can have its own."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return "loky"
    multiprocessing.set_forkserver_preload([f"{__package__}.preload"])
    return "forkserver"
