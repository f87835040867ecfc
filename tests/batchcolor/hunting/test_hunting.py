from fractions import Fraction

import networkx as nx
import pytest

from batchcolor import InputError, hunt, verify
from tests.support.games import graph_of

# The searches are bounded by games, not by the clock, so they repeat exactly.
UNHURRIED = {"seconds": 170, "seed": 1, "move_seconds": 100}


def test_first_fit_on_forests_is_driven_to_the_binomial_tree():
    game = hunt("first-fit", graph_class="forest", batches=2, vertices=12, games=1500, **UNHURRIED)
    assert (game.result.cost, game.result.optimum.upper, game.result.vertices) == (4, 2, 8)
    assert nx.is_isomorphic(graph_of(game), nx.binomial_tree(3))
    assert verify(game.transcript()).ok


def test_first_fit_on_intervals_reaches_ratio_two():
    game = hunt("first-fit", graph_class="interval", vertices=10, games=10_000, **UNHURRIED)
    assert game.result.optimum.exact and game.result.ratio.lower >= 2


def test_first_fit_by_left_end_needs_five_colors_against_three():
    game = hunt(
        "first-fit:order=left-end", graph_class="interval", vertices=7, games=5000, **UNHURRIED
    )
    assert (game.result.cost, game.result.optimum.lower, game.result.vertices) == (5, 3, 7)


def test_two_batches_stays_at_three_halves():
    game = hunt("two-batches", graph_class="interval", vertices=10, games=1500, **UNHURRIED)
    assert Fraction(game.result.cost, game.result.optimum.lower) == Fraction(3, 2)


def test_a_forfeit_is_found_and_shrunk():
    def two_colors_at_most(batch, view):
        return [min({1, 2} - set(forbidden), default=1) for forbidden in batch.forbidden]

    game = hunt(two_colors_at_most, graph_class="bipartite", vertices=15, games=500, **UNHURRIED)
    assert (game.status, game.failure.kind, len(graph_of(game))) == ("forfeited", "improper", 2)
    assert verify(game.transcript()).ok


def test_the_same_seed_finds_the_same_sum_input():
    games = [
        hunt("random", objective="sum", vertices=6, batches=3, games=150, **UNHURRIED) for _ in "ab"
    ]
    assert games[0].result == games[1].result and games[0].result.ratio.lower > 1


def test_an_algorithm_that_cannot_play_the_class_is_refused():
    with pytest.raises(InputError, match="intervals"):
        hunt("two-batches", graph_class="forest")
