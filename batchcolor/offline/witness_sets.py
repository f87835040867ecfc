"""Checks the witnesses that rest on independent sets, with none of the solver's code."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from math import gcd
from typing import Any

import networkx as nx
import numpy as np

from ..base.errors import InputError, brief

_UNIT = 1000
#: Each is well above what the solver allows itself. Reaching one takes minutes at most.
_MOST_SAVINGS, _MOST_STATES, _MOST_CELLS, _MOST_STEPS = 2 * 10**7, 2 * 10**6, 3 * 10**9, 10**8


def colors_by_weights(graph: "nx.Graph[int]", vertices: list[int], weights: Any) -> int:
    """The classes must hold all the weight, and none holds more than the heaviest set."""
    _check_amounts("weight", weights, len(vertices), 10**9)
    places = {vertex: at for at, vertex in enumerate(vertices)}
    masks = [sum(1 << places[u] for u in graph[v] if u in places) for v in vertices]
    total: int = sum(weights)
    return total and -(-total // _heaviest(masks, tuple(weights), iter(range(_MOST_STEPS))))


def least_sum_by_prices(graph: "nx.Graph[int]", vertices: list[int], part: Any) -> int:
    """A lower bound for the subgraph on `vertices`, from a part of a witness.

    With the color c, a vertex saves its price less c. The sum of any coloring is the total price
    less what its classes save, and a class saves no more than the best independent set would.
    """
    prices, greatest_savings = part["prices"], _CHECKS[part["check"]]
    _check_amounts("price", prices, len(vertices), _UNIT * len(vertices))
    # Vertices with the same neighbors go into an independent set together, or not at all.
    inside, twins = set(vertices), defaultdict(list)
    for vertex, price in zip(vertices, prices, strict=True):
        twins[frozenset(inside.intersection(graph[vertex]))].append((vertex, price))
    colors = np.arange(_UNIT, max(prices, default=0), _UNIT)
    if len(colors) * len(twins) > _MOST_SAVINGS:
        raise _too_long()
    places = {group[0][0]: at for at, group in enumerate(twins.values())}
    masks = [sum(1 << places[u] for u in around if u in places) for around in twins]
    savings = np.zeros((len(twins), len(colors)), np.int64)
    for row, group in zip(savings, twins.values(), strict=True):
        for _, price in group:
            row += np.maximum(price - colors, 0)
    saved = greatest_savings(masks, savings) if savings.size else 0
    total: int = sum(prices)
    return -((saved - total) // _UNIT)


def _check_amounts(name: str, amounts: Any, count: int, highest: int) -> None:
    if len(amounts) != count or not all(type(a) is int and 0 <= a <= highest for a in amounts):
        raise InputError(f"{brief(amounts)} is not a {name} from 0 to {highest} for each vertex")


def _too_long() -> InputError:
    return InputError("it takes far longer to check than any that the solver gives")


def _by_sweep(masks: list[int], savings: Any) -> int:
    """Decide the vertices in order. All that matters of the past is which ones are still free."""
    # For each first free vertex, the sets of free vertices and the most saved on the way to each.
    arrivals: list[dict[int, Any]] = [{} for _ in range(len(masks) + 1)]
    arrivals[0][(1 << len(masks)) - 1] = np.zeros(savings.shape[1], np.int64)
    states = 0
    for vertex, neighbors in enumerate(masks):
        states += len(arrivals[vertex])
        if states > _MOST_STATES or states * savings.shape[1] > _MOST_CELLS:
            raise _too_long()
        for free, saved in arrivals[vertex].items():
            without = free ^ 1 << vertex
            for rest, now in ((without, saved), (without & ~neighbors, saved + savings[vertex])):
                there = arrivals[(rest & -rest).bit_length() - 1]
                there[rest] = np.maximum(there[rest], now) if rest in there else now
        arrivals[vertex].clear()
    return int(arrivals[-1][0].sum())


def _by_branching(masks: list[int], savings: Any) -> int:
    """Color by color. Savings that differ only by a factor have the same best set."""
    known: dict[tuple[int, ...], int] = {}
    total, steps = 0, iter(range(_MOST_STEPS))
    for column in savings.T.tolist():
        factor = gcd(*column)
        if (weights := tuple(saving // factor for saving in column)) not in known:
            known[weights] = _heaviest(masks, weights, steps)
        total += factor * known[weights]
    return total


def _heaviest(masks: list[int], weights: tuple[int, ...], steps: Iterator[int]) -> int:
    """Of an independent set. The stack holds a weight so far, a bound, and the candidates."""
    best = 0
    stack = [(0, sum(weights), sum(1 << v for v, weight in enumerate(weights) if weight))]
    while stack:
        weight, bound, candidates = stack.pop()
        best = max(best, weight)
        if bound <= best:
            continue
        # A set has at most one vertex of a clique. So take one share off all of a clique's weights,
        # again and again: no set among the vertices used up outweighs the shares so far.
        left, used_up, rests, shares = candidates, 0, list(weights), 0
        while left:
            clique, common = [], left
            while common:
                clique.append(vertex := (common & -common).bit_length() - 1)
                common &= masks[vertex]
            share = min(map(rests.__getitem__, clique))
            shares += share
            for vertex in clique:
                rests[vertex] -= share
                if not rests[vertex]:
                    if weight + shares > best:
                        apart = used_up & ~masks[vertex]
                        stack.append((weight + weights[vertex], weight + shares, apart))
                    left, used_up = left ^ 1 << vertex, used_up | 1 << vertex
            if next(steps, None) is None:
                raise _too_long()
    return best


_CHECKS: dict[str, Callable[[list[int], Any], int]] = {"sweep": _by_sweep, "branch": _by_branching}
