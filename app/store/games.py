"""Games and their rounds."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import sqlalchemy as sa

from batchcolor.game.documents import Failure, Game, concealed
from batchcolor.game.record import NO_EVIDENCE, Record, pack_json, unpack_json
from batchcolor.requests.game_request import GameRequest

from ..keys import Caller
from ..refusals import Conflict, Damaged, NotFound
from .database import Database, log
from .game_rows import (
    DESCRIBING,
    as_shown,
    check_visible,
    ended_columns,
    game_in,
    new_row,
    shown_columns,
)
from .schema import OPEN, games, rounds, turns
from .work import DAMAGE, UNREADABLE, check_id, check_room, matching, page, parsed, stamp


@dataclass(frozen=True)
class Turn:
    """The batch that an interactive game waits on.

    Its clock starts as it is written, so that a wait for other writers costs its player no time.
    """

    batch: int
    state: str
    allowed: float
    built_in: bool
    round: bytes
    document: bytes
    replica: str


class Deal(NamedTuple):
    """Makes a new game part of a contest. Both functions take the game's id."""

    contest: str
    #: None for a practice game.
    entry: str | None
    token: Callable[[str], str]
    #: Runs in the transaction that adds the game.
    store: Callable[[sa.Connection, str], None]


class Waiting(NamedTuple):
    """What a move is checked against, without the bulk of the turn."""

    owner: str
    token_digest: str | None
    contest: str | None
    entry: str | None
    #: All of these are None unless the game is interactive and open.
    batch: int
    state: str | None
    shown: float
    allowed: float
    built_in: bool
    #: Also None in a turn that release 1 stored, or whose move a server failed to judge.
    replica: str | None


_MOST_REMEMBERED = 10_000

_OF_THE_TURN = "batch", "state", "shown", "allowed", "built_in", "replica"
_WAITING = (
    sa.select(*games.c["owner", "token_digest", "contest", "entry"], *turns.c[_OF_THE_TURN])
    .outerjoin_from(games, turns)
    .where(games.c.id == sa.bindparam("id"))
)
_AT_STATE = (turns.c.game == sa.bindparam("id")) & (turns.c.state == sa.bindparam("was"))


