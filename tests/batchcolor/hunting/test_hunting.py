import itertools
import os
import random
import statistics
import threading

import networkx as nx
import pytest
from batchcolor.algorithms.first_fit import FirstFit

from batchcolor import Batch, Claim, Game, InputError, hunt, play, verify
from batchcolor.hunting import trials
from benchmarks import hunted
from tests.support.bots import bot
from tests.support.brute_force import best_cost, is_interval_graph
from tests.support.games import graph_of
from tests.support.processes import script

# The searches are bounded by games, not by the clock, so they repeat exactly.
UNHURRIED = {"seconds": 170, "move_seconds": 100}
any_seed = pytest.mark.parametrize("seed", [1, 2])


def greedy(order=list, preference=lambda view: itertools.count(1)):
    """Takes a batch in some order, and gives each vertex the first free color that it prefers."""

    def color(batch, view):
        colors = dict(enumerate(view.colors))
        for vertex in order(batch.vertices):
            taken = {colors.get(neighbor) for neighbor in view.neighbors(vertex)}
            colors[vertex] = next(c for c in preference(view) if c not in taken)
        return [colors[vertex] for vertex in batch.vertices]

    return color


def score(game):
    return game.result.cost, game.result.optimum.lower, game.result.vertices


def as_script(game):
    rounds = [played["batch"] for played in game.transcript()["rounds"]]
    return script(*[(len(batch["vertices"]), batch["edges"]) for batch in rounds])


@any_seed
@pytest.mark.parametrize("algorithm", ["first-fit", greedy(reversed)], ids=["plain", "backwards"])
def test_first_fit_on_forests_is_driven_to_the_binomial_tree(algorithm, seed):
    game = hunt(algorithm, graph_class="forest", vertices=20, games=400, seed=seed, **UNHURRIED)
    assert score(game) == (5, 2, 16) and isinstance(game, Game)
    assert nx.is_isomorphic(graph_of(game), nx.binomial_tree(4))
    assert verify(game).ok


@any_seed
@pytest.mark.parametrize(
    ("algorithm", "rules", "worst"),
    [
        ("first-fit", ("bipartite", 2, 10), (6, 2, 10)),
        (greedy(reversed), ("bipartite", 2, 10), (6, 2, 10)),
        (greedy(list, lambda view: [1, 3, 2, 4, 5, 6, 7]), ("bipartite", 1, 8), (5, 2, 8)),
        ("cbip", ("bipartite", "online", 8), (4, 2, 6)),
        ("dsatur", ("forest", 2, 12), (4, 2, 8)),
        ("first-fit", ("interval", 2, 9), (4, 2, 8)),
        ("two-batches", ("interval", 2, 8), (3, 2, 2)),
    ],
)
def test_a_known_worst_case_is_reached(algorithm, rules, worst, seed):
    rules = dict(zip(("graph_class", "batches", "vertices"), rules, strict=True))
    assert score(hunt(algorithm, **rules, games=600, seed=seed, **UNHURRIED)) == worst


def test_first_fit_by_left_end_needs_five_colors_against_three():
    algorithm = "first-fit:order=left-end"
    game = hunt(algorithm, graph_class="interval", vertices=7, games=2500, seed=1, **UNHURRIED)
    assert score(game) == (5, 3, 7)


def is_proper(game):
    rows = [row for played in game.transcript()["rounds"] for row in played["batch"]["intervals"]]
    return not any(a < c and d < b for (a, b, _), (c, d, _) in itertools.permutations(rows, 2))


@pytest.mark.parametrize(
    ("graph_class", "is_member"),
    [
        ("planar", lambda game: nx.is_planar(graph_of(game))),
        ("proper-interval", is_proper),
        (is_interval_graph, lambda game: is_interval_graph(graph_of(game))),
    ],
    ids=["planar", "proper-interval", "a predicate"],
)
def test_the_answer_is_in_its_class(graph_class, is_member):
    game = hunt("first-fit", graph_class=graph_class, vertices=12, games=300, seed=1, **UNHURRIED)
    assert is_member(game) and game.result.ratio.lower >= 1.5


def test_no_input_outside_the_rules_is_played():
    seen = []

    def watching(batch, view):
        seen.append((len(batch.vertices), view.to_networkx()))
        return greedy()(batch, view)

    def has_low_degrees(graph):
        return all(degree <= 3 for _, degree in graph.degree)

    rules = {"graph_class": has_low_degrees, "batches": "online", "vertices": 8, "optimum": 2}
    assert score(hunt(watching, **rules, games=200, seed=1, **UNHURRIED))[:2] == (4, 2)
    assert all(new == 1 and has_low_degrees(g) and nx.is_bipartite(g) for new, g in seen)


