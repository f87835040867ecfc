"""Cuts the data out of all of a table's rows: below its header, and where they are wanted."""

import re
from dataclasses import replace

import numpy as np

from ....base.errors import InputError, brief
from ...cells.kinds import DATA, as_label, kind_of
from ...options import ReadOptions
from ...rows import Rows, whole_number
from ..delimiters import split_cells
from ..table import Counts, Table, key

_TOTALS = ("total", "totals", "grandtotal", "sum", "summe", "gesamt")
_SNAP = re.compile(r"(?i)\b(?:nodes|vertices): *(\d{1,18})\W+edges: *(\d{1,18})\b")
_KONECT = re.compile(r"% *(bip|a?sym)\b.*(?:\n% *(\d{1,18}) +(\d{1,18}) +(\d{1,18})\b)?")
_CONDITION = re.compile(r"(.+?)(!=|==?)(.*)", re.DOTALL)


def cut(whole: Table, options: ReadOptions) -> Table:
    """Applies `first_line`, `header`, `fill_down` and `where`."""
    table = whole if whole.headings else _below_header(whole, options)
    table = replace(table, all_rows=table.rows)
    if options.fill_down is not None:
        table = filled_down(table, table.find_all(options.fill_down, "fill_down"))
    return _where(table, options.where) if options.where else table


def from_line(table: Table, line: int | None) -> Table:
    rows = table.rows[table.rows.lines >= line] if line else table.rows
    if not len(rows):
        raise InputError(f"first_line={line}, and there are no rows from there on")
    return replace(table, rows=rows)


def _below_header(whole: Table, options: ReadOptions) -> Table:
    table = from_line(whole, options.first_line)
    if options.format == "matrix":  # whose header is a side of its square
        return table
    rows, headings, line = table.rows, [], int(table.rows.lines[0])
    if options.header and options.first_line in table.comments:
        headings = in_comment(table, line := options.first_line)
    elif options.header:
        rows, headings = rows[1:], rows.row(0)
    if not len(rows):
        raise InputError("the file has a header but no rows of data")
    table = replace(table, rows=rows, headings=headings)
    if options.format in ("adjacency", "cliques"):
        return table
    if options.format != "intervals":
        table = _with_counts(table)
    return _tidied(table, line)


def in_comment(table: Table, line: int) -> list[str]:
    """The cells of a header such as `# start end`."""
    text = table.comments[line].lstrip("#%/ ")
    return [cell.strip() for cell in next(split_cells(iter([text]), table.delimiter))]


def _with_counts(table: Table) -> Table:
    """As SNAP and KONECT write them in comments, or as a header of numbers gives them."""
    comments = "\n".join(table.comments.values())
    if konect := _KONECT.match(comments):
        edges, left, right = (int(count or 0) for count in konect.groups()[1:])
        sides = (left, right) if konect[1] == "bip" else None
        vertices = left + right if sides else left
        return replace(table, counts=Counts(vertices or None, edges or None, sides=sides))
    if snap := _SNAP.search(comments):
        return replace(table, counts=Counts(int(snap[1]), int(snap[2])))
    is_counted = table.is_file and table.headings[:1] != ["0"]
    if not (found := is_counted and counts_above(table.headings, table.rows)):
        return table
    return replace(table, headings=[], counts=found[0], rows=found[1])


def counts_above(top: list[str], body: Rows) -> tuple[Counts, Rows] | None:
    """If `top` could count the vertices and edges of `body`: the counts, and the edges' rows."""
    numbers = list(map(whole_number, top))
    if len(numbers) == 1 and counts_rows(body):  # each count on a line of its own
        numbers, body = [*numbers, len(body) - 1], body[1:]
    if len(numbers) == 3 and numbers[0] == numbers[1]:  # as in Matrix Market
        del numbers[0]
    if not 1 <= len(numbers) <= 2 or min(numbers) < 0 or body.widths.min() < 2:
        return None
    ends = np.array([body.convert(at, whole_number, int) for at in (0, 1)])
    in_range = bool(ends.min() >= 0 and ends.max() <= numbers[0] - (ends.min() == 0))
    if numbers == [len(body)] and not (in_range and ends.max() >= numbers[0] - 1):
        return Counts(edges=numbers[0]), body
    return Counts(numbers[0], numbers[1] if numbers[1:] else None, in_range), body


