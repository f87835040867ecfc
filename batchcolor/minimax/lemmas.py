"""What a win on `ColoringsModel` really needs, and how to find that within another position.

Most of a won position plays no part in the win. A *lemma* keeps only the vertices that are ever
joined, and the few M-colorings that the game can end in. A position contains a lemma if it has such
vertices with such colors, and each of those colorings extends to one of its own.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, TypeAlias

from ..graphs.small import bits
from .colorings import Colorings

#: For each vertex, its class. The classes are numbered from 0, in the order of their first vertex.
Classes: TypeAlias = tuple[int, ...]


class Lemma(NamedTuple):
    """The adversary joins a new vertex to `neighbors`, and wins with so many `vertices` in all."""

    colors: tuple[int, ...]
    neighbors: tuple[int, ...]
    #: Of the colored vertices and the new one.
    colorings: tuple[Classes, ...]
    vertices: int


class _Step(NamedTuple):
    """A vertex of a lemma, and what the earlier steps ask of the vertex that it stands for."""

    vertex: int
    #: An earlier vertex with the same color, if any; and those that ever share its class.
    like: int | None
    mates: list[int]
    #: An earlier vertex that it could be swapped with, colors and all. They are placed in order.
    twin: int | None
    #: How many vertices have its color, and how many others ever share its class.
    needs: tuple[int, int]


class Host:
    """The colors and the colorings of a position. Sets of vertices, and of colorings, are bits."""

    def __init__(self, colors: tuple[int, ...], together: list[list[int]], count: int) -> None:
        """Of `count` colorings, `together[u][v]` are those with both in one class."""
        self.together, self.count = together, count
        self.alike = [sum(1 << u for u, own in enumerate(colors) if own == c) for c in colors]
        self.mates = [sum(1 << u for u, both in enumerate(row) if both) for row in together]
        self.has = [
            (a.bit_count(), m.bit_count()) for a, m in zip(self.alike, self.mates, strict=True)
        ]
        self.color_sizes = sorted(alike.bit_count() for alike in set(self.alike))
        self._able: dict[tuple[int, int], int] = {}

    @classmethod
    def of(cls, colors: tuple[int, ...], colorings: Colorings) -> "Host":
        together = [[0] * len(colors) for _ in colors]
        for (u, v), both in colorings.together.items():
            together[u][v] = together[v][u] = both
        return cls(colors, together, colorings.count)

    @classmethod
    def listing(cls, colors: tuple[int, ...], colorings: Sequence[Classes]) -> "Host":
        together = [[0] * len(colors) for _ in colors]
        for u, v in combinations(range(len(colors)), 2):
            both = sum(1 << at for at, classes in enumerate(colorings) if classes[u] == classes[v])
            together[u][v] = together[v][u] = both
        return cls(colors, together, len(colorings))

    def able(self, needs: tuple[int, int]) -> int:
        if needs not in self._able:
            self._able[needs] = sum(
                1 << v
                for v, has in enumerate(self.has)
                if has[0] >= needs[0] and has[1] >= needs[1]
            )
        return self._able[needs]


class Pattern:
    """A lemma, prepared to be looked for."""

    def __init__(self, lemma: Lemma) -> None:
        self.lemma, size = lemma, len(lemma.colors)
        self._colorings = list(dict.fromkeys(coloring[:size] for coloring in lemma.colorings))
        self._own = Host.listing(lemma.colors, self._colorings)

    @cached_property
    def _steps(self) -> list[_Step]:
        """Each takes the vertex that the earlier ones say most about."""
        own, done = self._own, 0
        steps: list[_Step] = []

        def known(v: int) -> tuple[int, tuple[int, int]]:
            return 2 * bool(own.alike[v] & done) + (own.mates[v] & done).bit_count(), own.has[v]

        for _ in own.has:
            v = max((v for v in range(len(own.has)) if not done >> v & 1), key=known)
            like = next(bits(own.alike[v] & done), None)
            twins = [
                s.vertex for s in steps if s.like is None and self._role(s.vertex) == self._role(v)
            ]
            twin = twins[-1] if twins and like is None else None
            steps.append(_Step(v, like, list(bits(own.mates[v] & done)), twin, own.has[v]))
            done |= 1 << v
        return steps

    def _role(self, vertex: int) -> tuple[Classes, list[Classes]]:
        """Its class in each coloring, and those of all the vertices that have its color."""
        classes = list(zip(*self._colorings, strict=True))
        return classes[vertex], sorted(classes[v] for v in bits(self._own.alike[vertex]))

    @cached_property
    def _pairs(self) -> list[tuple[list[tuple[int, int]], list[tuple[int, int]]]]:
        """For each coloring, enough pairs that are together and that are apart to pin it down."""
        return [
            (
                [(c.index(own), v) for v, own in enumerate(c) if c.index(own) < v],
                list(combinations(map(c.index, set(c)), 2)),
            )
            for c in self._colorings
        ]

    def within(self, host: Host, tries: int) -> tuple[list[int], list[int]] | None:
        """For each of its vertices, and for each of its colorings, one of the host's.

        It is None if there are none, or if so many tries to place a vertex do not find them.
        """
        own = self._own
        if own.count > host.count or any(map(int.__gt__, own.color_sizes, host.color_sizes)):
            return None
        for image in self._images(host, tries):
            if extensions := self._extensions(host, image):
                return image, extensions
        return None

    def _images(self, host: Host, tries: int) -> Iterator[list[int]]:
        """Those that keep the colors, up to their names, and each pair that is ever together."""
        steps, alike, mates = self._steps, host.alike, host.mates
        able, image = [host.able(step.needs) for step in steps], [0] * len(steps)

        def choose(at: int, unused: int, of_new_colors: int) -> Iterator[list[int]]:
            nonlocal tries
            if at == len(steps):
                yield image
                return
            own, like, earlier_mates, twin, _ = steps[at]
            options = able[at] & (of_new_colors if like is None else unused & alike[image[like]])
            if twin is not None:
                options &= (1 << image[twin]) - 1
            for mate in earlier_mates:
                options &= mates[image[mate]]
            while options and tries:
                vertex = options.bit_length() - 1
                options ^= 1 << vertex
                tries -= 1
                image[own] = vertex
                yield from choose(at + 1, unused ^ 1 << vertex, of_new_colors & ~alike[vertex])

        return choose(0, -1, -1) if all(able) else iter(())

    def _extensions(self, host: Host, image: list[int]) -> list[int] | None:
        found = []
        for together, apart in self._pairs:
            agreeing = (1 << host.count) - 1
            for u, v in together:
                agreeing &= host.together[image[u]][image[v]]
            for u, v in apart:
                agreeing &= ~host.together[image[u]][image[v]]
            if not agreeing:
                return None
            found.append(next(bits(agreeing)))
        return found
