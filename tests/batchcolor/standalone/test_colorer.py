import itertools
import json
import os
import random
import sys
from datetime import UTC, date, datetime
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import batchcolor
from batchcolor import Colorer, IllegalMove, InputError, verify
from tests.support.processes import ROOT

STATEFUL = ["random", "kierstead-trotter", "fresh-palette"]


def bookings(batches=6):
    rng = random.Random(3)
    return [
        {(day, n): (start := rng.randrange(40), start + rng.randint(1, 9)) for n in range(5)}
        for day in range(batches)
    ]


@pytest.mark.parametrize("algorithm", STATEFUL)
def test_it_colors_as_a_game_would_even_across_saves_and_refusals(algorithm, tmp_path):
    rows = [
        {"name": str(name), "start": start, "end": end, "batch": name[0]}
        for batch in bookings()
        for name, (start, end) in batch.items()
    ]
    game = batchcolor.play(rows, algorithm, seed=4)
    rooms, given = Colorer(algorithm, intervals=True, seed=4), {}
    for batch in bookings():
        with pytest.raises(InputError, match=r"'late'.*ends before"):
            rooms.add(batch | {"late": (5, 3)})
        given |= rooms.add(batch)
        rooms.score()
        rooms.save(tmp_path / "rooms.json")
        rooms = Colorer.load(tmp_path / "rooms.json")
    score = rooms.score()
    assert list(given.values()) == game.colors and given == score.colors_by_name
    assert score.result == game.result and verify(score).ok and rooms.colors_by_name == given


@pytest.mark.parametrize(
    ("vertices", "edges", "cause"),
    [
        (["c", "a"], [], "'a' has its color already"),
        (["c", "c"], [], "twice"),
        (["c"], [("c", "z")], "'z', which has not been added"),
        (["c"], [("c", "c")], "loop"),
        (["c"], [("a", "b")], "two earlier"),
        (["c"], ["ca"], "not a pair"),
        ([["c"]], [], "cannot be a name"),
        ("cd", [], "list of names"),
        ({"c": (1, 2)}, [], "intervals=True"),
        (["c"], [("c", "a"), ("c", "b")], "closes a cycle.*'c'"),
    ],
)
def test_a_refused_batch_changes_nothing(vertices, edges, cause):
    tried, plain = (Colorer("random", graph_class="forest", k=2, seed=1) for _ in range(2))
    for colorer in (tried, plain):
        colorer.add(["a", "b"], edges=[("a", "b")])
    with pytest.raises(InputError, match=cause):
        tried.add(vertices, edges)
    assert tried.add([]) == {}
    assert tried.add([*"cdefgh"], [("c", "a")]) == plain.add([*"cdefgh"], [("c", "a")])
    with pytest.raises(InputError, match="at most 2 batches"):
        tried.add(["z"])


def test_a_class_that_the_referee_tests_late_is_tested_with_each_batch():
    colorer = Colorer("first-fit", graph_class="planar")
    colorer.add(nx.path_graph(300))
    with pytest.raises(InputError, match="planar"):
        colorer.add([*"abcde"], itertools.combinations("abcde", 2))
    assert colorer.score().result.vertices == 300


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda: [1, 1], "is 'b', and 2 is 'c'"),
        (lambda: [1], "2 vertices"),
        (lambda: 1 / 0, "Zero"),
    ],
)
def test_an_algorithm_s_fault_costs_only_its_batch(fault, cause):
    class Counting(batchcolor.Algorithm):
        def start(self, view):
            self.used = itertools.count(1)

        def color(self, batch, view):
            colors = [next(self.used) for _ in batch.vertices]
            return fault() if batch.edges else colors

    colorer = Colorer(Counting)
    colorer.add(["a"])
    with pytest.raises(IllegalMove, match=cause):
        colorer.add(["b", "c"], [("b", "c")])
    assert colorer.add(["b"]) == {"b": 2} and colorer.score().colors == [1, 2]


def test_ends_may_be_dates_and_are_half_open_unless_told():
    stays = {
        "a": (date(2026, 5, 4), date(2026, 5, 6)),
        "b": ("2026-05-06", datetime(2026, 5, 7, 9)),
    }
    rooms = Colorer("first-fit", intervals=True)
    assert rooms.add(stays) == {"a": 1, "b": 1}
    assert Colorer("first-fit", intervals=True, closed="both").add(stays) == {"a": 1, "b": 2}
    aware = datetime(2026, 5, 4, tzinfo=UTC)
    for ends in [
        (1, 2),
        (aware, aware),
        (date.min, date.min),
        (float("nan"), 1),
        (2**60 + 1, 2**61),
    ]:
        with pytest.raises(InputError, match="interval of 'c'"):
            rooms.add({"c": ends})
    assert rooms.score().to_pandas().start.tolist() == [date(2026, 5, 4), "2026-05-06"]


