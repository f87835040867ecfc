"""Lists of neighbors whose lines are in a fixed order.

METIS and Chaco: `VERTICES EDGES [FORMAT [WEIGHTS]]`, then line i has the neighbors of i.
LGL: a line `# VERTEX`, and under it one line `NEIGHBOR [WEIGHT]` for each of its edges.
NetworkX's multiline lists: the same, but under a line `VERTEX DEGREE`.
"""

import re

import numpy as np
from numpy.typing import NDArray

from ...base.errors import InputError, brief, counted
from ...base.limits import Limits
from ...graphs.arrays import Ints, distinct, pair_keys, ranges
from ..building import from_pairs, name_vertices, read_as, warned
from ..cells.numbers import is_number
from ..dataset import Dataset
from ..options import ReadOptions
from ..rows import Rows, split_words, whole_number

_HEADER = re.compile(
    r"(?:\s++|[%#].*+)*+(0|[1-9]\d{0,17})[ \t]+(\d{1,18})"
    r"(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,3}))?)?[ \t]*$",
    re.MULTILINE | re.ASCII,
)
_LGL_HEAD = re.compile(r"(?m)^# *(\S+) *$")


def promises_metis(text: str, named_so: bool) -> bool:
    """Whether the first line could be a header, and there is a line for each of its vertices."""
    if (header := _HEADER.match(text)) is None:
        return False
    lines = text.count("\n", header.end()) - text.count("\n%", header.end())
    blank_at_the_end = text.count("\n", len(text.rstrip()))
    return named_so or 0 < lines - blank_at_the_end <= int(header[1]) <= lines


def read_metis(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    if (header := _HEADER.match(text)) is None:
        raise InputError("a METIS file begins with a line 'VERTICES EDGES', and this does not")
    size, declared = int(header[1]), int(header[2])
    limits.check("vertices", size, "the declared graph")
    limits.check("edges", declared, "the declared graph")
    has_sizes, has_weights, has_edge_weights = (
        digit == "1" for digit in (header[3] or "").zfill(3)
    )
    skipped, step = has_sizes + has_weights * int(header[4] or 1), 1 + has_edge_weights

    top = text.count("\n", 0, header.end()) + 1
    rows = split_words(text, limits)
    rows = rows[rows.lines > top]
    is_comment = rows.convert(0, lambda word: word.startswith("%"))
    comments, rows = rows.lines[is_comment], rows[~is_comment]
    # A blank line is a vertex with no neighbors, and a comment is no vertex.
    vertices = rows.lines - top - 1 - np.searchsorted(comments, rows.lines)
    rows.refuse(
        vertices >= size, f"is past the {counted(size, 'line')} that the METIS header declares"
    )
    rows.refuse((rows.widths < skipped) | ((rows.widths - skipped) % step > 0), "lacks a weight")
    pairs = _pairs(rows, vertices, skipped, step, size)
    has_repeats = len(distinct(pair_keys(*pairs.T))) < len(pairs)
    if has_repeats or len(pairs) not in (2 * declared, declared):
        raise InputError(
            f"the METIS header declares {counted(declared, 'edge')}, which takes {2 * declared:,} "
            f"different neighbors, but the lines list {len(pairs):,}"
        )
    weighted = ["the weights are not applied"] if skipped or has_edge_weights else []
    return warned(from_pairs(range(1, size + 1), pairs, limits), *weighted)


def _pairs(rows: Rows, vertices: Ints, skipped: int, step: int, size: int) -> Ints:
    owners, places = ranges(np.zeros_like(rows.widths), (rows.widths - skipped) // step)
    codes = rows.codes[rows.starts[owners] + skipped + step * places]
    neighbors = np.array(list(map(whole_number, rows.words)))[codes] - 1
    if (unknown := (neighbors < 0) | (neighbors >= size)).any():
        word = brief(rows.words[codes[unknown.argmax()]])
        problem = f"{word} is not among the vertices 1 to {size} that the METIS header declares"
        raise rows.error(int(owners[unknown.argmax()]), problem)
    own = vertices[owners]
    if (one_way := ~np.isin(pair_keys(neighbors, own), pair_keys(own, neighbors))).any():
        at = one_way.argmax()
        problem = f"vertex {own[at] + 1} lists {neighbors[at] + 1}, which in METIS must list it too"
        raise rows.error(int(owners[at]), problem)
    return np.column_stack([own, neighbors])


def may_be_lgl(text: str) -> bool:
    """Whether every comment is one word, and some such word is a neighbor too, or none has two."""
    top = text[: 2**16].lstrip()
    heads = _LGL_HEAD.findall(top)
    if not _LGL_HEAD.match(top) or len(heads) < top.count("\n#"):
        return False
    neighbors = set(re.findall(r"(?m)^([^#\s]\S*)", top))
    # Comments among the rows, each a word of the kind that the rows begin with.
    alike = len(heads) > 1 and all(map(str.isdigit, [*heads, *neighbors]))
    return alike or not neighbors.isdisjoint(heads)


def read_lgl(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    rows = split_words(re.sub(r"(?m)^#(?=\S)", "# ", text), limits)
    is_head = rows.convert(0, "#".__eq__)
    rows[:1].refuse(~is_head[:1], "is not '# VERTEX', with which an LGL file begins")
    rows.refuse(is_head & (rows.widths != 2), "is not '# VERTEX'")
    weighted = rows.convert(1, lambda cell: not cell or is_number(cell))
    rows.refuse(~is_head & ((rows.widths > 2) | ~weighted), "is not a neighbor and a weight")
    return _under_heads(
        rows, np.where(is_head, rows.codes_in(1), rows.codes_in(0)), is_head, limits
    )


def is_multiline(rows: Rows, is_stamped: bool) -> bool:
    """Whether the degrees add up, and each neighbor has a list of its own.

    With no edge at all, only the time stamp that NetworkX writes can tell.
    """
    if rows.widths[0] != 2 or rows.widths.max() > 2 or not (is_stamped or rows.widths.min() == 1):
        return False
    is_head, codes = rows.widths == 2, rows.codes_in(0)
    degrees = rows[is_head].convert(1, whole_number, int)
    adds_up = (np.diff(np.flatnonzero(is_head), append=len(rows)) == degrees + 1).all()
    return bool(adds_up and np.array_equal(distinct(codes), np.sort(codes[is_head])))


def read_multiline(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    text = re.sub(r"(?m)^#.*|[ \t,;]\{.*\}[ \t]*$", "", text)
    rows = split_words(re.sub(r"(?m)[,;](?=\d+$)", " ", text), limits)
    degrees, is_head, at = rows.convert(1, whole_number, int), np.zeros(len(rows), bool), 0
    while at < len(rows):
        if rows.widths[at] != 2 or not 0 <= degrees[at] < len(rows) - at:
            raise rows.error(at, "this is not a vertex and the number of lines that follow it")
        is_head[at], at = True, at + degrees[at] + 1
    dataset = _under_heads(rows, rows.codes_in(0), is_head, limits)
    return read_as(dataset, "multiline adjacency lists")


def _under_heads(rows: Rows, codes: Ints, is_head: NDArray[np.bool_], limits: Limits) -> Dataset:
    names, place, warnings = name_vertices(rows, codes, limits)
    heads = codes[is_head][np.cumsum(is_head) - 1]
    pairs = place[np.column_stack([heads, codes])[~is_head]]
    return warned(from_pairs(names, pairs, limits), *warnings)
