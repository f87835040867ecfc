"""Routes for games."""

import asyncio
import time
from typing import Annotated, Any

from fastapi import Query, Request, Response
from fastapi.responses import StreamingResponse

from batchcolor.base.errors import InputError
from batchcolor.base.schemas import Document
from batchcolor.drawing import Panel
from batchcolor.game.documents import STUB, Game, Status
from batchcolor.game.review import Review
from batchcolor.game.rules import Objective
from batchcolor.requests.game_request import GameRequest
from batchcolor.requests.specs import has_params

from ..jobs.bodies import Move
from .problems import documented
from .routing import (
    CSV,
    Cursor,
    Moment,
    Name,
    Owner,
    PageSize,
    body_of,
    caller,
    csv_response,
    given,
    in_thread,
    json_response,
    new_router,
    service,
)

router = new_router("games")
_SVG: dict[int | str, dict[str, Any]] = {200: {"content": {"image/svg+xml": {}}}}

# Declared by hand: FastAPI's own parsing of these three would be a tenth of the time of a move.
_MOVE_REQUEST = {
    "parameters": [
        {"name": name, "in": place, "required": True, "schema": {"type": "string"}}
        for name, place in (("id", "path"), ("X-Game-Token", "header"))
    ],
    "requestBody": {
        "required": True,
        "content": {"application/json": {"schema": Move.model_json_schema()}},
    },
}


class GamePage(Document):
    items: list[Game]
    #: Pass it as `cursor` for the next page; null on the last.
    next_cursor: str | None


@router.post("/v1/games", status_code=201, response_model=Game, responses={202: {"model": Game}})
async def create_game(
    request: Request,
    game: GameRequest,
    wait: Annotated[float, Query(ge=0, le=3600, description="Seconds to wait for the end.")] = 30,
) -> Response:
    """Play a game: 201 when it has ended, 202 if it is still running after `wait` seconds.

    With no algorithm, open a game for posted moves: the answer has the first batch and a token.
    """
    jobs, who = service(request), caller(request)
    if game.algorithm is None:
        game_id, document = await in_thread(request, jobs.interactive.open, game, who.name)
        return await game_response(request, document, 201, f"/v1/games/{game_id}")
    deadline = time.monotonic() + wait
    game_id, done = await in_thread(request, jobs.automatic.submit, game, who.name)
    awaited = asyncio.wrap_future(done)
    awaited.add_done_callback(asyncio.Future.exception)
    while (left := deadline - time.monotonic()) > 0 and not jobs.stopping.is_set():
        if (await asyncio.wait([awaited], timeout=min(left, 0.5)))[0]:
            awaited.result()
            break
    ended, document = await in_thread(request, jobs.games.state, game_id, who)
    return await game_response(request, document, 201 if ended else 202, f"/v1/games/{game_id}")


@router.post(
    "/v1/games/{id}/moves",
    response_model=Game,
    responses=documented(404, 409),
    openapi_extra=_MOVE_REQUEST,
)
async def post_move(request: Request) -> Response:
    """Color the open batch. An illegal move changes nothing; the same move again is no error."""
    jobs, game_id = service(request), request.path_params["id"]
    token, who = request.headers.get("X-Game-Token", ""), caller(request)
    async with body_of(request, "body_bytes") as body:
        move = game_id, token, body, who, time.time()
        document = await in_thread(request, jobs.interactive.move, *move)
    return await game_response(request, document)


@router.get("/v1/games", response_model=GamePage)
async def list_games(
    request: Request,
    status: Status | None = None,
    adversary: Annotated[Name | None, Query(description="Matches ended games only.")] = None,
    algorithm: Name | None = None,
    objective: Objective | None = None,
    tournament: Name | None = None,
    owner: Owner = None,
    since: Moment = None,
    before: Moment = None,
    cursor: Cursor = None,
    limit: PageSize = 50,
) -> Response:
    """Games, newest first, without their open batches and with stubs for long parameters.

    Players are matched by name.
    """
    for name in filter(None, (adversary, algorithm)):
        if has_params(name):
            raise InputError("players are matched by name alone; leave out the parameters")
    filters = given(status=status, adversary=adversary, algorithm=algorithm, objective=objective)
    filters |= given(tournament=tournament, owner=owner, since=since, before=before)
    items, after = await in_thread(request, service(request).games.page, filters, cursor, limit)
    return json_response(GamePage(items=items, next_cursor=after).model_dump_json())


@router.get("/v1/games/{id}", response_model=Game, responses=documented(404, 409))
async def get_game(request: Request, id: str) -> Response:
    _, document = await in_thread(request, service(request).games.state, id, caller(request))
    return await game_response(request, document)


@router.delete("/v1/games/{id}", response_model=Game, responses=documented(404, 409))
async def end_game(
    request: Request,
    id: str,
    reason: Annotated[Name, Query(description="Why you resign; it is kept with the game.")] = "",
) -> Response:
    """Resign a game of posted moves, or cancel any other. The game stays on record."""
    document = await in_thread(request, service(request).games.end, id, caller(request), reason)
    return await game_response(request, document)


@router.get(
    "/v1/games/{id}/transcript", response_model=dict[str, Any], responses=documented(404, 409)
)
async def get_transcript(request: Request, id: str) -> Response:
    """Every round so far, and once the game has finished, the certificate of its optimum."""
    chunks = await in_thread(request, service(request).games.transcript, id, caller(request))
    return StreamingResponse(chunks, media_type="application/json")


@router.get(
    "/v1/games/{id}/coloring.csv", response_class=Response, responses=CSV | documented(404, 409)
)
async def get_coloring(request: Request, id: str) -> Response:
    """One row a vertex, under the name that it has in the uploaded file."""
    text = await in_thread(request, service(request).games.coloring_csv, id, caller(request))
    return csv_response(text, "coloring.csv")


@router.get(
    "/v1/games/{id}/figure.svg", response_class=Response, responses=_SVG | documented(404, 409)
)
async def get_figure(
    request: Request,
    id: str,
    panel: Annotated[
        Panel | None, Query(description="One coloring alone, with no caption.")
    ] = None,
) -> Response:
    """The game so far as a figure. Of a big game, the part that forced the highest color."""
    svg = await in_thread(request, service(request).games.figure, id, panel, caller(request))
    return Response(svg, media_type="image/svg+xml")


@router.get("/v1/games/{id}/review", response_model=Review, responses=documented(404, 409))
async def get_review(request: Request, id: str) -> Response:
    """Of an ended puzzle: the move that lost it, or the proof that it cannot be won."""
    games = service(request).games
    return json_response(await in_thread(request, games.review, id, caller(request)))


async def game_response(
    request: Request, document: bytes, status: int = 200, location: str | None = None
) -> Response:
    """Outside a list, a game has all its parameters."""
    if STUB.encode() in document:
        document = await in_thread(request, service(request).games.whole, document, caller(request))
    return json_response(document, status, location)
