"""METIS and Chaco: `VERTICES EDGES [FORMAT [WEIGHTS]]`, then line i has the neighbors of i."""

import re

import numpy as np

from ..base.errors import InputError, brief, counted
from ..base.limits import Limits
from ..graphs.arrays import Ints, distinct, pair_keys, ranges
from .building import from_pairs, warned
from .dataset import Dataset
from .options import ReadOptions
from .rows import Rows, split_words, whole_number

_HEADER = re.compile(
    r"(?:\s++|[%#].*+)*+(0|[1-9]\d{0,17})[ \t]+(\d{1,18})"
    r"(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,3}))?)?[ \t]*$",
    re.MULTILINE | re.ASCII,
)


def has_header(text: str) -> bool:
    return _HEADER.match(text) is not None


def is_promised(text: str) -> bool:
    """Whether the first line could be a header, and there is a line for each of its vertices."""
    if (header := _HEADER.match(text)) is None:
        return False
    lines = text.count("\n", header.end()) - text.count("\n%", header.end())
    blank_at_the_end = text.count("\n", len(text.rstrip()))
    return 0 < lines - blank_at_the_end <= int(header[1]) <= lines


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
    if len(pairs) not in (2 * declared, declared) or len(distinct(pair_keys(*pairs.T))) != len(
        pairs
    ):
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
