"""Lower bounds from independent sets: never above the optimum, and checked from the witness."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

import batchcolor
from batchcolor import Graph, InputError
from batchcolor.graphs.arrays import PackedLists
from batchcolor.offline import blocks, sum_search, sums, witness_sets
from batchcolor.offline.budget import Budget
from batchcolor.offline.color_bounds import Bounds
from batchcolor.offline.covering import cover
from batchcolor.offline.solver import solve
from batchcolor.offline.witness import check_lower_bound
from tests.support.brute_force import best_cost


def independent_sets(graph):
    return [[], *nx.enumerate_all_cliques(nx.complement(graph))]


def priced(vertices, prices, check="sweep"):
    part = {"vertices": vertices, "prices": prices, "check": check}
    return {"kind": "prices", "cliques": [], "trees": [], "searched": [], "priced": [part]}


def with_twins(seed):
    """A small connected graph in which the last vertices have the neighbors of others."""
    graph = nx.connected_watts_strogatz_graph(8, 4, 0.5, seed=seed)
    for twin, model in enumerate(random.Random(seed).choices(range(8), k=seed % 3), 8):
        graph.add_edges_from([(twin, u) for u in graph[model]])
    return graph


@pytest.mark.parametrize("seed", range(12))
def test_any_prices_or_weights_give_the_bound_of_their_definition(seed):
    graph, rng = with_twins(seed), random.Random(seed)
    ours, sets = Graph.from_edges(len(graph), graph.edges), independent_sets(graph)
    order, prices = rng.sample(list(graph), len(graph)), [rng.randrange(5000) for _ in graph]
    listed = [prices[v] for v in order]
    saved = sum(max(sum(prices[v] - 1000 * c for v in s) for s in sets) for c in range(1, 6))
    bound = -((saved - sum(prices)) // 1000)
    assert bound <= best_cost(graph, "sum")
    for check in ("sweep", "branch"):
        assert check_lower_bound(ours, "sum", bound, priced(order, listed, check)) is None
    colors = -(-sum(prices) // max(sum(prices[v] for v in s) for s in sets))
    assert colors <= best_cost(graph, "colors")
    witness = {"kind": "independence", "vertices": order, "weights": listed}
    assert check_lower_bound(ours, "colors", colors, witness) is None


@pytest.mark.parametrize("way", ["listed", "whole", "branching", "blocks"])
def test_the_bound_holds_and_is_checked_however_it_is_found(compiled, monkeypatch, way):
    # Without these, graphs that brute force can solve would never be priced.
    monkeypatch.setattr(sums, "maximal_cliques", lambda *_: None)
    monkeypatch.setattr(sum_search, "by_elimination", lambda *_: None)
    monkeypatch.setattr(sum_search, "_LISTED_VERTICES", 0)
    monkeypatch.setattr(sum_search, "_is_nearly_closed", lambda piece: way == "blocks")
    monkeypatch.setattr(sum_search, "_FEW_VERTICES", 100 if way == "listed" else 0)
    if way in ("branching", "blocks"):
        monkeypatch.setattr(blocks, "_MOST_SWEPT", 7 if way == "blocks" else 0)
        monkeypatch.setattr(blocks, "_MOST_BRANCHED", 0 if way == "blocks" else 100)
        monkeypatch.setattr(blocks, "_SMALLEST_BLOCK", 3)
    with_prices = 0
    for seed in range(12):
        graph = with_twins(seed)
        ours, least = Graph.from_edges(len(graph), graph.edges), best_cost(graph, "sum")
        labels = np.random.default_rng(seed).permutation(len(graph))
        solution = solve(
            ours, "sum", work=0.04 if way in ("whole", "branching") else 0.3
        ).relabeled(labels)
        assert solution.lower <= least == solution.upper
        word = check_lower_bound(ours.relabeled(labels), "sum", solution.lower, solution.witness)
        # What an exact method adds, with the help of the prices, is all that rests on its word.
        assert (word is not None) == (solution.method in ("cp-sat", "class-search"))
        assert solution.exact or way in ("whole", "branching")
        with_prices += solution.witness["kind"] == "prices"
    assert with_prices


def test_a_game_on_intervals_ends_with_a_narrow_bracket_that_verify_proves(compiled):
    game = batchcolor.play("random-intervals:n=150", "first-fit", objective="sum", seed=1)
    verdict = batchcolor.verify(game)
    assert (game.result.optimum.exact, game.result.optimum.method) == (True, "prices")
    assert verdict.ok and not verdict.trusted


def test_the_fractional_bound_comes_with_its_weights():
    # Joined cycles of 5, 5 and 7 vertices: 5/2 + 5/2 + 7/3 rounds up to 8, and they need 9.
    parts = [nx.complement(nx.cycle_graph(size)) for size in (5, 5, 7)]
    graph = Graph.from_edges(17, nx.complement(nx.disjoint_union_all(parts)).edges)
    bounds = Bounds(PackedLists(*graph.adjacency), np.arange(1, 18), Budget(0, False))
    proofs, prove = [], bounds.prove
    bounds.prove = lambda *proof: (proofs.append(proof), prove(*proof))
    cover(bounds, Budget(100, False))
    assert bounds.lower == bounds.upper == 9
    lower, _, witness = [proof for proof in proofs if proof[1] == "independence"][-1]
    assert lower == 8 and check_lower_bound(graph, "colors", 8, witness) is None


CYCLE = Graph.from_edges(5, itertools.pairwise([*range(5), 0]))


@pytest.mark.parametrize(
    ("lower", "witness"),
    [
        (10, priced([0, 1, 2, 3, 4], [3000] * 5)),
        (9, priced([0, 1, 2, 3, 3], [3000] * 5)),
        (9, priced([0, 1, 2, 3, 4], [3000] * 4)),
        (9, priced([0, 1, 2, 3, 4], [3000.0] * 5)),
        (9, priced([0, 1, 2, 3, 4], [10**30] * 5)),
        (9, priced([0, 1, 2, 3, 4], None)),
        (9, priced([0, 1, 2, 3, 4], [3000] * 5, "trust")),
        (12, priced([0, 1, 2, 3, 4], [3000] * 5) | {"cliques": [[0, 1]]}),
    ],
)
def test_false_prices_are_refused(lower, witness):
    assert check_lower_bound(CYCLE, "sum", 9, priced([0, 1, 2, 3, 4], [3000] * 5)) is None
    with pytest.raises(InputError):
        check_lower_bound(CYCLE, "sum", lower, witness)


@pytest.mark.parametrize(("lower", "weights"), [(4, [1] * 5), (3, [1] * 4), (3, [1, 1, 1, 1, -1])])
def test_false_weights_are_refused(lower, weights):
    witness = {"kind": "independence", "vertices": [0, 1, 2, 3, 4], "weights": weights}
    with pytest.raises(InputError):
        check_lower_bound(CYCLE, "colors", lower, witness)


@pytest.mark.parametrize("check", ["sweep", "branch"])
def test_a_check_that_would_not_end_is_given_up(monkeypatch, check):
    monkeypatch.setattr(witness_sets, "_MOST_STATES", 2)
    monkeypatch.setattr(witness_sets, "_MOST_STEPS", 2)
    with pytest.raises(InputError, match="longer to check"):
        check_lower_bound(CYCLE, "sum", 9, priced([0, 1, 2, 3, 4], [3000] * 5, check))
