import itertools
import json
import math
from pathlib import Path

import networkx as nx
import pytest
from batchcolor.algorithms.batch_color_f import BatchColorF
from hypothesis import given, settings
from hypothesis import strategies as st

from batchcolor import InputError, check_algorithm, play
from batchcolor.plugins import registry
from tests.support.brute_force import best_cost
from tests.support.games import graph_of, playthrough
from tests.support.processes import script

RECORDED = json.loads(Path(__file__).with_name("playthroughs.json").read_text())
VARIANTS = [
    "first-fit:order=degree",
    "first-fit:order=left-end",
    "batch-color-f:f=i^2",
    "batch-color-f:f=i-log-i",
]


def recording_adversary(name):
    return "random-tree" if name == "cbip" else "random-intervals:n=20"


@pytest.mark.parametrize("name", registry.names("algorithm") + VARIANTS)
def test_it_passes_the_checks_offered_to_plugins(name):
    check_algorithm(name, vertices=10)


@pytest.mark.parametrize("name", registry.names("algorithm"))
def test_it_plays_as_recorded(name):
    assert playthrough(recording_adversary(name), name) == RECORDED[name]


@st.composite
def inputs(draw):
    """A `script` adversary on up to 8 vertices, in up to 4 batches."""
    sizes = draw(st.lists(st.integers(0, 4), min_size=1, max_size=4).filter(lambda s: sum(s) <= 8))
    batches = []
    for stop, size in zip(itertools.accumulate(sizes), sizes, strict=True):
        pairs = [[u, v] for v in range(stop - size, stop) for u in range(v)]
        batches.append((size, [pair for pair in pairs if draw(st.booleans())]))
    return script(*batches)


@pytest.mark.parametrize(
    ("algorithm", "objective", "ratio"),
    [
        ("fresh-palette", "colors", lambda k: k),
        ("k-batch-color", "sum", lambda k: k),
        ("batch-color-f", "sum", lambda k: k * (k + 1)),
        ("batch-color-f:f=i^2", "sum", lambda k: 1.645 * k * k),
    ],
)
@settings(max_examples=60)
@given(adversary=inputs())
def test_the_guarantee_holds_against_brute_force(algorithm, objective, ratio, adversary):
    game = play(adversary, algorithm, objective=objective)
    assert game.result.cost <= ratio(game.rules.k) * best_cost(graph_of(game), objective)
    assert [bound.holds for bound in game.result.bounds] == [True]


@pytest.mark.parametrize("objective", ["colors", "sum"])
@settings(max_examples=80)
@given(adversary=inputs())
def test_best_extension_is_the_cheapest_at_every_batch(objective, adversary):
    graph, cost = (
        graph_of(play(adversary, "best-extension", objective=objective)),
        max if objective == "colors" else sum,
    )
    for batch in {batch for _, batch in graph.nodes(data="batch")}:
        part = graph.subgraph(v for v, b in graph.nodes(data="batch") if b <= batch)
        fixed = {v: data["color"] for v, data in part.nodes.items() if data["batch"] < batch}
        assert cost(c for _, c in part.nodes(data="color")) == best_cost(part, objective, fixed)


@pytest.mark.parametrize("seed", range(15))
def test_guarantees_on_their_classes(seed):
    n = 5 + 9 * seed
    tree = f"random-tree:n={n},batches={1 + seed * seed}"
    assert play(tree, "first-fit", seed=seed).result.cost <= math.log2(n) + 1
    assert play(tree, "first-fit:order=degree", seed=seed, objective="sum").result.cost <= 2 * n - 1
    assert (
        play(f"random-planted:n={n},k=2,p=0.05,batches={n}", "cbip", seed=seed).result.cost
        <= 2 * math.log2(n) + 1
    )

    shown = play(
        f"random-intervals:n={n},omega={1 + seed % 5},batches={n}", "kierstead-trotter", seed=seed
    )
    graph = graph_of(shown)
    assert shown.result.cost <= 3 * max(map(len, nx.find_cliques(graph))) - 2
    on_edges = script((n, [list(edge) for edge in graph.edges]), graph_class="interval")
    assert dict(graph_of(play(on_edges, "kierstead-trotter")).nodes(data="color")) == dict(
        graph.nodes(data="color")
    )


def test_dsatur_is_exact_on_a_bipartite_batch_and_heeds_earlier_colors():
    assert play("crown:n=30,batches=1", "dsatur").result.cost == 2
    late_constraint = script((1, []), (2, [[1, 2], [0, 2]]))
    assert [
        play(late_constraint, name).result.cost for name in ("dsatur", "first-fit:order=degree")
    ] == [2, 2]
    path = script((1, []), (3, [[1, 2], [2, 3], [0, 3]]))
    assert [play(path, name).result.cost for name in ("dsatur", "first-fit")] == [2, 3]


def test_batch_color_f_spreads_two_triangles():
    triangles = script((3, [[0, 1], [0, 2], [1, 2]]), (3, [[3, 4], [3, 5], [4, 5]]))
    rounds = play(triangles, "batch-color-f").transcript()["rounds"]
    assert [sorted(played["colors"]) for played in rounds] == [[2, 4, 6], [5, 12, 18]]


@pytest.mark.parametrize(
    "algorithm", [*VARIANTS[2:], "batch-color-f", BatchColorF(f=lambda i: 2**i, c=1)]
)
def test_batch_color_f_always_finds_a_free_color(algorithm):
    cliques = [(600 // i**2, []) for i in range(1, 21)]
    adversary = script(*[[[0, 1]] * size for size, _ in cliques])
    assert play(adversary, algorithm).status == "finished"


def test_batch_color_f_says_when_c_is_too_small():
    assert "c is below" in play("forest", BatchColorF(f=lambda i: i * i, c=0.5)).failure.detail
    with pytest.raises(InputError, match="give c"):
        BatchColorF(f=lambda i: i * i)


def test_an_unproved_batch_voids_the_guarantee():
    [bound] = play(
        "random-graph:n=90,p=0.5,batches=1", "fresh-palette:work=0", seed=1, optimum_seconds=0
    ).result.bounds
    assert bound.holds is None and "solver ran out" in bound.claim


def test_first_fit_by_left_end_needs_intervals():
    with pytest.raises(InputError, match="intervals"):
        play("forest", "first-fit:order=left-end")
