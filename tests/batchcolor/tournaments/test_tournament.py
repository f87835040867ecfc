import csv
import io
import statistics
import subprocess
import sys
from dataclasses import replace

import pytest
from scipy import stats

from batchcolor import InputError, LimitError, play, tournament
from batchcolor.tournaments.standings import settle, summarize
from tests.support import rogues
from tests.support.bots import bot, moves
from tests.support.games import outcomes
from tests.support.processes import environment, script

FIELD = {
    "adversaries": [
        "forest:k=[1,2,3]",
        "random-graph:n=30,p=0.3",
        "random-intervals:n=30,batches=2",
        "sum-tree:m=3",
    ],
    "algorithms": ["first-fit", "random", "two-batches"],
    "repetitions": 3,
    "seed": 5,
}


@pytest.fixture(scope="module")
def played():
    return tournament(**FIELD, workers=2)


def test_results_do_not_depend_on_workers_or_order(played):
    turned = FIELD | {side: FIELD[side][::-1] for side in ("adversaries", "algorithms")}
    assert sorted(outcomes(tournament(**turned, workers=1))) == sorted(outcomes(played))


def test_every_game_is_the_one_that_play_gives_for_its_seed(played):
    assert len(played.games) == (6 * 2 + 1) * 3
    assert len({(game.repetition, game.seed) for game in played.games}) == 3
    for game in played.games[:13]:
        result = play(game.adversary, game.algorithm, seed=game.seed).result
        assert (game.cost, game.optimum_lower) == (result.cost, result.optimum.lower)


def test_algorithms_are_ranked_on_common_games_of_one_objective(played):
    by = {(s.objective, s.algorithm): s for s in played.standings}
    assert [
        (by["colors", name].games, by["colors", name].left_out) for name in FIELD["algorithms"]
    ] == [(3, 12), (3, 12), (3, 0)]
    assert (by["sum", "first-fit"].games, by["sum", "two-batches"].rank) == (3, None)
    assert len(played.unplayable) == 5 and "intervals" in played.unplayable[0].reason


def test_the_mean_has_student_s_interval(played):
    cell = next(
        c
        for c in played.cells
        if c.adversary.startswith("random-graph") and c.algorithm == "random"
    )
    ratios = [
        g.cost / g.optimum_lower
        for g in played.games
        if (g.adversary, g.algorithm) == (cell.adversary, "random")
    ]
    lower, upper = stats.t.interval(0.95, 2, statistics.mean(ratios), stats.sem(ratios))
    assert (cell.confidence.lower, cell.confidence.upper) == pytest.approx((max(1, lower), upper))
    assert (cell.mean.lower, cell.worst.ratio.lower) == pytest.approx(
        (statistics.mean(ratios), max(ratios))
    )


def test_equal_repetitions_have_an_interval_of_no_width(played):
    forests = [game for game in played.games if game.adversary.startswith("forest")]
    thirds = [replace(g, ratio_lower=g.cost / 3 + 1, ratio_upper=g.cost / 3 + 1) for g in forests]
    standings = summarize(played, "finished", thirds).standings
    [standing] = [s for s in standings if s.algorithm == "first-fit"]
    assert standing.confidence == standing.mean


def test_one_graph_has_one_bracket_and_it_stays_a_bracket(played):
    game = replace(played.games[0], cost=12, optimum_lower=4, optimum_upper=10)
    rows = settle([game, replace(game, position=1, cost=8, optimum_upper=8)])
    assert [(r.optimum_upper, r.ratio_lower, r.ratio_upper) for r in rows] == [
        (8, 1.5, 3),
        (8, 1, 2),
    ]


def test_a_rogue_forfeits_its_game_and_the_rest_go_on():
    algorithms = [rogues.loops, rogues.holds_the_interpreter, rogues.raises, rogues.exits, "random"]
    result = tournament([script((1, []), (2, [[0, 1]]))], algorithms, move_seconds=0.5, workers=2)
    kinds = [
        (game.status, game.failure and game.failure.split(":")[0], game.moves)
        for game in result.games
    ]
    assert kinds == [
        *[("forfeited", kind, 1) for kind in ("timeout", "timeout", "crashed", "crashed")],
        ("finished", None, 2),
    ]
    assert [(s.algorithm, s.rank, s.forfeits) for s in result.standings[:2]] == [
        ("random", 1, 0),
        ("loops", 2, 1),
    ]
    assert "loops forfeited 1 of 1 game " in result.to_markdown()


