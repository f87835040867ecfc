import itertools
import json
from datetime import date, timedelta
from xml.etree import ElementTree

import networkx as nx
import pytest

from batchcolor.drawing import figure_svg
from batchcolor.engine.report import game_of
from batchcolor.requests.game_request import GameRequest
from batchcolor.standalone.one_game import play_request
from tests.support.processes import first_fit, script


def drawn(adversary, algorithm="first-fit", panel="played"):
    record = play_request(
        GameRequest(adversary=adversary, algorithm=algorithm, seed=1, optimum_seconds=0)
    )
    return record, ElementTree.fromstring(figure_svg(record, panel))


def vertices(svg):
    return {int(g.get("data-vertex")): g for g in svg.iterfind(".//*[@data-vertex]")}


def colors(svg):
    return {vertex: int(g.find("{*}text").text or 0) for vertex, g in vertices(svg).items()}


def edges(svg):
    return [
        tuple(map(int, line.get("data-edge").split())) for line in svg.iterfind(".//*[@data-edge]")
    ]


@pytest.mark.parametrize("adversary", ["forest:k=3", "random-graph:n=30,p=0.15", "crown"])
def test_a_small_game_is_drawn_whole_with_no_two_vertices_touching(adversary):
    record, svg = drawn(adversary)
    assert list(colors(svg).values()) == record.board().colors.tolist()
    assert len(edges(svg)) == record.game.result.edges
    circles = [
        complex(float(c.get("cx")), float(c.get("cy"))) for c in svg.iterfind(".//{*}circle")
    ]
    assert min(abs(a - b) for a, b in itertools.combinations(circles, 2)) > 22
    assert (
        max(colors(drawn(adversary, panel="optimum")[1]).values())
        == record.game.result.optimum.upper
    )


def centers(svg):
    circles = {vertex: g.find("{*}circle") for vertex, g in vertices(svg).items()}
    return {v: (float(c.get("cx")), float(c.get("cy"))) for v, c in circles.items()}


