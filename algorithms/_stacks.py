"""Coloring intervals from a stack, on which the bottom colors stay free where few overlap."""

from collections.abc import Mapping, Sequence

from batchcolor.graphs.intervals import Intervals


def sweep(
    intervals: Intervals, owners: range, palette: Sequence[int], borrowers: Mapping[int, int]
) -> dict[int, int]:
    """Colors from a stack that starts as `palette`, with its first color on top.

    From left to right, an owner takes the top color where it starts, and puts it back where it
    ends. So a longer palette changes no owner's color. A borrower takes nothing: it gets the color
    that has so many others below it where the borrower starts.
    """
    colors, stack = {}, list(reversed(palette))
    for vertex, starts in intervals.ends_in_order():
        if vertex in owners:
            if starts:
                colors[vertex] = stack.pop()
            else:
                stack.append(colors[vertex])
        elif starts and vertex in borrowers:
            colors[vertex] = stack[borrowers[vertex]]
    return colors


def from_a_stack(intervals: Intervals, above: int = 0) -> list[int]:
    """An optimal coloring, with the colors that come next after `above`."""
    everyone = range(len(intervals))
    colors = sweep(intervals, everyone, range(above + 1, above + len(intervals) + 1), {})
    return [colors[vertex] for vertex in everyone]