def test_a_forfeit_ranks_below_any_ratio_and_a_dead_adversary_blames_nobody():
    def wasteful(batch, view):
        return [100 + v for v in batch.vertices]

    adversaries = [script((1, [])), script((1, []), (1, [])), rogues.dying_adversary]
    result = tournament(adversaries, [rogues.raises, wasteful], workers=1)
    assert [(s.algorithm, s.games, s.forfeits) for s in result.standings] == [
        ("wasteful", 2, 0),
        ("raises", 2, 1),
    ]
    assert [game.status for game in result.games[-2:]] == ["aborted", "aborted"]


def test_a_remote_bot_learns_nothing_from_the_end_of_its_games():
    with bot() as remote:
        result = tournament(
            ["forest:k=2"],
            [{"url": remote.url + "?key=sesame", "name": "Team"}],
            repetitions=2,
            workers=1,
        )
    assert [(game.algorithm, game.cost) for game in result.games] == [("Team", 4)] * 2
    ends = [call.body for call in remote.calls if "/end" in call.target]
    assert [(e["adversary"], e["seed"], e["result"]["bounds"]) for e in ends] == [
        (None, None, [])
    ] * 2
    assert len(moves(remote)) == 4 and "sesame" not in result.to_json()


def test_a_function_from_an_unguarded_script_can_enter(tmp_path):
    (tmp_path / "app.py").write_text(
        "import batchcolor\n"
        "def mine(batch, view): return [v + 1 for v in batch.vertices]\n"
        "print(batchcolor.tournament(['forest:k=1'], [mine], workers=1).games[0].cost)\n"
    )
    done = subprocess.run(
        [sys.executable, "app.py"],
        cwd=tmp_path,
        env=environment(tmp_path),
        capture_output=True,
        text=True,
    )
    assert (done.stdout, done.stderr) == ("2\n", "")


def test_names_stay_text_in_every_export(played, tmp_path):
    name = r"=cmd|<b>_\input{x}$a^$"
    standings = [played.standings[0].model_copy(update={"algorithm": name})]
    hostile = played.model_copy(
        update={"standings": standings, "games": [replace(played.games[0], algorithm=name)]}
    )
    assert next(csv.DictReader(io.StringIO(hostile.to_csv())))["algorithm"] == "'" + name
    assert r"=cmd\|\<b\>\_\\input{x}\$a^\$" in hostile.to_markdown()
    assert r"\_\textbackslash{}input\{x\}\$a" in hostile.to_latex()
    assert "<b>" not in hostile._repr_html_()


def test_the_frame_and_the_plots_show_the_games(played, tmp_path):
    assert played.to_pandas()["cost"].tolist() == [game.cost for game in played.games]
    lines = {line.get_label(): line for line in played.plot("k", tmp_path / "k.png").axes[0].lines}
    assert (
        list(lines["forced by the theorem"].get_ydata())
        == list(lines["first-fit"].get_ydata())
        == [1, 2, 3]
    )
    assert "cannot play" in [
        text.get_text() for text in played.heat_map(tmp_path / "h.svg").axes[0].texts
    ]
    with pytest.raises(InputError, match="Swept here: k"):
        played.plot("n")


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"algorithms": []}, InputError, "algorithms"),
        ({"algorithms": ["dsatr"]}, InputError, "Did you mean dsatur"),
        ({"adversaries": ["forest:k=[]"]}, InputError, "no values"),
        ({"adversaries": ["forest:k=[2,7]"]}, LimitError, "vertices"),
        ({"repetitions": 10**9}, LimitError, "BATCHCOLOR_MAX_TOURNAMENT_GAMES"),
        (
            {"adversaries": ["forest"], "algorithms": ["two-batches"]},
            InputError,
            "no pair can play",
        ),
        ({"workers": 0}, InputError, "workers"),
    ],
)
def test_a_bad_tournament_is_refused_before_any_game(change, error, message):
    with pytest.raises(error, match=message):
        tournament(**FIELD | change)
