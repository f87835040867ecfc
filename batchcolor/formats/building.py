"""The last steps that the readers of edges share."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..base.errors import InputError, brief, counted
from ..base.limits import Limits
from ..graphs.arrays import Ints
from ..graphs.graph import Graph, sort_edges
from .cells.kinds import LOST, whole_value
from .dataset import Dataset
from .rows import Rows

if TYPE_CHECKING:
    import networkx as nx

_LEADING_ZERO = re.compile(r"[+-]?0\d|\+|-0")
_ROUNDED = re.compile(r"\d\.\d{1,5}E\+[1-9]\d")
_MISSING = {"nan", "NaN", "NA", "N/A", "n/a", "NULL", "null", "None"}


def from_pairs(names: Sequence[Any], pairs: Ints, limits: Limits) -> Dataset:
    """The simple graph in which `pairs` of places in `names` are joined. Loops are dropped."""
    limits.check("vertices", len(names), "the graph")
    warnings = []
    if (loops := pairs[:, 0] == pairs[:, 1]).any():
        first = brief(names[int(pairs[loops.argmax(), 0])])
        count = counted(int(loops.sum()), "self-loop")
        warnings.append(f"dropped {count}, the first at vertex {first}: a loop has no coloring")
        pairs = pairs[~loops]
    edges = sort_edges(pairs)
    limits.check("edges", len(edges), "the graph")
    return Dataset(Graph(len(names), edges), list(names), warnings)


def from_networkx(graph: "nx.Graph[Any]", limits: Limits) -> Dataset:
    """Directions and repeated edges are forgotten."""
    places = {node: place for place, node in enumerate(graph)}
    ends = np.fromiter((places[end] for edge in graph.edges() for end in edge), np.int64)
    return from_pairs(list(places), ends.reshape(-1, 2), limits)


def from_numbered(rows: Rows, pairs: Ints, size: int, limits: Limits) -> Dataset:
    """From one pair a row, in a format that numbers its `size` vertices from 1."""
    first = 0 if len(pairs) and pairs.min() == 0 and pairs.max() < size else 1
    outside = np.asarray(((pairs < first) | (pairs >= first + size)).any(axis=1))
    rows.refuse(outside, f"has an unknown vertex; the header declares the vertices 1 to {size}")
    dataset = from_pairs(range(first, first + size), pairs - first, limits)
    if first == 0:
        line = rows.lines[pairs.min(axis=1).argmin()]
        note = f"line {line} has a vertex 0 and none has {size}, so vertices are numbered from 0"
        return warned(dataset, note)
    return dataset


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
        if (
            LOST.fullmatch(word)
            or _ROUNDED.fullmatch(word)
            or (mostly_numbers and word in _MISSING)
        ):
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


def set_bits(packed: NDArray[np.uint8], width: int, limits: Limits) -> Ints:
    """The places of the ones, where each byte holds `width` bits, the highest first."""
    limits.check("edges", int(np.bitwise_count(packed).sum()) - limits.vertices, "the graph")
    used = np.flatnonzero(packed)
    byte, bit = np.nonzero(np.unpackbits(packed[used, None], axis=1)[:, 8 - width :])
    places: Ints = used[byte] * width + bit
    return places


def triangle_pairs(places: Ints, row_starts: Ints) -> Ints:
    """The row and column of each place in a matrix whose rows begin at `row_starts`."""
    rows = np.searchsorted(row_starts, places, side="right") - 1
    return np.column_stack([rows, places - row_starts[rows]])


def edge_count_warnings(declared: int | None, listed: int, dataset: Dataset) -> list[str]:
    """Headers count either the lines or the distinct edges, and both are right."""
    if declared in (None, listed, dataset.graph.edge_count):
        return []
    return [f"the header declares {counted(declared or 0, 'edge')}, but the file lists {listed:,}"]


def chosen_graph(count: int, number: int | None) -> tuple[int, list[str]]:
    """The place of the wanted graph among `count`, and a warning if there was a choice."""
    if (number or 1) > count:
        asked = f"graph_number={number}, but " if number else ""
        raise InputError(f"{asked}the file holds {counted(count, 'graph')}")
    if number is None and count > 1:
        return 0, [f"read the first of {count:,} graphs; graph_number=2 would read the second"]
    return (number or 1) - 1, []


def best_names(labels: Sequence[Any], otherwise: Sequence[Any]) -> list[Any]:
    """The labels, if each vertex has one of its own."""
    usable = all(type(label) in (str, int) and label != "" for label in labels)
    return list(labels if usable and len(set(labels)) == len(otherwise) else otherwise)


def printable(name: Any) -> Any:
    """A name without lone surrogates, which escapes can spell but no encoding can write."""
    return name.encode(errors="replace").decode() if isinstance(name, str) else name


def read_as(dataset: Dataset, how: str) -> Dataset:
    """With the line that says how a graph was read."""
    graph = dataset.graph
    # Graph.edge_count would stay in the graph, and change a stored tournament's fingerprint.
    edges = len(graph.edges) if graph.intervals is None else graph.intervals.edge_count()
    size = f"{counted(graph.size, 'vertex', 'vertices')} and {counted(edges, 'edge')}"
    return dataset.described(reading=f"{size}, read as {how}")


def warned(dataset: Dataset, *warnings: str) -> Dataset:
    return replace(dataset, warnings=[*dataset.warnings, *warnings])
