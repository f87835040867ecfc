import csv
import io
import json
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import httpx
import pytest

import batchcolor
from tests.support.processes import (
    BATCHCOLOR,
    Server,
    environment,
    first_fit,
    free_port,
    run,
    script,
    started,
    until,
)

NAMES = [f"student{number}" for number in range(30)]
EDGE = script((2, [[0, 1]]), (1, [[0, 2]]))
GRAPHS = "random-graph:n=12,p=0.4,batches=3"


def key(name):
    return f"{name}-0123456789abcdef"


def as_(name):
    return {"Authorization": f"Bearer {key(name)}"}


def write_keys(folder, *names):
    lines = [f"teacher:{key('teacher')}:admin", *(f"{name}:{key(name)}" for name in names)]
    (folder / "keys.txt").write_text("\n".join(lines))


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    write_keys(folder := tmp_path_factory.mktemp("school"), "ann", "bo")
    with Server(folder, "--keys", "keys.txt", BATCHCOLOR_MAX_ABSENCE_SECONDS=8) as server:
        server.http.headers.update(as_("ann"))
        yield server


def open_contest(server, *adversaries, **more):
    request = {"name": "Week 3", "adversaries": adversaries, **more}
    reply = server.http.post("/v1/contests", json=request, headers=as_("teacher"))
    assert reply.status_code == 201, reply.text
    return reply.headers["location"]


def begin(server, contest):
    return server.http.post(f"{contest}/entries").raise_for_status().headers["location"]


def play_out(server, entry):
    games = []
    while (reply := server.http.post(f"{entry}/games")).status_code != 204:
        games.append(server.finish(reply.raise_for_status().json()))
    return games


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
    ],
)
def test_a_contest_that_could_not_be_played_is_refused(school, change, cause):
    request = {"name": "Week 3", "adversaries": ["forest"]} | change
    reply = school.http.post("/v1/contests", json=request, headers=as_("teacher"))
    assert reply.status_code == 422 and cause in reply.text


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
    contest = open_contest(school, EDGE, repetitions=5, move_seconds=2, max_entries=2)
    entry = begin(school, contest)
    assert begin(school, contest) == entry

    def deal():
        return school.http.post(f"{entry}/games").json()

    illegal = deal()
    assert deal() == illegal
    assert school.move(illegal, 1, [1, 1]).json()["failure"]["kind"] == "improper"
    assert school.move(illegal, 1, [1, 2]).status_code == 409
    school.http.delete(f"/v1/games/{deal()['id']}")
    late = deal()
    time.sleep(2.1)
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
    closing = [school.http.delete(contest, headers=as_("teacher")).json() for _ in "ab"]
    assert [answer["status"] for answer in closing] == ["closing", "closed"]
    assert school.http.post(f"{entry}/games").status_code == 409
    [standing] = closing[1]["standings"]
    assert (standing["entries"], standing["finished"], standing["forfeits"]) == (2, 1, 4)


def test_keys_are_added_and_revoked_with_no_restart(school):
    def status(name):
        return school.http.get("/v1/me", headers=as_(name)).status_code

    assert status("cy") == 401
    write_keys(school.folder, "ann", "cy")
    assert (status("cy"), status("bo")) == (200, 401)
    for broken in ("", "ann"):
        (school.folder / "keys.txt").write_text(broken)
        assert (status("cy"), school.http.get("/v1/me", headers=as_("")).status_code) == (200, 401)
    write_keys(school.folder, "ann", "bo")


def test_a_class_from_the_command_line(school, tmp_path):
    (tmp_path / "week.toml").write_text(
        'name = "Week 3"\nadversaries = ["forest:k=[1,2,3]"]\nbaselines = ["first-fit"]\n'
        "move_seconds = 2\ncloses_at = 2099-01-01 12:00:00\n"
    )
    (tmp_path / "mine.py").write_text(
        "import time\n"
        "def color(batch, view):\n"
        "    if view.rules.k == 1: time.sleep(60)\n"
        "    if view.rules.k == 2: return 1 / 0\n"
        "    return [vertex + 1 for vertex in batch.vertices]\n"
    )
    teacher, ann = ({"BATCHCOLOR_API_KEY": key(name)} for name in ("teacher", "ann"))
    opened = run(tmp_path, "contest", school.url, "week.toml", "--json", **teacher)
    contest = json.loads(opened.stdout)["id"]
    assert run(tmp_path, "enter", school.url, contest, "mine.py:wrong", **ann).returncode == 2
    done = run(tmp_path, "enter", school.url, contest, "mine.py:color", **ann)
    assert done.returncode == 0 and "number 1: 3 games, 2 forfeits" in done.stdout
    assert "rank      2 of 2" in done.stdout and f"{school.url}/#/games/" in done.stdout
    assert "ran out of time" in done.stderr and "(mine.py, line 4)" in done.stderr
    closed = run(
        tmp_path, "contest", school.url, contest, "--close", "--csv", "grades.csv", **teacher
    )
    assert "is closed" in closed.stdout and "mine.py:color" in closed.stdout
    rows = csv.DictReader((tmp_path / "grades.csv").read_text().splitlines())
    assert [(row["rank"], row["entrant"]) for row in rows] == [
        ("1", "baseline: first-fit"),
        ("2", "ann"),
    ]


