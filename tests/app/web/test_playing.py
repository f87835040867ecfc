"""Replays, playing by hand, and schedules."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.bots import bot, reply
from tests.support.processes import script, until


def press(page, name):
    page.get_by_role("button", name=name).click()


def box_of(locator):
    """A schedule replaces its elements whenever it is drawn, and one that is gone has no box."""
    measure = "([first]) => first?.isConnected && first.getBoundingClientRect().toJSON()"
    return until(lambda: locator.evaluate_all(measure))


def pinch(page, box, spans):
    """Two fingers come down in the box and move apart, with a frame between their moves."""
    browser = page.context.new_cdp_session(page)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for span in spans:
        fingers = [{"x": x + side * span / 2, "y": y} for side in (-1, 1)]
        kind = "touchStart" if span == spans[0] else "touchMove"
        browser.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        page.evaluate("new Promise(requestAnimationFrame)")
    browser.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_a_replay_is_linked_stepped_played_lit_and_zoomed(page, server):
    game = server.play(script((2, [[0, 1]]), (1, [[1, 2]]), (1, [[0, 3], [1, 3]])), "first-fit")
    page.goto(f"{server.url}/#/games/{game['id']}?batch=2")
    played = page.locator("figure").first
    expect(played.locator(".vertex:visible text")).to_have_text(["1", "2", "1"])
    expect(page.locator(".meters b")).to_have_text(["2", "3"])
    played.locator('[data-vertex="0"]').tap()
    expect(played.locator(".vertex.lit text")).to_have_text(["1", "2"])
    page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(re.compile(r"\?batch=1$"))
    page.get_by_label("Speed").select_option("4")
    press(page, "Autoplay")
    expect(page.locator(".step")).to_contain_text("Batch 3 of 3")
    expect(page.locator(".inspector")).to_contain_text("2 neighbors, with colors 2, 3")
    played.locator('[data-vertex="2"]').hover()
    expect(page.locator(".inspector")).to_contain_text("Vertex 2, batch 2, color 1")
    page.get_by_role("img", name="Cost by batch").click()
    expect(page.locator(".step")).to_contain_text("Batch 2 of 3")
    bar = page.locator(".stepper").bounding_box()
    assert bar["y"] + bar["height"] <= played.bounding_box()["y"]
    width = played.locator("svg").bounding_box()["width"]
    press(page, "Zoom in")
    assert page.locator("figure svg").last.bounding_box()["width"] > 1.5 * width
    with page.expect_download() as download:
        press(page, "Transcript")
    assert '"format":1' in download.value.path().read_text()

    edge = played.locator(".edge.new")
    expect(edge).to_have_css("stroke", "rgb(20, 24, 31)")
    page.emulate_media(color_scheme="dark")
    expect(edge).to_have_css("stroke", "rgb(232, 235, 240)")


def test_a_big_game_shows_a_part(page, server):
    page.goto(f"{server.url}/#/games/{server.play('forest:k=4', 'first-fit')['id']}")
    expect(page.locator(".notice")).to_contain_text("of 2,310 vertices: the part that forced")
    assert page.locator(".vertex").count() <= 128
    expect(page.get_by_role("button", name="Play on from here")).to_be_disabled()


def test_a_game_is_played_on_by_hand_and_again_by_another_algorithm(page, server):
    game = server.play("random-tree:n=9,batches=3", "random", objective="sum", hide_k=True)
    rounds = server.get(f"/v1/games/{game['id']}/transcript")["rounds"]

    def transcript():
        return server.get(f"/v1/games/{page.url.rpartition('/')[2]}/transcript")

    page.goto(f"{server.url}/#/games/{game['id']}?batch=3")
    press(page, "Play on from here")
    expect(page.locator("h1")).to_have_text("Your move: batch 3")
    assert [r["colors"] for r in transcript()["rounds"]] == [r["colors"] for r in rounds[:2]]
    assert transcript()["unanswered"]["batch"] == rounds[2]["batch"]
    expect(page.locator(".notice")).to_have_count(0)
    page.go_back()
    page.get_by_label("Algorithm").select_option("dsatur")
    press(page, "Play the rematch")
    expect(page.locator("h1")).to_have_text("dsatur against random-tree")
    rematch = transcript()["game"]
    assert all(rematch[same] == game[same] for same in ("adversary", "seed", "rules"))


def test_playing_on_says_so_if_the_adversary_does_not_repeat_itself(page, server):
    batches = iter([{"size": 1}, {"size": 1}, None, {"size": 1}, {"size": 2}])
    with bot(lambda call: reply({"batch": next(batches)}), about={"k": 2}) as fickle:
        page.goto(f"{server.url}/#/games/{server.play(fickle.url, 'first-fit')['id']}")
        press(page, "Play on from here")
        expect(page.locator(".notice")).to_contain_text("revealed another batch 2")


def test_an_upload_s_refusal_is_followed_to_a_schedule(page, server):
    rows = ["name,source,target,on,off", "<b>A1</b>,OSL,BGO,09:00,10:00"]
    rows += ["A2 with a long name,OSL,TRD,09:30,10:30", "A3,BGO,TRD,10:00,15:00"]
    page.goto(server.url)
    press(page, "of your own")
    file = {"name": "flights.csv", "mimeType": "text/csv", "buffer": "\n".join(rows).encode()}
    page.locator("[type=file]").set_input_files(file)
    expect(page.get_by_role("alert")).to_contain_text("more than one pair of columns")
    press(page, "columns=on,off")
    expect(page.locator(".preview tbody td").first).to_have_text("<b>A1</b>")
    expect(page.locator("summary")).to_have_text("Reading options: columns=on,off")
    page.get_by_role("button", name="Play", exact=True).click()

    expect(page.locator("h1")).to_have_text("flights.csv, colored by first-fit")
    expect(page.locator(".reading")).to_contain_text("3 intervals from on to off")
    expect(page.locator(".room")).to_have_text(["Room 1", "Room 2"])
    noon = box_of(page.locator(".time-axis text", has_text="12:00"))
    last = page.locator('[data-vertex="2"]')
    bar = box_of(last)
    assert noon["x"] + noon["width"] / 2 == pytest.approx(bar["x"] + 0.4 * bar["width"], abs=2)
    last.tap(force=True)
    expect(page.locator(".inspector")).to_contain_text(re.compile("10:00 to 15:00.*1 other"))
    pinch(page, box_of(last), spans=(20, 40, 80, 160))
    page.keyboard.press("p")
    expect(page.locator('[data-vertex="1"] text')).to_have_text("A2 with a long name")
    page.keyboard.press("0")
    page.keyboard.press("Home")
    expect(page.locator(".vertex text")).to_have_count(1)
    press(page, "Optimal")
    expect(page.get_by_role("button", name="Optimal")).to_have_attribute("aria-pressed", "true")
    press(page, "Play on from here")
    expect(page.locator("h1")).to_contain_text("flights.csv: batch 1")
    expect(page.locator(".reading")).to_contain_text("from on to off")
