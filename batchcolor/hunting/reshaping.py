"""Moves the ends of intervals far, in a way that should leave the algorithm's colors as they are.

The guess is that an interval owes its color to meeting the cheaper colors that it meets now. One
game then tests hundreds of small moves at once, and intervals that nobody needs any more drop out.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from random import Random
from typing import Any

from ..graphs.small import bits, edges_of
from .inputs import Input
from .trials import Trial

_STEPS_PER_INTERVAL = 12


def reshape(piece: Trial, cheapest_first: Sequence[int], depth: int, rng: Random) -> Input:
    """No point ends up under more than `depth` intervals. The piece must have distinct ends."""
    rank = {color: at for at, color in enumerate(cheapest_first)}
    ranks = [rank.get(color, len(rank) + color) for color in piece.colors]
    line = _Line(piece.input, ranks, depth)
    for _ in range(_STEPS_PER_INTERVAL * len(ranks)):
        # An end keeps going for a while, since a walk of single steps gets nowhere.
        at, step = rng.randrange(len(line.ends)), rng.choice((-1, 1))
        while line.swap(min(at, at + step)) and rng.random() < 0.75:
            at += step
        if rng.random() < 0.3:
            line.drop_if_unneeded(rng.choice(line.ends)[0])

    place = {end: at for at, end in enumerate(line.ends)}
    kept = sorted({vertex for vertex, _ in line.ends}, key=ranks.__getitem__)
    # Cheap colors come first, unless the algorithm seems to take a batch from its end.
    if _runs_backwards(piece.input, ranks):
        kept.reverse()
    batches = [piece.input.batches[v] for v in kept] if rng.random() < 0.3 else [1] * len(kept)
    intervals: Any = tuple((place[v, True], place[v, False], "both") for v in kept)
    return Input(tuple(batches), (), intervals).arranged()


def _runs_backwards(hunted: Input, ranks: list[int]) -> bool:
    pairs = [(u, v) for u, v in edges_of(hunted.masks) if hunted.batches[u] == hunted.batches[v]]
    return 2 * sum(ranks[u] > ranks[v] for u, v in pairs) > len(pairs)


class _Line:
    """The ends from left to right, each as its interval and whether that starts there."""

    def __init__(self, hunted: Input, ranks: list[int], depth: int) -> None:
        self._ranks, self._most = ranks, depth
        intervals = hunted.graph().intervals
        assert intervals is not None
        self.ends = list(intervals.ends_in_order())
        self._neighbors = [set(bits(mask)) for mask in hunted.masks]
        #: For each interval, how many neighbors it has of each rank.
        self._met = [Counter(ranks[u] for u in around) for around in self._neighbors]
        self._count_depths()

    def _count_depths(self) -> None:
        self._depth_after = list(accumulate(1 if starts else -1 for _, starts in self.ends))

    def swap(self, at: int) -> bool:
        """Exchange the ends `at` and `at + 1`, unless that is illegal or spoils the guess."""
        if not 0 <= at < len(self.ends) - 1:
            return False
        (u, u_starts), (v, v_starts) = self.ends[at : at + 2]
        if u_starts and not v_starts:
            if u == v or self._needs(u, v) or self._needs(v, u):
                return False
            self._part(u, v)
            self._depth_after[at] -= 2
        elif v_starts and not u_starts:
            if self._ranks[u] == self._ranks[v] or self._depth_after[at] + 2 > self._most:
                return False
            for one, other in ((u, v), (v, u)):
                self._neighbors[one].add(other)
                self._met[one][self._ranks[other]] += 1
            self._depth_after[at] += 2
        self.ends[at : at + 2] = self.ends[at + 1], self.ends[at]
        return True

    def drop_if_unneeded(self, vertex: int) -> None:
        around = self._neighbors[vertex]
        is_cheaper_than_some = self._ranks[vertex] < max(self._ranks)
        if is_cheaper_than_some and not any(self._needs(u, vertex) for u in around):
            for neighbor in list(around):
                self._part(vertex, neighbor)
            self.ends = [end for end in self.ends if end[0] != vertex]
            self._count_depths()

    def _needs(self, vertex: int, neighbor: int) -> bool:
        rank = self._ranks[neighbor]
        return rank < self._ranks[vertex] and self._met[vertex][rank] == 1

    def _part(self, u: int, v: int) -> None:
        for one, other in ((u, v), (v, u)):
            self._neighbors[one].remove(other)
            self._met[one][self._ranks[other]] -= 1
