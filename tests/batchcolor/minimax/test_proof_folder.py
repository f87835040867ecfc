import itertools
import json
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import networkx as nx
import pytest

from batchcolor import InputError, solve, verify
from batchcolor.drawing.case_figures import svg
from batchcolor.drawing.cases import tree_of
from batchcolor.game.strategy import Strategy
from batchcolor.minimax import defense_tables
from tests.support.processes import ROOT

FOREST = {"graph_class": "forest", "batches": 2, "colors": 4}
BIPARTITE = {"graph_class": "bipartite", "batches": "online", "colors": 5}


def check(folder):
    """With no site-packages, and with assertions off."""
    words = [sys.executable, "-I", "-S", "-O", folder / "check.py"]
    return subprocess.run(words, capture_output=True, text=True)


def doc_rows():
    """Each row of the manual's tables: its value, its flags, and what its ends rest on."""
    page = (ROOT / "docs" / "solve.md").read_text()
    for value, flags, *ends in re.findall(
        r"(?m)^\| ([\d/ to]+) \| `(--.*?)` \| (\w+) \| (\w+) \|", page
    ):
        words = flags.replace("--class", "--graph_class").split()
        asked = {
            k[2:]: int(v) if v.isdigit() else v
            for k, v in zip(words[::2], words[1::2], strict=True)
        }
        yield pytest.param(value, asked, ends, id=flags)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("value", "asked", "ends"), [r for r in doc_rows() if "search" not in r.values[2]]
)
def test_each_solved_game_of_the_manual_is_proved_as_it_says(tmp_path, value, asked, ends):
    solved = solve(**asked | {"seconds": 800}, proof=tmp_path)
    assert [solved.evidence.lower, solved.evidence.upper] == ends
    assert (solved.fraction or str(solved.vertices.lower)) == value and solved.is_final
    if ends == ["certificate"] * 2 and "seconds" not in asked:
        assert f"exactly {value}." in check(tmp_path).stdout


@pytest.mark.parametrize(
    ("question", "conclusion"),
    [
        (FOREST, "force 4 colors are exactly 8."),
        (BIPARTITE, "force 5 colors are exactly 11."),
        ({"optimum": 2, "batches": "online", "colors": 5}, "force 5 colors are exactly 11."),
        ({"graph_class": "interval", "vertices": 4}, "up to 4 vertices is exactly 3/2."),
        ({"graph_class": "planar", "vertices": 4, "objective": "sum"}, "is exactly 7/5."),
    ],
)
def test_a_folder_proves_its_theorem_by_itself(tmp_path, question, conclusion):
    solved = solve(**question, proof=(folder := tmp_path / "proof"), seconds=150)
    assert dict(solved.evidence) == {"lower": "certificate", "upper": "certificate"}
    names = {"strategy.json", "defense.json", "check.py", "README", "figure.tex", "figure.svg"}
    assert {path.name for path in folder.iterdir()} == names
    done = check(folder)
    assert done.returncode == 0 and done.stdout.rstrip().endswith(conclusion)
    assert all(line in done.stdout for line in solved.proved.values())
    assert (folder / "check.py").read_text().count("\n") <= 550
    ElementTree.parse(folder / "figure.svg")


def test_one_false_or_foreign_file_fails_the_folder(tmp_path):
    solve(**BIPARTITE, proof=(sound := tmp_path / "sound"))
    texts = {name: (sound / name).read_text() for name in ("strategy.json", "defense.json")}
    for number, (name, text) in enumerate(
        [
            ("defense.json", texts["defense.json"].replace('"vertices":10', '"vertices":11')),
            ("strategy.json", texts["strategy.json"].replace('"vertices":11', '"vertices":10')),
            ("strategy.json", texts["strategy.json"].replace('"next":1,', '"next":-1,')),
            ("defense.json", texts["defense.json"][:-20]),
            ("more.json", "[]"),
        ]
    ):
        ((folder := shutil.copytree(sound, tmp_path / str(number))) / name).write_text(text)
        done = check(folder)
        assert done.returncode == 1 and f"NOT PROVED. {name}" in done.stdout, done.stderr
        assert "Theorem" not in done.stdout
    (sound / "defense.json").unlink()
    assert "exactly" not in check(sound).stdout
    (sound / "strategy.json").unlink()
    assert check(sound).returncode == 1


