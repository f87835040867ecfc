"""A `Colorer` as a booking service: rooms, pins, moves, removals and saves."""

import itertools
import json
import shutil
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache
from math import inf
from pathlib import Path
from random import Random

import pandas as pd
import pytest

import batchcolor
from batchcolor import Colorer, Full, IllegalMove, InputError, verify
from batchcolor.graphs import occupancy
from batchcolor.plugins import registry
from batchcolor.standalone import colorer, fitting, live_game
from tests.support.bookings import dataset_of, random_rows
from tests.support.processes import ROOT


def hotel(rooms=2, algorithm="best-fit", **settings):
    return Colorer(algorithm, intervals=True, rooms=rooms, **settings)


def meet(a, b):
    return a[0] < b[1] and b[0] < a[1]


def is_proper(stays, rooms):
    pairs = itertools.combinations(stays, 2)
    return rooms.keys() == stays.keys() and not any(
        rooms[a] == rooms[b] and meet(stays[a], stays[b]) for a, b in pairs
    )


def test_two_rooms_from_first_booking_to_last():
    rooms = hotel(["Oak", "Elm"], gap=0)
    assert rooms.add({"ann": (9, 11)}) == {"ann": "Oak"}
    assert rooms.add({"bo": (13, 15)}, pinned={"bo": "Elm"}) == {"bo": "Elm"}
    with pytest.raises(Full, match="'cy'"):
        rooms.add({"cy": (10, 14)})
    assert rooms.add({"cy": (10, 14)}, move=True) == {"cy": "Oak", "ann": "Elm"}
    rooms.remove(["ann"])
    rooms.forget_before(14)
    assert rooms.colors_by_name == {"bo": "Elm"}
    with pytest.raises(InputError, match="starts before 14"):
        rooms.add({"late": (13, 16)})
    assert verify(score := rooms.score()).ok and score.colors_by_name == {"bo": 2}


def fewest_moves(stays, before, fixed, count):
    """By trying every room for every stay, from the left. Infinite if there is no way."""
    names = sorted(stays, key=stays.get)

    @cache
    def rest(at, free_from):
        if at == len(names):
            return 0
        (start, end), name = stays[names[at]], names[at]
        costs = [
            (before.get(name, room) != room)
            + rest(
                at + 1,
                tuple(end if r == room else max(t, start) for r, t in enumerate(free_from, 1)),
            )
            for room, time in enumerate(free_from, 1)
            if time <= start and fixed.get(name, room) == room
        ]
        return min(costs, default=inf)

    return rest(0, (0,) * count)


@pytest.mark.parametrize(
    "seed", [*range(20), *(pytest.param(n, marks=pytest.mark.slow) for n in range(20, 200))]
)
def test_moves_are_as_few_as_by_brute_force(seed, monkeypatch):
    monkeypatch.setattr(occupancy, "_PAGE", 2)
    rng, stays, pins, now = Random(seed), {}, {}, 0
    rooms = hotel(count := rng.randint(2, 4), "random", seed=seed)
    for step in range(22):
        starts = [rng.randrange(now, 14) for _ in range(rng.choice([1, 1, 1, 2, 3]))]
        new = {(step, n): (start, start + rng.randint(1, 4)) for n, start in enumerate(starts)}
        pinned = {name: rng.randint(1, count) for name in new if seed % 2 and rng.random() < 0.2}
        before, move = dict(rooms.colors_by_name), rng.random() < 0.8
        fixed = {n: r for n, r in before.items() if n in pins or stays[n][0] < now or not move}
        fewest = fewest_moves(stays | new, before, fixed | pinned, count)
        if fewest == inf:
            with pytest.raises(Full):
                rooms.add(new, pinned=pinned, move=move)
            assert rooms.colors_by_name == before
            continue
        given = rooms.add(new, pinned=pinned, move=move)
        stays, pins = stays | new, pins | pinned
        assert len(given) == len(new) + fewest and rooms.colors_by_name == before | given
        assert is_proper(stays, rooms.colors_by_name)
        assert (fixed | pinned).items() <= rooms.colors_by_name.items()
        if rng.random() < 0.2:
            rooms.remove([gone := rng.choice(list(stays))])
            del stays[gone]
        if seed % 2 and rng.random() < 0.15:
            rooms.forget_before(now := now + 1)
            stays = {name: ends for name, ends in stays.items() if ends[1] > now}


