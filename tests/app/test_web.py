"""The pages, in a real Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.bots import bot, gated_bot, reply
from tests.support.processes import Server, script

HOSTILE = '<img src=x onerror="document.title=`owned`"></svg><script>alert(1)</script>'
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    if not (chromium := os.environ.get("CHROMIUM") or shutil.which("chromium")):
        pytest.skip("put chromium on the PATH, or name it in CHROMIUM")
    with sync_playwright() as playwright:
        offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=chromium, args=offline)


@pytest.fixture
def page(browser):
    """Any script error, blocked resource or request to another host fails the test."""
    page, complaints = browser.new_page(), []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on(
        "console",
        lambda message: "Content Security" in message.text and complaints.append(message.text),
    )
    page.on(
        "request",
        lambda r: (
            r.url.startswith(("http://127.0.0.1:", "data:", "blob:")) or complaints.append(r.url)
        ),
    )
    yield page
    page.close()
    assert not complaints


def test_a_game_is_started_from_the_form_and_stepped_through(page, server):
    page.goto(server.url)
    page.get_by_role("textbox", name="k The number").fill("99")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("k: ")
    page.get_by_role("textbox", name="k The number").fill("2")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator(".stat strong")).to_have_text(["4", "2", "2", "14"])
    played = page.locator("figure").first
    expect(played.locator(".vertex.new text")).to_have_text(["3", "4"])
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".step")).to_contain_text("Batch 1 of 2")
    expect(played.locator(".vertex:visible")).to_have_count(12)
    expect(page.locator(".meters b")).to_have_text(["2", "2", "4", "4"])
    with page.expect_download() as download:
        page.get_by_role("button", name="Transcript").click()
    assert '"format":1' in download.value.path().read_text()


def test_a_student_plays_by_hand_and_sees_a_conflict_at_once(page, server):
    page.goto(server.url)
    page.get_by_role("button", name="Try it by hand").click()
    for vertex in (0, 1):
        page.locator(f'[data-vertex="{vertex}"]').click()
    expect(page.locator(".edge.fault")).to_have_attribute("data-edge", "0 1")
    expect(page.locator(".conflict")).to_contain_text("Vertices 0 and 1")
    page.keyboard.press("3")
    page.keyboard.press("Enter")
    expect(page.locator(".conflict")).to_have_count(0)
    for batch in (1, 2):
        expect(page.locator("h1")).to_contain_text(f"batch {batch}")
        expect(page.get_by_role("button", name="Submit")).to_be_disabled()
        page.get_by_role("button", name="First-Fit the rest").click()
        page.get_by_role("button", name="Submit").click()
    expect(page.locator(".stat strong").first).to_have_text("4")


def test_hostile_names_and_replies_stay_text(page, server):
    with bot(lambda call: reply({"colors": [1, 1], "note": HOSTILE})) as hostile:
        game = server.play(script((2, [[0, 1]])), {"url": hostile.url, "name": HOSTILE})
    page.goto(f"{server.url}/#/games/{game['id']}")
    expect(page.locator("h1")).to_contain_text(HOSTILE)
    expect(page.locator("pre")).to_contain_text("<script>")
    expect(page.locator(".edge.fault")).to_have_count(1)
    page.get_by_role("link", name="Games").click()
    page.get_by_label("Status").select_option("forfeited")
    expect(page.locator("tbody .finished")).to_have_count(0)
    expect(page.locator("tbody tr").first).to_contain_text(HOSTILE)
    expect(page.locator("main img, main script")).to_have_count(0)


def test_an_uploaded_table_is_drawn_as_bars_under_its_own_names(page, server):
    page.goto(server.url)
    page.get_by_label("Adversary", exact=True).select_option("replay")
    table = b"name,start,end\n<script>x</script>,0,2\nb,1,3\n"
    page.locator("[type=file]").set_input_files(
        {"name": "jobs.csv", "mimeType": "text/csv", "buffer": table}
    )
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator("figure").first.locator(".vertex rect")).to_have_count(2)
    expect(page.locator(".vertex title").first).to_contain_text("<script>x</script>")


def test_a_big_game_shows_a_part_and_fits_a_phone(page, server):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto(f"{server.url}/#/games/{server.play('forest:k=5', 'first-fit')['id']}")
    expect(page.locator(".notice")).to_contain_text("of 43,890 vertices: the part that forced")
    assert page.locator(".vertex").count() <= 128
    assert page.locator("html").evaluate("root => root.scrollWidth") == 375


def test_a_tournament_is_followed_live_and_its_heat_map_leads_to_the_worst_game(page, server):
    with gated_bot() as slow:
        page.goto(f"{server.url}/#/tournaments/new")
        page.get_by_label("Adversary", exact=True).select_option("forest")
        page.get_by_role("textbox", name="k The number").fill("1, 3")
        page.get_by_label("Algorithm", exact=True).last.select_option("remote bot")
        page.get_by_label("URL").fill(slow.url)
        page.get_by_label("Name").fill(HOSTILE)
        page.get_by_role("button", name="Start").click()
        expect(page.locator("main")).to_contain_text("2 of 4 games")
        slow.released.set()
        expect(page.locator(".heat td")).to_have_text(["1", "1", "3", "3"])
    expect(page.locator(".heat th").nth(2)).to_have_text(HOSTILE)
    page.locator(".heat td a").last.click()
    expect(page.locator(".stat strong").first).to_have_text("6")


def test_the_api_page_needs_no_internet(page, server):
    page.goto(f"{server.url}/docs")
    expect(page.locator("#api")).to_contain_text("/v1/games/{id}/moves")


def test_the_pages_ask_for_a_key(page, tmp_path):
    with Server(tmp_path, BATCHCOLOR_API_KEYS="ann:0123456789abcdef") as keyed:
        page.goto(keyed.url)
        for key, heading in (
            ("wrong", "This server needs a key"),
            ("0123456789abcdef", "Play a game"),
        ):
            page.get_by_label("API key").fill(key)
            page.get_by_role("button", name="Continue").click()
            expect(page.locator("h1")).to_have_text(heading)
            expect(page.get_by_role("alert")).to_have_count(int(key == "wrong"))


def test_a_page_waits_for_a_lost_server_and_its_standings_fit_a_phone(page, server):
    page.set_viewport_size({"width": 375, "height": 700})
    with bot() as remote:
        request = {"adversaries": ["forest:k=2"], "algorithms": [f"{remote.url}/a/long/path"]}
        ended = server.ended(server.http.post("/v1/tournaments", json=request).headers["location"])
    page.route("**/v1/**", lambda route: route.abort())
    page.goto(f"{server.url}/#/tournaments/{ended['id']}")
    expect(page.get_by_role("alert")).to_contain_text("out of reach")
    page.unroute("**/v1/**")
    expect(page.get_by_role("columnheader", name="Mean")).to_be_in_viewport(ratio=1)
