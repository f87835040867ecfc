"""How long `solve` takes over games whose values are known."""

import time
from collections.abc import Iterator
from typing import Any

import batchcolor

from .measuring import Figure

_COLORS = [
    *[("forest", None, "online", c, 2 ** (c - 1)) for c in (3, 4, 5)],
    ("forest", None, 2, 4, 8),
    ("bipartite", None, 2, 4, 7),
    *[("bipartite", None, "online", c, n) for c, n in ((4, 6), (5, 11), (6, 17))],
    ("bipartite", None, 3, 5, 11),
    ("any", 3, 2, 5, 7),
    *[("any", 3, "online", c, 2 * c - 3) for c in range(3, 10)],
    ("interval", 2, 2, 3, 4),
    ("interval", 2, "online", 4, 8),
    ("interval", 3, "online", 5, 7),
    ("proper-interval", 3, "online", 5, 7),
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
