"""Refuses adjacency matrices and lists, which would read as edge lists of some other graph."""

import re

from ...base.errors import InputError, brief
from .cells import NUMBERS, kind_of, whole_value
from .headings import pairs_in
from .table import Table

_ADVICE = "give one edge a row, or Matrix Market; if the rows are edges already, give columns="
_LARGEST_CHECKED = 500


def refuse_matrix(table: Table) -> None:
    rows = [table.rows.row(at) for at in range(min(len(table.rows), _LARGEST_CHECKED))]
    whole = len(rows) == len(table.rows)
    headings = table.headings
    if (headings and _is_labeled(headings, rows, whole)) or _is_labeled(rows[0], rows[1:], whole):
        raise InputError(f"this is an adjacency matrix, which is not read; {_ADVICE}")
    names_ends = any(pair.role != "twins" for pair in pairs_in(headings))
    if not names_ends and (_has_only_marks(rows) or _is_symmetric(rows) or _is_symmetric(rows[1:])):
        raise InputError(f"this looks like a matrix, which is not read; {_ADVICE}")


def refuse_lists(table: Table, first: int, second: int) -> None:
    """A second end such as "Bio, Chem", where both are vertices too, is a list of neighbors."""
    rows = table.rows
    if table.kinds[second] != "text":
        return
    firsts, seconds = set(rows.column(first)), rows.column(second)
    doubtful = None
    for cell in dict.fromkeys(seconds):
        parts = {part.strip() for part in re.split("[,;|]", cell)}
        if len(parts) > 1 and cell not in firsts and (known := parts & firsts):
            if len(known) > 1:
                problem = f"{brief(cell)} is a list of neighbors; {_ADVICE}"
                raise rows.error(seconds.index(cell), problem)
            doubtful = doubtful or cell
    if doubtful:
        line = rows.lines[seconds.index(doubtful)]
        table.warnings.append(f"line {line}: {brief(doubtful)} is taken as one vertex, not a list")


def _is_labeled(top: list[str], rows: list[list[str]], whole: bool) -> bool:
    """The columns are named as the rows are, whether or not the corner has a cell."""
    labels = [row[0] for row in rows]
    names = top[1:] if len(top) > len(labels) else top
    # Two numbers may well recur so by chance, as when pandas saves two edges.
    if len(set(labels)) != len(labels) or len(labels) < 2 + all(map(str.isdigit, labels)):
        return False
    marks = all(
        len(cell) <= 1 or kind_of(cell) in NUMBERS for row in rows[:20] for cell in row[1:20]
    )
    named = set(labels) == set(names) if whole else set(labels) <= set(names)
    return named and marks and (len(labels) > 2 or len(rows[0]) > 2)


def _has_only_marks(rows: list[list[str]]) -> bool:
    """Three or more columns of 0 and 1 after a name, as when students tick their exams."""
    marks = {cell for row in rows for cell in row[1:]}
    return len(rows) > 1 and max(map(len, rows)) > 3 and marks <= {"", "0", "1", "x", "X"}


def _is_symmetric(rows: list[list[str]]) -> bool:
    size = len(rows)
    if size < 3 or any(len(row) != size for row in rows):
        return False
    hollow = all(whole_value(row[at]) == 0 for at, row in enumerate(rows))
    return hollow and rows == [list(column) for column in zip(*rows, strict=True)]
