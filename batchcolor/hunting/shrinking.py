"""Simplifies an input for as long as it stays as bad."""

import itertools
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ..graphs.small import bits
from .inputs import Input
from .space import Space
from .trials import Trial

#: Plays some inputs, and may stop short when time is up.
Play = Callable[[Sequence[Input]], list[Trial]]


def shrink(
    worst: Trial, space: Space, play: Play, going: Callable[[], bool], thorough: bool
) -> Trial:
    """Unless it is `thorough`, it only removes vertices and the gaps between ends."""
    steps = [_cores, _fewer_vertices, _ranked, *([_plainer, _two_fewer] if thorough else [])]
    while True:
        before = worst
        for step in steps:
            # After a success it goes on from about the same place, and does not start over.
            simpler, tried = step(worst), 0
            while going() and (candidate := next(simpler, None)) is not None:
                trial = play([candidate])[0] if space.in_class(candidate) else None
                if trial is not None and _is_as_bad(trial, worst):
                    worst = trial
                    simpler = itertools.islice(step(worst), tried, None)
                else:
                    tried += 1
        if worst is before or not going():
            return worst


def _is_as_bad(trial: Trial, worst: Trial) -> bool:
    if worst.is_faulty:
        return (trial.forfeit, trial.refuted) == (worst.forfeit, worst.refuted)
    is_as_sure = trial.is_scored >= worst.is_scored and len(trial.costs) >= len(worst.costs)
    return is_as_sure and not trial.is_faulty and trial.ratio >= worst.ratio


def _cores(worst: Trial) -> Iterator[Input]:
    """A vertex of the largest color, a neighbor of it for each smaller color, and so on down.

    This guesses that a vertex owes its color to such neighbors. If so, it drops the rest at once.
    """
    hunted, colors = worst.input, worst.colors
    if not colors:
        return
    tops = [vertex for vertex, color in enumerate(colors) if color == max(colors)]
    for top, same_batch_too in itertools.product(tops[:2], (False, True)):
        kept = [top]
        for vertex in kept:
            reasons: dict[int, int] = {}
            for neighbor in bits(hunted.masks[vertex]):
                color, batch = colors[neighbor], hunted.batches[neighbor]
                is_reason = color < colors[vertex] and batch <= hunted.batches[vertex]
                is_reason |= same_batch_too and batch == hunted.batches[vertex]
                if is_reason and (color not in reasons or neighbor in kept):
                    reasons[color] = neighbor
            kept += [neighbor for neighbor in reasons.values() if neighbor not in kept]
        if len(kept) < len(hunted):
            yield hunted.arranged(sorted(kept))


def _fewer_vertices(worst: Trial) -> Iterator[Input]:
    hunted = worst.input
    for width in (len(hunted) // 2, len(hunted) // 4, len(hunted) // 8):
        for start in range(0, len(hunted), width) if width > 1 else ():
            yield hunted.without(*range(start, start + width))
    if len(hunted) > 1:
        yield from (hunted.without(vertex) for vertex in reversed(range(len(hunted))))


def _ranked(worst: Trial) -> Iterator[Input]:
    if (ranked := worst.input.ranked()) != worst.input:
        yield ranked


def _two_fewer(worst: Trial) -> Iterator[Input]:
    if 2 < len(hunted := worst.input) <= 20:
        yield from (hunted.without(*pair) for pair in itertools.combinations(range(len(hunted)), 2))


def _plainer(worst: Trial) -> Iterator[Input]:
    """Each has fewer edges, earlier batches, fewer open ends or shorter intervals."""
    hunted = worst.input
    for edge in hunted.edges:
        yield replace(hunted, edges=tuple(other for other in hunted.edges if other != edge))
    for batch in sorted(set(hunted.batches) - {1}):
        yield replace(hunted, batches=tuple(b - (b >= batch) for b in hunted.batches))
    points = hunted.points()
    for left, right in itertools.pairwise([-1, *points]):
        for closer in sorted({right - left - 1, (right - left) // 2, 1}, reverse=True):
            if 0 < closer < right - left:
                yield hunted.with_points({x: x - closer * (x >= right) for x in points})
    for vertex, (lo, hi, closed) in enumerate(hunted.intervals):
        if closed != "both":
            yield hunted.with_ends(vertex, (lo, hi, "both"))
        elif inner := points[bisect_right(points, lo) : bisect_left(points, hi)]:
            yield hunted.with_ends(vertex, (inner[0], hi, closed))
            yield hunted.with_ends(vertex, (lo, inner[-1], closed))
