import csv
import json
import shutil
import signal
import subprocess
import sys

import psutil
import pytest

from tests.support.bots import gated_bot, moves
from tests.support.processes import (
    BATCHCOLOR,
    ROOT,
    environment,
    free_port,
    is_gone,
    run,
    started,
    until,
)

ROGUES = ROOT / "tests" / "support" / "rogues.py"
EXAMPLES = ROOT / "examples"


def test_each_command_says_how_it_read_a_file(command, tmp_path):
    rows = ["ref,in,out,booked", "a,1,3,2026-01-01", "b,5,7,2026-01-02", "c,2,4,2026-01-03"]
    (tmp_path / "stays.csv").write_text("\n".join([*rows, "d,3,6,2026-01-04"]))
    (tmp_path / "mine.py").write_text("import os\ndef color(batch, view): os._exit(1)")
    said = "read      4 intervals from in to out, in 4 waves by booked\n"
    file = "stays.csv", "--batch-column", "booked"
    assert said in command("optimum", *file, "--csv", "best.csv").stdout
    assert (tmp_path / "best.csv").read_text().split()[:2] == [
        "vertex,color,start,end,wave",
        "a,1,1,3,2026-01-01",
    ]
    assert said in command("play", "replay:file=stays.csv,batch_column=booked", "dsatur").stdout
    players = "--algorithm", "dsatur", "--algorithm", "mine.py:color"
    done = command("waves", *file, *players, "--batches", "1,4", "--json")
    assert said[10:-1] == json.loads(done.stdout)["reading"] and "has no result" in done.stderr
    assert json.loads(done.stdout)["rows"] == [
        {
            "batches": count,
            "algorithm": "dsatur",
            "cost": cost,
            "optimum": 2,
            "distinct_colors": cost,
        }
        for count, cost in ((1, 2), (4, 3))
    ]


def test_a_game_is_played_saved_and_verified(command, tmp_path):
    done = command(
        "play",
        "forest:k=3",
        "first-fit",
        "--seed",
        7,
        "--hide-k",
        "--json",
        "--transcript",
        "game.json",
    )
    game = json.loads(done.stdout)
    assert (
        done.returncode,
        done.stderr,
        game["seed"],
        game["rules"]["k"],
        game["result"]["cost"],
    ) == (0, "", 7, None, 6)
    assert command("verify", "game.json").returncode == 0
    saved = tmp_path / "game.json"
    saved.write_text(saved.read_text().replace('"cost":6', '"cost":5'), encoding="utf-16")
    failed = command("verify", "game.json", "--json")
    assert failed.returncode == 1 and "cost" in json.loads(failed.stdout)["error"]


@pytest.mark.parametrize("words", ["--help", "play --help"])
def test_help_goes_to_standard_output(command, words):
    done = command(*words.split())
    assert (done.returncode, done.stderr) == (0, "") and done.stdout.startswith("Usage:")


def test_a_small_game_imports_nothing_heavy(tmp_path):
    done = run(tmp_path, "play", "forest:k=3", "first-fit", PYTHONPROFILEIMPORTTIME=1)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {
        "networkx",
        "ortools",
        "scipy",
        "fastapi",
        "sqlalchemy",
        "httpx",
        "loky",
        "rich",
    }


@pytest.mark.parametrize(
    ("name", "status", "kind"),
    [("dawdles", 0, None), ("loops", 1, "timeout"), ("exits", 1, "crashed")],
)
def test_a_player_in_a_file_can_neither_hang_the_command_nor_spoil_its_json(
    tmp_path, name, status, kind
):
    shutil.copy(ROGUES, tmp_path / "algorithms.py")
    limit = 0.3 if name == "loops" else 30
    done = run(
        tmp_path, "play", "random-tree", f"algorithms.py:{name}", "--json", "--move-seconds", limit
    )
    assert (done.returncode, (json.loads(done.stdout)["failure"] or {}).get("kind")) == (
        status,
        kind,
    )


