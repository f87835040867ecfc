"""Grows a bad input by repeating a part of it, once, twice and so on."""

from collections.abc import Callable, Sequence
from itertools import combinations
from random import Random
from typing import Any, TypeAlias

from ..graphs.small import depth_of
from .inputs import Ends, Input
from .scoreboard import Scoreboard
from .trials import Trial

#: Gives the input with so many layers of its part. One layer is the input as it was.
Pattern: TypeAlias = Callable[[int], Input]


def extend(base: Trial, board: Scoreboard, rng: Random) -> None:
    """Try one pattern, and follow it for as long as each input is worse than the last."""
    old, space = base.input, board.space
    room = space.vertices - len(old)
    size = min(rng.choice((1, 2, 2, 3, 3, 3, 4, 4, 5, 6, len(old))), len(old), room)
    if size < 1:
        return
    part, is_connected = {rng.randrange(len(old))}, rng.random() < 0.5
    while len(part) < size:
        near = sorted({u for v in part for u in old.neighbors[v]} - part) if is_connected else []
        part.add(rng.choice(near or range(len(old))))
    pattern = _pattern(old, part, rng)
    terms, layers, most = [base], 2, 1 + room // size
    while layers <= most and board.is_open() and space.in_class(grown := pattern(layers)):
        # Each layer adds at most its size to the colors, and that must outweigh a deeper point.
        if layers == 2 and (depth_of(grown.spans) - base.fewest) * base.ratio >= size:
            return
        [trial] = board.play([grown], bar=terms[-1].ratio)
        if not trial.is_scored or trial.ratio <= terms[-1].ratio:
            break
        terms.append(trial)
        layers = layers + 1 if layers in (2, 3, most) else min(layers * 3 // 2, most)
    board.note_series(terms)


def _pattern(old: Input, part: set[int], rng: Random) -> Pattern:
    size, members = len(old), sorted(part)
    arrival = _Stretching(range(size), part, rng)
    line = _Stretching(
        old.points(),
        {end for v in part for end in old.intervals[v][:2]} if old.intervals else set(),
        rng,
    )
    # Which members of two different layers are neighbors.
    along, across, itself = (rng.random() < 0.3 for _ in range(3))
    links = [
        (u, v)
        for u in members
        for v in members
        if (itself if u == v else along if v in old.neighbors[u] else across)
    ]

    def with_layers(layers: int) -> Input:
        copies = [(v, 0) for v in range(size)] + [(v, n) for n in range(1, layers) for v in members]
        copies.sort(key=lambda copy: arrival.place(copy[0], copy[1], layers))
        batches = tuple([old.batches[v] for v, _ in copies])
        if old.intervals:
            rows: list[Ends] = []
            for vertex, layer in copies:
                lo, hi, how = old.intervals[vertex]
                rows.append((line.place(lo, layer, layers), line.place(hi, layer, layers), how))
            return Input(batches, (), tuple(rows)).arranged()
        at = {copy: place for place, copy in enumerate(copies)}
        edges = {
            (at[u, layer * (u in part)], at[v, layer * (v in part)])
            for u, v in old.edges
            for layer in range(layers)
        }
        edges |= {(at[u, m], at[v, n]) for m, n in combinations(range(layers), 2) for u, v in links}
        return Input(batches, tuple(edges)).arranged()

    return with_layers


class _Stretching:
    """Makes room on a line. The `marked` points fall into runs, and each run comes once a layer."""

    def __init__(self, points: Sequence[float], marked: set[Any], rng: Random) -> None:
        runs: list[list[float]] = []
        joining = rng.choice((0, 0.5, 1, 1))
        for before, point in zip([None, *points], points, strict=False):
            if point in marked and before in marked and rng.random() < joining:
                runs[-1].append(point)
            else:
                runs.append([point])
        #: For each point: the width of the runs before its own, of its own, and if that is turned.
        self._runs: dict[float, tuple[float, float, bool]] = {}
        passed, turning = 0.0, rng.choice((0, 0, 0.5, 1))
        for run in runs:
            width = run[-1] - run[0] + 1 if run[0] in marked else 0
            self._runs |= dict.fromkeys(run, (passed, width, rng.random() < turning))
            passed += width

    def place(self, point: float, layer: int, layers: int) -> int:
        passed, width, is_turned = self._runs[point]
        return int(
            point + passed * (layers - 1) + width * (layers - 1 - layer if is_turned else layer)
        )
