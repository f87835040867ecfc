"""Finds what separates a table's columns, and splits the table."""

import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from ...base.errors import InputError
from ...base.limits import Limits
from ..options import DELIMITERS
from ..rows import Rows, check_length, split_cells
from ..text import lines_of
from .table import Table

_SAMPLE = 200
_EXCEL_HINT = re.compile(r'\s*"?sep=([^"\n])"?[,;]*$', re.IGNORECASE | re.MULTILINE)
# NetworkX ends each line with the edge's attributes, and people with a comment.
_ATTRIBUTES = re.compile(r"(?m)[ \t,;]\{(?:['\"].*+(?<=\})|\})$")
_LAST_COMMENT = re.compile(r"(?m)^([ \t]*+[^\s#%\"]++[ \t]++[^\s\"]++[^#\"\n]*+)(?<=[ \t])#.*")
_NUMBERS = re.compile(r"[-+\d.,eE]+(?: +[-+\d.,eE]+)+")
# A row typed into a tab-separated file by hand, which may lie far beyond the sample.
_SPACED_ROW = re.compile(r"(?m)^\d++ ++\d++(?: ++[-+\d.]++)*+ *+$")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")


def split_table(text: str, option: str | None, limits: Limits) -> Table:
    """Every row, a header or a title included, and the first comments."""
    check_length(text, limits)
    delimiter = DELIMITERS.get(option or "", option)
    if hint := _EXCEL_HINT.match(text):
        delimiter = delimiter or hint[1]
        text = "\n" * hint[0].count("\n") + text[hint.end() :]
    if "{}" in text or "{'" in text:
        text = _ATTRIBUTES.sub("", text)
    delimiter = delimiter or _sniff(text)
    if delimiter == "\t" and option is None and " " in text:
        text = _SPACED_ROW.sub(lambda row: "\t".join(row[0].split()), text)
    if delimiter == " " and (" #" in text or "\t#" in text):
        text = _LAST_COMMENT.sub(r"\1", text)
    comments: dict[int, str] = {}
    rows = Rows.of(split_cells(lines_of(text), delimiter, comments))
    if not len(rows):
        raise InputError("the file has no rows of data")
    return Table(rows, delimiter, comments)


def _sniff(text: str) -> str:
    samples = {delimiter: _sample(text, delimiter) for delimiter in "\t;,| "}
    regular = {delimiter: _regular_rows(rows) for delimiter, rows in samples.items()}
    # On a tie the earlier one wins: a comma beside tabs or semicolons is a decimal mark.
    best = max("\t;,|", key=regular.__getitem__)
    rows, spaced = samples[best], samples[" "]
    if not regular[best]:
        return " "
    if regular[best] < regular[" "] and 2 * regular[best] < len(rows) and len(rows[-1]) < 2:
        return " "
    if best == "\t":
        return " " if _mixes_tabs_and_spaces(rows) else best
    if best == "," and 2 * regular[" "] > len(spaced) and _commas_are_decimal(spaced):
        return " "
    return best


def _sample(text: str, delimiter: str) -> list[list[str]]:
    rows: list[list[str]] = []
    # Quotes that do not pair up only show that this is not the delimiter.
    with suppress(InputError):
        for cells in islice(filter(None, split_cells(lines_of(text), delimiter)), _SAMPLE):
            rows.append(cells[:1000])
    return rows


def _regular_rows(rows: list[list[str]]) -> float:
    """How many rows are split at all, with a bonus for splitting them alike."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return widths.total() + max(widths.values(), default=0) / (_SAMPLE + 1)


def _mixes_tabs_and_spaces(rows: list[list[str]]) -> bool:
    """Whether the last rows have spaces between numbers, or spaces only where they lack tabs."""
    spaced = [(cell, row) for row in rows[1:] or rows for cell in row if " " in cell.strip()]
    return bool(spaced) and all(
        _NUMBERS.fullmatch(cell.strip()) or (len(row) == 1 and len(cell.split()) == 2)
        for cell, row in spaced
    )


def _commas_are_decimal(rows: list[list[str]]) -> bool:
    return all(
        (len(row) > 2 or _NUMBERS.fullmatch(" ".join(row)))
        and all(_DECIMAL_COMMA.fullmatch(cell) for cell in row if "," in cell)
        for row in rows
        if any("," in cell for cell in row)
    )
