"""Splits text into rows of cells, and finds what separates them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from ...base.errors import InputError
from ...base.limits import Limits
from ..advice import Unsettled
from ..options import DELIMITERS
from ..rows import Rows, check_length
from ..text import bad_line, lines_of
from .table import Table

# What a spreadsheet leaves of a lost value, such as #N/A or #DIV/0!, begins a row of data.
_COMMENT = re.compile(r"#(?!N/A\b|[A-Z/0]+[!?])|%|//")
_SPACED_COMMENT = re.compile(r"(?:#+|%+|//)(?:\s|$)")
_SAMPLE = 200
_EXCEL_HINT = re.compile(r'\s*"?sep=([^"\n])"?[,;]*$', re.IGNORECASE | re.MULTILINE)
# NetworkX ends each line with the edge's attributes, and people with a comment.
_ATTRIBUTES = re.compile(r"(?m)[ \t,;]\{(?:['\"].*+(?<=\})|\})$")
_LAST_COMMENT = re.compile(r"(?m)^([ \t]*+[^\s#%\"]++[ \t]++[^\s\"]++[^#\"\n]*+)(?<=[ \t])#.*")
_NUMBERS = re.compile(r"[-+\d.,eE]+(?: +[-+\d.,eE]+)+")
# A row typed into a tab-separated file by hand, which may lie far beyond the sample.
_SPACED_ROW = re.compile(r"(?m)^\d++ ++\d++(?: ++[-+\d.]++)*+ *+$")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")


def split_table(text: str, option: str | None, limits: Limits, tags: bool = False) -> Table:
    """Every row, a header or a title included, and the first comments.

    With `tags`, #word is a name, and only # and a space begin a comment.
    """
    check_length(text, limits)
    delimiter = DELIMITERS.get(option or "", option)
    if hint := _EXCEL_HINT.match(text):
        delimiter = delimiter or hint[1]
        text = "\n" * hint[0].count("\n") + text[hint.end() :]
    if "{}" in text or "{'" in text:
        text = _ATTRIBUTES.sub("", re.sub(r"(?m)\}[ \t]++$", "}", text))
    comment = _SPACED_COMMENT if tags else _COMMENT
    delimiter = delimiter or _sniff(text, comment)
    if delimiter == ":" and "->" in text[:1000]:
        text = text.replace("->", ":")
    if delimiter == "\t" and " " in text:
        text = _SPACED_ROW.sub(lambda row: "\t".join(row[0].split()), text)
    if delimiter == " " and not tags and (" #" in text or "\t#" in text):
        text = _LAST_COMMENT.sub(r"\1", text)
    comments: dict[int, str] = {}
    rows = Rows.of(split_cells(lines_of(text), delimiter, comments, comment))
    if not len(rows):
        raise Unsettled("the file has no rows of data", {"comments": False})
    return Table(rows, delimiter=delimiter, comments=comments, text=text)


def _sniff(text: str, comment: re.Pattern[str]) -> str:
    samples = {delimiter: _sample(text, delimiter, comment) for delimiter in "\t;,| "}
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


def _sample(text: str, delimiter: str, comment: re.Pattern[str]) -> list[list[str]]:
    rows: list[list[str]] = []
    # Quotes that do not pair up only show that this is not the delimiter.
    with suppress(InputError):
        split = split_cells(lines_of(text), delimiter, None, comment)
        for cells in islice(filter(None, split), _SAMPLE):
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


def split_cells(
    lines: Iterator[str],
    delimiter: str,
    comments: dict[int, str] | None = None,
    comment: re.Pattern[str] = _COMMENT,
) -> Iterator[list[str]]:
    """The cells of each line, without empty ones at its end; none for a comment.

    A space as the delimiter means any white space. `comments` gets the first ones by line number.
    """
    spaced, padding, number = delimiter == " ", delimiter + " \t\xa0", 0
    for line in lines:
        number += 1
        if ("#" in line or "%" in line or "//" in line) and comment.match(
            line.lstrip() if spaced else line.lstrip(" ")
        ):
            if comments is not None and len(comments) < 1000:
                comments[number] = line.strip()
            yield []
        elif '"' in line:
            line = line.replace("\t", " ").strip() if spaced else line
            reader = csv.reader(
                chain([line + "\n"], (more + "\n" for more in lines)),
                delimiter=delimiter,
                skipinitialspace=True,
                strict=True,
            )
            try:
                cells = next(reader)
            except csv.Error as error:
                raise bad_line(number, f"the quotes do not pair up ({error})") from None
            while cells and not cells[-1].strip():
                cells.pop()
            yield cells
            yield from [[]] * (reader.line_num - 1)
            number += reader.line_num - 1
        elif spaced:
            yield line.split()
        else:
            line = line.rstrip(padding)
            yield line.split(delimiter) if line else []
