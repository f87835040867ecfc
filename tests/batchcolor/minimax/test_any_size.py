import itertools
import json
import shutil
import subprocess
import sys

import networkx as nx
import pytest

from batchcolor import InputError, play, solve, verify
from batchcolor.minimax.any_size import check_first_fit
from batchcolor.minimax.question import Question
from batchcolor.minimax.search import Clock
from batchcolor.minimax.solving import Solving
from batchcolor.minimax.windows import WindowSearch
from tests.support.games import graph_of
from tests.support.processes import ROOT

FIRST_FIT = {"graph_class": "interval", "batches": "online", "algorithm": "first-fit"}


def check(folder):
    words = [sys.executable, "-I", "-S", "-O", folder / "check.py"]
    return subprocess.run(words, capture_output=True, text=True)


def clique_and_colors(graph):
    colors = nx.greedy_color(graph, lambda graph, colors: sorted(graph))
    return max(map(len, nx.find_cliques(graph))), 1 + max(colors.values())


@pytest.mark.parametrize(
    ("graph_class", "batches", "optimum", "colors"),
    [
        ("forest", 3, None, 6),
        ("interval", 1, 9, 9),
        ("interval", 2, 777, 1165),
        ("interval", 3, 3, 5),
        ("interval", "online", 100, 298),
        ("any", 4, 1, 1),
    ],
)
def test_theorems_settle_the_most_colors(graph_class, batches, optimum, colors):
    solved = solve(graph_class=graph_class, batches=batches, optimum=optimum)
    assert dict(solved.colors) == {"lower": colors, "upper": colors, "exact": True}
    assert dict(solved.evidence) == {"lower": "theorem", "upper": "theorem"} and solved.is_final


def test_a_search_closes_the_gap_between_two_theorems(tmp_path):
    asked = {"graph_class": "proper-interval", "batches": "online", "optimum": 3}
    solved = solve(**asked)
    assert (solved.colors.lower, solved.colors.exact, solved.evidence.lower) == (5, True, "search")
    assert solve(**asked, proof=tmp_path).evidence.lower == "certificate"
    assert "forced to use 5 colors" in check(tmp_path).stdout


def test_a_gap_stays_a_bracket_and_no_limit_is_final():
    solved = solve(graph_class="interval", batches=3, optimum=4, seconds=0.05)
    assert (solved.colors.lower, solved.colors.upper, solved.is_final) == (7, 8, False)
    solved = solve(graph_class="bipartite", batches="online")
    assert solved.unbounded and solved.is_final and solved.evidence.upper is None


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"graph_class": "interval"}, "or the optimum alone"),
        ({"optimum": 2, "objective": "sum"}, "sum goes with vertices"),
        (FIRST_FIT, "give the optimum"),
        (FIRST_FIT | {"optimum": 2, "algorithm": "dsatur"}, "batchcolor hunt dsatur"),
        (FIRST_FIT | {"optimum": 2, "graph_class": "forest"}, "batchcolor hunt first-fit"),
        (FIRST_FIT | {"optimum": 2, "colors": 4}, "neither colors nor vertices"),
        (FIRST_FIT | {"optimum": 2, "strategy": "never.json"}, "keeps no strategy"),
    ],
)
def test_a_question_that_has_no_answer_is_refused(asked, message):
    with pytest.raises(InputError, match=message):
        solve(**asked)


@pytest.mark.parametrize(("omega", "colors"), [(1, 1), (2, 4), (3, 7), (4, 11)])
def test_first_fit_s_worst_case_is_proved_on_both_sides(omega, colors, tmp_path):
    solved = solve(**FIRST_FIT, optimum=omega, proof=tmp_path)
    assert dict(solved.colors) == {"lower": colors, "upper": colors, "exact": True}
    assert dict(solved.evidence) == {"lower": "certificate", "upper": "certificate"}
    done = check(tmp_path)
    assert done.returncode == 0 and f"at most {colors} colors on all" in done.stdout
    rows = [[*map(int, row.split(","))] for row in (tmp_path / "input.csv").read_text().split()[1:]]
    graph = nx.empty_graph(len(rows))
    for (u, (a, b)), (v, (c, d)) in itertools.combinations(enumerate(rows), 2):
        if a <= d and c <= b:
            graph.add_edge(u, v)
    assert clique_and_colors(graph) == (omega, colors)


