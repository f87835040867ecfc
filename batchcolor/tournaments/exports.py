"""A tournament in each format of text. Players' names stay text in all of them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ..base import notebook, tex
from ..formats.export import csv_cell
from . import sweeps
from .reports import report
from .result import Results, Row

COLUMNS = [
    *("adversary", "algorithm", "repetition", "seed", "objective", "status", "cost"),
    *("optimum_lower", "optimum_upper", "ratio_lower", "ratio_upper", "vertices", "edges"),
    *("moves", "seconds", "failure", "false_claims", "undecided_claims", "link"),
]


def sheet(tournament: Results, rows: Iterable[Row]) -> Iterator[list[Any]]:
    """The names of the columns, and then their values for each game."""
    swept = sweeps.columns(tournament)
    yield [*COLUMNS, *(parameter.column for parameter in swept)]
    for row in rows:
        undecided = "; ".join(claim.claim for claim in row.undecided_claims)
        yield [
            *(undecided if name == "undecided_claims" else getattr(row, name) for name in COLUMNS),
            *(values.get(getattr(row, parameter.role)) for parameter, values in swept.items()),
        ]


def csv_text(lines: Iterable[list[Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    for line in lines:
        writer.writerow(csv_cell(value) if isinstance(value, str) else value for value in line)
    return text.getvalue()


def markdown(tournament: Results, by: str | None = None) -> str:
    def plain(text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|&~$]|^[#+-]", r"\\\g<0>", " ".join(text.split()))

    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |"

    tables, notes = report(tournament, by)
    blocks = []
    for table in tables:
        lines = [line(map(plain, cells)) for cells in (table.headings, *table.rows)]
        lines.insert(1, line("---" if is_left else "--:" for is_left in table.is_left))
        blocks += [f"**{plain(table.title)}**", "\n".join(lines)]
    blocks.append("\n".join(f"- {plain(note)}" for note in notes))
    return "\n\n".join(filter(None, blocks)) + "\n"


def latex(tournament: Results, by: str | None = None) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(map(tex.escaped, cells)) + r" \\"

    tables, notes = report(tournament, by)
    lines = []
    for table in tables:
        layout = "".join("l" if is_left else "r" for is_left in table.is_left)
        lines.append(rf"\begin{{tabular}}{{{layout}}}")
        lines.append(rf"\multicolumn{{{len(layout)}}}{{l}}{{{tex.escaped(table.title)}}} \\")
        lines += [r"\hline", line(table.headings), r"\hline", *map(line, table.rows), r"\hline"]
        lines += [r"\end{tabular}", r"\par\medskip", ""]
    return "\n".join(lines + [tex.escaped(note) + r" \par" for note in notes]) + "\n"


def html(tournament: Results) -> str:
    tables, notes = report(tournament)
    parts = [notebook.table(table.headings, table.rows, table.title) for table in tables]
    return "".join(parts) + notebook.paragraphs(*notes)
