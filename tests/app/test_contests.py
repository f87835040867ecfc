import csv
import io
import json
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from itertools import count

import httpx
import psutil
import pytest
from batchcolor.app.cli import contest_command

import batchcolor
from batchcolor.contests.seat import GaveUp, Seat
from batchcolor.game.rules import Promise
from batchcolor.requests.specs import parse_spec
from tests.support.bots import bot, reply
from tests.support.processes import (
    BATCHCOLOR,
    ROOT,
    Server,
    environment,
    first_fit,
    free_port,
    script,
    started,
    until,
)

NAMES = [f"student{number}" for number in range(30)]
EDGE = script((2, [[0, 1]]), (1, [[0, 2]]))
GRAPHS = "random-graph:n=12,p=0.4,batches=3"
CROWDED = "random-intervals:n=100,omega=1000000"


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
    with Server(folder, "--keys", "keys.txt", BATCHCOLOR_MAX_EDGES=1000) as server:
        server.http.headers.update(as_("ann"))
        yield server


def open_contest(server, *adversaries, **more):
    request = {"name": "Week 3", "adversaries": adversaries, **more}
    answer = server.http.post("/v1/contests", json=request, headers=as_("teacher"))
    assert answer.status_code == 201, answer.text
    return answer.headers["location"]


def begin(server, contest):
    return server.http.post(f"{contest}/entries").raise_for_status().headers["location"]


def play_out(server, entry):
    games = []
    while (answer := server.http.post(f"{entry}/games")).status_code != 204:
        games.append(server.finish(answer.raise_for_status().json()))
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


def test_a_class_from_the_command_line(school, command, tmp_path):
    (tmp_path / "week.toml").write_text(
        f'name = "Week 3"\nadversaries = ["forest:k=[1,2]", "{GRAPHS}"]\n'
        'baselines = ["first-fit"]\ncloses_at = 2099-01-01 12:00:00\n'
    )
    (tmp_path / "mine.py").write_text(
        "import os\n"
        "def color(batch, view):\n"
        "    if view.rules.k == 1: os._exit(1)\n"
        "    if view.rules.k == 2: return 1 / 0\n"
        "    return [vertex + 1 for vertex in batch.vertices]\n"
    )
    teacher, ann = ({"BATCHCOLOR_API_KEY": key(name)} for name in ("teacher", "ann"))
    opened = command("contest", school.url, "week.toml", "--json", **teacher)
    contest = json.loads(opened.stdout)["id"]
    warned = [line.split()[1] for line in opened.stderr.splitlines() if "by heart" in line]
    assert warned == ["forest:k=1", "forest:k=2"]
    assert school.get(f"/v1/contests/{contest}")["warnings"] == []
    until(lambda: school.get(f"/v1/contests/{contest}")["standings"][0]["rank"])
    for url, algorithm, env, advice in (
        (school.url, "mine.py:wrong", ann, "functions are: color"),
        (school.url, f"http://127.0.0.1:{free_port()}", ann, "start your bot"),
        (school.url, "cmd:cat typo.py", ann, "status 1 before its first request"),
        (school.url, "mine.py:color", {}, "needs a key; put yours in BATCHCOLOR_API_KEY"),
        (school.url, "mine.py:color", {"BATCHCOLOR_API_KEY": f"ann:{key('ann')}"}, "the colon"),
        (f"{school.url}/#/contests/{contest}", "mine.py:color", ann, "before the #"),
    ):
        refused = command("enter", url, contest, algorithm, **env)
        assert refused.returncode == 2 and advice in refused.stderr
    done = command("enter", school.url, contest, "mine.py:color", **ann)
    assert done.returncode == 0 and "number 1: 3 games, 2 forfeits" in done.stdout
    assert "rank      2 of 2" in done.stdout and f"{school.url}/#/games/" in done.stdout
    assert "its process died" in done.stderr and "(mine.py, line 4)" in done.stderr
    closed = command("contest", school.url, contest, "--close", "--csv", "grades.csv", **teacher)
    assert "is closed" in closed.stdout and "mine.py:color" in closed.stdout
    rows = csv.DictReader((tmp_path / "grades.csv").read_text().splitlines())
    assert [(row["rank"], row["entrant"]) for row in rows] == [
        ("1", "baseline: first-fit"),
        ("2", "ann"),
    ]
    results = school.http.get(f"/v1/contests/{contest}/results.csv").text
    assert "gave up: its process died" in results and "ZeroDivisionError" in results


def test_the_example_contest_opens(school, command):
    file = ROOT / "examples" / "contest.toml"
    opened = command("contest", school.url, file, BATCHCOLOR_API_KEY=key("teacher"))
    assert opened.returncode == 0 and f"To enter: batchcolor enter {school.url}" in opened.stdout


