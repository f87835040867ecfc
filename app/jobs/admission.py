"""Decides whether this server plays a request, and on what terms."""

from typing import Any, TypeVar

from batchcolor.engine.match import Match
from batchcolor.requests.game_request import (
    DEFAULT_MOVE_SECONDS,
    DEFAULT_OPTIMUM_SECONDS,
    GameRequest,
)
from batchcolor.requests.venue import Venue
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.workers.job import Job

from ..settings import Settings
from ..store.graphs import Graphs

_Request = TypeVar("_Request", GameRequest, TournamentRequest)


class Admission:
    def __init__(self, settings: Settings, graphs: Graphs) -> None:
        self.limits, self._guard, self._graphs = settings.limits, settings.guard, graphs

    def venues(self) -> tuple[Venue, Venue]:
        """One to check a request in, and one for a worker, with the graphs that the check read."""
        named: dict[str, bytes | None] = {}

        def find_graph(graph_id: str) -> bytes | None:
            if graph_id not in named:
                named[graph_id] = self._graphs.find(graph_id)
            return named[graph_id]

        shared: dict[str, Any] = {"limits": self.limits, "local": False, "guard": self._guard}
        return Venue(find_graph=find_graph, **shared), Venue(find_graph=named.get, **shared)

    def seat(self, request: GameRequest, game_id: str | None = None) -> Job:
        """Check that a game can be played here, and make it ready for a worker."""
        checking, playing = self.venues()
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
