import copy
import json
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from batchcolor import InputError, solve, verify

QUESTIONS = {
    "forest": {"graph_class": "forest", "colors": 4},
    "bipartite": {"graph_class": "bipartite", "batches": 3, "colors": 5},
    "any": {"graph_class": "any", "batches": "online", "optimum": 3, "colors": 5},
    "proper": {"graph_class": "proper-interval", "batches": "online", "optimum": 2, "colors": 3},
    "sum": {"graph_class": "any", "batches": "online", "objective": "sum", "vertices": 4},
}


@cache
def solved(name):
    with TemporaryDirectory() as folder:
        solve(**QUESTIONS[name], strategy=(path := Path(folder) / "strategy.json"))
        return json.loads(path.read_text())


def strategy(name):
    return copy.deepcopy(solved(name))


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_strategy_with_any_one_reply_removed_is_refused(name):
    document, removed = strategy(name), 0
    verdict = verify(document)
    assert verdict.ok and "search's word" in verdict.trusted[0]
    for position in document["positions"]:
        replies = position["replies"]
        for at in range(len(replies)):
            position["replies"] = replies[:at] + replies[at + 1 :]
            assert "has no answer to the reply" in verify(document).error
            removed += 1
        position["replies"] = replies
    assert removed >= 3


@pytest.mark.parametrize(
    ("name", "change", "complaint"),
    [
        ("forest", {"vertices": 7}, "can take 8 vertices"),
        ("forest", {"batches": 1}, "can take 2 batches"),
        ("forest", {"batches": "online"}, "a batch is one vertex"),
        ("forest", {"colors": 5}, "no answer"),
        ("forest", {"optimum": 1}, "do not suffice"),
        ("bipartite", {"graph_class": "forest"}, "not in the class forest"),
        ("any", {"optimum": 2}, "no coloring of its graph"),
        ("proper", {"graph_class": "any"}, "each edge must be"),
        ("forest", {"graph_class": "interval"}, "one interval a vertex"),
        ("sum", {"ratio": "3/2"}, "no answer"),
    ],
)
def test_a_strategy_that_states_too_much_is_refused(name, change, complaint):
    assert complaint in verify(strategy(name) | change).error


def two_batches(graph_class, first, second, link, **heading):
    """A first batch with one legal reply, and a position that is said to stand for it."""
    reply = {"colors": [1, 2], "next": 1} | link
    positions = [{"colors": [], "new": 2, "replies": [reply]} | first, second]
    return {
        "kind": "strategy",
        "format": 1,
        "graph_class": graph_class,
        "batches": 2,
        "colors": 3,
        "vertices": 3,
        "positions": positions,
    } | heading


EDGE, APART = {"edges": [[0, 1]]}, {"colors": [1, 2], "new": 1, "edges": [[0, 2], [1, 2]]}


def test_a_link_that_hides_a_triangle_is_sound_only_where_a_triangle_is_legal():
    honest = APART | {"edges": [[0, 1], [0, 2], [1, 2]]}
    assert verify(two_batches("any", EDGE, honest, {"vertices": [0, 1]})).ok
    for graph_class, heading in (("forest", {}), ("bipartite", {}), ("any", {"optimum": 2})):
        cheat = two_batches(graph_class, EDGE, APART, {"vertices": [0, 1]}, **heading)
        assert "does not stand for" in verify(cheat).error


def test_a_link_must_keep_sides_and_colors_and_the_order_of_ends():
    # Here 0 and 1 are on one side, since both are joined to 2.
    one_side = {"colors": [1, 2, 2], "new": 1, "edges": [[0, 2], [1, 2], [0, 3], [1, 3]]}
    apart = {"colors": [1, 2], "new": 1, "intervals": [[0, 2], [3, 5], [1, 4]]}
    triangle = APART | {"edges": [[0, 1], [0, 2], [1, 2]]}
    for cheat in (
        two_batches("bipartite", EDGE, one_side, {"vertices": [0, 1, 1]}),
        two_batches(
            "interval", {"intervals": [[0, 2], [1, 3]]}, apart, {"vertices": [0, 1]}, optimum=2
        ),
        two_batches("any", EDGE, triangle, {"vertices": [0, 0]}),
        two_batches("any", EDGE, triangle, {"vertices": [0, 2]}),
        two_batches("any", EDGE, triangle, {"vertices": [0, 1], "colors": [1]}),
        two_batches("any", EDGE, triangle, {"vertices": [0, 0], "colors": []}),
    ):
        assert "does not stand for" in verify(cheat).error


def test_a_position_may_rely_only_on_colorings_that_the_one_before_lists():
    document, refused = strategy("any"), 0
    for position in document["positions"]:
        listed = position["colorings"]
        for at in range(len(listed)) if len(listed) > 1 else ():
            position["colorings"] = listed[:at] + listed[at + 1 :]
            assert "does not stand for" in verify(document).error
            refused += 1
        position["colorings"] = listed
    assert refused >= 3
    last = document["positions"][-1]
    last["colorings"] = [[0] * len(last["colorings"][0])]
    assert "no coloring of its graph" in verify(document).error
    del last["colorings"]
    for malformed in document, strategy("any") | {"graph_class": "bipartite"}:
        with pytest.raises(InputError, match="colorings"):
            verify(malformed)


def test_a_graph_outside_the_class_is_refused():
    triangle = APART | {"edges": [[0, 1], [0, 2], [1, 2]]}
    cheat = two_batches("bipartite", EDGE, triangle, {"vertices": [0, 1]})
    assert "not in the class bipartite" in verify(cheat).error


def test_a_false_symmetry_or_a_loop_is_refused():
    document = strategy("forest")
    root = document["positions"][0]
    root["symmetries"].append([*range(1, root["new"]), 0])
    assert "is no symmetry" in verify(document).error
    document = strategy("forest")
    document["positions"][0]["replies"][0]["next"] = 0
    assert "no later position" in verify(document).error


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"format": 2}, "upgrade"),
        ({"format": "1"}, '"format": 1'),
        ({"kind": "Strategy"}, '"kind": "strategy"'),
        ({"positions": []}, "malformed"),
        ({"ratio": "2"}, "either colors"),
        ({"positions": [{"colors": [], "new": 10**9}]}, "malformed"),
    ],
)
def test_what_is_no_strategy_is_bad_input(change, complaint):
    with pytest.raises(InputError, match=complaint):
        verify(strategy("forest") | change)
