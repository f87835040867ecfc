"""A contest's standings and games, as tables."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..game.documents import Ratio
from ..tournaments.exports import csv_text
from ..tournaments.reports import Table
from .documents import ContestStanding, Entry, EntryGame
from .enter_command import mean_text, rank_text

_FOR_GRADING = [
    *("rank", "entrant", "best_rank", "worst_rank", "baseline", "algorithm", "entries"),
    *("finished", "forfeits", "mean_lower", "mean_upper", "confidence_lower", "confidence_upper"),
    *("worst_lower", "worst_upper", "margin"),
]


def table(title: str, standings: Sequence[ContestStanding]) -> Table:
    count = _adversary_count(standings)
    shown = range(count if count > 1 else 0)
    headings = ["Rank", "Entrant", "Algorithm", "Entries", "Forfeits", "Mean"]
    rows = []
    for s in standings:
        playing = f" (at game {s.playing.done + 1} of {s.playing.total})" if s.playing else ""
        who = rank_text(s.rank, s.rank_range), s.entrant, s.algorithm or ""
        means = [mean_text(mean) for mean in _adversary_means(s, len(shown))]
        mean = mean_text(_ends(s.mean)[0], s.margin)
        rows.append([*who, f"{s.entries}{playing}", str(s.forfeits), mean, *means])
    return Table(title, headings + [f"Adversary {at + 1}" for at in shown], rows)


def standings_csv(standings: Sequence[ContestStanding]) -> str:
    """One row for each entrant."""
    count = _adversary_count(standings)
    rows = [
        [
            *(s.rank, s.entrant, *(s.rank_range or (None, None)), s.baseline, s.algorithm),
            *(s.entries, s.finished, s.forfeits),
            *(*_ends(s.mean), *_ends(s.confidence), *_ends(s.worst), s.margin),
            *_adversary_means(s, count),
        ]
        for s in standings
    ]
    return csv_text([_FOR_GRADING + [f"adversary_{at + 1}" for at in range(count)], *rows])


def _adversary_count(standings: Sequence[ContestStanding]) -> int:
    return max((len(standing.by_adversary) for standing in standings), default=0)


def _adversary_means(standing: ContestStanding, count: int) -> list[float | None]:
    return [_ends(score.mean)[0] for score in standing.by_adversary[:count]] or [None] * count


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
