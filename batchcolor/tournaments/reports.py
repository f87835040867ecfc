"""What a tournament's tables and notes say, as plain text."""

import math
from collections import defaultdict
from dataclasses import dataclass

from ..base.errors import counted
from ..game.documents import Ratio
from .result import Cell, Results, Standing
from .sweeps import Grid, Pair, grids, value_text

_HEADINGS = ["Rank", "Algorithm", "Games", "Forfeits", "Worst", "Mean", "95% CI", "ms/move"]
#: The columns that hold words. The others hold numbers, and are aligned to the right.
_WORDS = ("Algorithm", "Entrant", "Ratio")


@dataclass(frozen=True)
class Table:
    title: str
    headings: list[str]
    rows: list[list[str]]

    @property
    def is_left(self) -> list[bool]:
        return [heading in _WORDS for heading in self.headings]


def report(tournament: Results, by: str | None = None) -> tuple[list[Table], list[str]]:
    """The standings, or the ratios `by` a parameter; and what their reader must also know."""
    if by is None:
        tables, own_notes = _standings(tournament), _ranking_notes(tournament)
    else:
        found = grids(tournament, by)
        cells = {(cell.adversary, cell.algorithm): cell for cell in tournament.cells}
        tables = [_grid_table(grid, cells) for grid in found]
        own_notes = _grid_notes(found, cells)
    readings = dict.fromkeys(f"Read {a.reading}." for a in tournament.adversaries if a.reading)
    return tables, [*_alerts(tournament), *readings, *own_notes, *_missing_games(tournament)]


def ratio_text(ratio: Ratio | None, digits: int = 3) -> str:
    """A bracket is rounded outward, so that it never looks tighter than it is."""
    if ratio is None:
        return "–"
    if ratio.lower == ratio.upper:
        return f"{ratio.lower:.{digits}f}"
    scale = 10**digits
    lower, upper = (
        math.floor(round(ratio.lower * scale, 9)),
        math.ceil(round(ratio.upper * scale, 9)),
    )
    return f"{lower / scale:.{digits}f}–{upper / scale:.{digits}f}"


def _standings(tournament: Results) -> list[Table]:
    objectives = dict.fromkeys(standing.objective for standing in tournament.standings)
    return [
        Table(
            f"Objective: {objective}",
            _HEADINGS,
            [_standing_row(s) for s in tournament.standings if s.objective == objective],
        )
        for objective in objectives
    ]


def _standing_row(s: Standing) -> list[str]:
    def both(of_all: object, of_ranked: object) -> str:
        return f"{of_all}" if of_all == of_ranked else f"{of_all} (ranked: {of_ranked})"

    overall = s.overall or s
    return [
        str(s.rank or "–"),
        s.algorithm,
        both(overall.games, s.games),
        both(overall.forfeits, s.forfeits),
        both(*(ratio_text(worst.ratio if worst else None) for worst in (overall.worst, s.worst))),
        ratio_text(s.mean) + (f" (of {s.finished})" if s.forfeits and s.mean else ""),
        ratio_text(s.confidence),
        "–" if s.seconds_per_move is None else f"{1000 * s.seconds_per_move:.2f}",
    ]


def _ranking_notes(tournament: Results) -> list[str]:
    lines = []
    for s in tournament.standings:
        if s.forfeits:
            rest = f"; its ratios cover only the other {s.finished}" if s.finished else ""
            games = counted(s.games, "game")
            lines.append(f"{s.algorithm} forfeited {s.forfeits} of {games} ({s.objective}){rest}.")
        if s.left_out:
            lost = (s.overall or s).forfeits - s.forfeits
            lines.append(
                "Not ranked, since not every algorithm has a verdict there: "
                f"{counted(s.left_out, 'game')} of {s.algorithm} ({s.objective})"
                + (f", with {counted(lost, 'more forfeit')}." if lost > 0 else ".")
            )
    if any(s.left_out for s in tournament.standings):
        lines.append("Rank, Mean, 95% CI and ms/move are of the ranked games alone.")
    return lines


def _grid_table(grid: Grid, cells: dict[Pair, Cell]) -> Table:
    lines = {
        algorithm: [cells.get(line[value]) if value in line else None for value in grid.values]
        for algorithm, line in grid.lines.items()
    }
    played = [cell for line in lines.values() for cell in line if cell]
    title = f"{grid.title} ({', '.join(sorted({cell.objective for cell in played}))})"
    values = [f"{grid.parameter.name} = {value_text(value)}" for value in grid.values]
    if all(cell.games <= 1 for cell in played):
        rows = [[algorithm, *map(_worst_text, line)] for algorithm, line in lines.items()]
        return Table(title, ["Algorithm", *values], rows)
    rows = []
    for algorithm, line in lines.items():
        rows += [
            [algorithm, "mean", *map(_mean_text, line)],
            ["", "worst", *map(_worst_text, line)],
        ]
        if any(cell and cell.forfeits for cell in line):
            lost = [f"{cell.forfeits} of {cell.games}" if cell else "–" for cell in line]
            rows.append(["", "forfeits", *lost])
    return Table(title, ["Algorithm", "Ratio", *values], rows)


def _worst_text(cell: Cell | None) -> str:
    if cell and cell.worst:
        return ratio_text(cell.worst.ratio)
    return "forfeit" if cell and cell.forfeits else "–"


def _mean_text(cell: Cell | None) -> str:
    if cell is None or cell.mean is None:
        return "–"
    if cell.confidence is None:
        return ratio_text(cell.mean)
    margin = max(cell.confidence.upper - cell.mean.upper, cell.mean.lower - cell.confidence.lower)
    return f"{ratio_text(cell.mean)} ± {math.ceil(round(1000 * margin, 9)) / 1000:.3f}"


def _grid_notes(found: list[Grid], cells: dict[Pair, Cell]) -> list[str]:
    shown = {pair for grid in found for line in grid.lines.values() for pair in line.values()}
    lines = []
    if any(cells[pair].confidence for pair in shown & cells.keys()):
        lines.append("± gives the 95% confidence interval of the mean, over repetitions.")
    if any(cells[pair].forfeits and cells[pair].finished for pair in shown & cells.keys()):
        lines.append("A forfeit has no ratio, so the mean and the worst are of the other games.")
    if others := dict.fromkeys(pair[0] for pair in cells if pair not in shown):
        lines.append(f"Not shown: the games against {'; '.join(others)}.")
    return lines


def _alerts(tournament: Results) -> list[str]:
    lines = []
    if tournament.status != "finished":
        progress = tournament.progress
        lines.append(f"Status: {tournament.status}, {progress.done} of {progress.total} games.")
    if false := tournament.false_claims:
        lines.append(f"A CLAIMED BOUND IS FALSE in {counted(false, 'game')}: see the CSV.")
    if undecided := tournament.undecided_claims:
        lines.append(f"A claimed bound is undecided in {counted(undecided, 'game')}: see the CSV.")
    return lines + [f"Warning: {warning}." for warning in tournament.warnings]


def _missing_games(tournament: Results) -> list[str]:
    lines = [
        f"Aborted: {counted(cell.aborted, 'game')} of {cell.algorithm} against {cell.adversary} "
        f"({cell.abort_reason})."
        for cell in tournament.cells
        if cell.aborted
    ]
    refused = defaultdict(list)
    for pair in tournament.unplayable:
        refused[pair.algorithm, pair.reason].append(pair.adversary)
    return lines + [
        f"{algorithm} cannot play against {'; '.join(adversaries)}: {reason}."
        for (algorithm, reason), adversaries in refused.items()
    ]