def workers_with(server, library):
    found = 0
    for worker in psutil.Process(server.process.pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            found += any(library in mapped.path for mapped in worker.memory_maps())
    return found


def test_thirty_entrants_on_two_servers_of_which_one_is_killed(tmp_path, postgres):
    write_keys(tmp_path, *NAMES, "remote")
    settings = {
        "BATCHCOLOR_DATABASE_URL": postgres.new_database(),
        "BATCHCOLOR_MAX_ABSENCE_SECONDS": 150,
    }
    flags = "--keys", "keys.txt", "--workers", "1", "--port"
    steady, doomed = (Server(tmp_path, *flags, free_port(), **settings) for _ in "ab")
    habits = ["slow", "illegal", "vanishing", *["honest"] * 7] * 3

    def enter(name, habit, url):
        """With the routes alone, as a bot in another language would."""
        with httpx.Client(
            base_url=url, headers=as_(name), timeout=60, trust_env=False, verify=False
        ) as http:

            def post(route, **extras):
                while True:
                    with suppress(httpx.TransportError):
                        return http.post(route, **extras)
                    time.sleep(0.1)

            entry, games = post(f"{contest}/entries").headers["location"], 0
            while (dealt := post(f"{entry}/games")).status_code != 204:
                game, games = dealt.raise_for_status().json(), games + 1
                token, route = {"X-Game-Token": game["token"]}, f"/v1/games/{game['id']}"
                if habit == "vanishing" and games == 2:
                    return
                if habit == "slow" and games == 1:
                    steady.run_out(game)
                    steady.ended(route)
                while batch := game.get("batch"):
                    colors = [] if habit == "illegal" and games < 3 else first_fit(batch)
                    move = {"batch": batch["index"], "colors": colors}
                    game = post(f"{route}/moves", json=move, headers=token).json()
                    played.append(url)

    with steady, doomed, ThreadPoolExecutor(30) as threads:
        steady.http.headers.update(as_("teacher"))
        # A forest's optimum takes no search.
        contest = open_contest(
            steady, "random-tree:n=40,batches=4", repetitions=4, move_seconds=150
        )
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
            # The time for each move that it was waiting for runs out while it is down.
            its = "SELECT turns.replica FROM turns JOIN games ON id = game WHERE owner = 'remote'"
            overdue = f"UPDATE turns SET shown = ?, allowed = 0 WHERE replica IN ({its})"
            assert steady.sql(f"{overdue} RETURNING 1", time.time())
            (tmp_path / "killed").touch()
            doomed.start()
            list(entering)
            assert remote.wait(60) == 0
        steady.http.delete(contest)
        steady.http.delete(contest)
        # Workers come and go, so each of these would be loaded again and again.
        assert (workers_with(steady, "sqlalchemy"), workers_with(steady, "scipy/special")) == (0, 1)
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
        later = datetime.now(UTC) + timedelta(days=1)
        contest = teacher.open_contest("Week 5", [EDGE], closes_at=later)
        school.change("UPDATE contests SET closes_at = closes_at - 86400 WHERE id = ?", contest.id)
        until(lambda: f"contest={contest.id} status=closed" in school.log.read_text())
        assert teacher.contest(contest.id).adversaries[0].name == "script"


def test_the_command_abandons_entries_only_on_request(school, command, monkeypatch):
    waited, abandoned = (open_contest(school, EDGE) for _ in "ab")
    games, teacher = {}, {"BATCHCOLOR_API_KEY": key("teacher")}
    for contest in (waited, abandoned):
        games[contest] = school.http.post(f"{begin(school, contest)}/games").json()
        assert school.http.delete(contest, headers=as_("teacher")).json()["status"] == "closing"
    words = "contest", school.url, waited.split("/")[-1], "--json"
    assert "may change" in command(*words, "--csv", "grades.csv", **teacher).stderr
    monkeypatch.setattr(contest_command, "complain", lambda _: school.finish(games[waited]))
    answers = [
        command(*words, "--close", **teacher),
        command("contest", school.url, abandoned.split("/")[-1], "--json", "--abandon", **teacher),
    ]
    closed = [json.loads(answer.stdout) for answer in answers]
    assert [(c["status"], c["standings"][0]["forfeits"]) for c in closed] == [
        ("closed", 0),
        ("closed", 1),
    ]


@pytest.mark.parametrize("their_colors", [[1, 2], [2, 1]], ids=["the same move", "another"])
def test_of_two_programs_on_one_entry_one_steps_back_and_spoils_nothing(school, their_colors):
    contest = open_contest(school, script((2, [[0, 1]]), (1, []), (1, [])))
    entry = begin(school, contest)

    def overtaken(call):
        game = school.http.post(f"{entry}/games").json()
        school.move(game, 1, their_colors)
        school.move(game, 2, [1])
        return reply({"colors": [1, 2]})

    with (
        batchcolor.Client(school.url, api_key=key("ann")) as client,
        bot(overtaken) as slower,
        pytest.raises(batchcolor.ServerError, match="another program"),
    ):
        client.enter(contest.split("/")[-1], slower.url)
    assert [game["status"] for game in play_out(school, entry)] == ["finished"]


@pytest.mark.parametrize(("step", "is_told"), [("prepare", False), ("move", True)])
def test_ctrl_c_warns_only_once_an_entry_has_begun(school, command, monkeypatch, step, is_told):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Seat, "prepare", lambda _: "mine")
    monkeypatch.setattr(Seat, step, interrupted)
    contest = open_contest(school, EDGE)
    words = "enter", school.url, contest.split("/")[-1], "first-fit"
    done = command(*words, BATCHCOLOR_API_KEY=key("ann"))
    assert (done.returncode, "Entry 1 counts" in done.stderr) == (130, is_told)
    assert len(school.get(f"{contest}/entries")["items"]) == is_told


def test_an_entrant_s_algorithm_that_hangs_is_stopped():
    rules = Promise().told(objective="colors", k=None, move_seconds=0.01)
    with closing(Seat(parse_spec(f"{ROOT}/tests/support/rogues.py:loops"))) as seat:
        seat.prepare()
        with pytest.raises(GaveUp, match="ran out of time"):
            for index in count(1):
                seat.move(rules, {"index": index, "vertices": [index - 1], "edges": []})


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
