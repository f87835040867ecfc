"""Puzzles by hand, and a person as the adversary."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.processes import ROOT, first_fit, until
from tests.support.school import as_, begin, open_contest, play_out


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def vertex(page, number):
    return page.locator(f'.board [data-vertex="{number}"] > :is(circle, rect)')


def submit(page, batch, colors=None):
    expect(page.locator("h1")).to_contain_text(f"batch {batch} ")
    for number, color in (colors or {}).items():
        page.get_by_label(f"Color {color}", exact=True).click()
        vertex(page, number).click()
    press(page, "First-Fit the rest")
    press(page, "Submit")


def test_a_puzzle_is_lost_by_first_fit_and_won_with_the_move_that_it_then_shows(page, server):
    page.goto(server.url)
    press(page, "Two edges")
    number = page.locator('[data-vertex="3"] .number')
    place = number.bounding_box()
    submit(page, 1)
    expect(page.locator("h1")).to_contain_text("batch 2")
    expect(page.locator(".goal b")).to_have_text("Keep to colors 1–3. Flawless play does.")
    assert number.bounding_box() == pytest.approx(place, abs=0.1)
    submit(page, 2)
    expect(page.locator(".verdict h2")).to_have_text("You lost it in batch 1")
    expect(page.locator(".mistake p")).to_contain_text("each met the colors 1 and 2")
    safe = page.locator(".mistake figure").last.locator(".vertex:visible text:not(.number)")
    colors = dict(enumerate(safe.all_text_contents()))
    assert sorted(colors.values()) in (list("1123"), list("1223"))
    press(page, "before that move")
    submit(page, 1, colors)
    submit(page, 2)
    expect(page.locator(".verdict h2")).to_have_text("You won")
    page.get_by_role("link", name="Other puzzles").click()
    expect(page.locator("[data-puzzle]:has(.badge)")).to_contain_text(["Two edges"])


def test_a_puzzle_that_cannot_be_won_says_so_and_ends_with_its_cases(page, server):
    page.goto(server.url)
    press(page, "A forest 8 vertices")
    page.set_viewport_size({"width": 390, "height": 300})
    page.get_by_role("button", name="Resign").scroll_into_view_if_needed()
    expect(page.get_by_text("Keep to colors 1–3. Nobody can.")).to_be_in_viewport()
    page.set_viewport_size({"width": 390, "height": 800})
    for number in (0, 1):
        vertex(page, number).click()
    expect(page.locator(".edge.fault")).to_have_attribute("data-edge", "0 1")
    expect(page.locator(".conflict")).to_contain_text("Vertices 0 and 1")
    expect(page.locator(".vertex.fault .number")).to_have_text(["0", "1"])
    page.keyboard.press("3")
    page.keyboard.press("Enter")
    expect(page.locator(".conflict")).to_have_count(0)
    expect(page.get_by_role("button", name="Submit")).to_be_disabled()
    submit(page, 1)
    submit(page, 2)
    expect(page.locator(".verdict h2")).to_have_text("This puzzle cannot be won")
    expect(page.locator(".case .case")).to_have_count(8)
    expect(page.locator(".case .case[open]")).to_contain_text(["this game"])
    press(page, "Try again")
    press(page, "Resign")
    expect(page.locator(".verdict")).to_contain_text("You gave up in batch 1")


@pytest.mark.slow
def test_the_puzzles_on_the_first_page_are_the_server_s(page, server):
    [entry] = [e for e in server.get("/v1/adversaries")["items"] if e["name"] == "puzzle"]
    names = entry["params"]["properties"]["game"]["enum"]
    page.goto(server.url)
    expect(page.locator("[data-puzzle]")).to_have_count(len(names))
    for name in names:
        game = server.play(f"puzzle:game={name}", "first-fit")
        review, k = server.get(f"/v1/games/{game['id']}/review"), game["rules"]["k"]
        assert not review["won"] and bool(review["proof"]) != bool(review["mistake"])
        vertices = int(name.split("-")[1])
        size = f"{vertices} vertices, {'online' if k == vertices else f'{k} batches'}"
        goal = f"{'Nobody keeps' if review['proof'] else 'Keep'} to {review['most_colors']} colors"
        expect(page.locator(f'[data-puzzle="{name}"]')).to_contain_text(size + goal)
        if proof := review["proof"]:
            played = [case["number"] for case in proof["cases"] if case["played"]]
            assert list(map(len, played)) == list(range(game["result"]["batches"]))


@pytest.mark.parametrize("players", [("puzzle",), ("crown", "first-fit")])
def test_an_open_puzzle_has_no_review_and_nor_has_another_game(server, players):
    refused = server.http.get(f"/v1/games/{server.play(*players)['id']}/review")
    assert refused.status_code == 422 and "only an ended game" in refused.text


def test_a_contest_s_puzzle_has_no_review_until_the_close(school):
    contest = open_contest(school, "puzzle:game=bipartite-6", repetitions=1)
    [game] = play_out(school, begin(school, contest))
    route = f"/v1/games/{game['id']}/review"
    other = school.http.get(f"/v1/games/{school.play('crown', 'first-fit')['id']}/review")
    assert school.http.get(route).json()["detail"] == other.json()["detail"]
    assert school.http.get(route, headers=as_("bo")).status_code == 409
    school.http.delete(contest, headers=as_("teacher")).raise_for_status()
    until(lambda: school.get(contest)["status"] == "closed")
    assert school.get(route)["mistake"]["batch"] == 1


@pytest.mark.parametrize("option", ["pool_column=kind", "cancelled_column=gone"])
def test_bookings_keep_their_places_from_batch_to_batch(server, option):
    rows = "name,start,end,kind,made,gone\na,10,15,x,1,2\nb,16,19,y,3,\nc,12,17,x,4,\n"
    route = f"/v1/graphs?filename=a.csv&batch_column=made&{option}"
    upload = server.http.post(route, content=rows).raise_for_status().json()
    game = state = server.play({"name": "replay", "params": {"graph": upload["id"]}})
    shapes = []
    while batch := state["batch"]:
        svg = server.http.get(f"/v1/games/{game['id']}/figure.svg?panel=played").text
        shapes.append(re.search(r'</title>(<\w+ c?x="[^"]*" c?y="[^"]*")', svg)[1])
        state = server.move(game, batch["index"], first_fit(batch)).json()
    assert len(shapes) > 2 and len(set(shapes)) == 1


def test_each_par_is_a_value_that_the_manual_proves(page, server):
    page.goto(server.url)
    games = page.evaluate("import('/static/challenges.js').then((own) => own.CHALLENGES)")
    manual = (ROOT / "docs" / "solve.md").read_text()
    assert len(games) > 10
    for game in games:
        optimum = f" --optimum {game['optimum']}" if "optimum" in game else ""
        flags = "--class {graphClass}{} --batches {batches} --colors {colors}".format(
            optimum, **game
        )
        assert f"| {game['par']} | `{flags}` | certificate | certificate |" in manual


def spot(page, x, y):
    """On a board that is 360 wide."""
    box = page.locator(".editor").bounding_box()
    return box["x"] + x * box["width"] / 360, box["y"] + y * box["width"] / 360


def reveal(page):
    press(page, "Reveal")
    expect(page.locator(".board:not([inert])")).to_be_visible()


def test_a_person_builds_a_graph_against_one_algorithm_and_then_another(page, server):
    page.goto(f"{server.url}/#/attack?game=bipartite-online-5")

    def add(*neighbors):
        press(page, "Add a vertex")
        for number in neighbors:
            vertex(page, number).tap()
        reveal(page)

    for neighbors in (), (), (1,), (0,):
        add(*neighbors)
    add(0, 3)
    expect(page.get_by_role("alert")).to_contain_text("edge [3, 4] closes an odd cycle")
    expect(page.locator(".vertex.fault .number")).to_have_text(["3", "4"])
    press(page, "Undo")
    for neighbors in (1, 3), (0, 2), (1, 3, 5):
        add(*neighbors)
    page.reload()
    add(0, 2, 4, 6)
    expect(page.locator(".verdict")).to_contain_text(re.compile("3 under par.*5 colors on 8"))
    page.get_by_label("Algorithm").select_option("cbip")
    expect(page.locator(".goal")).to_contain_text("4 colors on 8 vertices")
    expect(page.locator(".verdict")).to_have_count(0)


def test_the_adversary_is_told_if_earlier_colors_change(page, server):
    page.goto(f"{server.url}/#/attack?game=forest-2-4")
    press(page, "Add a vertex")
    reveal(page)
    expect(page.locator(".board .notice")).to_have_count(0)
    # As if an algorithm that ignores the seed had chosen color 2.
    page.evaluate(
        """const key = "attack forest-2-4";
        sessionStorage[key] = JSON.stringify({ ...JSON.parse(sessionStorage[key]), colors: [2] })"""
    )
    page.reload()
    press(page, "Add a vertex")
    reveal(page)
    expect(page.locator(".board .notice")).to_contain_text("Earlier vertices have changed color")


def test_perfect_solves_the_page_s_game_whatever_its_budget(page, server):
    page.goto(f"{server.url}/#/attack?game=interval-online-4")
    page.get_by_label("Algorithm").select_option("perfect")
    page.get_by_label("steps").fill("500000")
    press(page, "Add an interval")
    with page.expect_response("**/v1/games") as answer:
        press(page, "Reveal")
    params = server.ended(f"/v1/games/{answer.value.json()['id']}")["algorithm"]["params"]
    assert (params["colors"], params["optimum"], params["steps"]) == (4, 2, 500_000)


def test_a_person_drags_intervals_to_par(page, server):
    page.goto(server.url)
    page.get_by_role("link", name="Intervals, at most 2 deep").click()

    def drag(start, end, y=190):
        page.mouse.move(*spot(page, 20 + 6 * start, y))
        page.mouse.down()
        page.mouse.move(*spot(page, 20 + 6 * end, y), steps=2)
        page.mouse.up()

    drag(4, 12)
    drag(50, 40)
    reveal(page)
    drag(10, 30)
    drag(5, 20)
    reveal(page)
    expect(page.get_by_role("alert")).to_contain_text("Intervals 0, 2 and 3 overlap")
    drag(12, 32, y=96)
    expect(page.locator(".inspector")).to_have_text("Vertex 3 meets 2.")
    vertex(page, 3).locator("..").press("ArrowUp")
    reveal(page)
    expect(page.locator(".verdict h2")).to_have_text("Par")
    page.get_by_role("link", name="The replay").click()
    expect(page.locator(".stat strong")).to_have_text(["3", "2", "1.5", "4"])
