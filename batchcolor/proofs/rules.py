"""THE GAME. An adversary reveals a graph in batches, and an algorithm colors each batch for good.

Online, a batch is one vertex. A set is written as an integer, with one bit for each member.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, count
from typing import Any

Graph = tuple[int, ...]  # for each vertex, its neighbors
Colors = tuple[int, ...]  # for the first vertices, their colors from 1
Pairs = Sequence[Sequence[int]]  # edges or intervals
Json = dict[str, Any]


class Flaw(Exception):
    """A file does not prove what it says."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Flaw(complaint)


def bits(members: int) -> Iterator[int]:
    while members:
        yield (members & -members).bit_length() - 1
        members &= members - 1


def renamed(colors: Iterable[int]) -> Colors:
    """In the order of their first use. 0 stands for no color, and stays."""
    names = {0: 0}
    return tuple([names.setdefault(color, len(names)) for color in colors])


def graph_of(size: int, edges: Pairs) -> Graph:
    graph = [0] * size
    for u, v in edges:
        graph[u], graph[v] = graph[u] | 1 << v, graph[v] | 1 << u
    return tuple(graph)


def overlaps(intervals: Pairs) -> Pairs:
    pairs = combinations(enumerate(intervals), 2)
    return [(u, v) for (u, (a, b)), (v, (c, d)) in pairs if a < d and c < b]


def edges_of(graph: Graph) -> Pairs:
    return [(u, v) for v, neighbors in enumerate(graph) for u in bits(neighbors % 2**v)]


def sides(graph: Graph) -> dict[int, tuple[int, int]]:
    """For each vertex, the first one of its component, and the parity of a path from there."""
    found: dict[int, tuple[int, int]] = {}
    for root in range(len(graph)):
        reached = [(root, 0)]
        for v, side in reached:
            if v not in found:
                found[v] = root, side
                reached += [(u, 1 - side) for u in bits(graph[v])]
    return found


class Claim:
    """What a file's heading says. `tick` is called often, and may end a check that runs long."""

    def __init__(self, heading: Json, tick: Callable[[], None] = lambda: None) -> None:
        self.kind, self.name, self.tick = heading["kind"], heading["graph_class"], tick
        self.vertices, self.optimum = heading["vertices"], heading.get("optimum")
        self.batches = None if heading["batches"] == "online" else heading["batches"]
        self.objective, self.colors = heading.get("objective", "colors"), heading.get("colors") or 0
        self.is_sum, self.has_intervals = self.objective == "sum", "interval" in self.name
        names = ("any", "bipartite", "planar", "forest", "interval", "proper-interval")
        require(self.name in names and self.objective in ("colors", "sum"), "its game is unknown")
        limits = [n for n in (self.batches, self.optimum) if n is not None]
        require(min([*limits, self.vertices + 1]) > 0, "its limits must be positive")
        ratio = heading.get("ratio") or ""
        is_ratio = re.fullmatch(r"[1-9]\d{0,8}(/[1-9]\d{0,8})?", ratio)
        require(not (ratio or self.is_sum) if self.colors else is_ratio, "it needs one goal")
        self.ratio = Fraction(ratio or 0)
        #: So many colors suffice for every graph of the game.
        by_class = 2 if self.name in ("forest", "bipartite") else math.inf
        self.enough: Any = min(self.optimum or math.inf, by_class)
        self.optimum_of = cache(self._optimum_of)

    def _optimum_of(self, graph: Graph) -> int:
        if self.is_sum:
            return next(n for n in count(1) if any(self.colorings(graph, (), n, is_sum=True)))
        return next(n for n in count(1) if self.is_colorable(graph, n, {}))

    def allowed(self, graph: Graph) -> int:
        """The highest cost with which the algorithm has not lost."""
        if self.colors:
            return int(self.colors - 1)
        limit = self.ratio * self.optimum_of(graph)
        return math.floor(limit) if self.kind == "defense" else math.ceil(limit) - 1

    def colorings(
        self, graph: Graph, colors: Colors, most: int, is_sum: bool = False, stop: Any = None
    ) -> Iterator[Colors]:
        """The proper ways to go on from `colors` at a cost of at most `most`, or until `stop`.
        Except for a sum, the colors that are not in use are alike, so only the first is tried."""
        self.tick()
        v, used = len(colors), max(colors, default=0)
        cost = sum(colors) + len(graph) - v if is_sum else used
        if cost <= most and (v == len(graph) or (stop and stop(colors))):
            yield colors
        elif cost <= most:
            taken = {colors[u] for u in bits(graph[v] % 2**v)}
            for color in range(1, 2 + (most - cost if is_sum else used)):
                if color not in taken:
                    yield from self.colorings(graph, (*colors, color), most, is_sum, stop)

    def is_colorable(self, graph: Graph, most: int, start: dict[int, int]) -> bool:
        """Whether a coloring of some vertices extends to all, with the colors up to `most`."""
        untried = [start]
        while untried:
            self.tick()
            given = untried.pop()
            left = sum(1 << v for v in range(len(graph)) if v not in given)
            met = {v: {given[u] for u in bits(graph[v] & ~left)} for v in bits(left)}
            # A vertex that cannot come to meet every color may wait until the others have theirs.
            while easy := [
                v for v in bits(left) if len(met[v]) + (graph[v] & left).bit_count() < most
            ]:
                left -= sum(1 << v for v in easy)
            if not left:
                return True
            *_, v = max((len(met[v]), (graph[v] & left).bit_count(), v) for v in bits(left))
            colors = range(1, 1 + min(most, max(given.values(), default=0) + 1))
            untried += [given | {v: color} for color in colors if color not in met[v]]
        return False

    def is_in_class(self, graph: Graph, intervals: Pairs) -> bool:
        if self.name == "proper-interval":
            return sorted(intervals) == sorted(intervals, key=lambda ends: ends[1])  # type: ignore[type-var]
        if self.name == "planar":
            return self.is_planar(graph)
        side, edges = sides(graph), edges_of(graph)
        if self.name == "forest":
            return len(edges) == len(graph) - len({root for root, _ in side.values()})
        return self.name != "bipartite" or all(side[u] != side[v] for u, v in edges)

    def is_planar(self, graph: Graph) -> bool:
        """Whether in some drawing all disjoint edges cross evenly (Hanani 1934, Tutte 1970).
        Draw it on a circle. Every other drawing has the parities that come from pulling edges
        over vertices, so this is a linear system modulo 2."""
        pulls: dict[tuple[Any, int], int] = {}
        odd, basis = 0, {0: 0}
        pairs = ((e, f) for e, f in combinations(edges_of(graph), 2) if not {*e} & {*f})
        for pair, (e, f) in enumerate(pairs):
            self.tick()
            odd |= ((e[0] < f[0] < e[1]) != (e[0] < f[1] < e[1])) << pair
            for pull in ((e, f[0]), (e, f[1]), (f, e[0]), (f, e[1])):
                pulls[pull] = pulls.get(pull, 0) | 1 << pair
        for rest in [*pulls.values(), odd]:
            self.tick()
            while rest and rest.bit_length() in basis:
                rest ^= basis[rest.bit_length()]
            basis[rest.bit_length()] = rest
        return not rest
