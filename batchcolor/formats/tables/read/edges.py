"""A table with one edge a row."""

import re
from typing import Any

import numpy as np

from ....base.errors import InputError
from ....base.limits import Limits
from ....graphs.arrays import Ints, pair_keys
from ...building import edge_count_warnings, from_pairs, name_vertices, read_as, warned
from ...cells.kinds import whole_value
from ...dataset import Dataset
from ...options import ReadOptions
from ...rows import Rows, whole_number
from ..table import Counts, Ends, Table


def read_edges(table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    ends, counts = Ends.of(table, options), table.counts or Counts()
    if len(ends.columns) > 2 or ends.in_one_cell:
        raise InputError("columns: each end of an edge is one column; + joins a date and a time")
    table = _whole_rows(table, ends.pair, options)
    rows, (one, other) = table.rows, map(table.title, ends.pair)
    codes = np.column_stack([rows.codes_in(column) for column in ends.pair])
    lone = (codes == 0).any(axis=1)
    if options.format == "bipartite":
        names, pairs, odd = _two_sides(table, ends.pair, codes, counts.sides or (0, 0), limits)
        how = f"one edge a row, with {one} and {other} as two separate sides"
        counts = counts if counts.sides else Counts(edges=counts.edges)
    else:
        declared = counts.vertices if counts.numbered else None
        names, place, odd = name_vertices(rows, codes, limits, declared)
        pairs, how = place[codes], f"one edge a row between {one} and {other}"
    warnings, edges = [*table.warnings, *odd], ~lone
    if lone.any():
        rest = rows.counted(lone, "row", "with one vertex and no edge")
        warnings.append(f"{rest}; such a vertex is kept")
    if counts.vertices not in (None, len(names)):
        warnings.append(
            f"the header declares {counts.vertices:,} vertices, but the edges name {len(names):,}"
        )
    if re.match(r"% *(?:bip|a?sym) +dynamic", heading := "\n".join(table.comments.values())):
        edges &= _last_added(
            rows, codes if re.match("% *(?:bip|asym)", heading) else np.sort(codes)
        )
        how += ", without those that were removed"
    is_unsigned = re.match(r"% *(?:bip|a?sym) +(?:unweighted|positive)", heading)
    if is_unsigned and (removals := rows.convert(2, "-1".__eq__)).any():
        warnings.append(
            f"{rows.counted(removals, 'row', 'with -1')}: each is read as an edge; "
            "if it removes one, the first line must say dynamic"
        )
    dataset = read_as(from_pairs(names, pairs[edges], limits), how + table.unused(ends.pair))
    listed = [] if options.where else edge_count_warnings(counts.edges, int((~lone).sum()), dataset)
    return warned(dataset, *warnings, *listed)


def _whole_rows(table: Table, columns: tuple[int, int], options: ReadOptions) -> Table:
    """A row of one cell is a vertex. Any other needs both its ends."""
    rows = table.rows
    blanks = (rows.codes_in(columns[0]) == 0).astype(int) + (rows.codes_in(columns[1]) == 0)
    broken = (blanks == 2) | ((blanks == 1) & (rows.widths > min(columns) + 1))
    if not options.skip_incomplete:
        rows.refuse(broken, "lacks an end of its edge", {"skip_incomplete": True})
    if table.delimiter == " " and rows.widths.max() > max(len(table.headings), 2):
        _refuse_extra_cells(table)
    return table.without(broken, "with no edge")


def _last_added(rows: Rows, ends: Ints) -> Any:
    """KONECT's dynamic lists add an edge by +1 and remove it by −1, at the time that follows."""
    signs = rows.convert(2, lambda cell: whole_value(cell) or 0, float)
    rows.refuse(np.abs(signs) != 1, "neither adds its edge by +1 nor removes it by -1")
    keys = pair_keys(*ends.T)
    order = np.lexsort([rows.convert(3, lambda cell: whole_number(cell.split(".")[0]), int), keys])
    is_last = np.zeros(len(rows), bool)
    is_last[order] = np.diff(keys[order], append=-1) != 0
    return is_last & (signs > 0)


def _two_sides(
    table: Table, columns: tuple[int, int], codes: Ints, sizes: tuple[int, int], limits: Limits
) -> tuple[list[Any], Ints, list[str]]:
    """Vertex 1 of the first column is not vertex 1 of the second, so each name gains its side."""
    names: list[str] = []
    pairs, warnings = np.zeros(codes.shape, np.int64), []
    for at, side in enumerate(("left", "right")):
        own, place, odd = name_vertices(table.rows, codes[:, at], limits)
        if all(type(name) is int and 0 < name <= sizes[at] for name in own):
            own, place, odd = name_vertices(table.rows, codes[:, at], limits, sizes[at])
        pairs[:, at] = len(names) + place[codes[:, at]]
        names += [f"{table.heading(columns[at]) or side} {name}" for name in own]
        warnings += odd
    return names, pairs, warnings


def _refuse_extra_cells(table: Table) -> None:
    """One row with a word too many is a name with a space in it, or a sentence."""
    rows = table.rows
    # R writes a name of its own before each row, and no heading for it.
    each_has_one = bool(table.headings) and (rows.widths == len(table.headings) + 1).all()
    if each_has_one and np.bincount(rows.codes_in(0)).max() == 1:
        raise rows.error(
            0, "every row has a cell more than the header; name each column, or drop the row names"
        )
    if np.median(rows.widths) <= 2:
        rows.refuse(
            rows.convert(2, lambda cell: cell != "" and not re.match(r"[-+.]?\d", cell)),
            "is not two vertices and a weight; put quotes around a name with spaces",
        )
