"""How often, and how soon, a hunt reaches the worst case that is known."""

import re
import statistics
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from batchcolor import Batch, View
from batchcolor.graphs.greedy import first_fit
from batchcolor.hunting.chase import chase
from batchcolor.hunting.request import HuntRequest

from .measuring import Figure

_SEEDS = range(101, 111)


class _Case(NamedTuple):
    algorithm: Any
    graph_class: str
    batches: int | str
    vertices: int
    cost: int
    optimum: int
    seconds: int = 30


def backwards(batch: Batch, view: View) -> list[int]:
    """First-Fit from the end of each batch: a variant that is built in nowhere."""
    order = reversed(range(len(batch.vertices)))
    return first_fit(batch.graph.neighbor_lists(), order, batch.forbidden)


_CASES = [
    _Case("first-fit", "forest", 2, 16, 5, 2),
    _Case("first-fit", "forest", 2, 32, 6, 2),
    _Case("first-fit", "forest", 2, 64, 7, 2, seconds=60),
    _Case("dsatur", "forest", 3, 40, 6, 2),
    _Case("first-fit", "bipartite", 2, 14, 8, 2),
    _Case("cbip", "bipartite", "online", 20, 6, 2),
    _Case("cbip", "bipartite", "online", 22, 7, 2),
    _Case("cbip", "bipartite", "online", 30, 8, 2),
    _Case("first-fit", "interval", 2, 40, 7, 3),
    _Case(backwards, "forest", 2, 64, 7, 2),
    _Case(backwards, "bipartite", 2, 14, 8, 2),
    _Case(backwards, "interval", 2, 40, 7, 3),
]


class _Reached(Exception):
    pass


def _seconds_to_reach(case: _Case, seed: int) -> float | None:
    def stop_at_the_target(news: str) -> None:
        found = re.search(r"cost (\d+) against (\d+)", news)
        if found and int(found[1]) * case.optimum >= case.cost * int(found[2]):
            raise _Reached

    rules = case._asdict()
    del rules["cost"], rules["optimum"]
    began = time.process_time()
    with suppress(_Reached):
        chase(HuntRequest(**rules, seed=seed), stop_at_the_target)
        return None
    return time.process_time() - began


def hunts() -> Iterator[Figure]:
    for case in _CASES:
        times = [time for seed in _SEEDS if (time := _seconds_to_reach(case, seed)) is not None]
        name = getattr(case.algorithm, "__name__", f"`{case.algorithm}`")
        batches = case.batches if case.batches == "online" else f"{case.batches} batches"
        title = (
            f"Hunt of {name}, {case.graph_class}, {batches}, {case.vertices} vertices: "
            f"seeds of 10 that reach {case.cost} against {case.optimum}"
        )
        detail = (
            f"median {statistics.median(times):.1f} s, most {max(times):.1f} s" if times else ""
        )
        yield Figure(title, len(times), detail, at_least=9)
