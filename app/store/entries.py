"""Entries to contests, and the games that each has been dealt."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from pydantic import TypeAdapter

from batchcolor.contests.documents import Entry, EntryGame
from batchcolor.game.documents import Game
from batchcolor.game.record import Record
from batchcolor.requests.game_request import GameRequest
from batchcolor.tournaments.result import Progress

from ..refusals import Conflict, NotFound
from .database import Database
from .game_rows import DESCRIBING, add_ended, game_in
from .schema import OPEN, contests, deals, entries, games
from .work import check_id, parsed

_GAMES = TypeAdapter(list[EntryGame])
_STATE = entries.c["deals", "position", "asked", "baseline", "document"]


@dataclass(frozen=True)
class EntryState:
    """An entry as it was read. A write that rests on it fails if a game has been dealt since."""

    entry: Entry
    deals: int
    #: Of the latest game that was dealt, or 0.
    position: int
    asked: float
    baseline: int | None


class Entries:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, entry: Entry) -> bool:
        """False if the contest takes no more entries, or the entry's number is taken."""
        in_time = contests.c.closes_at.is_(None) | (contests.c.closes_at > time.time())
        contest = contests.update().where(contests.c.id == entry.contest, in_time)
        taken = sa.select(entries.c.id).where(
            entries.c.contest == entry.contest,
            entries.c.entrant == entry.entrant,
            entries.c.number == entry.number,
        )
        with self._database.writing() as connection:
            # This write keeps the contest from closing, and other entries out, until the commit.
            is_open = contest.where(contests.c.status == "open").values(status="open")
            if not connection.execute(is_open).rowcount or connection.scalar(taken):
                return False
            add_entry(connection, entry)
            return True

    def state(self, entry_id: str) -> EntryState:
        check_id("entry", entry_id)
        if not (found := self._states(entries.c.id == entry_id)):
            raise NotFound(f"there is no entry {entry_id}")
        return found[0]

    def of(self, contest_id: str, entrant: str | None = None) -> list[EntryState]:
        """By their numbers."""
        whose = sa.true() if entrant is None else entries.c.entrant == entrant
        return self._states(entries.c.contest == contest_id, whose)

    def between_games(self) -> list[tuple[str, int]]:
        """The id and the deals of each entrant's entry that is under way, and has no open game."""
        latest = (deals.c.entry == entries.c.id) & (deals.c.number == entries.c.deals - 1)
        in_a_game = sa.exists().where(latest, games.c.id == deals.c.game, games.c.status.in_(OPEN))
        query = sa.select(entries.c.id, entries.c.deals).filter_by(status="playing", baseline=None)
        with self._database.reading() as connection:
            return [(row.id, row.deals) for row in connection.execute(query.where(~in_a_game))]

    def note_asking(self, entry_id: str, until: float) -> None:
        with self._database.writing() as connection:
            connection.execute(entries.update().filter_by(id=entry_id), {"asked": until})

    def dealt(self, state: EntryState, since_position: int = 0) -> list[tuple[int, Game]]:
        """Each game with its position, in the order in which they were dealt."""
        query = sa.select(deals.c.position, *DESCRIBING).join_from(deals, games)
        query = query.where(deals.c.entry == state.entry.id, deals.c.number < state.deals)
        query = query.where(deals.c.position >= since_position).order_by(deals.c.number)
        with self._database.reading() as connection:
            return [(row.position, game_in(row)) for row in connection.execute(query)]

    def dealing(self, state: EntryState, position: int) -> Callable[[sa.Connection, str], None]:
        """What makes a game the entry's next, in the transaction that adds that game."""

        def deal(connection: sa.Connection, game_id: str) -> None:
            moved_on = {"deals": state.deals + 1, "position": position, "asked": time.time()}
            if not connection.execute(_unchanged(state), moved_on).rowcount:
                raise Conflict(f"entry {state.entry.id} has just been dealt a game, or has ended")
            row = {"entry": state.entry.id, "number": state.deals, "position": position}
            connection.execute(deals.insert(), row | {"game": game_id})

        return deal

    def add_played(
        self, state: EntryState, position: int, request: GameRequest, record: Record
    ) -> bool:
        """Store a baseline's game."""
        with self._database.writing() as connection:
            entry = state.entry
            whose = {"owner": entry.entrant, "contest": entry.contest, "entry": entry.id}
            add_ended(connection, request, record, withheld=True, **whose)
            self.dealing(state, position)(connection, record.game.id)
            return True

    def end(self, state: EntryState, ended: Entry) -> bool:
        """False if it had ended, or has been dealt another game."""
        values = {
            "status": ended.status,
            "replica": None,
            "document": ended.model_dump_json(exclude={"games"}),
            "games": _GAMES.dump_json(ended.games or []).decode(),
        }
        with self._database.writing() as connection:
            return bool(connection.execute(_unchanged(state), values).rowcount)

    def with_games(self, entry: Entry) -> Entry:
        with self._database.reading() as connection:
            stored = connection.scalar(sa.select(entries.c.games).filter_by(id=entry.id))
        return entry.model_copy(update={"games": stored and _GAMES.validate_json(stored)})

    def _states(self, *conditions: Any) -> list[EntryState]:
        query = sa.select(*_STATE).where(*conditions).order_by(entries.c.number)
        with self._database.reading() as connection:
            return list(map(_state, connection.execute(query)))


def add_entry(connection: sa.Connection, entry: Entry, **more: Any) -> None:
    row = entry.model_dump(include={"id", "contest", "entrant", "number", "status"})
    row |= {"deals": 0, "position": 0, "asked": time.time(), "document": entry.model_dump_json()}
    connection.execute(entries.insert(), row | more)


def _unchanged(state: EntryState) -> sa.Update:
    return entries.update().filter_by(id=state.entry.id, status="playing", deals=state.deals)


def _state(row: Any) -> EntryState:
    entry = parsed(Entry, row.document)
    if entry.status == "playing":
        progress = Progress(done=row.position, total=entry.progress.total)
        entry = entry.model_copy(update={"progress": progress})
    return EntryState(entry, row.deals, row.position, row.asked, row.baseline)
