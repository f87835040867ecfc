import math
import random
import re
from contextlib import closing
from fractions import Fraction

import igraph
import networkx as nx
import pytest

from batchcolor import InputError, solve, verify
from batchcolor.graphs.small import edges_of
from batchcolor.minimax import canonical, checkpoint
from batchcolor.minimax.checkpoint import Checkpoint
from batchcolor.minimax.components import ComponentModel
from batchcolor.minimax.question import Question
from batchcolor.minimax.search import Clock, Search
from batchcolor.minimax.small_games import SUMMARIZED
from batchcolor.minimax.solving import Solving
from tests.support import plain_minimax


@pytest.mark.parametrize(
    ("graph_class", "optimum", "batches", "colors", "vertices"),
    [
        # Gyárfás and Lehel: 2^(c−1).
        *[("forest", None, "online", c, 2 ** (c - 1)) for c in (1, 2, 3, 4, 5)],
        ("forest", None, 2, 4, 8),
        ("bipartite", None, 2, 4, 7),
        *[("bipartite", None, "online", c, n) for c, n in ((4, 6), (5, 11))],
        ("bipartite", None, 3, 5, 11),
        # Published as 2c − M.
        *[("any", 3, "online", c, 2 * c - 3) for c in (3, 4, 5, 6, 7)],
        ("any", 4, "online", 7, 10),
        ("any", 3, 2, 4, 5),
        ("any", 4, 2, 6, 8),
        ("interval", 2, 3, 4, 8),
        ("any", None, 2, 4, 4),
        ("interval", 2, 2, 3, 4),
        ("interval", 2, "online", 4, 8),
        ("interval", 3, "online", 5, 7),
        ("proper-interval", 3, "online", 5, 7),
    ],
)
def test_the_fewest_vertices(tmp_path, graph_class, optimum, batches, colors, vertices):
    path = tmp_path / "strategy.json"
    rules = {"graph_class": graph_class, "optimum": optimum, "batches": batches}
    solved = solve(**rules, colors=colors, seconds=150, strategy=path)
    assert dict(solved.vertices) == {"lower": vertices, "upper": vertices, "exact": True}
    verdict = verify(path)
    assert verdict.ok and f"more than {vertices} vertices" in verdict.checked[-1]


@pytest.mark.parametrize(
    ("graph_class", "batches", "objective", "vertices", "fraction"),
    [
        *[("forest", 2, "sum", n, f) for n, f in ((1, "1"), (3, "5/4"), (4, "7/5"), (5, "3/2"))],
        ("any", "online", "sum", 5, "3/2"),
        ("any", 2, "colors", 5, "3/2"),
        ("forest", "online", "colors", 16, "5/2"),
        ("planar", 2, "sum", 3, "5/4"),
    ],
)
def test_the_best_ratio(tmp_path, graph_class, batches, objective, vertices, fraction):
    path = tmp_path / "strategy.json"
    rules = {"graph_class": graph_class, "objective": objective, "batches": batches}
    solved = solve(**rules, vertices=vertices, seconds=150, strategy=path)
    value = float(Fraction(fraction))
    assert dict(solved.ratio) == {"lower": value, "upper": value, "exact": True}
    assert solved.fraction == fraction and verify(path).ok


CLASS_NAMES = list(plain_minimax.IN_CLASS)


@pytest.mark.parametrize("batches", [1, 2, "online"])
@pytest.mark.parametrize(("graph_class", "optimum"), [*((c, 2) for c in CLASS_NAMES), ("any", 3)])
def test_the_fewest_vertices_agree_with_a_plain_minimax(graph_class, optimum, batches):
    size = 4 if "interval" in graph_class else 5
    forced = {
        n: plain_minimax.most_colors(graph_class, batches, n, optimum) for n in range(1, size + 1)
    }
    for colors in range(1, forced[size] + 2):
        solving = Solving(
            Question(graph_class=graph_class, batches=batches, colors=colors, optimum=optimum)
        )
        solving.run(steps=2500)
        found = solving.bracket.answer().vertices
        if colors <= forced[size]:
            assert found.lower == found.upper == min(n for n in forced if forced[n] >= colors)
        else:
            assert found.lower > size


