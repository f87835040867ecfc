"""Games with pools and cancellations, against their definition."""

import copy
import json
from dataclasses import replace
from itertools import count

import networkx as nx
import numpy as np
import pytest

import batchcolor
from batchcolor import Adversary, IllegalMove, InputError, Promise, Reveal, play, verify
from batchcolor.base.limits import Limits
from batchcolor.formats.dataset import Batches
from batchcolor.game import ledger
from batchcolor.game.referee import Referee
from batchcolor.graphs import occupancy
from batchcolor.offline import solver
from batchcolor.plugins import registry
from tests.support.bookings import Row, clash, dataset_of, edges_of, random_rows
from tests.support.brute_force import best_cost


def replay(rows, **params):
    return {"name": "replay", "params": {"graph": dataset_of(rows), **params}}


def in_order_revealed(rows, game):
    return [rows[int(name)] for name in game.transcript()["names"]]


def first_fit(rows):
    colors = []
    for row in rows:
        taken = {color for other, color in zip(rows, colors, strict=False) if clash(row, other)}
        colors.append(next(color for color in count(1) if color not in taken))
    return colors


@pytest.mark.parametrize("batches", [1, 3, None, "online"])
@pytest.mark.parametrize(("pools", "cancelling"), [("A", 0.5), ("AB", 0), ("ABC", 0.4), ("A", 0)])
def test_each_batch_shows_the_edges_of_the_definition(batches, pools, cancelling, monkeypatch):
    monkeypatch.setattr(occupancy, "_PAGE", 2)
    for seed in range(4):
        monkeypatch.setattr(ledger, "MOST_ROOMS", 4 if seed == 3 else 100)
        given = random_rows(seed, 30, pools, cancelling)
        adversary = replay(given, batches=batches, order="random")
        game = play(adversary, "first-fit", seed=seed, optimum_seconds=0)
        rows, transcript = in_order_revealed(given, game), game.transcript()
        edges, colors = edges_of(rows), game.colors
        assert colors == first_fit(rows) and game.result.edges == len(edges)
        shown = [played["batch"] for played in transcript["rounds"]]
        assert {tuple(edge) for batch in shown for edge in batch["edges"]} == edges
        for batch in shown:
            earlier = range(batch["vertices"][0])
            assert batch["forbidden"] == [
                sorted({colors[u] for u in earlier if (u, v) in edges}) for v in batch["vertices"]
            ]
            assert all(time < max(batch["booked"]) for _, time in batch.get("cancelled", ()))
        assert verify(transcript).ok


@pytest.mark.parametrize(
    "algorithm",
    ["dsatur", "random", "fresh-palette", "first-fit:order=left-end", "first-fit:order=degree"],
)
def test_an_algorithm_that_reads_edges_plays_them_and_its_transcript_replays(algorithm, tmp_path):
    rows = random_rows(5, 24, "AB")
    game = play(replay(rows, batches=4), algorithm, seed=1)
    colors = game.colors_by_name
    assert all(colors[u] != colors[v] for u, v in edges_of(rows))
    (file := tmp_path / "game.json").write_text(json.dumps(game.transcript()))
    again = play(file, algorithm, seed=1)
    assert (again.colors, again.rules) == (game.colors, game.rules)


@pytest.mark.parametrize("algorithm", ["kierstead-trotter", "two-batches"])
def test_an_algorithm_that_cannot_play_them_says_so(algorithm):
    with pytest.raises(InputError, match="cannot play cancellations"):
        play(replay(random_rows(0), batches=2), algorithm)
    with pytest.raises(InputError, match="cannot play pools"):
        play(replay(random_rows(0, 9, "AB", 0), batches=2), algorithm)


#: Five bookings in a ring, though no more than two are ever held for one night.
RING = [
    Row(0, 2, 0, None, "A"),
    Row(1, 4, 0, 0, "A"),
    Row(3, 5, 0, None, "A"),
    Row(2, 4, 1, None, "A"),
    Row(1, 3, 1, None, "A"),
]


