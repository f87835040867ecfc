"""The adversaries beyond the paper, against players made to dodge them."""

from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest
from batchcolor.adversaries.interval_batches import IntervalBatches
from batchcolor.adversaries.online_bipartite import OnlineBipartite

from batchcolor import InputError, LimitError, play
from batchcolor.testing.sparring import DODGERS
from tests.support.games import graph_of


def judged(game):
    """The number of colors, the largest clique and the batches, from the transcript alone."""
    rounds = game.transcript()["rounds"]
    changes = Counter()
    for played in rounds:
        for lo, hi, _ in played["batch"]["intervals"]:
            changes[lo, 0] += 1
            changes[hi, 1] -= 1
    depths = [0]
    for end in sorted(changes):
        depths.append(depths[-1] + changes[end])
    assert all(bound.holds for bound in game.result.bounds)
    return len({color for played in rounds for color in played["colors"]}), max(depths), len(rounds)


@pytest.mark.parametrize("dodger", DODGERS)
@pytest.mark.parametrize(
    ("k", "q", "ratio", "palettes"),
    [
        (2, 2, "3/2", [2]),
        (3, 1, "7/4", [3, 6]),
        (3, 2, "7/4", [6]),
        (4, 1, "2", [1, 3]),
        (5, 1, "17/8", [4]),
        (6, 1, "9/4", [2]),
    ],
)
def test_interval_batches_forces_its_ratio(k, q, ratio, palettes, dodger):
    for palette in palettes:
        colors, omega, batches = judged(play(f"interval-batches:k={k},q={q}", dodger(palette)))
        assert colors >= Fraction(ratio) * omega and batches <= k


@pytest.mark.parametrize("algorithm", ["three-batches", "paired-batches", "kierstead-trotter"])
def test_interval_batches_goes_to_the_end_against_a_thrifty_algorithm(algorithm):
    colors, omega, batches = judged(play("interval-batches:k=3,q=2", algorithm))
    assert (omega, batches) == (8, 3) and colors >= 14


@pytest.mark.parametrize("dodger", DODGERS)
@pytest.mark.parametrize(
    ("k", "omega", "forced"), [(2, 3, 4), (2, 5, 7), (3, 2, 4), (3, 3, 5), (3, 4, 7), (4, 3, 6)]
)
def test_interval_batches_forces_its_colors(k, omega, forced, dodger):
    game = play(f"interval-batches:k={k},omega={omega}", dodger(forced - 1), seed=1)
    colors, clique, batches = judged(game)
    assert colors >= forced and clique <= omega and batches <= k


def test_interval_batches_meets_the_known_bounds_at_both_ends():
    for omega in range(1, 9):
        assert IntervalBatches(k=2, omega=omega).lower_bound().colors == 3 * omega // 2
        assert IntervalBatches(k=15, omega=omega).lower_bound().colors == 3 * omega - 2


def test_interval_batches_takes_one_size_and_refuses_one_too_large():
    with pytest.raises(InputError, match="not both"):
        play("interval-batches:q=1,omega=4", "first-fit")
    with pytest.raises(LimitError, match="would reach"):
        play("interval-batches:k=15,q=50", "first-fit")


@pytest.mark.parametrize("dodger", DODGERS)
@pytest.mark.parametrize("omega", [1, 2, 5, 50])
def test_proper_intervals_forces_half_as_many_again(omega, dodger):
    game = play(f"proper-intervals:omega={omega}", dodger(max(1, 3 * omega // 2 - 1)), seed=omega)
    colors, clique, _ = judged(game)
    assert colors >= 3 * omega // 2 and clique == omega
    rounds = game.transcript()["rounds"]
    assert len({hi - lo for played in rounds for lo, hi, _ in played["batch"]["intervals"]}) == 1


@pytest.mark.parametrize("dodger", DODGERS)
@pytest.mark.parametrize("c", [1, 2, 3, 4, 7, 10])
def test_online_bipartite_forces_its_colors(c, dodger):
    game = play(f"online-bipartite:c={c}", dodger(max(1, c - 1)), seed=c)
    graph, promise = graph_of(game), OnlineBipartite(c=c).promise()
    assert len({color for _, color in graph.nodes(data="color")}) == c and nx.is_bipartite(graph)
    assert game.result.batches == len(graph) <= promise.vertices
    assert len(graph.edges) <= promise.edges


def test_online_bipartite_takes_the_vertices_that_it_says():
    assert all(OnlineBipartite(c=c).promise().vertices < 32 * 2 ** (c / 2) for c in range(1, 101))


@pytest.mark.parametrize("dodger", DODGERS)
@pytest.mark.parametrize(("chi", "forced", "vertices"), [(2, 2, 2), (4, 6, 11), (7, 35, 103)])
def test_halldorsson_szegedy_forces_its_colors(chi, forced, vertices, dodger):
    game = play(f"halldorsson-szegedy:chi={chi}", dodger(forced - 1), seed=chi, optimum_seconds=0)
    assert game.result.distinct_colors == forced and game.result.vertices <= vertices
    assert game.result.optimum.upper <= chi