def test_thirty_entrants_on_two_servers_of_which_one_is_killed(tmp_path, postgres):
    write_keys(tmp_path, *NAMES, "remote")
    settings = {
        "BATCHCOLOR_DATABASE_URL": postgres.new_database(),
        "BATCHCOLOR_MAX_ABSENCE_SECONDS": 25,
    }
    flags = "--keys", "keys.txt", "--workers", "1", "--port"
    steady, doomed = (Server(tmp_path, *flags, free_port(), **settings) for _ in "ab")
    habits = ["slow", "illegal", "vanishing", *["honest"] * 7] * 3

    def enter(name, habit, url):
        """With the routes alone, as a bot in another language would."""
        with httpx.Client(base_url=url, headers=as_(name), timeout=60, trust_env=False) as http:

            def post(route, **extras):
                while True:
                    with suppress(httpx.TransportError):
                        return http.post(route, **extras)
                    time.sleep(0.1)

            entry, count = post(f"{contest}/entries").headers["location"], 0
            while (dealt := post(f"{entry}/games")).status_code != 204:
                game, count = dealt.raise_for_status().json(), count + 1
                token, route = {"X-Game-Token": game["token"]}, f"/v1/games/{game['id']}"
                if habit == "vanishing" and count == 2:
                    return
                if habit == "slow" and count == 1:
                    steady.ended(route)
                while batch := game.get("batch"):
                    colors = [] if habit == "illegal" and count < 3 else first_fit(batch)
                    move = {"batch": batch["index"], "colors": colors}
                    game = post(f"{route}/moves", json=move, headers=token).json()
                    played.append(url)

    with steady, doomed, ThreadPoolExecutor(30) as threads:
        steady.http.headers.update(as_("teacher"))
        # A forest's optimum takes no search.
        contest = open_contest(steady, "random-tree:n=40,batches=4", repetitions=4, move_seconds=4)
        command = [BATCHCOLOR, "enter", doomed.url, contest.split("/")[-1], "slow.py:color"]
        (tmp_path / "slow.py").write_text(
            "import pathlib, time\n"
            "def color(batch, view):\n"
            "    pathlib.Path('moving').touch()\n"
            "    while not pathlib.Path('killed').exists(): time.sleep(0.02)\n"
            "    return [vertex + 1 for vertex in batch.vertices]\n"
        )
        env, played = environment(tmp_path, BATCHCOLOR_API_KEY=key("remote")), []
        with started(command, cwd=tmp_path, env=env, stderr=sys.stderr.fileno()) as remote:
            until((tmp_path / "moving").exists)
            # Only those who would move in time are on the server that dies.
            urls = [
                (doomed if h == "honest" and n % 3 else steady).url for n, h in enumerate(habits)
            ]
            entering = threads.map(enter, NAMES, habits, urls)
            until(lambda: played.count(doomed.url) > 10)
            doomed.kill()
            (tmp_path / "killed").touch()
            time.sleep(4)  # longer than a move may take
            doomed.start()
            list(entering)
            assert remote.wait(60) == 0
        steady.http.delete(contest)
        steady.http.delete(contest)
        standings = doomed.http.get(contest, headers=as_("teacher")).json()["standings"]
        rows = [*csv.DictReader(io.StringIO(steady.http.get(f"{contest}/results.csv").text))]

    merits = {}
    for name in [*NAMES, "remote"]:
        ratios = [row["ratio_lower"] for row in rows if row["entrant"] == name]
        mean = statistics.fmean([float(ratio) for ratio in ratios if ratio] or [0])
        merits[name] = ratios.count(""), round(mean, 9)
    assert {
        s["entrant"]: (s["rank"], s["forfeits"], round(s["mean"]["lower"], 9)) for s in standings
    } == {
        name: (sorted(merits.values()).index(merit) + 1, *merit) for name, merit in merits.items()
    }
    forfeits = {"honest": 0, "slow": 1, "illegal": 2, "vanishing": 3}
    assert [merit[0] for merit in merits.values()] == [*map(forfeits.get, habits), 0]
    seeds = [row["seed"] for row in rows if row["seed"]]
    assert len(rows) == 31 * 4 and len(set(seeds)) == len(seeds)


def test_a_client_enters_and_a_contest_closes_by_itself(school):
    def wasteful(batch, view):
        return [vertex + 1 for vertex in batch.vertices]

    with (
        batchcolor.Client(school.url, api_key=key("teacher")) as teacher,
        batchcolor.Client(school.url, api_key=key("bo")) as student,
    ):
        contest = teacher.open_contest("Week 4", [EDGE], repetitions=2)
        entry = student.enter(contest.id, wasteful)
        assert (entry.algorithm, [game.cost for game in entry.games]) == ("wasteful", [3, 3])
        assert teacher.contest(contest.id).standings[0].mean.lower == 1.5
        soon = datetime.now(UTC) + timedelta(seconds=2)
        contest = teacher.open_contest("Week 5", [EDGE], closes_at=soon)
        entry = begin(school, f"/v1/contests/{contest.id}")
        [adversary] = until(lambda: teacher.contest(contest.id).adversaries)
    assert adversary.name == "script" and school.get(entry)["status"] == "abandoned"


def test_games_and_tournaments_are_found_by_owner_and_time(school):
    request = {"adversaries": [EDGE], "algorithms": ["dsatur"], "name": "Dry run"}
    game = school.play(EDGE, headers=as_("bo"))
    tournament = school.http.post("/v1/tournaments", json=request, headers=as_("bo")).json()
    assert school.ended(f"/v1/tournaments/{tournament['id']}")["name"] == "Dry run"
    for route, work in (("/v1/games", game), ("/v1/tournaments", tournament)):
        created = datetime.fromisoformat(work["created"])
        earlier, later = (created + timedelta(milliseconds=step) for step in (-1, 1))
        [found] = school.get(route, owner="bo", since=earlier, before=later)["items"]
        assert (found["id"], found["owner"], found["created"]) == (
            work["id"],
            "bo",
            work["created"],
        )
        assert not school.get(route, owner="ann", since=earlier)["items"]
