"""Legal algorithms made to dodge an adversary that assumes too much about its opponent."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, combinations, count, cycle

from ..game.batch import Batch
from ..game.players import Algorithm
from ..game.rules import MAX_COLOR
from ..game.view import View


class Dodger(Algorithm):
    """Gives each vertex the first legal color among its `wishes`, or else the smallest."""

    def __init__(self, palette: int) -> None:
        self.palette = range(1, palette + 1)

    def start(self, view: View) -> None:
        self.rng = view.rng

    def wishes(self, vertex: int, is_first: bool) -> Iterable[int]:
        """`is_first`: no neighbor within the batch has a color yet, as when a clique begins."""
        return ()

    def color(self, batch: Batch, view: View) -> list[int]:
        colors: list[int] = []
        for at, neighbors in enumerate(batch.graph.neighbor_lists()):
            near = {colors[u] for u in neighbors if u < at}
            taken = near.union(batch.forbidden[at])
            wished = chain(self.wishes(batch.vertices[at], not near), count(1))
            colors.append(next(color for color in wished if color not in taken))
        return colors


class RandomInPalette(Dodger):
    def wishes(self, vertex: int, is_first: bool) -> Iterable[int]:
        return self.rng.sample(self.palette, len(self.palette))


class CyclingSets(Dodger):
    """Gives each clique the next set of colors, so that none repeats before it must."""

    def start(self, view: View) -> None:
        self.sets: dict[int, Iterator[tuple[int, ...]]] = {}

    def color(self, batch: Batch, view: View) -> list[int]:
        self.degrees = dict(
            zip(batch.vertices, map(len, batch.graph.neighbor_lists()), strict=True)
        )
        return super().color(batch, view)

    def wishes(self, vertex: int, is_first: bool) -> Iterable[int]:
        if is_first:
            size = min(self.degrees[vertex] + 1, len(self.palette))
            sets = self.sets.setdefault(size, cycle(combinations(self.palette, size)))
            self.current = next(sets)
        return self.current


class FixedAndRotating(Dodger):
    def wishes(self, vertex: int, is_first: bool) -> Iterable[int]:
        turn = 1 + vertex // 2 % max(len(self.palette) - 1, 1)
        return chain([1], self.palette[turn:])


class HugeAndSparse(RandomInPalette):
    def wishes(self, vertex: int, is_first: bool) -> Iterable[int]:
        return (MAX_COLOR - 1_000_003 * (color - 1) for color in super().wishes(vertex, is_first))


DODGERS: tuple[Callable[[int], Dodger], ...] = (
    RandomInPalette,
    CyclingSets,
    FixedAndRotating,
    HugeAndSparse,
)
