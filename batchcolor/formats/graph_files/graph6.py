"""nauty's graph6 and sparse6: one graph a line."""

import re
from itertools import islice
from typing import Any

import numpy as np

from ...base.errors import InputError
from ...base.limits import Limits
from ..building import chosen_graph, from_networkx, from_pairs, set_bits, triangle_pairs, warned
from ..dataset import Dataset
from ..options import ReadOptions
from ..text import bad_line

_GRAPH = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")
_ENTRY = re.compile(r"(?m)^(?!>>\w+<<$)[^\S\n]*+(\S.*)")


def is_graph6(text: str) -> bool:
    """Whether the first lines are each a whole graph. A word alone rarely has the right length."""
    for entry in islice(_ENTRY.finditer(text), 20):
        if not (match := _GRAPH.fullmatch(entry[1].rstrip())):
            return False
        size, used = _size(match[2])
        if not match[1] and len(match[2]) != used + _length(size):
            return False
    return True


def read_graph6(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    place, warnings = chosen_graph(sum(1 for _ in _ENTRY.finditer(text)), options.graph_number)
    entry = next(islice(_ENTRY.finditer(text), place, None))
    line = text.count("\n", 0, entry.start()) + 1
    if not (match := _GRAPH.fullmatch(entry[1].rstrip())):
        raise bad_line(line, "this is not graph6 or sparse6, which use the characters ? to ~")
    sparse, code = match.groups()
    size, used = _size(code)
    limits.check("vertices", size, "the declared graph")
    if len(code) < used or (not sparse and len(code) != used + _length(size)):
        needed = f"{used + _length(size):,} characters"
        raise bad_line(line, f"{size:,} vertices take {needed} in graph6, not {len(code):,}")
    if sparse:
        return warned(_from_sparse6(code, size, limits), *warnings)
    # NetworkX takes a Python step for each pair of vertices, so this is done with arrays.
    places = set_bits(np.frombuffer(code.encode(), np.uint8, offset=used) - 63, 6, limits)
    if len(places) and places[-1] >= size * (size - 1) // 2:
        raise bad_line(line, "this is not graph6: it has bits beyond its last pair of vertices")
    vertices = np.arange(size)
    pairs = triangle_pairs(places, vertices * (vertices - 1) // 2)
    return warned(from_pairs(range(size), pairs, limits), *warnings)


def _from_sparse6(code: str, size: int, limits: Limits) -> Dataset:
    import networkx as nx

    # An entry is an edge or a step to a later vertex, in one bit more than a vertex number.
    limits.check("edges", 6 * len(code) // (size.bit_length() + 1) - size - 48, "the graph")
    try:
        line: Any = f":{code}".encode()  # NetworkX's type stubs wrongly ask for text
        return from_networkx(nx.from_sparse6_bytes(line), limits)
    except nx.NetworkXError as error:
        raise InputError(f"this is not sparse6: {error}") from None


def _size(code: str) -> tuple[int, int]:
    """The number of vertices, and how many characters state it."""
    start, stop = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    size = 0
    for character in code[start:stop]:
        size = size << 6 | ord(character) - 63
    return size, stop


def _length(size: int) -> int:
    return -(-size * (size - 1) // 12)
