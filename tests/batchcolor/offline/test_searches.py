"""The solver's kernels against NetworkX and brute force, as machine code and in Python."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

from batchcolor import Graph
from batchcolor.graphs.arrays import PackedLists
from batchcolor.offline import budget as budgets
from batchcolor.offline import chromatic
from batchcolor.offline.annealing import MELTING, POLISHING, anneal
from batchcolor.offline.budget import Budget
from batchcolor.offline.exact_cover import exact_cover
from batchcolor.offline.local_search import Eviction, Tabu
from batchcolor.offline.set_diagram import diagram_of
from batchcolor.offline.set_list import list_of
from batchcolor.offline.set_search import SetSearch, matrix_of
from batchcolor.offline.solver import solve
from batchcolor.offline.witness import check_lower_bound
from tests.support.brute_force import best_cost


def packed(graph):
    return PackedLists.of([sorted(graph[v]) for v in range(len(graph))])


def work(seconds=1000):
    return Budget(seconds, on_clock=False)


def is_proper(graph, colors):
    return min(colors) >= 1 and all(colors[u] != colors[v] for u, v in graph.edges)


@pytest.fixture(autouse=True)
def short_slices(monkeypatch):
    """So that every search is stopped and taken up again many times."""
    monkeypatch.setattr(budgets, "_PLAIN_SLICE", 300)


@pytest.mark.parametrize(("size", "p"), [(1, 0), (25, 0.2), (63, 0.7), (64, 0.7), (127, 0.9)])
def test_heaviest_independent_sets(either_way, size, p):
    graph = nx.gnp_random_graph(size, p, 1)
    weights, apart = np.random.default_rng(1).integers(-3, 20, (size, 3)), nx.complement(graph)
    expected = []
    for column in weights.T.tolist():
        nx.set_node_attributes(apart, {v: max(w, 0) for v, w in enumerate(column)}, "weight")
        expected.append(nx.max_weight_clique(apart)[1])
    search = SetSearch(matrix_of(packed(graph)))
    others = (make(list(packed(graph)), 10**6, work()) for make in (diagram_of, list_of))
    for sets in (search, *others):
        chosen = sets.heaviest_sets(weights, work())
        assert (chosen * weights).sum(axis=0).tolist() == expected
        assert not any((chosen[u] & chosen[v]).any() for u, v in graph.edges)
    maximal = list(nx.find_cliques(apart))
    alpha = max(map(len, maximal))
    least = max(alpha - 1, 1)
    large = sorted(sum(1 << v for v in members) for members in maximal if len(members) >= least)
    assert sorted(search.all_maximal(least, alpha, len(large), work())) == large
    assert search.all_maximal(least, alpha, len(large) - 1, work()) is None


def test_exact_cover(either_way):
    triples, answers = [sum(1 << v for v in c) for c in itertools.combinations(range(12), 3)], set()
    for seed in range(30):
        sets = random.Random(seed).sample(triples, seed)
        covers = [c for c in itertools.combinations(sets, 4) if c[0] | c[1] | c[2] | c[3] == 4095]
        found = exact_cover(sets, 12, work())
        assert set(found) in map(set, covers) if covers else found is False
        answers.add(bool(covers))
    assert answers == {True, False}


@pytest.mark.parametrize("kind", [Tabu, Eviction])
def test_local_search_finds_a_planted_coloring_and_no_false_one(either_way, kind):
    graph = nx.gnp_random_graph(60, 0.4, 1)
    graph.remove_edges_from([(u, v) for u, v in graph.edges if u % 4 == v % 4])
    graph.add_edges_from(itertools.combinations(range(4), 2))
    start = np.arange(1, 61)
    found = kind(packed(graph), start, 4).run(work(1))
    assert is_proper(graph, found) and found.max() == 4
    assert kind(packed(graph), start, 3).run(work(0.002)) is None


def test_annealing_reaches_the_least_weighted_sum_of_small_graphs(compiled):
    for seed in range(8):
        graph, start = nx.gnp_random_graph(9, 0.4, seed), np.arange(1, 10)
        weights = random.Random(seed).choices((1, 1, 2), k=9)
        found = [
            anneal(packed(graph), weights, start, style, seed, work(0.004))
            for style in (*MELTING, POLISHING)
        ]
        assert all(is_proper(graph, colors) for colors in found)
        assert min(np.dot(found, weights)) == best_cost(graph, "sum", weights=weights)


@pytest.mark.parametrize(("objective", "seconds"), [("colors", 0.006), ("sum", 0.02)])
def test_counted_work_gives_one_result_with_or_without_machine_code(
    compiled, interpret, monkeypatch, objective, seconds
):
    monkeypatch.undo()
    graph = Graph.from_edges(70, nx.gnp_random_graph(70, 0.3, 1).edges)
    quick = solve(graph, objective, work=seconds)
    interpret()
    slow = solve(graph, objective, work=seconds)
    assert (quick.lower, quick.witness) == (slow.lower, slow.witness)
    assert quick.coloring.tolist() == slow.coloring.tolist()
    assert quick.coloring.tolist() != solve(graph, objective).coloring.tolist()


@pytest.mark.parametrize("sizes", [{"LARGE": 50}, {"MOST_VERTICES": 8, "_DENSEST_VERTICES": 8}])
def test_a_large_graph_is_solved_on_its_core_or_its_densest_part(monkeypatch, sizes):
    for name, size in sizes.items():
        monkeypatch.setattr(chromatic, name, size)
    for seed in range(10):
        core = nx.gnp_random_graph(11, 0.5, seed)
        graph = nx.compose(core, nx.path_graph(range(10, 60)))
        labels = np.random.default_rng(seed).permutation(60)
        shuffled = Graph.from_edges(60, graph.edges).relabeled(labels)
        solution = solve(shuffled, "colors", work=5)
        assert solution.lower == solution.upper == best_cost(core, "colors")
        check_lower_bound(shuffled, "colors", solution.lower, solution.witness)
