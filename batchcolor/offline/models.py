"""The models that are handed to OR-Tools."""

import math
from collections.abc import Sequence
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any

from ..graphs.arrays import Lists
from ..graphs.small import bits
from . import costs
from .budget import Budget
from .cliques import edge_cover, masks_of

CP_SAT = "ortools.sat.python.cp_model"


def _minimize(model: Any, budget: Budget, **parameters: Any) -> tuple[int | None, Any]:
    """A lower bound (None if there is no solution), and the solver if it holds a solution."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    if budget.on_clock:
        # It overruns a little, and its answer has still to be read.
        parameters["max_time_in_seconds"] = max(0.93 * budget.left - 0.05, 0)
    else:
        parameters["max_deterministic_time"] = max(budget.left, 0) / costs.DETERMINISTIC_UNIT
    shared = {"num_workers": 1, "linearization_level": 2, "catch_sigint_signal": False}
    for name, value in (shared | parameters).items():
        setattr(solver.parameters, name, value)
    status = _interruptibly(solver, model)
    budget.spend(costs.DETERMINISTIC_UNIT * solver.response_proto.deterministic_time)
    if status == cp_model.INFEASIBLE:
        return None, None
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return 0, None
    return math.ceil(solver.best_objective_bound - 1e-6), solver


def _interruptibly(solver: Any, model: Any) -> Any:
    """CP-SAT runs in a thread of its own, since Python sees no Ctrl-C while it waits in C++."""
    status: Future[Any] = Future()

    def solve() -> None:
        try:
            if status.set_running_or_notify_cancel():
                status.set_result(solver.solve(model))
        except Exception as error:
            status.set_exception(error)

    try:
        Thread(target=solve, daemon=True).start()
        # An endless wait would miss a Ctrl-C that comes just before it, or to another thread.
        while wait([status], timeout=0.05).not_done:
            pass
        return status.result()
    finally:
        # A stop that comes before the search has begun is lost, so it is repeated.
        while not status.cancel() and wait([status], timeout=0.01).not_done:
            solver.stop_search()


def fractional_weights(sets: Sequence[int], size: int, budget: Budget) -> list[int] | None:
    """Whole weights of the vertices, whose total is as many times the heaviest set's as can be."""
    from ortools.linear_solver import pywraplp

    lp = pywraplp.Solver.CreateSolver("GLOP")
    covered = [lp.Constraint(1, lp.infinity()) for _ in range(size)]
    for members in sets:
        share = lp.NumVar(0, lp.infinity(), "")
        lp.Objective().SetCoefficient(share, 1)
        for vertex in bits(members):
            covered[vertex].SetCoefficient(share, 1)
    iterations = int(budget.left / (costs.SIMPLEX_SET * len(sets)))
    lp.SetSolverSpecificParametersAsString(f"max_number_of_iterations: {min(iterations, 10_000)}")
    status = lp.Solve()
    budget.spend(costs.SIMPLEX_SET * len(sets) * lp.iterations())
    if status != lp.OPTIMAL:
        return None
    return [max(round(10**6 * row.dual_value()), 0) for row in covered]


def cover(
    sets: Sequence[int], size: int, most: int, budget: Budget
) -> tuple[int, list[int] | None]:
    """Cover all vertices by at most `most` of the sets.

    Returns how many sets are needed at least (up to `most + 1`), and the best cover found.
    """
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in sets]
    holding: list[list[Any]] = [[] for _ in range(size)]
    for members, variable in zip(sets, chosen, strict=True):
        for vertex in bits(members):
            holding[vertex].append(variable)
    for variables in holding:
        model.add_bool_or(variables)
    model.add(sum(chosen) <= most)
    model.minimize(sum(chosen))
    lower, solver = _minimize(model, budget, cp_model_probing_level=0, symmetry_level=0)
    found = solver and [
        s for s, variable in zip(sets, chosen, strict=True) if solver.value(variable)
    ]
    return most + 1 if lower is None else lower, found


def least_sum(
    neighbors: Lists, weights: Sequence[int], domains: Lists, hint: Sequence[int], budget: Budget
) -> tuple[int, list[int] | None]:
    """A lower bound on the weighted sum with each color from its domain, and a coloring."""
    terms = sum(
        len(domain) * (2 + len(around)) for domain, around in zip(domains, neighbors, strict=True)
    )
    if len(neighbors) > 5000 or not budget.affords(costs.MODEL + costs.MODEL_TERM * terms, CP_SAT):
        return 0, None
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    has = [{color: model.new_bool_var("") for color in domain} for domain in domains]
    for choices, hinted in zip(has, hint, strict=True):
        model.add_exactly_one(choices.values())
        for color, variable in choices.items():
            model.add_hint(variable, color == hinted)
    for clique in edge_cover(masks_of(neighbors)):
        for color in sorted({color for v in clique for color in has[v]}):
            model.add_at_most_one(has[v][color] for v in clique if color in has[v])
    variables = [variable for choices in has for variable in choices.values()]
    factors = [
        weight * color for weight, choices in zip(weights, has, strict=True) for color in choices
    ]
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, factors))
    lower, solver = _minimize(model, budget)
    assert lower is not None, "the domains always allow a coloring"
    return lower, solver and [
        next(c for c in choices if solver.value(choices[c])) for choices in has
    ]
