"""`batchcolor grade`, and the ready contests."""

import csv
import json
import sys

import pytest

from tests.support.processes import ROOT, until
from tests.support.school import key

STARTER = f"plain:{sys.executable} {ROOT}/app/web/static/starters/bot.py"
CONTEST = """name = "Final"
adversaries = ["random-tree:n=40", "random-intervals:n=60"]
repetitions = 3
baselines = ["first-fit"]
closes_at = 2020-01-01 12:00:00
"""


def test_equal_programs_tie_and_nobody_spoils_another_s_games(command, tmp_path):
    (tmp_path / "final.toml").write_text(CONTEST)
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "cy.py").write_text(
        "def color(batch, view):\n    return [v + 1 for v in batch.vertices]\n"
    )
    (tmp_path / "in" / "programs.toml").write_text(
        f'ann = "{STARTER}"\n"=bo" = "first-fit"\ncy = "cy.py:color"\n'
        'di = "two-batches"\ned = "plain:false"\n'
    )
    saving = "--csv", "grades.csv", "--results", "games.csv", "--seed", 1
    done = command("grade", "final.toml", "in/programs.toml", *saving)
    assert done.returncode == 0 and "A forfeit of ed" in done.stdout, done.stderr
    rows = list(csv.DictReader((tmp_path / "grades.csv").read_text().splitlines()))
    columns = "entrant", "rank", "best_rank", "worst_rank", "forfeits"
    assert [" ".join(row[name] for name in columns) for row in rows] == [
        "'=bo 1 1 1 0",
        "ann 1 1 1 0",
        "baseline: first-fit 1 1 1 0",
        "cy 4 4 4 0",
        "di 5 5 5 3",
        "ed 6 6 6 6",
    ]
    assert len({row["mean_lower"] for row in rows[:3]}) == 1
    # A tree's optimum is 2, and cy gives each of its 40 vertices a color of its own.
    assert (rows[3]["adversary_1"], rows[4]["adversary_1"]) == ("20.0", "")
    games = list(csv.DictReader((tmp_path / "games.csv").read_text().splitlines()))
    assert len(games) == 36 and len({game["seed"] for game in games} - {""}) == 6


@pytest.mark.parametrize(
    ("programs", "cause"),
    [
        ("", "names no program"),
        ('ann.lee = "first-fit"', "name with a dot in quotes"),
        ('ann = "cmd:./missing"', "no program ./missing"),
        ('ann = "best-extension:work=[0,1]"', "ann has several algorithms"),
        ('"baseline: x" = "first-fit"', "no colon"),
    ],
)
def test_a_list_of_programs_that_cannot_be_graded_is_refused(command, tmp_path, programs, cause):
    (tmp_path / "final.toml").write_text(CONTEST)
    (tmp_path / "programs.toml").write_text(programs)
    done = command("grade", "final.toml", "programs.toml")
    assert done.returncode == 2 and cause in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("name", ["graphs", "intervals", "sums"])
def test_a_ready_contest_opens_and_its_baselines_form_a_ladder(server, command, name):
    file = ROOT / "examples" / "contests" / f"{name}.toml"
    opened = command("contest", server.url, file, "--json", BATCHCOLOR_API_KEY=key("teacher"))
    contest = json.loads(opened.stdout)
    assert contest["warnings"] == [] and contest["description"] and contest["samples"]
    route = f"/v1/contests/{contest['id']}"
    until(lambda: all(standing["rank"] for standing in server.get(route)["standings"]), 600)
    ladder = {
        "graphs": ["best-extension", "dsatur", "first-fit"],
        "intervals": ["dsatur", "first-fit", "fresh-palette"],
        "sums": ["best-extension", "first-fit", "fresh-palette"],
    }
    assert [standing["algorithm"] for standing in server.get(route)["standings"]] == ladder[name]