def test_every_half_is_needed_and_no_smaller_bound_passes(tmp_path):
    solve(**FIRST_FIT, optimum=3, proof=tmp_path)
    text = (tmp_path / "halves.json").read_text()
    for at, shelf in enumerate(json.loads(text)["halves"]):
        document = json.loads(text)
        del document["halves"][at]["needs"][at % len(shelf["needs"])]
        with pytest.raises(check_first_fit.Flaw, match="missing"):
            check_first_fit.check_halves(document)
    # These are closed under every step, so only the fit of two halves can refute them.
    document = json.loads(text) | {"colors": 7}
    document["halves"] = [shelf for shelf in document["halves"] if 8 not in shelf["open"]]
    with pytest.raises(check_first_fit.Flaw, match="fit together"):
        check_first_fit.check_halves(document)


def test_one_false_or_foreign_file_fails_first_fit_s_folder(tmp_path):
    solve(**FIRST_FIT, optimum=2, proof=(sound := tmp_path / "sound"))
    halves, rows = (sound / "halves.json").read_text(), (sound / "input.csv").read_text()
    for number, (name, text) in enumerate(
        [
            ("halves.json", halves.replace('"omega":2', '"omega":3')),
            ("halves.json", halves[:-9]),
            ("input.csv", rows[: rows.rindex("\n", 0, -1)]),
            ("more.json", "[]"),
        ]
    ):
        ((folder := shutil.copytree(sound, tmp_path / str(number))) / name).write_text(text)
        done = check(folder)
        assert done.returncode == 1 and done.stdout.startswith("NOT PROVED"), done.stderr


def test_the_released_proof_for_first_fit_is_still_checked():
    document = json.loads((ROOT / "tests" / "fixtures" / "first-fit-halves-1.json").read_text())
    assert check_first_fit.check_halves(document) == (3, 8)


def test_a_search_that_is_cut_short_leaves_a_bracket():
    solved = solve(**FIRST_FIT, optimum=5, seconds=0.01)
    assert 13 <= solved.colors.lower <= 15 and solved.colors.upper == 40
    assert solved.evidence.upper == "theorem" and not solved.is_final


@pytest.mark.slow
@pytest.mark.timeout(1000)
def test_first_fit_never_takes_16_colors_where_5_would_do():
    solved = solve(**FIRST_FIT, optimum=5, seconds=900)
    assert dict(solved.colors) == {"lower": 15, "upper": 15, "exact": True}


@pytest.mark.slow
def test_first_fit_is_driven_to_15_colors_and_then_to_18(tmp_path):
    solved = solve(**FIRST_FIT, optimum=6, seconds=170, proof=tmp_path)
    assert (solved.colors.lower, solved.evidence.lower) == (18, "certificate")
    assert "uses 18 colors" in check(tmp_path).stdout


@pytest.mark.parametrize(("omega", "colors"), [(1, 1), (2, 4), (3, 7), (4, 11), (5, 15), (6, 18)])
def test_first_fit_wall_plays_the_worst_inputs(omega, colors):
    game = play(f"first-fit-wall:omega={omega},batches=3", "first-fit")
    assert clique_and_colors(graph_of(game)) == (omega, colors) == (omega, game.result.cost)


@pytest.mark.parametrize(
    ("proper", "most", "colors", "fewest"), [(False, 2, 4, 8), (False, 3, 5, 7), (True, 3, 5, 7)]
)
def test_a_window_wins_no_game_that_the_adversary_loses(proper, most, colors, fewest):
    search = WindowSearch(most, colors, proper, 13, Clock(), 100_000)
    assert [search.wins(size) for size in (fewest - 1, fewest)] == [False, True]


@pytest.mark.parametrize(
    ("graph_class", "optimum", "colors", "vertices"),
    [("interval", 3, 6, 12), pytest.param("proper-interval", 4, 7, 13, marks=pytest.mark.slow)],
)
def test_the_window_search_finds_the_smallest_strategy(
    graph_class, optimum, colors, vertices, tmp_path
):
    question = Question(graph_class=graph_class, batches="online", optimum=optimum, colors=colors)
    solving, steps = Solving(question), 50_000
    while (solving.bracket.answer().vertices.upper or 200) > vertices:
        assert steps < 10**7
        solving.run(steps=(steps := steps * 3 // 2))
    [strategy] = solving.certificates(with_defense=False)
    (path := tmp_path / "strategy.json").write_text(json.dumps(strategy))
    assert strategy["vertices"] == vertices and verify(path).ok
    assert play(f"strategy:file={path}", "kierstead-trotter").result.distinct_colors >= colors
