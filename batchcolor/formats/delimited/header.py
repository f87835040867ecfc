"""Separates a table's data from its title, header and totals."""

import re
from statistics import mode

import numpy as np

from ...base.errors import InputError, brief, counted
from ..advice import each
from ..options import ReadOptions
from ..rows import Rows, split_cells
from .cells import DATA, column_kind, kind_of
from .headings import key, names_a_duration, pairs_in
from .table import SAMPLE, WIDEST, Table

#: How many rows are searched for the header.
_TOP = 30
#: What pandas writes above an index and columns that have no names.
_PANDAS_HEADING = ["", "0", "1"]
_TOTALS = ("total", "totals", "grandtotal", "sum", "summe", "gesamt")


def with_header(whole: Table, options: ReadOptions) -> Table:
    """From a table in which every row still counts as data."""
    rows = whole.rows
    table = Table(rows, whole.delimiter, whole.comments, is_file=whole.is_file)
    if options.header is None:
        _check_numbered_headings(table)
    top = 0
    if options.header is not False:
        header, first = _known_header(table, options) or _guessed_header(rows, options.header)
        table.headings = _commented_header(table) if header is None else rows.row(header)
        table.rows = rows[first:]
        top = 0 if header is None else int(rows.lines[header])
        if first and header is None:
            skipped = counted(first, "row")
            table.warnings.append(f"skipped {skipped} above line {rows.lines[first]} as a title")
    _trim(table)
    _warn_of_comments(table, top)
    return table


def _check_numbered_headings(table: Table) -> None:
    """pandas heads the columns that have no names with 0, 1, 2, …"""
    rows, first = table.rows, table.rows.row(0)
    if (
        table.delimiter == " "
        or len(rows) < 2
        or first != list(map(str, range(max(len(first), 2))))
    ):
        return
    if any(column_kind(rows[1:SAMPLE].column(at)) != "whole" for at in (0, 1)):
        raise _header_or_data(rows, 0)
    if len(first) > 2:
        table.warnings.append(f"line {rows.lines[0]} was read as data; header=true would skip it")


def _known_header(table: Table, options: ReadOptions) -> tuple[int, int] | None:
    """The first row that names the columns in words we know or were given, and the one after."""
    rows = table.rows
    wanted = {key(name) for name in re.split("[,+]", options.columns or "")}
    wanted = {name for name in wanted if name and not name.isdigit()}
    for at in range(min(len(rows), _TOP)):
        row, below = rows.row(at), rows.row(at + 1) if at + 1 < len(rows) else []
        has_wanted_names = bool(wanted) and wanted <= set(map(key, row))
        is_pandas_heading = row[:3] == _PANDAS_HEADING and below[:3] != _PANDAS_HEADING
        if has_wanted_names or is_pandas_heading:
            return at, at + 1
        pairs = [pair for pair in pairs_in(row) if pair.role != "twins" or at == 0]
        if not below and names_a_duration(row):
            return at, at + 1
        if not pairs or any(kind_of(cell) in DATA for cell in row[:WIDEST]):
            continue
        # Split at spaces, a title may happen to have "from" and "to" in it.
        if table.delimiter == " " and below and len(row) > max(len(below), 3):
            continue
        if options.header:
            return at, at + 1
        recurs = _recurs(rows, at, (pairs[0].first, pairs[0].second))
        if pairs[0].role == "twins" or len(row[pairs[0].first]) == 1:
            if recurs or _alike(row, below) or (at and len(rows.row(at - 1)) == len(row)):
                continue
        elif (recurs or _follows_data(rows, at)) and not _names_values(row, below):
            raise _header_or_data(rows, at)
        return at, at + 1
    return None


