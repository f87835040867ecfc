"""Plays the inputs that a search proposes, within its allowance, and remembers the worst."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random

from .inputs import Input
from .space import Space
from .trials import Task, Terms, Trial

#: A random algorithm's record takes about this share of the games so far, since the more inputs
#: are compared, the likelier one wins by luck. It takes up to so many times the `repetitions`.
_RECORD_SHARE, _MOST_REPETITIONS = 0.015, 20


class Allowance:
    """Time, and perhaps a number of inputs. With that, no choice of a search rests on the clock."""

    def __init__(self, seconds: float, inputs: int | None = None) -> None:
        self.began, self.inputs = time.monotonic(), inputs
        self.deadline = self.began + seconds
        self.tried = 0

    @property
    def used(self) -> float:
        """From 0 to 1."""
        if (now := time.monotonic()) >= self.deadline:
            return 1
        if self.inputs is not None:
            return self.tried / self.inputs
        return (now - self.began) / (self.deadline - self.began)


@dataclass(frozen=True)
class Plan:
    """Enough to begin a search in any process."""

    space: Space
    terms: Terms
    seed: int
    #: The fewest games in a random algorithm's mean; None for any other algorithm.
    repetitions: int | None = None
    #: The stages that are switched off.
    without: frozenset[str] = frozenset()


class Scoreboard:
    def __init__(
        self,
        plan: Plan,
        run: Callable[[Task], list[Trial]],
        allowance: Allowance,
        check: Callable[[Trial], None] = lambda record: None,
    ) -> None:
        """`check` is shown each record before it counts."""
        self.plan, self.space, self.allowance = plan, plan.space, allowance
        self._run, self._check, self._seeds = run, check, Random(f"seeds {plan.seed}")
        self.is_random = plan.repetitions is not None
        self.most_colors = plan.space.most_colors(plan.terms.most_colors)
        self.worst: Trial | None = None
        #: The first trial with the most vertices.
        self.largest: Trial | None = None
        #: The worst for each optimum; and for each size, optimum and number of batches.
        self.by_optimum: dict[int, Trial] = {}
        self.by_kind: dict[tuple[int, int, int], Trial] = {}
        #: All the trials that have been the worst of their kind, in their order.
        self.news: list[Trial] = []
        #: The terms of the pattern that leads furthest, if three or more hold.
        self.series: list[Trial] = []
        #: Every input with up to this many vertices has been played.
        self.exhaustive_vertices = 0
        #: The vertices of all games, and a few more for each: a measure of time that repeats.
        self.work = 0
        self.makes_claims = False
        self._games = 0

    @property
    def ratio(self) -> float:
        return self.worst.ratio if self.worst else 0

    def has_time(self) -> bool:
        return self.allowance.used < 1

    def is_open(self) -> bool:
        """Whether to search on. Only a refuted claim outranks a forfeit, and timeouts are slow."""
        if (worst := self.worst) is None or not worst.is_faulty:
            return self.has_time()
        may_be_outranked = self.makes_claims and not worst.refuted
        return may_be_outranked and worst.forfeit != "timeout" and self.has_time()

    def play(
        self, inputs: Sequence[Input], bar: float | None = None, refereed: bool = False
    ) -> list[Trial]:
        """The trials of the first inputs: of at least one, and of all unless time runs out.

        Those below `bar` may be left unscored. Without one, that goes for all but records.
        """
        worst, rival = self.worst, []
        seeds: Sequence[int] = [self.plan.seed]
        if self.is_random and worst:
            seeds = range(worst.seed, worst.seed + (len(worst.costs) or self.plan.repetitions or 1))
            rival = [cost / worst.baseline for cost in worst.costs if bar is None]
        deadline, bar = self.allowance.deadline, self.ratio if bar is None else bar
        trials = self._play(Task(inputs, seeds, deadline, bar, refereed, rival))
        self.allowance.tried += len(trials)
        for trial in trials:
            if not self.is_random or trial.is_faulty:
                self.note(trial)
            elif trial.is_scored and trial.ratio > self.ratio:
                self.note(self._measured_afresh(trial.input))
        return trials

    def _measured_afresh(self, hunted: Input) -> Trial:
        """The seeds on which an input was picked out would flatter it."""
        least, first = self.plan.repetitions or 1, self._seeds.getrandbits(50)
        count = min(max(least, int(_RECORD_SHARE * self._games)), _MOST_REPETITIONS * least)
        bar = self.worst.sure_ratio if self.worst else 0
        return self._play(Task([hunted], range(first, first + count), bar=bar))[0]

    def _play(self, task: Task) -> list[Trial]:
        trials, most = self._run(task), self.space.vertices
        for trial in trials:
            self._games += len(trial.costs)
            # Only the solver can tell that a graph needs more than three colors.
            solving = 3 * (trial.fewest > 3 and not trial.input.intervals)
            self.work += (len(trial.input) + 8) * (max(len(trial.costs), 1) + solving)
            size, is_known = len(trial.input), trial.costs and (trial.exact or trial.other_cost)
            if is_known and (len(self.largest.input) if self.largest else 0) < size <= most:
                self.largest = trial
        return trials

    def note(self, trial: Trial) -> None:
        self.makes_claims |= trial.makes_claims
        size = len(trial.input)
        if size > self.space.vertices or not (trial.is_faulty or trial.is_scored):
            return
        kind = trial.kind
        rival = self.worst if trial.is_faulty else self.by_kind.get(kind)
        if rival and not trial.beats(rival):
            # Among equals the newest stays, so that a search drifts on.
            if not trial.is_faulty and not rival.beats(trial):
                self.by_kind[kind] = trial
            return
        if not trial.is_faulty:
            if trial.beats(self.by_optimum.get(trial.fewest)):
                self._check(trial)
                self.by_optimum[trial.fewest] = trial
            self.by_kind[kind] = trial
        self.news.append(trial)
        if trial.beats(self.worst):
            self.worst = trial

    def note_series(self, terms: list[Trial]) -> None:
        def merit(terms: list[Trial]) -> tuple[float, int]:
            return (terms[-1].ratio, len(terms)) if len(terms) > 2 else (0, 0)

        self.series = max(self.series, terms, key=merit)
