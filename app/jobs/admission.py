"""Decides whether this server plays a request, and on what terms.

Players are loaded and checked in a worker. What comes back has stubs for bulky parameters.
"""

import json
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from pydantic import BaseModel

from batchcolor.contests.request import ContestRequest
from batchcolor.requests.bulk import Bulk
from batchcolor.requests.game_request import (
    DEFAULT_MOVE_SECONDS,
    DEFAULT_OPTIMUM_SECONDS,
    GameRequest,
)
from batchcolor.requests.specs import Spec
from batchcolor.requests.venue import Venue
from batchcolor.tournaments.plan import Plan
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.workers.job import Job

from ..settings import Settings
from ..store.store import Store
from . import bodies, computations
from .quota import Quota
from .workers import Workers

_Request = TypeVar("_Request", GameRequest, TournamentRequest, ContestRequest)
_Result = TypeVar("_Result")


class Admission:
    def __init__(self, settings: Settings, store: Store, workers: Workers) -> None:
        self.limits, self._guard, self._workers = settings.limits, settings.guard, workers
        self._graphs, self._parameters = store.graphs, store.parameters

    def read_large(self, body: bytes, model: type[BaseModel], owner: str) -> Any:
        """The value of a request's body, made small."""
        light, bulk = self._workers.of(owner).compute(bodies.lighten, body, model, self.limits)
        self._parameters.add(bulk)
        return light

    def read_move(self, body: bytes, owner: str) -> tuple[int, bytes]:
        return self._workers.of(owner).convert(len(body), bodies.parse_move, body, self.limits)

    def venue(self, players: Iterable[Spec] = (), admitted: bool = False) -> Venue:
        """It holds the uploads and bulky parameters that these players name."""
        named = {i for p in players for i in bodies.STORED_ID.findall(json.dumps(p.params))}
        graphs = {i: self._graphs.find(i) for i in named if i.startswith("a")}
        bulk = self._parameters.find(named - graphs.keys())
        return Venue(self.limits, False, self._guard, graphs.get, bulk, admitted)

    def seat(
        self, request: GameRequest, owner: str, game_id: str | None = None, admitted: bool = False
    ) -> Job:
        """Check that a game can be played here, and make it ready for a worker."""
        request = self.timed(request).seeded()
        venue = self.venue(request.players.values(), admitted)
        request, game, asked, shown = self._workers.of(owner).compute(
            computations.seat, request, venue, game_id, quota=self._quota(request.players.values())
        )
        self._parameters.add(_new(asked | shown, venue))
        return Job(request, game, replace(venue, bulk=venue.bulk | asked))

    def plan(self, request: TournamentRequest, owner: str, admitted: bool = False) -> Plan:
        """The same for a tournament whose request is `timed` and has a seed."""
        players = [*request.adversaries, *request.algorithms]
        venue = self.venue(players, admitted)
        request, roster, asked, shown = self._workers.of(owner).compute(
            computations.seat_all,
            request,
            venue,
            quota=self._quota(players),
            seconds=self.limits.patience,
        )
        self._parameters.add(_new(asked | shown, venue))
        return Plan(request, roster, replace(venue, bulk=venue.bulk | asked))

    def try_out(
        self, trial: Callable[..., _Result], request: ContestRequest, owner: str, *args: Any
    ) -> _Result:
        """Run `trial(request, *args, venue)`, which plays games of a planned contest."""
        players = [*request.adversaries, *request.baselines, *(request.practice or ())]
        venue, quota = self.venue(players), self._quota(players)
        return self._workers.of(owner).compute(
            trial, request, *args, venue, quota=quota, seconds=self.limits.patience
        )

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

    def _quota(self, players: Iterable[Spec]) -> Quota | None:
        """A remote player's name may be slow to resolve, and its promise slow to come."""
        return self._workers.remote_games if any(p.kind == "remote" for p in players) else None


def _new(bulk: Bulk, venue: Venue) -> Bulk:
    return {bulk_id: data for bulk_id, data in bulk.items() if bulk_id not in venue.bulk}
