"""From a game to the columns of its row, and back to what a caller may see of it."""

import json
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from batchcolor.engine.ending import without_clues
from batchcolor.game.documents import Failure, Game
from batchcolor.game.record import Record
from batchcolor.game.rules import Promise
from batchcolor.requests.address import Address
from batchcolor.requests.game_request import GameRequest

from ..keys import Caller
from ..refusals import Conflict
from .schema import games, rounds
from .work import DAMAGE, UNREADABLE, parsed, stamp

DESCRIBING = games.c[
    "id", "owner", "created", "objective", "tournament", "contest", "withheld", "document"
]


def add_ended(connection: sa.Connection, request: GameRequest, record: Record, **more: Any) -> None:
    """Add a game that was played before it was stored, as a tournament's are."""
    game = record.game
    connection.execute(games.insert(), new_row(game) | ended_columns(request, record) | more)
    connection.execute(rounds.insert(), {"game": game.id, "first": 1, "data": record.rounds[0]})


def new_row(game: Game) -> dict[str, Any]:
    created = (game.created or datetime.now(UTC)).timestamp()
    fixed = {"id": game.id, "objective": game.rules.objective, "created": created}
    return fixed | {"withheld": False} | shown_columns(game)


def shown_columns(game: Game) -> dict[str, Any]:
    return {
        "status": game.status,
        "adversary": game.adversary and game.adversary.name,
        "algorithm": game.algorithm and game.algorithm.name,
        "document": game.model_dump_json(),
    }


def ended_columns(request: GameRequest, record: Record) -> dict[str, Any]:
    kept = request.model_dump(mode="json")
    for player in filter(None, (kept["adversary"], kept["algorithm"])):
        if "url" in player:
            player["url"] = Address.parse(player["url"]).public
    cleared = {"request": json.dumps(kept), "opening": None, "replica": None}
    return shown_columns(record.game) | cleared | {"evidence": record.evidence}


def game_in(row: Any) -> Game:
    """A damaged row still gives a game, so that it breaks no list."""
    try:
        game = parsed(Game, row.document)
    except DAMAGE:
        rules = Promise().told(objective=row.objective, k=None, move_seconds=None)
        failure = Failure(kind="internal", detail=UNREADABLE)
        game = Game(id=row.id, status="aborted", rules=rules, failure=failure)
    return game.model_copy(update=stamp(row.owner, row.created) | {"contest": row.contest})


def check_visible(row: Any, viewer: Caller | None) -> None:
    if row.withheld and row.tournament:
        raise Conflict("this game is shown once its tournament has ended")
    if row.withheld and viewer and not viewer.is_owner_or_admin(row.owner):
        raise Conflict("this game is shown to other entrants once its contest has closed")


def as_shown(row: Any) -> Game:
    return without_clues(game_in(row)) if row.withheld else game_in(row)
