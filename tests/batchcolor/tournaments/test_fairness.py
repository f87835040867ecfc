import csv
import json

import pytest

from batchcolor import play
from batchcolor.requests.venue import Venue
from batchcolor.tournaments.plan import Plan
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.roster import call_roll
from tests.support.games import graph_of
from tests.support.processes import run


@pytest.mark.parametrize("independent", [False, True])
def test_independent_seeds_deal_a_sweep_unrelated_graphs(independent):
    request = TournamentRequest(
        adversaries=["random-graph:n=20,batches=[1,2]"],
        algorithms=["first-fit", "http://127.0.0.1:9000"],
        seed=1,
        independent_seeds=independent,
    )
    plan = Plan(request, call_roll(request, Venue()), Venue())
    jobs = [plan.job(position).request for position in range(4)]
    graphs = [set(graph_of(play(job.adversary, "first-fit", seed=job.seed)).edges) for job in jobs]
    assert graphs[0] == graphs[1] and graphs[2] == graphs[3]
    assert (graphs[0] != graphs[2]) == independent
    assert ("independent_seeds" in "".join(plan.opening("t").warnings)) != independent


@pytest.fixture(scope="module")
def cluttered(tmp_path_factory):
    """A student's folder, and the tournament that the command played there."""
    folder = tmp_path_factory.mktemp("cluttered")
    (folder / "batchcolor").mkdir()
    for name in ("random.py", "queue.py", "select.py", "batchcolor/__init__.py"):
        (folder / name).write_text(f"raise SystemExit('{name} was imported')\n")
    (folder / "t.toml").write_text(
        'adversaries = ["forest:k=[1,2]"]\nalgorithms = ["first-fit", "cmd:sleep 60"]\n'
        "move_seconds = 0.25\n"
    )
    flags = ["--workers", 1, "--independent-seeds", "--label", "Slow=cmd:sleep 60"]
    done = run(folder, "tournament", "t.toml", *flags, "--csv", "games.csv", "--json")
    assert (done.returncode, done.stderr) == (1, "")
    with (folder / "games.csv").open(newline="") as games:
        return json.loads(done.stdout), list(csv.DictReader(games))


def test_files_in_the_current_folder_replace_no_module(cluttered):
    _, games = cluttered
    assert [game["cost"] for game in games] == ["2", "", "4", ""]


def test_the_command_can_ask_for_independent_seeds(cluttered):
    seeds = [game["seed"] for game in cluttered[1]]
    assert seeds[0] == seeds[1] != seeds[2] == seeds[3]


def test_the_time_of_a_late_move_counts(cluttered):
    result, games = cluttered
    seconds = [float(game["seconds"]) for game in games if game["algorithm"] == "Slow"]
    assert len(seconds) == 2 and min(seconds) >= 0.25
    assert result["standings"][1]["seconds_per_move"] == pytest.approx(sum(seconds) / 2)
