"""The inputs that a hunt may try."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ..game.classes import CLASSES, ByEdges, ByIntervals
from ..game.rules import Promise
from ..graphs import small
from ..graphs.graph import Graph
from .inputs import Input


@dataclass(frozen=True)
class Space:
    """The limit on the optimum is not among these, since it takes the solver to tell."""

    #: The class that the algorithm is promised.
    name: str
    growth: ByEdges | ByIntervals
    vertices: int
    #: The most batches. An online input is kept as one batch, and played vertex by vertex.
    batches: int
    online: bool = False

    @classmethod
    def of(
        cls, graph_class: str | Callable[[Any], bool], batches: int | str, vertices: int
    ) -> "Space":
        if isinstance(graph_class, str):
            name, growth = graph_class, CLASSES[graph_class].growth
        else:
            name, growth = "any", ByEdges(lambda graph: bool(graph_class(_networkx(graph))))
        if isinstance(batches, int):
            return cls(name, growth, vertices, batches)
        return cls(name, growth, vertices, 1, online=True)

    @property
    def has_intervals(self) -> bool:
        return isinstance(self.growth, ByIntervals)

    @property
    def promise(self) -> Promise:
        return Promise(
            self.name, self.vertices if self.online else self.batches, self.has_intervals
        )

    @property
    def lone_vertex(self) -> Input:
        return Input().with_interval(1, 0, 1) if self.has_intervals else Input((1,))

    def narrower(self) -> list["Space"]:
        """The same space for each class that lies within this one, and is grown in the same way."""
        if self.growth is not CLASSES[self.name].growth:
            return []
        return [
            replace(self, name=other.name, growth=other.growth)
            for other in CLASSES.values()
            if self.name in other.within and type(other.growth) is type(self.growth)
        ]

    def in_class(self, hunted: Input) -> bool:
        if isinstance(self.growth, ByIntervals):
            return self.growth.admits(hunted.spans)
        return self.growth.admits(hunted.masks)


def _networkx(graph: small.Masks) -> Any:
    return Graph.from_edges(len(graph), small.edges_of(graph)).to_networkx()
