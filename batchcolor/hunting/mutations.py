"""Small random changes to an input that keep it in its class. None knows a construction."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from random import Random

from ..game.classes import ClassName
from ..graphs.intervals import CLOSED
from .inputs import Input, Vertex


@dataclass(frozen=True)
class Mutator:
    graph_class: ClassName
    batches: int
    vertices: int
    rng: Random

    def fresh(self) -> Input:
        made = Input(())
        for _ in range(self.rng.randint(1, self.vertices)):
            made = self.add(made, ())
        return made

    def mutate(self, parent: Input, colors: Sequence[int], other: Input) -> Input:
        """`colors` is what the algorithm gave `parent`; `other` is another good input."""
        child = self._change(parent, colors, other)
        # Most changes to intervals enlarge the largest clique, and few of those are worth a game.
        while (
            self.graph_class == "interval"
            and _depth(child) > _depth(parent)
            and self.rng.random() < 0.9
        ):
            child = self._change(parent, colors, other)
        return child

    def _change(self, parent: Input, colors: Sequence[int], other: Input) -> Input:
        child, rng = parent, self.rng
        while True:
            draw = rng.random()
            if draw < 0.06 and len(child) + len(other) < self.vertices:
                child = self.add(self._beside(child, other), ())
            elif draw < 0.25 and len(child) < self.vertices:
                child = self.add(child, colors if child is parent else ())
            elif draw < 0.4 and len(child) > 1:
                child = child.without(rng.randrange(len(child)))
                child = self.add(child, ()) if rng.random() < 0.6 else child
            elif draw < 0.55:
                child = self._reschedule(child, rng.randrange(len(child)))
            elif self.graph_class == "interval":
                child = self._reshape(child)
            else:
                child = self._rewire(child)
            if (child != parent and rng.random() < 0.6) or self.vertices == 1:
                return child

    def add(self, old: Input, colors: Sequence[int]) -> Input:
        """One more vertex. Given the colors, it may come last and meet as many as it can."""
        rng, new = self.rng, len(old)
        aimed = bool(colors) and rng.random() < 0.85
        if self.graph_class == "interval":
            lo, hi = (
                _pinch(old, colors, rng) if aimed else sorted((self._point(old), self._point(old)))
            )
            grown = old.with_vertex(new, Vertex(self.batches, lo, hi))
            return grown.arranged(range(new + 1)) if aimed else self._reschedule(grown, new)
        grown = old.with_vertex(new, Vertex(self.batches))
        if aimed:
            neighbors = [*{colors[v]: v for v in rng.sample(range(new), new)}.values()]
        else:
            neighbors = rng.sample(range(new), min(new, rng.randint(0, 3)))
        for neighbor in neighbors:
            grown = self._join(grown, neighbor, new)
        return grown if aimed else self._reschedule(grown, new)

    def _reschedule(self, old: Input, vertex: int) -> Input:
        """Move a vertex to any place in any batch."""
        moved = old.vertices[vertex]._replace(batch=self.rng.randint(1, self.batches))
        order = [v for v in range(len(old)) if v != vertex]
        order.insert(self.rng.randint(0, len(order)), vertex)
        return old.with_vertex(vertex, moved).arranged(order)

    def _beside(self, left: Input, right: Input) -> Input:
        """The disjoint union."""
        count, shift = len(left), 1 + max(vertex.hi for vertex in left.vertices)
        shift *= self.graph_class == "interval"
        added = [v._replace(lo=v.lo + shift, hi=v.hi + shift) for v in right.vertices]
        edges = left.edges | {(u + count, v + count) for u, v in right.edges}
        return Input((*left.vertices, *added), edges).arranged(range(count + len(right)))

    def _point(self, old: Input) -> float:
        """An end already in use, or more often a new one in a gap between them."""
        last = max((vertex.hi for vertex in old.vertices), default=0)
        return (
            self.rng.randint(0, int(last))
            if self.rng.random() < 0.15
            else self.rng.uniform(-1, last + 1)
        )

    def _reshape(self, old: Input) -> Input:
        rng, at = self.rng, self.rng.randrange(len(old))
        vertex, draw = old.vertices[at], rng.random()
        kept, moved = rng.sample((vertex.lo, vertex.hi), 2)
        moved = moved + rng.uniform(-3, 3) if draw < 0.6 else self._point(old)
        lo, hi = (vertex.lo, vertex.hi) if draw > 0.95 else sorted((kept, moved))
        closed = rng.choice(CLOSED) if draw > 0.95 and lo < hi else "both"
        return old.with_vertex(at, Vertex(vertex.batch, lo, hi, closed)).arranged(range(len(old)))

    def _rewire(self, old: Input) -> Input:
        if len(old) < 2:
            return self.add(old, ()) if self.vertices > 1 else old
        u, v = sorted(self.rng.sample(range(len(old)), 2))
        if (u, v) in old.edges:
            return Input(old.vertices, old.edges - {(u, v)})
        if old.edges and self.rng.random() < 0.4:
            old = Input(old.vertices, old.edges - {self.rng.choice(sorted(old.edges))})
        return self._join(old, u, v)

    def _join(self, old: Input, u: int, v: int) -> Input:
        """Add the edge if the class allows it."""
        if self.graph_class != "any":
            side = _sides(old, u).get(v)
            if side is not None and (self.graph_class == "forest" or side == 0):
                return old
        return Input(old.vertices, old.edges | {(u, v)})


def _depth(old: Input) -> int:
    """The most intervals over one point, taking all ends as closed."""
    events = sorted(event for v in old.vertices for event in ((v.lo, -1), (v.hi, 1)))
    return max(accumulate(-step for _, step in events))


def _pinch(old: Input, colors: Sequence[int], rng: Random) -> tuple[float, float]:
    """An interval that meets the most colors while it enlarges the largest clique the least."""
    last = int(max(vertex.hi for vertex in old.vertices))
    # The colors over each gap, where gap g lies between the ends g − 1 and g.
    over = [
        {c for v, c in zip(old.vertices, colors, strict=True) if v.lo < gap <= v.hi}
        for gap in range(last + 2)
    ]
    omega, spans = max(map(len, over)), []
    for first in range(last + 2):
        met: set[int] = set()
        depth = 0
        for gap in range(first, min(last + 2, first + 30)):
            met, depth = met | over[gap], max(depth, len(over[gap]))
            merit = len(met) - 1.2 * (depth == omega) + rng.random()
            spans.append((merit, first - 0.6, gap - 0.4))
    return max(spans)[1:]


def _sides(graph: Input, root: int) -> dict[int, int]:
    """For each vertex connected to `root` in a bipartite graph: 0 on its side, 1 on the other."""
    neighbors: list[list[int]] = [[] for _ in graph.vertices]
    for u, v in graph.edges:
        neighbors[u].append(v)
        neighbors[v].append(u)
    sides, queue = {root: 0}, [root]
    for vertex in queue:
        for neighbor in neighbors[vertex]:
            if neighbor not in sides:
                sides[neighbor] = 1 - sides[vertex]
                queue.append(neighbor)
    return sides
