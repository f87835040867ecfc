"""From a played game and what is known of its optimum, to a result."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..game.claims import Claim
from ..game.documents import Bound, Bracket, Game, Ratio, Result
from ..game.record import Record, pack_json
from ..game.rules import Objective, Role
from ..graphs.arrays import Ints, distinct
from ..graphs.graph import Graph
from ..offline.solution import Solution, compact
from .match import Played


@dataclass(frozen=True)
class Problem:
    """A game's offline problem, numbered so that each replay of one graph poses the same one."""

    graph: Graph
    objective: Objective
    colorings: tuple[Ints, ...] = ()
    cliques: tuple[Ints, ...] = ()

    @classmethod
    def of(cls, played: Played) -> "Problem":
        graph, origin = played.graph, played.hints.origin
        coloring, clique = played.hints.coloring, played.hints.clique
        if origin is not None:
            graph = graph.relabeled(origin)
            coloring = None if coloring is None else coloring[np.argsort(origin)]
            clique = None if clique is None else origin[clique]
        return cls(
            graph,
            played.game.rules.objective,
            () if coloring is None else (coloring,),
            () if clique is None else (clique,),
        )

    @cached_property
    def graph_key(self) -> str:
        return self.graph.fingerprint()

    @property
    def key(self) -> str:
        """Hints steer the search. Left out, the first game on a graph would shape all others."""
        key = f"{self.objective}:{self.graph_key}"
        for kind, hints in (("coloring", self.colorings), ("clique", self.cliques)):
            for hint in hints:
                key += f":{kind} {hashlib.sha256(hint.astype('<i4').tobytes()).hexdigest()[:16]}"
        return key

    def solve_by_structure(self) -> Solution | None:
        from ..offline.solver import solve_by_structure

        return solve_by_structure(self.graph, self.objective, self.colorings)

    def solve(self, *, seconds: float | None = None, work: float = 0) -> Solution:
        from ..offline.solver import solve

        hints = self.colorings, self.cliques
        return solve(self.graph, self.objective, *hints, seconds=seconds, work=work)


def cost_of(colors: Ints, objective: Objective) -> int:
    return int(colors.sum(dtype=np.int64) if objective == "sum" else colors.max(initial=0))


def with_own_coloring(solution: Solution, played: Played) -> Solution:
    """The solution of the game's `Problem`, improved if the algorithm's coloring is better."""
    renumbered = compact(played.board.colors)
    cost = cost_of(renumbered, played.game.rules.objective)
    if cost < solution.lower:
        raise AssertionError(f"a coloring costs {cost}, below the lower bound {solution.lower}")
    if cost >= solution.upper:
        return solution
    if played.hints.origin is not None:
        renumbered = renumbered[np.argsort(played.hints.origin)]
    return replace(solution, upper=cost, coloring=renumbered)


def ratio_of(cost: int, lower: int, upper: int) -> Ratio:
    return Ratio(lower=cost / upper, upper=cost / lower) if cost else Ratio(lower=1.0, upper=1.0)


def student_margin(standard_error: float, observations: int) -> float:
    """Half the width of a mean's 95% confidence interval."""
    from scipy.special import stdtrit

    return float(stdtrit(observations - 1, 0.975)) * standard_error


def judge(role: Role, claim: Claim, lower: int, upper: int) -> Bound:
    least, most = sorted((claim.times_optimum * lower, claim.times_optimum * upper))
    return Bound(
        player=role,
        claim=claim.text,
        holds=claim.holds(lower, upper),
        value=claim.value,
        at_least=float(claim.at_least + least)
        if claim.at_least is not None and claim.premise
        else None,
        at_most=float(claim.at_most + most)
        if claim.at_most is not None and claim.premise
        else None,
    )


def theorem_ratios(result: Result | None, goal: Objective) -> tuple[float | None, float | None]:
    """The tightest ratios, from below and from above, that the claims imply for this game."""
    if result is None or not result.cost:
        return None, None
    # The largest color is never below the number of distinct ones.
    measures = result.cost, result.distinct_colors if goal == "colors" else result.cost
    floors = [b.at_least for b in result.bounds if b.value in measures]
    ceilings = [b.at_most for b in result.bounds if b.value == result.cost]
    return (
        max((floor / result.optimum.upper for floor in floors if floor), default=None),
        min((ceiling / result.optimum.lower for ceiling in ceilings if ceiling), default=None),
    )


def with_result(played: Played, solution: Solution | None) -> tuple[Game, Solution | None]:
    """An ended game with its result, and the solution that the result rests on.

    A finished game needs the solution of its `Problem`. The one returned has the best coloring
    known, and numbers the vertices as the game does.
    """
    game, board, origin = played.game, played.board, played.hints.origin
    if game.status != "finished":
        return game, None
    assert solution is not None
    solution = with_own_coloring(solution, played)
    if origin is not None:
        solution = solution.relabeled(np.argsort(origin))
    cost, lower, upper = cost_of(board.colors, game.rules.objective), solution.lower, solution.upper
    result = Result(
        cost=cost,
        distinct_colors=len(distinct(board.colors)),
        vertices=board.size,
        edges=board.graph().edge_count,
        batches=board.batches,
        optimum=Bracket(lower=lower, upper=upper, exact=lower == upper, method=solution.method),
        ratio=ratio_of(cost, lower, upper),
        bounds=[judge(role, claim, lower, upper) for role, claim in played.claims],
    )
    return game.model_copy(update={"result": result}), solution


def conclude(played: Played, solution: Solution | None) -> Record:
    """An ended game with its result, its rounds and all the evidence for that result."""
    game, solution = with_result(played, solution)
    hints = played.hints
    evidence: dict[str, Any] = {"certificate": None}
    if solution is not None:
        evidence["certificate"] = {
            "coloring": solution.coloring.tolist(),
            "witness": solution.witness,
            "intervals": None if hints.intervals is None else hints.intervals.tolist(),
        }
        if hints.origin is not None and (np.diff(hints.origin) < 0).any():
            evidence["origin"] = hints.origin.tolist()
    evidence |= {"names": hints.names, "rejected": played.rejected}
    evidence |= hints.own.evidence() if hints.own else {}
    return Record(game, (played.board.pack(),), pack_json(evidence))


def score(played: Played, seconds: float) -> Record:
    """Solve and conclude in one go, where there is no cache of solutions to consult."""
    finished = played.game.status == "finished"
    return conclude(played, Problem.of(played).solve(seconds=seconds) if finished else None)
