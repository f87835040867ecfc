"""Contests, from their opening to the release of their games."""

import secrets
import time
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from batchcolor.contests.documents import Contest, Entry
from batchcolor.contests.request import ContestRequest

from ..refusals import Conflict, NotFound
from .database import Database, log
from .entries import add_entry
from .schema import contests, entries, games
from .work import DAMAGE, UNREADABLE, check_id, page, parsed

_SHOWN = contests.c["id", "status", "closes_at", "document"]


class Contests:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(
        self, request: ContestRequest, contest: Contest, baselines: list[Entry], replica: str
    ) -> None:
        row = {
            "id": contest.id,
            "status": "open",
            "closes_at": contest.closes_at and contest.closes_at.timestamp(),
            "secret": secrets.token_hex(32),
            "document": contest.model_dump_json(),
            "request": request.model_dump_json(),
        }
        with self._database.writing() as connection:
            connection.execute(contests.insert(), row)
            for index, entry in enumerate(baselines):
                add_entry(connection, entry, baseline=index, replica=replica)

    def get(self, contest_id: str) -> Contest:
        """With its adversaries, whether or not they may be shown yet."""
        return _contest(self._one(contest_id, *_SHOWN))

    def request(self, contest_id: str) -> tuple[ContestRequest, str]:
        """What its games are dealt from, and the secret behind their tokens."""
        row = self._one(contest_id, contests.c.request, contests.c.secret)
        if row.request is None:
            raise Conflict(f"contest {contest_id} has closed")
        return parsed(ContestRequest, row.request), row.secret

    def page(self, cursor: str | None, limit: int) -> tuple[list[Contest], str | None]:
        with self._database.reading() as connection:
            found, cursor = page(connection, contests, [], cursor, limit, _SHOWN)
        readable = []
        for row in found:
            try:
                readable.append(_contest(row))
            except DAMAGE:
                log.error("contest=%s is left out of the list: %s", row.id, UNREADABLE)
        return readable, cursor

    def stop_entries(self, contest_id: str) -> None:
        """Bring its closing time forward to now."""
        now = time.time()
        is_later = contests.c.closes_at.is_(None) | (contests.c.closes_at > now)
        with self._database.writing() as connection:
            its = contests.update().where(contests.c.id == contest_id, is_later)
            connection.execute(its, {"closes_at": now})

    def keep_open(self, contest_id: str, connection: sa.Connection, game_id: str) -> None:
        """Until this transaction ends, so that the close finds the practice game that it adds."""
        it = contests.update().filter_by(id=contest_id, status="open")
        if not connection.execute(it, {"status": "open"}).rowcount:
            raise Conflict(f"contest {contest_id} has closed")

    def close_those_due(self) -> list[str]:
        """Close each contest whose time is up and that has no entry under way. Gives their ids."""
        is_due = (contests.c.status == "open") & (contests.c.closes_at <= time.time())
        with self._database.reading() as connection:
            due = connection.scalars(sa.select(contests.c.id).where(is_due, ~_HAS_PLAYERS)).all()
        return [contest_id for contest_id in due if self._close(contest_id)]

    def _close(self, contest_id: str) -> bool:
        it = contests.update().where(contests.c.id == contest_id, contests.c.status == "open")
        with self._database.writing() as connection:
            # The first write waits for any entry that is being added, so that the second sees it.
            connection.execute(it, {"status": "open"})
            closed = {"status": "closed", "request": None}
            if not connection.execute(it.where(~_HAS_PLAYERS), closed).rowcount:
                return False
            connection.execute(games.update().filter_by(contest=contest_id), {"withheld": False})
            return True

    def _one(self, contest_id: str, *columns: Any) -> Any:
        check_id("contest", contest_id)
        with self._database.reading() as connection:
            query = sa.select(*columns).where(contests.c.id == contest_id)
            if (row := connection.execute(query).first()) is None:
                raise NotFound(f"there is no contest {contest_id}")
            return row


_HAS_PLAYERS = sa.exists().where(entries.c.contest == contests.c.id, entries.c.status == "playing")


def _contest(row: Any) -> Contest:
    """A contest stays open in the store until it has closed. Past its time, it is closing."""
    status, closes_at = row.status, None
    if row.closes_at is not None:
        closes_at = datetime.fromtimestamp(row.closes_at, UTC)
        status = "closing" if status == "open" and row.closes_at <= time.time() else status
    current = {"status": status, "closes_at": closes_at}
    return parsed(Contest, row.document).model_copy(update=current)
