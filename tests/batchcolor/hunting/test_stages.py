"""Each stage of the search on its own."""

import itertools
from random import Random

import networkx as nx
import numpy as np
import pytest

from batchcolor import Batch, Graph, View
from batchcolor.engine.match import Match, Watch
from batchcolor.game.classes import CLASSES
from batchcolor.hunting.building import Builder
from batchcolor.hunting.inputs import Input
from batchcolor.hunting.moves import moves_in, random_input
from batchcolor.hunting.scoreboard import Allowance, Plan, Scoreboard
from batchcolor.hunting.search import Round, Search
from batchcolor.hunting.series import extend
from batchcolor.hunting.shapes import plain_inputs
from batchcolor.hunting.space import Space
from batchcolor.hunting.trials import Table, Task, Terms
from batchcolor.plugins import registry
from batchcolor.requests.game_request import GameRequest
from batchcolor.requests.specs import Spec
from batchcolor.requests.venue import Venue
from benchmarks import hunted
from tests.support.brute_force import best_cost

STAGES = {"building", "annealing", "series", "shrinking", "likeliest", "breeding"}


def table_for(algorithm, space):
    terms = Terms(space.promise, space.online, "colors", None)
    adversary = Spec(target=terms.adversary(space.lone_vertex))
    request = GameRequest(adversary=adversary, algorithm=algorithm, seed=0, move_seconds=100)
    return Table(terms, Match(request, Venue()), None, Watch())


def board_for(algorithm, *rules):
    table = table_for(algorithm, space := Space.of(*rules))
    return Scoreboard(Plan(space, table.terms, 1), table.run, Allowance(170))


def searched(algorithm, rules, only, inputs, repetitions=None):
    table = table_for(algorithm, space := Space.of(*rules))
    plan = Plan(space, table.terms, 1, repetitions, frozenset(STAGES - only))
    turn = Round([], Allowance(170, inputs), Allowance(170, inputs))
    return max(Search(plan, table.run).go(turn).news, key=lambda trial: trial.badness)


def as_networkx(made):
    def inside(x, lo, hi, closed):
        ends = {"both": (lo, hi), "left": (lo,), "right": (hi,), "neither": ()}
        return lo < x < hi or x in ends[closed]

    graph = nx.empty_graph(len(made))
    graph.add_edges_from(made.edges)
    for (u, one), (v, other) in itertools.combinations(enumerate(made.intervals), 2):
        start = max(one[0], other[0])
        if any(inside(x, *one) and inside(x, *other) for x in (start, start + 0.5)):
            graph.add_edge(u, v)
    return graph


IS_MEMBER = {"forest": nx.is_forest, "bipartite": nx.is_bipartite, "planar": nx.is_planar}


def everything_in(value):
    """All public fields, as plain values."""
    if isinstance(value, (Batch, View, Graph)):
        fields = {
            name: getattr(value, name) for name in dir(value) if name[0] != "_" and name != "rng"
        }
        return {name: everything_in(field) for name, field in fields.items() if not callable(field)}
    if isinstance(value, tuple):
        return list(map(everything_in, value))
    return repr(value.tolist() if hasattr(value, "tolist") else value)


@pytest.mark.parametrize("graph_class", ["any", "interval"])
@pytest.mark.parametrize("batches", [3, "online"])
def test_a_quick_game_shows_the_algorithm_just_what_the_referee_does(graph_class, batches):
    def watching(batch, view):
        graphs = batch.graph, view.graph
        seen.append(
            [
                [everything_in(shown) for shown in (batch, view, view.batch(1))],
                [(g.size, everything_in(g.intervals), g.neighbor_lists()) for g in graphs],
                [(g.fingerprint(), g.degrees().tolist()) for g in graphs],
                [view.neighbors(v) for v in range(-1, batch.vertices.stop) if batch.vertices.stop],
                (batch.to_json(), view.rng.random(), np.array(view.colors).tolist()),
                nx.to_dict_of_dicts(view.to_networkx()),
            ]
        )
        return [vertex + 1 for vertex in batch.vertices]

    space = Space.of(graph_class, batches, 8)
    inputs = [random_input(space, Random(seed)) for seed in range(8)]
    inputs += [shape for name, shape in plain_inputs(space, variations=1) if "open" in name]
    games = []
    for refereed in (False, True):
        seen = []
        games.append((table_for(watching, space).run(Task(inputs, [5], refereed=refereed)), seen))
    assert games[0] == games[1] and len(seen) > len(inputs)


