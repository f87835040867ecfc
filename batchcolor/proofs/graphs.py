"""The defense `graphs` takes no shortcut. A position is the graph or its intervals, and colors."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from .rules import Claim, Json, bits, graph_of, overlaps, renamed
from .tables import Table


def check_graphs(claim: Claim, defense: Json) -> str:
    return Graphs(claim).check(defense)


class Graphs(Table):
    start = ((), ())

    def at_stake(self, position: Any, left: int, batches: int | None) -> list[Any]:
        """Nothing if First-Fit can take over, since it adds at most one color a vertex."""
        return [position] if len(set(position[1])) + left >= self.claim.colors else []

    def moves(self, position: Any, left: int, batches: int | None) -> Iterator[tuple[int, Any]]:
        claim, shapes, old = self.claim, [position[0]], position[1]
        for size in range(1, 1 + (left if batches else 1)):
            grown = (more for shape in shapes for more in self.with_one_more(shape))
            distinct = {self.copy_of((more, old + (0,) * size)): more for more in grown}
            shapes = []
            for shape in distinct.values():
                graph = graph_of(len(shape), overlaps(shape)) if claim.has_intervals else shape
                most = claim.optimum or len(graph)
                if claim.is_in_class(graph, shape) and claim.is_colorable(graph, most, {}):
                    shapes.append(shape)
                    replies = claim.colorings(graph, old, claim.allowed(graph), claim.is_sum)
                    yield size, ((shape, colors) for colors in replies)

    def with_one_more(self, shape: Any) -> Iterator[Any]:
        size = len(shape)
        if self.claim.has_intervals:
            for new in combinations(range(2 * size + 2), 2):
                others = [end for end in range(2 * size + 2) if end not in new]
                yield (*[(others[lo], others[hi]) for lo, hi in shape], new)
        else:
            for new_neighbors in range(2**size):
                old = [own | (new_neighbors >> v & 1) << size for v, own in enumerate(shape)]
                yield (*old, new_neighbors)

    def copy_of(self, position: Any) -> Any:
        self.claim.tick()
        shape, colors = position
        if self.claim.has_intervals:
            order = sorted(range(len(shape)), key=shape.__getitem__)
        else:
            near = [list(bits(own)) for own in shape]
            marks = [c if self.claim.is_sum else c and colors.count(c) for c in colors]
            for _ in range(3):
                seen = [sum(marks[u] for u in own) for own in near]
                marks = [
                    pow(2 + a * 101 + b, 3, 1_000_003) for a, b in zip(marks, seen, strict=True)
                ]
            order = sorted(range(len(shape)), key=marks.__getitem__)
            shape = [sum(1 << order.index(u) for u in own) for own in near]
        name: Any = tuple if self.claim.is_sum else renamed
        return tuple(shape[v] for v in order), name(colors[v] for v in order)
