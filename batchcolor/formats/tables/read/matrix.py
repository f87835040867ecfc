"""An adjacency matrix as a table: bare, under its size, or with the names of its vertices."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....base.errors import InputError, brief
from ....base.limits import Limits
from ....graphs.arrays import Floats, Ints, ranges
from ...building import from_pairs, read_as, warned
from ...cells.numbers import number
from ...dataset import Dataset
from ...options import ReadOptions
from ...rows import Rows
from ..table import Table

_MARKS = {"": 0, "-": 0, "x": 1, "true": 1, "false": 0}


class Square(NamedTuple):
    """The rows of a matrix. If they are `labeled`, each begins with its vertex's name."""

    rows: Rows
    names: Sequence[Any]
    labeled: bool = False
    #: For each column, the place of its vertex among `names`.
    columns: Ints | None = None


def read_matrix(table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    if (square := square_of(table, options.header)) is None:
        rows = table.rows
        shape = f"{len(rows):,} rows of up to {rows.widths.max():,} cells"
        raise InputError(
            f"a matrix must be square, with one name for each row and column; this has {shape}"
        )
    pairs, values = entries(square)
    if (wrong := ~(values > 0)).any():
        at = int(pairs[wrong.argmax(), 0])
        problem = "has an entry that is negative or no number; write 0 where there is no edge"
        raise square.rows.error(at, f"{brief(' '.join(square.rows.row(at)))} {problem}")
    off_diagonal = pairs[:, 0] != pairs[:, 1]
    dataset = from_pairs(square.names, pairs[off_diagonal], limits)
    warnings = [] if off_diagonal.all() else ["the entries on the diagonal are not applied"]
    return warned(
        read_as(dataset, "an adjacency matrix, with an edge where it is not 0"), *warnings
    )


def square_of(table: Table, header: bool | None) -> Square | None:
    """With a header, the first row has the size or the names. None takes whichever fits."""
    rows = _spread(table.rows)
    top, body, size = rows.row(0), rows[1:], len(rows) - 1
    if size and header is not False:
        if labeled := _labeled(top, body):
            return labeled
        if (body.widths == size).all() and top in ([str(size)], [str(size)] * 2):
            return Square(body, range(1, size + 1))
        if (body.widths == size).all() and len(set(top)) == len(top) == size and all(top):
            is_counting = top in ([str(start + n) for n in range(size)] for start in (0, 1))
            if header or is_counting or np.isnan(list(map(entry, top))).any():
                return Square(body, top)
    is_triangle = (rows.widths == np.arange(1, len(rows) + 1)).all()
    if not header and (is_triangle or (rows.widths == len(rows)).all()):
        first = int(table.is_file)  # Python counts from 0.
        return Square(rows, range(first, first + len(rows)))
    return None


def _spread(rows: Rows) -> Rows:
    """Rows such as 0110 become one cell a digit."""
    if rows.widths.max() > 1 or not all(re.fullmatch("[01]*", word) for word in rows.words):
        return rows
    return replace(Rows.of(map(list, rows.column(0))), lines=rows.lines)


def _labeled(top: list[str], body: Rows) -> Square | None:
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
            return Square(body, labels, True, np.array([place[name] for name in across]))
    return None


def entries(square: Square) -> tuple[Ints, Floats]:
    """The row and column of each entry that is not 0, and its value: NaN if it is no number."""
    rows = square.rows
    starts = rows.starts + square.labeled
    owners, places = ranges(starts, rows.starts + rows.widths)
    values = np.array(list(map(entry, rows.words)))[rows.codes[places]]
    filled = values != 0
    columns = places[filled] - starts[owners[filled]]
    columns = columns if square.columns is None else square.columns[columns]
    return np.column_stack([owners[filled], columns]), values[filled]


def entry(cell: str) -> float:
    value = _MARKS.get(cell.lower(), number(cell.replace(",", "."), "point"))
    return np.nan if value is None else float(value)