def test_a_false_claim_is_loud(command, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from batchcolor import Claim\n"
        "from batchcolor.algorithms.first_fit import FirstFit\n"
        "class Proud(FirstFit):\n"
        "    def claims(self, outcome):\n"
        "        yield Claim('optimal', outcome.cost, at_most=0, times_optimum=1)\n"
    )
    done = command("play", "forest", "mine.py:Proud:order=degree")
    assert (
        done.returncode == 1
        and "FALSE     algorithm: optimal" in done.stdout
        and "IS FALSE" in done.stderr
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("play forrest first-fit", "Did you mean forest?"),
        ("play forest first-fit --transcript nowhere/game.json", "no folder nowhere"),
        ("play forest bad.py:Bot", "bad.py does not load"),
        ("optimum missing.col", "cannot read missing.col"),
        ("verify bad.py", "not JSON"),
        ("tournament bad.py", "not TOML"),
        ("hunt first-fit --vertices 0", "vertices"),
        ("play first-fit forest", "name the adversary first"),
        ("play rooms.csv first-fit", "replay:file="),
        ("optimum bad.py --csv ./bad.py", "this command reads it"),
        ("play replay:file=bad.py dsatur --transcript bad.py", "this command reads it"),
        ("hunt bad.py:Bot --svg bad.py", "this command reads it"),
        ("tournament cup.toml --csv cup.toml", "this command reads it"),
        ("play forest dsatur --csv out --svg out", "two outputs"),
        ("tournament cup.toml --plot plot.png", "needs a swept parameter"),
        ("tournament cup.toml --heat-map heat.gif2", "must end in"),
        ("list dsatr", "Did you mean dsatur?"),
        ("check localhost:9000", "http://"),
        ("serve --host 0.0.0.0", "needs API keys"),
    ],
)
def test_bad_input_gives_one_line_and_status_two(command, tmp_path, words, message):
    (tmp_path / "bad.py").write_text("def (")
    (tmp_path / "cup.toml").write_text('adversaries = ["forest"]\nalgorithms = ["dsatur"]')
    done = command(*words.split(), "--json")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


def test_the_optimum_of_a_file_maps_back_to_its_rows(command, tmp_path):
    (tmp_path / "shifts.csv").write_text(
        "start;end\n03/04/2026 09:00;03/04/2026 12:00\n03/04/2026 11:00;04/04/2026 01:00\n"
    )
    assert "date_order" in command("optimum", "shifts.csv").stderr
    done = command("optimum", "shifts.csv", "--date-order", "dmy", "--json", "--csv", "rooms.csv")
    assert (
        json.loads(done.stdout).items()
        >= {"vertices": 2, "edges": 1, "lower": 2, "upper": 2, "exact": True}.items()
    )
    assert (tmp_path / "rooms.csv").read_text().count("\n") == 3
    replay = "replay:file=shifts.csv,date_order=dmy,order=reverse"
    command("play", replay, "first-fit", "--csv", "rooms.csv")
    rows = [line.split(",")[:3] for line in (tmp_path / "rooms.csv").read_text().splitlines()]
    assert rows == [["vertex", "batch", "color"], ["1", "2", "2"], ["2", "1", "1"]]


def test_the_paper_holds_and_the_readme_quotes_it(command):
    done = command("paper")
    table = done.stdout.partition("\n\n")[0]
    assert done.returncode == 0 and "only in miniature" in done.stdout
    assert [line.split()[-1] for line in table.splitlines()[1:]] == ["holds"] * 6 + ["miniature"]
    assert "\n".join(table.splitlines()[:-1]) in (ROOT / "README.md").read_text()


def test_a_served_algorithm_is_checked_hunted_and_plays_as_it_does_locally(command, tmp_path):
    port = free_port()
    with started([BATCHCOLOR, "bot", "kierstead-trotter", "--port", port], port):
        url = f"http://127.0.0.1:{port}"
        games = [
            json.loads(command("play", "random-intervals", a, "--seed", 1, "--json").stdout)
            for a in (url, "kierstead-trotter")
        ]
        assert games[0]["result"]["cost"] == games[1]["result"]["cost"]
        checked = command("check", url)
        assert "ok      intervals" in checked.stdout and checked.returncode == 0
        assert "skipped edges within a batch" in checked.stdout
        misdirected = command("check", f"{url}/move")
        assert "Drop /move" in misdirected.stdout and misdirected.returncode == 1
        hunted = command(
            "hunt", url, "--class", "interval", "--games", 60, "--seconds", 100, "--json"
        )
    assert json.loads(hunted.stdout)["result"]["ratio"]["lower"] > 1
    [saved] = tmp_path.glob("hunt-*.json")
    assert (
        command("verify", saved).returncode
        == command("play", f"replay:file={saved}", "two-batches").returncode
        == 0
    )


