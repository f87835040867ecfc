"""From what is stored of a tournament to what is shown. For a large one, these run in a worker."""

from collections.abc import Iterable

from batchcolor.base.schemas import Document
from batchcolor.tournaments.checkpoint import row_from_json
from batchcolor.tournaments.result import Row, TournamentStatus
from batchcolor.tournaments.standings import concealed, settle, summarize
from batchcolor.tournaments.tournament import Tournament

from ..store.tournaments import Stored


class TournamentPage(Document):
    items: list[Tournament]
    #: Pass it as `cursor` for the next page; null on the last.
    next_cursor: str | None


def document(stored: Stored, rows: list[str] | None) -> str:
    return _read(stored, rows).model_dump_json()


def csv(stored: Stored, rows: list[str]) -> str:
    return _read(stored, rows).to_csv()


def page(items: list[Stored], cursor: str | None) -> str:
    return TournamentPage(items=[i.read() for i in items], next_cursor=cursor).model_dump_json()


def summary(
    opening: Tournament, rows: list[str], status: TournamentStatus, detail: str | None
) -> Stored:
    """The tournament after these games, as anyone may see it."""
    tournament = summarize(opening, status, _settled(rows)).model_copy(update={"detail": detail})
    return Stored.of(concealed(tournament) if status == "playing" else tournament)


def _read(stored: Stored, rows: list[str] | None) -> Tournament:
    return stored.read().model_copy(update={"games": None if rows is None else _settled(rows)})


def _settled(rows: Iterable[str]) -> list[Row]:
    return settle(map(row_from_json, rows))