def _guessed_header(rows: Rows, required: bool | None) -> tuple[int | None, int]:
    """The header's row, if there is one, and the first row of data, told by the cells' kinds."""
    sample = rows[:SAMPLE]
    sample = sample[len(sample) // 2 :]
    width = int(mode(reversed(sample.widths.tolist())))
    typed = [at for at in range(min(width, WIDEST)) if column_kind(sample.column(at)) in DATA]
    first = _first_typed_row(rows, typed) if typed else first_after_title(rows, width)
    if first and _could_head(rows.row(first - 1), width, typed):
        return first - 1, first
    if required:
        return first, first + 1
    if not typed and first + 1 < len(rows) and rows.widths[first] > 1:
        alike = _alike(rows.row(first), rows.row(first + 1))
        if not (alike or _recurs(rows, first, (0, 1))):
            raise _header_or_data(rows, first)
    return None, first


def _first_typed_row(rows: Rows, typed: list[int]) -> int:
    top = rows[:_TOP]
    kinds = list(zip(*([kind_of(cell) for cell in top.column(at)] for at in typed), strict=True))
    first = next((at for at, row in enumerate(kinds) if set(row) <= set(DATA)), 0)
    # A row with a missing or bad value is data too, and is not to be dropped as a header.
    while first:
        above = dict(zip(typed, kinds[first - 1], strict=True))
        adjacent = rows.lines[first] - rows.lines[first - 1] == 1
        has_values = any(kind in DATA for kind in above.values())
        names_weights = any(kind == "text" for at, kind in above.items() if at > 1)
        if not (adjacent and has_values) and (names_weights or not _recurs(rows, first - 1, (0,))):
            break
        first -= 1
    return first


def first_after_title(rows: Rows, width: int) -> int:
    """A title is set apart by a blank line, and is longer than a name or wider than a row."""
    for at in range(min(len(rows) - 1, _TOP)):
        row = rows.row(at)
        if not (len(row) > width or (len(row) == 1 and " " in row[0])):
            break
        if rows.lines[at + 1] - rows.lines[at] > 1:
            return at + 1
    return 0


def _could_head(row: list[str], width: int, typed: list[int]) -> bool:
    return (
        len(row) >= width > 1 and bool(typed) and all(kind_of(row[at]) not in DATA for at in typed)
    )


def _commented_header(table: Table) -> list[str]:
    """A header may be the last comment above the data, as in `# start end`."""
    above = [text for line, text in table.comments.items() if line < table.rows.lines[0]]
    if not above or '"' in above[-1]:
        return []
    row = [c.strip() for c in next(split_cells(iter([above[-1].lstrip("#%/ ")]), table.delimiter))]
    names_ends = pairs_in(row) or names_a_duration(row)
    return row if len(row) == table.rows.widths[0] and names_ends else []


def _recurs(rows: Rows, at: int, columns: tuple[int, ...]) -> bool:
    """Whether one of these cells of a row is in a later, different row, as a vertex would be."""
    later = rows[at + 1 :]
    own = [int(rows[at : at + 1].codes_in(column)[0]) for column in columns]
    ends = [later.codes_in(column) for column in (columns if len(columns) > 1 else (0, 1))]
    different = ~np.logical_and.reduce([end == code for end, code in zip(ends, own, strict=False)])
    return any(
        ((end == code) & (different | (len(own) == 1))).any()
        for end in ends
        for code in own
        if code
    )


def _alike(row: list[str], other: list[str]) -> bool:
    """Whether two rows have names of one make, such as v1 and v7, or single letters."""
    shapes = {re.sub(r"\d+", "0", cell) if len(cell) > 1 else "" for cell in row[:2] + other[:2]}
    return bool(other) and len(shapes) == 1 and kind_of(other[0]) == "text"


def _follows_data(rows: Rows, at: int) -> bool:
    if not at or rows.lines[at] - rows.lines[at - 1] > 1:
        return False
    return bool(all(rows.row(at - 1)) and rows.widths[at - 1] == rows.widths[at])


def _names_values(row: list[str], below: list[str]) -> bool:
    return any(kind_of(cell) in DATA for cell in below[: len(row)][:WIDEST])


def _header_or_data(rows: Rows, at: int) -> InputError:
    problem = f"{brief(' '.join(rows.row(at)))} may be the header or data"
    return rows.error(at, problem, *each("header", True, False))


def _trim(table: Table) -> None:
    """Drop repeats of the header and a last row of totals, and check the rows' widths."""
    rows, headings = table.rows, table.headings
    if headings and len(rows):
        suspects = np.flatnonzero(
            rows.convert(0, headings[0].__eq__) & (rows.widths == len(headings))
        )
        rows = rows[
            np.delete(np.arange(len(rows)), [a for a in suspects if rows.row(int(a)) == headings])
        ]
    if len(rows) > 1 and key((last := rows.row(-1))[0]) in _TOTALS:
        lacks_cells = len(last) < len(headings) or "" in last
        if lacks_cells or kind_of(rows.row(-2)[0]) in DATA:
            table.warnings.append(f"skipped line {rows.lines[-1]}, a row of totals")
            rows = rows[:-1]
        else:
            table.warnings.append(
                f"line {rows.lines[-1]} was read as data; if it holds totals, remove it"
            )
    if not len(rows):
        raise InputError("the file has a header but no rows of data")
    if headings and table.delimiter != " ":
        rows.refuse(
            rows.widths > len(headings),
            f"has more cells than the header's {len(headings)}; put quotes around a cell "
            f"that holds {table.delimiter!r}",
        )
    table.rows = rows


def _warn_of_comments(table: Table, header_line: int) -> None:
    """A row that starts with a name such as #python looks like a comment."""
    spaced, width = table.delimiter == " ", int(table.rows.widths[0])
    top = header_line or (table.rows.lines[0] if spaced or table.headings else 0)
    for line, text in table.comments.items():
        cells = text.split(None if spaced else table.delimiter)
        if line > top and len(cells) == width and re.match(r"[#%]\w", text):
            table.warnings.append(
                f"line {line}, {brief(text)}, was skipped as a comment, like any that begins so; "
                "if it is data, put quotes around its first cell"
            )
            break
