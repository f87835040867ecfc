"""A table with one edge a row."""

import re
import unicodedata
from typing import Any, NamedTuple

import numpy as np

from ...base.errors import brief, counted
from ...base.limits import Limits
from ...graphs.arrays import Ints
from ..building import edge_count_warnings, from_pairs, warned
from ..dataset import Dataset
from ..rows import Rows, whole_number
from .cells import whole_value
from .table import Table

_STATED = re.compile(r"(?i)\b(?:nodes|vertices): *(\d{1,18})\W+edges: *(\d{1,18})\b")
_LEADING_ZERO = re.compile(r"[+-]?0\d|\+|-0")
_LOST = re.compile(r"#N/A|#[A-Z/0]+[!?]|\d\.\d{1,5}E\+[1-9]\d")
_MISSING = {"nan", "NaN", "NA", "N/A", "n/a", "NULL", "null", "None"}


class Counts(NamedTuple):
    """What a first line such as `5 7` declares."""

    vertices: int | None = None
    edges: int | None = None


def take_counts(table: Table, header: bool | None) -> Counts | None:
    """Remove a first row that gives the numbers of vertices and edges."""
    rows = table.rows
    if header and table.headings[:1] != ["0"]:
        numbers, body = list(map(whole_number, table.headings)), rows
    elif header is None and not table.headings and len(rows) > 1:
        numbers, body = list(map(whole_number, rows.row(0))), rows[1:]
    else:
        return None
    if len(numbers) == 3 and numbers[0] == numbers[1]:  # as in Matrix Market
        del numbers[0]
    if not 1 <= len(numbers) <= 2 or min(numbers) < 0 or body.widths.min() < 2:
        return None
    if not header and numbers[1:] not in ([], [len(body)]):
        return None
    ends = np.array([body.convert(at, whole_number, int) for at in (0, 1)])
    fits = ends.min() >= 0 and ends.max() <= numbers[0] - (ends.min() == 0)
    if not header:
        if not fits and numbers != [len(body)]:
            return None
        if rows.widths[0] == 1 or (rows.widths[0] == rows.widths[1] and numbers[1] <= numbers[0]):
            raise rows.error(
                0,
                f"{brief(' '.join(rows.row(0)))} may be the size of the graph, or part of it; "
                "give header=true or header=false",
            )
        table.warnings.append(
            f"took line {rows.lines[0]} as the numbers of vertices and edges; "
            "header=false would read it as an edge"
        )
    table.rows, table.headings = body, []
    if numbers == [len(body)] and not (fits and ends.max() >= numbers[0] - 1):
        return Counts(edges=numbers[0])
    return Counts(numbers[0] if fits else None, *numbers[1:])


def read_edges(table: Table, columns: tuple[int, int], counts: Counts, limits: Limits) -> Dataset:
    rows, warnings = table.rows, table.warnings
    codes = np.column_stack([rows.codes_in(column) for column in columns])
    lone = (codes == 0).any(axis=1)
    broken = lone & ((rows.widths > min(columns) + 1) | (codes == 0).all(axis=1))
    rows.refuse(broken, "lacks an end of its edge")
    if table.delimiter == " " and rows.widths.max() > max(len(table.headings), 2):
        _refuse_extra_cells(table)

    used = np.flatnonzero(np.bincount(codes.ravel()))
    used = used[used > 0]
    limits.check("vertices", len(used), "the graph")
    words = [rows.words[code] for code in used.tolist()]
    values = list(map(whole_value, words))
    numbers = [v for v in values if v is not None and abs(v) < 2**53]
    place = np.zeros(len(rows.words), np.int64)
    names: list[Any]
    if len(numbers) == len(words) and not any(map(_LEADING_ZERO.match, words)):
        ids = np.array(numbers, np.int64)
        if counts.vertices is not None:
            limits.check("vertices", counts.vertices, "the declared graph")
            ids = np.concatenate([ids, np.arange(counts.vertices) + (ids.min() > 0)])
        ordered, places = np.unique(ids, return_inverse=True)
        names, place[used] = ordered.tolist(), places[: len(used)]
    else:
        first_seen = np.full(len(rows.words), codes.size)
        np.minimum.at(first_seen, codes.ravel(), np.arange(codes.size))
        order = np.argsort(first_seen[used])
        names, place[used[order]] = [words[at] for at in order.tolist()], np.arange(len(used))
        warnings += _odd_names(rows, codes, dict(zip(used.tolist(), values, strict=True)))

    dataset = from_pairs(names, place[codes[~lone]], limits)
    if lone.any():
        warnings.append(
            f"{counted(int(lone.sum()), 'row')} with one vertex and no edge, the first on line "
            f"{rows.lines[lone.argmax()]}; such a vertex is kept"
        )
    if stated := _STATED.search(" ".join(table.comments.values())):
        counts = Counts(int(stated[1]), int(stated[2]))
    if counts.vertices not in (None, len(names)):
        warnings.append(
            f"the header declares {counts.vertices:,} vertices, but the edges name {len(names):,}"
        )
    return warned(
        dataset, *warnings, *edge_count_warnings(counts.edges, int((~lone).sum()), dataset)
    )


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


def _odd_names(rows: Rows, codes: Ints, values: dict[int, int | None]) -> list[str]:
    """Refuse what a spreadsheet has destroyed, and warn of names that may be slips."""

    def row_of(code: int) -> int:
        return int((codes == code).any(axis=1).argmax())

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
