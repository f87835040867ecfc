"""Routes for tournaments."""

import asyncio
from collections.abc import AsyncIterator
from typing import Annotated, Any

from fastapi import Query, Request, Response
from fastapi.responses import StreamingResponse

from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.result import TournamentStatus
from batchcolor.tournaments.tournament import Tournament

from ..jobs.tournament_reports import TournamentPage
from ..refusals import Unavailable
from .problems import documented
from .routing import (
    CSV,
    Cursor,
    Moment,
    Owner,
    PageSize,
    caller,
    csv_response,
    given,
    in_thread,
    json_response,
    new_router,
    service,
)

router = new_router("tournaments")
_EVENTS: dict[int | str, dict[str, Any]] = {200: {"content": {"text/event-stream": {}}}}
_POLL_SECONDS = 0.25
_POLLS_BETWEEN_EVENTS = 60


@router.post("/v1/tournaments", status_code=202, response_model=Tournament)
async def create_tournament(request: Request, tournament: TournamentRequest) -> Response:
    """Start a tournament. Its adversaries, seeds and games are shown once it has ended."""
    submit = service(request).tournaments.submit
    tournament_id, document = await in_thread(request, submit, tournament, caller(request).name)
    return json_response(document, 202, f"/v1/tournaments/{tournament_id}")


@router.get("/v1/tournaments", response_model=TournamentPage)
async def list_tournaments(
    request: Request,
    status: TournamentStatus | None = None,
    owner: Owner = None,
    since: Moment = None,
    before: Moment = None,
    cursor: Cursor = None,
    limit: PageSize = 50,
) -> Response:
    """Tournaments, newest first."""
    filters = given(status=status, owner=owner, since=since, before=before)
    page = service(request).tournaments.page
    return json_response(await in_thread(request, page, filters, cursor, limit, caller(request)))


@router.get("/v1/tournaments/{id}", response_model=Tournament, responses=documented(404))
async def get_tournament(
    request: Request,
    id: str,
    games: Annotated[bool, Query(description="Add its games, if it has ended.")] = False,
) -> Response:
    _, document = await _state(request, id, games)
    return json_response(document)


@router.delete("/v1/tournaments/{id}", response_model=Tournament, responses=documented(404, 409))
async def cancel_tournament(request: Request, id: str) -> Response:
    """Stop a tournament. The games that have ended are kept and ranked."""
    cancel = service(request).tournaments.cancel
    return json_response(await in_thread(request, cancel, id, caller(request)))


@router.get(
    "/v1/tournaments/{id}/results.csv",
    response_class=Response,
    responses=CSV | documented(404, 409),
)
async def get_results(request: Request, id: str) -> Response:
    """One row a game, once the tournament has ended."""
    text = await in_thread(request, service(request).tournaments.csv, id, caller(request))
    return csv_response(text, "results.csv")


@router.get(
    "/v1/tournaments/{id}/events", response_class=Response, responses=_EVENTS | documented(404)
)
async def get_events(request: Request, id: str) -> Response:
    """Server-sent events with the tournament as their data: `progress` as it goes, then `end`."""
    events = _events(request, id, *await _state(request, id))
    return StreamingResponse(events, 200, {"Cache-Control": "no-cache"}, "text/event-stream")


async def _state(request: Request, id: str, games: bool = False) -> tuple[bool, str]:
    return await in_thread(request, service(request).tournaments.get, id, caller(request), games)


async def _events(request: Request, id: str, has_ended: bool, document: str) -> AsyncIterator[str]:
    """The store is polled, since another replica may be the one that plays."""
    while not has_ended:
        yield f"event: progress\ndata: {document}\n\n"
        shown = document
        for _ in range(_POLLS_BETWEEN_EVENTS):
            await asyncio.sleep(_POLL_SECONDS)
            if service(request).stopping.is_set():
                return
            try:
                has_ended, document = await _state(request, id)
            except Unavailable:
                return
            if document != shown:
                break
    yield f"event: end\ndata: {document}\n\n"