@pytest.mark.parametrize("name", registry.names("algorithm"))
def test_each_built_in_algorithm_plays_a_quick_game_as_it_plays_the_referee_s(name):
    space = Space.of("bipartite" if name in ("cbip", "perfect") else "interval", 2, 7)
    inputs, table = [random_input(space, Random(s)) for s in range(5)], table_for(name, space)
    quick, refereed = (table.run(Task(inputs, [5], refereed=how)) for how in (False, True))
    assert quick == refereed and all(trial.costs for trial in quick)


@pytest.mark.parametrize(
    ("move", "kind"),
    [(lambda: [1, 1], "improper"), (lambda: [0, 1], "malformed"), (lambda: 1 / 0, "crashed")],
)
def test_a_quick_game_is_forfeited_as_the_referee_s_is(move, kind):
    table, edge = (
        table_for(lambda batch, view: move(), Space.of("any", 1, 2)),
        Input((1, 1), ((0, 1),)),
    )
    for refereed in (False, True):
        assert table.run(Task([edge], [0], refereed=refereed))[0].forfeit == kind


@pytest.mark.parametrize("graph_class", CLASSES)
def test_the_plain_shapes_are_legal_games_at_full_size(graph_class):
    space = Space.of(graph_class, 3, 12)
    shapes = [shape for _, shape in plain_inputs(space, most_colors=3, variations=2)]
    trials = table_for("first-fit", space).run(Task(shapes, [0], refereed=True))
    assert all(trial.costs for trial in trials) and len(set(shapes)) == len(shapes)
    assert any(nx.is_isomorphic(as_networkx(shape), nx.path_graph(12)) for shape in shapes)


@pytest.mark.parametrize("graph_class", CLASSES)
def test_a_move_keeps_the_class_and_the_optimum(graph_class):
    space = Space.of(graph_class, 3, 7)
    optimum, made = space.most_colors(3), space.lone_vertex
    moves = moves_in(space, optimum, Random(1))
    for _ in range(60):
        made = moves.change(made, range(len(made)), range(len(made)))
        graph = as_networkx(made)
        assert made.neighbors == [sorted(graph[vertex]) for vertex in graph]
        assert IS_MEMBER.get(graph_class, bool)(graph) and best_cost(graph, "colors") <= optimum
        assert len(made) <= 7 and list(made.batches) == sorted(made.batches)


@pytest.mark.parametrize(
    ("rules", "most_colors", "reached"),
    [
        (("forest", 2, 64), None, (7, 64)),
        (("bipartite", "online", 10), None, (6, 10)),
        (("interval", "online", 8), 2, (4, 8)),
    ],
)
def test_the_builder_alone_climbs_color_by_color(rules, most_colors, reached):
    board = board_for("first-fit", *rules)
    builder = Builder(board.space, most_colors, Random(1))
    builder.offer(*board.play([board.space.lone_vertex]))
    for _ in range(400):
        if (built := builder.propose(board.space.vertices)) is not None:
            assert nx.is_bipartite(as_networkx(built))
            builder.offer(*board.play([built]))
    assert (board.worst.cost, len(board.worst.input)) == reached


def test_the_annealer_alone_finds_colors_that_no_single_vertex_explains():
    worst = searched(hunted.whole_tracks, ("interval", 3, 12), {"annealing"}, 1200)
    assert (worst.cost, worst.optimum) == (4, 2)


def test_a_crown_grows_from_its_first_layers():
    board, rng = board_for("first-fit", "bipartite", "online", 20), Random(1)
    [base] = board.play([Input((1,) * 6, ((1, 2), (0, 3), (1, 4), (3, 4), (0, 5), (2, 5)))])
    for _ in range(600):
        extend(base, board, rng)
    assert [(len(term.input), term.cost) for term in board.series][:3] == [(6, 3), (8, 4), (10, 5)]
    assert (len(board.worst.input), board.worst.cost) == (20, 10)


def test_loaded_dice_lead_to_a_high_mean():
    rules = "bipartite", "online", 14
    assert searched(hunted.CoinCBIP, rules, {"likeliest"}, 25, repetitions=20).ratio > 1.9


def test_loaded_dice_do_not_hang_an_algorithm_that_draws_until_it_may():
    def drawing(batch, view):
        while (color := view.rng.randint(1, 9)) in batch.forbidden[0]:
            pass
        return [color]

    assert searched(drawing, ("forest", "online", 4), {"likeliest"}, 5, repetitions=4).costs


def test_a_new_vertex_of_a_graph_may_arrive_before_the_old_ones():
    moves = moves_in(Space.of("any", 2, 5), 2, Random(0))
    old = Input((2, 2), ((0, 1),), planted=(1, 2))
    grown = [moves.change(old, (1, 2), (1, 1), growth=1).batches for _ in range(30)]
    assert (1, 2, 2) in grown
