"""Each kernel on graphs against a few plain lines, as machine code and in Python."""

import random

import networkx as nx
import numpy as np
import pytest

import batchcolor
from batchcolor import Graph, InputError
from batchcolor.graphs import greedy
from batchcolor.graphs.arrays import PackedLists
from batchcolor.graphs.cores import outside_core, without


def cases():
    for seed in range(30):
        rng, size = random.Random(seed), seed * 2
        graph = nx.gnp_random_graph(size, rng.random(), seed)
        palette = [*range(1, 8), 64, 2**31 - 1]
        yield graph, [rng.sample(palette, rng.randrange(4)) for _ in graph], rng


def lists(graph):
    return [sorted(graph[v]) for v in graph]


def seen(graph, colors, forbidden, vertex):
    return {colors[u] for u in graph[vertex] if u in colors} | set(forbidden[vertex])


def smallest_outside(taken):
    return min(set(range(1, len(taken) + 2)) - taken)


def test_first_fit(either_way):
    for graph, forbidden, rng in cases():
        order, colors = rng.sample(list(graph), len(graph)), {}
        for vertex in order:
            colors[vertex] = smallest_outside(seen(graph, colors, forbidden, vertex))
        assert greedy.first_fit(lists(graph), order, forbidden) == [colors[v] for v in graph]


def test_first_fit_on_arrival(either_way):
    for graph, _, rng in cases():
        start = rng.randint(0, len(graph))
        earlier = rng.choices([1, 2, 3, 64, 2**31 - 1], k=start)
        colors = dict(enumerate(earlier))
        for vertex in range(start, len(graph)):
            colors[vertex] = smallest_outside({colors.get(u, 0) for u in graph[vertex]})
        edges = Graph.from_edges(len(graph), [e for e in graph.edges if max(e) >= start]).edges
        new = greedy.first_fit_on_arrival(edges, np.array(earlier, np.int32), len(graph) - start)
        assert earlier + new == [*colors.values()]


def test_dsatur_breaks_ties_by_degree_and_then_by_number(either_way, monkeypatch):
    monkeypatch.setattr(greedy, "_SLICE", 7)
    for graph, forbidden, _ in cases():
        colors = {}
        while waiting := {v: seen(graph, colors, forbidden, v) for v in graph if v not in colors}:
            vertex = min((-len(taken), -graph.degree[v], v) for v, taken in waiting.items())[2]
            colors[vertex] = smallest_outside(waiting[vertex])
        repeated = [avoided * 2 for avoided in forbidden]
        assert greedy.dsatur(lists(graph), repeated) == [colors[v] for v in graph]


def test_cores(either_way):
    for graph, _, rng in cases():
        packed, k = PackedLists.of(lists(graph)), rng.randrange(len(graph) // 2 + 1)
        kept, core = without(packed, outside_core(packed, k))
        expected = nx.k_core(graph, k)
        assert {kept[v]: kept[around].tolist() for v, around in enumerate(core)} == {
            v: sorted(expected[v]) for v in expected
        }


@pytest.mark.parametrize("count", [1, 5, 24, 25, 200])
def test_few_edges_and_many_are_read_alike(count):
    rng = random.Random(count)
    edges = [rng.sample(range(12), 2) for _ in range(count)]
    expected = sorted({tuple(sorted(edge)) for edge in edges}, key=lambda edge: edge[::-1])
    for given in (edges, tuple(map(tuple, edges)), np.array(edges, np.uint8), np.array(expected)):
        assert list(map(tuple, Graph.from_edges(12, given).edges.tolist())) == expected
    for wrong, cause in (([3, 3], "loop"), ([0, 12], "unknown end"), ([-1, 11], "unknown end")):
        for form in (list, np.array):
            with pytest.raises(InputError, match=cause):
                Graph.from_edges(12, form([*expected, wrong]))
    with pytest.raises(InputError, match="not a pair"):
        Graph.from_edges(12, [*edges, (True, 2)])


@pytest.mark.parametrize("batches", [1, 3, 30, 300])
def test_the_referee_finds_a_clash_in_a_batch_of_any_size(batches):
    def first_fit_but_once(batch, view):
        colors = dict(enumerate(view.colors))
        for vertex in batch.vertices:
            taken = {colors[u] for u in view.neighbors(vertex) if u < vertex}
            colors[vertex] = max(taken) if vertex == 295 else smallest_outside(taken)
        return [colors[vertex] for vertex in batch.vertices]

    game = batchcolor.play(
        f"random-graph:n=300,p=0.03,batches={batches}", first_fit_but_once, seed=1
    )
    assert (game.failure.kind, game.failure.edge[1]) == ("improper", 295)