def test_a_hunt_survives_an_algorithm_that_kills_its_process(command):
    done = command(
        "hunt",
        f"{ROGUES}:exits",
        "--vertices",
        3,
        "--seed",
        1,
        "--seconds",
        100,
        "--json",
    )
    assert (done.returncode, json.loads(done.stdout)["failure"]["kind"]) == (1, "crashed")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_tournament_leaves_no_worker_and_resumes(command, tmp_path, stop):
    with gated_bot(until_call=6) as remote:
        (tmp_path / "cup.toml").write_text(
            f'adversaries = ["random-tree:n=5,batches=1"]\nalgorithms = ["{remote.url}"]\n'
            "repetitions = 10\n"
        )
        words = [BATCHCOLOR, "tournament", "cup.toml", "--workers", 1, "--csv", "games.csv"]
        with started(words, cwd=tmp_path, env=environment(tmp_path)) as process:
            until(
                lambda: (
                    len(moves(remote)) == 7 and sum("/end" in c.target for c in remote.calls) == 6
                )
            )
            workers = psutil.Process(process.pid).children(recursive=True)
            process.send_signal(stop)
            assert process.wait(60) == (130 if stop == signal.SIGINT else -stop)
            assert workers and until(lambda: all(map(is_gone, workers)))
        if stop == signal.SIGINT:
            assert (tmp_path / "games.csv").read_text().count("finished") == 6
        remote.released.set()
        assert command(*words[1:]).returncode == 0
    with (tmp_path / "games.csv").open() as table:
        assert [row["repetition"] for row in csv.DictReader(table)] == [
            str(n) for n in range(1, 11)
        ]
    assert len(moves(remote)) == 10 + 1 and not [*tmp_path.glob("data/*/checkpoints/*")]


@pytest.mark.parametrize(
    "file", sorted({*EXAMPLES.glob("*.toml")} - {EXAMPLES / "contest.toml"}), ids=lambda f: f.name
)
def test_the_example_tournaments_run(command, tmp_path, file):
    done = command(
        "tournament",
        file,
        "--plot",
        "plot.png",
        "--heat-map",
        "heat.pdf",
        "--latex",
        "table.tex",
    )
    assert done.returncode == 0, done.stderr
    assert "Rank" in done.stdout and all(
        (tmp_path / name).stat().st_size for name in ("plot.png", "heat.pdf", "table.tex")
    )


def test_a_wheel_works_beside_the_user_s_own_app_and_algorithms(tmp_path):
    source, site, home = tmp_path / "source", tmp_path / "site", tmp_path / "home"
    shutil.copytree(
        ROOT,
        source,
        ignore=shutil.ignore_patterns(".*", "tests", "__pycache__", "*.egg-info", "build"),
    )
    install = [
        "install",
        "--no-build-isolation",
        "--no-deps",
        "--no-index",
        "--no-compile",
        "--target",
        site,
        source,
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True, capture_output=True)
    assert {path.name for path in site.iterdir() if "dist-info" not in path.name} == {
        "batchcolor",
        "bin",
    }
    for folder in ("app", "adversaries", "algorithms"):
        shipped = [path.relative_to(source) for path in (source / folder).rglob("*.*")]
        assert all((site / "batchcolor" / path).exists() for path in shipped)
    home.mkdir()
    for name in ("app.py", "algorithms.py"):
        (home / name).write_text("raise SystemExit('the user\\'s own file was imported')")
    command = [sys.executable, "-m", "batchcolor.app", "play", "forest", "first-fit"]
    done = subprocess.run(
        command, cwd=home, env=environment(home, PYTHONPATH=site), capture_output=True, text=True
    )
    assert "ratio     3" in done.stdout