@pytest.mark.parametrize("seed", range(4))
def test_swaps_alone_fit_whatever_the_rooms_are_enough_for(seed, monkeypatch):
    monkeypatch.setattr(fitting, "_LOOKS", 0)
    rng, stays, rooms, moves = Random(seed), {}, hotel(5, "first-fit"), 0
    for name in range(200):
        ends = (start := rng.randrange(80), start + rng.randint(1, 9))
        if any(sum(a <= t < b for a, b in stays.values()) == 5 for t in range(*ends)):
            with pytest.raises(Full, match="5 rooms would be too few"):
                rooms.add({name: ends}, move=True)
        else:
            moves += len(rooms.add({name: ends}, move=True)) - 1
            stays[name] = ends
    assert moves and is_proper(stays, rooms.colors_by_name)


def test_full_does_not_reach_the_algorithm():
    seen = []

    def mine(batch, view):
        seen.append(batch.index)
        return [min({1, 2, 3} - set(colors)) for colors in batch.forbidden]

    rooms = hotel(1, mine)
    rooms.add({"a": (0, 2)})
    for batch in ({"b": (1, 3)}, {"b": (2, 4), "c": (3, 5)}):
        with pytest.raises(Full):
            rooms.add(batch, move=True)
    assert rooms.add({"b": (2, 4)}) == {"b": 1} and seen == [1, 2]


def test_the_referee_still_checks_an_algorithm_beside_pins():
    rooms = hotel(3, lambda batch, view: [1] * len(batch.vertices))
    with pytest.raises(IllegalMove, match=r"'pin'.*'free'"):
        rooms.add({"pin": (0, 2), "free": (1, 3)}, pinned={"pin": 1})
    assert rooms.add({"free": (1, 3)}) == rooms.colors_by_name == {"free": 1}


@pytest.mark.parametrize("algorithm", ["first-fit", "best-fit"])
def test_it_gives_the_rooms_of_a_game_with_cancellations(algorithm, tmp_path, monkeypatch):
    for module in (colorer, live_game):
        monkeypatch.setattr(module, "SLACK", 0)
    rows = sorted(random_rows(2, 150, cancelling=0.7, days=30), key=lambda row: row.booked)
    adversary = {"name": "replay", "params": {"graph": dataset_of(rows), "batches": "online"}}
    rooms, colors = Colorer(algorithm, intervals=True), []
    for name, row in enumerate(rows):
        held = rooms.colors_by_name
        rooms.remove([n for n in held if rows[n].cancelled in range(row.booked)])
        colors += rooms.add({name: row[:2]}).values()
        rooms.save(tmp_path / "rooms.json")
        rooms = rooms if name % 40 else Colorer.load(tmp_path / "rooms.json")
    assert colors == batchcolor.play(adversary, algorithm, optimum_seconds=0).colors


def test_the_game_and_the_file_follow_what_is_held(tmp_path, monkeypatch):
    for module in (colorer, live_game):
        monkeypatch.setattr(module, "SLACK", 20)
    sizes, file = [], tmp_path / "rooms.json"

    def mine(batch, view):
        sizes.append(batch.vertices.stop)
        return [min({1, 2, 3, 4} - set(colors)) for colors in batch.forbidden]

    rooms = hotel(3, mine)
    for day in range(200):
        rooms.forget_before(day)
        rooms.add({day: (day, day + 3)})
        rooms.save(file)
        assert file.stat().st_size < 3000
    assert max(sizes) < 30 and list(Colorer.load(file, mine).colors_by_name) == [197, 198, 199]


def test_a_save_adds_its_change_and_may_be_cut_at_any_byte(tmp_path):
    rooms, file = hotel(["Oak", "Élm"]), tmp_path / "rooms.json"
    rooms.add({"ann": (9, 11), "bo": (13, 15)}, pinned={"bo": "Élm"})
    rooms.save(file)
    first, before = file.read_bytes(), dict(rooms.colors_by_name)
    rooms.add({"cy": (10, 14)}, move=True)
    rooms.save(file)
    whole = file.read_bytes()
    assert whole.startswith(first) and b"bo" not in whole[len(first) :]
    for cut in range(len(first), len(whole) + 1, 7):
        file.write_bytes(whole[:cut])
        loaded = Colorer.load(file)
        assert loaded.colors_by_name == (before if cut < len(whole) - 1 else rooms.colors_by_name)
        loaded.add({"di": (20, 21)})
        loaded.save(file)
        assert Colorer.load(file).colors_by_name == loaded.colors_by_name
    rooms.save(file)  # Another has written the file since, so this writes all of it.
    assert Colorer.load(file).colors_by_name == rooms.colors_by_name
    file.write_bytes(whole.replace(b"\n", b"\r"))
    assert Colorer.load(file).colors_by_name == rooms.colors_by_name
    file.write_bytes(whole[:-9] + bytes(9))
    assert Colorer.load(file).colors_by_name == before
    file.write_bytes(whole[:-9] + b"\n")
    with pytest.raises(InputError, match="line 2 is not JSON"):
        Colorer.load(file)