def counts_rows(rows: Rows) -> bool:
    """Whether the first row is the number of the others, and nothing else."""
    return len(rows) > 1 and rows.row(0) == [str(len(rows) - 1)]


def _tidied(table: Table, header_line: int) -> Table:
    """Without repeats of the header and a last row of totals. No row is wider than the header."""
    rows, headings, warnings = table.rows, table.headings, table.warnings
    if headings:
        suspects = rows.convert(0, headings[0].__eq__) & (rows.widths == len(headings))
        repeats = [at for at in np.flatnonzero(suspects).tolist() if rows.row(at) == headings]
        if not len(rows := rows[np.delete(np.arange(len(rows)), repeats)]):
            raise InputError("the file has a header but no rows of data")
    if len(rows) > 1 and key((last := rows.row(-1))[0]) in _TOTALS:
        if len(last) < len(headings) or "" in last or kind_of(rows.row(-2)[0]) in DATA:
            warnings += (f"skipped line {rows.lines[-1]}, a row of totals",)
            rows = rows[:-1]
        else:
            warnings += (f"line {rows.lines[-1]} was read as data; if it holds totals, remove it",)
    if table.text and table.delimiter != " " and 0 < len(headings) < rows.widths.max():
        # The last headings may be blank.
        header = table.text.split("\n", header_line)[header_line - 1].replace('""', "").rstrip(" ")
        width = len(headings) + len(header) - len(header.rstrip(table.delimiter))
        rows.refuse(
            rows.widths > width,
            f"has more cells than the header's {width}; put quotes around a cell that holds "
            f"{table.delimiter!r}",
        )
    return replace(table, rows=rows, warnings=warnings)


def filled_down(table: Table, columns: tuple[int, ...]) -> Table:
    rows = table.rows.only(list(range(len(table.kinds))))
    codes = rows.codes.reshape(len(rows), -1)
    for at in columns:
        codes[:, at] = codes[np.maximum.accumulate(np.arange(len(rows)) * (codes[:, at] > 0)), at]
    return replace(table, rows=rows)


def _where(table: Table, conditions: list[str]) -> Table:
    """A row must have one of the values that = gives its column, and none that != gives."""
    tests: dict[tuple[int, bool], set[str]] = {}
    warnings = list[str]()
    for condition in conditions:
        if not (parts := _CONDITION.fullmatch(condition)) or parts[1].endswith(("<", ">")):
            raise InputError(f"where: write COLUMN=VALUE or COLUMN!=VALUE, not {brief(condition)}")
        column, value = table.find(parts[1], "where"), parts[3].strip()
        held, wanted = dict.fromkeys(table.cells(column, blanks=True)), as_label(value)
        found = {cell for cell in held if as_label(cell) == wanted}
        if value[1:].endswith("*"):
            found |= {cell for cell in held if cell.casefold().startswith(value[:-1].casefold())}
        tests.setdefault((column, parts[2] != "!="), set()).update(found)
        if value and not found:
            some = ", ".join(map(brief, list(held)[:6])) + ", …" * (len(held) > 6)
            warnings.append(f"no row has {brief(value)} under {table.title(column)}, only {some}")
    fits = [
        table.rows.convert(at, cells.__contains__) == keep for (at, keep), cells in tests.items()
    ]
    if not (kept := np.all(fits, axis=0)).any():
        raise InputError("; ".join(["where leaves no rows", *warnings]))
    return replace(table, rows=table.rows[kept], warnings=(*table.warnings, *warnings))
