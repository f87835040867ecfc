"""The registry of graph classes, which the referee and the searches all read."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import TYPE_CHECKING, Literal

from ..graphs import small
from ..graphs.graph import Graph
from ..graphs.interval_recognition import is_interval_graph
from ..graphs.small import Masks, Spans
from .class_checks import Always, ClassCheck, Cycles, Nesting, WholeGraph


@dataclass(frozen=True)
class ByEdges:
    """A search adds a vertex with any neighbors, if the class `admits` the result."""

    admits: Callable[[Masks], bool]
    #: Whether removing an edge from a member leaves a member. A search may then try fewer edges.
    may_lose_edges: bool = False

    def extensions(self, member: Masks) -> Iterator[Masks]:
        grown = (small.with_vertex(member, neighbors) for neighbors in range(2 ** len(member)))
        return filter(self.admits, grown)


@dataclass(frozen=True)
class ByIntervals:
    """A search adds an interval with two new ends, if the class `admits` the result."""

    admits: Callable[[Spans], bool]

    def extensions(self, member: Spans) -> Iterator[Spans]:
        gaps = combinations_with_replacement(range(2 * len(member) + 1), 2)
        return filter(self.admits, (small.with_span(member, *ends) for ends in gaps))


@dataclass(frozen=True)
class GraphClass:
    """A hereditary class: removing a vertex from a member leaves a member."""

    name: str
    #: Makes the referee's check for one game, given whether that game shows intervals.
    check: Callable[[bool], ClassCheck]
    growth: ByEdges | ByIntervals
    #: All the other classes that contain it, the narrowest first.
    within: tuple[str, ...]
    #: Whether it can be promised only in a game that shows intervals.
    needs_intervals: bool = False

    def lies_in(self, name: str) -> bool:
        return name == self.name or name in self.within


CLASSES: dict[str, GraphClass] = {}


def register(graph_class: GraphClass) -> None:
    """A promise that nobody checks could give a wrong score, so a class must bring its check."""
    name, check = graph_class.name, graph_class.check
    if not (callable(check) and isinstance(check(True), ClassCheck)):
        raise TypeError(f"the class {name} needs a check that makes a ClassCheck")
    if name in CLASSES or not CLASSES.keys() >= set(graph_class.within):
        raise ValueError(f"register {name} once, and after the classes that contain it")
    CLASSES[name] = graph_class


def _is_planar(graph: Graph) -> bool:
    import networkx as nx

    return graph.edge_count <= 3 * graph.size and bool(nx.is_planar(graph.to_networkx()))


def _admits_as_planar(graph: Masks) -> bool:
    # A graph that is not planar has five branch vertices of degree 4, or six of degree 3.
    if sum(neighbors.bit_count() >= 3 for neighbors in graph) < 5 or small.is_forest(graph):
        return True
    return _is_planar(Graph.from_edges(len(graph), small.edges_of(graph)))


def _interval_check(shown: bool) -> ClassCheck:
    return Always() if shown else WholeGraph("an interval graph", is_interval_graph)


for _class in (
    GraphClass(
        "any", lambda shown: Always(), ByEdges(lambda graph: True, may_lose_edges=True), within=()
    ),
    GraphClass(
        "bipartite",
        lambda shown: Cycles(even_allowed=True),
        ByEdges(small.is_bipartite, may_lose_edges=True),
        within=("any",),
    ),
    GraphClass(
        "planar",
        lambda shown: WholeGraph("a planar graph", _is_planar),
        ByEdges(_admits_as_planar, may_lose_edges=True),
        within=("any",),
    ),
    GraphClass(
        "forest",
        lambda shown: Cycles(even_allowed=False),
        ByEdges(small.is_forest, may_lose_edges=True),
        within=("bipartite", "planar", "any"),
    ),
    GraphClass("interval", _interval_check, ByIntervals(lambda spans: True), within=("any",)),
    GraphClass(
        "proper-interval",
        lambda shown: Nesting(),
        ByIntervals(small.none_nested),
        within=("interval", "any"),
        needs_intervals=True,
    ),
):
    register(_class)

if TYPE_CHECKING:
    ClassName = str
else:
    #: For forms and flags, which then list the choices.
    ClassName = Literal[tuple(CLASSES)]
