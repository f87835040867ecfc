"""Exact answers to "do so many colors suffice?": a coloring, False, or None for "not known"."""

from collections.abc import Sequence
from typing import Literal

from ..graphs.arrays import Lists
from ..graphs.small import bits
from . import costs
from .budget import Budget

Answer = list[int] | Literal[False] | None


def backtrack(masks: Sequence[int], colors: int, budget: Budget) -> Answer:
    """For small graphs, which are then settled without loading a solver."""
    classes: list[int] = []

    def extend(waiting: int) -> bool | None:
        if not waiting:
            return True
        tests = waiting.bit_count() * (len(classes) + 4)
        if not budget.spend(costs.BACKTRACK_NODE + costs.BACKTRACK_TEST * tests):
            return None
        vertex = max(
            bits(waiting),
            key=lambda v: (
                sum(1 for c in classes if c & masks[v]),
                (masks[v] & waiting).bit_count(),
            ),
        )
        if opened := len(classes) < colors:
            classes.append(0)
        for color in range(len(classes)):
            if not classes[color] & masks[vertex]:
                classes[color] ^= 1 << vertex
                if (found := extend(waiting ^ 1 << vertex)) is not False:
                    return found
                classes[color] ^= 1 << vertex
        if opened:
            classes.pop()
        return False

    found = extend((1 << len(masks)) - 1)
    return coloring_by(classes, len(masks)) if found else found


def coloring_by(classes: Sequence[int], size: int) -> list[int]:
    """Each vertex gets the number of the first set that holds it."""
    return [
        next(c for c, members in enumerate(classes, 1) if members >> v & 1) for v in range(size)
    ]


class Sat:
    """CaDiCaL on one variable for each vertex and color, with a clique's colors fixed.

    It runs a few conflicts at a time and keeps what it has learned, so it can be stopped.
    """

    def __init__(self, neighbors: Lists, colors: int, clique: Sequence[int]) -> None:
        from pysat.solvers import Cadical153

        self.colors, self._size, self._solver = colors, len(neighbors), Cadical153()
        self._propagations, self._conflicts = 0, 100
        allowed = [set(range(1, colors + 1)) for _ in neighbors]
        for color, vertex in enumerate(clique, 1):
            allowed[vertex] = {color}
            for neighbor in neighbors[vertex]:
                allowed[neighbor].discard(color)
        self._allowed, add = allowed, self._solver.add_clause
        for v, around in enumerate(neighbors):
            add([v * colors + color for color in sorted(allowed[v])])
            for u in around:
                for color in sorted(allowed[u] & allowed[v]) if u < v else ():
                    add([-u * colors - color, -v * colors - color])

    def run(self, budget: Budget) -> Answer:
        solver = self._solver
        while (left := budget.left) > 0:
            solver.conf_budget(self._conflicts)
            try:
                verdict = solver.solve_limited()
            except Exception as error:  # PySAT reports Ctrl-C as an error of its own
                raise KeyboardInterrupt if "interrupt" in str(error) else error from None
            propagations = solver.accum_stats()["propagations"]
            budget.spend(costs.SAT_CONFLICT * self._conflicts)
            budget.spend(costs.SAT_PROPAGATION * (propagations - self._propagations))
            self._propagations = propagations
            if verdict is False:
                return False
            if verdict:
                true = set(solver.get_model())
                return [
                    min(color for color in allowed if v * self.colors + color in true)
                    for v, allowed in enumerate(self._allowed)
                ]
            # The next run should take a third of what is left, and grow gently.
            pace = self._conflicts / max(left - budget.left, 1e-6)
            self._conflicts = int(
                min(max(pace * budget.left / 3, 100), 3 * self._conflicts, 20_000)
            )
        return None

    def close(self) -> None:
        self._solver.delete()
