"""The last step of every reader of edges."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Ints
from ..errors import brief
from ..graph import Graph, sort_edges
from ..limits import Limits
from .dataset import Dataset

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


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
