import random
import time
from contextlib import suppress
from datetime import date, timedelta

import networkx as nx
import pytest

from batchcolor import InputError, play, waves
from tests.support.corpus import corpus

rng = random.Random(4)
ROWS = [
    {
        "start": (start := rng.randrange(60)),
        "end": start + rng.randint(1, 15),
        "booked_on": date(2026, 1, 5) + timedelta(rng.randrange(12)),
    }
    for _ in range(90)
]
ROWS.sort(key=lambda row: row["start"])


def first_fit_rooms(batch_of):
    placed = []
    for row in sorted(ROWS, key=batch_of):
        taken = {room for o, room in placed if o["start"] < row["end"] and row["start"] < o["end"]}
        placed.append((row, min(set(range(1, 99)) - taken)))
    return max(room for _, room in placed)


def test_consecutive_waves_are_merged_and_priced():
    found = waves(ROWS, "first-fit", batches=[1, 3, 12, 40], batch_column="booked_on")
    busiest = max(sum(row["start"] <= t < row["end"] for row in ROWS) for t in range(80))
    expected = {
        count: first_fit_rooms(lambda row, n=count: (row["booked_on"].day - 5) * n // 12)
        for count in (1, 3, 12)
    }
    assert {row.batches: row.cost for row in found.rows} == expected
    assert {row.optimum for row in found.rows} == {busiest} == {expected[1]} != {expected[12]}
    assert found.warnings == ["the data has at most 12 waves, so no more are played"]


def test_every_algorithm_plays_where_it_can(tmp_path):
    rows = [row for row in ROWS if row["booked_on"].day < 8]
    found = waves(rows, batch_column="booked_on")
    costs = found.costs()
    assert [*costs["dsatur"]] == [1, 2, 3] and [*costs["two-batches"]] == [1, 2]
    assert "cbip" not in costs and "perfect" not in costs
    assert not found.warnings and len(found.to_pandas()) == len(found.rows)
    lines = {line.get_label(): line for line in found.plot(tmp_path / "w.svg").axes[-1].lines}
    assert list(lines["fresh-palette"].get_ydata()) == list(costs["fresh-palette"].values())
    assert lines["optimum"].get_ydata()[0] == found.optimum.upper


def in_labeled_waves(labels):
    """Four stays in a chain. First-Fit needs a third room if the last is booked second."""
    stays = zip([1, 2, 3, 5], [3, 4, 6, 7], labels.split(","), strict=True)
    return waves([{"start": a, "end": b, "wave": wave} for a, b, wave in stays], "first-fit")


@pytest.mark.parametrize(
    "labels",
    [
        "2025-12,2026-02,2026-03,2026-01",
        "12/2025,2/2026,10/2026,1/2026",
        "Nov 2025,Jan 2026,February 2026,Dec 2025",
        "2026-W8,2026-W10,2026-W11,2026-W9",
        "Q3 2025,Q1 2026,Q2 2026,Q4 2025",
        "2026-03-02/2026-03-08,2026-03-16/2026-03-22,2026-03-23/2026-03-29,2026-03-09/2026-03-15",
    ],
)
def test_parts_of_a_year_arrive_in_the_calendar_s_order(labels):
    found = in_labeled_waves(labels)
    assert found.costs()["first-fit"][4] == 3 and not found.warnings


@pytest.mark.parametrize("labels", ["Week 1,Week 3,Week 4,Week 2", "2026Q1,2026W3,2026W4,2026Q2"])
def test_other_labels_arrive_as_they_first_appear_with_a_warning(labels):
    found = in_labeled_waves(labels)
    assert found.costs()["first-fit"][4] == 2
    assert "in which they first appear" in found.warnings[0]


def test_a_guest_s_name_is_kept_beside_other_text():
    stays = [{"guest": guest, "start": 1, "end": 3, "room": "sea"} for guest in ("Ann", "Bo")]
    assert play(stays, "first-fit").to_pandas()["label"].tolist() == ["Ann", "Bo"]


def test_it_says_when_there_is_no_order_of_arrival_and_which_column_has_one():
    rows = [row | {"updated": row["booked_on"] if at else None} for at, row in enumerate(ROWS)]
    [warning] = waves(rows, "first-fit", batches=2).warnings
    assert "no order of arrival" in warning and "sorted by start" in warning
    assert warning.endswith("give batch_column=booked_on")


def test_an_optimum_that_is_not_proved_is_only_a_bracket():
    found = waves(nx.gnp_random_graph(70, 0.5, 1), "dsatur", batches=[1, 2], optimum_seconds=0)
    assert found.optimum.lower < found.optimum.upper <= min(row.cost for row in found.rows)
    assert {row.optimum for row in found.rows} == {None}


def test_an_algorithm_that_fails_has_no_row_and_harms_no_other():
    def ones(batch, view):
        return [1] * len(batch.vertices)

    found = waves(ROWS, [ones, "cbip", "dsatur"], batches=2, batch_column="booked_on")
    assert [row.algorithm for row in found.rows] == ["dsatur"]
    assert "ones has no result" in found.warnings[0] and "cbip cannot" in found.warnings[1]
    with pytest.raises(InputError, match="no algorithm called"):
        waves(ROWS, "first-fat")


def test_a_networkx_graph_is_played_by_its_batch_attribute():
    graph = nx.path_graph([(0, 0), "b", 3, "d"])
    nx.set_node_attributes(graph, {(0, 0): 2, "d": 2, "b": 10, 3: 10}, "batch")
    game = play(graph, "first-fit")
    assert (game.result.batches, game.colors_by_name) == (2, {(0, 0): 1, "b": 2, 3: 3, "d": 1})
    assert waves(graph, "first-fit").costs() == {"first-fit": {1: 2, 2: 3}}
    graph.add_node("e")
    assert "node 'e' has no attribute 'batch'" in play(graph, "first-fit").warnings[0]


def test_on_large_data_only_practical_algorithms_play_unless_others_are_wanted():
    rows = [{"start": at, "end": at + 1, "wave": 1} for at in range(201)]
    found = waves(rows, shuffles=0)
    assert set(found.costs()) == {"best-fit", "first-fit"} and "name them" in found.notes[-1]
    assert "k-batch-color" in waves(rows, objective="sum", shuffles=0).costs()


@pytest.mark.parametrize("batches", [4, "online"])
def test_the_spread_is_over_the_orders_of_rows_that_arrive_together(batches):
    """Four stays in a chain. First-Fit needs a third room if both ends get room 1."""

    def spread(*days):
        stays = zip([1, 2, 3, 5], [3, 4, 6, 7], days, strict=True)
        rows = [{"start": a, "end": b, "wave": day} for a, b, day in stays]
        found = waves(rows, "first-fit", batches=[1, batches], shuffles=30)
        assert "on arrival" in found.notes[-1]
        return found.spreads.get("first-fit")

    assert [spread(1, 2, 2, 2), spread(2, 1, 3, 3), spread(1, 2, 2, 1)] == [(2, 3), (2, 2), (3, 3)]
    assert spread(1, 2, 3, 4) is None


def test_a_move_is_stopped_at_its_limit():
    def stuck(batch, view):
        while True:
            with suppress(Exception):
                time.sleep(60)

    found = waves(ROWS, [stuck], batches=2, game_seconds=0.05, batch_column="booked_on")
    assert not found.rows
    assert found.warnings[0] == "stuck was stopped in 2 waves, at game_seconds=0.05"


def test_online_takes_the_column_that_says_when_each_was_booked():
    found = waves(ROWS, "first-fit", batches="online", shuffles=0)
    assert found.rows[0].cost == first_fit_rooms(lambda row: row["booked_on"])
    assert "batch_column=booked_on is taken" in found.warnings[0]


@pytest.mark.corpus
@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "optimum", "first_fit", "best_fit"),
    [
        ({"where": "cancelled_on="}, 187, 204, 198),
        ({"where": "cancelled_on=", "pool_column": "room_type"}, 286, 294, 294),
        ({"batch_column": "booked_on", "cancelled_column": "cancelled_on"}, 213, 221, 213),
    ],
)
def test_a_real_hotel_needs_its_independently_counted_rooms(options, optimum, first_fit, best_fit):
    found = waves(corpus() / "hotel-resort.csv", batches="online", shuffles=0, **options)
    costs = {row.algorithm: row.cost for row in found.rows}
    assert (found.optimum.lower, found.optimum.upper) == (optimum, optimum)
    assert costs["first-fit"] == first_fit and costs["best-fit"] <= best_fit
