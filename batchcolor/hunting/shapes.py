"""The plain extremes of a class at full size, in several orders and cuts.

A search that climbs from small inputs meets these late or never, and a bug often needs no more.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import cycle, islice, product
from math import isqrt
from random import Random
from typing import Any

from .inputs import Input
from .space import Space

#: The size of the shapes in a check of an algorithm.
PLAIN_VERTICES = 40


def plain_inputs(
    space: Space, most_colors: int | None = None, variations: int | None = None
) -> Iterator[tuple[str, Input]]:
    """Each with its name: all shapes in one batch, and then in so many other orders and cuts."""
    size = space.vertices
    depth = space.most_colors(most_colors)
    make = _interval_shapes if space.has_intervals else _graph_shapes
    shapes: dict[Input, str] = {}
    for name, shape in make(size, depth):
        shape = _first_vertices_in(space, shape)
        if 3 * len(shape) > size and shape not in shapes:
            shapes[shape] = name
            yield name, shape
    seen = set(shapes)
    cuts, orders = [*_cuts(space.batches).items()], [*_ORDERS.items()]
    # Five cuts and four orders: the first five pairs have each of them, and twenty have all pairs.
    pairs = islice(zip(cycle(cuts), cycle(orders)), variations or len(cuts) * len(orders))
    for ((cut, batch_of), (order, arrange)), (shape, name) in product(pairs, shapes.items()):
        ordered, count = shape.arranged(arrange(list(range(len(shape))))), len(shape)
        batches = tuple([batch_of(vertex, count) for vertex in range(count)])
        if (hunted := Input(batches, ordered.edges, ordered.intervals)) not in seen:
            seen.add(hunted)
            yield f"{name}, {order}, {cut}", hunted


def _first_vertices_in(space: Space, shape: Input) -> Input:
    """As many as the class admits. It is hereditary, so it admits any fewer too."""

    def is_outside(last: int) -> bool:
        return not space.in_class(shape.arranged(range(last + 1)))

    # A large dense shape is slow to test, and mostly leaves the class within a few vertices.
    stop = min(8, len(shape))
    if not is_outside(stop - 1):
        if space.in_class(shape):
            return shape
        stop = len(shape)
    return shape.arranged(range(bisect_left(range(stop), True, key=is_outside)))


_ORDERS: dict[str, Callable[[list[int]], list[int]]] = {
    "in order": list,
    "backwards": lambda vertices: vertices[::-1],
    "every other one first": lambda vertices: vertices[::2] + vertices[1::2],
    "shuffled": lambda vertices: Random(0).sample(vertices, len(vertices)),
}


def _cuts(most: int) -> dict[str, Callable[[int, int], int]]:
    """Each gives the batch of a vertex, from its place and the number of vertices."""
    return {
        "in even batches": lambda at, count: 1 + at * most // count,
        "in two halves": lambda at, count: 1 + min(2 * at // count, most - 1),
        "in one batch": lambda at, count: 1,
        "with the last alone": lambda at, count: most if at == count - 1 else 1,
        "with the first alone": lambda at, count: most if at else 1,
    }


def _graph_shapes(size: int, depth: int) -> Iterator[tuple[str, Input]]:
    """`depth` colors suffice for the dense ones."""
    half, side, last = max(size // 2, 1), isqrt(size), size - 1
    earlier_neighbors: dict[str, Callable[[int], Any]] = {
        "a path": lambda v: [v - 1],
        "a clique": lambda v: [u for u in range(v) if (v - u) % depth],
        "a star": lambda v: [0],
        "no edges": lambda v: [],
        "a cycle": lambda v: [v - 1, 0 if v == last else -1],
        "a complete bipartite graph": lambda v: range(half if v >= half else 0),
        "a binary tree": lambda v: [(v - 1) // 2],
        "a matching": lambda v: [v - 1] * (v % 2),
        "a broom": lambda v: [min(v, half) - 1],
        "a comb": lambda v: [v - 2 + v % 2],
        "a crown": lambda v: range(1 - v % 2, v - 1 if v % 2 else v, 2),
        "a grid": lambda v: [v - side, v - 1 if v % side else -1],
        "a fan": lambda v: [0, v - 1],
        "a strip of triangles": lambda v: [v - 2, v - 1],
        "a triangulation": lambda v: [0, 1, v - 1],
        "two hubs": lambda v: [0, 1] * (v > 1),
        "several cliques": lambda v: range(v - v % min(side, depth), v),
    }
    for name, neighbors in earlier_neighbors.items():
        edges = [(u, v) for v in range(size) for u in sorted(set(neighbors(v))) if 0 <= u < v]
        yield name, Input((1,) * size, tuple(edges))


def _interval_shapes(size: int, depth: int) -> Iterator[tuple[str, Input]]:
    """The deep ones are piles of `depth` intervals, side by side."""
    half, side = depth // 2, min(isqrt(size), depth)
    in_a_row: dict[str, Callable[[int], tuple[Any, ...]]] = {
        "a path": lambda i: (3 * i, 3 * i + 4),
        "a clique": lambda i: (2 * i, 2 * (i + depth) - 1),
        "one over many": lambda i: (2 * i, 2 * i + 1) if i else (0, 2 * size),
        "no overlaps": lambda i: (2 * i, 2 * i + 1),
        "touching ends": lambda i: (i, i + 1),
        "open ends back to back": lambda i: (i // side, i // side + 1, "left"),
        "open ends against closed ones": lambda i: (i, i + 1, "neither" if i % 2 else "both"),
        "a band": lambda i: (2 * i, 2 * (i + side) - 1),
        "doubling lengths": lambda i: (
            2 ** (i % 20) + (i // 20 << 21),
            2 ** (i % 20 + 1) + (i // 20 << 21),
        ),
    }
    piled: dict[str, Callable[[int], tuple[int, int]]] = {
        "nested intervals": lambda i: (i, 2 * depth - i),
        "equal intervals": lambda i: (0, 1),
        "equal points": lambda i: (0, 0),
        "equal left ends": lambda i: (0, i + 1),
        "equal right ends": lambda i: (i, depth),
        "many that end where others start": lambda i: (0, 1) if i < half else (1, 2),
    }
    rows = {name: list(map(ends, range(size))) for name, ends in in_a_row.items()}
    for name, ends in piled.items():
        rows[name] = [
            tuple(x + i // depth * 3 * depth for x in ends(i % depth)) for i in range(size)
        ]
    for name, intervals in rows.items():
        yield name, Input((1,) * size, (), tuple((*row, "both")[:3] for row in intervals))
