"""Exam lists: the vertices of a row, such as one student's exams, are all joined."""

import re
from collections.abc import Iterator

import numpy as np

from ..base.errors import brief, counted
from ..base.limits import Limits
from ..graphs.arrays import Ints, distinct, pair_keys, ranges
from ..graphs.graph import NO_EDGES, sort_edges
from .advice import Unsettled, each
from .building import from_pairs, read_as, warned
from .dataset import Dataset
from .delimited.edge_list import name_vertices
from .delimited.table import Table
from .lists import counts_the_rest, listed
from .options import ReadOptions
from .rows import whole_number

_TICKS, _BLANKS = {"1", "x", "X"}, {"", "0"}
_PAIRS_AT_ONCE = 2_000_000
#: Rows repeat each other's pairs, so they may list so many times the limit on edges.
_REPEATS = 10


def is_exam_list(table: Table) -> bool:
    """As the Toronto files have them: numbers padded to one width, which no weight would be."""
    rows, words = table.rows, table.rows.words[1:]
    if rows.widths.max() < 3 or np.bincount(rows.codes_in(0)).max() == 1 or len(words[0]) < 3:
        return False
    is_padded = any(cell.startswith("0") for cell in rows[:200].column(2))
    return is_padded and all(word.isdigit() and len(word) == len(words[0]) for word in words)


def read_cliques(table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    if options.header is not False and _has_ticks(table):
        return _from_ticks(table, limits)
    if options.header is None:
        _refuse_a_doubtful_header(table, options)
    rows = listed(table)
    headings = rows.row(0) if options.header and len(rows) > 1 else []
    table = Table(rows[1:] if headings else rows, table.delimiter, {}, headings)
    if options.name_column is None:
        (owners, codes), how = table.rows.cells(), "one clique a row"
        if options.format is None:
            _refuse_labels(table, codes)
    else:
        column = table.find(options.name_column, "name_column")
        (owners, codes), how = (
            _by_label(table, column),
            f"one clique for each {table.title(column)}",
        )
    names, place, warnings = name_vertices(table.rows, codes, limits)
    dataset = from_pairs(names, _joined(owners, place[codes], limits), limits)
    return warned(read_as(dataset, how), *warnings)


def _by_label(table: Table, column: int) -> tuple[Ints, Ints]:
    """For each filled cell of the other columns: its row's label, and its own code."""
    table.refuse_gaps(column)
    rows = table.rows
    owners, columns = ranges(np.zeros_like(rows.widths), rows.widths)
    codes = rows.codes[rows.starts[owners] + columns]
    is_member = (codes > 0) & (columns != column)
    return rows.codes_in(column)[owners[is_member]], codes[is_member]


def _refuse_a_doubtful_header(table: Table, options: ReadOptions) -> None:
    rows = table.rows
    if len(rows) < 2:
        return
    first = rows.row(0)
    is_apart = not np.isin(rows[:1].cells()[1], rows[1:].cells()[1]).any()
    in_words = table.delimiter != ":" and not any(map(str.isdigit, first))
    is_named = options.name_column in first and not str(options.name_column).isdigit()
    has_counts = counts_the_rest(rows) and (is_apart or rows.widths[0] < rows.widths[1:].min())
    if (is_apart and in_words) or is_named or has_counts:
        problem = f"{brief(' '.join(first))} may be a header or a clique"
        raise rows.error(0, problem, *each("header", True, False))


def _refuse_labels(table: Table, codes: Ints) -> None:
    """A first column that counts the rows, or has names of its own make, may hold students."""
    rows = table.rows
    heads, seconds = rows.column(0), filter(None, rows[:200].column(1))
    counts_rows = len(rows) > 5 and (np.diff(rows.convert(0, whole_number, int)) == 1).all()
    is_apart = np.isin(codes, rows.codes_in(0)).sum() == len(rows)
    makes = [{re.sub(r"\d", "0", cell) for cell in cells} for cells in (heads[:200], seconds)]
    if counts_rows or (is_apart and len(rows) > 2 and makes[0].isdisjoint(makes[1])):
        problem = "the first cell of a row may be its name, or one of its vertices"
        raise Unsettled(problem, {"format": "cliques", "name_column": "1"}, {"format": "cliques"})


def _has_ticks(table: Table) -> bool:
    """Whether a header names the vertices, and each row ticks some of them."""
    top, body, marks = table.rows.row(0), table.rows[1:], _TICKS | _BLANKS
    if not len(body) or len(top) < max(3, body.widths.max()):
        return False
    _, places = ranges(body.starts + 1, body.starts + body.widths)
    cells = {body.words[code] for code in distinct(body.codes[places]).tolist()}
    return cells <= marks and len(set(top[1:]) - _BLANKS - {"x", "X"}) == len(top) - 1


def _from_ticks(table: Table, limits: Limits) -> Dataset:
    top, body = table.rows.row(0), table.rows[1:]
    skipped = int(not set(body.column(0)) <= _TICKS | _BLANKS or not top[0])
    ticks = [body.convert(at, _TICKS.__contains__) for at in range(skipped, len(top))]
    owners, vertices = np.nonzero(np.column_stack(ticks))
    dataset = from_pairs(top[skipped:], _joined(owners, vertices, limits), limits)
    return read_as(
        dataset, f"{counted(len(body), 'row')}, each a clique of the columns that it ticks"
    )


def _joined(owners: Ints, vertices: Ints, limits: Limits) -> Ints:
    """Each pair of vertices that have an owner in common, once."""
    keys = distinct(pair_keys(owners, vertices))
    owners, vertices = keys >> 32, keys & 0xFFFFFFFF
    sizes = np.bincount(owners)
    pairs = sizes * (sizes - 1) // 2
    limits.check("edges", int(pairs.max(initial=0)), "the largest row alone")
    limits.check("edges", int(pairs.sum()) // _REPEATS, "even a tenth of these rows' pairs")
    edges = NO_EDGES
    for more in _pairs(vertices, np.searchsorted(owners, owners, side="right")):
        edges = sort_edges(np.concatenate([edges, more]))
        limits.check("edges", len(edges), "the graph")
    return edges


def _pairs(vertices: Ints, stops: Ints) -> Iterator[Ints]:
    """Each vertex with those after it, up to its stop; in pieces, to bound the memory."""
    starts = np.arange(1, len(vertices) + 1)
    pieces = np.cumsum(stops - starts) // _PAIRS_AT_ONCE
    for piece in np.split(np.arange(len(vertices)), np.flatnonzero(np.diff(pieces)) + 1):
        one, other = ranges(starts[piece], stops[piece])
        yield np.column_stack([vertices[piece[one]], vertices[other]])
