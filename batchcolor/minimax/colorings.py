"""Online games on all graphs that M colors suffice for.

The adversary must keep some M-coloring possible. Its colors are called *classes* here, to tell them
from the algorithm's. All that matters of the graph is which M-colorings it has (Lemma 6). The
lemmas are those of docs/solve-method.md.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..base.kernels import Int64s, Int64Table, SearchKernel, count_bits, lowest_bit
from ..graphs.small import Masks, with_vertex
from . import canonical
from .model import Batches, Colored, Located, Move
from .search import Paused

#: With more colorings or moves than this, a position is left undecided.
_MOST_ROWS = 100_000


class Colorings:
    """Some colorings of so many vertices. Each is a row, which has its classes as bits."""

    def __init__(self, classes: Int64Table, size: int) -> None:
        self.classes, self.size = classes, size

    @cached_property
    def mates(self) -> Int64Table:
        """For each vertex, those in its class: in row 0 in some coloring, and in row 1 in all."""
        mates = np.empty((2, self.size), np.int64)
        _find_mates(self.classes, mates[0], mates[1])
        return mates


class Choice(NamedTuple):
    """A new vertex."""

    #: All the vertices that no M-coloring then puts in its class.
    neighbors: int
    #: For each color, the new one last, how many ways to go on it would leave the adversary.
    prospects: Sequence[int]


class ColoringsModel:
    """A position is a `Colored` graph, with an edge wherever no M-coloring has two in one class."""

    start = Colored((), ())

    def __init__(self, most_colors: int, colors: int) -> None:
        self.most, self.colors = most_colors, colors
        self._classes = np.empty((_MOST_ROWS, most_colors), np.int64)
        self._choices = np.empty((_MOST_ROWS, colors + 2), np.int64)
        self.colorings = lru_cache(64)(self._list_colorings)

    def _list_colorings(self, graph: Masks) -> Colorings:
        if len(graph) >= canonical.MOST_IN_A_WORD:
            raise Paused
        work = np.zeros(len(graph) + 1, np.int64)
        count = _list_colorings(np.array(graph, np.int64), work, self._classes)
        if count == _MOST_ROWS:
            raise Paused
        return Colorings(self._classes[:count].copy(), len(graph))

    def at_least(self, position: Colored, batches: Batches) -> float:
        return _vertices_needed(self.colors - len(set(position.colors)), self.most)

    def moves(self, position: Colored, vertices: int, batches: Batches) -> Iterator[Move]:
        """First those that leave the most prospects after the algorithm's best reply."""
        classes, members = self.colorings(position.shape).classes, members_of(position.colors)
        places = np.empty((classes.size, 2), np.int64)
        _list_places(classes, members, self.colors - len(members), vertices - 1, places)
        levels = np.empty((len(members) + 1, 3), np.int64)
        count = _list_choices(places, members, len(position.colors), levels, self._choices)
        if count == _MOST_ROWS:
            raise Paused
        rows = sorted(self._choices[:count, : len(members) + 3].tolist(), reverse=True)
        return (Move(1, Choice(row[1], row[2:])) for row in rows)

    def open_colors(self, position: Colored, move: Move) -> list[int]:
        """The color of each of the `replies`: first those that leave the fewest prospects."""
        prospects = move.batch.prospects[: self.colors - 1]
        return [color for count, color in sorted((n, c) for c, n in enumerate(prospects, 1) if n)]

    def replies(
        self, position: Colored, move: Move, vertices: int, batches: Batches
    ) -> Iterator[Colored]:
        for color in self.open_colors(position, move):
            yield self.after(position, move, color).position

    def after(self, position: Colored, move: Move, color: int) -> Located:
        graph = with_vertex(position.shape, move.batch.neighbors)
        return self._settled(graph, (*position.colors, color))

    def locate(self, graph: Colored) -> Located | None:
        return self._settled(*graph) if len(graph.colors) == len(graph.shape) else None

    def _settled(self, graph: Masks, colors: tuple[int, ...]) -> Located:
        table = np.array([graph, colors, colors], np.int64)
        size = _settle(self.colorings(graph).mates, table[0], table[1], table[2])
        shape, own, kept = table[:, :size].tolist()
        position, order, _ = canonical.of_edges(tuple(shape), own, renames=True)
        return Located(position, [kept[at] for at in order])

    def last_batch(self, position: Colored) -> Masks | None:
        """The graph after a batch that wins at once, if one does: a vertex for each color missing.

        Each lies in its own open class, and meets the others and every color (Lemma 9).
        """
        members = members_of(position.colors).tolist()
        for classes in self.colorings(position.shape).classes.tolist():
            opened = [own for own in classes if all(colored & ~own for colored in members)]
            if len(members) + len(opened) >= self.colors:
                graph: Masks = position.shape
                for own in opened[: self.colors - len(members)]:
                    met = sum(1 << lowest_bit(colored & ~own) for colored in members)
                    graph = with_vertex(graph, met + 2 ** len(graph) - 2 ** len(position.colors))
                return graph
        return None


def members_of(colors: Sequence[int]) -> Any:
    """For each of the colors 1, 2, …, its vertices."""
    members = [0] * max(colors, default=0)
    for vertex, color in enumerate(colors):
        members[color - 1] |= 1 << vertex
    return np.array(members, np.int64)


def _vertices_needed(missing: int, open_classes: int) -> int:
    """For First-Fit to use so many more colors (Lemma 7). An *open* class has no whole color."""
    return 2 * missing - min(missing, open_classes)


