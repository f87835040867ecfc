"""What the solver proves in 10 s on one core: on public graphs beside peers, and in games."""

import csv
import math
import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
from ortools.sat.python import cp_model

import batchcolor
from batchcolor.formats import as_dataset
from tests.support.kernels import all_kernels

from .measuring import Figure

SECONDS = 10
Bracket = tuple[int, int]
Method = Callable[[Any, str], Bracket]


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


def _within_the_limit(method: Method, graph: Any, objective: str) -> Bracket | None:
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


def _is_ready() -> bool:
    """Loads the solver before the clock starts, as its peers are."""
    if "BATCHCOLOR_CORPUS" not in os.environ:
        print("The solver is not measured: BATCHCOLOR_CORPUS is not set.", file=sys.stderr)
        return False
    for kernel in all_kernels():
        kernel.load()
    return True


def _brackets(
    methods: dict[str, Method], folder: str, row: dict[str, str], objective: str
) -> dict[str, Bracket | None]:
    """Of one graph of the corpus. None may contradict the published one."""
    path = Path(os.environ["BATCHCOLOR_CORPUS"], folder, f"{row['name']}.col")
    graph, column = as_dataset(path).graph.to_networkx(), "chi" if objective == "colors" else "sum"
    brackets = {}
    for label, method in methods.items():
        began = time.perf_counter()
        brackets[label] = bracket = _within_the_limit(method, graph, objective)
        seconds = f"{time.perf_counter() - began:.1f} s"
        print(objective, row["name"], label, bracket, seconds, file=sys.stderr)
        if bracket and (published := row[f"{column}_lower"]):
            assert int(published) <= bracket[1] and bracket[0] <= int(row[f"{column}_upper"])
    return brackets


def _is_exact(bracket: Bracket | None) -> bool:
    return bracket is not None and bracket[0] == bracket[1]


def optimum() -> Iterator[Figure]:
    if not _is_ready():
        return
    import gcol  # noqa: F401 (loaded before the clock starts, as the others are)

    known = {row["name"]: row for row in _table("known.csv")}
    small = [row["name"] for row in _table("peers.csv") if row["objective"] == "sum"]
    for objective, names, peers, target in (
        ("colors", known, {"CP-SAT": _cp_sat, "GCol": _gcol}, 47),
        ("sum", small, {"CP-SAT": _cp_sat}, 14),
    ):
        methods = {"ours": _ours} | peers
        found = [_brackets(methods, "dimacs", known[name], objective) for name in names]
        proved = {label: sum(_is_exact(each[label]) for each in found) for label in methods}
        detail = "; ".join(f"{label} {proved[label]}" for label in peers)
        name = f"Optima proved of {len(names)}, `{objective}`"
        yield Figure(name, proved["ours"], detail, target)


def hard() -> Iterator[Figure]:
    if not _is_ready():
        return
    rows = _table("hard/known.csv")
    found = [_brackets({"ours": _ours}, "hard", row, "colors")["ours"] for row in rows]
    yield Figure(f"Optima proved of {len(rows)} hard graphs", sum(map(_is_exact, found)), "", 3)
    ours = sum(bracket[1] if bracket else math.inf for bracket in found)
    published = sum(int(row["chi_upper"]) for row in rows)
    detail = f"{ours} in all; published, {published}"
    yield Figure("The same: colors above the published", ours - published, detail, at_most=14)


def sums() -> Iterator[Figure]:
    for adversary, target in (
        ("random-graph:n=60,p=0.3", 1.02),
        ("random-graph:n=100,p=0.1", 1.2),
        ("random-planar:n=200", 1.05),
        ("random-intervals:n=2000", 1.03),
    ):
        play = partial(batchcolor.play, adversary, "first-fit", objective="sum")
        found = [play(seed=seed, optimum_seconds=SECONDS).result.optimum for seed in (1, 2, 3)]
        widest = max(bracket.upper / bracket.lower for bracket in found)
        detail = "; ".join(f"{bracket.lower}–{bracket.upper}" for bracket in found)
        yield Figure(f"`sum` of `{adversary}`: upper ÷ lower", widest, detail, at_most=target)
