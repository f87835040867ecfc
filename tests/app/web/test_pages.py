"""Forms, lists, tournaments and contests."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.support.bots import bot, gated_bot, reply
from tests.support.processes import Server, first_fit, script

HOSTILE = '<img src=x onerror="document.title=`owned`"></svg><script>alert(1)</script>'
KEYS = {"teacher": "0123456789abcdef", "ann": "123456789abcdef0", "bo": "23456789abcdef01"}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_game_opens_at_its_top_and_going_back_keeps_the_form(page, server):
    page.goto(server.url)
    k = page.get_by_role("textbox", name="k The number")
    k.fill("99")
    press(page, "Play")
    expect(page.get_by_role("alert")).to_contain_text("k: ")
    k.fill("2")
    press(page, "Play")
    expect(page.locator(".stat strong")).to_have_text(["4", "2", "2", "14"])
    assert page.evaluate("scrollY") == 0
    page.go_back()
    expect(k).to_have_value("2")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_in_viewport()


def test_hostile_names_and_replies_stay_text_and_every_conflict_is_marked(page, server):
    with bot(lambda call: reply({"colors": [1, 1, 2, 2], "note": HOSTILE})) as hostile:
        path = script((4, [[0, 1], [1, 2], [2, 3]]))
        game = server.play(path, {"url": hostile.url, "name": HOSTILE})
    page.goto(f"{server.url}/#/games/{game['id']}")
    expect(page.locator("h1")).to_contain_text(HOSTILE)
    expect(page.locator("pre")).to_contain_text("<script>")
    expect(page.locator(".edge.fault")).to_have_count(2)
    expect(page.locator(".vertex.fault .number")).to_have_text(["0", "1", "2", "3"])
    expect(page.locator(".problem")).to_contain_text("4 vertices share their color")
    page.get_by_role("link", name="Games").click()
    page.get_by_text("Filters").click()
    page.get_by_label("Status").select_option("forfeited")
    expect(page.locator("tbody tr:not(:has(.forfeited))")).to_have_count(0)
    expect(page.locator("tbody tr").first).to_contain_text(HOSTILE)
    expect(page.locator("main img, main script")).to_have_count(0)


def test_games_are_listed_with_stubs_and_filtered_by_the_reader_s_own_days(page, server):
    game = server.play(script((400, [[v, v + 1] for v in range(399)])), "first-fit")
    day = datetime.fromisoformat(game["created"]).astimezone(ZoneInfo("Asia/Tokyo")).date()
    page.goto(f"{server.url}/#/games?since={day}")
    link = page.locator(f'a[href$="{game["id"]}"]')
    expect(link).to_contain_text(re.compile(r"batches=… \([\d,]+ bytes\)"))
    with page.expect_request(re.compile(f"before={day - timedelta(1)}T15%3A00")):
        page.get_by_label("Before").fill(str(day))
    expect(page.locator("main")).to_contain_text("Nothing fits these filters")
    page.get_by_label("Before").fill(str(day + timedelta(1)))
    expect(link).to_be_visible()


def test_a_tournament_is_followed_live_and_its_heat_map_leads_to_the_worst_game(page, server):
    with gated_bot() as slow:
        page.goto(f"{server.url}/#/tournaments/new")
        page.get_by_label("Adversary", exact=True).select_option("forest")
        page.get_by_role("textbox", name="k The number").fill("1, 3")
        page.get_by_label("Algorithm", exact=True).last.select_option("remote bot")
        page.get_by_label("URL").fill(slow.url)
        page.get_by_role("textbox", name="Name Optional").fill(HOSTILE)
        page.get_by_label("Tournament name").fill("Two forests")
        press(page, "Start")
        expect(page.locator("main")).to_contain_text("2 of 4 games")
        slow.released.set()
        expect(page.locator(".heat td")).to_have_text(["1", "1", "3", "3"])
    expect(page.locator("h1")).to_have_text("Two forests")
    expect(page.locator(".heat th").nth(2)).to_have_text(HOSTILE)
    expect(page.locator(".heat tbody th b")).to_have_text(["k=1", "k=3"])
    page.locator(".heat td a").last.click()
    expect(page.locator(".stat strong").first).to_have_text("6")

    page.route("**/v1/**", lambda route: route.abort())
    page.go_back()
    expect(page.get_by_role("alert")).to_contain_text("out of reach")
    page.unroute("**/v1/**")
    expect(page.get_by_role("columnheader", name="Mean")).to_be_visible()


def test_the_api_page_needs_no_internet(page, server):
    page.goto(f"{server.url}/docs")
    expect(page.locator("#api")).to_contain_text("/v1/games/{id}/moves")


def sign_in(page, key):
    page.get_by_label("API key").fill(key)
    press(page, "Continue")


def change_to(page, name):
    press(page, "Sign out")
    sign_in(page, KEYS[name])


def enter(server, contest, name, games):
    """Begin an entry and play so many of its games. Gives the id of the last."""
    key = {"Authorization": f"Bearer {KEYS[name]}"}
    route = f"/v1/contests/{contest}/entries"
    entry = server.http.post(route, json={"algorithm": HOSTILE}, headers=key).json()
    for _ in range(games):
        game = state = server.http.post(f"/v1/entries/{entry['id']}/games", headers=key).json()
        while batch := state["batch"]:
            state = server.move(game, batch["index"], first_fit(batch), key).json()
    server.http.post(f"/v1/entries/{entry['id']}/games", headers=key)
    return game["id"]


def test_a_contest_runs_from_its_form_to_the_grades(page, tmp_path):
    keys = tmp_path / "keys.txt"
    keys.write_text(f"teacher:{KEYS['teacher']}:admin\nann:{KEYS['ann']}\nbo:{KEYS['bo']}\n")
    with Server(tmp_path, "--keys", keys) as server:
        page.goto(f"{server.url}/#/contests")
        sign_in(page, "wrong")
        expect(page.get_by_role("alert")).to_contain_text("not accepted")
        sign_in(page, KEYS["teacher"])
        page.get_by_role("link", name="New contest").click()
        page.get_by_label("Contest name").fill("Week 3")
        page.get_by_label("Description").fill(f"{HOSTILE}\n\nGood luck.")
        page.get_by_label("Closing time").fill("2099-03-01T18:00")
        page.get_by_label("Repetitions").fill("2")
        page.get_by_label("Adversary", exact=True).select_option("puzzle")
        with page.expect_response("**/v1/contests") as opened:
            press(page, "Open the contest")
        contest = opened.value.json()
        assert contest["closes_at"] == "2099-03-01T09:00:00Z"
        expect(page.locator(".prose p").first).to_have_text(HOSTILE)
        expect(page.locator(".sample td").last).to_have_text("3 1 2")
        page.get_by_label("Language").select_option("Java")
        command = f'python3 enter.py {server.url} {contest["id"]} "plain:java Bot"'
        expect(page.locator(".command code").last).to_have_text(command)
        page.get_by_text("Show Bot.java").click()
        expect(page.locator(".source")).to_contain_text("public class Bot")
        expect(page.get_by_text("can learn it by heart")).to_be_visible()

        game = enter(server, contest["id"], "ann", games=2)
        enter(server, contest["id"], "bo", games=1)
        rows = page.locator(".folding tbody tr")
        expect(rows).to_contain_text([f"1 (1–2)ann{HOSTILE}", "1 (1–2)first-fit baseline", "bo"])
        expect(rows.last).to_contain_text("1 of 2 games")
        with page.expect_download() as download:
            press(page, "results.csv")
        assert len(download.value.path().read_text().splitlines()) == 5

        page.goto(f"{server.url}/#/games/{game}")
        change_to(page, "bo")
        expect(page.locator("main")).to_contain_text("only its entrant and admins can open it")
        change_to(page, "ann")
        page.goto(f"{server.url}/#/contests/{contest['id']}")
        page.get_by_role("link", name="ann").click()
        page.get_by_role("link", name="Game 2").click()
        expect(page.locator("h1")).to_have_text("ann against a hidden adversary")
        expect(page.get_by_role("button", name=re.compile("rematch|Play on"))).to_have_count(0)
        back = page.get_by_role("link", name="Its contest")
        expect(back).to_have_attribute("href", f"#/contests/{contest['id']}")
        # The key is not this tab's alone.
        assert KEYS["ann"] in str(page.context.storage_state())

        keys.write_text(f"teacher:{KEYS['teacher']}:admin\n")
        press(page, "Transcript")
        expect(page.get_by_role("alert")).to_contain_text("revoked")
        sign_in(page, KEYS["teacher"])
        page.goto(f"{server.url}/#/contests/{contest['id']}")
        page.on("dialog", lambda dialog: dialog.accept())
        press(page, "Close the contest")
        press(page, "Close it now")
        expect(page.locator(".adversaries")).to_have_text("puzzle")
        page.goto(f"{server.url}/#/games?owner=ann")
        expect(page.locator('td[data-title="Owner"]')).to_have_text(["ann", "ann"])
