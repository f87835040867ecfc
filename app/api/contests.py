"""Routes for contests and their entries."""

from typing import Any

from fastapi import Request, Response

from batchcolor.base.schemas import Document
from batchcolor.contests.documents import Contest, Entry
from batchcolor.contests.request import ContestRequest, EntryRequest, PracticeRequest
from batchcolor.game.documents import Game

from .problems import documented
from .routing import (
    CSV,
    Cursor,
    Name,
    PageSize,
    caller,
    csv_response,
    in_thread,
    json_response,
    new_router,
    service,
)

router = new_router("contests")
_ALL_PLAYED: dict[int | str, dict[str, Any]] = {204: {"description": "The entry is complete."}}


class ContestPage(Document):
    items: list[Contest]
    #: Pass it as `cursor` for the next page; null on the last.
    next_cursor: str | None


class EntryList(Document):
    items: list[Entry]


@router.post("/v1/contests", status_code=201, response_model=Contest)
async def open_contest(request: Request, contest: ContestRequest) -> Response:
    """Open a contest, with an admin's key. Its adversaries are shown once it has closed."""
    opened = await in_thread(request, service(request).contests.open, contest, caller(request))
    return json_response(opened.model_dump_json(), 201, f"/v1/contests/{opened.id}")


@router.get("/v1/contests")
async def list_contests(
    request: Request, cursor: Cursor = None, limit: PageSize = 50
) -> ContestPage:
    """Contests, newest first and without their standings."""
    items, after = await in_thread(request, service(request).contests.page, cursor, limit)
    return ContestPage(items=items, next_cursor=after)


@router.get("/v1/contests/{id}", responses=documented(404))
async def get_contest(request: Request, id: str) -> Contest:
    return await in_thread(request, service(request).contests.get, id)


@router.delete("/v1/contests/{id}", responses=documented(404))
async def close_contest(request: Request, id: str) -> Contest:
    """Take no more entries. To close it a second time abandons those still under way."""
    return await in_thread(request, service(request).contests.close, id, caller(request))


@router.get(
    "/v1/contests/{id}/standings.csv", response_class=Response, responses=CSV | documented(404)
)
async def get_standings(request: Request, id: str) -> Response:
    """One row an entrant, for grading."""
    text = await in_thread(request, service(request).contests.csv, id, "standings", caller(request))
    return csv_response(text, "standings.csv")


@router.get(
    "/v1/contests/{id}/results.csv", response_class=Response, responses=CSV | documented(404, 409)
)
async def get_contest_results(request: Request, id: str) -> Response:
    """One row for each game of the entries that count. Until the close, only for an admin."""
    text = await in_thread(request, service(request).contests.csv, id, "games", caller(request))
    return csv_response(text, "results.csv")


@router.post(
    "/v1/contests/{id}/entries",
    status_code=201,
    response_model=Entry,
    responses=documented(404, 409),
)
async def begin_entry(request: Request, id: str, entry: EntryRequest) -> Response:
    """Begin an entry, and abandon any of yours that is under way. It is safe to send again."""
    begin = service(request).entries.begin
    begun = await in_thread(request, begin, id, entry.algorithm, caller(request))
    return json_response(begun.model_dump_json(), 201, f"/v1/entries/{begun.id}")


@router.post(
    "/v1/contests/{id}/practice",
    status_code=201,
    response_model=Game,
    responses=documented(404, 409),
)
async def practice(request: Request, id: str, game: PracticeRequest) -> Response:
    """Open a game that does not count, with the token for its moves. Its clock runs."""
    deal = service(request).entries.practice
    return json_response(await in_thread(request, deal, id, game, caller(request)), 201)


@router.get("/v1/contests/{id}/entries", responses=documented(404))
async def list_entries(request: Request, id: str, entrant: Name | None = None) -> EntryList:
    """Entries, newest first and without their games."""
    return EntryList(items=await in_thread(request, service(request).contests.entries, id, entrant))


@router.get("/v1/entries/{id}", responses=documented(404))
async def get_entry(request: Request, id: str) -> Entry:
    return await in_thread(request, service(request).contests.entry, id, caller(request))


@router.post(
    "/v1/entries/{id}/games", response_model=Game, responses=_ALL_PLAYED | documented(404, 409)
)
async def next_game(request: Request, id: str) -> Response:
    """The entry's open game, or else its next, with the token for its moves. Its clock runs."""
    document = await in_thread(request, service(request).entries.next_game, id, caller(request))
    return Response(status_code=204) if document is None else json_response(document)
