"""Version 1: games, rounds, tournaments, graphs and optima."""

from alembic import op
from sqlalchemy import Boolean, Column, Double, ForeignKey, Integer, LargeBinary, Text

revision = "1"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "games",
        Column("number", Integer, primary_key=True),
        Column("id", Text, nullable=False, unique=True),
        Column("owner", Text, nullable=False),
        Column("status", Text, nullable=False),
        Column("created", Double, nullable=False),
        Column("objective", Text, nullable=False),
        Column("adversary", Text),
        Column("algorithm", Text),
        Column("tournament", Text),
        Column("withheld", Boolean, nullable=False),
        Column("replica", Text),
        Column("token_digest", Text),
        Column("document", Text, nullable=False),
        Column("request", Text, nullable=False),
        Column("opening", Text),
        Column("evidence", LargeBinary),
    )
    op.create_index("games_by_status", "games", ["status", "owner"])
    op.create_index("games_by_tournament", "games", ["tournament"])
    op.create_table(
        "rounds",
        Column("game", Text, ForeignKey("games.id"), primary_key=True),
        Column("first", Integer, primary_key=True, autoincrement=False),
        Column("data", LargeBinary, nullable=False),
    )
    op.create_table(
        "turns",
        Column("game", Text, ForeignKey("games.id"), primary_key=True),
        Column("batch", Integer, nullable=False),
        Column("state", Text, nullable=False),
        Column("shown", Double, nullable=False),
        Column("allowed", Double, nullable=False),
        Column("built_in", Boolean, nullable=False),
        Column("round", LargeBinary, nullable=False),
        Column("document", LargeBinary, nullable=False),
    )
    op.create_table(
        "tournaments",
        Column("number", Integer, primary_key=True),
        Column("id", Text, nullable=False, unique=True),
        Column("owner", Text, nullable=False),
        Column("status", Text, nullable=False),
        Column("created", Double, nullable=False),
        Column("replica", Text),
        Column("done", Integer, nullable=False),
        Column("document", Text, nullable=False),
        Column("request", Text),
        Column("opening", Text),
    )
    op.create_index("tournaments_by_status", "tournaments", ["status", "owner"])
    op.create_table(
        "tournament_rows",
        Column("tournament", Text, ForeignKey("tournaments.id"), primary_key=True),
        Column("position", Integer, primary_key=True, autoincrement=False),
        Column("data", Text, nullable=False),
    )
    op.create_table(
        "graphs",
        Column("id", Text, primary_key=True),
        Column("data", LargeBinary, nullable=False),
    )
    op.create_table(
        "optima",
        Column("problem", Text, primary_key=True),
        Column("unit", Text, primary_key=True),
        Column("budget", Double, primary_key=True),
        Column("exact", Boolean, nullable=False),
        Column("data", LargeBinary, nullable=False),
    )
    op.create_table(
        "replicas",
        Column("id", Text, primary_key=True),
        Column("seen", Double, nullable=False),
    )
