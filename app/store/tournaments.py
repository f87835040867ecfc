"""Tournaments and their rows."""

import json
import time
from dataclasses import asdict
from typing import Any, NamedTuple, Self

import sqlalchemy as sa

from batchcolor.game.record import Record
from batchcolor.requests.game_request import GameRequest
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.result import Progress, Row, TournamentStatus
from batchcolor.tournaments.standings import concealed
from batchcolor.tournaments.tournament import Tournament

from ..refusals import Conflict, Damaged, NotFound
from .database import Database, log
from .game_rows import add_ended
from .schema import OPEN, games, tournament_rows, tournaments
from .work import DAMAGE, UNREADABLE, check_id, check_room, matching, page, parsed, stamp

_DAMAGED = {"status": "aborted", "detail": UNREADABLE}


class Stored(NamedTuple):
    """A tournament as anyone may see it. If it is large, a worker should read it."""

    id: str
    status: TournamentStatus
    done: int
    document: str
    #: Set once it is in the store.
    owner: str = ""
    created: float = 0

    @classmethod
    def of(cls, tournament: Tournament) -> Self:
        done, document = tournament.progress.done, tournament.model_dump_json()
        return cls(tournament.id, tournament.status, done, document)

    def read(self) -> Tournament:
        """A damaged row still gives a tournament, so that it breaks no list."""
        try:
            tournament = parsed(Tournament, self.document)
        except DAMAGE:
            progress = Progress(done=self.done, total=self.done)
            tournament = Tournament(
                id=self.id, status=self.status, progress=progress, detail=UNREADABLE
            )
        progress = Progress(done=self.done, total=tournament.progress.total)
        return tournament.model_copy(
            update={"progress": progress} | stamp(self.owner, self.created)
        )


_STORED = tournaments.c[Stored._fields]


class Tournaments:
    def __init__(self, database: Database, most_open: int) -> None:
        self._database, self._most_open = database, most_open

    def add(
        self, request: TournamentRequest, opening: Tournament, owner: str, replica: str
    ) -> Stored:
        stored = Stored.of(concealed(opening))._replace(owner=owner, created=round(time.time(), 6))
        row = {
            "id": opening.id,
            "owner": owner,
            "status": opening.status,
            "created": stored.created,
            "replica": replica,
            "done": 0,
            "document": stored.document,
            "request": request.model_dump_json(),
            "opening": opening.model_dump_json(),
        }
        with self._database.writing() as connection:
            connection.execute(tournaments.insert(), row)
            check_room(connection, tournaments, owner, self._most_open)
        return stored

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

    def show(self, running: Stored) -> None:
        """Publish the standings so far."""
        with self._database.writing() as connection:
            connection.execute(_while_open(running.id), {"document": running.document})

    def end(self, ended: Stored) -> bool:
        """Release its games. False if it had ended, or has gained a game that `ended` lacks."""
        unchanged = _while_open(ended.id).where(tournaments.c.done == ended.done)
        values = {"status": ended.status, "document": ended.document}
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
        row = self._one(tournament_id, *tournaments.c["status", "request", "opening"])
        if row.status not in OPEN:
            raise Conflict(f"tournament {tournament_id} has already ended")
        try:
            return parsed(TournamentRequest, row.request), parsed(Tournament, row.opening)
        except DAMAGE:
            log.error("tournament=%s is aborted: %s", tournament_id, UNREADABLE)
            self.end(Stored.of(self.get(tournament_id).read().model_copy(update=_DAMAGED)))
            raise Damaged(f"tournament {tournament_id} has been aborted: {UNREADABLE}") from None

    def get(self, tournament_id: str) -> Stored:
        return Stored(*self._one(tournament_id, *_STORED))

    def rows(self, tournament_id: str) -> dict[int, str]:
        """By position, each in JSON."""
        query = sa.select(*tournament_rows.c["position", "data"])
        query = query.where(tournament_rows.c.tournament == tournament_id)
        with self._database.reading() as connection:
            return {row.position: row.data for row in connection.execute(query)}

    def page(
        self, filters: dict[str, Any], cursor: str | None, limit: int
    ) -> tuple[list[Stored], str | None]:
        conditions = matching(tournaments, filters)
        with self._database.reading() as connection:
            found, cursor = page(connection, tournaments, conditions, cursor, limit, _STORED)
        return [Stored(*row) for row in found], cursor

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
