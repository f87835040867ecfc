"""Plays the algorithm on one input after another, and scores each game."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from ..base.errors import Fault, InputError, counted
from ..engine.match import Match, Watch
from ..game.claims import Claim
from ..game.rules import Objective, Promise
from ..graphs.small import depth_of, two_colors
from ..offline.solver import solve
from ..requests.seeds import stream
from .inputs import Hunted, Input
from .quick_game import play_quickly

#: The solver's work on every input, and on one that would set a record.
_QUICK_WORK, _RECORD_WORK = 0.003, 0.3
#: After so many of its seeds, an input is dropped if its mean is clearly below the bar.
_CHECKPOINTS = (4, 8, 16, 32, 64, 128, 256)


@dataclass(frozen=True)
class Trial:
    """How the algorithm did on an input. It has no costs if it was not played to the end."""

    input: Input
    #: One for each seed that was played, and what the algorithm gave on the first.
    costs: tuple[int, ...] = ()
    colors: Sequence[int] = ()
    #: The cost of the best coloring found. Only with an `exact` one can a trial be the answer.
    optimum: int = 1
    exact: bool = False
    #: Whether every seed was played.
    is_complete: bool = False
    #: The fewest colors found; and, unless the input is intervals, a coloring with so many.
    fewest: int = 1
    classes: Sequence[int] = ()
    #: The mean cost of the algorithm that this one is compared with, if there is one.
    other_cost: float = 0
    #: The kind of failure, if it forfeited; and a claim of its own that a game refuted.
    forfeit: str | None = None
    refuted: str | None = None
    #: Of the game that forfeited or refuted, or else of the first.
    seed: int = 0
    makes_claims: bool = False

    @property
    def cost(self) -> float:
        return sum(self.costs) / len(self.costs) if self.costs else 0

    @property
    def baseline(self) -> float:
        return self.other_cost or self.optimum

    @property
    def ratio(self) -> float:
        return self.cost / self.baseline

    @property
    def sure_ratio(self) -> float:
        """Less two standard errors, so that a lucky mean of few games does not win."""
        return self.ratio - 2 * _standard_error(self.costs) / self.baseline

    @property
    def is_scored(self) -> bool:
        """Whether its ratio is known."""
        return self.is_complete and (self.exact or self.other_cost > 0)

    @property
    def kind(self) -> tuple[int, int, int]:
        """Its size, its optimum and its batches. A hunt keeps the worst of each kind."""
        return len(self.input), self.fewest, min(self.input.batches[-1], 4)

    @property
    def is_faulty(self) -> bool:
        return self.refuted is not None or self.forfeit is not None

    @property
    def badness(self) -> tuple[bool, bool, float, int, int]:
        """A refuted claim outranks a forfeit, and that any ratio. Then the smaller input wins."""
        ratio, batches = 0 if self.is_faulty else self.sure_ratio, self.input.batches
        return (
            self.refuted is not None,
            self.forfeit is not None,
            ratio,
            -len(batches),
            -batches[-1],
        )

    def beats(self, other: "Trial | None") -> bool:
        return other is None or self.badness > other.badness

    def __str__(self) -> str:
        size = counted(len(self.input), "vertex", "vertices")
        if self.is_faulty:
            return f"{'a refuted claim' if self.refuted else 'a forfeit'} on {size}"
        cost = f"cost {self.costs[0]}" if len(self.costs) == 1 else f"mean cost {self.cost:.2f}"
        return f"ratio {self.ratio:.4g}: {cost} against {self.baseline:.4g} on {size}"


@dataclass(frozen=True)
class Terms:
    """What all the games of a hunt have in common."""

    promise: Promise
    online: bool
    objective: Objective
    #: Only inputs that so many colors suffice for are played.
    most_colors: int | None

    def adversary(self, hunted: Input) -> Hunted:
        return Hunted(hunted, self.promise, self.online)


class Task(NamedTuple):
    inputs: Sequence[Input]
    seeds: Sequence[int]
    #: On the monotonic clock. No input is begun after it, except the first.
    deadline: float = math.inf
    #: The ratio below which an exact score does not matter.
    bar: float = 0
    #: Whether the referee must play the games, or quick ones will do.
    refereed: bool = False
    #: The record's ratio on each seed. With these, an input must look worse to be played on.
    rival: Sequence[float] = ()
    #: Makes the algorithm's `rng` in a quick game, in place of the one that follows from the seed.
    dice: Callable[[], Random] | None = None


@dataclass
class Table:
    """The hunted algorithm, and perhaps the `other` that it is compared with, ready to play."""

    terms: Terms
    match: Match
    other: Match | None
    watch: Watch
    #: Is told the input, the seed and whether it is the other's turn, before each game.
    starting: Callable[[Input, int, bool], None] = lambda hunted, seed, is_other: None
    _referees_all: bool = False

    def run(self, task: Task) -> list[Trial]:
        """The trials of the first inputs, as many as time allows."""
        trials: list[Trial] = []
        for hunted in task.inputs:
            if trials and time.monotonic() > task.deadline:
                break
            trials.append(self._confirmed(self._trial(hunted, task), task))
        return trials

    def _confirmed(self, trial: Trial, task: Task) -> Trial:
        """A fault ends the search. If only quick games show it, the referee plays from now on."""
        is_quick = not (task.refereed or self._referees_all)
        # A timeout is too slow to repeat, and no seed repeats loaded dice.
        if not (trial.is_faulty and is_quick) or trial.forfeit == "timeout" or task.dice:
            return trial
        once = task._replace(seeds=[trial.seed])
        if (refereed := self._trial(trial.input, once._replace(refereed=True))).is_faulty:
            return refereed
        if not self._trial(trial.input, once).is_faulty:
            return trial  # It comes and goes, as the report will say.
        self._referees_all = True
        return self._trial(trial.input, task)

    def _trial(self, hunted: Input, task: Task) -> Trial:
        objective, most = self.terms.objective, self.terms.most_colors
        fewest = best = _fewest_colors(hunted)
        if most is not None and fewest.upper > most:
            return Trial(hunted, exact=fewest.lower > most)
        if objective == "sum":
            best = _solved(hunted, objective, (), _QUICK_WORK)
        cost_of = sum if objective == "sum" else max

        costs: list[int] = []
        first: list[int] = []
        claims: list[tuple[Claim, int]] = []
        others: list[int] = []
        baseline: float = best.upper
        for seed in task.seeds:
            if len(costs) in _CHECKPOINTS and _is_hopeless(
                [cost / baseline for cost in costs], task
            ):
                break
            try:
                colors, made = self._play(self.match, hunted, seed, task)
            except Fault as fault:
                return Trial(hunted, forfeit=fault.kind or None, seed=seed)
            if self.other is not None:
                try:
                    others.append(cost_of(self._play(self.other, hunted, seed, task)[0]))
                except Fault as fault:
                    raise other_forfeits(fault.kind, hunted) from None
                baseline = sum(others) / len(others)
            costs.append(cost_of(colors))
            first = first or colors
            claims += [(claim, seed) for claim in made]

        if best.lower < best.upper and sum(costs) / len(costs) / baseline >= task.bar:
            best = _solved(hunted, objective, best.coloring, _RECORD_WORK)
            fewest = best if objective == "colors" else fewest
        false = ((c.text, seed) for c, seed in claims if c.holds(best.lower, best.upper) is False)
        refuted, seed = next(false, (None, task.seeds[0]))
        return Trial(
            hunted,
            costs=tuple(costs),
            colors=first,
            optimum=best.upper,
            exact=best.lower == best.upper,
            is_complete=len(costs) == len(task.seeds),
            fewest=fewest.upper,
            classes=fewest.coloring,
            other_cost=baseline if others else 0,
            refuted=refuted,
            seed=seed,
            makes_claims=bool(claims),
        )

    def _play(
        self, match: Match, hunted: Input, seed: int, task: Task
    ) -> tuple[list[int], list[Claim]]:
        """A forfeit raises `Fault` with its kind; a game that was aborted, with none."""
        self.starting(hunted, seed, match is self.other)
        assert match.algorithm is not None
        # A remote algorithm is told each game's id, which only a whole match has.
        if not (task.refereed or self._referees_all or match.request.is_remote):
            dice = task.dice or partial(stream, seed, "algorithm")
            online = self.terms.online
            return play_quickly(match.algorithm, match.rules, hunted, online, dice, self.watch)
        played = match.again(self.terms.adversary(hunted), seed).run(self.watch)
        if (failure := played.game.failure) is not None:
            raise Fault(failure.detail, failure.kind if played.game.status == "forfeited" else "")
        return played.board.colors.tolist(), [c for role, c in played.claims if role == "algorithm"]


def other_forfeits(kind: str, hunted: Input) -> InputError:
    size = counted(len(hunted), "vertex", "vertices")
    return InputError(
        f"the algorithm to compare with did not finish an input of {size} ({kind or 'aborted'}), "
        "so it has no cost there; hunt it on its own, under the same rules, to see why"
    )


class _Optimum(NamedTuple):
    lower: int
    upper: int
    coloring: Sequence[int]


def _fewest_colors(hunted: Input) -> _Optimum:
    """The usual cases are settled here, since the solver would take longer than the game."""
    if hunted.intervals:
        depth = depth_of(hunted.spans)
        return _Optimum(depth, depth, ())
    planted = hunted.planted
    if sides := two_colors(hunted.neighbors):
        fewest = max(sides)
        return _Optimum(fewest, fewest, planted if max(planted, default=0) == fewest else sides)
    if planted and max(planted) == 3:
        return _Optimum(3, 3, planted)
    return _solved(hunted, "colors", planted, _QUICK_WORK)


def _solved(hunted: Input, objective: Objective, known: Sequence[int], work: float) -> _Optimum:
    hints = [np.array(known, np.int32)] if known else []
    solution = solve(hunted.graph(), objective, hints, work=work)
    return _Optimum(solution.lower, solution.upper, solution.coloring.tolist())


def _is_hopeless(ratios: list[float], task: Task) -> bool:
    """Whether their mean lies below the bar by more than its standard error.

    Like inputs fare alike on one seed, so it tells more to compare them seed by seed.
    """
    count, is_paired = len(ratios), len(ratios) <= len(task.rival)
    bars = task.rival if is_paired else [task.bar] * count
    gains = [ratio - bar for ratio, bar in zip(ratios, bars, strict=False)]
    hope = sum(gains) / count + _standard_error(gains)
    return hope <= 0 if is_paired else hope < 0


def _standard_error(values: Sequence[float]) -> float:
    """Of their mean. `statistics` would take longer than the games."""
    if (count := len(values)) < 2:
        return 0
    mean = sum(values) / count
    return math.sqrt(sum([(value - mean) ** 2 for value in values]) / count / (count - 1))