@pytest.mark.parametrize("objective", ["colors", "sum"])
@pytest.mark.parametrize("listed", [True, False])
def test_the_bracket_holds_the_optimum(objective, listed, monkeypatch):
    monkeypatch.setattr(solver, "_MOST_OVERLAPS", 100 * listed)
    for rows in [RING, *(random_rows(seed, 7, "AAB", days=4) for seed in range(5))]:
        graph = nx.empty_graph(len(rows))
        graph.add_edges_from(edges_of(rows))
        game = play(replay(rows), "first-fit", objective=objective)
        optimum = game.result.optimum
        assert optimum.lower <= best_cost(graph, objective) <= optimum.upper
        assert verify(game).ok and (optimum.exact or not listed)


def test_cancellations_can_need_more_rooms_than_were_ever_held():
    found = batchcolor.optimum(dataset_of(RING))
    assert (found.lower, found.upper, found.edges) == (3, 3, 5)


def test_a_false_transcript_of_bookings_is_found_out():
    true = play(replay(RING, batches="online"), "first-fit").transcript()
    del true["checksum"]
    for played in true["rounds"]:
        played["batch"] |= {"edges": None, "forbidden": None}
    assert verify(true).ok
    kept, apart = copy.deepcopy(true), copy.deepcopy(true)
    kept["rounds"][3]["batch"]["cancelled"] = []
    assert "batch 4: edge [1, 3]" in verify(kept).error
    apart["certificate"]["witness"] = {"kind": "clique", "vertices": [1, 2, 3]}
    assert "not held for one moment" in verify(apart).error


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ({"booked": [4]}, "runs backward"),
        ({"booked": [7], "cancelled": [[0, 4]]}, "runs backward"),
        ({"booked": [7], "cancelled": [[1, 6]]}, "runs backward"),
        ({"booked": [7], "cancelled": [[0, 5], [0, 6]]}, "is not held"),
        ({"booked": [7], "cancelled": [[2, 7]]}, "is not held"),
        ({"booked": [7], "cancelled": [0]}, "2 whole numbers"),
        ({}, "booked must be 1 whole numbers"),
        ({"booked": [7], "pools": [0]}, "without promising"),
    ],
)
def test_the_referee_holds_an_adversary_to_the_order_of_time(second, cause):
    class Mine(Adversary):
        def promise(self):
            return Promise(intervals=True, cancellations=True)

        def play(self, rng):
            yield Reveal(intervals=[(0, 1)], booked=[5])
            yield Reveal(intervals=[(0, 1)], **second)

    game = play(Mine, "first-fit")
    assert game.status == "aborted" and cause in game.failure.detail


def test_a_refused_move_leaves_no_trace():
    def moves():
        yield Reveal(intervals=[(0, 1)], pools=[0], booked=[0])
        yield Reveal(None, (), [(0, 1)] * 3, [0, 0, 1], [0, 1, 1], [[0, 0]])

    referee = Referee(moves(), Promise(intervals=True, pools=True, cancellations=True), Limits())
    referee.advance()
    referee.accept([1])
    referee.advance()
    for colors, edge in [([2, 1, 1], (0, 3)), ([1, 2, 3], (0, 1)), ([3, 3, 2], (1, 2))]:
        with pytest.raises(IllegalMove) as refusal:
            referee.accept(colors)
        assert refusal.value.evidence["edge"] == edge
    referee.accept([3, 1, 2])
    assert referee.board.colors.tolist() == [1, 3, 1, 2]


def test_online_keeps_the_true_order_within_a_period():
    dataset = dataset_of(random_rows(0, 4, cancelling=0))
    dataset = replace(
        dataset, batches=Batches(np.array([0, 0, 1, 1]), 2, 2, np.array([1, 0, 3, 2]))
    )
    game = play({"name": "replay", "params": {"graph": dataset, "batches": "online"}}, "first-fit")
    assert game.transcript()["names"] == ["1", "0", "3", "2"]


@pytest.mark.parametrize("algorithm", registry.names("algorithm"))
def test_every_algorithm_plays_them_or_says_that_it_cannot(algorithm):
    try:
        game = play(replay([*RING[1:4], Row(0, 1, 1, None, "B")], batches=2), algorithm)
    except InputError as error:
        assert "cannot play cancellations" in str(error)
    else:
        assert verify(game).ok and all(bound.holds is not False for bound in game.result.bounds)
