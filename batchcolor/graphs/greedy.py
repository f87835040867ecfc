"""Greedy colorings, for the solver and for algorithms. `forbidden[v]` lists colors v must avoid."""

from collections.abc import Iterable

import numpy as np

from ..base.kernels import Int32s, Int64s, Kernel, ReadOnlyInt32s
from .arrays import Ints, Lists, PackedLists

#: DSATUR returns to Python, which looks for Ctrl-C, after this many edge ends.
_SLICE = 1_000_000
#: A pass of DSATUR costs about as much as this many of First-Fit.
_DSATUR_PASSES = 4


def smallest_free(taken: Iterable[int]) -> int:
    """For a single vertex. The colors that are taken must be distinct and ascending."""
    free = 1
    for color in taken:
        if color != free:
            break
        free += 1
    return free


def first_fit(neighbors: Lists, order: Iterable[int], forbidden: Lists | None = None) -> list[int]:
    colors = np.zeros(len(neighbors), np.int32)
    fill_in(colors, neighbors, order, forbidden)
    return colors.tolist()


def fill_in(
    colors: Ints, neighbors: Lists, order: Iterable[int], forbidden: Lists | None = None
) -> None:
    """First-Fit for the vertices of `order`, around the `colors` that others have (0 for none)."""
    graph, avoided = _packed(neighbors, forbidden)
    if isinstance(order, range):
        order = np.arange(order.start, order.stop, order.step)
    turns = np.array(order if isinstance(order, np.ndarray) else list(order), np.int32)
    size = graph.entries + len(avoided.flat)
    lists = graph.starts, graph.flat, avoided.starts, avoided.flat
    _first_fit.for_size(size)(*lists, turns, colors, np.zeros(size + 1, np.int32))


def _packed(neighbors: Lists, forbidden: Lists | None) -> tuple[PackedLists, PackedLists]:
    avoided = PackedLists.of(forbidden) if forbidden else PackedLists.empty(len(neighbors))
    return PackedLists.of(neighbors), avoided


@Kernel
def _first_fit(
    starts: Int64s,
    neighbors: Int32s,
    forbidden_starts: Int64s,
    forbidden: Int32s,
    order: Int32s,
    colors: Int32s,
    taken: Int32s,
) -> int:
    """A color is taken for the present vertex if `taken` has the number of its turn there."""
    turn, room = 0, len(taken)
    for vertex in order:
        turn += 1
        for at in range(starts[vertex], starts[vertex + 1]):
            taken[colors[neighbors[at]]] = turn
        for at in range(forbidden_starts[vertex], forbidden_starts[vertex + 1]):
            if forbidden[at] < room:
                taken[forbidden[at]] = turn
        color = 1
        while taken[color] == turn:
            color += 1
        colors[vertex] = color
    return turn


def first_fit_on_arrival(edges: Ints, earlier: Ints, count: int) -> list[int]:
    """First-Fit for the `count` vertices that follow those with the `earlier` colors, in order.

    It needs no lists of neighbors: `edges` are sorted by their later end, which is a new vertex.
    """
    colors, taken = np.zeros(count, np.int32), np.zeros(len(edges) + 2, np.int32)
    _on_arrival.for_size(count + edges.size)(edges.ravel(), earlier, colors, taken)
    return colors.tolist()


@Kernel
def _on_arrival(
    ends: ReadOnlyInt32s, earlier: ReadOnlyInt32s, colors: Int32s, taken: Int32s
) -> int:
    """Edge i is `ends[2i]`, `ends[2i + 1]`. `taken` is as in `_first_fit`."""
    start, at, stop, room = len(earlier), 0, len(ends), len(taken)
    for new in range(len(colors)):
        turn = new + 1
        while at < stop and ends[at + 1] == start + new:
            neighbor = ends[at]
            color = earlier[neighbor] if neighbor < start else colors[neighbor - start]
            if color < room:
                taken[color] = turn
            at += 2
        free = 1
        while taken[free] == turn:
            free += 1
        colors[new] = free
    return len(colors)


