"""TwoBatches, in a form that needs no regions. docs/two-batches.md has the proof."""

from collections.abc import Iterator

import numpy as np

from batchcolor import Algorithm, Batch, Claim, Needs, Outcome, View
from batchcolor.sources import BATCH_COLORING

from ._chains import Chains


class TwoBatches(Algorithm):
    """Colors two batches of intervals with at most 3/2 times the optimal number of colors.

    The first batch takes its colors from a stack. The second is split into chains of disjoint
    intervals, which are retired in pairs that together cover all that remains. In round i, one
    chain gets the new color ω + i, and the other the i-th color from the bottom of the stack,
    which the first batch cannot be using there.
    """

    needs = Needs(intervals=True, max_k=2)
    bound = "at most ⌊3ω/2⌋ colors"
    source = f"{BATCH_COLORING}, the algorithm TwoBatches, corrected for odd ω"

    def color(self, batch: Batch, view: View) -> list[int]:
        intervals, start = view.graph.intervals, batch.vertices.start
        assert intervals is not None
        omega, n = len(intervals.largest_clique()), len(intervals)
        # Events 0 … n − 1 are left ends, and n … 2n − 1 right ends. The sort is stable, so the
        # first batch's ends are in the same order whether or not the second is there.
        events = np.argsort(np.concatenate([intervals.first, intervals.last]), kind="stable")

        chain_of = {}
        if batch.index == 2:
            positions = np.argsort(events)
            chains = self.chains(positions[start:n].tolist(), positions[n + start :].tolist())
            chain_of = dict(enumerate(chains, start))

        colors, stack = [0] * n, list(range(omega, 0, -1))
        for event in events.tolist():
            if event in chain_of:
                round_index, is_y = divmod(chain_of[event], 2)
                colors[event] = omega + round_index + 1 if is_y else stack[round_index]
            elif event < n:
                colors[event] = stack.pop()
            elif event - n not in chain_of:
                stack.append(colors[event - n])
        return colors[start:]

    def chains(self, lefts: list[int], rights: list[int]) -> list[int]:
        """For each interval of the second batch, its chain: X and Y of round 1 are 0 and 1."""
        chains = Chains(lefts, rights)
        for x in range(0, chains.count - 1, 2):
            chains.cover(x, x + 1)
            chains.retire(x)
            chains.retire(x + 1)
        if chains.count % 2:
            chains.retire(chains.count - 1)
        return chains.retired_in

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        assert outcome.graph.intervals is not None
        omega = len(outcome.graph.intervals.largest_clique())
        yield Claim("at most ⌊3ω/2⌋ colors", outcome.largest_color, at_most=3 * omega // 2)