@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_an_exhaustive_hunt_agrees_with_a_loop_over_all_inputs(objective):
    found = hunt("dsatur", vertices=4, objective=objective, games=2000, seed=1, **UNHURRIED)
    ratios = []
    for size in range(1, 5):
        pairs = list(itertools.combinations(range(size), 2))
        for chosen, cut in itertools.product(range(2 ** len(pairs)), range(size + 1)):
            edges = [pair for at, pair in enumerate(pairs) if chosen >> at & 1]
            early = [edge for edge in edges if edge[1] < cut]
            batches = script((cut, early), (size - cut, sorted({*edges} - {*early})))
            game = play(batches, "dsatur", objective=objective)
            ratios.append(game.result.cost / best_cost(graph_of(game), objective))
    assert found.hunt.exhaustive_vertices == 4 and len(ratios) <= found.hunt.inputs < 2000
    assert found.result.ratio.lower == max(ratios)


def test_a_search_cut_short_claims_only_the_sizes_that_it_finished():
    assert hunt("first-fit", games=200, seed=1, **UNHURRIED).hunt.exhaustive_vertices == 2


def test_an_empty_batch_is_among_the_small_inputs():
    game = hunt("k-batch-color", batches=3, vertices=2, objective="sum", seed=1, **UNHURRIED)
    assert score(game) == (3, 1, 1)


def test_a_forfeit_is_found_and_shrunk():
    def two_colors_at_most(batch, view):
        return [min({1, 2} - set(forbidden), default=1) for forbidden in batch.forbidden]

    game = hunt(two_colors_at_most, graph_class="bipartite", vertices=15, seed=1, **UNHURRIED)
    assert (game.status, game.failure.kind, len(graph_of(game))) == ("forfeited", "improper", 2)
    assert verify(game.transcript()).ok


class Boastful(FirstFit):
    """Its claim is false on a triangle, which has ratio 1. It forfeits on a single edge."""

    def color(self, batch, view):
        is_an_edge = view.graph.size == 2 and view.graph.edge_count
        return None if is_an_edge else super().color(batch, view)

    def claims(self, outcome):
        if outcome.graph.size == 3:
            yield Claim("two colors for three vertices", outcome.cost, at_most=2)
        else:
            yield Claim("some color", outcome.cost, at_least=1)


def test_a_refuted_claim_outranks_a_forfeit_and_any_ratio():
    game = hunt(Boastful, games=1000, seed=1, **UNHURRIED)
    assert score(game) == (3, 3, 3) and game.result.bounds[0].holds is False


@pytest.mark.parametrize("own_luck", [False, True], ids=["view.rng", "a generator of its own"])
def test_a_random_algorithm_is_reported_by_its_mean(own_luck):
    own = random.Random(0)
    coin = greedy(list, lambda view: [*(own if own_luck else view.rng).sample([1, 2], 2), 3, 4, 5])
    found = hunt(coin, graph_class="forest", vertices=5, games=60, seed=1, **UNHURRIED)
    mean, again = found.hunt.mean, as_script(found)
    true = statistics.fmean(play(again, coin, seed=s).result.ratio.lower for s in range(400))
    assert mean.confidence.lower - 0.03 <= true <= mean.confidence.upper + 0.03
    assert mean.ratio >= 1.2 and mean.repetitions == 40 and found.hunt.exhaustive_vertices == 0
    assert "random" in found.warnings[0]


def test_a_hunt_of_a_random_algorithm_repeats_from_the_seed_that_it_reports():
    rules = {"vertices": 4, "games": 10, "repetitions": 3, **UNHURRIED}
    found = hunt("random", **rules, seed=5)
    again = hunt("random", **rules, seed=found.hunt.seed)
    assert (found.seed, found.result, found.hunt) == (again.seed, again.result, again.hunt)


def test_a_deterministic_algorithm_has_no_mean():
    assert hunt("dsatur", games=30, seed=1, **UNHURRIED).hunt.mean is None