def dsatur(neighbors: Lists, forbidden: Lists | None = None) -> list[int]:
    """Next is the vertex that sees the most colors, then the one of highest degree."""
    graph, avoided = _packed(neighbors, forbidden)
    count, size = len(graph), graph.entries + len(avoided.flat)
    order = np.argsort(-graph.lengths, kind="stable")
    heap, places = np.arange(count, dtype=np.int64), np.empty(count, np.int32)
    places[order] = heap
    seen_starts = 2 * (graph.starts + avoided.starts) + np.arange(count + 1)
    seen, colors = np.zeros(seen_starts[-1], np.int32), np.zeros(count, np.int32)
    lists = graph.starts, graph.flat, avoided.starts, avoided.flat, seen_starts, seen
    kernel, turn = _dsatur.for_size(_DSATUR_PASSES * size), 0
    while turn < 2 * count:
        turn = kernel(*lists, order, heap, places, colors, turn, _SLICE)
    return colors.tolist()


@Kernel
def _dsatur(
    starts: Int64s,
    neighbors: Int32s,
    forbidden_starts: Int64s,
    forbidden: Int32s,
    seen_starts: Int64s,
    seen: Int32s,
    order: Int64s,
    heap: Int64s,
    places: Int32s,
    colors: Int32s,
    turn: int,
    steps: int,
) -> int:
    """Each vertex has a turn to see its forbidden colors, and then each has one to be colored.

    A key in the `heap` is a vertex's place in `order`, less 2³² for each color that it sees.
    `places` says where in the heap each vertex is. Returns the next turn.
    """
    count = len(colors)
    while turn < 2 * count and steps > 0:
        if turn < count:
            vertex = turn
            for at in range(forbidden_starts[vertex], forbidden_starts[vertex + 1]):
                slot = _slot(seen_starts, seen, vertex, forbidden[at])
                if not seen[slot]:
                    seen[slot] = forbidden[at]
                    _rise(order, heap, places, places[vertex], heap[places[vertex]] - 2**32)
            steps -= 1 + forbidden_starts[vertex + 1] - forbidden_starts[vertex]
        else:
            vertex = order[heap[0] & 0xFFFFFFFF]
            _drop_top(order, heap, places, 2 * count - turn - 1)
            color = 1
            while seen[_slot(seen_starts, seen, vertex, color)]:
                color += 1
            colors[vertex] = color
            for at in range(starts[vertex], starts[vertex + 1]):
                neighbor = neighbors[at]
                if not colors[neighbor]:
                    slot = _slot(seen_starts, seen, neighbor, color)
                    if not seen[slot]:
                        seen[slot] = color
                        _rise(order, heap, places, places[neighbor], heap[places[neighbor]] - 2**32)
            steps -= 10 + starts[vertex + 1] - starts[vertex]
        turn += 1
    return turn


def _slot(starts: Int64s, seen: Int32s, vertex: int, color: int) -> int:
    """Where the vertex's hash table, which is never full, has this color or would put it."""
    start, stop = starts[vertex], starts[vertex + 1]
    slot: int = start + color * 2654435761 % 2**32 * (stop - start) // 2**32
    while seen[slot] and seen[slot] != color:
        slot = slot + 1 if slot + 1 < stop else start
    return slot


def _rise(order: Int64s, heap: Int64s, places: Int32s, place: int, key: int) -> None:
    """Put a key into the heap at this place, or as far above it as it belongs."""
    while place and key < heap[(place - 1) >> 1]:
        heap[place] = heap[(place - 1) >> 1]
        places[order[heap[place] & 0xFFFFFFFF]] = place
        place = (place - 1) >> 1
    heap[place] = key
    places[order[key & 0xFFFFFFFF]] = place


def _drop_top(order: Int64s, heap: Int64s, places: Int32s, last: int) -> None:
    """The gap at the top sinks to a leaf, and the key from the `last` place fills it."""
    place, child = 0, 1
    while child < last:
        if child + 1 < last and heap[child + 1] < heap[child]:
            child += 1
        heap[place] = heap[child]
        places[order[heap[place] & 0xFFFFFFFF]] = place
        place, child = child, 2 * child + 1
    _rise(order, heap, places, place, heap[last])
