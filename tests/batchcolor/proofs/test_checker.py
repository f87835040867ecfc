"""The checker accepts what is true, and nothing else."""

import copy
import json
import random
from fractions import Fraction
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import pytest

from batchcolor import InputError, LimitError, solve, verify
from batchcolor.engine import strategy_check
from batchcolor.minimax.defense_tables import _fill
from batchcolor.minimax.search import Clock, Search
from batchcolor.minimax.stretches import StretchModel
from batchcolor.proofs.components import Components
from batchcolor.proofs.graphs import Graphs
from batchcolor.proofs.rules import Claim, graph_of
from batchcolor.proofs.stretches import Stretches
from tests.support import plain_minimax
from tests.support.brute_force import best_cost

ONLINE = {"batches": "online"}
#: Each has a defense that is as strong as can be, by this method.
TIGHT = {
    "forest": ("first-fit", {"graph_class": "forest", "colors": 4}),
    "open classes": ("first-fit", {"optimum": 3, "colors": 5, **ONLINE}),
    "colorings": ("colorings", {"optimum": 2, "colors": 5, **ONLINE}),
    "components": ("components", {"graph_class": "bipartite", "colors": 5, **ONLINE}),
    "batches": ("components", {"graph_class": "bipartite", "colors": 4}),
    "stretches": ("stretches", None),
    "graphs": ("graphs", {"graph_class": "forest", "vertices": 4, "objective": "sum"}),
    "ratio": ("components", {"graph_class": "bipartite", "vertices": 10, **ONLINE}),
}


@cache
def written(name):
    with TemporaryDirectory() as folder:
        solve(**TIGHT[name][1], proof=folder, seconds=150)
        return {path.stem: json.loads(path.read_text()) for path in Path(folder).glob("*.json")}


def heading(graph_class, batches="online", **more):
    own = {"kind": "defense", "format": 1, "graph_class": graph_class, "batches": batches}
    return own | {"vertices": 0, "optimum": None} | more


@cache
def stretches():
    """First-Fit's own bound would do here, so `solve` never writes this one."""
    head = heading("interval", optimum=2, colors=4, vertices=7, method="stretches", online=True)
    _fill(table := Stretches(Claim(head)), Search(StretchModel(2, 4, False), Clock(), 10**6), None)
    rows = [[left, None, list(position)] for (position, _), left in table.safe.items()]
    return head | {"positions": rows}


def defense(name):
    return copy.deepcopy(stretches() if name == "stretches" else written(name)["defense"])


@pytest.mark.parametrize("name", TIGHT)
def test_a_defense_that_states_any_more_is_refused(name):
    document = defense(name)
    assert verify(document).ok and document["method"] == TIGHT[name][0]
    stronger = [{"vertices": document["vertices"] + 1}]
    if "colors" in document:
        stronger += [{"colors": document["colors"] - 1}]
    else:
        stronger += [{"ratio": str(Fraction(document["ratio"]) - Fraction(1, 1000))}]
    if document["graph_class"] in ("forest", "bipartite") and document["method"] != "graphs":
        stronger += [{"graph_class": "any"}]
    if document.get("optimum"):
        stronger += [{"optimum": document["optimum"] + 1}, {"optimum": None}]
    if name == "batches":
        stronger += [{"batches": 3}, ONLINE, {"online": True}]
    for change in stronger:
        assert not verify(document | change).ok, change


@pytest.mark.parametrize("name", [name for name in TIGHT if TIGHT[name][0] != "first-fit"])
def test_no_damage_makes_a_table_prove_one_vertex_more(name):
    rng, document = random.Random(0), defense(name)
    document["vertices"] += 1
    for row in document["positions"]:
        row["vertices" if name == "colorings" else 0] += 1
    errors = {verify(document).error}
    for _ in range(25):
        damaged = copy.deepcopy(document)
        for _ in range(rng.randint(1, 3)):
            damage(damaged["positions"], rng)
        errors.add(verify(damaged).error)
    assert None not in errors and any("no safe reply" in error for error in errors)


def damage(value, rng):
    keys = list(value) if isinstance(value, dict) else range(len(value))
    if not keys:
        return
    key = rng.choice(keys)
    if isinstance(value[key], list | dict) and rng.random() < 0.85:
        damage(value[key], rng)
    elif rng.random() < 0.3:
        del value[key]
    else:
        value[key] = rng.choice([0, 1, 2, 3, 99, -1, 0.5, None, [], "1"])


@pytest.mark.parametrize("name", ["graphs", "batches", "colorings"])
def test_a_table_needs_its_start_and_its_answers(name):
    document = defense(name)
    assert "no start" in verify(document | {"vertices": 99}).error
    if name == "colorings":
        document["positions"][3]["links"].pop(0)
        assert "position 3 has no safe reply" in verify(document).error
    else:
        assert not verify(document | {"positions": document["positions"][1:]}).ok


def is_safe(table, position, left, batches):
    """By the checker's own moves: whether any table at all could have this position."""

    @cache
    def has_replies(key, left, batches):
        return all(
            any(holds(reply, left - size, batches and batches - 1) for reply in replies)
            for size, replies in table.moves(key, left, batches)
        )

    def holds(position, left, batches):
        return all(has_replies(key, left, batches) for key in table.lacks(position, left, batches))

    return holds(position, left, batches)