@pytest.mark.parametrize(
    ("rules", "bounds"),
    [
        (
            {"graph_class": "forest", "batches": 3},
            [("puzzle:game=forest-8", 2, 8), ("puzzle:game=forest-32", 3, 32)],
        ),
        ({"graph_class": "interval"}, [("interval-shown:q=1", 1.5, 8)]),
        ({"graph_class": "interval", "optimum": 3}, [("interval-batches:k=2,omega=2", 1.5, 5)]),
        ({"graph_class": "interval", "batches": 1}, []),
        (
            {"graph_class": "interval", "batches": "online"},
            [("puzzle:game=interval-8", 2, 8), ("kierstead-trotter:omega=3", 7 / 3, 648)],
        ),
        ({"graph_class": nx.is_planar}, []),
    ],
)
def test_the_answer_stands_beside_the_known_bounds(rules, bounds):
    found = hunt("first-fit", **rules, vertices=20, games=5, seed=1, **UNHURRIED).hunt
    assert [(b.adversary, b.ratio, b.vertices) for b in found.lower_bounds] == bounds
    assert found.algorithm_bound == FirstFit.bound


def test_the_answer_stands_beside_the_best_possible():
    def verdict(algorithm, vertices, games):
        rules = {"graph_class": "forest", "vertices": vertices, "games": games, "seed": 1}
        found = hunt(algorithm, **rules, **UNHURRIED).hunt
        return found.best_possible, found.shortfall, found.optimal

    assert verdict("first-fit", 4, games=1000) == (1.5, 0, True)
    assert verdict("first-fit", 10, games=200) == (2, 0, None)
    assert verdict("first-fit", 16, games=400) == (2, 0.5, False)
    assert verdict("random", 4, games=20) == (None, None, None)


def test_on_intervals_no_algorithm_is_proved_optimal_since_lengths_are_not_exhausted():
    rules = {"graph_class": "interval", "vertices": 2, "games": 60, "seed": 1}
    found = hunt("first-fit", **rules, **UNHURRIED).hunt
    assert (found.exhaustive_vertices, found.shortfall, found.optimal) == (2, 0, None)


def test_one_seed_gives_one_hunt_in_the_calling_thread_and_in_a_worker():
    rules = {"objective": "sum", "vertices": 7, "batches": 3, "games": 250, "seed": 3}
    here, there = (hunt("dsatur", **rules, workers=count, **UNHURRIED) for count in (None, 1))
    assert (here.result, here.hunt) == (there.result, there.hunt) and here.result.ratio.lower > 1


def test_a_remote_bot_is_hunted_like_any_other():
    with bot() as remote:
        game = hunt(remote.url, graph_class="forest", vertices=9, games=150, seed=1, **UNHURRIED)
    assert score(game) == (4, 2, 8)
    assert [call.body["id"] for call in remote.calls if "/end" in call.target] == [game.id]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"algorithm": "two-batches", "graph_class": "forest"}, "intervals"),
        ({"algorithm": "cbip"}, "class bipartite.*--class"),
        ({"graph_class": "trees"}, "nor one of any, "),
        ({"graph_class": lambda graph: False}, "hereditary"),
        ({"batches": "all"}, '"online"'),
        ({"batches": True}, '"online"'),
        ({"optimum": 0}, "optimum"),
    ],
)
def test_a_hunt_that_cannot_be_made_is_refused(arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        hunt(**{"algorithm": "first-fit"} | arguments)


@pytest.mark.parametrize(
    ("algorithm", "graph_class", "kind", "vertices"),
    [
        (hunted.small_buffer, "interval", "improper", 16),
        (hunted.shallow_stack, "forest", "crashed", 15),
        (hunted.crowded_checkout, "interval", "improper", 13),
    ],
)
def test_a_bug_that_needs_size_is_found_and_shrunk(algorithm, graph_class, kind, vertices):
    game = hunt(algorithm, graph_class=graph_class, vertices=30, games=500, seed=1, **UNHURRIED)
    assert (game.failure.kind, len(graph_of(game))) == (kind, vertices)


@pytest.mark.slow
def test_a_pattern_is_extended_and_each_term_can_be_played():
    rules = {"graph_class": "interval", "vertices": 16, "games": 12_000, "seed": 1}
    game = hunt(hunted.NearestRoom, **rules, **UNHURRIED)
    assert score(game) == (11, 6, 16) and game.hunt.series.limit == 2
    for term in game.hunt.series.terms:
        adversary = {"name": "script", "params": {"batches": term.batches}}
        assert score(play(adversary, hunted.NearestRoom)) == (
            term.cost,
            term.against,
            term.vertices,
        )


@pytest.mark.parametrize("workers", [None, 2])
def test_against_another_algorithm_the_ratio_is_to_its_cost(workers):
    rules = {"graph_class": "bipartite", "vertices": 8, "games": 500, "seed": 1, "workers": workers}
    game = hunt("dsatur", against="first-fit", **rules, **UNHURRIED)
    mine, other = (play(as_script(game), name).result.cost for name in ("dsatur", "first-fit"))
    compared = game.hunt.against
    assert (compared.algorithm, compared.cost, compared.ratio) == (
        "first-fit:order=given",
        other,
        mine / other,
    )
    assert game.result.cost == mine > other and game.hunt.lower_bounds == []


def test_a_rival_that_forfeits_is_named_as_the_cause():
    with pytest.raises(InputError, match=r"to compare with .* 2 vertices \(improper\)"):
        hunt("first-fit", against=lambda batch, view: [1] * len(batch.vertices), **UNHURRIED)


@pytest.mark.parametrize(
    "rules", [{"graph_class": "forest", "batches": 1}, {"against": "dsatur"}], ids=str
)
def test_when_nothing_is_bad_the_hunt_says_so_and_how_far_it_looked(rules):
    game = hunt("dsatur", **rules, vertices=9, games=150, seed=1, **UNHURRIED)
    assert (game.hunt.found, game.hunt.most_vertices, game.result.vertices) == (False, 9, 9)
    assert "no bad input was found" in game.warnings[0]
    assert "No bad input" in game._repr_html_()


@pytest.mark.slow
def test_a_worker_that_dies_in_its_search_gives_up_the_input_that_killed_it():
    def dies_at_five_colors(batch, view):
        colors = greedy()(batch, view)
        return os._exit(1) if 5 in colors else colors

    rules = {"graph_class": "forest", "vertices": 16, "games": 600, "adversaries": False}
    game = hunt(dies_at_five_colors, **rules, workers=1, seed=1, **UNHURRIED)
    assert game.failure.kind == "crashed" and nx.is_isomorphic(graph_of(game), nx.binomial_tree(4))


@pytest.mark.slow
def test_a_class_that_cannot_be_sent_to_workers_is_searched_here():
    lock = threading.Lock()

    def is_forest(graph):
        with lock:
            return nx.is_forest(graph)

    rules = {"graph_class": is_forest, "vertices": 8, "games": 150, "workers": 1}
    assert score(hunt("first-fit", **rules, seed=1, **UNHURRIED)) == (4, 2, 8)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "batches", "ratio"), [(hunted.NearestRoom, 2, 1.9), (hunted.whole_tracks, 3, 2.5)]
)
def test_thirty_intervals_reach_the_worst_that_is_known(algorithm, batches, ratio):
    rules = {"graph_class": "interval", "batches": batches, "vertices": 30, "seconds": 800}
    assert hunt(algorithm, **rules, games=60_000, seed=1).result.ratio.lower >= ratio


