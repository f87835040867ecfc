"""Adjacency lists: a vertex and then its neighbors, as in `1 2 5`, `1: 2 5` or `A; B, C`."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..base.errors import counted
from ..base.limits import Limits
from ..graphs.arrays import distinct, pair_keys
from .building import from_pairs, read_as, warned
from .dataset import Dataset
from .delimited.edge_list import name_vertices
from .delimited.table import Table
from .lists import counts_the_rest, listed
from .options import ReadOptions
from .rows import Rows


def is_adjacency(table: Table) -> bool:
    """Whether each vertex heads one row, and that is more than an edge list could explain."""
    heads = table.rows.codes_in(0)[1:]
    if len(heads) < 2 or np.bincount(heads).max() > 1:
        return False
    if table.says("adjacency.?list"):
        return True
    rows = _without_header(listed(table), None)
    if rows.widths.max() < 3 or not _is_closed(rows):
        return False
    # Short rows may be weighted edges, unless each edge is listed from both its ends, or the
    # comments have the time stamp that NetworkX gives its lists.
    shortest, longest = rows.widths.min(), rows.widths.max()
    is_uneven = bool(shortest < longest and (shortest == 1 or longest > 3))
    has_lists = bool(longest > table.rows.widths.max())
    return is_uneven or has_lists or _is_mutual(rows) or table.says("GMT")


def heads_are_neighbors(table: Table) -> bool:
    """Whether some name that heads a list is also in one, as a vertex is and a label is not."""
    rows = listed(table)
    return bool(np.isin(rows.codes_in(0), rows.cells()[1][_neighbors(rows)]).any())


def read_adjacency(table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    whole = listed(table)
    rows = _without_header(whole, options.header)
    rows.refuse(rows.codes_in(0) == 0, "does not begin with its vertex")
    rows, notes = _without_end_marks(rows)
    owners, codes = rows.cells()
    names, place, warnings = name_vertices(rows, codes, limits)
    neighbors = _neighbors(rows)
    pairs = place[np.column_stack([rows.codes_in(0)[owners[neighbors]], codes[neighbors]])]
    if len(rows) < len(whole) and options.header is None:
        warnings.append(f"took line {whole.lines[0]} as a header")
    how = f"{counted(len(rows), 'adjacency list')}, each a vertex and its neighbors"
    return warned(read_as(from_pairs(names, pairs, limits), how), *warnings, *notes)


def _without_end_marks(rows: Rows) -> tuple[Rows, list[str]]:
    """Some programs end every list with a 0 or a −1, which has no list of its own."""
    lasts = distinct(rows.codes[rows.starts + rows.widths - 1])
    mark = rows.words[lasts[0]]
    is_shared = len(lasts) == 1 and len(rows) > 2 and rows.widths.max() > 2
    if is_shared and mark in ("0", "-1") and lasts[0] not in rows.codes_in(0):
        return replace(rows, widths=rows.widths - 1), [
            f"took the {mark} after each list as its end"
        ]
    return rows, []


def _neighbors(rows: Rows) -> NDArray[np.bool_]:
    """For each of `rows.cells()`, whether it follows the first of its row."""
    return np.asarray(np.diff(rows.cells()[0], prepend=-1) == 0)


def _without_header(rows: Rows, header: bool | None) -> Rows:
    """Unasked, a first row goes only if the rest is whole without it, and it is no list."""
    if header is None and len(rows) > 2 and _is_closed(rows[1:]):
        first = rows[:1].cells()[1]
        is_apart = len(first) > 1 and not np.isin(first, rows[1:].cells()[1]).any()
        is_apart = is_apart and not re.fullmatch(r"\d+", rows.row(0)[0])
        is_count = counts_the_rest(rows) and (len(first) == 1 or not _is_closed(rows))
        header = is_apart or is_count
    return rows[1:] if header and len(rows) > 1 else rows


def _is_closed(rows: Rows) -> bool:
    """Each vertex that is named has one row, in which it is not its own neighbor."""
    heads, (owners, codes) = rows.codes_in(0), rows.cells()
    once = len(distinct(heads)) == len(heads) == (codes == heads[owners]).sum()
    return bool(once and np.isin(codes, heads).all())


def _is_mutual(rows: Rows) -> bool:
    owners, codes = rows.cells()
    heads = rows.codes_in(0)[owners]
    return np.array_equal(distinct(pair_keys(heads, codes)), distinct(pair_keys(codes, heads)))
