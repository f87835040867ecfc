"""Results as CSV, in which a user's text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..game.record import Record

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
#: A spreadsheet that splits at semicolons or tabs begins a cell after each, whatever the quotes.
_FORMULA = re.compile(r"""\A(?=[\t\r])|(?<![^;\t\r\n])(?=(?:[^\S\t\r\n]|")*+[-=+@])""")


def csv_cell(value: object) -> str:
    """A cell's text, before CSV quoting, that no spreadsheet will run as a formula."""
    text = "" if value is None else str(value)
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub("'", text)


def coloring_csv(names: Sequence[Any] | None, **columns: Sequence[Any]) -> str:
    """One row a vertex: its name, or its number from 0 if there are none, and then `columns`."""
    size = max(map(len, columns.values()), default=0)
    cells = [range(size) if names is None else names, *columns.values()]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["vertex", *map(csv_cell, columns)])
    writer.writerows(zip(*map(_as_cells, cells), strict=True))
    return text.getvalue()


def _as_cells(values: Sequence[Any]) -> Iterable[Any]:
    return values if set(map(type, values)) <= {int} else map(csv_cell, values)


def coloring_csv_of(record: Record) -> str:
    """One row for each colored vertex; those of a file under their own names, in its order."""
    columns = record.coloring().columns({})
    return coloring_csv(columns.pop("vertex"), **columns)
