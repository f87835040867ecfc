"""Online games on all graphs that M colors suffice for.

All that matters of such a graph is which M-colorings it has. So a position has an edge wherever no
M-coloring puts two vertices in one class, and keeps only one of two vertices that share the
algorithm's color and a class in every M-coloring.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce
from itertools import combinations
from operator import and_, or_

from ..graphs.small import Masks, bits, with_vertex
from . import canonical
from .model import Batches, Colored, Located, Move
from .search import Clock, Paused

#: A graph with more would not fit into memory, and its position is left undecided.
_MOST_COLORINGS = 30_000
#: As a reply: a color that is not in use.
_FRESH = 0


class Colorings:
    """The M-colorings of a graph, up to renaming. A set of them is written as bits."""

    def __init__(self, graph: Masks, most: int, clock: Clock) -> None:
        colorings = [(0,) * most]
        for vertex, neighbors in enumerate(graph):
            clock.tick()
            colorings = [
                (*classes[:at], members | 1 << vertex, *classes[at + 1 :])
                for classes in colorings
                for at, members in enumerate(classes)
                if not members & neighbors and (at == 0 or classes[at - 1])
            ]
            if len(colorings) > _MOST_COLORINGS:
                raise Paused
        #: For each coloring, the vertices of each class.
        self.classes = colorings
        self.count, self.most = len(colorings), most
        #: A *place* for a new vertex is a coloring and a class in it: bit class · count + coloring.
        self.all_places = (1 << most * self.count) - 1
        #: For each vertex, the places that are in its class.
        self.beside = [0] * len(graph)
        for number, classes in enumerate(colorings):
            for at, members in enumerate(classes):
                for vertex in bits(members):
                    self.beside[vertex] |= 1 << at * self.count + number
        #: For two vertices, the colorings that put them in one class.
        self.together = {
            (u, v): self.colorings_of(self.beside[u] & self.beside[v])
            for u, v in combinations(range(len(graph)), 2)
            if not graph[u] >> v & 1
        }

    def colorings_of(self, places: int) -> int:
        colorings = 0
        for at in range(self.most):
            colorings |= places >> at * self.count
        return colorings & (1 << self.count) - 1

    def with_open_classes(self, blocked: int, count: int) -> tuple[int, int]:
        """All places of the colorings with `count` classes that are not blocked; and with more."""
        every = (1 << self.count) - 1
        at_least = [every] + [0] * (self.most + 1)
        for at in range(self.most):
            is_open = every & ~(blocked >> at * self.count)
            for more in range(at + 1, 0, -1):
                at_least[more] |= at_least[more - 1] & is_open
        in_each_class = self.all_places // every
        enough, to_spare = (at_least[min(max(n, 0), self.most + 1)] for n in (count, count + 1))
        return enough * in_each_class, to_spare * in_each_class

    def settled(self, graph: Masks, alive: int) -> tuple[list[int], list[tuple[int, int]]]:
        """Given the colorings that are left: all the edges, and the pairs that are never apart."""
        masks, inseparable = list(graph), []
        for (u, v), together in self.together.items():
            if not together & alive:
                masks[u] |= 1 << v
                masks[v] |= 1 << u
            elif not alive & ~together:
                inseparable.append((u, v))
        return masks, inseparable


class ColoringsModel:
    """A position is a `Colored` graph. A move is the set of places that the new vertex may have."""

    start = Colored((), ())

    def __init__(self, most_colors: int, colors: int, clock: Clock) -> None:
        self._most, self._colors = most_colors, colors
        self.colorings = lru_cache(64)(lambda graph: Colorings(graph, most_colors, clock))
        self._hopeful = lru_cache(64)(self._find_hopeful)

    def at_least(self, position: Colored, batches: Batches) -> float:
        missing = self._colors - len(set(position.colors))
        return 2 * missing - min(missing, self._most)

    def moves(self, position: Colored, vertices: int, batches: Batches) -> Iterator[Move]:
        colorings = self.colorings(position.shape)
        besides, hopeful = self._besides(position), self._hopeful(position, vertices - 1)
        # Each choice is the places left, and the colors that the new vertex then meets.
        choices, decided = {(colorings.all_places, 0)}, [_FRESH]
        for color in sorted(besides, key=lambda color: hopeful[color].bit_count()):
            decided.append(color)
            choices |= {
                (places & ~beside, met | 1 << color)
                for places, met in choices
                for beside in besides[color]
            }
            choices = _undominated(
                (places, met)
                for places, met in choices
                if all(met >> reply & 1 or places & hopeful[reply] for reply in decided)
            )

        def promise(choice: tuple[int, int]) -> tuple[int, ...]:
            """How many hopeful places the algorithm's best reply leaves."""
            places, met = choice
            hopes = ((places & hopeful[r]).bit_count() for r in decided if not met >> r & 1)
            return min(hopes), places.bit_count() + met.bit_count(), *choice

        return (Move(1, places) for places, _ in sorted(choices, key=promise, reverse=True))

    def _besides(self, position: Colored) -> dict[int, set[int]]:
        """For each color, and each vertex that has it, the places in that vertex's class."""
        besides: dict[int, set[int]] = {}
        for color, beside in zip(
            position.colors, self.colorings(position.shape).beside, strict=True
        ):
            besides.setdefault(color, set()).add(beside)
        return besides

    def _find_hopeful(self, position: Colored, left: int) -> dict[int, int]:
        """For each reply, the places after which so many more vertices could still be enough.

        Let the algorithm take a new color only when it must. A vertex can then get one only in a
        class that holds no color entirely. The new color blocks that class in turn, until a second
        vertex gets it. So q more colors take 2q vertices, less one for each class that is open now.
        """
        colorings, besides = self.colorings(position.shape), self._besides(position)
        confined = {color: reduce(and_, places) for color, places in besides.items()}
        hopeful = {}
        for reply in (*besides, _FRESH):
            missing = self._colors - len(besides) - (reply == _FRESH)
            blocked = reduce(
                or_, [places for color, places in confined.items() if color != reply], 0
            )
            blocking = confined.get(reply, colorings.all_places) & ~blocked
            needed = 2 * missing - left
            enough, to_spare = colorings.with_open_classes(blocked, needed)
            hopeful[reply] = 0 if needed > missing else to_spare | enough & ~blocking
        return hopeful

    def replies(
        self, position: Colored, move: Move, vertices: int, batches: Batches
    ) -> Iterator[Colored]:
        colorings, places, colors = self.colorings(position.shape), move.batch, position.colors
        assert isinstance(places, int)
        alive, new = colorings.colorings_of(places), len(colors)
        masks, inseparable = colorings.settled(position.shape, alive)
        graph = with_vertex(tuple(masks), self._neighbors(position, places))
        inseparable += [
            (v, new) for v, beside in enumerate(colorings.beside) if not places & ~beside
        ]
        for color in self.open_colors(position, move, vertices):
            yield _without_twins(graph, (*colors, color), inseparable).position

    def open_colors(self, position: Colored, move: Move, vertices: int) -> list[int]:
        """The color of each of the `replies`: first those that leave the fewest hopeful places."""
        places, hopeful = move.batch, self._hopeful(position, vertices)
        assert isinstance(places, int)
        met = {position.colors[v] for v in bits(self._neighbors(position, places))}
        allowed = min(len(set(position.colors)) + 1, self._colors - 1)
        return sorted(
            (color for color in range(1, allowed + 1) if color not in met),
            key=lambda color: (places & hopeful.get(color, hopeful[_FRESH])).bit_count(),
        )

    def _neighbors(self, position: Colored, places: int) -> int:
        besides = self.colorings(position.shape).beside
        return sum(1 << v for v, beside in enumerate(besides) if not places & beside)

    def draw(self, position: Colored, move: Move | None = None) -> Colored:
        if move is None:
            return position
        assert isinstance(move.batch, int)
        return Colored(
            with_vertex(position.shape, self._neighbors(position, move.batch)), position.colors
        )

    def locate(self, graph: Colored) -> Located | None:
        if len(graph.colors) < len(graph.shape):
            return None
        colorings = self.colorings(graph.shape)
        masks, inseparable = colorings.settled(graph.shape, (1 << colorings.count) - 1)
        return _without_twins(tuple(masks), graph.colors, inseparable)


def _undominated(choices: Iterable[tuple[int, int]]) -> set[tuple[int, int]]:
    """More places leave more colorings, and more colors met leave the algorithm fewer replies."""
    kept: list[tuple[int, int]] = []
    for places, met in sorted(choices, key=lambda c: -c[0].bit_count() - c[1].bit_count()):
        if places and not any(places | p == p and met | m == m for p, m in kept):
            kept.append((places, met))
    return set(kept)


def _without_twins(
    graph: Masks, colors: tuple[int, ...], inseparable: list[tuple[int, int]]
) -> Located:
    twins = {v for u, v in inseparable if colors[u] == colors[v]}
    kept = [vertex for vertex in range(len(graph)) if vertex not in twins]
    if twins:
        graph = tuple(sum((graph[v] >> u & 1) << at for at, u in enumerate(kept)) for v in kept)
    position, order, _ = canonical.of_edges(graph, [colors[v] for v in kept], renames=True)
    return Located(position, [kept[at] for at in order])
