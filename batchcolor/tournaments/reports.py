"""A tournament as text. Players' names stay text in every format."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from typing import Any

from ..base.errors import counted
from ..formats.export import csv_cell
from ..game.documents import Ratio
from .result import Results, Row, Standing

COLUMNS = [
    *("adversary", "algorithm", "repetition", "seed", "objective", "status", "cost"),
    *("optimum_lower", "optimum_upper", "ratio_lower", "ratio_upper", "vertices", "edges"),
    *("moves", "seconds", "failure", "false_claims", "undecided_claims", "link"),
]
HEADINGS = ["Rank", "Algorithm", "Games", "Forfeits", "Worst", "Mean", "95% CI", "ms/move"]

_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "–": "--"}
_LATEX |= {"[": "{[}", "]": "{]}", "…": r"\dots{}", "≤": r"$\le$", "≥": r"$\ge$", "·": r"$\cdot$"}
_LATEX |= {character: "\\" + character for character in "&%$#_{}"}


@dataclass(frozen=True)
class Table:
    """The standings for one objective, as plain text under `HEADINGS`."""

    title: str
    rows: list[list[str]]


def tables(tournament: Results) -> list[Table]:
    objectives = dict.fromkeys(standing.objective for standing in tournament.standings)
    return [
        Table(
            f"Objective: {objective}",
            [_cells(s) for s in tournament.standings if s.objective == objective],
        )
        for objective in objectives
    ]


def notes(tournament: Results) -> list[str]:
    """What a reader of the tables must also know."""
    lines = []
    if tournament.status != "finished":
        progress = tournament.progress
        lines.append(f"Status: {tournament.status}, {progress.done} of {progress.total} games.")
    if false := tournament.false_claims:
        lines.append(f"A CLAIMED BOUND IS FALSE in {counted(false, 'game')}: see the CSV.")
    if undecided := tournament.undecided_claims:
        lines.append(f"A claimed bound is undecided in {counted(undecided, 'game')}: see the CSV.")
    lines += [f"Warning: {warning}." for warning in tournament.warnings]
    all_forfeits: Counter[tuple[str, str]] = Counter()
    for cell in tournament.cells:
        all_forfeits[cell.algorithm, cell.objective] += cell.forfeits
    for s in tournament.standings:
        if s.forfeits:
            rest = f"; its ratios cover only the other {s.finished}" if s.finished else ""
            games = counted(s.games, "game")
            lines.append(f"{s.algorithm} forfeited {s.forfeits} of {games} ({s.objective}){rest}.")
        if s.left_out:
            lost = all_forfeits[s.algorithm, s.objective] - s.forfeits
            lines.append(
                "Not ranked, since not every algorithm has a verdict there: "
                f"{counted(s.left_out, 'game')} of {s.algorithm} ({s.objective})"
                + (f", with {counted(lost, 'more forfeit')}." if lost > 0 else ".")
            )
    lines += [
        f"Aborted: {counted(cell.aborted, 'game')} of {cell.algorithm} against {cell.adversary} "
        f"({cell.abort_reason})."
        for cell in tournament.cells
        if cell.aborted
    ]
    lines += [
        f"{pair.algorithm} cannot play against {pair.adversary}: {pair.reason}."
        for pair in tournament.unplayable
    ]
    return lines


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


def _cells(s: Standing) -> list[str]:
    return [
        str(s.rank or "–"),
        s.algorithm,
        str(s.games),
        str(s.forfeits),
        ratio_text(s.worst.ratio if s.worst else None),
        ratio_text(s.mean) + (f" (of {s.finished})" if s.forfeits and s.mean else ""),
        ratio_text(s.confidence),
        "–" if s.seconds_per_move is None else f"{1000 * s.seconds_per_move:.2f}",
    ]


def columns_of(row: Row) -> list[Any]:
    undecided = "; ".join(claim.claim for claim in row.undecided_claims)
    return [undecided if name == "undecided_claims" else getattr(row, name) for name in COLUMNS]


def csv_text(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for row in rows:
        writer.writerow(csv_cell(v) if isinstance(v, str) else v for v in columns_of(row))
    return text.getvalue()


def markdown(tournament: Results) -> str:
    def plain(text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|&~$]|^[#+-]", r"\\\g<0>", " ".join(text.split()))

    blocks = []
    for table in tables(tournament):
        lines = [HEADINGS, ["--:", "---", *["--:"] * 6], *([*map(plain, r)] for r in table.rows)]
        blocks += [f"**{table.title}**", "\n".join(f"| {' | '.join(line)} |" for line in lines)]
    blocks.append("\n".join(f"- {plain(note)}" for note in notes(tournament)))
    return "\n\n".join(filter(None, blocks)) + "\n"


def latex(tournament: Results) -> str:
    def plain(text: str) -> str:
        return "".join(_LATEX.get(character, character) for character in " ".join(text.split()))

    def line(cells: list[str]) -> str:
        return " & ".join(map(plain, cells)) + r" \\"

    lines = []
    for table in tables(tournament):
        lines += [r"\begin{tabular}{rlrrrrrr}", rf"\multicolumn{{8}}{{l}}{{{table.title}}} \\"]
        lines += [r"\hline", line(HEADINGS), r"\hline", *map(line, table.rows), r"\hline"]
        lines += [r"\end{tabular}", ""]
    return "\n".join(lines + [plain(note) + r" \par" for note in notes(tournament)]) + "\n"


def html(tournament: Results) -> str:
    def line(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    parts = [
        f"<table><caption>{table.title}</caption>{line('th', HEADINGS)}"
        f"{''.join(line('td', row) for row in table.rows)}</table>"
        for table in tables(tournament)
    ]
    return "".join(parts + [f"<p>{escape(note)}</p>" for note in notes(tournament)])
