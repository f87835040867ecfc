"""What games and tournaments have in common: owners, pages, and the replica that plays them."""

import json
import re
import time
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime
from itertools import accumulate
from typing import Any, TypeVar

import sqlalchemy as sa
from pydantic import BaseModel

from batchcolor.base.errors import brief

from ..refusals import NotFound, TooMany
from .database import Database
from .schema import OPEN, entries, games, replicas, tournaments

BEAT_SECONDS = 2.0
#: A longer gap between two beats shows that the process was suspended.
_PAUSE_SECONDS = 2 * BEAT_SECONDS
#: A replica that has been silent for this long is taken for dead.
SILENCE_SECONDS = 10
#: What reading a damaged row raises.
DAMAGE = (ValueError, LookupError, TypeError, RecursionError)
UNREADABLE = "what is stored of it cannot be read"
_PAGE_CHARACTERS = 4_000_000
_Model = TypeVar("_Model", bound=BaseModel)
_ID = re.compile(r"[0-9a-f]{1,64}")
_TABLES = {"games": games, "tournaments": tournaments, "entries": entries}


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


def stamp(owner: str, created: float) -> dict[str, Any]:
    """The fields of a game or a tournament that come from the columns of its row."""
    return {"owner": owner, "created": datetime.fromtimestamp(created, UTC)}


def matching(table: sa.Table, filters: Mapping[str, Any]) -> Iterator[Any]:
    """`since` and `before` are times, in UTC if they have no zone. Others name their column."""
    for name, value in filters.items():
        if name in ("since", "before"):
            moment = value.replace(tzinfo=value.tzinfo or UTC).timestamp()
            yield table.c.created >= moment if name == "since" else table.c.created < moment
        else:
            yield table.c[name] == value


def page(
    connection: sa.Connection,
    table: sa.Table,
    conditions: Iterable[Any],
    cursor: str | None,
    limit: int,
    columns: Iterable[Any],
) -> tuple[list[Any], str | None]:
    """Rows, newest first, and the next page's cursor. A page of long documents ends early."""
    query = sa.select(table.c.number, sa.func.length(table.c.document)).where(*conditions)
    if cursor is not None:
        query = query.where(table.c.number < min(int(cursor), 2**31 - 1))
    found = connection.execute(query.order_by(table.c.number.desc()).limit(limit + 1)).all()
    sizes = accumulate(size for _, size in found[:limit])
    count = max(1, sum(size <= _PAGE_CHARACTERS for size in sizes))
    numbers = [number for number, _ in found[:count]]
    rows = sa.select(*columns).where(table.c.number.in_(numbers)).order_by(table.c.number.desc())
    return list(connection.execute(rows)), str(numbers[-1]) if len(found) > count else None


def parsed(model: type[_Model], stored: str) -> _Model:
    """Release 1 stored some requests nested more deeply than pydantic's own parser goes."""
    return model.model_validate(json.loads(stored))


class Replica:
    """One server process, as the others that share its database see it."""

    def __init__(self, database: Database, replica_id: str) -> None:
        self._database, self.id = database, replica_id
        self._last_beat = self._awake_since = time.time()

    @property
    def steady_since(self) -> float:
        """Since when this process has run, and reached the database, with no interruption."""
        now = time.time()
        awake_since = now if now - self._last_beat > _PAUSE_SECONDS else self._awake_since
        return max(awake_since, self._database.last_failure)

    def last_seen(self, replica_id: str | None) -> float | None:
        """None if that replica has left, or is taken for dead."""
        with self._database.reading() as connection:
            return connection.scalar(sa.select(replicas.c.seen).where(replicas.c.id == replica_id))

    def beat(self) -> None:
        now = time.time()
        self._awake_since, self._last_beat = self.steady_since, now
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
