"""Rows in which every cell is a vertex: adjacency lists, and cliques such as a student's exams."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ....base.errors import counted
from ....base.limits import Limits
from ....graphs.arrays import Ints, distinct, pair_keys, ranges
from ....graphs.graph import NO_EDGES, sort_edges
from ...building import from_pairs, name_vertices, read_as, warned
from ...dataset import Dataset
from ...options import ReadOptions
from ...rows import Rows
from ..table import Table

_TICKS, _BLANKS = {"1", "x", "X"}, {"", "0"}
_PAIRS_AT_ONCE = 2_000_000
#: Rows repeat each other's pairs, so they may list so many times the limit on edges.
_REPEATS = 10


def read_adjacency(table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    """A vertex and then its neighbors, as in `1 2 5`, `1: 2 5` or `A; B, C`."""
    rows = listed(_chosen(table, options))
    rows.refuse(rows.codes_in(0) == 0, "does not begin with its vertex")
    rows, notes = _without_end_marks(rows)
    owners, codes = rows.cells()
    names, place, warnings = name_vertices(rows, codes, limits)
    later = follows_first(rows)
    pairs = place[np.column_stack([rows.codes_in(0)[owners[later]], codes[later]])]
    how = f"{counted(len(rows), 'adjacency list')}, each a vertex and its neighbors"
    dataset = read_as(from_pairs(names, pairs, limits), how)
    return warned(dataset, *table.warnings, *warnings, *notes)


def read_cliques(table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    """The vertices of a row are all joined, or those of all rows that share a name."""
    named = table.find_all(options.name_column, "name_column") if options.name_column else ()
    chosen = _chosen(table, options, named)
    if are_ticks(chosen.headings, chosen.rows):
        return warned(_from_ticks(chosen, bool(named), limits), *table.warnings)
    rows = listed(chosen)
    (owners, codes), how = rows.cells(), "one clique a row"
    if named:
        labels = [table.cells(at, blanks=at != named[0]) for at in named]
        later, how = follows_first(rows), f"one clique for each {table.title(*named)}"
        owners, codes = owners[later], codes[later]
    names, place, warnings = name_vertices(rows, codes, limits)
    if named:
        owners, codes = _by_name(list(map(";".join, zip(*labels, strict=True))), owners, codes)
    dataset = from_pairs(names, _joined(owners, place[codes], limits), limits)
    return warned(read_as(dataset, how), *table.warnings, *warnings)


def _chosen(table: Table, options: ReadOptions, named: tuple[int, ...] = ()) -> Table:
    """The columns that `columns` names, or else all. One of those `named` comes first."""
    if options.columns is not None:
        columns = [table.find(name, "columns") for name in options.columns.split(",")]
    elif any(named):
        columns = list(range(table.rows.widths.max()))
    else:
        return table
    columns = [*named[:1], *(at for at in dict.fromkeys(columns) if at not in named)]
    headings = list(map(table.heading, columns)) if table.headings else []
    return replace(table, rows=table.rows.only(columns), headings=headings)


def _by_name(cells: list[str], owners: Ints, codes: Ints) -> tuple[Ints, Ints]:
    """Each vertex under each of its row's names, of which `Ada;Ben` has two."""
    # Lee, Ann is one name, so commas make a list only if some cell has more.
    marks = "[;|,]" if any(cell.count(",") > 1 for cell in cells) else "[;|]"
    split = Rows.of(re.split(marks, cell) for cell in cells)
    at, places = ranges(split.starts[owners], (split.starts + split.widths)[owners])
    names = split.codes[places]
    return names[names > 0], codes[at][names > 0]


def listed(table: Table) -> Rows:
    """The rows, with a second and last cell such as "B, C" or [2 5] split into its vertices."""
    rows = table.rows
    if rows.widths.max() != 2:
        return rows
    heads, rests = rows.column(0), [cell.strip("[]{}()") for cell in rows.column(1)]
    joined = "\n".join(rests)
    if re.search("[,;|]", joined):
        separator = r"[,;|]" if re.search(r"[^\d\s,;|]", joined) else r"[,;|\s]"
    elif (table.delimiter == ":" and not any(" " in head for head in heads)) or (
        re.search(r"\d \d", joined) and not re.search(r"[^\d\s]", joined)
    ):
        separator = r"\s"
    else:
        return rows
    split = (
        [head, *filter(None, (part.strip(" '\"") for part in re.split(separator, rest)))]
        for head, rest in zip(heads, rests, strict=True)
    )
    return replace(Rows.of(split), lines=rows.lines)


def _without_end_marks(rows: Rows) -> tuple[Rows, list[str]]:
    """Some programs end every list with a 0 or a −1, which has no list of its own."""
    lasts = distinct(rows.codes[rows.starts + rows.widths - 1])
    mark = rows.words[lasts[0]]
    is_shared = len(lasts) == 1 and len(rows) > 2 and rows.widths.max() > 2
    if is_shared and mark in ("0", "-1") and lasts[0] not in rows.codes_in(0):
        note = f"took the {mark} after each list as its end"
        return replace(rows, widths=rows.widths - 1), [note]
    return rows, []


def follows_first(rows: Rows) -> NDArray[np.bool_]:
    """For each of `rows.cells()`, whether it follows the first of its row."""
    return np.asarray(np.diff(rows.cells()[0], prepend=-1) == 0)


def are_ticks(top: list[str], body: Rows) -> bool:
    """Whether a header names the vertices, and each row ticks some of them."""
    if not len(body) or len(top) < max(3, body.widths.max()):
        return False
    _, places = ranges(body.starts + 1, body.starts + body.widths)
    cells = {body.words[code] for code in distinct(body.codes[places]).tolist()}
    return cells <= _TICKS | _BLANKS and len(set(top[1:]) - _BLANKS - {"x", "X"}) == len(top) - 1


def _from_ticks(table: Table, is_named: bool, limits: Limits) -> Dataset:
    top, rows = table.headings, table.rows
    skipped = int(is_named or not set(rows.column(0)) <= _TICKS | _BLANKS or not top[0])
    ticks = [rows.convert(at, _TICKS.__contains__) for at in range(skipped, len(top))]
    owners, vertices = np.nonzero(np.column_stack(ticks))
    owners = rows.codes_in(0)[owners] if is_named else owners
    dataset = from_pairs(top[skipped:], _joined(owners, vertices, limits), limits)
    how = f"{counted(len(rows), 'row')}, each a clique of the columns that it ticks"
    return read_as(dataset, how)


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
