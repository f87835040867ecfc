"""Three batches in 5 colors if ω = 3. docs/three-batches.md has the proof.

A *stretch of depth t* is a piece of the line with at most t intervals over each point. The first
two batches are colored so that one of depth 2 meets at most 3 colors, and one of depth 1 at most 2.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from batchcolor.graphs.intervals import Intervals

from ._chains import chains_in_rounds

#: What happens at an end, unless the open interval with that index, from 0, stops there.
_NEW_STARTS, _OLD_END = -1, -2


class _State(NamedTuple):
    #: The colors of the new intervals that are open, in the order of their starts.
    open: tuple[int, ...] = ()
    #: The colors met so far in the present stretch of depth 2, and of depth 1, as bits.
    in_two: int = 0
    in_one: int = 0


def second_batch(intervals: Intervals, old: list[int]) -> list[int]:
    """The colors of the intervals after the `old` ones, which come from a stack. ω is at most 3.

    A sweep keeps every state that some coloring reaches, and one is then traced back.
    """
    states, old_open = frozenset([_State()]), 0
    new_open: list[int] = []
    steps = []
    for vertex, starts in intervals.ends_in_order():
        if vertex < len(old):
            event, old_open = _OLD_END, old_open ^ 1 << old[vertex]
        elif starts:
            event = _NEW_STARTS
            new_open.append(vertex)
        else:
            event = new_open.index(vertex)
            new_open.remove(vertex)
        states, came_from = _step(states, event, old_open)
        steps.append((vertex, event, came_from))
    colors, state = {}, min(states)
    for vertex, event, came_from in reversed(steps):
        if event == _NEW_STARTS:
            colors[vertex] = state.open[-1]
        state = came_from[state]
    # The old colors are 1, 2, …, and the others follow them with no gap.
    names = {color: name for name, color in enumerate(sorted({*old, *colors.values()}), 1)}
    return [names[colors[vertex]] for vertex in range(len(old), len(intervals))]


@lru_cache(20_000)
def _step(
    states: frozenset[_State], event: int, old_open: int
) -> tuple[frozenset[_State], dict[_State, _State]]:
    """The states after one more end, and for each a state that it comes from."""
    came_from = {}
    for state in sorted(states):
        if event == _NEW_STARTS:
            choices = [(*state.open, color) for color in range(1, 6) if color not in state.open]
        else:
            choices = [tuple(color for at, color in enumerate(state.open) if at != event)]
        for colors in choices:
            new_open = sum(1 << color for color in colors)
            here = old_open | new_open
            in_two = state.in_two | here if here.bit_count() <= 2 else 0
            in_one = state.in_one | here if here.bit_count() <= 1 else 0
            if not old_open & new_open and in_two.bit_count() <= 3 and in_one.bit_count() <= 2:
                came_from[_State(colors, in_two, in_one)] = state
    return frozenset(came_from), came_from


def third_batch(intervals: Intervals, old: list[int]) -> list[int]:
    """In each piece, a round takes the two lowest colors that the piece does not meet.

    A piece is connected by the later rounds too, so it lies within one piece of each earlier round.
    """
    colors = np.array(old + [0] * (len(intervals) - len(old)))
    chains = np.array([-2] * len(old) + chains_in_rounds(intervals, len(old)))
    for turn in range(chains.max(initial=-1) // 2 + 1):
        own = np.flatnonzero(chains // 2 >= turn)
        own = own[np.argsort(intervals.first[own])]
        reach = np.maximum.accumulate(intervals.last[own])
        begins = np.concatenate([[True], intervals.first[own][1:] > reach[:-1]])
        lo, hi = intervals.first[own][begins], reach[np.roll(begins, -1)]
        met: list[set[int]] = [set() for _ in lo]
        firsts, stops = (
            np.searchsorted(hi, intervals.first),
            np.searchsorted(lo, intervals.last, "right"),
        )
        for color, first, stop in zip(colors.tolist(), firsts, stops, strict=True):
            for piece in range(first, stop):
                met[piece].add(color)
        for vertex, piece in zip(own, np.cumsum(begins) - 1, strict=True):
            if chains[vertex] // 2 == turn:
                free = sorted(set(range(1, len(met[piece]) + 3)) - met[piece])
                colors[vertex] = free[chains[vertex] % 2]
    return list(colors[len(old) :].tolist())
