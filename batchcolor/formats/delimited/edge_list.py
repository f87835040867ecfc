"""A table with one edge a row."""

import re
import unicodedata
from typing import Any

import numpy as np

from ...base.errors import brief, counted
from ...base.limits import Limits
from ...graphs.arrays import Ints
from ..building import edge_count_warnings, from_pairs, read_as, warned
from ..dataset import Dataset
from ..rows import Rows
from .cells import whole_value
from .counts import Counts
from .table import Table

_LEADING_ZERO = re.compile(r"[+-]?0\d|\+|-0")
_LOST = re.compile(r"#N/A|#[A-Z/0]+[!?]|\d\.\d{1,5}E\+[1-9]\d")
_MISSING = {"nan", "NaN", "NA", "N/A", "n/a", "NULL", "null", "None"}


def read_edges(table: Table, columns: tuple[int, int], counts: Counts, limits: Limits) -> Dataset:
    rows, warnings = table.rows, table.warnings
    codes = np.column_stack([rows.codes_in(column) for column in columns])
    lone = (codes == 0).any(axis=1)
    broken = lone & ((rows.widths > min(columns) + 1) | (codes == 0).all(axis=1))
    rows.refuse(broken, "lacks an end of its edge")
    if table.delimiter == " " and rows.widths.max() > max(len(table.headings), 2):
        _refuse_extra_cells(table)

    one, other = map(table.title, columns)
    if counts.sides is None:
        declared = counts.vertices if counts.numbered else None
        names, place, odd = name_vertices(rows, codes, limits, declared)
        pairs, how = place[codes[~lone]], f"one edge a row between {one} and {other}"
    else:
        names, pairs, odd = _two_sides(table, columns, codes, counts.sides, limits)
        pairs, how = pairs[~lone], f"one edge a row, with {one} and {other} as two separate sides"
    warnings += odd
    dataset = read_as(from_pairs(names, pairs, limits), how + table.unused(columns))
    if lone.any():
        warnings.append(
            f"{counted(int(lone.sum()), 'row')} with one vertex and no edge, the first on line "
            f"{rows.lines[lone.argmax()]}; such a vertex is kept"
        )
    if counts.vertices not in (None, len(names)):
        warnings.append(
            f"the header declares {counts.vertices:,} vertices, but the edges name {len(names):,}"
        )
    return warned(
        dataset, *warnings, *edge_count_warnings(counts.edges, int((~lone).sum()), dataset)
    )


def name_vertices(
    rows: Rows, codes: Ints, limits: Limits, declared: int | None = None
) -> tuple[list[Any], Ints, list[str]]:
    """The names in these cells, each code's place among them, and warnings of odd names.

    Numbers come in rising order, with any others of the `declared` many; names as they appear.
    """
    used = np.flatnonzero(np.bincount(codes.ravel()))
    used = used[used > 0]
    limits.check("vertices", len(used), "the graph")
    words = [rows.words[code] for code in used.tolist()]
    values = list(map(whole_value, words))
    numbers = [v for v in values if v is not None and abs(v) < 2**53]
    place = np.zeros(len(rows.words), np.int64)
    if len(numbers) == len(words) and not any(map(_LEADING_ZERO.match, words)):
        ids = np.array(numbers, np.int64)
        if declared is not None:
            limits.check("vertices", declared, "the declared graph")
            ids = np.concatenate([ids, np.arange(declared) + (ids.min(initial=1) > 0)])
        ordered, places = np.unique(ids, return_inverse=True)
        place[used] = places[: len(used)]
        return ordered.tolist(), place, []
    first_seen = np.full(len(rows.words), codes.size)
    np.minimum.at(first_seen, codes.ravel(), np.arange(codes.size))
    order = np.argsort(first_seen[used])
    place[used[order]] = np.arange(len(used))
    warnings = _odd_names(rows, dict(zip(used.tolist(), values, strict=True)))
    return [words[at] for at in order.tolist()], place, warnings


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


def _odd_names(rows: Rows, values: dict[int, int | None]) -> list[str]:
    """Refuse what a spreadsheet has destroyed, and warn of names that may be slips."""

    def row_of(code: int) -> int:
        owners, codes = rows.cells()
        return int(owners[(codes == code).argmax()])

    texts = [code for code, value in values.items() if value is None]
    mostly_numbers = 0 < 2 * len(texts) < len(values)
    warnings, seen, twins = [], dict[object, int](), None
    for code, value in values.items():
        word = rows.words[code]
        if _LOST.fullmatch(word) or (mostly_numbers and word in _MISSING):
            raise rows.error(row_of(code), f"{brief(word)} stands for a vertex whose name was lost")
        plain = unicodedata.normalize("NFKC", word).casefold().rstrip(".")
        twin = seen.setdefault(plain if value is None else value, code)
        if twin != code and len(word) > 1:
            twins = twins or (twin, code)
    if mostly_numbers:
        at, word = row_of(texts[0]), brief(rows.words[texts[0]])
        if rows.widths[at] == 1:
            raise rows.error(at, f"{word} is not an edge")
        warnings.append(f"line {rows.lines[at]}: {word} is taken as a vertex, among numbered ones")
    if twins:
        one, other = (brief(rows.words[code]) for code in twins)
        line = rows.lines[row_of(twins[1])]
        warnings.append(f"line {line}: {other} and {one} are taken as different vertices")
    return warnings
