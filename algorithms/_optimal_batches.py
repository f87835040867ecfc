"""What the algorithms that solve each batch share."""

from fractions import Fraction

from pydantic import Field

import batchcolor
from batchcolor import Algorithm, Claim, Outcome, View
from batchcolor.game.rules import Objective
from batchcolor.graphs.graph import Graph


class OptimalBatches(Algorithm):
    """The solver is limited by its work, not by the clock, so a seed gives one game anywhere."""

    class Params(batchcolor.Params):
        work: float = Field(
            1.0, ge=0, le=3600, description="The solver's budget for a batch, in estimated seconds."
        )

    params: Params

    def start(self, view: View) -> None:
        self.proved = True

    def optimal(self, graph: Graph, objective: Objective) -> list[int]:
        """The best coloring found, with the colors 1, 2, … and no gaps."""
        from batchcolor.offline.solver import solve

        solution = solve(graph, objective, work=self.params.work)
        self.proved &= solution.exact
        return list(solution.coloring.tolist())

    def guarantee(self, text: str, outcome: Outcome, ratio: int | Fraction) -> Claim:
        text += "" if self.proved else " (but the solver ran out: a batch was not proved optimal)"
        return Claim(text, outcome.cost, at_most=0, times_optimum=ratio, premise=self.proved)
