import math
import re
import runpy
from fractions import Fraction

import pytest

from batchcolor import InputError, play
from batchcolor.engine.match import Match
from batchcolor.game.theorems import ProvingAlgorithm, Scope
from batchcolor.plugins import known_bounds, registry
from batchcolor.requests.game_request import GameRequest
from batchcolor.requests.venue import Venue
from tests.support.processes import ROOT

PROVING = [
    name
    for name in registry.names("algorithm")
    if issubclass(registry.load("algorithm", name), ProvingAlgorithm)
]


def value(known):
    return known and known.value


@pytest.mark.parametrize(
    ("scope", "forced", "kept"),
    [
        (Scope("forest", 3), 6, 6),
        (Scope("any", 4, optimum=2), 8, 8),
        (Scope("planar", 2), 4, 8),
        (Scope("interval", None, optimum=3), 7, 7),
        (Scope("interval", 2, optimum=4, hides_intervals=True), 8, 8),
        (Scope("forest", None), 100, None),
    ],
    ids=str,
)
def test_the_colors_from_the_literature(scope, forced, kept):
    assert value(known_bounds.colors_forced(scope)) == forced
    assert value(known_bounds.colors_kept(scope)) == kept


@pytest.mark.parametrize(
    ("scope", "approached", "kept"),
    [
        (Scope("any", 3), 3, 3),
        (Scope("interval", 2), Fraction(3, 2), Fraction(3, 2)),
        (Scope("interval", 2, hides_intervals=True), 2, 2),
        (Scope("interval", None), 3, 3),
        (Scope("interval", None, optimum=3), Fraction(7, 3), Fraction(7, 3)),
        (Scope("any", 3, "sum"), 3, 3),
        (Scope("forest", 2, "sum"), 2, 2),
        (Scope("bipartite", None), math.inf, None),
    ],
    ids=str,
)
def test_the_ratios_from_the_literature(scope, approached, kept):
    assert value(known_bounds.ratio_approached(scope)) == approached
    assert value(known_bounds.ratio_kept(scope)) == kept


def test_two_batches_of_intervals_never_force_four_colors_from_two():
    known = known_bounds.vertices_withstood(Scope("interval", 2, optimum=2), 4)
    assert (known.value, known.player) == (math.inf, "two-batches")


@pytest.mark.parametrize("graph_class", ["any", "forest", "bipartite", "planar", "interval"])
@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_no_lower_bound_passes_an_upper_bound(graph_class, objective):
    for batches, optimum, vertices in [
        *[(k, optimum, None) for k in (1, 2, 3, 5) for optimum in (1, 2, 3, 8)],
        *[(k, 2, n) for k in (2, None) for n in (4, 8, 33)],
    ]:
        scope = Scope(graph_class, batches, objective, optimum, vertices)
        for lower, upper in (
            (known_bounds.ratio_approached(scope), known_bounds.ratio_kept(scope)),
            (known_bounds.colors_forced(scope), known_bounds.colors_kept(scope)),
        ):
            assert not (lower and upper) or lower.value <= upper.value, scope


@pytest.mark.parametrize("name", PROVING)
def test_an_algorithm_claims_of_a_game_what_it_declares_of_its_kind(name):
    compared = 0
    for adversary in ("forest:k=2", "interval-shown:q=1", "sum-tree:m=3"):
        try:
            game = play(adversary, name)
        except InputError:
            continue
        rules, result = game.rules, game.result
        scope = Scope(rules.narrowest_class, rules.k, rules.objective, vertices=result.vertices)
        if bound := registry.load("algorithm", name).upper_bound(scope):
            declared = bound.constant + bound.times_optimum * result.optimum.upper
            assert min(b.at_most for b in result.bounds if b.player == "algorithm") <= declared
            compared += 1
    assert compared


def test_the_page_of_known_bounds_is_current_and_its_games_can_be_played():
    page = runpy.run_path(ROOT / "docs" / "generate_known.py")["page"]()
    assert page == (ROOT / "docs" / "known.md").read_text()
    for adversary, algorithm in set(re.findall(r"`(\S+) (\S+)` \|", page)):
        request = GameRequest(adversary=adversary, algorithm=algorithm, seed=0)
        # This refuses players that do not fit each other, or the limits.
        referee = Match(request, Venue()).referee
        referee.advance()
        assert referee.batch is not None
