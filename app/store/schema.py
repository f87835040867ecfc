"""The tables as they are now. A change here needs a migration; a test compares the two."""

from sqlalchemy import (
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
)

VERSION = "3"
VERSION_TABLE = "batchcolor_version"
OPEN = ("queued", "playing")

metadata = MetaData()

# Large columns come last in each table, unless others were added later: SQLite reads a row from
# its start.

games = Table(
    "games",
    metadata,
    Column("number", Integer, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("owner", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("created", Double, nullable=False),
    Column("objective", Text, nullable=False),
    # Null until the game has ended, so that no filter can give it away.
    Column("adversary", Text),
    Column("algorithm", Text),
    Column("tournament", Text),
    # True while the game's tournament is running, or its contest has not closed.
    Column("withheld", Boolean, nullable=False),
    # The server process that is playing it; null for an interactive game.
    Column("replica", Text),
    Column("token_digest", Text),
    # The game as anyone may see it.
    Column("document", Text, nullable=False),
    # Bots' credentials are dropped from it when the game ends.
    Column("request", Text, nullable=False),
    # The game before its first batch, with its adversary and seed; null once it has ended.
    Column("opening", Text),
    Column("evidence", LargeBinary),
    # Of a contest's game. One that has no entry is for practice.
    Column("contest", Text),
    Column("entry", Text),
    Index("games_by_status", "status", "owner"),
    Index("games_by_tournament", "tournament"),
    Index("games_by_owner", "owner", "number"),
    Index("games_by_contest", "contest"),
)

# Append-only. A row is a run of rounds from `Board.pack`, starting at batch `first`.
rounds = Table(
    "rounds",
    metadata,
    Column("game", Text, ForeignKey("games.id"), primary_key=True),
    Column("first", Integer, primary_key=True, autoincrement=False),
    Column("data", LargeBinary, nullable=False),
)

# The batch that an open interactive game waits on.
turns = Table(
    "turns",
    metadata,
    Column("game", Text, ForeignKey("games.id"), primary_key=True),
    Column("batch", Integer, nullable=False),
    # New at each move. It decides races, and tells a worker whether its copy is current.
    Column("state", Text, nullable=False),
    Column("shown", Double, nullable=False),
    # The seconds after `shown` at which the game expires.
    Column("allowed", Double, nullable=False),
    Column("built_in", Boolean, nullable=False),
    Column("round", LargeBinary, nullable=False),
    Column("document", LargeBinary, nullable=False),
    # The server process that keeps this turn's clock.
    Column("replica", Text),
)

tournaments = Table(
    "tournaments",
    metadata,
    Column("number", Integer, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("owner", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("created", Double, nullable=False),
    Column("replica", Text),
    Column("done", Integer, nullable=False),
    Column("document", Text, nullable=False),
    # Both are null once the tournament has ended.
    Column("request", Text),
    Column("opening", Text),
    Index("tournaments_by_status", "status", "owner"),
)

tournament_rows = Table(
    "tournament_rows",
    metadata,
    Column("tournament", Text, ForeignKey("tournaments.id"), primary_key=True),
    Column("position", Integer, primary_key=True, autoincrement=False),
    Column("data", Text, nullable=False),
)

contests = Table(
    "contests",
    metadata,
    Column("number", Integer, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("status", Text, nullable=False),
    Column("closes_at", Double),
    # Its games' tokens follow from this, so that any replica can give one out again.
    Column("secret", Text, nullable=False),
    # With its adversaries, which are taken out when it is shown before it has closed.
    Column("document", Text, nullable=False),
    # Null once it has closed.
    Column("request", Text),
)

entries = Table(
    "entries",
    metadata,
    Column("id", Text, primary_key=True),
    Column("contest", Text, ForeignKey("contests.id"), nullable=False),
    Column("entrant", Text, nullable=False),
    Column("number", Integer, nullable=False),
    Column("status", Text, nullable=False),
    # How many games it has been dealt, and the position of the latest.
    Column("deals", Integer, nullable=False),
    Column("position", Integer, nullable=False),
    # When its entrant last asked for a game. While one is being dealt, this lies in the future.
    Column("asked", Double, nullable=False),
    # Only for a baseline: its index among them, and the server process that is playing it.
    Column("baseline", Integer),
    Column("replica", Text),
    Column("document", Text, nullable=False),
    # Null until it has ended.
    Column("games", Text),
    UniqueConstraint("contest", "entrant", "number", name="entries_are_numbered"),
    Index("entries_by_status", "status"),
)

# The games that an entry was dealt. A position comes again if its game was aborted.
deals = Table(
    "deals",
    metadata,
    Column("entry", Text, ForeignKey("entries.id"), primary_key=True),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("position", Integer, nullable=False),
    Column("game", Text, ForeignKey("games.id"), nullable=False),
)

graphs = Table(
    "graphs",
    metadata,
    Column("id", Text, primary_key=True),
    Column("data", LargeBinary, nullable=False),
)

# Players' bulky parameters, for which requests and documents hold stubs.
parameters = Table(
    "parameters",
    metadata,
    Column("id", Text, primary_key=True),
    Column("data", LargeBinary, nullable=False),
)

# A cache: emptying it loses only time.
optima = Table(
    "optima",
    metadata,
    Column("problem", Text, primary_key=True),
    Column("unit", Text, primary_key=True),
    Column("budget", Double, primary_key=True),
    Column("exact", Boolean, nullable=False),
    Column("data", LargeBinary, nullable=False),
)

replicas = Table(
    "replicas",
    metadata,
    Column("id", Text, primary_key=True),
    Column("seen", Double, nullable=False),
)
