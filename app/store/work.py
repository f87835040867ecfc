"""What games and tournaments have in common: owners, pages, and the replica that plays them."""

import re
import time
from typing import Any

import sqlalchemy as sa

from batchcolor.base.errors import brief

from ..refusals import NotFound, TooMany
from .database import Database
from .schema import OPEN, games, replicas, tournaments

#: A replica that has been silent for this long is taken for dead.
SILENCE_SECONDS = 10
_ID = re.compile(r"[0-9a-f]{1,64}")
_TABLES = {"games": games, "tournaments": tournaments}


def check_id(kind: str, given: str) -> None:
    if not _ID.fullmatch(given):
        raise NotFound(f"there is no {kind} {brief(given)}")


def check_room(
    connection: sa.Connection, table: sa.Table, owner: str, limit: int, adding: int = 0
) -> None:
    owned = sa.select(sa.func.count()).where(table.c.status.in_(OPEN), table.c.owner == owner)
    if connection.execute(owned).scalar_one() + adding > limit:
        raise TooMany(
            f"you have reached the limit of {limit:,} open {table.name} "
            f"(BATCHCOLOR_MAX_OPEN_{table.name.upper()}); finish or cancel one"
        )


def page(
    connection: sa.Connection, table: sa.Table, query: Any, cursor: str | None, limit: int
) -> tuple[list[Any], str | None]:
    if cursor is not None:
        query = query.where(table.c.number < min(int(cursor), 2**31 - 1))
    found = list(connection.execute(query.order_by(table.c.number.desc()).limit(limit + 1)))
    return found[:limit], str(found[limit - 1].number) if len(found) > limit else None


class Replica:
    """One server process, as the others that share its database see it."""

    def __init__(self, database: Database, replica_id: str) -> None:
        self._database, self.id = database, replica_id

    def beat(self) -> None:
        now = time.time()
        with self._database.writing() as connection:
            gone = (replicas.c.id == self.id) | (replicas.c.seen < now - SILENCE_SECONDS)
            connection.execute(replicas.delete().where(gone))
            connection.execute(replicas.insert(), {"id": self.id, "seen": now})

    def leave(self) -> None:
        """Hand this replica's open work to the next one that looks."""
        with self._database.writing() as connection:
            connection.execute(replicas.delete().where(replicas.c.id == self.id))

    def claim(self, kind: str) -> set[str]:
        """Take over the open work of dead replicas, and return the ids of all that is ours."""
        table = _TABLES[kind]
        is_open = table.c.status.in_(OPEN)
        with self._database.reading() as connection:
            owners = connection.scalars(sa.select(table.c.replica).where(is_open).distinct()).all()
            dead = set(owners) - {None, self.id, *connection.scalars(sa.select(replicas.c.id))}
        if dead:
            orphans = table.update().where(is_open, table.c.replica.in_(dead))
            with self._database.writing() as connection:
                connection.execute(orphans, {"replica": self.id})
        with self._database.reading() as connection:
            ours = sa.select(table.c.id).where(is_open, table.c.replica == self.id)
            return set(connection.scalars(ours))

    def open_count(self, kind: str) -> int:
        count = sa.select(sa.func.count()).where(_TABLES[kind].c.status.in_(OPEN))
        with self._database.reading() as connection:
            return int(connection.execute(count).scalar_one())
