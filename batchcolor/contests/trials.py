"""Games that are played before a contest opens, so that no entrant finds its faults first."""

import statistics
import time
from dataclasses import dataclass, field

import numpy as np

from ..base.errors import InputError
from ..engine.match import Match, Played
from ..engine.scoring import Problem, with_result
from ..game.rules import Rules
from ..graphs.graph import Graph
from ..offline.solution import Solution
from ..requests.specs import Spec
from ..requests.venue import Venue
from .request import ContestRequest

FIRST_FIT = Spec("first-fit")
#: The baselines play so many repetitions, unless their time runs out.
_MOST_REPETITIONS, _ENOUGH_REPETITIONS = 30, 5
#: Their processor time once they have played enough, and their time on the clock in any case.
_SECONDS, _MOST_SECONDS = 10, 60
_MOST_SOLVER_WORK = 0.5


@dataclass(frozen=True)
class Trial:
    """What two games of First-Fit have shown of an adversary."""

    rules: Rules
    #: Both had the same graph, however its vertices were numbered.
    repeats: bool


def try_adversaries(request: ContestRequest, labels: list[str], venue: Venue) -> list[Trial]:
    """Raises `InputError` for an adversary whose games cannot be played to their end."""
    request = request.model_copy(update={"move_seconds": venue.limits.patience})
    trials = []
    for position, label in enumerate(labels):
        shapes = []
        for _ in range(2):
            played = Match(request.game(position, FIRST_FIT), venue).run()
            if failure := played.game.failure:
                raise InputError(f"a trial game against {label} did not finish: {failure.detail}")
            # First-Fit does without the overlaps of intervals, but an entrant is sent them all.
            venue.limits.check("edges", (graph := played.board.graph()).edge_count, label)
            shapes.append(_shape(graph))
        trials.append(Trial(played.game.rules, repeats=shapes[0] == shapes[1]))
    return trials


def _shape(graph: Graph) -> bytes:
    """The degrees, and the sums of neighbors' degrees. No renumbering changes them."""
    ends = graph.edges.ravel()
    degrees = np.bincount(ends, minlength=graph.size)
    around = np.bincount(ends, degrees[graph.edges[:, ::-1].ravel()], graph.size)
    return np.sort(degrees).tobytes() + np.sort(around).tobytes()


@dataclass
class BaselineTrials:
    #: For each baseline, its mean ratio in each repetition. All have met the same instances.
    means: list[list[float]]
    #: The baselines that forfeited a game. They have no means.
    forfeited: set[int] = field(default_factory=set)
    #: The adversaries against which a baseline found a better coloring than the solver.
    outdone: set[int] = field(default_factory=set)


def try_baselines(request: ContestRequest, venue: Venue) -> BaselineTrials:
    """With no baselines, First-Fit plays."""
    baselines = request.baselines or [FIRST_FIT]
    deadline, enough = time.monotonic() + _MOST_SECONDS, time.process_time() + _SECONDS
    found = BaselineTrials([[] for _ in baselines])
    work = min(request.optimum_seconds, _MOST_SOLVER_WORK)
    solved: dict[str, Solution] = {}

    def ratio(played: Played, position: int) -> float:
        problem = Problem.of(played)
        if problem.key not in solved:
            solved[problem.key] = problem.solve_by_structure() or problem.solve(work=work)
        result = with_result(played, solved[problem.key])[0].result
        assert result is not None
        if result.cost < solved[problem.key].upper and work == request.optimum_seconds:
            found.outdone.add(position)
        return result.ratio.lower

    for repetition in range(_MOST_REPETITIONS):
        if repetition >= _ENOUGH_REPETITIONS and time.process_time() > enough:
            break
        ratios: list[list[float]] = [[] for _ in baselines]
        for position in range(len(request.adversaries)):
            game = request.game(position)
            for index, baseline in enumerate(baselines):
                if time.monotonic() > deadline:
                    return found
                if index not in found.forfeited:
                    played = Match(game.model_copy(update={"algorithm": baseline}), venue).run()
                    if played.game.status == "finished":
                        ratios[index].append(ratio(played, position))
                    else:
                        found.forfeited.add(index)
        for means, own in zip(found.means, ratios, strict=True):
            means.append(statistics.fmean(own or [0]))
    return found