@pytest.mark.parametrize("objective", ["colors", "sum"])
@pytest.mark.parametrize("batches", [2, "online"])
@pytest.mark.parametrize("graph_class", CLASS_NAMES)
def test_the_best_ratio_agrees_with_a_plain_minimax(graph_class, batches, objective):
    size = 3 if "interval" in graph_class else 4
    solved = solve(graph_class=graph_class, batches=batches, vertices=size, objective=objective)
    assert solved.fraction == str(plain_minimax.best_ratio(graph_class, batches, size, objective))


def test_graphs_share_a_form_only_if_igraph_finds_them_alike_and_nearly_always_then():
    rng, forms = random.Random(0), {}
    for graph in nx.graph_atlas_g()[2:209] * 3:
        order = rng.sample(list(graph), len(graph))
        masks = tuple(sum(1 << order.index(u) for u in graph[v]) for v in order)
        form = canonical.of_edges(masks, [1] * len(graph), renames=True).position.shape
        copy = igraph.Graph(len(form), edges_of(form))
        assert copy.isomorphic(igraph.Graph(len(graph), list(graph.edges)))
        forms[form] = None
    assert len(forms) <= 210


def test_a_graph_has_one_canonical_form_however_it_is_numbered_and_colored():
    rng, graph, forms = random.Random(0), nx.gnp_random_graph(9, 0.4, 1), set()
    for _ in range(10):
        order, names = rng.sample(range(9), 9), rng.sample([1, 2, 3], 3)
        masks = tuple(sum(1 << order.index(u) for u in graph[v]) for v in order)
        forms.add(canonical.of_edges(masks, [names[v % 3] for v in order], renames=True).position)
    assert len(forms) == 1


def test_an_open_question_ends_as_a_bracket(tmp_path):
    path = tmp_path / "none.json"
    solved = solve(
        graph_class="interval", optimum=3, batches=4, colors=7, seconds=0.3, strategy=path
    )
    assert solved.vertices.lower >= 7 and solved.vertices.upper is None and not path.exists()
    assert not (solved.vertices.exact or solved.impossible or solved.proved)
    assert solved.evidence.upper is None


@pytest.mark.parametrize(
    ("question", "player"),
    [
        ({"graph_class": "interval", "optimum": 2, "colors": 4}, "two-batches"),
        ({"graph_class": "bipartite", "colors": 5}, "fresh-palette"),
        ({"optimum": 3, "colors": 7}, "fresh-palette"),
    ],
)
def test_a_theorem_can_show_that_no_number_is_enough(tmp_path, question, player):
    solved = solve(**question, batches=2, proof=tmp_path / "proof")
    assert solved.impossible and solved.is_final and not (tmp_path / "proof").exists()
    assert solved.evidence.lower == "theorem" and solved.theorems.lower.startswith(player)


def test_theorems_settle_games_that_are_far_too_large_to_search():
    solved = solve(graph_class="forest", batches="online", colors=12)
    assert dict(solved.vertices) == {"lower": 2048, "upper": 2048, "exact": True}
    assert solved.theorems.lower.startswith("first-fit") and "online-tree" in solved.theorems.upper
    solved = solve(graph_class="interval", batches=2, vertices=200)
    assert solved.fraction == "3/2" and solved.theorems.upper.startswith("two-batches")
    assert dict(solved.evidence) == {"lower": "theorem", "upper": "theorem"}


def test_only_a_file_that_was_checked_is_a_certificate(tmp_path):
    question = {"graph_class": "bipartite", "colors": 4}
    assert dict(solve(**question).evidence) == {"lower": "search", "upper": "search"}
    solved = solve(**question, strategy=tmp_path / "strategy.json")
    assert dict(solved.evidence) == {"lower": "search", "upper": "certificate"}


