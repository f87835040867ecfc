import csv
import io
from dataclasses import replace

import networkx as nx
import pytest
from batchcolor.adversaries.forest import Forest
from batchcolor.algorithms.first_fit import FirstFit

from batchcolor import Claim, Hints, Reveal, tournament
from batchcolor.tournaments.standings import settle
from tests.support.processes import script


def test_one_graph_has_an_optimum_for_each_objective():
    adversaries = ["sum-known-k:k=1,m=10", "random-graph:n=10,p=0,batches=1"]
    games = tournament(adversaries, ["first-fit"], workers=1).games
    assert games[0].graph == games[1].graph
    assert [(g.objective, g.optimum_lower, g.optimum_upper, g.ratio_lower) for g in games] == [
        ("sum", 10, 10, 1),
        ("colors", 1, 1, 1),
    ]
    with pytest.raises(AssertionError, match="contradict"):
        settle([games[0], replace(games[1], objective="sum")])


def planted():
    """Five colors are needed, `v % 5` achieves them, and a quick search does not."""
    graph = nx.gnp_random_graph(200, 0.2, seed=1)
    graph.add_edges_from(nx.complete_graph(5).edges)
    return [(u, v) for u, v in graph.edges if (u - v) % 5]


def test_hints_count_whichever_adversary_comes_first():
    edges = planted()

    def bare(rng):
        yield Reveal(200, edges)

    def telling(rng):
        yield Reveal(200, edges)
        return Hints(coloring=[v % 5 + 1 for v in range(200)], clique=range(5))

    def brackets(*adversaries):
        games = tournament(adversaries, ["first-fit"], optimum_seconds=0, workers=1).games
        return {(game.optimum_lower, game.optimum_upper) for game in games}

    assert brackets(bare) != brackets(bare, telling) == brackets(telling, bare) == {(5, 5)}


def test_a_rival_s_coloring_decides_a_claim_that_its_own_game_left_open():
    class Proud(FirstFit):
        def claims(self, outcome):
            yield Claim("good", outcome.cost, at_most=0, times_optimum=2)
            yield Claim("twice too many", outcome.cost, at_least=0, times_optimum=2)
            yield Claim("unproved", outcome.cost, at_most=0, premise=False)

    def knowing(batch, view):
        return [v % 5 + 1 for v in batch.vertices]

    field = {"adversaries": [script((200, planted()))], "optimum_seconds": 0, "workers": 1}
    rows = []
    for algorithms in ([Proud], [Proud, knowing]):
        result = tournament(algorithms=algorithms, **field)
        rows.append(next(csv.DictReader(io.StringIO(result.to_csv()))))
        assert "undecided in 1 game" in result.to_markdown()
    assert rows[0]["undecided_claims"] == "good; twice too many; unproved"
    assert (rows[1]["false_claims"], rows[1]["undecided_claims"]) == ("good", "unproved")
    assert result.false_claims == 1


def test_equal_forfeits_are_ranked_on_the_games_that_both_finished():
    def wasteful(batch, view):
        return {1: [3], 2: [3, 3]}[len(batch.vertices)]

    def frugal(batch, view):
        return {2: [2, 2], 3: [9, 9, 9]}[len(batch.vertices)]

    sizes = [script((size, [])) for size in (1, 2, 3)]
    standings = tournament(sizes, [wasteful, frugal], workers=1).standings
    assert [(s.algorithm, s.rank, s.mean.lower) for s in standings] == [
        ("frugal", 1, 5.5),
        ("wasteful", 2, 3),
    ]


def test_the_notes_tell_of_warnings_aborts_and_forfeits_that_are_not_ranked(tmp_path):
    def broken(batch, view):
        return []

    (file := tmp_path / "loop.col").write_text("p edge 2 2\ne 1 1\ne 1 2\n")
    lying = script((3, [[0, 1], [0, 2], [1, 2]]), graph_class="forest")
    adversaries = [f"replay:file={file},batches=[1,2]", "forest:k=1", lying]
    result = tournament(adversaries, [broken, "cbip"], workers=1)
    assert len(result.warnings) == 1 and "self-loop" in result.warnings[0]
    for note in ("self-loop", "with 2 more forfeits", "the adversary is at fault"):
        assert note in result.to_markdown()
    game = result.games[2]
    assert game.link == f"batchcolor.play('forest:k=1', broken, seed={game.seed})"


def test_the_link_of_built_in_classes_is_a_command():
    [game] = tournament([Forest(k=1)], [FirstFit], hide_k=True, workers=1).games
    assert game.link == f"batchcolor play forest:k=1 first-fit --seed {game.seed} --hide-k"
