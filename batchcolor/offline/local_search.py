"""Heuristics that improve a coloring. They give upper bounds, and prove nothing."""

from collections import defaultdict
from collections.abc import Sequence
from random import Random

import numpy as np

from ..graphs.greedy import first_fit
from .budget import Budget
from .pieces import Lists, size_of

_BARRED = 1 << 20


class Tabu:
    """TabuCol (Hertz and de Werra): recolor one end of a clashing edge, and do not soon undo it."""

    def __init__(self, neighbors: Lists, start: Sequence[int], colors: int) -> None:
        self.colors, self._rng, self._step = colors, Random(0), 0
        self._neighbors = [np.array(around, np.intp) for around in neighbors]
        self._coloring = np.array(start) - 1
        # For each color and vertex, how many of the vertex's neighbors have the color.
        self._seen = np.zeros((colors, len(neighbors)), np.int32)
        for vertex in np.argsort(self._coloring, kind="stable").tolist():
            if self._coloring[vertex] >= colors:
                self._coloring[vertex] = self._seen[:, vertex].argmin()
            self._seen[self._coloring[vertex]][self._neighbors[vertex]] += 1
        self._barred_until = np.zeros((colors, len(neighbors)), np.int64)
        self._everyone = np.arange(len(neighbors))
        self._barred_until[self._coloring, self._everyone] = 2**62

    def run(self, budget: Budget) -> list[int] | None:
        seen, coloring, barred, rng = self._seen, self._coloring, self._barred_until, self._rng
        while budget.spend(2.5e-5 + 1e-8 * len(coloring)):
            own = seen[coloring, self._everyone]
            if not len(clashing := own.nonzero()[0]):
                return list((coloring + 1).tolist())
            self._step += 1
            change = seen.take(clashing, 1) - own[clashing]
            change[barred.take(clashing, 1) > self._step] = _BARRED
            best = (change.ravel() == change.min()).nonzero()[0]
            color, at = divmod(int(best[int(rng.random() * len(best))]), len(clashing))
            vertex = clashing[at]
            if (old := coloring[vertex]) != color:
                seen[old][self._neighbors[vertex]] -= 1
                seen[color][self._neighbors[vertex]] += 1
                coloring[vertex], barred[color, vertex] = color, 2**62
                barred[old, vertex] = self._step + 0.6 * len(clashing) + 10 * rng.random() + 1
        return None


def iterated_greedy(
    neighbors: Lists, start: list[int], weights: Sequence[int] | None, goal: int, budget: Budget
) -> list[int]:
    """Culberson's: First-Fit on whole classes in a new order never needs more colors.

    With `weights` it lowers the weighted sum, and otherwise the number of colors.
    """
    rng, pass_cost = Random(0), 2e-5 + 1.2e-7 * size_of(neighbors) + 6e-7 * len(neighbors)

    def classes_of(colors: list[int]) -> tuple[int, list[list[int]]]:
        members = defaultdict(list)
        for vertex, color in enumerate(colors):
            members[color].append(vertex)
        weigh = len if weights is None else lambda group: sum(weights[v] for v in group)
        classes = sorted(members.values(), key=weigh, reverse=True)
        total = sum(color * weigh(group) for color, group in enumerate(classes, 1))
        return len(classes) if weights is None else total, classes

    best = current = classes_of(start)
    while best[0] > goal and budget.affords(pass_cost):
        classes = current[1][::-1] if weights is None and rng.random() < 0.5 else current[1].copy()
        classes.insert(0, classes.pop(rng.randrange(len(classes))))
        if weights is not None and rng.random() < 0.7:
            classes.insert(rng.randrange(len(classes)), rng.choices(range(len(neighbors)), k=2))
        order = dict.fromkeys(vertex for group in classes for vertex in group)
        trial = classes_of(first_fit(neighbors, order))
        if trial[0] <= current[0] + (weights is not None and rng.random() < 0.1):
            current = trial
        best = min(best, current, key=lambda scored: scored[0])
    colors = [0] * len(neighbors)
    for color, group in enumerate(best[1], 1):
        for vertex in group:
            colors[vertex] = color
    return colors
