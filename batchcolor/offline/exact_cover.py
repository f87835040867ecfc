"""Splits the vertices into sets from a list, by Knuth's Algorithm X."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from ..base.kernels import Int32s, Int32Table, Int64s, Kernel
from ..graphs.small import bits
from . import costs
from .budget import Budget

_DEPTH, _FRESH = range(2)
_LISTED, _VERTEX, _PLACE = range(3)


def exact_cover(
    sets: Sequence[int], size: int, budget: Budget
) -> list[int] | Literal[False] | None:
    """Some of the sets, all of one size, that hold each vertex once. None if the budget ends."""
    if not sets:
        return False
    members = np.array([list(bits(mask)) for mask in sets], np.int32)
    levels = size // members.shape[1] + 1
    fitting, path = np.empty((levels + 1, len(sets)), np.int32), np.zeros((levels + 1, 3), np.int32)
    fitting[0], path[0, _LISTED] = np.arange(len(sets)), len(sets)
    covered, options = np.zeros((2, size), np.int32)
    state = np.array([1, 1], np.int64)
    args = members, fitting, path, covered, options, state
    if not budget.run(_cover, costs.EXACT_COVER_STEP, *args):
        return None
    chosen = (fitting[depth, path[depth, _PLACE]] for depth in range(1, state[_DEPTH]))
    return [sets[at] for at in chosen] if state[_DEPTH] else False


@Kernel
def _cover(
    members: Int32Table,
    fitting: Int32Table,
    path: Int32Table,
    covered: Int32s,
    options: Int32s,
    state: Int64s,
    steps: int,
) -> int:
    """Ends at depth 0 if there is no cover, and otherwise one deeper than the last set chosen.

    At each depth, `fitting` lists the sets that miss all those chosen above. `path` has how many
    they are, the vertex that the fewest of them hold, and the place of the set now chosen for it.
    """
    width, depth, is_fresh = members.shape[1], state[_DEPTH], state[_FRESH]
    while depth and steps > 0:
        if is_fresh:
            listed, rarest = 0, -1
            for vertex in range(len(options)):
                options[vertex] = 0
            for place in range(path[depth - 1, _LISTED]):
                candidate, overlap = fitting[depth - 1, place], 0
                for at in range(width):
                    overlap |= covered[members[candidate, at]]
                if not overlap:
                    fitting[depth, listed] = candidate
                    listed += 1
                    for at in range(width):
                        options[members[candidate, at]] += 1
            for vertex in range(len(options)):
                if not covered[vertex] and (rarest < 0 or options[vertex] < options[rarest]):
                    rarest = vertex
            if rarest < 0:
                break
            path[depth, _LISTED], path[depth, _VERTEX], path[depth, _PLACE] = listed, rarest, -1
            steps -= (path[depth - 1, _LISTED] + 2 * listed) * width + 2 * len(options)
        else:
            for at in range(width):
                covered[members[fitting[depth, path[depth, _PLACE]], at]] = 0
        place, is_fresh = path[depth, _PLACE], 0
        while not is_fresh and place + 1 < path[depth, _LISTED]:
            place += 1
            for at in range(width):
                if members[fitting[depth, place], at] == path[depth, _VERTEX]:
                    is_fresh = 1
        if is_fresh:
            for at in range(width):
                covered[members[fitting[depth, place], at]] = 1
        path[depth, _PLACE] = place
        depth += 1 if is_fresh else -1
    state[_DEPTH], state[_FRESH] = depth, is_fresh
    return steps