@pytest.mark.parametrize("steps", [100, 1000, 4000])
def test_a_search_cut_short_brackets_the_answer(steps):
    for question, value in (
        (Question(graph_class="bipartite", batches="online", colors=6), 17),
        (Question(graph_class="forest", batches=2, vertices=5, objective="sum"), 1.5),
    ):
        (solving := Solving(question)).run(steps=steps)
        bracket = (answer := solving.bracket.answer()).vertices or answer.ratio
        assert bracket.lower <= value <= (bracket.upper or math.inf) and not bracket.exact


@pytest.mark.parametrize(
    ("rules", "steps", "vertices"),
    [
        ({"graph_class": "bipartite", "colors": 6}, 12_000, 17),
        ({"graph_class": "any", "optimum": 3, "colors": 8}, 300, 13),
    ],
    ids=["positions", "lemmas"],
)
def test_runs_that_are_each_too_short_finish_through_a_checkpoint(tmp_path, rules, steps, vertices):
    question, path = Question(**rules, batches="online"), tmp_path / "checkpoint"
    finals = []
    while not any(finals):
        assert len(finals) < 12
        with closing(Checkpoint(path, question)) as checkpoint:
            (solving := Solving(question, checkpoint=checkpoint)).run(steps=steps)
            finals.append(solving.bracket.answer().is_final)
            if finals[-1]:
                assert [verify(own).ok for own in solving.certificates(True)] == [True, True]
        # As a kill might leave it.
        path.write_bytes(path.read_bytes()[:-3])
    assert len(finals) > 1 and solving.bracket.answer().vertices.upper == vertices
    with pytest.raises(InputError, match="not a checkpoint of this question"):
        solve(graph_class="bipartite", batches="online", colors=5, checkpoint=path)


@pytest.mark.parametrize("change", ["edited", "another search", "format 1"])
def test_a_checkpoint_is_not_believed_without_its_seal(tmp_path, monkeypatch, change):
    question, path = (
        Question(graph_class="bipartite", batches="online", colors=4),
        tmp_path / "kept",
    )
    with closing(Checkpoint(path, question)) as kept:
        kept._write("bipartite 4 colors online", [], None, 7, 7, 300)
    if change == "another search":
        assert solve(**dict(question), checkpoint=path).vertices.lower == 7
        monkeypatch.setattr(checkpoint, "_source_hash", lambda: b"mended")
    elif change == "edited":
        path.write_text(path.read_text().replace("7,7", "4,4"))
    else:
        path.write_text(re.sub(r',"\w+"]', "]", path.read_text()).replace('t": 2', 't": 1'))
    assert dict(solve(**dict(question), checkpoint=path).vertices)["lower"] == 6


def test_a_false_pattern_in_a_checkpoint_is_left_out(tmp_path):
    question, path = (
        Question(graph_class="any", optimum=3, batches="online", colors=5),
        tmp_path / "kept",
    )
    with closing(Checkpoint(path, question)) as kept:
        for colors, neighbors, classes in (
            [[1], [0], [0, 1]],
            [[1, 2, 3, 4], [0, 1, 2, 3], [0] * 5],
        ):
            kept._write("any 5 colors online lemma", colors, neighbors, [classes], 1)
    assert solve(**dict(question), checkpoint=path).vertices.upper == 7


def test_a_search_with_little_memory_forgets_and_is_still_right():
    search = Search(ComponentModel(SUMMARIZED["bipartite"], 5, clock := Clock()), clock, 20)
    assert [search.wins((), vertices, None) for vertices in (10, 11)] == [False, True]
    assert 0 < len(search.known) <= 20


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({}, "either colors"),
        ({"colors": 3, "vertices": 4}, "either colors"),
        ({"colors": 3, "objective": "sum"}, "goes with vertices"),
        ({"colors": 3, "graph_class": "tree"}, "forest"),
        ({"colors": 3, "batches": 0}, "online"),
        ({"colors": 3, "memory": 10}, "memory"),
        ({"colors": 3, "strategy": "nowhere/strategy.json"}, "no folder"),
    ],
)
def test_a_bad_question_is_refused(arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        solve(**arguments)
