"""An adjacency matrix as a table: bare, under its size, or with the names of its vertices."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import InputError, brief
from ..base.limits import Limits
from ..graphs.arrays import Floats, Ints, pair_keys, ranges
from .building import from_pairs, read_as, warned
from .dataset import Dataset
from .delimited.headings import pairs_in
from .delimited.numbers import number
from .delimited.table import Table
from .options import ReadOptions
from .rows import Rows

_MARKS = {"": 0, "-": 0, "x": 1, "true": 1, "false": 0}


class _Frame(NamedTuple):
    """The rows of a matrix. If they are `labeled`, each begins with its vertex's name."""

    rows: Rows
    names: Sequence[Any]
    labeled: bool = False
    #: For each column, the place of its vertex among `names`.
    columns: Ints | None = None


def is_matrix(table: Table) -> bool:
    """A square of numbers is one if its rows are named as its columns, or if it is symmetric."""
    if (frame := _frame(table)) is None or len(frame.names) < 2:
        return False
    pairs, values = _entries(frame)
    if np.isnan(values).any():
        return False
    if frame.labeled and not all(name.isdigit() for name in frame.names):
        return len(frame.names) > 2 or bool(frame.rows.widths.max() > 2)
    if len(frame.names) < 3 or any(p.role != "twins" for p in pairs_in(table.rows.row(0))):
        return False
    is_hollow = bool((pairs[:, 0] != pairs[:, 1]).all())
    if is_hollow and (values == 1).all():
        return True
    return (is_hollow or len(frame.names) > 3) and _is_symmetric(pairs, values)


def _is_symmetric(pairs: Ints, values: Floats) -> bool:
    there, back = (np.argsort(pair_keys(*ends.T)) for ends in (pairs, pairs[:, ::-1]))
    mirrored = np.array_equal(pairs[there], pairs[back, ::-1])
    return mirrored and np.array_equal(values[there], values[back])


def is_meant_as_matrix(table: Table) -> bool:
    """Whether the header has the names that the rows of numbers begin with, square or not."""
    top, body = table.rows.row(0), table.rows[1:200]
    names = {name for name in top[1:] if np.isnan(_value(name))} & set(body.column(0))
    numbers = [not np.isnan(_value(cell)) for at in (1, 2) for cell in body.column(at)]
    return len(names) > 1 and 2 * sum(numbers) > len(numbers) and len(top) > 2


def may_be_matrix(table: Table) -> bool:
    """Whether it is a square of numbers in which each vertex could be apart from some other."""
    if (frame := _frame(table)) is None or len(frame.names) < 3:
        return False
    pairs, values = _entries(frame)
    size = len(frame.names)
    return bool((values > 0).all()) and (
        len(pairs) <= size * (size - 1) or _is_symmetric(pairs, values)
    )


def read_matrix(table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    if (frame := _frame(table)) is None:
        rows = table.rows
        shape = f"{len(rows):,} rows of up to {rows.widths.max():,} cells"
        raise InputError(
            f"a matrix must be square, with one name for each row and column; this has {shape}"
        )
    pairs, values = _entries(frame)
    if (wrong := ~(values > 0)).any():
        at = int(pairs[wrong.argmax(), 0])
        problem = "has an entry that is negative or no number; write 0 where there is no edge"
        raise frame.rows.error(at, f"{brief(' '.join(frame.rows.row(at)))} {problem}")
    off_diagonal = pairs[:, 0] != pairs[:, 1]
    dataset = from_pairs(frame.names, pairs[off_diagonal], limits)
    warnings = [] if off_diagonal.all() else ["the entries on the diagonal are not applied"]
    return warned(
        read_as(dataset, "an adjacency matrix, with an edge where it is not 0"), *warnings
    )


def _frame(table: Table) -> _Frame | None:
    rows = _spread(table.rows)
    top, body, size = rows.row(0), rows[1:], len(rows) - 1
    if size and (labeled := _labeled(top, body)):
        return labeled
    if size and (body.widths == size).all():
        if top in ([str(size)], [str(size)] * 2):
            return _Frame(body, range(1, size + 1))
        is_counting = top in ([str(start + n) for n in range(size)] for start in (0, 1))
        has_words = np.isnan(list(map(_value, top))).any()
        if len(set(top)) == len(top) == size and all(top) and (is_counting or has_words):
            return _Frame(body, top)
    is_triangle = (rows.widths == np.arange(1, len(rows) + 1)).all()
    if is_triangle or (rows.widths == len(rows)).all():
        first = int(table.is_file)  # Python counts from 0.
        return _Frame(rows, range(first, first + len(rows)))
    return None


def _spread(rows: Rows) -> Rows:
    """Rows such as 0110 become one cell a digit."""
    if rows.widths.max() > 1 or not all(re.fullmatch("[01]*", word) for word in rows.words):
        return rows
    return replace(Rows.of(map(list, rows.column(0))), lines=rows.lines)


def _labeled(top: list[str], body: Rows) -> _Frame | None:
    """The columns are named as the rows are, whether or not the corner has a cell."""
    size, widest = len(body), int(body.widths.max())
    if len(top) not in (size, size + 1) or max(len(top), widest) != size + 1:
        return None
    if size < 3 and len(top) > size and top[0].isdigit():  # a symmetric 3 × 3 may look so
        return None
    labels = body.column(0)
    for fold in (str, str.casefold):
        place, across = (
            {fold(name): at for at, name in enumerate(labels)},
            list(map(fold, top[-size:])),
        )
        if len(place) == size and place.keys() == set(across):
            return _Frame(body, labels, True, np.array([place[name] for name in across]))
    return None


def _entries(frame: _Frame) -> tuple[Ints, Floats]:
    """The row and column of each entry that is not 0, and its value: NaN if it is no number."""
    rows = frame.rows
    starts = rows.starts + frame.labeled
    owners, places = ranges(starts, rows.starts + rows.widths)
    values = np.array(list(map(_value, rows.words)))[rows.codes[places]]
    filled = values != 0
    columns = places[filled] - starts[owners[filled]]
    columns = columns if frame.columns is None else frame.columns[columns]
    return np.column_stack([owners[filled], columns]), values[filled]


def _value(cell: str) -> float:
    value = _MARKS.get(cell.lower(), number(cell.replace(",", "."), "point"))
    return np.nan if value is None else float(value)
