import random

import networkx as nx
import pytest

from batchcolor import play
from batchcolor.game import classes
from batchcolor.graphs.graph import Graph
from batchcolor.graphs.interval_recognition import is_interval_graph
from tests.support.processes import script


@pytest.mark.parametrize(
    ("graph_class", "lie"), [("planar", nx.complete_graph(5)), ("interval", nx.cycle_graph(4))]
)
@pytest.mark.parametrize("before", range(0, 30, 3))
def test_the_algorithm_never_sees_a_lie_in_a_small_game(graph_class, lie, before):
    graph = nx.disjoint_union_all([nx.empty_graph(before), lie, nx.empty_graph(3)])
    batches = [(1, [[u, v] for u in graph[v] if u < v]) for v in range(len(graph))]
    seen = []

    def algorithm(batch, view):
        seen.append(batch.index)
        return [batch.index]

    game = play(script(*batches, graph_class=graph_class), algorithm)
    assert game.failure.batch == before + len(lie) == seen[-1] + 1


def test_empty_batches_cost_no_tests(monkeypatch):
    tested = []
    monkeypatch.setattr(classes, "_is_planar", lambda graph: tested.append(graph.size) is None)
    play(script((3, []), *[(0, [])] * 200, graph_class="planar"), "first-fit")
    assert tested == [3, 3]


def long_intervals(rng, points):
    """Points, and intervals over so many of them that their cliques are compared as bits."""
    ends = [(lo, lo + rng.randint(32, 60)) for lo in rng.sample(range(points - 60), 8)]
    ends += [(x, x) for x in range(points)]
    rng.shuffle(ends)
    graph = nx.empty_graph(len(ends))
    graph.add_edges_from(
        (u, v)
        for v, (a, b) in enumerate(ends)
        for u, (c, d) in enumerate(ends[:v])
        if a <= d and c <= b
    )
    return graph


def test_vertices_in_many_cliques():
    rng, verdicts = random.Random(0), set()
    for _ in range(40):
        graph = long_intervals(rng, 110)
        assert is_interval_graph(Graph.from_edges(len(graph), graph.edges))
        long = [v for v in graph if graph.degree[v] > 30]
        clique = rng.choice(list(nx.find_cliques(graph.subgraph(long))))
        graph.add_edges_from([(len(graph), v) for v in rng.sample(clique, min(2, len(clique)))])
        # Being an interval graph does not depend on twins, and NetworkX is slow.
        one_of_each = {frozenset(graph[v]): v for v in graph}
        small = graph.subgraph(one_of_each.values()).copy()
        expected = nx.is_chordal(small) and nx.is_at_free(small)
        assert is_interval_graph(Graph.from_edges(len(graph), graph.edges)) == expected
        verdicts.add(expected)
    assert verdicts == {True, False}
