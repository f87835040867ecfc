"""Serves a Python algorithm or a program as a remote bot."""

import logging
from importlib.metadata import version
from threading import Lock
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic_core import from_json, to_json

from batchcolor.base.errors import InputError
from batchcolor.base.schemas import Document, validated
from batchcolor.engine.match import CannotPlay
from batchcolor.engine.remote_game import RemoteGame, WireBatch
from batchcolor.game.failures import CRASHES, failure_from
from batchcolor.game.rules import Rules
from batchcolor.plugins.loading import dismiss, load_player
from batchcolor.requests.specs import Spec
from batchcolor.requests.venue import Venue

from .api import problems
from .api.gate import check_site
from .refusals import Conflict

log = logging.getLogger("batchcolor")
#: Games that never announce their end are forgotten, the least recently moved first.
_MOST_GAMES = 1000
#: Each game of a program holds processes and pipes.
_MOST_PROGRAM_GAMES = 64


class _MoveRequest(Document):
    game_id: str
    rules: Rules
    batch: WireBatch


def create_bot(spec: Spec, seed: int) -> FastAPI:
    """With the seed of a local game, the bot draws the same random numbers as in that game."""
    name = load_player("algorithm", spec, Venue(), "")[1].name
    app = FastAPI(openapi_url=None)
    problems.install(app)
    games: dict[str, RemoteGame] = {}
    most_games = _MOST_PROGRAM_GAMES if spec.program else _MOST_GAMES
    lock = Lock()

    def forget(game_id: str) -> None:
        with lock:
            game = games.pop(game_id, None)
        if game is not None:
            dismiss(game.algorithm)

    def move(asked: _MoveRequest) -> Response:
        with lock:
            game = games.pop(asked.game_id, None)
        if asked.batch.index == 1:
            algorithm, _ = load_player("algorithm", spec, Venue(), asked.game_id)
            try:
                game = RemoteGame(algorithm, asked.rules, seed)
            except CannotPlay as error:
                return problems.problem(422, str(error), "cannot-play")
        if game is None or asked.batch.index != game.board.moves + 1:
            raise Conflict("this bot has not seen the earlier batches of this game")
        try:
            colors = game.move(asked.batch)
        except CRASHES as error:
            dismiss(game.algorithm)
            log.exception("batch %d of game %r failed", asked.batch.index, asked.game_id)
            return Response(failure_from(error, 0).detail, 500, media_type="text/plain")
        with lock:
            games[asked.game_id] = game
            stalest = next(iter(games)) if len(games) > most_games else None
        if stalest is not None:
            forget(stalest)
        return Response(to_json({"colors": colors}), media_type="application/json")

    async def body_of(request: Request) -> Any:
        check_site(dict(request.scope["headers"]))
        try:
            return from_json(await request.body())
        except ValueError as error:
            raise InputError(f"the body must be JSON: {error}") from None

    @app.get("/")
    async def about() -> dict[str, Any]:
        # The board works out the edges of intervals, if the algorithm asks for them.
        return {"name": name, "version": version("batchcolor"), "wants": []}

    @app.post("/move")
    async def post_move(request: Request) -> Response:
        return await run_in_threadpool(move, validated(_MoveRequest, await body_of(request)))

    @app.post("/end")
    async def post_end(request: Request) -> dict[str, Any]:
        if isinstance(game := await body_of(request), dict):
            await run_in_threadpool(forget, str(game.get("id")))
        return {}

    return app
