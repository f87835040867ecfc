"""A NetworkX graph, whose nodes may say in which wave they arrive."""

from typing import TYPE_CHECKING, Any

from ..base.limits import Limits
from .building import from_networkx, read_as
from .dataset import Dataset
from .delimited.arrival import attribute_in, by_attribute
from .options import ReadOptions

if TYPE_CHECKING:
    import networkx as nx


def read_network(
    graph: "nx.Graph[Any]", title: str, options: ReadOptions, limits: Limits
) -> Dataset:
    waves = [data.get(attribute_in(options)) for _, data in graph.nodes(data=True)]
    return by_attribute(read_as(from_networkx(graph, limits), title), waves, options)
