"""Matrix Market: a square matrix, whose entries are the edges.

SciPy's reader is not used, since it allocates whatever a header declares, and refuses a file
whose count of entries is off.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...base.errors import InputError, counted
from ...base.limits import Limits
from ..building import from_numbered, from_pairs, warned
from ..dataset import Dataset
from ..options import ReadOptions
from ..rows import Rows, split_words

_ZERO, _NONZERO, _ABSENT, _NO_NUMBER = range(4)


def read_matrix_market(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    rows = split_words(text, limits)
    banner = [word.lower() for word in rows.row(0)] if rows.row(0)[0].startswith("%") else []
    is_comment = rows.convert(0, lambda word: word.startswith(("%", "#")))
    comments, rows = rows[is_comment], rows[~is_comment]
    dense = "array" in banner
    if not len(rows):
        raise InputError("the line with the matrix's size is missing")
    head, entries = rows[:1], rows[1:]
    if not dense and (commented := _size_in_comment(comments, rows)):
        head, entries = commented, rows
    shape = ["ROWS", "COLUMNS"] if dense else ["ROWS", "COLUMNS", "ENTRIES"]
    head.refuse(head.widths != len(shape), f"is not the matrix's size, '{' '.join(shape)}'")
    size, width, *declared = (int(head.whole_numbers(at, "size")[0]) for at in range(len(shape)))
    limits.check("vertices", size, "the declared graph")
    if size != width:
        raise head.error(0, f"the matrix is {size:,} by {width:,}; only a square one is a graph")
    if dense:
        return _from_dense(entries, size, banner, limits)

    limits.check("edges", (declared[0] - size) // 2, "the declared graph")
    entries.refuse(entries.widths > 4, "is not one entry, 'ROW COLUMN VALUE'")
    ends = [entries.whole_numbers(end, "row or column number") for end in (0, 1)]
    pairs = np.column_stack(ends)
    dataset, warnings = from_numbered(entries, pairs, size, limits), []
    if declared[0] != len(entries):
        warnings.append(
            f"the header declares {declared[0]:,} entries, but the file lists {len(entries):,}"
        )
    if zeros := int((_are_zero(entries, 2) & (ends[0] != ends[1])).sum()):
        warnings.append(f"{counted(zeros, 'stored zero')} taken as edges, like any stored entry")
    return warned(dataset, *warnings)


def _size_in_comment(comments: Rows, rows: Rows) -> Rows | None:
    """The last comment above the entries, if it is their size and the first row is not."""
    above = comments[comments.lines < rows.lines[0]]
    size = " ".join(above.row(-1)).lstrip("%# ").split() if len(above) else []
    if size[2:] != [str(len(rows))] or rows.row(0)[2:] == [str(len(rows) - 1)]:
        return None
    return replace(Rows.of([size]), lines=above.lines[-1:])


def _from_dense(entries: Rows, size: int, banner: list[str], limits: Limits) -> Dataset:
    """Entries come column by column, and only the lower triangle if the matrix is symmetric."""
    skew = "skew-symmetric" in banner
    triangle = skew or "symmetric" in banner or "hermitian" in banner
    expected = size * (size + (-1 if skew else 1)) // 2 if triangle else size * size
    entries.refuse(entries.widths != 1 + ("complex" in banner), "is not one value")
    if len(entries) != expected:
        raise InputError(f"this matrix needs {expected:,} values, but has {len(entries):,}")
    places = np.triu_indices(size, skew) if triangle else np.divmod(np.arange(expected), size or 1)
    return from_pairs(range(1, size + 1), np.column_stack(places)[~_are_zero(entries, 0)], limits)


def _are_zero(entries: Rows, column: int) -> NDArray[np.bool_]:
    real, imaginary = (entries.convert(at, _value, int) for at in (column, column + 1))
    entries.refuse(
        (real == _NO_NUMBER) | (imaginary == _NO_NUMBER), "has a value that is no number"
    )
    return np.asarray((real == _ZERO) & (imaginary != _NONZERO), bool)


def _value(word: str) -> int:
    if not word:
        return _ABSENT
    try:
        # Fortran writes 1.0D+03.
        return _NONZERO if float(word.lower().replace("d", "e")) else _ZERO
    except ValueError:
        return _NO_NUMBER
