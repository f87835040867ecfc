"""Plays the algorithm on one input after another, and scores each game."""

import math
import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from ..base.errors import counted
from ..engine.match import Match, Watch
from ..engine.scoring import cost_of
from ..game.claims import Claim
from ..game.rules import Objective, Promise
from ..offline.solver import solve
from .inputs import Hunted, Input

#: The solver's work on every input, and on one that would set a record.
_QUICK_WORK, _RECORD_WORK = 0.003, 0.3
#: After so many of its seeds, an input is dropped if its mean is clearly below the bar.
_CHECKPOINTS = (3, 6, 12, 24, 48, 96)


@dataclass(frozen=True)
class Trial:
    """How the algorithm did on an input. It has no costs if it was not played to the end."""

    input: Input
    #: One for each seed that was played.
    costs: tuple[int, ...] = ()
    #: The cost of the best coloring found. Only with an `exact` one can a trial be the answer.
    optimum: int = 1
    exact: bool = False
    #: What the algorithm gave in the first game, and a coloring with the fewest colors.
    colors: tuple[int, ...] = ()
    classes: tuple[int, ...] = ()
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
    def ratio(self) -> float:
        return self.cost / self.optimum

    @property
    def fault(self) -> tuple[bool, bool]:
        """A refuted claim outranks a forfeit, and that outranks any ratio."""
        return self.refuted is not None, self.forfeit is not None

    @property
    def badness(self) -> tuple[tuple[bool, bool], float, int]:
        return self.fault, 0 if any(self.fault) else self.ratio, -len(self.input)

    def __str__(self) -> str:
        size = counted(len(self.input), "vertex", "vertices")
        if any(self.fault):
            return f"{'a refuted claim' if self.refuted else 'a forfeit'} on {size}"
        cost = f"cost {self.costs[0]}" if len(self.costs) == 1 else f"mean cost {self.cost:.2f}"
        return f"ratio {self.ratio:.4g}: {cost} against {self.optimum} on {size}"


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


@dataclass(frozen=True)
class Task:
    inputs: Sequence[Input]
    seeds: Sequence[int]
    #: On the monotonic clock. No input is begun after it, except the first.
    deadline: float = math.inf
    #: The ratio below which an exact score does not matter.
    bar: float = 0


def run(
    task: Task,
    terms: Terms,
    match: Match,
    watch: Watch,
    starting: Callable[[int, int], None] = lambda at, seed: None,
) -> list[Trial]:
    """The trials of the inputs, as far as time allows. `starting` is told of each game."""
    trials: list[Trial] = []
    for at, hunted in enumerate(task.inputs):
        if trials and time.monotonic() > task.deadline:
            break
        trials.append(_trial(hunted, task, terms, match, watch, partial(starting, at)))
    return trials


def _trial(
    hunted: Input,
    task: Task,
    terms: Terms,
    match: Match,
    watch: Watch,
    starting: Callable[[int], None],
) -> Trial:
    graph, adversary = hunted.graph(), terms.adversary(hunted)
    fewest = solve(graph, "colors", work=_QUICK_WORK)
    if terms.most_colors is not None and fewest.upper > terms.most_colors:
        return Trial(hunted, exact=fewest.lower > terms.most_colors)
    best = fewest if terms.objective == "colors" else solve(graph, "sum", work=_QUICK_WORK)

    costs: list[int] = []
    colors: tuple[int, ...] = ()
    claims: list[tuple[Claim, int]] = []
    for seed in task.seeds:
        if len(costs) in _CHECKPOINTS and _is_below(costs, task.bar * best.upper):
            break
        starting(seed)
        played = match.again(adversary, seed).run(watch)
        if (failure := played.game.failure) is not None:
            forfeit = failure.kind if played.game.status == "forfeited" else None
            return Trial(hunted, forfeit=forfeit, seed=seed)
        costs.append(cost_of(played.board.colors, terms.objective))
        colors = colors or tuple(played.board.colors.tolist())
        claims += [(claim, seed) for role, claim in played.claims if role == "algorithm"]

    if not best.exact and statistics.fmean(costs) / best.upper >= task.bar:
        best = solve(graph, terms.objective, [best.coloring], work=_RECORD_WORK)
    false = ((c.text, seed) for c, seed in claims if c.holds(best.lower, best.upper) is False)
    refuted, seed = next(false, (None, task.seeds[0]))
    return Trial(
        hunted,
        costs=tuple(costs),
        optimum=best.upper,
        exact=best.exact,
        colors=colors,
        classes=tuple(fewest.coloring.tolist()),
        refuted=refuted,
        seed=seed,
        makes_claims=bool(claims),
    )


def _is_below(costs: list[int], bar: float) -> bool:
    standard_error = statistics.stdev(costs) / math.sqrt(len(costs))
    return statistics.fmean(costs) + standard_error < bar
