"""What a win on `ColoringsModel` really needs, and how to find that within another position.

Most of a won position plays no part in the win. A *pattern* keeps only the vertices that are ever
joined, and the few M-colorings that the game can end in. A position contains a pattern if it has
such vertices with such colors, and each of those colorings extends to one of its own (Lemma 8).
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ..base.kernels import Int64s, Int64Table, SearchKernel, count_bits, lowest_bit
from ..graphs.small import bits
from .colorings import Colorings, members_of

#: For each vertex, its class. The classes are numbered from 0, in the order of their first vertex.
Classes: TypeAlias = tuple[int, ...]

#: The columns of a step, which places one vertex of a pattern. An earlier step with the same color,
#: or -1. The earlier steps that ever share its class, as bits. An earlier step that it could be
#: swapped with, or -1. How many vertices have its color; how many ever share its class; and
#: how many steps have at least as many of both.
_ALIKE, _MATES, _TWIN, _COLOR_SIZE, _MATE_COUNT, _PEERS = range(6)
#: The rows of a match. For each step, the host's vertex; those that it could take; those that it
#: has yet to try; and those of the colors taken before it. For each coloring, the host's. For each
#: number, the host's vertices with at least so many of their color; and of mates.
_IMAGE, _ABLE, _UNTRIED, _TAKEN, _EXTENSION, _BY_COLOR_SIZE, _BY_MATE_COUNT = range(7)


class Pattern(NamedTuple):
    """The adversary joins a new vertex to `neighbors`, and wins with so many `vertices` in all."""

    colors: tuple[int, ...]
    neighbors: tuple[int, ...]
    #: Of the colored vertices and the new one.
    colorings: tuple[Classes, ...]
    vertices: int


class Match(NamedTuple):
    """A pattern within a position: the vertices that it takes, and the colorings that it needs."""

    pattern: Pattern
    image: list[int]
    colorings: list[int]


def as_colorings(listed: Sequence[Classes], most: int) -> Colorings:
    rows = [
        [sum(1 << v for v, c in enumerate(own) if c == at) for at in range(most)] for own in listed
    ]
    return Colorings(np.array(rows, np.int64), len(listed[0]))


class Library:
    """Patterns with one number of colors, packed for a kernel."""

    def __init__(self, most: int) -> None:
        self._most, self._width = most, max(most, 6)
        #: Each pattern, with its vertices in the order of their steps.
        self._patterns: list[tuple[Pattern, list[int]]] = []
        #: For each pattern: its vertices to win, first row, steps, colorings and number. The one
        #: that was used last comes first.
        self._index = np.empty((0, 5), np.int64)
        #: The steps of a pattern, and then its colorings of those steps.
        self._rows = np.empty((0, self._width), np.int64)
        self._work = np.empty((7, 64), np.int64)

    def add(self, pattern: Pattern) -> None:
        size = len(pattern.colors)
        listed = list(dict.fromkeys(coloring[:size] for coloring in pattern.colorings))
        order = list(_most_bound_first(pattern.colors, as_colorings(listed, self._most)))
        own = as_colorings([tuple(classes[v] for v in order) for classes in listed], self._most)
        rows = [*_steps([pattern.colors[v] for v in order], own), *own.classes.tolist()]
        entry = [pattern.vertices, len(self._rows), size, len(listed), len(self._patterns)]
        self._index = np.vstack([entry, self._index])
        self._rows = np.vstack([self._rows, [row + [0] * (self._width - len(row)) for row in rows]])
        self._patterns.append((pattern, order))
        if len(listed) > self._work.shape[1]:
            self._work = np.empty((7, len(listed)), np.int64)

    def find(
        self, colors: Sequence[int], colorings: Colorings, vertices: int, tries: int
    ) -> Match | None:
        """One that wins with so many vertices. Each gets so many tries to place a vertex."""
        alike = members_of(colors)[np.array(colors, np.int64) - 1]
        host, work = (alike, colorings.mates[0], colorings.classes), self._work
        if not _find(self._index, self._rows, vertices, tries, *host, work):
            return None
        _, _, size, count, number = self._index[0].tolist()
        pattern, order = self._patterns[number]
        image = dict(zip(order, work[_IMAGE, :size].tolist(), strict=True))
        return Match(pattern, [image[v] for v in range(size)], work[_EXTENSION, :count].tolist())


def _most_bound_first(colors: Sequence[int], colorings: Colorings) -> Iterator[int]:
    """Each time, the vertex that those before it say most about."""
    members, mates, done = members_of(colors).tolist(), colorings.mates[0].tolist(), 0

    def known(v: int) -> tuple[int, int, int]:
        alike = members[colors[v] - 1]
        earlier = 2 * bool(alike & done) + (mates[v] & done).bit_count()
        return earlier, alike.bit_count(), mates[v].bit_count()

    for _ in colors:
        yield (vertex := max(bits(2 ** len(colors) - 1 - done), key=known))
        done |= 1 << vertex


def _steps(colors: list[int], colorings: Colorings) -> Iterator[list[int]]:
    sometimes, always = colorings.mates.tolist()
    sizes = [(colors.count(color), sometimes[v].bit_count()) for v, color in enumerate(colors)]
    roles: dict[tuple[int, ...], int] = {}
    for v, color in enumerate(colors):
        first, twin = colors.index(color), -1
        if first == v:
            # Two colors can be swapped if their vertices pair off, each pair always in one class.
            role = always[v], *sorted(always[u] for u, own in enumerate(colors) if own == color)
            twin, roles[role] = roles.get(role, -1), v
        peers = sum(alike >= sizes[v][0] and mates >= sizes[v][1] for alike, mates in sizes)
        yield [first if first < v else -1, sometimes[v] % 2**v, twin, *sizes[v], peers]


@SearchKernel
def _find(
    index: Int64Table,
    rows: Int64Table,
    vertices: int,
    tries: int,
    alike: Int64s,
    mates: Int64s,
    classes: Int64Table,
    work: Int64Table,
) -> int:
    """Whether a pattern is found. It is then first in the `index`, and `work` has the match."""
    for count in range(64):
        work[_BY_COLOR_SIZE, count] = work[_BY_MATE_COUNT, count] = 0
    for v in range(len(alike)):
        for count in range(count_bits(alike[v]) + 1):
            work[_BY_COLOR_SIZE, count] |= 1 << v
        for count in range(count_bits(mates[v]) + 1):
            work[_BY_MATE_COUNT, count] |= 1 << v
    for at in range(index.shape[0]):
        needed, first, size, count = index[at, 0], index[at, 1], index[at, 2], index[at, 3]
        if (
            needed <= vertices
            and count <= classes.shape[0]
            and size <= len(alike)
            and _has_enough_vertices(rows, first, size, work)
            and _place(rows, first, size, count, tries, alike, mates, classes, work)
        ):
            for row in range(at, 0, -1):
                for cell in range(5):
                    index[row, cell], index[row - 1, cell] = index[row - 1, cell], index[row, cell]
            return 1
    return 0


def _has_enough_vertices(rows: Int64Table, first: int, size: int, work: Int64Table) -> bool:
    for step in range(size):
        able = work[_BY_COLOR_SIZE, rows[first + step, _COLOR_SIZE]]
        work[_ABLE, step] = able & work[_BY_MATE_COUNT, rows[first + step, _MATE_COUNT]]
        if count_bits(work[_ABLE, step]) < rows[first + step, _PEERS]:
            return False
    return True


def _place(
    rows: Int64Table,
    first: int,
    size: int,
    count: int,
    tries: int,
    alike: Int64s,
    mates: Int64s,
    classes: Int64Table,
    work: Int64Table,
) -> bool:
    """Depth first, keeping the colors up to their names, and each pair that is ever together."""
    step = placed = 0
    work[_UNTRIED, 0], work[_TAKEN, 0] = work[_ABLE, 0], 0
    while step >= 0 and tries > 0:
        if step == size:
            if _colorings_extend(rows, first + size, count, placed, classes, work):
                return True
            work[_UNTRIED, step] = 0
        if not work[_UNTRIED, step]:
            step -= 1
            placed ^= 1 << work[_IMAGE, step] if step >= 0 else 0
            continue
        vertex = work[_IMAGE, step] = lowest_bit(work[_UNTRIED, step])
        work[_UNTRIED, step] ^= 1 << vertex
        work[_TAKEN, step + 1] = work[_TAKEN, step] | alike[vertex]
        step, placed, tries = step + 1, placed | 1 << vertex, tries - 1
        if step < size:
            like, twin = rows[first + step, _ALIKE], rows[first + step, _TWIN]
            options = ~work[_TAKEN, step] if like < 0 else alike[work[_IMAGE, like]] & ~placed
            options &= (
                work[_ABLE, step] if twin < 0 else work[_ABLE, step] & -1 << work[_IMAGE, twin]
            )
            earlier = rows[first + step, _MATES]
            while earlier:
                options &= mates[work[_IMAGE, lowest_bit(earlier)]]
                earlier &= earlier - 1
            work[_UNTRIED, step] = options
    return False


def _colorings_extend(
    rows: Int64Table, first: int, count: int, placed: int, classes: Int64Table, work: Int64Table
) -> bool:
    """Each class of a coloring must be just what is `placed` of one class of the host's."""
    most = classes.shape[1]
    for coloring in range(count):
        row = at = 0
        while at < most:
            steps, image = rows[first + coloring, at], 0
            while steps:
                image |= 1 << work[_IMAGE, lowest_bit(steps)]
                steps &= steps - 1
            # Skip the host's colorings that lack this class, and look at all classes again.
            start = row
            while image and row < classes.shape[0] and not _has_class(classes, row, placed, image):
                row += 1
            if row == classes.shape[0]:
                return False
            at = at + 1 if row == start else 0
        work[_EXTENSION, coloring] = row
    return True


def _has_class(classes: Int64Table, row: int, placed: int, members: int) -> bool:
    found = False
    for at in range(classes.shape[1]):
        found |= classes[row, at] & placed == members
    return found
