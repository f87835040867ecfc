import itertools
import random

import networkx as nx
import numpy as np
import pytest

import batchcolor
from batchcolor import Adversary, Claim, Hints, InputError, LimitError, Promise, Reveal, play
from tests.support.processes import script

PATH = script((2, [[0, 1]]), (2, [[1, 2], [2, 3]]))


def answers(*moves):
    return lambda batch, view: moves[batch.index - 1]


def reveals(*batches, promise=None, returns=None):
    class Fixed(Adversary):
        def promise(self):
            return promise or Promise()

        def play(self, rng):
            for batch in batches:  # noqa: UP028
                yield batch
            return returns

    return Fixed


@pytest.mark.parametrize(("objective", "cost", "optimum"), [("colors", 9, 2), ("sum", 17, 6)])
def test_cost_is_the_largest_color_or_the_sum(objective, cost, optimum):
    result = play(PATH, answers([1, 9], [2, 5]), objective=objective).result
    assert (result.cost, result.distinct_colors, result.vertices, result.edges) == (cost, 4, 4, 3)
    assert (result.optimum.lower, result.optimum.upper, result.optimum.exact) == (
        optimum,
        optimum,
        True,
    )
    assert result.ratio.lower == result.ratio.upper == cost / optimum


def test_a_sum_of_the_largest_colors_does_not_overflow():
    game = play(script((3, [])), answers([2**31 - 1] * 3), objective="sum")
    assert game.result.cost == 3 * (2**31 - 1)


@pytest.mark.parametrize("adversary", [script(), script((0, []), (0, [])), script([], [])])
@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_an_empty_graph_scores_one(adversary, objective):
    result = play(adversary, "first-fit", objective=objective).result
    assert (result.cost, result.optimum.upper, result.ratio.lower, result.ratio.upper) == (
        0,
        0,
        1,
        1,
    )


@pytest.mark.parametrize(
    "value", [True, 2.0, "2", 0, -1, 2**31, 10**5000, None, [2], np.True_, np.float32(2)], ids=type
)
def test_what_is_not_a_color_is_named(value):
    game = play(PATH, answers([1, 2], [1, value]))
    assert (game.status, game.result) == ("forfeited", None)
    assert (game.failure.kind, game.failure.batch, game.failure.vertex) == ("malformed", 2, 3)
    assert "vertex 3" in game.failure.detail


@pytest.mark.parametrize(
    "move",
    [[1], [1, 2, 3], None, "12", {0: 1, 1: 2}, {1, 2}, np.array([1.0, 2.0]), np.array(1)],
    ids=repr,
)
def test_what_is_not_a_list_of_colors_forfeits(move):
    assert play(PATH, answers(move)).failure.kind == "malformed"


@pytest.mark.parametrize(
    "move", [(1, 2), range(1, 3), np.array([1, 2], np.uint8), [np.int64(1), 2]], ids=repr
)
def test_any_sequence_of_integers_is_a_move(move):
    assert play(PATH, answers(move, move)).result.cost == 2


@pytest.mark.parametrize(("second", "edge"), [([2, 1], (1, 2)), ([3, 3], (2, 3))])
def test_an_improper_move_names_its_edge_and_is_kept(second, edge):
    game = play(PATH, answers([1, 2], second))
    assert (game.status, game.failure.kind, game.failure.edge) == ("forfeited", "improper", edge)
    assert game.transcript()["unanswered"]["colors"] == second


@pytest.mark.parametrize("error", [ValueError("no luck"), SystemExit(3)])
def test_an_exception_forfeits_with_its_line(error):
    def broken(batch, view):
        raise error

    failure = play(PATH, broken).failure
    assert failure.kind == "crashed"
    assert type(error).__name__ in failure.detail and "test_referee.py, line" in failure.detail


def test_an_exception_deep_in_the_core_names_the_player_s_line():
    def broken(batch, view):
        return batchcolor.Graph.from_edges(2, [(0, 0)])

    line = broken.__code__.co_firstlineno + 1
    assert play(PATH, broken).failure.detail.endswith(f"(test_referee.py, line {line})")


def test_a_late_move_forfeits():
    assert play(PATH, "first-fit", move_seconds=1e-9).failure.kind == "timeout"


