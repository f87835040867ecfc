import csv
import io
import json
import shlex
import statistics
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from batchcolor.adversaries.replay import Replay
from batchcolor.algorithms.first_fit import FirstFit
from scipy import stats

import batchcolor
from batchcolor import Client, InputError, Tournament, play, tournament
from batchcolor.plugins.loading import load_player
from batchcolor.requests.specs import parse_spec
from batchcolor.requests.venue import Venue
from batchcolor.tournaments.labels import with_label
from batchcolor.tournaments.links import Naming, link
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.standings import concealed, summarize
from tests.support.processes import script


def spendthrift(batch, view):
    """A color for each vertex; it forfeits a game of many batches."""
    return [v + 1 for v in batch.vertices] if batch.index < 9 else []


ADVERSARIES = [{"name": "random-intervals:n=48,batches=[2,4,8,16]", "label": "Rooms"}]
ALGORITHMS = [
    {"name": "first-fit", "params": {"order": ["given", "left-end"]}, "label": "FF"},
    "two-batches",
    {"name": spendthrift, "label": "$pend_"},
]


@pytest.fixture(scope="module")
def checkpoint(tmp_path_factory):
    return tmp_path_factory.mktemp("paper") / "games.jsonl"


@pytest.fixture(scope="module")
def played(checkpoint):
    return tournament(
        ADVERSARIES, ALGORITHMS, repetitions=3, seed=2, workers=1, checkpoint=checkpoint
    )


def ratios(played, batches, algorithm):
    pair = f"Rooms:batches={batches}", algorithm
    return [g.cost / g.optimum_lower for g in played.games if (g.adversary, g.algorithm) == pair]


def with_ratio(played, position, ratio):
    games = list(played.games)
    games[position] = replace(games[position], ratio_lower=ratio, ratio_upper=ratio)
    return summarize(played, "finished", games).model_copy(update={"games": games})


