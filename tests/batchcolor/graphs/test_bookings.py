from dataclasses import replace
from random import Random

import networkx as nx
import numpy as np
import pytest

from batchcolor import InputError
from batchcolor.formats.dataset import Dataset
from batchcolor.graphs import timetable
from tests.support.bookings import Row, dataset_of, edges_of, random_rows


@pytest.mark.parametrize("pools", ["A", "ABC"])
def test_bookings_have_the_edges_of_their_definition(pools):
    for seed in range(40):
        rows, rng = random_rows(seed, 2 + seed // 2, pools), Random(seed)
        graph, edges = Dataset.unpack(dataset_of(rows).pack()).graph, edges_of(rows)
        plain = nx.empty_graph(len(rows))
        plain.add_edges_from(edges)
        assert graph.edge_count == len(edges)
        assert set(map(tuple, graph.edges.tolist())) == edges
        assert graph.degrees().tolist() == [degree for _, degree in plain.degree]
        clique = (graph.bookings or graph.intervals).largest_clique().tolist()
        assert nx.density(plain.subgraph(clique)) == 1 or len(clique) == 1
        assert len(clique) == nx.max_weight_clique(plain, None)[1]
        colors = np.array([color for _, color in sorted(nx.greedy_color(plain).items())])
        for _ in range(5):
            clashes = {(u, v) for u, v in edges if colors[u] == colors[v]}
            assert graph.conflict(colors) in (clashes or {None})
            colors[rng.randrange(len(rows))] = rng.choice(colors)


def test_a_cancellation_takes_effect_after_the_bookings_of_its_own_time():
    rows = [Row(0, 2, 1, 3, "A"), Row(0, 2, 3, None, "A"), Row(0, 2, 4, None, "A")]
    assert dataset_of(rows).graph.edges.tolist() == [[0, 1], [1, 2]]
    with pytest.raises(InputError, match="booking 2 is cancelled before it is made"):
        dataset_of([rows[0], Row(0, 2, 3, 2, "A")])


def test_a_stored_upload_keeps_the_times_within_its_waves():
    dataset = dataset_of(random_rows(1))
    dataset = replace(dataset, batches=replace(dataset.batches, times=np.arange(30)[::-1]))
    assert Dataset.unpack(dataset.pack()).batches.times.tolist() == list(range(29, -1, -1))


def test_a_timetable_of_many_pages_knows_who_holds_a_room(monkeypatch):
    monkeypatch.setattr(timetable, "_PAGE", 2)
    rng, table, held = Random(0), timetable.Timetable(), {}
    for name in range(3000):
        last = (first := rng.randrange(200)) + rng.randrange(6)
        meeting = {other for other, (a, b) in held.items() if a <= last and first <= b}
        assert set(table.during(1, first, last)) == meeting
        assert table.add(1, first, last, name) in (meeting or {None})
        if not meeting:
            held[name] = first, last
        elif rng.random() < 0.4:
            table.remove(1, held.pop(min(meeting))[0])
