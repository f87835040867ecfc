"""Data that is in Python already."""

import subprocess
import sys
from datetime import date, datetime

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from batchcolor import InputError, optimum, play

STAYS = [
    (datetime(2026, 5, 4), datetime(2026, 5, 6, 11)),
    (datetime(2026, 5, 5, 15), datetime(2026, 5, 7)),
    (datetime(2026, 5, 7), datetime(2026, 5, 8)),
]
FRAME = pd.DataFrame(STAYS, columns=["check_in", "check_out"])


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (STAYS, [0, 1, 2]),
        ([(a.date(), b.date()) for a, b in STAYS], [0, 1, 2]),
        (np.array(STAYS, "M8[ns]"), [0, 1, 2]),
        ([("09:00", "11:00"), ("10:00", "12:00"), ("12:00", "13:00")], [0, 1, 2]),
        ([(0.5, 2.0), (1.5, 3.0), (3.0, 4.0)], [0, 1, 2]),
        (dict(zip("abc", STAYS, strict=True)), ["a", "b", "c"]),
        (FRAME, [0, 1, 2]),
        (FRAME.to_dict("records"), [0, 1, 2]),
        (FRAME.to_dict("list"), [0, 1, 2]),
        (FRAME.set_axis([7, 5, 9]), [7, 5, 9]),
        (FRAME.assign(booking_id=[11, 12, 13]), [11, 12, 13]),
        (FRAME.assign(who=["a", "b", "c"]).set_index("who"), ["a", "b", "c"]),
        (FRAME.apply(lambda column: column.dt.tz_localize("Asia/Tokyo")), [0, 1, 2]),
        (
            pd.DataFrame({"start": FRAME.check_in, "duration": FRAME.check_out - FRAME.check_in}),
            [0, 1, 2],
        ),
    ],
    ids=range(14),
)
def test_intervals_are_taken_as_they_are(data, names):
    found = optimum(data)
    colors = [found.colors_by_name[name] for name in names]
    assert (found.vertices, found.edges, found.upper) == (3, 1, 2) and colors[0] != colors[1]


def test_an_id_is_not_taken_for_an_end_that_is_spelled_alike():
    assert optimum(pd.DataFrame({"id": ["7", "8"], "start": [7, 8], "end": [9, 9]})).names == [
        "7",
        "8",
    ]


def test_edges_keep_their_own_objects_as_names():
    graph = nx.grid_2d_graph(2, 3)
    assert optimum(list(graph.edges)).colors_by_name.keys() == set(graph)
    wheel = nx.wheel_graph(6)
    frames = nx.to_pandas_edgelist(wheel), nx.to_pandas_adjacency(wheel), nx.to_numpy_array(wheel)
    for data in (*frames, wheel.edges, wheel.edges(data=True), nx.to_dict_of_lists(wheel)):
        found = optimum(data)
        assert (found.edges, found.upper, found.names) == (10, 4, list(wheel))


def test_pairs_that_could_be_either_are_refused():
    pairs = [(1, 5), (2, 6), (17, 19)]
    with pytest.raises(InputError, match=r"format=edges \(6 vert.*format=intervals \(3 int"):
        optimum(pairs)
    assert optimum(pairs, format="intervals").edges == 1


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (FRAME.assign(check_out=[STAYS[0][1], pd.NaT, STAYS[2][1]]), "row 2: .*nothing in"),
        ([(date(2026, 5, 4), date(2026, 5, 5)), 7], "row 2 is 7"),
        ([(1, "a"), ("a", "1")], "would be one vertex"),
        (7, "give a path"),
    ],
)
def test_bad_data_is_named_by_its_row(data, cause):
    with pytest.raises(InputError, match=cause):
        optimum(data)


def test_a_frame_is_played_in_its_waves_and_comes_back_as_one():
    frame = FRAME.assign(batch=[2, 1, 1])
    game = play(frame, "first-fit")
    assert (game.colors, game.colors_by_name) == ([1, 1, 2], {0: 2, 1: 1, 2: 1})
    table = game.to_pandas()
    assert (table.start == frame.check_in).all() and (table.end == frame.check_out).all()
    assert table.wave.tolist() == table.batch.tolist() == [2, 1, 1]


def test_nothing_but_to_pandas_needs_pandas():
    program = """import sys, batchcolor
sys.modules["pandas"] = None
game = batchcolor.play([("a", "b")], "first-fit")
print(game.colors_by_name)
game.to_pandas()"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "{'a': 1, 'b': 2}\n" and "needs pandas" in done.stderr


def test_numbered_bookings_are_not_taken_for_neighbors():
    hours = {booking: (booking % 3, booking % 3 + 2) for booking in range(6)}
    with pytest.raises(InputError, match=r"format=intervals \(6 intervals"):
        optimum(hours)
    assert optimum(nx.to_dict_of_lists(nx.cycle_graph(5))).upper == 3


def test_the_edges_of_a_networkx_graph_are_edges():
    assert optimum(nx.Graph([(0, 5), (2, 7)]).edges).vertices == 4


def test_play_takes_a_dictionary_of_intervals():
    assert play({"ann": (1, 3), "bo": (2, 4)}, "first-fit").colors_by_name == {"ann": 1, "bo": 2}