def whole(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return script((len(graph), [sorted(edge) for edge in graph.edges]))


@pytest.mark.parametrize(
    "adversary",
    [
        "random-planar:n=50",
        "random-planar:n=40,p=0.6",
        whole(nx.complete_graph(4)),
        whole(nx.icosahedral_graph()),
        whole(nx.complete_bipartite_graph(2, 9)),
        whole(nx.disjoint_union(nx.cubical_graph(), nx.windmill_graph(5, 4))),
        pytest.param("random-planar:n=200", marks=pytest.mark.slow),
    ],
)
def test_a_planar_graph_has_no_crossing_and_no_edge_through_a_vertex(adversary):
    svg = drawn(adversary)[1]
    at = {vertex: complex(*center) for vertex, center in centers(svg).items()}

    def side(u, v, w):
        return ((at[w] - at[u]) / (at[v] - at[u])).imag

    for (u, v), (x, y) in itertools.combinations(edges(svg), 2):
        if len({u, v, x, y}) == 4:
            assert side(u, v, x) * side(u, v, y) >= 0 or side(x, y, u) * side(x, y, v) >= 0
    for (u, v), w in itertools.product(edges(svg), at):
        if 0 < ((at[w] - at[u]) / (at[v] - at[u])).real < 1 and w not in (u, v):
            assert abs(side(u, v, w) * (at[v] - at[u])) > 11


@pytest.mark.parametrize(
    ("graph", "has_rows"),
    [
        (nx.complete_bipartite_graph(3, 3), True),
        (nx.heawood_graph(), True),
        (nx.cycle_graph(8), False),
        (nx.compose(nx.complete_bipartite_graph(3, 3), nx.ladder_graph(30)), False),
    ],
)
def test_a_small_bipartite_graph_that_is_not_planar_has_a_row_for_each_side(graph, has_rows):
    svg = drawn(whole(graph))[1]
    at = centers(svg)
    rows = {y for _, y in at.values()}
    assert (len(rows) == 2 and all(at[u][1] != at[v][1] for u, v in edges(svg))) == has_rows


@pytest.mark.parametrize(
    "adversary",
    [
        "online-tree:c=4",
        "puzzle:game=interval-8",
        "forest:k=2",
        "random-graph:n=40,batches=5",
        "random-intervals:n=12,batches=2",
    ],
)
def test_posted_moves_leave_each_vertex_in_its_place(server, adversary):
    game = state = server.play(adversary, seed=1)
    places, widths = {}, set()
    while batch := state["batch"]:
        figure = server.http.get(f"/v1/games/{game['id']}/figure.svg?panel=played")
        svg = ElementTree.fromstring(figure.text)
        shapes = {vertex: g[1].attrib for vertex, g in vertices(svg).items()}
        now = {v: [own.get(key) for key in ("cx", "cy", "x", "y")] for v, own in shapes.items()}
        assert all(now[v] == places[v] for v in places)
        assert len(set(map(tuple, now.values()))) == len(now)
        places = now
        widths.add(svg.get("width"))
        state = server.move(game, batch["index"], first_fit(batch)).json()
    assert len(widths) == 1 and state["result"]["batches"] > 1


@pytest.mark.parametrize(
    "adversary", ["random-intervals:n=40", script([[v, v + 30] for v in range(190)])]
)
def test_bars_overlap_exactly_where_intervals_meet(adversary):
    record, svg = drawn(adversary)
    spans = [
        (x := float(g.find("{*}rect").get("x")), x + float(g.find("{*}rect").get("width")))
        for g in vertices(svg).values()
    ]
    overlapping = {
        (u, v)
        for u, v in itertools.combinations(range(len(spans)), 2)
        if max(spans[u][0], spans[v][0]) < min(spans[u][1], spans[v][1])
    }
    assert overlapping == set(map(tuple, record.board().graph().edges.tolist()))


def test_a_big_game_shows_the_part_that_forced_its_highest_color():
    _, svg = drawn("forest:k=4")
    shown, graph = colors(svg), nx.Graph(edges(svg))
    top = max(shown, key=shown.get)
    assert shown[top] == 8 and {shown[v] for v in graph[top]} == set(range(1, 8))
    assert "of 2,310 vertices: the part that forced the highest color" in svg.get("data-note")


def marked(svg, kind):
    return {part.get(f"data-{kind}") for part in svg.iterfind(f".//*[@class='{kind} fault']")}


@pytest.mark.parametrize(
    "adversary", ["random-graph:n=20,p=0.15,batches=1", "random-intervals:n=30,batches=1"]
)
def test_a_forfeit_marks_every_conflict(adversary):
    record, svg = drawn(adversary, lambda batch, view: [1 + v % 4 for v in batch.vertices])
    clashes = [(u, v) for u, v in record.board().graph().edges.tolist() if u % 4 == v % 4]
    ends = {str(vertex) for edge in clashes for vertex in edge}
    assert len(clashes) > 1 and len(ends) < len(vertices(svg))
    assert marked(svg, "vertex") == ends and svg.get("data-clashing") == str(len(ends))
    assert marked(svg, "edge") == {f"{u} {v}" for u, v in clashes if edges(svg)}


def test_a_big_forfeit_shows_conflicts_that_lie_far_apart():
    path = script((300, [[v, v + 1] for v in range(299)]))
    given = [1 + (v + (v > 10) + (v > 250)) % 2 for v in range(300)]
    assert marked(drawn(path, lambda batch, view: given)[1], "edge") == {"10 11", "250 251"}


def test_the_steps_of_a_long_game_cover_it_evenly():
    _, svg = drawn(script(*[(1, [])] * 900))
    batches = [batch for batch, _, _ in json.loads(svg.get("data-steps"))]
    assert (batches[0], batches[-1]) == (1, 900)
    assert max(later - earlier for earlier, later in itertools.pairwise(batches)) <= 4


def test_cells_tell_a_page_which_intervals_meet():
    _, svg = drawn(script([[0, 1, "left"], [1, 2, "both"], [2, 1e15, "both"]]))
    cells = [list(map(int, g.get("data-cells").split())) for g in vertices(svg).values()]
    assert cells == [[0, 1], [2, 3], [3, 4]]


@pytest.mark.parametrize("adversary", [script(), script([]), script((1, []))])
def test_names_stay_text_even_on_an_empty_game(adversary):
    def algorithm(batch, view):
        return [1] * len(batch.vertices)

    algorithm.__name__ = '<script a="1">&\x00'
    _, svg = drawn(adversary, algorithm, None)
    assert '<script a="1">&' in "".join(svg.itertext()) and svg.find(".//{*}script") is None


def schedule(rows, panel="played", **params):
    return drawn({"name": "replay", "params": {"graph": rows, **params}}, panel=panel)


def texts(svg, group):
    return {t.text: float(t.get("x")) for t in svg.iterfind(f".//*[@class='{group}']/{{*}}text")}


def test_a_schedule_has_every_interval_at_its_time_in_its_room_under_its_name():
    first = date(2026, 5, 1)
    stays = {f"<g{n}>": (n * 7 % 40, n * 7 % 40 + n % 5) for n in range(300)}
    rows = [(name, *(first + timedelta(day) for day in days)) for name, days in stays.items()]
    record, svg = schedule(rows, order="random")
    (one, x), (other, next_x), *_ = texts(svg, "axis").items()
    a_day = (next_x - x) / (date.fromisoformat(other) - date.fromisoformat(one)).days
    zero = x - a_day * (date.fromisoformat(one) - first).days
    rooms, tops = game_of(record).colors_by_name, set()
    for bar in vertices(svg).values():
        name, box = bar.find("{*}text").text, bar.find("{*}rect")
        left, width = float(box.get("x")), float(box.get("width"))
        days = (left - zero) / a_day, (left + width - zero) / a_day
        assert days == pytest.approx(stays.pop(name), abs=0.1)
        tops.add((rooms[name], int(box.get("y"))))
    assert not stays and sorted(tops) == sorted(tops, key=lambda room: room[1])
    assert list(texts(svg, "rooms")) == [f"Room {room}" for room, _ in sorted(tops)]


@pytest.mark.parametrize(
    ("ends", "labels"),
    [
        (("2026-05-04 22:00+02:00", "2026-05-05 03:00+02:00"), {"22:00", "2026-05-05", "03:00"}),
        (("2020-02-11", "2026-05-05"), {"2021", "2026"}),
        (("Mon 09:00", "Tue 10:00"), {"Mon", "Tue", "09:00"}),
        ((0.5, 2500.0), {"500", "2,500"}),
    ],
)
def test_a_schedule_s_axis_speaks_as_the_data_does(ends, labels):
    assert labels <= texts(schedule([ends])[1], "axis").keys()


def test_a_schedule_too_large_for_a_browser_says_which_part_it_shows(monkeypatch):
    monkeypatch.setattr("batchcolor.drawing.schedule.MOST_BARS", 3)
    _, svg = schedule([(0.5, 1), (2, 3), (7, 9), (8, 9), (8, 10)])
    assert list(vertices(svg)) == [2, 3, 4] and "3 of 5 intervals" in svg.get("data-note")
