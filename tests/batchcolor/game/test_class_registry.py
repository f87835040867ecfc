import itertools
import json
import random
from dataclasses import replace

import networkx as nx
import pytest

from batchcolor import Algorithm, InputError, Needs, play, verify
from batchcolor.game.classes import CLASSES, register
from tests.support.processes import script


def members(name, size):
    grown = [()]
    for _ in range(size):
        grown = [more for member in grown for more in CLASSES[name].growth.extensions(member)]
    return grown


@pytest.mark.parametrize(
    ("name", "size", "count"),
    [
        ("any", 4, 2**6),
        ("forest", 5, 291),  # OEIS A001858
        ("bipartite", 5, 376),  # A047864
        ("planar", 5, 2**10 - 1),
        ("interval", 3, 90),  # (2n)! / 2^n
        ("proper-interval", 4, 14 * 24),  # Catalan(n) · n!
    ],
)
def test_a_search_reaches_every_labeled_member_once(name, size, count):
    found = members(name, size)
    assert len(set(found)) == len(found) == count


def test_the_planar_shortcut_agrees_with_networkx():
    for graph in nx.graph_atlas_g()[200::3]:
        masks = tuple(sum(1 << u for u in graph[v]) for v in graph)
        assert CLASSES["planar"].growth.admits(masks) == nx.is_planar(graph)


@pytest.mark.parametrize("check", [None, lambda shown: None, bool])
def test_a_class_with_no_check_is_not_registered(check):
    with pytest.raises(TypeError, match="needs a check"):
        register(replace(CLASSES["forest"], name="new", check=check))
    assert "new" not in CLASSES


def test_an_interval_inside_another_breaks_the_promise_of_proper_intervals():
    rng, verdicts = random.Random(0), set()
    for _ in range(200):
        starts = rng.choices(range(12), k=6)
        rows = [
            [lo, lo + rng.choice((3, 3, 3, 4)), rng.choice(("both",) * 9 + ("left",))]
            for lo in starts
        ]
        points = [set(range(2 * lo, 2 * hi + (closed == "both"))) for lo, hi, closed in rows]
        pairs = itertools.permutations(range(6), 2)
        first = min((max(u, v) + 1 for u, v in pairs if points[u] < points[v]), default=None)
        game = play(script(*[[row] for row in rows], graph_class="proper-interval"), "first-fit")
        assert (game.failure and game.failure.batch) == first
        verdicts.add(game.status)
    assert verdicts == {"finished", "aborted"}


class NeedsProper(Algorithm):
    needs = Needs(graph_class="proper-interval")

    def color(self, batch, view):
        return [v + 1 for v in batch.vertices]


def test_a_finer_class_is_told_in_a_field_of_its_own_and_survives_a_transcript(tmp_path):
    game = play(script([[0, 2], [1, 3]], graph_class="proper-interval"), NeedsProper)
    rules = game.transcript()["game"]["rules"]
    assert (rules["graph_class"], rules["finer_class"]) == ("interval", "proper-interval")
    (tmp_path / "game.json").write_text(json.dumps(game.transcript()))
    assert verify(game).ok
    assert play(f"replay:file={tmp_path / 'game.json'}", NeedsProper).rules == game.rules
    assert "finer_class" not in play(script([[0, 2]]), "first-fit").rules.model_dump()
    with pytest.raises(InputError, match="needs the graph class proper-interval"):
        play(script([[0, 2]]), NeedsProper)
    with pytest.raises(InputError, match="carry intervals"):
        play(script((1, []), graph_class="proper-interval"), "first-fit")
