"""What results show in a notebook, and the figures that they save."""

import base64
import pickle
import re
from xml.etree import ElementTree

import networkx as nx
import pytest

from batchcolor import Client, Game, InputError, Solved, hunt, optimum, play, solve, verify, waves
from batchcolor.base.notebook import bracket

HOSTILE = r"<b>\input{x}&$_#%^~"
STAYS = {HOSTILE: (9.5, 11), "bo": (10, 12), "cy": (11.5, 13)}


def shown(result):
    """The rows of its tables, its figures, and all of its text."""
    html = re.sub(r"(<img[^>]*)>", r"\1/>", result._repr_html_())
    page = ElementTree.fromstring(f"<div>{html}</div>")
    assert {part.tag for part in page.iter()} <= {
        "div",
        "table",
        "caption",
        "tr",
        "th",
        "td",
        "p",
        "img",
    }
    figures = [base64.b64decode(img.get("src").partition(",")[2]) for img in page.iter("img")]
    rows = [[cell.text for cell in row] for row in page.iter("tr")]
    return rows, [figure.decode() for figure in figures], " ".join(page.itertext())


def test_a_game_shows_its_score_and_the_figure_that_it_saves(tmp_path):
    game = play("forest:k=2", "first-fit", seed=7)
    rows, [figure], text = shown(game)
    assert rows[1] == ["finished", "4", "2", "2", "14", "11", "2", "7"] and "claim holds" in text
    assert game.to_svg(tmp_path / "game.svg") == figure == (tmp_path / "game.svg").read_text()
    assert figure.count("<circle") == 28 and pickle.loads(pickle.dumps(game)).to_svg() == figure
    with pytest.raises(InputError, match=r"no \.pdf"):
        game.to_tikz(tmp_path / "game.pdf")


def test_a_game_from_json_has_a_table_alone():
    game = Game.model_validate_json(play("crown", lambda batch, view: [1]).model_dump_json())
    rows, figures, text = shown(game)
    assert (rows[1][0], figures) == ("forfeited", []) and "at both ends" in text
    with pytest.raises(InputError, match="knows its figure"):
        game.to_svg()


def test_a_server_s_game_has_the_same_figure(server):
    with Client(server.url) as client:
        game = client.play("crown", "first-fit", seed=1)
        assert shown(game)[1] == [play("crown", "first-fit", seed=1).to_svg()]
    rows, figures, _ = shown(game)
    assert (rows[1][:2], figures) == (["finished", "6"], [])


def test_a_huge_figure_is_left_out(monkeypatch):
    monkeypatch.setattr("batchcolor.base.notebook._MOST_FIGURE_BYTES", 1000)
    _, figures, text = shown(play("crown", "first-fit"))
    assert not figures and "to_svg(path)" in text


def test_tikz_has_the_svg_s_shapes_and_colors_and_names_stay_text():
    tikz = play("forest:k=2", "first-fit").to_tikz()
    assert (tikz.count(" circle ("), tikz.count(") -- (")) == (28, 22)
    assert tikz.count("fill={rgb,255:red,243;green,233;blue,107}") == 1 == tikz.count(") {4};")
    schedule = play(STAYS, "first-fit").to_tikz()
    assert r"{\textless{}b\textgreater{}\textbackslash{}input\{x\}\&\$\_\#\%" in schedule


def test_a_hunt_shows_its_worst_input_and_how_far_it_looked():
    found = hunt("first-fit", graph_class="forest", vertices=4, games=40, seed=1, progress=False)
    rows, [figure], _ = shown(found)
    assert rows[1][:4] == ["finished", "3", "2", "1.5"] and figure == found.to_svg()
    assert dict(zip(rows[2], rows[3], strict=True))["inputs tried"] == str(found.hunt.inputs)


def test_a_solved_game_gives_a_strategy_that_is_shown_saved_and_played(tmp_path):
    solved = solve(graph_class="forest", batches=2, colors=4)
    rows, _, _ = shown(solved)
    assert (rows[0][0], rows[1][0]) == ("fewest vertices", "8")
    strategy = pickle.loads(pickle.dumps(solved)).strategy()
    assert "Case 8" in shown(strategy)[1][0] and "Case 8" in str(strategy)
    assert strategy.to_tikz().count("begin{tikzpicture}") == 9
    strategy.to_json(file := tmp_path / "forest.json")
    assert verify(file).ok and play(f"strategy:file={file}", "dsatur").result.cost == 4
    stored = Solved.model_validate_json(solved.model_dump_json())
    assert stored == solved
    with pytest.raises(InputError, match="only an answer from solve"):
        stored.strategy()


@pytest.mark.parametrize(
    ("question", "row"),
    [
        ({"vertices": 4, "objective": "sum"}, ["best ratio", "7/5"]),
        ({}, ["most colors", "4"]),
        ({"batches": "online"}, ["most colors", "no limit"]),
        ({"colors": 5}, ["fewest vertices", "no number is enough"]),
    ],
)
def test_each_kind_of_answer_has_its_words(question, row):
    solved = solve(graph_class="forest", **question)
    assert [cells[0] for cells in shown(solved)[0]] == row


def test_a_game_that_no_adversary_wins_has_no_strategy():
    with pytest.raises(InputError, match="no strategy to give"):
        solve(graph_class="forest", colors=5).strategy()


def test_an_optimum_lists_its_colors_by_name():
    rows, _, _ = shown(optimum(nx.relabel_nodes(nx.star_graph(20), {0: HOSTILE})))
    assert rows[1][0] == "2" and ["1", HOSTILE] in [row[1:] for row in rows]
    assert ["20", ", ".join(map(str, range(1, 13))) + ", …"] in [row[1:] for row in rows]


def test_waves_are_a_table_of_costs():
    result = waves("examples/bookings.csv", algorithms=["first-fit"], batches=[1, 2])
    rows, _, text = shown(result)
    assert rows[0][:3] == ["algorithm", "1", "2"]
    assert rows[1][:3] == ["first-fit", *(str(row.cost) for row in result.rows)]
    assert f"The optimum is {result.optimum.upper}." in text


@pytest.mark.parametrize(
    ("ends", "text"),
    [
        ((2, 2), "2"),
        ((10, None), "at least 10"),
        ((5 / 3, 7 / 3), "1.666 to 2.334"),
        ((1.1, 1200), "1.1 to 1,200"),
    ],
)
def test_a_bracket_is_rounded_outward(ends, text):
    assert bracket(*ends) == text
