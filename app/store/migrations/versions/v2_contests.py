"""Version 2: bulky parameters apart from their games, turns' clocks, and contests."""

import hashlib
import json
import zlib
from contextlib import suppress
from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy import Column, Double, ForeignKey, Integer, LargeBinary, Text, UniqueConstraint

revision = "2"
down_revision = "1"

_BULKY = 2000


def upgrade() -> None:
    op.add_column("turns", Column("replica", Text))
    parameters = op.create_table(
        "parameters",
        Column("id", Text, primary_key=True),
        Column("data", LargeBinary, nullable=False),
    )
    _move_bulk_out_of_documents(parameters)
    op.create_index("games_by_owner", "games", ["owner", "number"])
    op.create_table(
        "contests",
        Column("number", Integer, primary_key=True),
        Column("id", Text, nullable=False, unique=True),
        Column("status", Text, nullable=False),
        Column("closes_at", Double),
        Column("secret", Text, nullable=False),
        Column("document", Text, nullable=False),
        Column("request", Text),
    )
    op.create_table(
        "entries",
        Column("id", Text, primary_key=True),
        Column("contest", Text, ForeignKey("contests.id"), nullable=False),
        Column("entrant", Text, nullable=False),
        Column("number", Integer, nullable=False),
        Column("status", Text, nullable=False),
        Column("deals", Integer, nullable=False),
        Column("position", Integer, nullable=False),
        Column("asked", Double, nullable=False),
        Column("baseline", Integer),
        Column("replica", Text),
        Column("document", Text, nullable=False),
        Column("games", Text),
        UniqueConstraint("contest", "entrant", "number", name="entries_are_numbered"),
    )
    op.create_table(
        "deals",
        Column("entry", Text, ForeignKey("entries.id"), primary_key=True),
        Column("number", Integer, primary_key=True, autoincrement=False),
        Column("position", Integer, nullable=False),
        Column("game", Text, ForeignKey("games.id"), nullable=False),
    )
    op.create_index("entries_by_status", "entries", ["status"])


def _move_bulk_out_of_documents(parameters: sa.Table) -> None:
    """A game's document gets the stubs that a new one would have, so that lists stay small."""
    connection, stored = op.get_bind(), set()
    games = sa.table("games", sa.column("number"), sa.column("document"))

    def stub_if_bulky(value: Any) -> Any:
        if len(text := json.dumps(value, separators=(",", ":")).encode()) <= _BULKY:
            return value
        if (bulk_id := "b" + hashlib.sha256(text).hexdigest()[:31]) not in stored:
            connection.execute(parameters.insert(), {"id": bulk_id, "data": zlib.compress(text, 1)})
            stored.add(bulk_id)
        return {"$stored": bulk_id, "bytes": len(text)}

    long_ones = sa.select(games.c.number).where(sa.func.length(games.c.document) > _BULKY)
    for number in connection.scalars(long_ones).all():
        this = games.c.number == number
        # A damaged document stays as it is.
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            game = json.loads(connection.execute(sa.select(games.c.document).where(this)).one()[0])
            for player in filter(None, (game["adversary"], game["algorithm"])):
                player["params"] = {k: stub_if_bulky(v) for k, v in player["params"].items()}
            connection.execute(games.update().where(this), {"document": json.dumps(game)})
