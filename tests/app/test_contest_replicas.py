"""A whole class on two servers that share one PostgreSQL."""

import csv
import io
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import psutil

from tests.support.processes import (
    BATCHCOLOR,
    Server,
    environment,
    first_fit,
    free_port,
    started,
    until,
)
from tests.support.school import as_, key, open_contest, write_keys

NAMES = [f"student{number}" for number in range(30)]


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
