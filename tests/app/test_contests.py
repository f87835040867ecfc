"""A contest's rules, through its routes."""

import csv
import io
import json

import pytest

import batchcolor
from tests.support.processes import (
    script,
    until,
)
from tests.support.school import EDGE, GRAPHS, as_, begin, open_contest, play_out

CROWDED = "random-intervals:n=100,omega=1000000"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"closes_at": "2020-01-01T00:00:00Z"}, "closes_at has passed"),
        ({"closes_at": "2099-01-01T00:00:00"}, "timezone"),
        ({"name": "two\nlines"}, "one line"),
        ({"adversaries": ["forest", "sum-tree"]}, "set objective"),
        ({"adversaries": [GRAPHS], "baselines": ["dsatur", "cbip"]}, "cbip cannot play"),
        ({"baselines": ["cmd:/bin/true"]}, "installed on the server"),
        ({"adversaries": ["forrest"]}, "Did you mean forest"),
        ({"adversaries": [f"{CROWDED},batches=1"]}, "BATCHCOLOR_MAX_EDGES"),
        ({"adversaries": ["forest", f"{CROWDED},batches=50"]}, "BATCHCOLOR_MAX_EDGES"),
        ({"adversaries": [script((3, [[0, 1], [1, 2], [0, 2]]), graph_class="forest")]}, "trial"),
    ],
)
def test_a_contest_that_could_not_be_played_is_refused(school, change, cause):
    request = {"name": "Week 3", "adversaries": ["forest"]} | change
    answer = school.http.post("/v1/contests", json=request, headers=as_("teacher"))
    assert answer.status_code == 422 and cause in answer.text


def test_only_an_admin_opens_and_closes_and_only_an_entrant_plays(school):
    assert (
        school.http.post("/v1/contests", json={"name": "x", "adversaries": [EDGE]}).status_code
        == 403
    )
    contest = open_contest(school, EDGE)
    assert school.http.delete(contest).status_code == 403
    entry = begin(school, contest)
    for other in ("bo", "teacher"):
        assert school.http.post(f"{entry}/games", headers=as_(other)).status_code == 403


def test_adversaries_and_seeds_are_hidden_until_the_close_and_no_seed_comes_twice(school):
    contest = open_contest(
        school, "interval-hidden:q=1", GRAPHS, repetitions=2, baselines=["dsatur"]
    )
    seen = [games := play_out(school, entry := begin(school, contest))]
    until(lambda: all(standing["rank"] for standing in school.get(contest)["standings"]))
    route = f"/v1/games/{games[0]['id']}"
    routes = [contest, f"{contest}/entries", f"{contest}/standings.csv", f"{contest}/results.csv"]
    routes += [entry, "/v1/contests", "/v1/games", "/v1/games?adversary=interval-hidden", route]
    routes += [f"{route}/{part}" for part in ("transcript", "figure.svg", "coloring.csv")]
    seen += [school.http.get(r, headers=as_(name)).text for r in routes for name in ("ann", "bo")]
    assert batchcolor.verify(school.get(f"{route}/transcript")).ok
    assert school.http.get(route, headers=as_("bo")).status_code == 409

    assert school.http.delete(contest, headers=as_("teacher")).json()["status"] == "closed"
    assert school.http.post(f"{contest}/entries").status_code == 409
    shown = "".join(school.http.get(r, headers=as_("bo")).text for r in routes)
    rows = csv.DictReader(io.StringIO(school.http.get(f"{contest}/results.csv").text))
    seeds = {row["seed"] for row in rows}
    assert len(seeds) == 8
    for secret in ("interval-hidden", "4q colors", "random-graph", *seeds):
        assert secret not in json.dumps(seen) and secret in shown


def test_every_game_that_is_opened_is_scored(school):
    contest = open_contest(school, EDGE, repetitions=5, move_seconds=600, max_entries=2)
    entry = begin(school, contest)
    assert begin(school, contest) == entry

    def deal():
        return school.http.post(f"{entry}/games").json()

    illegal = deal()
    assert deal() == illegal
    assert school.move(illegal, 1, [1, 1]).json()["failure"]["kind"] == "improper"
    assert school.move(illegal, 1, [1, 2]).status_code == 409
    school.http.delete(f"/v1/games/{deal()['id']}")
    school.run_out(late := deal())
    assert school.move(late, 1, [1, 2]).status_code == 409
    # An admin's cancel is not the entrant's fault.
    school.http.delete(f"/v1/games/{deal()['id']}", headers=as_("teacher"))
    school.finish(deal())
    deal()

    again = begin(school, contest)
    causes = [(game["failure"] or "").partition(":")[0] for game in school.get(entry)["games"]]
    assert causes == ["improper", "resigned", "timeout", "", "resigned"]
    entry = again
    school.finish(deal())
    assert "no entry left" in school.http.post(f"{contest}/entries").text
    twice = [school.http.delete(contest, headers=as_("teacher")).json() for _ in "ab"]
    assert [answer["status"] for answer in twice] == ["closing", "closed"]
    assert school.http.post(f"{entry}/games").status_code == 409
    [standing] = twice[1]["standings"]
    assert (standing["entries"], standing["finished"], standing["forfeits"]) == (2, 1, 4)


def test_a_contest_says_what_it_can_tell_and_scores_each_adversary(school):
    more = {"baselines": ["first-fit", "fresh-palette"], "repetitions": 2}
    contest = open_contest(school, "forest:k=2", "random-tree:n=30", description="A\r\nB\n", **more)
    until(lambda: all(standing["rank"] for standing in school.get(contest)["standings"]))
    shown = school.get(contest)
    assert shown["description"] == "A\nB" and shown["resolution"]["difference"] > 0
    assert "With 2 repetitions" in shown["resolution"]["summary"]
    first_fit = next(s for s in shown["standings"] if s["algorithm"] == "first-fit")
    forest, tree = (score["mean"]["lower"] for score in first_fit["by_adversary"])
    assert forest == 2 and (forest + tree) / 2 == pytest.approx(first_fit["mean"]["lower"])
    assert "random-tree" not in json.dumps(shown)
