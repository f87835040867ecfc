"""Running and entering a contest from the command line and from `Client`."""

import csv
import json
from datetime import UTC, datetime, timedelta

import pytest
from batchcolor.app.cli import contest_command

import batchcolor
from batchcolor.contests.seat import Seat
from tests.support.bots import bot, reply
from tests.support.processes import (
    ROOT,
    free_port,
    script,
    until,
)
from tests.support.school import EDGE, GRAPHS, as_, begin, key, open_contest, play_out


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
    words = "enter", school.url, contest.split("/")[-1], "first-fit", "--no-check"
    done = command(*words, BATCHCOLOR_API_KEY=key("ann"))
    assert (done.returncode, "Entry 1 counts" in done.stderr) == (130, is_told)
    assert len(school.get(f"{contest}/entries")["items"]) == is_told
