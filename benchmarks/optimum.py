"""How many public graphs are proved in 10 s on one core, beside GCol and a plain CP-SAT model."""

import csv
import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import networkx as nx
from ortools.sat.python import cp_model

import batchcolor
from batchcolor.formats import as_dataset

from .measuring import Figure

SECONDS = 10
Bracket = tuple[int, int]


def _ours(graph: Any, objective: str) -> Bracket:
    found = batchcolor.optimum(graph, objective=objective, time_limit=SECONDS)
    return found.lower, found.upper


def _gcol(graph: Any, objective: str) -> Bracket:
    import gcol

    return (gcol.chromatic_number(graph),) * 2


def _cp_sat(graph: Any, objective: str) -> Bracket:
    """The assignment model: with a clique fixed for colors, and clique constraints for sums."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    greedy = max(nx.greedy_color(graph, "smallest_last").values()) + 1
    colors = {v: range(greedy if objective == "colors" else graph.degree[v] + 1) for v in graph}
    has = {(v, c): model.new_bool_var("") for v in graph for c in colors[v]}
    for vertex in graph:
        model.add_exactly_one(has[vertex, c] for c in colors[vertex])
    for clique in graph.edges if objective == "colors" else nx.find_cliques(graph):
        for c in max((colors[v] for v in clique), key=len):
            model.add_at_most_one(has[v, c] for v in clique if c in colors[v])
    if objective == "sum":
        solver.parameters.linearization_level = 2
        model.minimize(sum((c + 1) * variable for (_, c), variable in has.items()))
    else:
        largest, fixed = model.new_int_var(1, greedy, ""), []
        for vertex in sorted(graph, key=graph.degree, reverse=True):
            if all(vertex in graph[other] for other in fixed):
                model.add(has[vertex, len(fixed)] == 1)
                fixed.append(vertex)
        for (_, c), variable in has.items():
            model.add(largest > c).only_enforce_if(variable)
        model.minimize(largest)
    solver.parameters.num_workers = 1
    solver.solve(model)
    return (round(solver.objective_value),) * 2


def _within_the_limit(
    method: Callable[[Any, str], Bracket], graph: Any, objective: str
) -> Bracket | None:
    """Each runs in a process of its own, which is killed at the limit."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(
        target=lambda: theirs.send(method(graph, objective))
    )
    process.start()
    bracket = ours.recv() if ours.poll(SECONDS) else None
    process.kill()
    process.join()
    return bracket


def _table(name: str) -> list[dict[str, str]]:
    with (Path(os.environ["BATCHCOLOR_CORPUS"]) / name).open() as table:
        return list(csv.DictReader(table))


def optimum() -> Iterator[Figure]:
    if "BATCHCOLOR_CORPUS" not in os.environ:
        print("The solver is not measured: BATCHCOLOR_CORPUS is not set.", file=sys.stderr)
        return
    import gcol  # noqa: F401 (loaded before the clock starts, as the others are)

    known = {row["name"]: row for row in _table("known.csv")}
    small = [row["name"] for row in _table("peers.csv") if row["objective"] == "sum"]
    for objective, column, names, target in (
        ("colors", "chi", known, 43),
        ("sum", "sum", small, 14),
    ):
        methods = {"ours": _ours, "CP-SAT": _cp_sat} | ({"GCol": _gcol} if column == "chi" else {})
        proved = dict.fromkeys(methods, 0)
        for name in names:
            path = Path(os.environ["BATCHCOLOR_CORPUS"], "dimacs", f"{name}.col")
            graph = as_dataset(path).graph.to_networkx()
            for label, method in methods.items():
                began, bracket = time.perf_counter(), _within_the_limit(method, graph, objective)
                print(
                    objective,
                    name,
                    label,
                    bracket,
                    f"{time.perf_counter() - began:.1f} s",
                    file=sys.stderr,
                )
                if bracket and (published := known[name][f"{column}_lower"]):
                    assert int(published) <= bracket[1] and bracket[0] <= int(
                        known[name][f"{column}_upper"]
                    )
                proved[label] += bracket is not None and bracket[0] == bracket[1]
        ours = proved.pop("ours")
        detail = "; ".join(f"{label} {count}" for label, count in proved.items())
        yield Figure(f"Optima proved of {len(names)}, `{objective}`", ours, detail, target)
