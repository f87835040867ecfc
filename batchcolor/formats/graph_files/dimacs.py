"""DIMACS graphs, as text and in the binary form of the second challenge."""

import re

import numpy as np

from ...base.errors import InputError, brief, counted
from ...base.limits import Limits
from ...graphs.arrays import Ints
from ..building import (
    edge_count_warnings,
    from_numbered,
    from_pairs,
    set_bits,
    triangle_pairs,
    warned,
)
from ..dataset import Dataset
from ..options import ReadOptions
from ..rows import Rows, split_words, whole_number
from ..text import decode

_PREAMBLE_LENGTH = re.compile(rb" *([0-9]{1,9}) *\n(?=c\s|p )")

_COMMENT, _PROBLEM, _EDGE, _BARE_EDGE, _UNUSED, _UNKNOWN = range(6)
_UNUSED_LINES = {
    "n": "vertex weights",
    "f": "the colors that a vertex may take",
    "v": "coordinates",
    "d": "dimensions",
    "x": "parameters",
}


def read_dimacs(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    rows = split_words(text, limits)
    kinds = rows.convert(0, _kind, int)
    misspelled = _edges_marked_p(rows, kinds)
    kinds[misspelled] = _EDGE
    size, declared = _problem(rows[kinds == _PROBLEM], limits)
    # The PACE challenges use this header and leave out the "e".
    bare = not (kinds == _EDGE).any() and (rows.widths[kinds == _BARE_EDGE] == 2).all()
    wrong = (kinds == _UNKNOWN) | ((kinds == _BARE_EDGE) & (not bare))
    rows.refuse(wrong, "is not a DIMACS line, which begins with c, p or e")
    edges, first = (rows[kinds == _BARE_EDGE], 0) if bare else (rows[kinds == _EDGE], 1)
    edges.refuse(edges.widths > 4, "is not one edge; write e, two vertices and at most a weight")
    ends = [edges.whole_numbers(first + end, "vertex number") for end in (0, 1)]
    dataset = from_numbered(edges, np.column_stack(ends), size, limits)

    warnings = edge_count_warnings(declared, len(edges), dataset)
    if len(misspelled):
        warnings.append("the p lines after the first are taken as edges, whose number they match")
    if (edges.widths == 4).any():
        warnings.append("the weights on the edges are not applied")
    unused = [letter.lower() for letter in rows[kinds == _UNUSED].column(0)]
    for letter in sorted(set(unused)):
        lines = counted(unused.count(letter), f"'{letter}' line")
        warnings.append(f"{lines} ({_UNUSED_LINES[letter]}) not applied")
    return warned(dataset, *warnings)


def _edges_marked_p(rows: Rows, kinds: Ints) -> Ints:
    """The later `p` rows, if no other row is an edge and the first declares so many."""
    marked = np.flatnonzero(kinds == _PROBLEM)
    later = marked[1:]
    are_pairs = len(later) and not (kinds == _EDGE).any() and (rows.widths[later] == 3).all()
    return later if are_pairs and rows.row(marked[0])[3:] == [str(len(later))] else later[:0]


def is_binary_dimacs(data: bytes) -> bool:
    match = _PREAMBLE_LENGTH.match(data)
    return bool(match and b"\np " in data[: match.end() + int(match[1])])


def read_binary_dimacs(data: bytes, limits: Limits) -> Dataset:
    """A preamble after its length, then the matrix's lower triangle, each row in whole bytes."""
    match = _PREAMBLE_LENGTH.match(data)
    assert match is not None
    end = match.end() + int(match[1])
    rows = split_words(decode(data[:end], "latin-1")[0], limits)
    size, declared = _problem(rows[rows.convert(0, _kind, int) == _PROBLEM], limits)
    lengths = np.arange(size) // 8 + 1
    if len(data) - end != lengths.sum():
        raise InputError(
            f"{size:,} vertices take {lengths.sum():,} bytes in binary DIMACS, but "
            f"{max(len(data) - end, 0):,} follow the preamble; the file is cut short or damaged"
        )
    places = set_bits(np.frombuffer(data, np.uint8, offset=end), 8, limits)
    pairs = triangle_pairs(places, 8 * (np.cumsum(lengths) - lengths))
    if (pairs[:, 1] > pairs[:, 0]).any():
        raise InputError("the binary DIMACS matrix has bits beyond its diagonal; it is damaged")
    dataset = from_pairs(range(1, size + 1), pairs, limits)
    return warned(dataset, *edge_count_warnings(declared, len(pairs), dataset))


def _kind(word: str) -> int:
    word = word.lower()
    if word.startswith(("c", "#", "%")):
        return _COMMENT
    if word in _UNUSED_LINES:
        return _UNUSED
    if word.isdecimal():
        return _BARE_EDGE
    return {"p": _PROBLEM, "e": _EDGE, "a": _EDGE}.get(word, _UNKNOWN)


def _problem(rows: Rows, limits: Limits) -> tuple[int, int | None]:
    """The numbers of vertices and of edges that the one `p` line declares."""
    if not len(rows):
        raise InputError("a DIMACS file needs a line 'p edge VERTICES EDGES', and this has none")
    if len(rows) > 1:
        raise rows.error(1, "a second p line; a DIMACS file holds one graph")
    words = rows.row(0)
    if words[1:2] in (["cnf"], ["wcnf"], ["sat"]):
        raise rows.error(0, "this is a DIMACS formula, not a graph")
    counts = words[1:] if words[1:] and words[1].isdecimal() else words[2:]
    if words[1:2] == ["ocr"] and len(counts) == 3 and min(map(whole_number, counts)) >= 0:
        counts = [str(int(counts[0]) + int(counts[1])), counts[2]]  # PACE counts each side
    if counts and counts[0].isdecimal():
        limits.check("vertices", int(counts[0][:100]), "the declared graph")
    if len(counts) not in (1, 2) or min(map(whole_number, counts)) < 0:
        raise rows.error(0, f"{brief(' '.join(words))} is not 'p edge VERTICES EDGES'")
    declared = int(counts[1]) if counts[1:] else None
    # Many files list and count each edge in both directions.
    if declared is not None and declared > 2 * limits.edges:
        limits.check("edges", declared, "the declared graph")
    return int(counts[0]), declared