@SearchKernel
def _list_colorings(graph: Int64s, next_class: Int64s, classes: Int64Table) -> int:
    """Depth first, up to the names of the classes. It stops when `classes` is full."""
    size, most, count, v = len(graph), classes.shape[1], 0, 0
    for at in range(most):
        classes[0, at] = 0
    while v >= 0:
        own = next_class[v]
        if v < size and own:
            classes[count, own - 1] &= ~(1 << v)
        if v == size:
            count += 1
            if count == classes.shape[0]:
                break
            for at in range(most):
                classes[count, at] = classes[count - 1, at]
            v -= 1
        elif own == most or (own and not classes[count, own - 1]):
            next_class[v] = 0
            v -= 1
        else:
            next_class[v] += 1
            if not classes[count, own] & graph[v]:
                classes[count, own] |= 1 << v
                v += 1
    return count


@SearchKernel
def _find_mates(classes: Int64Table, sometimes: Int64s, always: Int64s) -> int:
    for v in range(len(always)):
        sometimes[v], always[v] = 0, (1 << len(always)) - 1
    for row in range(classes.shape[0]):
        for at in range(classes.shape[1]):
            own = rest = classes[row, at]
            while rest:
                sometimes[lowest_bit(rest)] |= own
                always[lowest_bit(rest)] &= own
                rest &= rest - 1
    return 0


@SearchKernel
def _settle(mates: Int64Table, graph: Int64s, colors: Int64s, kept: Int64s) -> int:
    """Adds the implied edges. Of *twins*, which share a color and always a class, it keeps one."""
    size = 0
    for v in range(len(graph)):
        has_twin = False
        for at in range(size):
            has_twin |= colors[at] == colors[v] and mates[1, v] >> kept[at] & 1 == 1
        if not has_twin:
            kept[size], colors[size] = v, colors[v]
            size += 1
    for at in range(size):
        graph[at] = 0
        for other in range(size):
            graph[at] |= (~mates[0, kept[at]] >> kept[other] & 1) << other
    return size


@SearchKernel
def _list_places(
    classes: Int64Table, members: Int64s, missing: int, left: int, places: Int64Table
) -> int:
    """A *place* for the new vertex is one class of one coloring.

    Its row has that class, and then the replies after which the `left` vertices could still be
    enough there: bit c for color c + 1, with the new color last.
    """
    most, used = classes.shape[1], len(members)
    for row in range(classes.shape[0]):
        # A color that alone closes a class opens it, if a vertex of another class takes that color.
        opened = alone = 0
        for at in range(most):
            inside = 0
            for color in range(used):
                inside |= (members[color] & ~classes[row, at] == 0) << color
            opened += inside == 0
            alone |= 0 if inside & inside - 1 else inside
            places[row * most + at, 0], places[row * most + at, 1] = classes[row, at], inside
        for place in range(row * most, row * most + most):
            inside, replies = places[place, 1], 0
            if _vertices_needed(missing, opened) <= left:
                replies = (1 << used) - 1
            elif _vertices_needed(missing, opened + 1) <= left:
                replies = alone & ~inside
            if _vertices_needed(missing - 1, opened - (inside == 0)) <= left:
                replies |= 1 << used
            places[place, 1] = replies
    return 0


@SearchKernel
def _list_choices(
    places: Int64Table, members: Int64s, size: int, levels: Int64Table, choices: Int64Table
) -> int:
    """For one color after another, join one of its vertices or none (Lemma 2).

    A level holds how many `places` are left, the colors that are not met, and the vertices still
    to be tried, among which `size` stands for none. It stops when `choices` is full.
    """
    used, count, color = len(members), 0, 0
    levels[0, 0], levels[0, 1] = places.shape[0], 1 << used
    levels[0, 2] = (members[0] if used else 0) | 1 << size
    while color >= 0 and count < choices.shape[0]:
        if not levels[color, 2]:
            color -= 1
            continue
        joined = lowest_bit(levels[color, 2])
        levels[color, 2] ^= 1 << joined
        unmet = levels[color, 1] | (joined == size) << color
        left = mates = replies = 0
        for place in range(levels[color, 0]):
            own, prospects = places[place, 0], places[place, 1]
            if not own >> joined & 1:
                places[place, 0], places[place, 1] = places[left, 0], places[left, 1]
                places[left, 0], places[left, 1] = own, prospects
                left, mates, replies = left + 1, mates | own, replies | prospects
        neighbors = (1 << size) - 1 & ~mates
        # A color that is met all the same is tried as met, on another branch.
        is_kept = unmet & ~replies == 0
        for other in range(min(color + 1, used)):
            is_kept &= not (unmet >> other & 1 and members[other] & neighbors)
        if is_kept and color + 1 >= used:
            _write_choice(places, left, neighbors, unmet, used, choices, count)
            count += 1
        elif is_kept:
            color += 1
            free = members[color] & neighbors
            levels[color, 0], levels[color, 1] = left, unmet
            levels[color, 2] = free & -free if free else members[color] | 1 << size
    return count


def _write_choice(
    places: Int64Table,
    left: int,
    neighbors: int,
    unmet: int,
    used: int,
    choices: Int64Table,
    row: int,
) -> None:
    """A row is a rank, the neighbors, and the prospects after each reply."""
    fewest = left
    for color in range(used + 1):
        prospects = 0
        if unmet >> color & 1:
            for place in range(left):
                prospects += places[place, 1] >> color & 1
            fewest = min(fewest, prospects)
        choices[row, 2 + color] = prospects
    choices[row, 0], choices[row, 1] = (fewest << 30) + left - count_bits(unmet), neighbors
