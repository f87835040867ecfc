"""From a played game and what is known of its optimum, to a result."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .arrays import Ints, distinct
from .claims import Claim
from .game import Bound, Bracket, Ratio, Result
from .graph import Graph
from .match import Played
from .optimum.solution import Solution
from .record import Record, pack_json
from .registry import Side
from .rules import Objective


@dataclass(frozen=True)
class Problem:
    """A game's offline problem, numbered so that each replay of one graph poses the same one."""

    graph: Graph
    objective: Objective
    colorings: tuple[Ints, ...]
    cliques: tuple[Ints, ...]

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

    @property
    def key(self) -> str:
        return f"{self.objective}:{self.graph.fingerprint()}"

    def solve_by_structure(self) -> Solution | None:
        from .optimum.solver import solve_by_structure

        return solve_by_structure(self.graph, self.objective, self.colorings, self.cliques)

    def solve(self, *, seconds: float | None = None, work: float | None = None) -> Solution:
        from .optimum.solver import solve

        hints = self.colorings, self.cliques
        return solve(self.graph, self.objective, *hints, seconds=seconds, work=work)


def cost_of(colors: Ints, objective: Objective) -> int:
    return int(colors.sum(dtype=np.int64) if objective == "sum" else colors.max(initial=0))


def with_own_coloring(solution: Solution, played: Played) -> Solution:
    """The solution of the game's `Problem`, improved if the algorithm's coloring is better."""
    colors = played.board.colors
    _, classes, sizes = np.unique(colors, return_inverse=True, return_counts=True)
    # Giving the larger color classes the smaller colors is best for both objectives.
    renumbered = (np.argsort(np.argsort(-sizes, kind="stable")) + 1)[classes].astype(np.int32)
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


def judge(claims: Iterable[tuple[Side, Claim]], lower: int, upper: int) -> list[Bound]:
    return [Bound(player=side, claim=c.text, holds=c.holds(lower, upper)) for side, c in claims]


def conclude(played: Played, solution: Solution | None) -> Record:
    """The record of an ended game. A finished one needs the solution of its `Problem`."""
    game, board, hints = played.game, played.board, played.hints
    evidence: dict[str, Any] = {"certificate": None}
    if game.status == "finished":
        assert solution is not None
        solution = with_own_coloring(solution, played)
        if hints.origin is not None:
            solution = solution.relabeled(np.argsort(hints.origin))
        cost, lower, upper = (
            cost_of(board.colors, game.rules.objective),
            solution.lower,
            solution.upper,
        )
        result = Result(
            cost=cost,
            distinct_colors=len(distinct(board.colors)),
            vertices=board.size,
            edges=board.graph().edge_count,
            batches=board.batches,
            optimum=Bracket(lower=lower, upper=upper, exact=lower == upper, method=solution.method),
            ratio=ratio_of(cost, lower, upper),
            bounds=judge(played.claims, lower, upper),
        )
        game = game.model_copy(update={"result": result})
        evidence["certificate"] = {
            "coloring": solution.coloring.tolist(),
            "witness": solution.witness,
            "intervals": None if hints.intervals is None else hints.intervals.tolist(),
        }
    evidence |= {"names": hints.names, "rejected": played.rejected}
    return Record(game, (board.pack(),), pack_json(evidence))


def score(played: Played, seconds: float) -> Record:
    """Solve and conclude in one go, where there is no cache of solutions to consult."""
    finished = played.game.status == "finished"
    return conclude(played, Problem.of(played).solve(seconds=seconds) if finished else None)
