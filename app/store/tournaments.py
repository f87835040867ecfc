"""Tournaments and their rows."""

import json
import time
from dataclasses import asdict
from typing import Any

import sqlalchemy as sa

from batchcolor.game.record import Record
from batchcolor.requests.game_request import GameRequest
from batchcolor.tournaments.checkpoint import row_from_json
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.result import Progress, Row
from batchcolor.tournaments.standings import concealed
from batchcolor.tournaments.tournament import Tournament

from ..refusals import Conflict, NotFound
from .database import Database
from .games import add_ended
from .schema import OPEN, games, tournament_rows, tournaments
from .work import check_id, check_room, page

_SHOWN = tournaments.c["number", "done", "document"]


class Tournaments:
    def __init__(self, database: Database, most_open: int) -> None:
        self._database, self._most_open = database, most_open

    def add(
        self, request: TournamentRequest, opening: Tournament, owner: str, replica: str
    ) -> None:
        row = {
            "id": opening.id,
            "owner": owner,
            "status": opening.status,
            "created": time.time(),
            "replica": replica,
            "done": 0,
            "document": concealed(opening).model_dump_json(),
            "request": request.model_dump_json(),
            "opening": opening.model_dump_json(),
        }
        with self._database.writing() as connection:
            connection.execute(tournaments.insert(), row)
            check_room(connection, tournaments, owner, self._most_open)

    def add_game(
        self, tournament_id: str, replica: str, row: Row, request: GameRequest, record: Record
    ) -> bool:
        """Store a game and its row together, once. False if the tournament is no longer ours."""
        count = _while_open(tournament_id).where(tournaments.c.replica == replica)
        count = count.values(done=tournaments.c.done + 1).returning(tournaments.c.owner)
        entry = {"tournament": tournament_id, "position": row.position}
        entry["data"] = json.dumps(asdict(row))
        add_row = self._database.insert_if_new(tournament_rows).returning(
            tournament_rows.c.position
        )
        with self._database.writing() as connection:
            if (owner := connection.scalar(count)) is None:
                return False
            if connection.scalar(add_row, entry) is None:
                connection.rollback()
            else:
                held = {"owner": owner, "tournament": tournament_id, "withheld": True}
                add_ended(connection, request, record, **held)
            return True

    def show(self, running: Tournament) -> None:
        """Publish the standings so far."""
        document = concealed(running).model_dump_json()
        with self._database.writing() as connection:
            connection.execute(_while_open(running.id), {"document": document})

    def end(self, ended: Tournament) -> bool:
        """Release its games. False if it had ended, or has gained a game that `ended` lacks."""
        unchanged = _while_open(ended.id).where(tournaments.c.done == ended.progress.done)
        values = {"status": ended.status, "document": ended.model_dump_json()}
        with self._database.writing() as connection:
            cleared = dict.fromkeys(("request", "opening", "replica"))
            if not connection.execute(unchanged, values | cleared).rowcount:
                return False
            its_games = games.update().where(games.c.tournament == ended.id)
            connection.execute(its_games, {"withheld": False})
            return True

    def halt(self, tournament_id: str) -> None:
        """Take it from its replica, which can then add no game."""
        with self._database.writing() as connection:
            connection.execute(_while_open(tournament_id), {"replica": "halted"})

    def owner(self, tournament_id: str) -> str:
        return str(self._one(tournament_id, tournaments.c.owner).owner)

    def opening(self, tournament_id: str) -> tuple[TournamentRequest, Tournament]:
        row = self._one(tournament_id, tournaments.c.request, tournaments.c.opening)
        if row.opening is None:
            raise Conflict(f"tournament {tournament_id} has already ended")
        request = TournamentRequest.model_validate_json(row.request)
        return request, Tournament.model_validate_json(row.opening)

    def get(self, tournament_id: str) -> Tournament:
        """The tournament as anyone may see it."""
        return _shown(self._one(tournament_id, *_SHOWN))

    def rows(self, tournament_id: str) -> list[Row]:
        query = sa.select(tournament_rows.c.data).where(
            tournament_rows.c.tournament == tournament_id
        )
        with self._database.reading() as connection:
            return [row_from_json(data) for data in connection.scalars(query)]

    def page(
        self, status: str | None, cursor: str | None, limit: int
    ) -> tuple[list[Tournament], str | None]:
        query = sa.select(*_SHOWN).where(tournaments.c.status == status if status else sa.true())
        with self._database.reading() as connection:
            found, cursor = page(connection, tournaments, query, cursor, limit)
        return list(map(_shown, found)), cursor

    def _one(self, tournament_id: str, *columns: Any) -> Any:
        check_id("tournament", tournament_id)
        with self._database.reading() as connection:
            query = sa.select(*columns).where(tournaments.c.id == tournament_id)
            if (row := connection.execute(query).first()) is None:
                raise NotFound(f"there is no tournament {tournament_id}")
            return row


def _while_open(tournament_id: str) -> sa.Update:
    return tournaments.update().where(
        tournaments.c.id == tournament_id, tournaments.c.status.in_(OPEN)
    )


def _shown(row: Any) -> Tournament:
    tournament = Tournament.model_validate_json(row.document)
    progress = Progress(done=row.done, total=tournament.progress.total)
    return tournament.model_copy(update={"progress": progress})
