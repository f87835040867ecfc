import csv
import itertools
import random

import networkx as nx
import numpy as np
import pytest

import batchcolor
from batchcolor import InputError
from batchcolor.formats import as_dataset
from batchcolor.graphs.arrays import PackedLists
from batchcolor.graphs.graph import Graph
from batchcolor.graphs.intervals import Intervals
from batchcolor.offline import class_search, models, recurrences
from batchcolor.offline.budget import Budget
from batchcolor.offline.class_search import ClassSearch
from batchcolor.offline.cliques import complement, masks_of, maximal_cliques
from batchcolor.offline.color_bounds import Bounds
from batchcolor.offline.covering import cover
from batchcolor.offline.deciders import Sat, backtrack
from batchcolor.offline.set_list import SetList
from batchcolor.offline.solver import solve
from batchcolor.offline.sum_bounds import SumBounds
from batchcolor.offline.witness import check_lower_bound
from tests.support.brute_force import best_cost
from tests.support.corpus import corpus


def ours(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return Graph.from_edges(len(graph), graph.edges)


def checked(graph, objective, work=10):
    """The solution, once its coloring and its witness have been found good."""
    solution = solve(graph, objective, work=work)
    colors = solution.coloring.tolist()
    assert all(colors[u] != colors[v] for u, v in graph.edges.tolist())
    assert solution.upper == (sum(colors) if objective == "sum" else max(colors, default=0))
    check_lower_bound(graph, objective, solution.lower, solution.witness)
    return solution


def plenty():
    return Budget(1000, on_clock=False)


@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_all_graphs_up_to_seven_vertices(objective):
    for graph in nx.graph_atlas_g():
        solution = checked(ours(graph), objective)
        assert solution.lower == solution.upper == best_cost(graph, objective), graph.edges


@pytest.mark.parametrize("seed", range(40))
def test_each_exact_method_for_colors_agrees_with_brute_force(seed):
    graph = nx.gnp_random_graph(11, 0.3 + seed / 80, seed)
    neighbors, chi = ours(graph).neighbor_lists(), best_cost(graph, "colors")
    masks = masks_of(neighbors)
    for decide in (
        lambda k: backtrack(masks, k, plenty()),
        lambda k: Sat(neighbors, k, [0]).run(plenty()),
    ):
        assert decide(chi - 1) is False and max(decide(chi)) == chi
    bounds = Bounds(PackedLists.of(neighbors), np.arange(1, 12), Budget(0, False))
    cover(bounds, plenty())
    check_lower_bound(ours(graph), "colors", bounds.lower, bounds.witness)
    assert bounds.lower == bounds.upper == chi
    assert checked(ours(graph), "colors").lower == chi


@pytest.mark.parametrize("seed", range(40))
def test_each_exact_method_for_weighted_sums_agrees_with_brute_force(seed, monkeypatch):
    monkeypatch.setattr(class_search, "_WORTH_REPRICING", 1 if seed % 3 else 100)
    rng, graph = random.Random(seed), nx.gnp_random_graph(7 + seed % 4, 0.2 + seed / 80, seed)
    neighbors, weights = ours(graph).neighbor_lists(), [rng.choice((1, 1, 2, 7)) for _ in graph]
    masks, domains = masks_of(neighbors), [range(1, len(around) + 2) for around in neighbors]
    sets = maximal_cliques(complement(masks), 10**6, plenty())
    assert sorted(sets) == sorted(
        sum(1 << v for v in c) for c in nx.find_cliques(nx.complement(graph))
    )

    def cost(colors):
        assert all(colors[u] != colors[v] for u, v in graph.edges) and min(colors) >= 1
        return np.dot(colors, weights)

    least = best_cost(graph, "sum", weights=weights)
    assert cost(best := recurrences.by_subsets(sets, weights)) == least
    prices = np.array([rng.randrange(1000, 5000) for _ in graph])
    search = ClassSearch(SetList(masks, sets), weights, prices)
    assert search.find(least - 1, plenty()) is False and cost(search.find(least, plenty())) == least
    assert models.least_sum(neighbors, weights, domains, best, plenty())[0] == least
    if eliminated := recurrences.by_elimination(neighbors, weights, domains, plenty()):
        assert cost(eliminated) == least
    piece = SumBounds(neighbors, weights)
    piece.offer_cliques(range(len(graph)))
    assert piece.lower <= least


@pytest.mark.parametrize("work", [0, 0.001, 0.01, 0.1])
@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_a_search_cut_short_still_brackets_the_optimum(objective, work):
    for seed in range(6):
        graph = ours(nx.gnp_random_graph(22 if objective == "sum" else 50, 0.4, seed))
        cut, whole = checked(graph, objective, work), checked(graph, objective)
        assert cut.lower <= whole.lower == whole.upper <= cut.upper
        assert solve(graph, objective, work=work).coloring.tolist() == cut.coloring.tolist()


def test_a_tree_may_need_many_colors_for_its_least_sum():
    # Each vertex of a binomial tree is made to want its color by heavy subtrees below it.
    def wants(color):
        tree = nx.empty_graph(1)
        for smaller in range(1, color):
            for _ in range(color - smaller + 1):
                root, tree = len(tree), nx.disjoint_union(tree, wants(smaller))
                tree.add_edge(0, root)
        return tree

    solution = checked(ours(wants(5)), "sum", work=0)
    assert (solution.exact, solution.method, solution.coloring.max()) == (True, "tree", 5)


@pytest.mark.parametrize(("objective", "optimum"), [("colors", 2), ("sum", 75_000)])
def test_a_long_path_meets_no_recursion_limit(objective, optimum):
    path = Graph.from_edges(50_000, itertools.pairwise(range(50_000)))
    assert (solution := solve(path, objective)).lower == solution.upper == optimum


@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_a_billion_overlaps_are_never_listed(objective):
    graph = Graph.from_intervals(
        Intervals.from_arrays(np.arange(60_000), np.arange(60_000) + 20_000, "left")
    )
    solution = solve(graph, objective)
    assert (
        solution.exact
        and check_lower_bound(graph, objective, solution.lower, solution.witness) is None
    )


@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_a_witness_survives_relabeling_and_proves_nothing_else(objective):
    graph = ours(
        nx.mycielski_graph(6)
        if objective == "colors"
        else nx.disjoint_union(nx.binomial_tree(4), nx.complete_multipartite_graph(1, 2, 3))
    )
    labels = np.random.default_rng(0).permutation(graph.size)
    shuffled, solution = graph.relabeled(labels), solve(graph, objective, work=5).relabeled(labels)
    assert (
        solution.exact
        and check_lower_bound(shuffled, objective, solution.lower, solution.witness) is None
    )
    assert solve(shuffled, objective, work=5).method == solution.method
    for wrong_graph, lower in ((graph, solution.lower), (shuffled, solution.lower + 1)):
        with pytest.raises(InputError):
            check_lower_bound(wrong_graph, objective, lower, solution.witness)


@pytest.mark.parametrize(
    ("objective", "lower", "witness"),
    [
        ("colors", 3, {"kind": "clique", "vertices": [0, 1, 1]}),
        ("colors", 2, {"kind": "clique", "vertices": [0, -1]}),
        ("colors", 3, {"kind": "odd-cycle"}),
        (
            "colors",
            3,
            {
                "kind": "mycielski",
                "clique": [0, 1],
                "steps": [{"apex": 2, "shadows": [[0, 0], [1, 1]]}],
            },
        ),
        (
            "sum",
            8,
            {"kind": "parts", "cliques": [[0, 1], [1, 2], [2, 3]], "trees": [], "searched": []},
        ),
        ("sum", 2, {"kind": "clique", "vertices": [0, 1]}),
        ("colors", 2, {"kind": ["clique"]}),
    ],
)
def test_a_false_witness_is_refused(objective, lower, witness):
    with pytest.raises(InputError):
        check_lower_bound(ours(nx.path_graph(4)), objective, lower, witness)


@pytest.mark.corpus
def test_no_bracket_contradicts_the_published_ones():
    with (corpus() / "known.csv").open() as table:
        rows = list(csv.DictReader(table))
    for row in rows:
        graph = as_dataset(corpus() / "dimacs" / f"{row['name']}.col").graph
        assert (graph.size, graph.edge_count) == (int(row["vertices"]), int(row["edges"]))
        for objective, column in (("colors", "chi"), ("sum", "sum")):
            if row[f"{column}_lower"]:
                solution = checked(graph, objective, work=0.1)
                assert (
                    solution.lower <= int(row[f"{column}_upper"])
                    and int(row[f"{column}_lower"]) <= solution.upper
                )
    assert rows


def test_a_networkx_graph_comes_back_under_its_own_nodes():
    graph = nx.MultiDiGraph([("a", "b"), ("b", "a"), ("b", (1, 2)), ((1, 2), "a"), ("a", "a")])
    graph.add_node("alone")
    optimum = batchcolor.optimum(graph, objective="sum")
    assert (optimum.vertices, optimum.edges, optimum.lower, optimum.exact) == (4, 3, 7, True)
    assert optimum.colors_by_name.keys() == set(graph) and "loop" in optimum.warnings[0]
    with pytest.raises(InputError, match="objective"):
        batchcolor.optimum(graph, objective="fewest")


@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_a_dense_graph_gets_a_bracket(objective):
    solution = checked(ours(nx.gnp_random_graph(400, 0.8, 1)), objective, work=0.5)
    assert solution.lower < solution.upper
