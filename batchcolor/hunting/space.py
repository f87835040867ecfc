"""The inputs that a hunt may try."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..game.classes import CLASSES, ByEdges, ByIntervals
from ..game.rules import Promise
from ..game.theorems import Scope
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
    #: The test of a user's own class, of which nothing else is known.
    predicate: Callable[[Any], bool] | None = None

    @classmethod
    def of(
        cls, graph_class: str | Callable[[Any], bool], batches: int | str, vertices: int
    ) -> "Space":
        if isinstance(graph_class, str):
            name, growth = graph_class, CLASSES[graph_class].growth
        else:
            name, growth = "any", ByEdges(lambda graph: bool(graph_class(_networkx(graph))))
        most = batches if isinstance(batches, int) else 1
        return cls(
            name,
            growth,
            vertices,
            most,
            batches == "online",
            graph_class if callable(graph_class) else None,
        )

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
        return Input().with_interval(1, 0, 1) if self.has_intervals else Input((1,), planted=(1,))

    def most_colors(self, allowed: int | None) -> int:
        """So many suffice for every input, given the hunt's own limit."""
        scope = Scope(self.name, optimum=allowed, vertices=self.vertices)
        return scope.most_optimum or self.vertices

    def in_class(self, hunted: Input) -> bool:
        if isinstance(self.growth, ByIntervals):
            return self.growth.admits(hunted.spans)
        return self.growth.admits(hunted.masks)


def _networkx(graph: small.Masks) -> Any:
    return Graph.from_edges(len(graph), small.edges_of(graph)).to_networkx()
