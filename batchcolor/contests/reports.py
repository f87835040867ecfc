"""A contest's standings and games, as tables."""

from collections.abc import Iterable
from typing import Any

from ..game.documents import Ratio
from ..tournaments.exports import csv_text
from ..tournaments.reports import Table, ratio_text
from .documents import Contest, ContestStanding, Entry, EntryGame

_HEADINGS = ["Rank", "Entrant", "Algorithm", "Entries", "Forfeits", "Mean", "95% CI", "Worst"]
_FOR_GRADING = [
    *("rank", "entrant", "best_rank", "worst_rank", "baseline", "algorithm", "entries"),
    *("finished", "forfeits", "mean_lower", "mean_upper", "confidence_lower", "confidence_upper"),
    *("worst_lower", "worst_upper"),
]


def rank_text(standing: ContestStanding) -> str:
    """Such as "3 (2–5)", where the intervals cannot tell rank 3 from those."""
    if standing.rank_range is None:
        return "–"
    best, worst = standing.rank_range
    return f"{standing.rank}" if best == worst else f"{standing.rank} ({best}–{worst})"


def table(contest: Contest) -> Table:
    return Table(contest.name, _HEADINGS, list(map(_table_row, contest.standings or ())))


def _table_row(s: ContestStanding) -> list[str]:
    playing = f" (at game {s.playing.done + 1} of {s.playing.total})" if s.playing else ""
    counts = f"{s.entries}{playing}", str(s.forfeits)
    ratios = map(ratio_text, (s.mean, s.confidence, s.worst))
    return [rank_text(s), s.entrant, s.algorithm or "", *counts, *ratios]


def standings_csv(standings: Iterable[ContestStanding]) -> str:
    """One row for each entrant."""
    rows = [
        [
            *(s.rank, s.entrant, *(s.rank_range or (None, None)), s.baseline, s.algorithm),
            *(s.entries, s.finished, s.forfeits),
            *(*_ends(s.mean), *_ends(s.confidence), *_ends(s.worst)),
        ]
        for s in standings
    ]
    return csv_text([_FOR_GRADING, *rows])


def results_csv(entries: Iterable[Entry]) -> str:
    """One row for each game of these entries."""
    rows = [
        [entry.entrant, entry.number, *game.model_dump().values()]
        for entry in entries
        for game in entry.games or ()
    ]
    return csv_text([["entrant", "entry", *EntryGame.model_fields], *rows])


def _ends(ratio: Ratio | None) -> tuple[Any, Any]:
    return (ratio.lower, ratio.upper) if ratio else (None, None)
