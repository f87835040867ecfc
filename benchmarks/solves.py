"""How long `solve` takes over games whose values are known."""

import random
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import igraph

import batchcolor
from batchcolor.graphs.small import masks_of
from batchcolor.minimax import canonical
from batchcolor.minimax.question import Question
from batchcolor.minimax.solving import Solving

from .measuring import Figure, medians

_COLORS = [
    *[("forest", None, "online", c, 2 ** (c - 1)) for c in (3, 4, 5)],
    ("forest", None, 2, 4, 8),
    ("bipartite", None, 2, 4, 7),
    *[("bipartite", None, "online", c, n) for c, n in ((4, 6), (5, 11), (6, 17))],
    ("bipartite", None, 3, 5, 11),
    ("bipartite", None, 3, 6, 18),
    ("any", 3, 2, 5, 7),
    ("any", 4, 2, 6, 8),
    ("interval", 2, 3, 4, 8),
    *[("any", 3, "online", c, 2 * c - 3) for c in range(3, 10)],
    ("interval", 2, 2, 3, 4),
    ("interval", 2, "online", 4, 8),
    ("interval", 3, "online", 5, 7),
    ("proper-interval", 3, "online", 5, 7),
]
#: Games that the adversary loses with so many vertices.
_REFUTED = [
    ("any", 3, "online", 10, 17),
    ("bipartite", None, "online", 7, 24),
    ("bipartite", None, 3, 6, 17),
]
_RATIOS = [
    *[("forest", 2, "sum", n, f) for n, f in ((3, "5/4"), (4, "7/5"), (5, "3/2"), (6, "11/7"))],
    ("any", "online", "sum", 5, "3/2"),
    ("any", 2, "colors", 5, "3/2"),
]


def _seconds(expected: object, **question: Any) -> float:
    began = time.process_time()
    solved = batchcolor.solve(**question, seconds=120)
    found = solved.vertices.upper if solved.vertices else solved.fraction
    assert solved.is_final and found == expected, solved
    return time.process_time() - began


def _refutation(name: str, most: int | None, k: Any, colors: int, vertices: int) -> Figure:
    question = Question(graph_class=name, optimum=most, batches=k, colors=colors)
    game = replace(Solving(question).bracket._own, vertices=vertices)
    began = time.process_time()
    assert not game.is_won()
    what = f"seconds to refute {colors} colors with {vertices} vertices on `{name}`, batches {k}"
    return Figure(
        f"`solve`: {what}",
        time.process_time() - began,
        f"{game.search.clock.steps:,} steps",
        at_most=4,
    )


def _canonical_forms() -> Figure:
    rng, pairs = random.Random(0), [(u, v) for v in range(14) for u in range(v)]
    graphs = [rng.sample(pairs, 50) for _ in range(5000)]
    masks, colors = [masks_of(14, edges) for edges in graphs], [1 + v % 7 for v in range(14)]

    def by_igraph() -> None:
        for edges in graphs:
            graph = igraph.Graph(14, edges)
            graph.permute_vertices(graph.canonical_permutation(color=colors)).get_edgelist()

    ours, peer = medians(lambda: [canonical.of_edges(g, colors, False) for g in masks], by_igraph)
    detail = f"{ours:.2f} s against {peer:.2f} s"
    return Figure(
        "Canonical forms of 5,000 colored graphs: times as fast as igraph", peer / ours, detail, 1
    )


def solves() -> Iterator[Figure]:
    colors = [
        _seconds(n, graph_class=name, optimum=most, batches=k, colors=c)
        for name, most, k, c, n in _COLORS
    ]
    ratios = [
        _seconds(fraction, graph_class=name, batches=k, objective=objective, vertices=n)
        for name, k, objective, n, fraction in _RATIOS
    ]
    for kind, times in (("`--colors`", colors), ("`--vertices`", ratios)):
        name = f"`solve` {kind}: seconds for the slowest of {len(times)} known games"
        yield Figure(name, max(times), f"{sum(times):.1f} s in all", at_most=60)
    yield from (_refutation(*game) for game in _REFUTED)
    yield _canonical_forms()
