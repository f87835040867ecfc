"""Finds where a table begins, and whether its first row is a header."""

import re
from dataclasses import replace
from statistics import mode

import numpy as np

from ....base.errors import InputError, brief, counted
from ....graphs.arrays import distinct, pair_keys
from ...advice import each
from ...cells.durations import UNIT_OF
from ...cells.kinds import DATA, column_kind, kind_of
from ...options import ReadOptions
from ...rows import Rows
from ..headings import is_person, names_a_duration, pairs_in
from ..proposal import Proposal
from ..read.cutting import counts_above, counts_rows, cut, from_line, in_comment
from ..table import SAMPLE, WIDEST, Counts, Table, key

#: How many rows are searched for the header.
_TOP = 30
#: What pandas writes above an index and columns that have no names.
_PANDAS_HEADING = ["", "0", "1"]


def guess_header(proposal: Proposal) -> None:
    """Settles `header` and `first_line`, and the format if the table has counts of edges."""
    whole, given, kind = proposal.whole, proposal.given, proposal.options.format
    if not (whole.headings or (given.first_line and given.header is not None)):
        header, line = _beginning(proposal, from_line(whole, given.first_line))
        proposal.set(header=header, first_line=int(line) or None)
    may_count = kind != "intervals" and given.header is None and whole.is_file
    uncut = proposal.options.having(where=None)
    if may_count and uncut.header is False and _is_counted(cut(whole, uncut)):
        proposal.warnings.append(
            f"took line {uncut.first_line} as the numbers of vertices and edges"
        )
        proposal.set(header=True)
    proposal.table = cut(whole, proposal.options)
    if (counts := proposal.table.counts) and kind in (None, "edges"):
        proposal.set(format="bipartite" if counts.sides else "edges")
    proposal.is_declared = proposal.options.format is not None


def _beginning(proposal: Proposal, table: Table) -> tuple[bool, int]:
    """Whether there is a header, and its line or else that of the first row of data."""
    given, rows, header, first = proposal.given, table.rows, None, 0
    if given.header is None:
        proposal.warnings += _check_numbered_headings(table)
    if given.header is not False:
        header, first = _known_header(table, given) or _guessed_header(rows, given.header)
    if given.first_line:
        return header == 0 or given.first_line in table.comments, given.first_line
    if header is not None:
        return True, rows.lines[header]
    if first:
        skipped = counted(first, "row")
        proposal.warnings.append(f"skipped {skipped} above line {rows.lines[first]} as a title")
    elif given.header is None and (line := _commented_header(table)):
        return True, line
    is_count = given.format == "intervals" and counts_rows(rows[first:])
    return False, rows.lines[first + is_count]


def below_title(table: Table) -> tuple[Table, tuple[str, ...]]:
    """For lists, which may be of any width. With a warning, if a title is left out."""
    rows = table.rows
    if first := _first_after_title(rows, rows.widths.max()):
        skipped = f"skipped the title above line {rows.lines[first]}"
        return replace(table, rows=rows[first:]), (skipped,)
    return table, ()


def _is_counted(table: Table) -> bool:
    """Whether the first row gives the numbers of vertices and edges."""
    rows, top = table.rows, table.rows.row(0)
    if table.counts or len(rows) < 2 or any(re.match(r"0\d", cell) for cell in top):
        return False
    if (found := counts_above(top, rows[1:])) is None:
        return False
    counts, body = found
    # No edge fits the counts by chance, unless it could be one among those vertices.
    unlike_an_edge = rows.widths[0] != body.widths[0] or len(body) > (counts.vertices or 0)
    if counts.numbered and counts.edges == len(body) and unlike_an_edge:
        return True
    if _may_be_counts(counts, body):
        problem = f"{brief(' '.join(top))} may be the size of the graph, or part of it"
        as_intervals = each("format", "intervals") if counts_rows(rows) else []
        raise rows.error(0, problem, *each("header", True, False), *as_intervals)
    return False


def _may_be_counts(counts: Counts, body: Rows) -> bool:
    (size, count, in_range, _), one, other = counts, body.codes_in(0), body.codes_in(1)
    vertices = len(distinct(np.concatenate([one, other])))
    if size is None or count is None:
        return in_range or size in (None, vertices, len(body))
    edges = len(distinct(pair_keys(np.minimum(one, other), np.maximum(one, other))))
    if count in (len(body), edges):
        return in_range or size == vertices
    # The counts in the other order, or a file that has lost or gained some edges.
    is_reversed = [count, size] == [vertices, len(body)] and size > 2
    return is_reversed or (size == vertices and count > size + 1 and in_range)


def _check_numbered_headings(table: Table) -> list[str]:
    """pandas heads the columns that have no names with 0, 1, 2, …"""
    rows, first = table.rows, table.rows.row(0)
    is_counting = first == list(map(str, range(max(len(first), 2))))
    if table.delimiter == " " or len(rows) < 2 or not is_counting:
        return []
    if any(column_kind(rows[1:SAMPLE].column(at)) != "whole" for at in (0, 1)):
        raise _header_or_data(rows, 0)
    warning = f"line {rows.lines[0]} was read as data; header=true would skip it"
    return [warning] if len(first) > 2 else []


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
        has_words = names_a_duration(row) or (at == 0 and any(map(is_person, row[:WIDEST])))
        if not (pairs or has_words) or any(kind_of(cell) in DATA for cell in row[:WIDEST]):
            continue
        # Split at spaces, a title may happen to have "from" and "to" in it.
        if table.delimiter == " " and below and len(row) > max(len(below), 3):
            continue
        if not pairs:
            is_wide = len(row) >= rows.widths[at : at + _TOP].max()
            if is_wide and not (_recurs(rows, at, (0, 1)) or _alike(row, below)):
                return at, at + 1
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
    first = _first_typed_row(rows, typed) if typed else _first_after_title(rows, width)
    # A row of units may stand between the header and the data.
    for at in range(first - 1, max(first - 3, -1), -1):
        are_units = at and all(cell.strip("[]()") in ("", *UNIT_OF) for cell in rows.row(at))
        if _could_head(rows.row(at), width, typed) and not are_units:
            return at, at + 1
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


def _first_after_title(rows: Rows, width: int) -> int:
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


def _commented_header(table: Table) -> int | None:
    """A header may be the last comment above the data, as in `# start end`."""
    above = [line for line in table.comments if line < table.rows.lines[0]]
    if not above or '"' in table.comments[above[-1]]:
        return None
    row = in_comment(table, above[-1])
    names_ends = pairs_in(row) or names_a_duration(row)
    return above[-1] if len(row) == table.rows.widths[0] and names_ends else None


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
