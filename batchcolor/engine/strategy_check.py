"""Checks a strategy against every legal reply. It takes nothing from the search that found it.

It keeps one invariant: in a real game, a position's colored vertices stand for real vertices with
the same colors, up to their names, and a batch that is legal in the position is legal for real.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import networkx as nx

from ..game.strategy import Position, Reply, Strategy

Colors = tuple[int, ...]


class Flaw(Exception):
    """The strategy does not do what it says."""


def check_strategy(strategy: Strategy) -> Iterator[str]:
    """Yields what it has found to be true, and raises `Flaw` at the first thing that is not."""
    positions = strategy.positions
    _require(not positions[0].colors, "position 0 must have no colored vertices")
    # From each position on, the most vertices and the most batches that are still revealed.
    vertices, batches = [0] * len(positions), [0] * len(positions)
    for at, position in reversed(list(enumerate(positions))):
        try:
            _check_position(strategy, position)
            onward = _check_replies(strategy, at)
        except Flaw as flaw:
            raise Flaw(f"position {at}: {flaw}") from None
        vertices[at] = position.new + max((vertices[later] for later in onward), default=0)
        batches[at] = 1 + max((batches[later] for later in onward), default=0)
    limit = f", and {strategy.optimum} colors suffice for it" if strategy.optimum else ""
    yield f"every graph is in the class {strategy.graph_class}{limit}"
    replies = sum(len(position.replies) for position in positions)
    extent = f"{len(positions):,} positions, {replies:,} links"
    yield f"every legal reply leads to {strategy.goal} ({extent})"
    _require(vertices[0] <= strategy.vertices, f"a game can take {vertices[0]} vertices")
    is_online = strategy.batches == "online"
    _require(
        is_online or batches[0] <= int(strategy.batches), f"a game can take {batches[0]} batches"
    )
    yield f"no game takes more than {vertices[0]} vertices and {batches[0]} batches"


def open_replies(
    strategy: Strategy, position: Position, stop: Callable[[Colors], bool]
) -> Iterator[Colors]:
    """The legal replies that keep clear of the goal, each cut short where `stop` says so.

    Of replies that symmetries turn into one another, the one that sorts first is always there.
    """
    graph, old = graph_of(position), position.colors
    goal = strategy.colors or strategy.fraction * _least_cost(graph, strategy.objective)

    def extend(reply: Colors) -> Iterator[Colors]:
        colors = old + reply
        cost = (
            sum(colors) + len(graph) - len(colors)
            if strategy.objective == "sum"
            else max(1, len(set(colors)))
        )
        if cost >= goal or strategy.lowering(position, reply):
            return
        if stop(reply) or len(reply) == position.new:
            yield reply
            return
        taken = {colors[u] for u in graph[len(colors)] if u < len(colors)}
        most = int(goal) if strategy.objective == "sum" else len(set(colors)) + 1
        for color in range(1, most + 1):
            if color not in taken:
                yield from extend((*reply, color))

    return extend(())


def graph_of(position: Position) -> "nx.Graph[int]":
    graph: nx.Graph[int] = nx.empty_graph(position.size)
    graph.add_edges_from(position.edges)
    for (u, (a, b)), (v, (c, d)) in itertools.combinations(enumerate(position.intervals), 2):
        if a <= d and c <= b:
            graph.add_edge(u, v)
    return graph


def _check_position(strategy: Strategy, position: Position) -> None:
    intervals, old = position.intervals, len(position.colors)
    _require(strategy.batches != "online" or position.new == 1, "online, a batch is one vertex")
    is_named = set(position.colors) == set(range(1, len(set(position.colors)) + 1))
    _require(is_named or strategy.objective == "sum", "its colors must be 1, 2, … with no gap")
    if strategy.has_intervals:
        ends = {end for interval in intervals for end in interval}
        fits = len(ends) == 2 * len(intervals) == 2 * position.size and all(
            a < b for a, b in intervals
        )
        _require(fits and not position.edges, "it needs one interval a vertex, with distinct ends")
    else:
        fits = all(u < v < position.size for u, v in position.edges)
        _require(fits and not intervals, "each edge must be two of its vertices, the smaller first")
    graph = graph_of(position)
    in_class: dict[str, Callable[[], bool]] = {
        "any": lambda: True,
        "forest": lambda: nx.is_forest(graph),
        "bipartite": lambda: nx.is_bipartite(graph),
        "planar": lambda: nx.is_planar(graph),
        "interval": lambda: True,
        "proper-interval": lambda: sorted(intervals) == sorted(intervals, key=lambda ends: ends[1]),
    }
    _require(
        in_class[strategy.graph_class](), f"its graph is not in the class {strategy.graph_class}"
    )
    if (most := strategy.optimum) is not None:
        _require(_is_colorable(graph, most), f"{most} colors do not suffice for its graph")
    for classes in position.colorings:
        _require(
            len(classes) == len(graph)
            and len(set(classes)) <= (most or len(graph))
            and all(classes[u] != classes[v] for u, v in graph.edges),
            f"{list(classes)} is no coloring of its graph within the optimum",
        )
    for symmetry in position.symmetries:
        image = [*range(old), *(old + at for at in symmetry)]
        _require(sorted(image) == list(graph) and not intervals, f"{list(symmetry)} is no symmetry")
        _require(
            all(graph.has_edge(image[u], image[v]) for u, v in graph.edges),
            f"{list(symmetry)} is no symmetry",
        )


def _check_replies(strategy: Strategy, at: int) -> set[int]:
    """Returns the positions that the replies lead to."""
    position = strategy.positions[at]
    listed, graph, onward = (
        {reply.colors: reply for reply in position.replies},
        graph_of(position),
        set(),
    )
    _require(len(listed) == len(position.replies), "it lists a reply twice")
    for colors in open_replies(strategy, position, listed.__contains__):
        _require(colors in listed, f"it has no answer to the reply {list(colors)}")
        reply = listed[colors]
        _require(
            at < reply.next < len(strategy.positions), f"{list(colors)} leads to no later position"
        )
        later = strategy.positions[reply.next]
        _require(
            _stands_for(strategy, later, position, graph, reply),
            f"position {reply.next} does not stand for the reply {list(colors)}",
        )
        onward.add(reply.next)
    return onward


def _stands_for(
    strategy: Strategy, later: Position, position: Position, graph: "nx.Graph[int]", reply: Reply
) -> bool:
    colors, image = position.colors + reply.colors, reply.vertices
    if len(image) != len(later.colors) or any(vertex >= len(colors) for vertex in image):
        return False
    names = set(zip(later.colors, [colors[vertex] for vertex in image], strict=True))
    is_renaming = len(names) == len(set(later.colors)) == len({name for _, name in names})
    if not is_renaming or (strategy.objective == "sum" and any(a != b for a, b in names)):
        return False

    if position.colorings:
        possible = {_pattern([classes[v] for v in image]) for classes in position.colorings}
        return all(_pattern(classes[: len(image)]) in possible for classes in later.colorings)
    if strategy.has_intervals:
        ends = [position.intervals[vertex] for vertex in image]
        ends = [(-hi, -lo) for lo, hi in ends] if reply.mirrored else ends
        return sorted(image) == list(graph) and _order(ends) == _order(
            later.intervals[: len(image)]
        )
    known = nx.empty_graph(len(image))
    known.add_edges_from(edge for edge in later.edges if edge[1] < len(image))
    if strategy.ratio or strategy.graph_class == "planar":
        edges = {frozenset((image[u], image[v])) for u, v in known.edges}
        return sorted(image) == list(graph) and edges == set(map(frozenset, graph.edges))

    # A smaller graph will do, if its components lie in different ones here, so that it shows every
    # cycle that a batch closes; and if each of its colorings with few colors extends to one here.
    most = 2 if strategy.graph_class == "bipartite" and strategy.optimum != 1 else strategy.optimum
    homes = {v: part for part in map(frozenset, nx.connected_components(graph)) for v in part}
    parts = [sorted(part) for part in nx.connected_components(known)]
    if len({homes[image[part[0]]] for part in parts}) < len(parts):
        return False
    for part in parts:
        home = homes[image[part[0]]]
        if any(image[vertex] not in home for vertex in part):
            return False
        if most is not None and (strategy.graph_class != "forest" or most == 1):
            here = _colorings(graph, min(home), most)
            possible = {_pattern([coloring[image[v]] for v in part]) for coloring in here}
            if any(
                _pattern([own[v] for v in part]) not in possible
                for own in _colorings(known, part[0], most)
            ):
                return False
    return True


def _order(intervals: Sequence[tuple[int, int]]) -> list[int]:
    ends = [end for interval in intervals for end in interval]
    return sorted(range(len(ends)), key=ends.__getitem__)


def _pattern(colors: Sequence[int]) -> tuple[int, ...]:
    """The same for colorings that differ in the names of their colors alone."""
    return tuple([colors.index(color) for color in colors])


def _colorings(graph: "nx.Graph[int]", root: int, most: int) -> list[dict[int, int]]:
    """The colorings of the root's component with at most so many colors, up to their names."""
    colorings: list[dict[int, int]] = [{}]
    for vertex in nx.dfs_preorder_nodes(graph, root):
        neighbors = list(graph[vertex])
        colorings = [
            coloring | {vertex: color}
            for coloring in colorings
            for color in range(min(most, max(coloring.values(), default=-1) + 2))
            if color not in map(coloring.get, neighbors)
        ]
    return colorings


def _is_colorable(graph: "nx.Graph[int]", most: int) -> bool:
    if len(set(nx.greedy_color(graph, "connected_sequential").values())) <= most:
        return True
    return all(_colorings(graph, min(part), most) for part in nx.connected_components(graph))


def _least_cost(graph: "nx.Graph[int]", objective: str) -> int:
    if objective == "colors":
        return next(most for most in itertools.count(1) if _is_colorable(graph, most))

    @cache
    def least_sum(left: frozenset[int]) -> int:
        """Every vertex that is left pays 1 more, and a maximal independent set is then done."""
        done = nx.find_cliques(nx.complement(graph.subgraph(left)))
        return len(left) + min((least_sum(left - set(vertices)) for vertices in done), default=0)

    return least_sum(frozenset(graph))


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise Flaw(complaint)
