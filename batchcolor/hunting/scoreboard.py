"""Plays the inputs that a search proposes, within its allowance, and remembers the worst."""

import math
import time
from collections.abc import Callable, Iterator, Sequence

from .inputs import Input
from .judges import Judge
from .space import Space
from .trials import Task, Trial


class Allowance:
    """Time, and perhaps a number of inputs. With that, no choice of a search rests on the clock."""

    def __init__(self, seconds: float, inputs: int | None = None) -> None:
        self._began, self._inputs = time.monotonic(), inputs
        self.deadline = self._began + seconds
        self.tried = 0

    @property
    def used(self) -> float:
        """From 0 to 1."""
        if (now := time.monotonic()) >= self.deadline:
            return 1
        if self._inputs is not None:
            return self.tried / self._inputs
        return (now - self._began) / (self.deadline - self._began)


class IsRandom(Exception):
    """The algorithm has colored one input in two ways."""


class Scoreboard:
    def __init__(
        self,
        space: Space,
        judge: Judge,
        allowance: Allowance,
        seeds: Sequence[int],
        other_seeds: Iterator[int] | None,
        show: Callable[[str], None],
    ) -> None:
        """Each record is played with one of the `other_seeds` too, which may raise `IsRandom`."""
        self.space, self.allowance, self._judge = space, allowance, judge
        self.seeds, self._other_seeds, self._show = seeds, other_seeds, show
        self.worst: Trial | None = None
        #: For each optimum, the costliest trial.
        self.by_optimum: dict[int, Trial] = {}
        #: Every input with up to this many vertices has been played.
        self.exhaustive_vertices = 0
        self._makes_claims = False

    @property
    def ratio(self) -> float:
        return self.worst.ratio if self.worst else 0

    def has_time(self) -> bool:
        return self.allowance.used < 1

    def is_open(self) -> bool:
        """Whether to search on. Only a refuted claim outranks a forfeit, and timeouts are slow."""
        if (worst := self.worst) is None or not any(worst.fault):
            return self.has_time()
        may_be_outranked = self._makes_claims and not worst.refuted
        return may_be_outranked and worst.forfeit != "timeout" and self.has_time()

    def play(self, inputs: Sequence[Input]) -> list[Trial]:
        """The trials of the first inputs: of at least one, and of all unless time runs out."""
        trials = self._judge.run(Task(inputs, self.seeds, self.allowance.deadline, self.ratio))
        self.allowance.tried += len(trials)
        for trial in trials:
            self._note(trial)
        return trials

    def _note(self, trial: Trial) -> None:
        self._makes_claims |= trial.makes_claims
        is_whole = (trial.exact and len(trial.costs) == len(self.seeds)) or any(trial.fault)
        if not is_whole or len(trial.input) > self.space.vertices:
            return
        if self.worst is None or trial.badness > self.worst.badness:
            self._check_that_it_repeats(trial)
            self.worst = trial
            self._show(f"worst so far: {trial}")
        rival = self.by_optimum.get(trial.optimum)
        if not any(trial.fault) and (rival is None or trial.badness > rival.badness):
            self.by_optimum[trial.optimum] = trial

    def _check_that_it_repeats(self, trial: Trial) -> None:
        if self._other_seeds is not None and not any(trial.fault):
            [again] = self._judge.run(Task([trial.input], [next(self._other_seeds)], bar=math.inf))
            if again.colors != trial.colors:
                raise IsRandom