@pytest.mark.parametrize(
    ("second", "complaint"),
    [
        (Reveal(1, [(0, 1)]), "two vertices of earlier batches"),
        (Reveal(1, [(2, 2)]), "loop"),
        (Reveal(1, [(0, 3)]), "unknown end"),
        (Reveal(1, [(-1, 2)]), "unknown end"),
        (Reveal(1, np.array([[2**32, 2]])), "unknown end"),
        (Reveal(1, [(True, 2)]), "not a pair"),
        (Reveal(1, [(0.0, 2)]), "not a pair"),
        (Reveal(-1), "size"),
        (Reveal(intervals=[(0, 1)]), "without promising"),
        ("batch", "yield Reveal"),
    ],
)
def test_a_bad_batch_aborts_and_is_not_shown(second, complaint):
    game = play(reveals(Reveal(2), second), answers([1, 1]))
    assert (game.status, game.failure.kind, game.failure.batch) == ("aborted", "adversary", 2)
    assert complaint in game.failure.detail


def test_a_batch_past_the_promised_k_aborts_even_if_k_is_hidden():
    game = play(reveals(Reveal(1), Reveal(1), promise=Promise(k=1)), "first-fit", hide_k=True)
    assert game.status == "aborted" and "at most 1 batches" in game.failure.detail


def test_an_edge_given_twice_is_one_edge():
    assert play(script((2, [[0, 1], [1, 0]])), "first-fit").result.edges == 1


def test_false_hints_change_nothing():
    pentagon = Reveal(5, list(nx.cycle_graph(5).edges))
    lies = Hints(coloring=[1, 2, 1, 2, 1], clique=[0, 1, 2, 3], origin=[0, 0, 1, 2, 3], names=["a"])
    game = play(reveals(pentagon, returns=lies), "first-fit")
    assert (game.result.optimum.lower, game.result.optimum.upper) == (3, 3)
    assert game.transcript()["names"] is None


@pytest.mark.parametrize(
    "intervals", [[(0, 1), (2, 3), (4, 5)], [(0, 1), (1, 3), (3, 5)], [(0, 1), (1, 2)]]
)
def test_hidden_intervals_must_give_exactly_the_edges(intervals):
    adversary = reveals(
        Reveal(3, [(0, 1)]), promise=Promise("interval"), returns=Hints(intervals=intervals)
    )
    assert play(adversary, "first-fit").status == "aborted"


def test_limits_refuse_at_once_or_abort(monkeypatch):
    monkeypatch.setenv("BATCHCOLOR_MAX_VERTICES", "100")
    with pytest.raises(
        LimitError, match=r"154 vertices; the limit is 100 \(BATCHCOLOR_MAX_VERTICES\)"
    ):
        play("forest:k=3", "first-fit")
    game = play(reveals(Reveal(10**12)), "first-fit")
    assert (game.status, game.failure.kind) == ("aborted", "limit")


def test_implied_edges_count_only_when_asked_for(monkeypatch):
    monkeypatch.setenv("BATCHCOLOR_MAX_EDGES", "10")
    clique = script([[0, 1]] * 3, [[0, 1]] * 4)
    assert play(clique, lambda batch, view: [v + 1 for v in batch.vertices]).result.edges == 21
    game = play(clique, lambda batch, view: [v + 1 for v in batch.vertices if batch.edges])
    assert (game.status, game.failure.kind, game.failure.batch) == ("aborted", "limit", 2)


def test_the_view_shows_the_game_so_far_and_cannot_change_it():
    seen = {}

    def look(batch, view):
        if batch.index == 2:
            seen.update(
                colors=list(view.colors), around=view.neighbors(1), graph=view.to_networkx()
            )
            seen.update(forbidden=batch.forbidden, edges=list(batch.edges), k=view.rules.k)
            with pytest.raises(TypeError):
                view.colors[0] = 5
            with pytest.raises(ValueError, match="read-only"):
                batch.edge_array[0, 0] = 0
            batch.edges.clear()
            return [2, 2]
        return [1, 2]

    assert play(PATH, look, hide_k=True).failure.kind == "improper"
    assert dict(seen.pop("graph").nodes(data="color")) == {0: 1, 1: 2, 2: None, 3: None}
    assert seen == {
        "colors": [1, 2],
        "around": [0, 2],
        "forbidden": [[2], []],
        "edges": [(1, 2), (2, 3)],
        "k": None,
    }


def test_each_side_has_its_own_random_stream():
    def draws(greed):
        drawn = {"adversary": [], "algorithm": []}

        def adversary(rng):
            for _ in range(3):
                drawn["adversary"].append(rng.random())
                yield Reveal(1)

        def algorithm(batch, view):
            drawn["algorithm"] += [view.rng.random() for _ in range(greed)]
            return [1]

        play(adversary, algorithm, seed=7)
        return drawn

    modest, greedy = draws(1), draws(50)
    assert modest["adversary"] == greedy["adversary"]
    assert modest["algorithm"] == greedy["algorithm"][:3]
    assert not set(greedy["algorithm"]) & {*greedy["adversary"], random.Random(7).random()}


