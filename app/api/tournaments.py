"""Routes for tournaments."""

import asyncio
from collections.abc import AsyncIterator
from typing import Annotated, Any

from fastapi import Query, Request, Response
from fastapi.responses import StreamingResponse

from batchcolor.base.schemas import Document
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.result import TournamentStatus
from batchcolor.tournaments.tournament import Tournament

from ..refusals import Unavailable
from ..service import Service
from ..store.schema import OPEN
from .problems import documented
from .routing import (
    CSV,
    Cursor,
    PageSize,
    caller,
    csv_response,
    in_thread,
    json_response,
    new_router,
    service,
)

router = new_router("tournaments")
_EVENTS: dict[int | str, dict[str, Any]] = {200: {"content": {"text/event-stream": {}}}}
_POLL_SECONDS = 0.25
_POLLS_BETWEEN_EVENTS = 60


class TournamentPage(Document):
    items: list[Tournament]
    #: Pass it as `cursor` for the next page; null on the last.
    next_cursor: str | None


@router.post("/v1/tournaments", status_code=202, response_model=Tournament)
def create_tournament(request: Request, tournament: TournamentRequest) -> Response:
    """Start a tournament. Its adversaries, seeds and games are shown once it has ended."""
    started = service(request).tournaments.submit(tournament, caller(request).name)
    return json_response(started.model_dump_json(), 202, f"/v1/tournaments/{started.id}")


@router.get("/v1/tournaments", response_model=TournamentPage)
def list_tournaments(
    request: Request,
    status: TournamentStatus | None = None,
    cursor: Cursor = None,
    limit: PageSize = 50,
) -> Response:
    """Tournaments, newest first."""
    items, after = service(request).tournaments.page(status, cursor, limit)
    return json_response(TournamentPage(items=items, next_cursor=after).model_dump_json())


@router.get("/v1/tournaments/{id}", response_model=Tournament, responses=documented(404))
def get_tournament(
    request: Request,
    id: str,
    games: Annotated[bool, Query(description="Add its games, if it has ended.")] = False,
) -> Response:
    return json_response(service(request).tournaments.get(id, games).model_dump_json())


@router.delete("/v1/tournaments/{id}", response_model=Tournament, responses=documented(404, 409))
def cancel_tournament(request: Request, id: str) -> Response:
    """Stop a tournament. The games that have ended are kept and ranked."""
    cancelled = service(request).tournaments.cancel(id, caller(request))
    return json_response(cancelled.model_dump_json())


@router.get(
    "/v1/tournaments/{id}/results.csv",
    response_class=Response,
    responses=CSV | documented(404, 409),
)
def get_results(request: Request, id: str) -> Response:
    """One row a game, once the tournament has ended."""
    return csv_response(service(request).tournaments.csv(id), "results.csv")


@router.get(
    "/v1/tournaments/{id}/events", response_class=Response, responses=_EVENTS | documented(404)
)
def get_events(request: Request, id: str) -> Response:
    """Server-sent events with the tournament as their data: `progress` as it goes, then `end`."""
    jobs = service(request)
    events = _events(jobs, jobs.tournaments.get(id))
    return StreamingResponse(events, 200, {"Cache-Control": "no-cache"}, "text/event-stream")


async def _events(jobs: Service, tournament: Tournament) -> AsyncIterator[str]:
    """The store is polled, since another replica may be the one that plays."""
    while tournament.status in OPEN:
        yield f"event: progress\ndata: {tournament.model_dump_json()}\n\n"
        shown = tournament
        for _ in range(_POLLS_BETWEEN_EVENTS):
            await asyncio.sleep(_POLL_SECONDS)
            if jobs.stopping.is_set():
                return
            try:
                tournament = await in_thread(jobs.tournaments.get, tournament.id)
            except Unavailable:
                return
            if tournament != shown:
                break
    yield f"event: end\ndata: {tournament.model_dump_json()}\n\n"
