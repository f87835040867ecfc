import random

import networkx as nx
import pytest

from batchcolor import play
from batchcolor.game import classes
from batchcolor.graphs.graph import Graph
from batchcolor.graphs.interval_recognition import is_interval_graph
from tests.support import brute_force
from tests.support.processes import script

TESTS = {
    "forest": nx.is_forest,
    "bipartite": nx.is_bipartite,
    "planar": nx.is_planar,
    "interval": brute_force.is_interval_graph,
}


def online(graph, graph_class):
    batches = [(1, [[u, v] for u in graph[v] if u < v]) for v in range(len(graph))]
    return script(*batches, graph_class=graph_class)


@pytest.mark.parametrize("graph_class", TESTS)
def test_a_lie_is_caught_at_the_batch_that_tells_it(graph_class):
    verdicts = set()
    for seed in range(60):
        graph = nx.gnm_random_graph(12, seed % 30, seed)
        first = next(
            (n for n in range(1, 13) if not TESTS[graph_class](graph.subgraph(range(n)))), None
        )
        failure = play(online(graph, graph_class), "first-fit").failure
        assert (failure and (failure.kind, failure.batch)) == (first and ("adversary", first))
        verdicts.add(first is None)
    assert verdicts == {True, False}


def test_interval_graphs_are_told_from_other_chordal_graphs():
    rng, graphs = random.Random(0), nx.graph_atlas_g()[1:]
    for _ in range(600):
        graphs.append(graph := nx.empty_graph(1))
        cliques = [[0]]
        for vertex in range(1, rng.randint(8, 16)):
            base = [v for v in rng.choice(cliques[-rng.randint(1, 4) :]) if rng.random() < 0.7]
            graph.add_node(vertex)
            graph.add_edges_from((vertex, v) for v in base)
            cliques.append([*base, vertex])
    expected = [TESTS["interval"](graph) for graph in graphs]
    assert [is_interval_graph(Graph.from_edges(len(g), g.edges)) for g in graphs] == expected
    assert min(map(expected[-600:].count, (True, False))) > 50


def test_an_algorithm_is_not_blamed_after_a_lie_that_was_not_yet_tested():
    graph = nx.disjoint_union(nx.path_graph(70), nx.complete_graph(5))
    graph.add_node(75)

    def fails_last(batch, view):
        return [batch.index] if batch.index < 76 else None

    assert play(online(graph, "planar"), fails_last).status == "aborted"


def test_intervals_are_held_to_another_promised_class():
    assert (
        play(script([[0, 2], [1, 3]], [[2, 4]], graph_class="forest"), "first-fit").status
        == "aborted"
    )


def test_a_long_game_tests_a_linear_amount(monkeypatch):
    tested = []
    monkeypatch.setattr(classes, "_is_planar", lambda graph: tested.append(graph.size) is None)
    assert play(online(nx.path_graph(2000), "planar"), "first-fit").status == "finished"
    assert tested[-1] == 2000 and sum(tested) < 4 * 2000
