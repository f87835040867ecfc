"""Inputs for First-Fit on intervals, with the colors that it gives them."""

from typing import TypeAlias

#: Colored intervals, each of which meets all lower colors, as their ends from left to right:
#: c where one of color c starts, and −c where it stops.
Wall: TypeAlias = tuple[int, ...]


def taller(wall: Wall, more: int) -> Wall:
    """With cliques larger by `more`. Each adds three colors, by Kierstead and Trotter's step."""
    for _ in range(more):
        a, b, c = range(max(wall) + 1, max(wall) + 4)
        wall = (a, *wall, b, -a, *wall, c, -b, *wall, a, -c, *wall, -a)
    return wall


def intervals_of(wall: Wall) -> list[tuple[int, int, int]]:
    """Each as its color and its two ends, in the order that makes First-Fit give it that color."""
    starts, intervals = {}, []
    for place, end in enumerate(wall):
        if end > 0:
            starts[end] = place
        else:
            intervals.append((-end, starts.pop(-end), place))
    return sorted(intervals)


def pruned(wall: Wall) -> Wall:
    """With only the intervals that one of the top color rests on."""
    intervals = intervals_of(wall)
    kept = {intervals[-1]}
    for color in range(intervals[-1][0] - 1, 0, -1):
        own = [interval for interval in intervals if interval[0] == color]
        # The fewest that meet all above: for the first to end that is unmet, the last one it meets.
        reach = -1
        for _, lo, hi in sorted(kept, key=lambda interval: interval[2]):
            if reach < lo:
                support = max(interval for interval in own if interval[1] < hi)
                kept.add(support)
                reach = support[2]
    places = {place for _, lo, hi in kept for place in (lo, hi)}
    return tuple(end for place, end in enumerate(wall) if place in places)
