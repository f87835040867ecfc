"""Changes good inputs at random, and keeps the costliest for each pair of size and optimum.

This is MAP-Elites. The ratio alone is a poor guide: the way from 3/2 to 5/3 leads through 4/3.
"""

import itertools
from dataclasses import replace
from random import Random

from .inputs import Input
from .mutations import Mutator
from .space import Space
from .trials import Trial

#: Tries without progress, for each vertex allowed, after which a fresh start is first given up.
_PATIENCE = 40.0


class Elites:
    def __init__(self, space: Space, rng: Random, drift: float = 1.0) -> None:
        """`drift` is the chance that an input replaces an equally costly, more promising one."""
        self._mutator, self._rng, self._drift = Mutator(space, rng), rng, drift
        self._narrower = [Mutator(narrow, rng) for narrow in space.narrower()]
        self.most_vertices = space.vertices
        self._cells: dict[tuple[int, int], Trial] = {}
        self._follow_ups: list[Input] = []
        #: Trials since any cell last got costlier.
        self.stale = 0

    def offer(self, trial: Trial) -> bool:
        """Whether it is kept."""
        self.stale += 1
        if not trial.costs or len(trial.input) > self.most_vertices:
            return False
        rival = self._cells.get(cell := (len(trial.input), trial.optimum))
        if rival is None or trial.cost > rival.cost:
            self.stale = 0
        elif trial.cost < rival.cost or not self._may_replace(trial, rival):
            return False
        self._cells[cell] = trial
        return True

    def _may_replace(self, trial: Trial, equal: Trial) -> bool:
        # Runs of empty batches would spread by drift, and slow every game.
        if trial.input.batches[-1] > max(equal.input.batches[-1], len(trial.input)):
            return False
        return _pressure(trial) >= _pressure(equal) or self._rng.random() <= self._drift

    def aim_at(self, hunted: Input, colors: tuple[int, ...]) -> None:
        """Any input worth keeping may be one well-aimed vertex away from a costlier one."""
        if len(hunted) < self.most_vertices and (aimed := self._mutator.aim(hunted, colors)):
            self._follow_ups = [*self._follow_ups[-50:], aimed]

    def propose(self, count: int, most_vertices: int) -> list[Input]:
        """Follow-ups, and children of the inputs with up to so many vertices."""
        rng, follow_ups = self._rng, self._follow_ups
        proposals = [follow_ups.pop() for _ in range(min(count // 2, len(follow_ups)))]
        cells = [trial for trial in self._cells.values() if len(trial.input) <= most_vertices]
        if len(cells) < 3:
            small = Mutator(replace(self._mutator.space, vertices=min(most_vertices, 14)), rng)
            return proposals + [small.fresh() for _ in range(count - len(proposals))]
        for parent in rng.choices(cells, _appeals(cells, most_vertices), k=count - len(proposals)):
            other = rng.choice(cells)
            proposals.append(self._mutator_for(parent.input).mutate(parent.input, other.input))
        return proposals

    def _mutator_for(self, parent: Input) -> Mutator:
        """Often one that keeps to a narrower class, so that a wider one finds no less."""
        mutator = self._rng.choice([self._mutator, *self._narrower])
        return mutator if mutator.space.in_class(parent) else self._mutator


class FreshStarts:
    """Breeds from nothing again and again: a small input is soonest found among small ones."""

    def __init__(self, space: Space, rng: Random) -> None:
        self._space, self._rng, self._patience = space, rng, _PATIENCE
        sizes = [min(size, space.vertices) for size in (8, 11, 14)]
        # Some inputs are found by climbing, others by wandering among equals.
        self._schedule = zip(itertools.cycle(sizes), itertools.cycle((1.0, 0.3)))
        self._restart()

    def current(self) -> Elites:
        if self._elites.stale > self._patience * self._elites.most_vertices:
            self._patience *= 1.15
            self._restart()
        return self._elites

    def _restart(self) -> None:
        size, drift = next(self._schedule)
        self._elites = Elites(replace(self._space, vertices=size), self._rng, drift)


def _appeals(trials: list[Trial], most_vertices: int) -> list[float]:
    """Most for a large input that few colors suffice for, if one more unit would beat the rest."""
    record, appeals = max(trial.ratio for trial in trials), []
    for trial in trials:
        size, reach = len(trial.input), (trial.cost + 1) / trial.optimum / record
        hope = 1 if reach > 1 else 0.1 * reach**16
        # One with no room left cannot be given the vertex that would do it.
        hope *= 1 if size < most_vertices else 0.25
        appeals.append(size**3 / max(trial.classes) ** 2 * hope if trial.optimum > 1 else 1e-9)
    return appeals


def _pressure(trial: Trial) -> float:
    """Among inputs of equal cost, those with more high colors are nearer to a higher one."""
    top = max(trial.colors)
    return sum(0.5 ** (top - color) for color in trial.colors)
