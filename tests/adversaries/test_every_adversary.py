import json
from pathlib import Path

import networkx as nx
import pytest

from batchcolor import InputError, LimitError, check_adversary, play
from batchcolor.plugins import registry
from batchcolor.testing.sparring import DODGERS
from tests.support.brute_force import is_interval_graph
from tests.support.games import graph_of, playthrough

ADVERSARIES = sorted(set(registry.names("adversary")) - {"script", "replay", "strategy"})
RECORDED = json.loads(Path(__file__).with_name("playthroughs.json").read_text())


@pytest.mark.parametrize("name", ADVERSARIES)
def test_it_passes_the_checks_offered_to_plugins(name):
    check_adversary(name)


@pytest.mark.parametrize("name", ADVERSARIES)
def test_it_plays_as_recorded(name):
    assert playthrough(name, "first-fit") == RECORDED[name]


@pytest.mark.parametrize("name", ADVERSARIES)
def test_it_meets_every_algorithm_and_no_claim_is_false(name):
    for algorithm in registry.names("algorithm"):
        try:
            game = play(name, algorithm, seed=2, optimum_seconds=0.2)
        except InputError as refusal:
            assert "cannot play" in str(refusal)
            continue
        assert game.status == "finished", game.failure
        assert False not in [bound.holds for bound in game.result.bounds], algorithm
        assert all(b.holds for b in game.result.bounds if b.player == "adversary"), algorithm


@pytest.mark.parametrize("dodger", DODGERS)
@pytest.mark.parametrize(
    ("adversary", "forced", "most_vertices", "is_in_class"),
    [
        *[
            (f"forest:k={k}", 2 * k, n, nx.is_forest)
            for k, n in ((1, 2), (2, 14), (3, 154), (4, 2310))
        ],
        *[(f"forest:k={k},connected=true", 2 * k, n, nx.is_tree) for k, n in ((1, 3), (3, 155))],
        *[
            (f"bipartite:k={k}", 2 * k, n, nx.is_bipartite)
            for k, n in ((1, 2), (2, 10), (3, 90), (4, 1210))
        ],
        *[(f"interval-hidden:q={q}", 4 * q, n, is_interval_graph) for q, n in ((1, 14), (2, 192))],
        *[
            (f"kierstead-trotter:omega={w}", 3 * w - 2, n, is_interval_graph)
            for w, n in ((1, 1), (2, 14), (3, 648))
        ],
        ("online-tree:c=6", 6, 32, nx.is_tree),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_dodger_is_forced_to_the_bound(adversary, forced, most_vertices, is_in_class, dodger):
    for palette in (forced - 1, forced + 1):
        graph = graph_of(play(adversary, dodger(palette), seed=palette))
        assert len({color for _, color in graph.nodes(data="color")}) >= forced
        assert len(graph) <= most_vertices and is_in_class(graph)
        clique = max(map(len, nx.find_cliques(graph)))
        assert clique <= {"in": forced // 2, "ki": (forced + 2) // 3}.get(adversary[:2], 2)


@pytest.mark.parametrize("dodger", DODGERS)
@pytest.mark.parametrize(
    ("adversary", "palette", "ratio"),
    [
        *[(f"interval-shown:q={q}", 3 * q - 1, 3 / 2) for q in (1, 2, 3)],
        ("interval-shown:q=2", 9, 3 / 2),
        ("sum-known-k:k=4,m=3", 4, 4 / (1 + 2 / 3)),
        ("sum-tree:m=20", 2, 20 / 11),
    ],
)
def test_a_dodger_is_forced_to_the_ratio(adversary, palette, ratio, dodger):
    result = play(adversary, dodger(palette), seed=1).result
    assert result.optimum.exact and result.ratio.lower >= ratio


@pytest.mark.parametrize(
    ("adversary", "algorithm", "vertices", "cost", "optimum"),
    [
        ("forest:k=5", "first-fit", 43_890, 10, 2),
        ("interval-hidden:q=4", "first-fit", 56_960, 16, 8),
        ("interval-shown:q=5", "two-batches", 10_040, 30, 20),
        ("sum-known-k:k=2,m=10", "first-fit", 110, 210, 111),
        ("sum-known-k:k=3,m=20", "first-fit", 8420, 24_820, 8423),
        ("sum-tree:m=100", "first-fit", 10_101, 20_102, 10_104),
        ("crown:n=20", "first-fit", 20, 10, 2),
        ("interval-trap:m=4", "first-fit:order=left-end", 28, 20, 12),
    ],
)
def test_the_published_numbers_with_no_time_to_search(
    adversary, algorithm, vertices, cost, optimum
):
    result = play(adversary, algorithm, optimum_seconds=0).result
    assert (result.vertices, result.cost) == (vertices, cost)
    assert result.optimum.lower == result.optimum.upper == optimum


@pytest.mark.parametrize("color", [1, 2])
def test_sum_tree_is_a_tree_whether_or_not_it_stops_early(color):
    def algorithm(batch, view):
        return [color + 5 * (batch.index - 1)] * len(batch.vertices)

    assert nx.is_tree(graph_of(play("sum-tree:m=4", algorithm)))


@pytest.mark.parametrize(
    "adversary",
    [
        "forest:k=50",
        "bipartite:k=7",
        "interval-hidden:q=6",
        "interval-shown:q=9",
        "kierstead-trotter:omega=5",
        "online-tree:c=30",
        "sum-known-k:k=50,m=1000000000",
        "sum-unknown-k:m=13000,batches=110",
        "crown:n=100000",
    ],
)
def test_a_game_too_large_is_refused_with_its_size(adversary):
    with pytest.raises(LimitError, match=r"would reach (over 10\^)?\d"):
        play(adversary, "first-fit")


@pytest.mark.parametrize("name", [name for name in ADVERSARIES if name.startswith("random")])
@pytest.mark.parametrize("n", [0, 1, 3, 25])
def test_a_random_graph_depends_on_the_seed_alone(name, n):
    games = [
        play(f"{name}:n={n},batches={k}", a, seed=4)
        for k, a in ((1, "first-fit"), (n + 2, "random"))
    ]
    assert [game.result.batches for game in games] == [1, n + 2]
    assert len(graph_of(games[0])) == n and graph_of(games[0]).edges == graph_of(games[1]).edges


def test_random_graphs_have_the_shape_asked_for():
    assert play("random-graph:n=30,p=1", "first-fit").result.edges == 435
    assert (
        9500
        < play("random-graph:n=1000,p=0.02", "dsatur", seed=1, optimum_seconds=0).result.edges
        < 10_500
    )
    assert nx.is_tree(graph_of(play("random-tree:n=200", "first-fit")))
    assert play("random-planted:n=30,k=10,p=0.01", "first-fit", seed=1).result.optimum.upper == 2
    assert (
        play("random-intervals:distribution=saturated,omega=7", "two-batches").result.optimum.lower
        == 7
    )
