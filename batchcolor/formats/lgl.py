"""LGL: a line `# VERTEX`, and under it one line `NEIGHBOR [WEIGHT]` for each of its edges."""

import re

import numpy as np

from ..base.limits import Limits
from .building import from_pairs, warned
from .dataset import Dataset
from .delimited.edge_list import name_vertices
from .delimited.numbers import is_number
from .options import ReadOptions
from .rows import split_words

_HEAD = re.compile(r"(?m)^# *(\S+) *$")


def may_be_lgl(text: str) -> bool:
    """Whether every comment is one word, and some such word is a neighbor too, or none has two."""
    top = text[: 2**16].lstrip()
    heads = _HEAD.findall(top)
    if not _HEAD.match(top) or len(heads) < top.count("\n#"):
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
    codes = np.where(is_head, rows.codes_in(1), rows.codes_in(0))
    names, place, warnings = name_vertices(rows, codes, limits)
    heads = codes[is_head][np.cumsum(is_head) - 1]
    pairs = place[np.column_stack([heads, codes])[~is_head]]
    return warned(from_pairs(names, pairs, limits), *warnings)
