"""The last steps that the readers of edges share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..base.errors import InputError, brief, counted
from ..base.limits import Limits
from ..graphs.arrays import Ints
from ..graphs.graph import Graph, sort_edges
from .dataset import Dataset
from .rows import Rows

if TYPE_CHECKING:
    import networkx as nx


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