def meet(a, b):
    lo, hi = max(a[0], b[0]), min(a[1], b[1])
    ends = [
        (i[0] < lo or i[2] in ("both", "left")) and (hi < i[1] or i[2] in ("both", "right"))
        for i in (a, b)
    ]
    return lo < hi or (lo == hi and all(ends))


@pytest.mark.parametrize("seed", range(60))
def test_intervals_meet_as_their_ends_say(seed):
    rng = random.Random(seed)
    points = [-1e9, -1, -0.0, 1e-100, 0.3, 0.1 + 0.2, 1, 2, 2**53, 1e100]
    intervals = []
    for _ in range(14):
        lo, hi = sorted(rng.choices(points, k=2))
        intervals.append(
            [lo, hi, "both" if lo == hi else rng.choice(["both", "left", "right", "neither"])]
        )
    edges = {
        (u, v) for u, v in itertools.combinations(range(14), 2) if meet(intervals[u], intervals[v])
    }
    adversary = script(intervals[:5], intervals[5:6], [], intervals[6:])

    game = play(adversary, "first-fit")
    assert {tuple(e) for r in game.transcript()["rounds"] for e in r["batch"]["edges"]} == edges
    assert game.result.edges == len(edges)
    assert game.result.optimum.lower == max(map(len, nx.find_cliques(nx.Graph(edges))))

    colors = [*range(1, 15)]
    u, v = sorted(rng.sample(range(14), 2))
    colors[v] = colors[u]
    failure = play(adversary, lambda batch, view: [colors[w] for w in batch.vertices]).failure
    assert (failure and failure.edge) == ((u, v) if (u, v) in edges else None)


@pytest.mark.parametrize(
    "row", [[1, 0], [1, 1, "left"], [0, 1, "open"], [0, 2**53 + 1], [0, 1e300], [True, 2]]
)
def test_a_bad_interval_aborts(row):
    game = play(script([row]), "first-fit")
    assert game.status == "aborted" and "interval 0" in game.failure.detail


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        (Claim("", 8, at_most=0, times_optimum=2), True),
        (Claim("", 9, at_most=0, times_optimum=2), None),
        (Claim("", 11, at_most=0, times_optimum=2), False),
        (Claim("", 10, at_least=0, times_optimum=2), True),
        (Claim("", 8, at_least=0, times_optimum=2), None),
        (Claim("", 7, at_least=0, times_optimum=2), False),
        (Claim("", 99, at_most=1, premise=False), None),
    ],
)
def test_a_claim_is_decided_only_if_the_whole_bracket_agrees(claim, holds):
    assert claim.holds(4, 5) is holds


def test_with_no_time_to_solve_the_ratio_is_still_a_bracket_from_one():
    result = play("random-graph:n=150,p=0.5,batches=1", "dsatur", seed=1, optimum_seconds=0).result
    assert not result.optimum.exact and result.optimum.upper <= result.cost
    assert 1 <= result.ratio.lower < result.ratio.upper == result.cost / result.optimum.lower


@pytest.mark.parametrize(
    ("adversary", "algorithm", "message"),
    [
        ("forrest", "first-fit", "Did you mean forest.*bipartite"),
        ("forest:kk=3", "first-fit", "kk is unknown.*k, connected"),
        ("forest:k=0", "first-fit", "k: "),
        ({"name": "forest", "params": {"k": True}}, "first-fit", "k must be a number"),
        ("forest:3", "first-fit", "URL|key=value"),
        (
            "forest",
            "two-batches",
            "cannot play against forest: it needs batches that carry intervals",
        ),
        ("forest", "ftp://127.0.0.1", "http:// or https://"),
        ("forest", "missing.py:Bot", "there is no file"),
        ("forest", 7, "a player is a name"),
    ],
)
def test_a_game_that_cannot_be_played_is_refused_with_the_reason(adversary, algorithm, message):
    with pytest.raises(InputError, match=message):
        play(adversary, algorithm)


def test_a_player_may_be_a_class_an_instance_or_a_function():
    class Counting(batchcolor.Algorithm):
        def __init__(self):
            self.used = 0

        def color(self, batch, view):
            self.used += len(batch.vertices)
            return range(self.used - len(batch.vertices) + 1, self.used + 1)

    class Duck:
        def color(self, batch, view):
            return [v + 1 for v in batch.vertices]

    players = [Counting, Counting, Counting(), Duck, Duck(), Duck().color]
    assert [play(PATH, player).result.cost for player in players] == [4] * 6