@pytest.mark.parametrize(
    ("kind", "graph_class", "optimum", "batches"),
    [
        *[(Graphs, name, 2, k) for name in plain_minimax.IN_CLASS for k in (1, 2, "online")],
        (Graphs, "any", 3, 2),
        *[(Components, "bipartite", 2, k) for k in (1, 2, "online")],
        *[(Stretches, name, 2, "online") for name in ("interval", "proper-interval")],
    ],
)
def test_the_checker_s_game_is_that_of_a_plain_minimax(kind, graph_class, optimum, batches):
    for size in range(1, 5 if "interval" in graph_class else 6):
        forced = plain_minimax.most_colors(graph_class, batches, size, optimum)
        for colors in forced, forced + 1:
            claim = Claim(heading(graph_class, batches, optimum=optimum, colors=colors))
            assert is_safe(kind(claim), kind.start, size, claim.batches) == (colors > forced)


@pytest.mark.parametrize("objective", ["colors", "sum"])
@pytest.mark.parametrize("batches", [2, "online"])
@pytest.mark.parametrize("graph_class", ["any", "bipartite", "interval"])
def test_the_checker_s_ratios_are_those_of_a_plain_minimax(graph_class, batches, objective):
    size = 3 if graph_class == "interval" else 4
    best = plain_minimax.best_ratio(graph_class, batches, size, objective)
    kinds = [Graphs, *[Components] * ((graph_class, objective) == ("bipartite", "colors"))]
    for kind in kinds:
        for ratio in {best, max(best - Fraction(1, 1000), 1)}:
            claim = Claim(heading(graph_class, batches, objective=objective, ratio=str(ratio)))
            assert is_safe(kind(claim), kind.start, size, claim.batches) == (ratio == best)


@pytest.mark.parametrize(
    ("graph_class", "optimum", "colors", "fewest"),
    [("bipartite", 2, 4, 6), ("interval", 2, 4, 8), ("proper-interval", 3, 5, 7)],
)
def test_the_checker_s_shortcuts_lose_where_a_strategy_wins(graph_class, optimum, colors, fewest):
    kind = Components if graph_class == "bipartite" else Stretches
    table = kind(Claim(heading(graph_class, optimum=optimum, colors=colors)))
    assert [is_safe(table, kind.start, n, None) for n in (fewest - 1, fewest)] == [True, False]


def test_planarity_and_optima_agree_with_other_code():
    colors, sums = (Claim(heading("any", objective=own, ratio="1")) for own in ("colors", "sum"))
    planar = []
    for seed in range(80):
        graph = nx.gnm_random_graph(size := 6 + seed % 7, 2 * size - seed % 3, seed)
        masks = graph_of(size, list(graph.edges))
        planar.append(colors.is_planar(masks))
        assert planar[-1] == nx.is_planar(graph)
        if size == 6:
            assert colors.optimum_of(masks) == best_cost(graph, "colors")
            assert sums.optimum_of(masks) == best_cost(graph, "sum")
    assert 20 < sum(planar) < 60


def one_batch(size, edges, **more):
    position = {"colors": [], "new": size, "edges": [sorted(edge) for edge in edges]}
    return heading("any", 1, kind="strategy", vertices=400, positions=[position]) | more


def test_a_small_hard_part_is_found_behind_many_easy_vertices():
    assert verify(one_batch(30, nx.complete_graph(range(25, 30)).edges, colors=5)).ok
    edges = {*nx.path_graph(40).edges, *nx.complete_graph(range(36, 40)).edges}
    assert "3 colors do not suffice" in verify(one_batch(40, edges, colors=3, optimum=3)).error


def test_large_strategies_that_are_easy_to_check_pass():
    assert verify(one_batch(400, nx.cycle_graph(400).edges, colors=2, optimum=2)).ok
    # Once 18 lone vertices have one color, the link leaves out a 19th.
    lone = one_batch(19, [], colors=2, optimum=3) | {"batches": 2}
    lone["positions"][0]["replies"] = [{"colors": [1] * 19, "next": 1, "vertices": [*range(18)]}]
    lone["positions"].append({"colors": [1] * 18, "new": 1, "edges": [[0, 18]]})
    assert verify(lone).ok


def test_a_tiny_file_gets_little_time(monkeypatch):
    monkeypatch.setattr(strategy_check, "_LEAST_SECONDS", 0)
    monkeypatch.setattr(strategy_check, "_BYTES_A_SECOND", 5000)
    table = {"method": "graphs", "online": False, "positions": [[99, 1, [[], []]]]}
    with pytest.raises(LimitError, match="neither proved nor refuted"):
        verify(heading("any", 1, vertices=99, ratio="1", **table))


def test_a_defense_of_a_later_format_is_bad_input():
    with pytest.raises(InputError, match="upgrade"):
        verify(defense("forest") | {"format": 2})
    for change in {"format": "1"}, {"kind": "Defense"}:
        with pytest.raises(InputError, match="the defense is malformed"):
            verify(defense("graphs") | change)
    assert "one of 0, 1, 2" in verify(defense("forest") | {"vertices": 7.0}).error
    assert "knows no magic" in verify(defense("forest") | {"method": "magic"}).error