@pytest.mark.parametrize("text", ["my thesis", '{"kind": "defense"}\n', "[" * 10**5])
def test_a_save_leaves_another_file_alone(text, tmp_path):
    (file := tmp_path / "mine.json").write_text(text)
    with pytest.raises(InputError, match=r"not a file that Colorer\.save wrote"):
        hotel().save(file)
    assert file.read_text() == text


def test_a_version_2_file_goes_on(tmp_path):
    rooms = Colorer.load(file := shutil.copy(Path(ROOT, "tests/fixtures/colorer-2.json"), tmp_path))
    assert rooms.colors_by_name == {"bo": "Elm", "cy": "Oak", "ann": "Elm"}
    with pytest.raises(Full, match="'bo', which is pinned"):
        rooms.add({"di": ("2026-05-04T15:10", "2026-05-04T16:00")}, pinned={"di": "Elm"}, move=True)
    with pytest.raises(InputError, match="forgotten"):
        rooms.add({"di": ("2026-05-04T07:00", "2026-05-04T08:00")})
    rooms.remove(["cy"])
    rooms.save(file)
    assert list(Colorer.load(file).colors_by_name) == ["bo", "ann"]


@pytest.mark.parametrize(
    "end",
    [{"fraction": "1e999999999"}, {"decimal": "sNaN"}, {"decimal": "1e999999999"}, 1e999, [[[]]]],
)
def test_a_saved_number_is_bounded(end, tmp_path):
    saved = json.loads(Path(ROOT, "tests/fixtures/colorer-1.json").read_text())
    saved["batches"] = [{"names": ["a"], "intervals": [[0, end]], "edges": [], "colors": [1]}]
    (file := tmp_path / "saved.json").write_text(json.dumps(saved))
    with pytest.raises(InputError, match="batch 1"):
        Colorer.load(file)


@pytest.mark.parametrize(
    ("gap", "first", "too_soon", "in_time"),
    [
        (0.2, (0, 0.1), 0.29, 0.3),
        (Decimal(2), (0, 1), 2, 3),
        ("15min", ("09:00", "10:00"), "10:14", "10:15"),
        (timedelta(1), (date(2026, 5, 1), date(2026, 5, 2)), "2026-05-02", "2026-05-03"),
    ],
)
def test_a_gap_is_kept_exactly(gap, first, too_soon, in_time, tmp_path):
    hotel(1, gap=gap).save(tmp_path / "rooms.json")
    rooms = Colorer.load(tmp_path / "rooms.json")
    rooms.add({"a": first})
    with pytest.raises(Full):
        rooms.add({"b": (too_soon, in_time)})
    assert rooms.add({"b": (in_time, in_time)}) == {"b": 1}


def test_a_batch_may_be_a_data_frame():
    rooms = hotel(["Oak", "Elm"])
    days = pd.to_datetime(["2026-05-04", "2026-05-05"])
    frame = pd.DataFrame({"guest": ["ann", "bo"], "check_in": days, "nights": [2, 1]})
    assert rooms.add(frame, pinned={"ann": "Elm"}) == {"ann": "Elm", "bo": "Oak"}
    frame = pd.DataFrame({"start": [datetime(2026, 5, 6)], "end": [date(2026, 5, 7)]}, index=[41])
    assert list(rooms.add(frame.assign(kind="suite"))) == [41] and rooms.add(frame[:0]) == {}
    with pytest.raises(InputError, match="7 is in this batch twice"):
        hotel().add(pd.DataFrame({"id": [7, 7], "start": [1, 2], "end": [3, 4]}))
    assert rooms.score().to_pandas().end.tolist()[0] == "2026-05-06"


def test_every_slice_of_a_data_frame_is_named_by_the_same_cells():
    frame = pd.DataFrame({"booking_no": ["2", " 3", "4"], "start": [1, 2, 3], "end": [2, 3, 4]})
    rooms = hotel()
    for part in (frame[:1], frame[1:2], frame[2:]):
        rooms.add(part)
    assert list(rooms.colors_by_name) == ["2", " 3", "4"]
    by_id = frame.assign(name="ann", id=[5, 6, 7]).set_index("id")
    assert list(hotel().add(by_id)) == [5, 6, 7]
    assert list(hotel().add(by_id, name_column="booking_no")) == ["2", " 3", "4"]


def test_the_options_that_a_refused_data_frame_asks_for_can_be_given():
    days = pd.DataFrame({"first_day": ["01/02/2026", "03/02/2026"], "last_day": "03/02/2026"})
    with pytest.raises(InputError, match=r"date_order=dmy|closed=both"):
        hotel().add(days)
    assert Colorer("first-fit", intervals=True, closed="both").add(days, date_order="dmy") == {
        0: 1,
        1: 2,
    }
    assert list(hotel().add(days[:1], date_order="dmy", closed="left")) == [0]


