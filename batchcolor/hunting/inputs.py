"""A fixed input, in the form that the hunt changes it in."""

from collections.abc import Iterable
from dataclasses import dataclass
from random import Random
from typing import Literal, NamedTuple

from ..game.classes import ClassName
from ..game.players import Adversary, Moves
from ..game.reveal import Reveal
from ..game.rules import Promise
from ..graphs.intervals import Closed

HuntedClass = Literal["forest", "bipartite", "interval", "any"]


class Vertex(NamedTuple):
    """The interval means something only in an input of intervals."""

    batch: int
    lo: float = 0
    hi: float = 0
    closed: Closed = "both"


@dataclass(frozen=True)
class Input:
    """Vertices in the order revealed, and edges (u, v) with u < v."""

    vertices: tuple[Vertex, ...]
    edges: frozenset[tuple[int, int]] = frozenset()

    def __len__(self) -> int:
        return len(self.vertices)

    def arranged(self, order: Iterable[int]) -> "Input":
        """Only these vertices, in this order within each batch, with ends ranked 0, 1, 2, …."""
        order = sorted(order, key=lambda v: self.vertices[v].batch)
        place = {vertex: at for at, vertex in enumerate(order)}
        kept = [self.vertices[vertex] for vertex in order]
        ends = sorted({end for vertex in kept for end in (vertex.lo, vertex.hi)})
        rank = {end: at for at, end in enumerate(ends)}
        pairs = [(place[u], place[v]) for u, v in self.edges if u in place and v in place]
        return Input(
            tuple(Vertex(v.batch, rank[v.lo], rank[v.hi], v.closed) for v in kept),
            frozenset((u, v) if u < v else (v, u) for u, v in pairs),
        )

    def without(self, *vertices: int) -> "Input":
        return self.arranged(v for v in range(len(self)) if v not in vertices)

    def with_vertex(self, at: int, vertex: Vertex) -> "Input":
        """Replace a vertex, or add one if `at` is the next number. It is not `arranged` yet."""
        return Input((*self.vertices[:at], vertex, *self.vertices[at + 1 :]), self.edges)


class Hunted(Adversary):
    """Plays an input that a hunt has made."""

    name = "hunt"

    def __init__(self, hunted: Input, graph_class: ClassName, k: int) -> None:
        self._input, self._promise = hunted, Promise(graph_class, k, graph_class == "interval")

    def promise(self) -> Promise:
        return self._promise

    def play(self, rng: Random) -> Moves:
        vertices, start = self._input.vertices, 0
        for index in range(1, vertices[-1].batch + 1):
            new = [vertex for vertex in vertices if vertex.batch == index]
            stop = start + len(new)
            if self._promise.intervals:
                yield Reveal(intervals=[vertex[1:] for vertex in new])
            else:
                yield Reveal(len(new), [e for e in self._input.edges if start <= e[1] < stop])
            start = stop
        return None