class Games:
    def __init__(self, database: Database, most_open: int) -> None:
        self._database, self._most_open = database, most_open
        self._latest: dict[str, Waiting] = {}
        self._store_move = database.prepare(
            (turns.update().where(_AT_STATE), [*Turn.__annotations__, "shown"]),
            (rounds.insert(), ["game", "first", "data"]),
        )

    def check_room(self, owner: str) -> None:
        with self._database.reading() as connection:
            check_room(connection, games, owner, self._most_open, adding=1)

    def queue(self, request: GameRequest, opening: Game, owner: str, replica: str) -> None:
        """Add a game for this replica to play."""
        queued = opening.model_copy(update={"status": "queued"})
        with self._database.writing() as connection:
            self._add(connection, request, queued, owner=owner, replica=replica)

    def open(
        self,
        request: GameRequest,
        opening: Game,
        owner: str,
        token: str,
        first: Turn | Record,
        deal: Deal | None = None,
    ) -> bool:
        """Add an interactive game, with its first turn or else its record. True if it has ended."""
        more = {"withheld": True, "contest": deal.contest, "entry": deal.entry} if deal else {}
        with self._database.writing() as connection:
            self._add(connection, request, opening, owner=owner, token_digest=token, **more)
            if deal is not None:
                deal.store(connection, opening.id)
            if isinstance(first, Turn):
                row = {"game": opening.id, "shown": time.time(), **vars(first)}
                connection.execute(turns.insert(), row)
                return False
            return _end(connection, request, first, {1: first.rounds[0]})

    def _add(
        self, connection: sa.Connection, request: GameRequest, game: Game, **more: Any
    ) -> None:
        hidden = {"request": request.model_dump_json(), "opening": game.model_dump_json()}
        connection.execute(games.insert(), new_row(concealed(game)) | hidden | more)
        if not more.get("entry"):  # An entry has one game at a time, and cannot do without it.
            check_room(connection, games, more["owner"], self._most_open)

    def start(self, opening: Game, replica: str) -> bool:
        """Mark a game as playing. False if it has ended, or is another replica's by now."""
        playing = concealed(opening).model_copy(update={"status": "playing"})
        ours = (games.c.id == opening.id) & (games.c.replica == replica) & games.c.status.in_(OPEN)
        with self._database.writing() as connection:
            return bool(
                connection.execute(games.update().where(ours), shown_columns(playing)).rowcount
            )

    def advance(self, game_id: str, was: Waiting, colored: bytes, turn: Turn) -> bool:
        """Store a move and the next turn. False if the game is no longer as it `was`."""
        move: dict[str, Any] = {"id": game_id, "was": was.state, "game": game_id}
        move |= {"first": was.batch, "data": colored, **vars(turn)}

        def stamped() -> dict[str, Any]:
            move["shown"] = time.time()
            return move

        if not self._store_move(stamped):
            return False
        if len(self._latest) > _MOST_REMEMBERED:
            self._latest.clear()
        self._latest[game_id] = was._replace(**{name: move[name] for name in _OF_THE_TURN})
        return True

    def hand_clock(self, game_id: str, was: Waiting, replica: str | None) -> None:
        """From now on, only that replica ends the turn for being late. None is like a dead one."""
        with self._database.writing() as connection:
            at_state = {"id": game_id, "was": was.state}
            connection.execute(turns.update().where(_AT_STATE), at_state | {"replica": replica})

    def end(self, request: GameRequest, record: Record, waiting: Waiting | None = None) -> bool:
        """Store an ended game. False if it had ended, or has moved on since `waiting`."""
        if waiting is None:
            runs = {1: record.rounds[0]}
        else:
            board = record.board()
            runs = (
                {waiting.batch: board.pack(waiting.batch)} if board.batches >= waiting.batch else {}
            )
        with self._database.writing() as connection:
            if waiting is not None:
                at_state = {"id": record.game.id, "was": waiting.state}
                if not connection.execute(turns.delete().where(_AT_STATE), at_state).rowcount:
                    return False
            return _end(connection, request, record, runs)

    def waiting(self, game_id: str, expected: int | None = None) -> Waiting:
        """If this process stored the `expected` batch, that saves a query. It may be stale by now,
        which any write that rests on it finds out."""
        latest = self._latest.pop(game_id, None)
        if latest is not None and latest.batch == expected:
            return latest
        return Waiting(*self._one(_WAITING, game_id))

    def has_ended(self, game_id: str) -> bool:
        return self._one(_select(games.c.status), game_id).status not in OPEN

    def owner(self, game_id: str) -> str:
        return str(self._one(_select(games.c.owner), game_id).owner)

    def opening(self, game_id: str) -> tuple[GameRequest, Game]:
        """The request of an open game, and the game before its first batch."""
        row = self._one(
            _select(*games.c["status", "owner", "created", "request", "opening"]), game_id
        )
        if row.status not in OPEN:
            raise Conflict(f"game {game_id} has already ended")
        try:
            opening = parsed(Game, row.opening).model_copy(update=stamp(row.owner, row.created))
            return parsed(GameRequest, row.request), opening
        except DAMAGE:
            self._abort_damaged(game_id)
            raise Damaged(f"game {game_id} has been aborted: {UNREADABLE}") from None

    def _abort_damaged(self, game_id: str) -> None:
        """Its request, opening and rounds stay in the database, for the operator to look at."""
        log.error("game=%s is aborted: %s", game_id, UNREADABLE)
        row = self._one(_select(*DESCRIBING), game_id)
        ended = {"status": "aborted", "failure": Failure(kind="internal", detail=UNREADABLE)}
        last_round = sa.select(*turns.c["game", "batch", "round"]).where(turns.c.game == game_id)
        with self._database.writing() as connection:
            shown = shown_columns(game_in(row).model_copy(update=ended))
            if connection.execute(_while_open(game_id), shown).rowcount:
                connection.execute(rounds.insert().from_select(list(rounds.c), last_round))
                connection.execute(turns.delete().where(turns.c.game == game_id))

    def rounds(self, game_id: str) -> tuple[bytes, ...]:
        """All runs of rounds, with the batch that waits for its colors last."""
        stored = sa.select(rounds.c.first, rounds.c.data).where(rounds.c.game == game_id)
        waiting = sa.select(turns.c.batch, turns.c.round).where(turns.c.game == game_id)
        with self._database.reading() as connection:
            return tuple(data for _, data in sorted(connection.execute(stored.union_all(waiting))))

    def round(self, game_id: str, batch: int) -> bytes | None:
        """The stored run that starts at this batch."""
        query = sa.select(rounds.c.data).where(rounds.c.game == game_id, rounds.c.first == batch)
        with self._database.reading() as connection:
            data: bytes | None = connection.scalar(query)
            return data

    def document(self, game_id: str, viewer: Caller | None = None) -> bytes:
        """The game in JSON, with stubs for bulky parameters. By default, as its owner sees it."""
        query = _select(*DESCRIBING, turns.c.document.label("turn"))
        row = self._one(query.outerjoin_from(games, turns), game_id)
        check_visible(row, viewer)
        return bytes(row.turn or as_shown(row).model_dump_json().encode())

    def record(self, game_id: str, viewer: Caller | None = None) -> Record:
        """A game with its rounds. An open one has no evidence, and only the rounds shown so far."""
        row = self._one(_select(*DESCRIBING, games.c.evidence), game_id)
        check_visible(row, viewer)
        evidence = row.evidence or NO_EVIDENCE
        if row.withheld:
            # Names and the like would tell whose graph it is.
            whole, adversary = unpack_json(evidence), game_in(row).adversary
            shown = {k: whole[k] for k in ("certificate", "rejected")} | {"names": None}
            if adversary and adversary.name == "replay":
                shown["certificate"] = None  # Its coloring would win the next game on this graph.
            evidence = pack_json(shown)
        return Record(as_shown(row), self.rounds(game_id), evidence)

    def page(
        self, filters: dict[str, Any], cursor: str | None, limit: int
    ) -> tuple[list[Game], str | None]:
        """Games, newest first, and the cursor of the next page."""
        conditions = [~games.c.withheld, *matching(games, filters)]
        with self._database.reading() as connection:
            found, cursor = page(connection, games, conditions, cursor, limit, DESCRIBING)
        return list(map(game_in, found)), cursor

    def overdue(self, before: float) -> list[tuple[str, str, str | None]]:
        """The id, owner and entry of each game whose time for a move ran out before that moment."""
        query = sa.select(*games.c["id", "owner", "entry"]).join_from(turns, games)
        with self._database.reading() as connection:
            found = connection.execute(query.where(turns.c.shown + turns.c.allowed < before))
            return [(game_id, owner, entry) for game_id, owner, entry in found]

    def _one(self, query: Any, game_id: str) -> Any:
        check_id("game", game_id)
        with self._database.reading() as connection:
            if (row := connection.execute(query, {"id": game_id}).first()) is None:
                raise NotFound(f"there is no game {game_id}")
            return row


def _end(
    connection: sa.Connection, request: GameRequest, record: Record, runs: dict[int, bytes]
) -> bool:
    if not connection.execute(_while_open(record.game.id), ended_columns(request, record)).rowcount:
        return False
    for first, data in runs.items():
        connection.execute(rounds.insert(), {"game": record.game.id, "first": first, "data": data})
    return True


def _while_open(game_id: str) -> sa.Update:
    return games.update().where(games.c.id == game_id, games.c.status.in_(OPEN))


def _select(*columns: Any) -> Any:
    return sa.select(*columns).where(games.c.id == sa.bindparam("id"))