def test_a_fault_that_only_quick_games_show_does_not_end_the_hunt():
    def picky(batch, view):
        return greedy()(batch, view) if type(batch) is Batch else None

    game = hunt(picky, graph_class="forest", vertices=8, games=200, seed=1, **UNHURRIED)
    assert score(game) == (4, 2, 8) and not game.warnings


def test_a_fault_that_shows_only_once_is_not_hushed_up():
    calls = itertools.count()

    def flaky(batch, view):
        return None if next(calls) == 0 else greedy()(batch, view)

    game = hunt(flaky, games=50, seed=1, **UNHURRIED)
    assert game.hunt.found and "during the hunt it forfeited" in game.warnings[0]


def test_luck_against_an_equally_good_algorithm_is_no_finding():
    def mirrored(batch, view):
        order = view.rng.sample(batch.vertices, len(batch.vertices))[::-1]
        return greedy(lambda vertices: order)(batch, view)

    rules = {"graph_class": "forest", "vertices": 6, "games": 100, "seed": 1}
    game = hunt(hunted.shuffled, against=mirrored, **rules, **UNHURRIED)
    assert game.hunt.mean.confidence.lower < 1 and not game.hunt.found


def test_an_optimum_that_took_more_work_is_the_one_listed(monkeypatch):
    exact = trials._fewest_colors

    def hasty(hunted):
        return trials._Optimum(1, 3, ()) if len(hunted) == 4 else exact(hunted)

    monkeypatch.setattr(trials, "_fewest_colors", hasty)
    found = hunt("first-fit", graph_class="forest", vertices=4, games=1000, seed=1, **UNHURRIED)
    assert [(worst.cost, worst.optimum) for worst in found.hunt.by_optimum] == [(3, 2)]


@pytest.mark.slow
@any_seed
def test_an_algorithm_that_recolors_the_pieces_of_an_input_is_followed_up(seed):
    rules = {"graph_class": "interval", "vertices": 30, "games": 4000, "seed": seed}
    assert score(hunt(hunted.longest_first, **rules, **UNHURRIED))[:2] == (4, 2)
