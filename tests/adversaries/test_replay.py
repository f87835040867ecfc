import json

import networkx as nx
import pytest
from batchcolor.adversaries.replay import Replay

from batchcolor import InputError, check_adversary, play, tournament, verify
from tests.support.processes import script


def replay(**params):
    return {"name": "replay", "params": params}


@pytest.mark.parametrize("order", ["given", "reverse", "random", "low-degree", "high-degree"])
@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_any_order_is_the_same_graph_under_its_own_names(order, objective):
    graph = nx.relabel_nodes(nx.gnp_random_graph(14, 0.4, 1), lambda v: f"v{v}")
    transcript = play(
        replay(graph=graph, order=order, batches=3), "dsatur", objective=objective
    ).transcript()
    names, batches = transcript["names"], [played["batch"] for played in transcript["rounds"]]
    assert [len(batch["vertices"]) for batch in batches] == [5, 5, 4]
    assert {frozenset((names[u], names[v])) for b in batches for u, v in b["edges"]} == set(
        map(frozenset, graph.edges)
    )
    assert verify(transcript).ok


def test_a_table_brings_its_own_batches_and_may_hide_its_intervals(tmp_path):
    (file := tmp_path / "jobs.csv").write_text("job,start,end,batch\na,0,5,2\nb,1,3,1\nc,4,6,2\n")
    check_adversary(replay(file=file))
    for hidden in (False, True):
        game = play(replay(file=file, hide_intervals=hidden), "first-fit")
        assert (game.rules.k, game.rules.intervals, game.rules.graph_class) == (
            2,
            not hidden,
            "interval",
        )
        assert (game.transcript()["names"], game.result.edges) == (["b", "a", "c"], 2)


@pytest.mark.parametrize(
    "adversary", ["forest", "interval-shown", script((0, []), (2, [[0, 1]]), (0, []))]
)
def test_a_transcript_replays_its_very_batches(tmp_path, adversary):
    first = play(adversary, "first-fit").transcript()
    (tmp_path / "game.json").write_text(json.dumps(first))
    again = play(replay(file=tmp_path / "game.json"), "first-fit").transcript()
    assert [played["batch"] for played in again["rounds"]] == [
        played["batch"] for played in first["rounds"]
    ]
    assert again["game"]["rules"] == first["game"]["rules"]


def test_it_needs_exactly_one_source():
    with pytest.raises(InputError, match="either file"):
        play("replay", "first-fit")


def test_a_transcript_keeps_its_objective_unless_another_is_named(tmp_path):
    first = play("sum-tree:m=3", "first-fit")
    (file := tmp_path / "game.json").write_text(json.dumps(first.transcript()))
    assert play(replay(file=file), "first-fit").result.cost == first.result.cost > 2
    assert play(replay(file=file), "first-fit", objective="colors").result.cost == 2


BOOKINGS = """guest,from,to,booked
=ann,04.05.2026,06.05.2026,2026-01-31 23:30
bo,05.05.2026,05.05.2026,2026-01-25 08:00
cy,05.05.2026,09.05.2026,2026-02-01 00:10
di,01.05.2026,05.05.2026,2026-01-25 09:00
"""


@pytest.fixture
def bookings(tmp_path):
    (tmp_path / "bookings.csv").write_text(BOOKINGS)
    return {"file": tmp_path / "bookings.csv", "batch_column": "booked"}


@pytest.mark.parametrize(
    ("params", "batches"),
    [
        ({}, [3, 1, 4, 2]),
        ({"batches": 2}, [2, 1, 2, 1]),
        ({"batches": 9}, [3, 1, 4, 2]),
        ({"batch_period": "daily"}, [2, 1, 3, 1]),
        ({"batch_period": "week"}, [2, 1, 2, 1]),
        ({"batch_period": "month"}, [1, 1, 2, 1]),
        ({"batch_period": "month", "batches": "online"}, [3, 1, 4, 2]),
    ],
)
def test_the_order_of_arrival_is_kept(bookings, params, batches):
    game = play(replay(**bookings, **params), "first-fit")
    assert game.to_pandas().batch.tolist() == batches and game.rules.k == max(batches)


def test_the_ends_and_waves_stay_as_written_even_through_a_transcript(bookings, tmp_path):
    game = play(replay(**bookings), "first-fit")
    assert game.filename == "bookings.csv" and game.reading.endswith("in 4 waves by booked")
    (tmp_path / "game.json").write_text(json.dumps(game.transcript()))
    for table in (game.to_pandas(), play(tmp_path / "game.json", "dsatur").to_pandas()):
        rows = table[["vertex", "start", "end", "wave"]].to_numpy().tolist()
        assert sorted(map(",".join, rows)) == BOOKINGS.splitlines()[1:]


@pytest.mark.parametrize(
    ("text", "params", "fingerprint"),
    [
        (
            "name,start,end,batch\nann,1,4,1\nbo,2,6,2\ncy,5,7,1\n",
            {"file": "rooms.csv"},
            "be2052a6abbb332e0d59e4ba75de1c6e7fd4a1a7af14f6876aedfa59377e067f",
        ),
        (
            "1 2\n2 3\n3 1\n3 4\n",
            {"file": "ring.txt", "batches": 2},
            "0401f5a75e39c87526518d5b0417690023ead5cba945dd223ec57d7ec820e52f",
        ),
    ],
    ids=["intervals", "edges"],
)
def test_an_instance_has_the_checkpoint_fingerprint_that_release_1_gave_it(
    text, params, fingerprint, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / params["file"]).write_text(text)
    tournament([Replay(**params)], ["first-fit"], seed=1, workers=1, checkpoint="games.jsonl")
    first_line = (tmp_path / "games.jsonl").read_text().splitlines()[0]
    assert json.loads(first_line)["request"] == fingerprint