def test_an_algorithm_is_told_what_it_needs_or_refused():
    with pytest.raises(InputError, match=r"needs to know the number of batches k.*arguments"):
        Colorer("two-batches", intervals=True)
    assert Colorer("two-batches", intervals=True, k=2).add({"a": (1, 2)}) == {"a": 1}


def test_saved_colors_stay_when_the_algorithm_has_changed(tmp_path):
    code, file = tmp_path / "mine.py", tmp_path / "saved.json"
    code.write_text("def color(batch, view): return [v + 1 for v in batch.vertices]")
    colorer = Colorer(f"{code}:color")
    colorer.add(["a", "b"])
    colorer.save(file)
    saved = file.read_bytes()
    code.write_text("def color(batch, view): return [v + 100 for v in batch.vertices]")
    with pytest.warns(UserWarning, match="batch 1 differently"):
        colorer = Colorer.load(file)
    assert colorer.add(["c"]) == {"c": 102} and colorer.score().colors == [1, 2, 102]
    assert "differently" in colorer.score().warnings[0]
    code.unlink()
    with pytest.raises(InputError, match="another algorithm"):
        Colorer.load(file)
    with pytest.warns(UserWarning, match="differently"):
        assert Colorer.load(file, "dsatur").add(["c"], [("c", "a")]) == {"c": 2}
    assert file.read_bytes() == saved


def test_an_algorithm_in_memory_is_given_again(tmp_path):
    def fresh(batch, view):
        return [v + 1 for v in batch.vertices]

    colorer = Colorer(fresh)
    colorer.add([1, "1", (1, date(2026, 5, 4))])
    colorer.save(tmp_path / "saved.json")
    with pytest.raises(InputError, match="its algorithm fresh"):
        Colorer.load(tmp_path / "saved.json")
    assert Colorer.load(tmp_path / "saved.json", fresh).colors_by_name == colorer.colors_by_name


def test_a_program_goes_on_after_a_score(tmp_path):
    (bot := tmp_path / "bot.py").write_text(
        "import itertools, json, sys\nused = itertools.count(1)\nfor line in sys.stdin:\n"
        "    vertices = json.loads(line)['batch']['vertices']\n"
        "    print(json.dumps({'colors': [next(used) for _ in vertices]}), flush=True)\n"
    )
    colorer = Colorer(f"cmd:{sys.executable} {bot}")
    colorer.add(["a", "b"])
    assert colorer.score().result.cost == 2 and colorer.add(["c"]) == {"c": 3}


def test_a_save_that_fails_leaves_the_last_one(tmp_path, monkeypatch):
    colorer, file = Colorer("first-fit"), tmp_path / "saved.json"
    colorer.save(file)
    before = file.read_bytes()
    colorer.add(["a"])

    def full(descriptor):
        raise OSError(28, os.strerror(28))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        colorer.save(file)
    colorer.add([object()])
    with pytest.raises(InputError, match="cannot be saved"):
        colorer.save(file)
    assert file.read_bytes() == before and list(tmp_path.iterdir()) == [file]


FIXTURE = Path(ROOT, "tests", "fixtures", "colorer-1.json")


def test_a_version_1_file_goes_on():
    rooms = Colorer.load(FIXTURE)
    assert rooms.colors_by_name == {"ann": 1, 7: 2, ("bo", date(2026, 5, 4)): 1}
    assert rooms.add({"cy": (date(2026, 5, 5), date(2026, 5, 7))}) == {"cy": 3}


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda saved: saved.update(format=3), "upgrade"),
        (lambda saved: saved.pop("kind"), "not a file that Colorer.save wrote"),
        (lambda saved: saved.pop("batches"), "damaged"),
        (lambda saved: saved["batches"][0].update(colors=[1, 1]), "batch 1: edge"),
        (lambda saved: saved["batches"][1].update(names=["ann"]), "batch 2: 'ann'"),
    ],
)
def test_a_file_that_is_not_sound_is_refused(edit, cause, tmp_path):
    edit(saved := json.loads(FIXTURE.read_text()))
    (tmp_path / "saved.json").write_text(json.dumps(saved))
    with pytest.raises(InputError, match=cause):
        Colorer.load(tmp_path / "saved.json")


def test_numpy_numbers_inside_a_name_are_saved(tmp_path):
    colorer = Colorer("first-fit")
    colorer.add([tuple(np.array([1, 2]))])
    colorer.save(tmp_path / "c.json")
    assert Colorer.load(tmp_path / "c.json").colors_by_name == {(1, 2): 1}