def table_rows(markdown):
    lines = [line for line in markdown.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def test_labels_name_the_entrants_and_may_change_under_a_checkpoint(played, checkpoint):
    labels = ["FF:order=given", "FF:order=left-end", "two-batches", "$pend_"]
    assert [game.algorithm for game in played.games[:4]] == labels
    assert played.games[0].link.startswith("batchcolor play random-intervals:n=48,batches=2 first")
    renamed = [ADVERSARIES[0] | {"label": "R"}]
    again = tournament(renamed, ALGORITHMS, repetitions=3, seed=2, checkpoint=checkpoint)
    assert again.games == [
        replace(game, adversary=game.adversary.replace("Rooms", "R")) for game in played.games
    ]


def test_a_server_takes_labels_and_gives_the_swept_columns(server):
    with Client(server.url) as client:
        result = client.tournament(
            [{"name": "crown:n=[2,4]", "label": "=C"}], [{"name": "first-fit", "label": "FF"}]
        )
        with pytest.raises(InputError, match="a label is"):
            client.tournament(["crown"], [{"name": "first-fit", "label": "a\nb"}])
    text = server.http.get(f"/v1/tournaments/{result.id}/results.csv").text
    rows = [(r["adversary"], r["algorithm"], r["adversary_n"]) for r in csv_rows(text)]
    assert rows == [("'=C:n=2", "FF", "2"), ("'=C:n=4", "FF", "4")]


def csv_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_label_from_the_command_line_finds_one_player():
    request = TournamentRequest(
        adversaries=[{"name": "forest", "params": {"k": 2}}, "forest:k=3"],
        algorithms=["first-fit:order=degree", "first-fit", "cmd:./a.out -k=1"],
    )
    for given in ("Two=forest:k=2", "FF=first-fit", "Ann=cmd:./a.out -k=1"):
        request = with_label(request, given)
    labels = [spec.label for spec in (*request.adversaries, *request.algorithms)]
    assert labels == ["Two", None, None, "FF", "Ann"]
    for given, message in [("F=forest", "several"), ("D=dsatur", "no player"), ("FF", "LABEL=")]:
        with pytest.raises(InputError, match=message):
            with_label(request, given)


def test_swept_parameters_follow_the_columns_of_release_1(played):
    released = (
        "adversary,algorithm,repetition,seed,objective,status,cost,optimum_lower,optimum_upper,"
        "ratio_lower,ratio_upper,vertices,edges,moves,seconds,failure,false_claims,"
        "undecided_claims,link"
    )
    assert played.to_csv().splitlines()[0] == f"{released},adversary_batches,algorithm_order"
    orders = [row["algorithm_order"] for row in csv_rows(played.to_csv())[:4]]
    assert orders == ["given", "left-end", "", ""]
    frame = played.to_pandas()
    assert [f"Rooms:batches={n}" for n in frame.adversary_batches] == list(frame.adversary)


def test_a_table_has_each_algorithm_at_each_value(played):
    headings, _, *rows = table_rows(played.to_markdown(by="batches"))
    assert headings == ["Algorithm", "Ratio", *(f"batches = {n}" for n in (2, 4, 8, 16))]
    games = ratios(played, 8, "FF:order=left-end")
    mean, margin = map(float, rows[2][4].split(" ± "))
    assert mean == round(statistics.mean(games), 3) and rows[3][4] == f"{max(games):.3f}"
    assert 0 <= margin - stats.t.ppf(0.975, 2) * stats.sem(games) < 0.001
    assert rows[4][0] == "two-batches" and rows[4][3:] == ["–"] * 3
    assert rows[-1] == ["", "forfeits", "0 of 3", "0 of 3", "0 of 3", "3 of 3"]
    latex = played.to_latex(by="batches")
    assert r"\begin{tabular}{llrrrr}" in latex and r"\$pend\_ & mean" in latex and latex.isascii()
    assert table_rows(played.to_markdown(by="order"))[0][2:] == [
        "order = given",
        "order = left-end",
    ]
    with pytest.raises(InputError, match="Swept here: batches, order"):
        played.to_latex(by="n")


def test_no_column_hides_a_game_that_is_not_ranked(played):
    assert (played.games[4].adversary, played.games[4].algorithm[:2]) == ("Rooms:batches=4", "FF")
    result = with_ratio(played, 4, 3.5)
    ranked = max(ratios(played, 2, "FF:order=given"))
    rows = {row[1]: row for row in table_rows(result.to_markdown())}
    assert rows["FF:order=given"][2:5] == ["12 (ranked: 3)", "0", f"3.500 (ranked: {ranked:.3f})"]
    assert rows[r"\$pend\_"][3] == "3 (ranked: 0)"
    [standing] = [s for s in result.standings if s.algorithm == "FF:order=given"]
    assert (standing.worst.ratio.lower, standing.overall.worst.link) == (
        ranked,
        result.games[4].link,
    )

    running = concealed(result).to_json()
    assert "3.5" in running and "Rooms" not in running and "random-intervals" not in running

    stored = json.loads(result.to_json())
    for entry in (*stored["standings"], *stored["adversaries"], *stored["algorithms"]):
        entry.pop("overall" if "rank" in entry else "swept")
    of_release_1 = Tournament.model_validate(stored)
    assert of_release_1.standings == result.standings
    assert of_release_1.to_csv() == result.to_csv()


def test_a_plot_has_the_worst_and_the_mean_with_its_interval(played):
    figure = played.plot()
    worst, mean = figure.axes
    games = [ratios(played, n, "FF:order=given") for n in (2, 4, 8, 16)]
    assert list(worst.lines[0].get_ydata()) == list(map(max, games))
    assert list(mean.lines[0].get_ydata()) == pytest.approx(list(map(statistics.mean, games)))
    top = stats.t.interval(0.95, 2, statistics.mean(games[0]), stats.sem(games[0]))[1]
    assert mean.containers[0][2][0].get_segments()[0][1] == pytest.approx([2, top])
    assert (worst.get_title(), worst.get_xscale(), worst.get_yscale()) == ("Rooms", "log", "linear")
    assert with_ratio(played, 0, 50).plot().axes[0].get_yscale() == "log"

    figure.savefig(pdf := io.BytesIO(), format="pdf")
    assert b"/FontFile2" in pdf.getvalue() and b"/Type3" not in pdf.getvalue()
    [legend] = figure.legends
    assert r"\$pend_: forfeits" in [text.get_text() for text in legend.texts]
    figure.draw_without_rendering()
    assert not any(legend.get_window_extent().overlaps(a.get_tightbbox()) for a in figure.axes)


def test_a_plot_can_follow_an_algorithm_s_parameter(played):
    axes = played.plot("algorithm_order").axes[1]
    assert axes.get_title() == "Rooms:batches=4"
    assert [tick.get_text() for tick in axes.get_xticklabels()] == ["given", "left-end"]
    lines = {line.get_label(): list(line.get_ydata()) for line in axes.lines}
    assert lines["FF"] == [max(ratios(played, 4, f"FF:order={o}")) for o in ("given", "left-end")]
    assert lines[r"\$pend_"] == [max(ratios(played, 4, "$pend_"))] * 2


def test_two_graphs_of_one_size_keep_their_own_tables_and_offer_no_command():
    graphs = [nx.path_graph(4), nx.empty_graph(4)]
    graphs[1].add_edges_from([(0, 2), (1, 3), (2, 3)])
    entries = [{"name": "replay", "params": {"graph": g, "batches": [1, "online"]}} for g in graphs]
    result = tournament(entries, ["first-fit"], workers=1)
    assert [row[1:] for row in table_rows(result.to_markdown(by="batches"))[2::3]] == [
        ["1.000", "1.000"],
        ["1.500", "1.500"],
    ]
    assert {game.link for game in result.games} == {""} and result.standings[0].worst.link is None


class Ordered(FirstFit):
    pass


class Stateful(FirstFit):
    def __init__(self, offset):
        super().__init__()
        self.offset = offset


def closure(offset):
    def color(batch, view):
        return [v + offset for v in batch.vertices]

    return color


def link_of(adversary, algorithm):
    specs = {"adversary": parse_spec(adversary), "algorithm": parse_spec(algorithm)}
    names = [Naming.of(s, load_player(role, s, Venue(), "")[1]) for role, s in specs.items()]
    return link(tuple(names), {"seed": 1})


@pytest.mark.parametrize(
    ("adversary", "algorithm", "is_command"),
    [
        ({"name": "forest", "params": {"k": np.int64(2), "connected": True}}, "dsatur", True),
        (script((40, [[v, v + 1] for v in range(39)])), FirstFit(order="degree"), True),
        ({"name": "replay", "params": {"file": Path("it's here.col")}}, "first-fit", True),
        ({"name": "replay", "params": {"file": "a,b=c.col"}}, "first-fit", False),
        ("random-graph:n=20", Ordered(order="degree"), False),
        ("crown", spendthrift, False),
    ],
)
def test_a_link_plays_the_same_game(adversary, algorithm, is_command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("it's here.col", "a,b=c.col"):
        Path(name).write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    offered = link_of(adversary, algorithm)
    if is_command:
        again = play(*shlex.split(offered)[2:4], seed=1)
    else:
        again = eval(offered, globals() | {"batchcolor": batchcolor})
    game = play(adversary, algorithm, seed=1)
    assert (again.adversary, again.algorithm) == (game.adversary, game.algorithm)


@pytest.mark.parametrize(
    ("adversary", "algorithm"),
    [
        (Replay(graph=nx.path_graph(3)), "first-fit"),
        (script((400, [[v, v + 1] for v in range(399)])), "first-fit"),
        ("crown", lambda batch, view: []),
        ("crown", closure(3)),
        ("crown", Stateful(3)),
    ],
)
def test_a_link_that_could_not_run_is_not_offered(adversary, algorithm):
    assert link_of(adversary, algorithm) == ""