@pytest.mark.parametrize(
    ("columns", "options", "cause"),
    [
        ({"start": [1, None, 2], "end": [3, None, 4]}, {}, "no booking in 1 row"),
        ({"start": ["01:00"], "hours": [25]}, {}, "on the next day"),
        ({"start": [1], "end": [3]}, {"where": "start=1"}, "leave those rows out"),
        ({"start": [1], "end": [3]}, {"closed": "both"}, "to the Colorer itself"),
        ({"start": [1], "end": [3]}, {"name_column": "who"}, "name_column is 'who'"),
    ],
)
def test_a_data_frame_is_refused_with_its_cause(columns, options, cause):
    with pytest.raises(InputError, match=cause):
        hotel().add(pd.DataFrame(columns), **options)


def test_cancelled_rows_of_a_data_frame_get_no_rooms_in_silence():
    frame = pd.DataFrame({"start": [1, 2], "end": [3, 4], "status": ["Cancelled", "Confirmed"]})
    with pytest.warns(UserWarning, match="status says cancelled in 1 row"):
        assert len(hotel().add(frame)) == 2


@pytest.mark.parametrize("name", registry.names("algorithm"))
def test_each_algorithm_serves_through_pins_and_fresh_starts_or_says_that_it_cannot(
    monkeypatch, name
):
    monkeypatch.setattr(live_game, "SLACK", 5)
    try:
        rooms = hotel(None, name, seed=1)
        rooms.forget_before(0)
    except InputError as error:
        assert "cannot play" in str(error)
        return
    rooms.add({"a": (0, 50), "b": (0, 50)}, pinned={"a": 3, "b": 6})
    for day in range(40):
        rooms.add({day: (day, day + 4)})
        rooms.forget_before(day)
        assert len(set(rooms.colors_by_name.values())) == 2 + min(day + 1, 4)


class FarRooms(batchcolor.Algorithm):
    """It fails on a batch that starts at 50."""

    made = 0

    def __init__(self):
        super().__init__()
        FarRooms.made += 1

    def color(self, batch, view):
        if batch.intervals[0].lo == 50:
            raise RuntimeError("no")
        return [max([9000, *taken]) + 1 for taken in batch.forbidden]


def test_a_service_may_use_any_color_and_is_scored_without_a_second_algorithm():
    rooms = Colorer(FarRooms, intervals=True)
    rooms.forget_before(0)
    assert [rooms.add({name: (1, end)}) for name, end in (("a", 3), ("b", 9))] == [
        {"a": 9001},
        {"b": 9002},
    ]
    rooms.forget_before(5)
    made = FarRooms.made
    assert dict(rooms.colors_by_name) == {"b": 9002} and rooms.score().result.cost == 9002
    assert FarRooms.made == made


def test_the_pin_of_a_batch_that_failed_leaves_no_trace():
    rooms = Colorer(FarRooms, intervals=True)
    rooms.add({"a": (1, 3)})
    with pytest.raises(batchcolor.IllegalMove):
        rooms.add({"b": (1, 3), "c": (50, 51)}, pinned={"b": 1})
    assert dict(rooms.colors_by_name) == {"a": 9001} and rooms.score().warnings == []


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda: hotel("Oak"), "give a list of names"),
        (lambda: hotel([]), "give a list of names"),
        (lambda: hotel(["Oak", "Oak"]), "a name of its own"),
        (lambda: hotel(gap=-1), "gap is -1"),
        (lambda: hotel(gap="15min").add({"a": (1, 2)}), "gap must be a number"),
        (lambda: hotel(gap=15).add({"a": ("09:00", "10:00")}), "gap must be a timedelta"),
        (lambda: Colorer("first-fit", rooms=2), "intervals=True"),
        (lambda: Colorer("first-fit").remove(["a"]), "intervals=True"),
        (lambda: hotel().remove("ann"), "list of names"),
        (lambda: hotel().remove(["ann"]), "'ann' is not held"),
        (lambda: hotel().add({"a": (1, 2)}, pinned={"b": 1}), "not in this batch"),
        (lambda: hotel().add({"a": (1, 2)}, pinned={"a": 3}), "the rooms are 1 to 2"),
        (lambda: hotel().forget_before("soon"), "dates, times, or numbers"),
        (lambda: hotel(2, "kierstead-trotter").remove([]), "cannot play cancellations"),
        (lambda: hotel(k=3).add({"a": (1, 2)}, move=True), "promise of k"),
    ],
)
def test_what_cannot_be_applied_is_refused(act, cause):
    with pytest.raises(InputError, match=cause):
        act()