def test_a_defense_that_is_too_large_gives_way_to_a_weaker_one(tmp_path, monkeypatch):
    monkeypatch.setattr(defense_tables, "_MOST_POSITIONS", 30)
    solved = solve(**BIPARTITE, proof=tmp_path)
    assert dict(solved.evidence) == {"lower": "search", "upper": "certificate"}
    assert re.search(r"are from (9|10) to 11\.", check(tmp_path).stdout)


def test_a_shorter_run_keeps_the_stronger_certificates_unless_they_are_false(tmp_path):
    solve(**BIPARTITE, proof=tmp_path)
    assert not solve(**BIPARTITE, proof=tmp_path, seconds=1e-9).is_final
    assert "exactly 11." in check(tmp_path).stdout
    path = tmp_path / "defense.json"
    path.write_text(path.read_text().replace('"vertices":10', '"vertices":11'))
    solve(**BIPARTITE, proof=tmp_path)
    assert "exactly 11." in check(tmp_path).stdout


def test_a_folder_with_other_files_is_left_alone(tmp_path):
    (tmp_path / "README").write_text("my notes")
    with pytest.raises(InputError, match="holds other files"):
        solve(**FOREST, proof=tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["my notes"]
    for _ in range(2):
        solve(**FOREST, proof=tmp_path / "proof")
    with pytest.raises(InputError, match="holds other files"):
        solve(**BIPARTITE, proof=tmp_path / "proof")
    assert verify(tmp_path / "proof" / "defense.json").ok


def test_the_forest_s_cases_are_a_proof_as_they_are_printed(tmp_path):
    """This reads only the README's words, and tries every coloring."""
    solve(**FOREST, proof=tmp_path)
    words = " ".join((tmp_path / "README").read_text().split())
    first = nx.empty_graph("abcdef")
    first.add_edges_from(re.findall(r"(\w)-(\w)", re.search(r"Start\. (.*?)\.", words)[1]))
    cases = []
    for given, batch in re.findall(r"Case \d: (.*?)\. Reveal (.*?)\.", words):
        colors = {name: int(color) for name, color in re.findall(r"(\w)=(\d)", given)}
        graph = nx.compose(first, nx.Graph(re.findall(r"(\w)-(\w)", batch)))
        assert nx.is_forest(graph) and len(graph) <= 8
        assert not [*colorings(graph, colors)]
        cases.append(colors)
    swaps = list(nx.isomorphism.GraphMatcher(first, first).isomorphisms_iter())
    for coloring in colorings(first, {}):
        assert any(
            all(names[coloring[swap[v]] - 1] == color for v, color in case.items())
            for case in cases
            for swap in swaps
            for names in itertools.permutations((1, 2, 3))
        )
    assert len(cases) <= 8


def colorings(graph, given):
    free = [vertex for vertex in graph if vertex not in given]
    for colors in itertools.product((1, 2, 3), repeat=len(free)):
        coloring = given | dict(zip(free, colors, strict=True))
        if all(coloring[u] != coloring[v] for u, v in graph.edges):
            yield coloring


@pytest.mark.parametrize("name", ["interval-8", "any-7", "bipartite-18"])
def test_a_vertex_keeps_its_place_and_its_color_from_case_to_case(name):
    path = ROOT / "adversaries" / "puzzles" / f"{name}.json"
    tree = tree_of(Strategy.read(json.loads(path.read_text())))
    turns = {case.number: case.turn for case in tree.cases}
    for number, turn in [*turns.items()][1:]:
        before = turns[number[:-1]]
        assert turn.intervals == before.intervals + before.new_intervals
        assert all(now in (0, then) for then, now in zip(before.colors, turn.colors, strict=False))
    places = re.findall(r'<text x="([\d.]+)" y="([\d.]+)" font-style[^>]*>a<', svg(tree))
    assert len(places) == len(tree.cases) and len(set(places)) == 1
    assert bool(tree.rest) == (name == "bipartite-18")
