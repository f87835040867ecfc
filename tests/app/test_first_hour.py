"""What a student meets: the starters, enter.py, the free check and practice."""

import ast
import json
import subprocess
import sys
from collections import Counter

import pytest

import batchcolor
from batchcolor.contests.enter_script import enter_script
from tests.support.processes import BIN, ROOT, environment
from tests.support.school import GRAPHS, key, open_contest

STARTERS = ROOT / "app" / "web" / "static" / "starters"
INTERVALS = "random-intervals:n=20,distribution=saturated"


def enter_py(school, folder, contest, *words):
    """With no site-packages, as on a machine that has nothing installed."""
    (folder / "enter.py").write_bytes(school.http.get("/enter.py").content)
    command = [sys.executable, "-I", "-S", "enter.py", school.url, contest.split("/")[-1], *words]
    env = environment(folder, BATCHCOLOR_API_KEY=key("ann"))
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("file", "build", "run"),
    [
        ("bot.py", "", "python bot.py"),
        pytest.param("bot.js", "", "node bot.js", marks=pytest.mark.slow),
        pytest.param("Bot.java", "javac Bot.java", "java Bot", marks=pytest.mark.slow),
        pytest.param("bot.cpp", "g++ -O2 -o bot bot.cpp", "./bot", marks=pytest.mark.slow),
    ],
)
def test_a_starter_enters_and_plays_first_fit(school, tmp_path, file, build, run):
    (tmp_path / file).write_bytes(school.http.get(f"/static/starters/{file}").content)
    subprocess.run(build, shell=True, cwd=tmp_path, check=True)
    with_an_empty_batch = "random-tree:n=2,batches=3"
    contest = open_contest(school, GRAPHS, INTERVALS, with_an_empty_batch)
    done = enter_py(school, tmp_path, contest, f"plain:{run}", "--json")
    assert done.returncode == 0 and "free check: passed" in done.stderr, done.stderr
    entry = json.loads(done.stdout)
    assert (entry["rank"], entry["finished"], len(entry["by_adversary"])) == (1, 3, 3)
    for game in entry["games"]:
        rounds = school.get(f"{game['link']}/transcript")["rounds"]
        (saved := tmp_path / "t.json").write_text(
            school.http.get(f"{game['link']}/transcript").text
        )
        first_fit = batchcolor.play(saved, "first-fit", optimum_seconds=0)
        assert [color for played in rounds for color in played["colors"]] == first_fit.colors


def test_enter_py_is_one_namespace_for_python_3_9(tmp_path):
    tree = ast.parse(enter_script(), feature_version=(3, 9))
    defined = Counter(
        getattr(node, "name", None) or getattr(node.targets[0], "id", None)
        for node in tree.body
        if isinstance(node, (ast.FunctionDef, ast.ClassDef, ast.Assign))
    )
    assert [name for name, count in defined.items() if name and count > 1] == []
    imports = [n for n in ast.walk(tree) if isinstance(n, (ast.Import, ast.ImportFrom))]
    modules = {getattr(node, "module", None) or node.names[0].name for node in imports}
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names
    (tmp_path / "enter.py").write_text(enter_script())
    undefined = [BIN / "ruff", "check", "--select", "F821", "--target-version", "py39", "enter.py"]
    subprocess.run(undefined, cwd=tmp_path, check=True)


@pytest.mark.parametrize(
    ("program", "told"),
    [
        ("plain:sh -c 'while read x; do echo hello; done'", "'hello', which is not a whole number"),
        ("plain:sh -c 'read x; read n m; yes 1 | head -n $n; sleep 9'", "has color 1 at both ends"),
        ("""cmd:sh -c 'read x; echo "{\\"colors\\": NaN}"'""", 'a list under the key "colors"'),
    ],
)
def test_a_program_that_fails_the_free_check_spends_no_entry(school, tmp_path, program, told):
    dense = "random-graph:n=20,p=0.9,batches=[1,2]"
    done = enter_py(school, tmp_path, contest := open_contest(school, dense), program)
    assert done.returncode == 1 and done.stderr.count(told) == 1, done.stderr
    assert "The sample game" in done.stderr and "It was sent:" in done.stderr
    assert school.get(f"{contest}/entries")["items"] == []


@pytest.mark.slow
def test_an_endless_loop_is_stopped_once_and_its_line_is_named(school, command, tmp_path):
    (tmp_path / "mine.py").write_text("def color(batch, view):\n    while True: pass\n")
    contest = open_contest(school, GRAPHS, INTERVALS, repetitions=20, move_seconds=0.1)
    contest_id = contest.split("/")[-1]
    done = command("enter", school.url, contest_id, "mine.py:color", BATCHCOLOR_API_KEY=key("ann"))
    assert done.returncode == 1 and "(mine.py, line 2)" in done.stderr
    assert school.sql("SELECT count(*) FROM games WHERE contest = ?", contest_id) == [(1,)]
    checked = command("check", "mine.py:color", "--move-seconds", 0.1)
    assert checked.returncode == 1 and "(mine.py, line 2)" in checked.stdout


def test_each_kind_of_failure_is_explained_once(school, command):
    contest = open_contest(school, GRAPHS, repetitions=3).split("/")[-1]
    words = "enter", school.url, contest, "plain:sh -c 'read x; echo oops; cat'", "--no-check"
    done = command(*words, BATCHCOLOR_API_KEY=key("ann"))
    assert "3 games, 3 forfeits" in done.stdout
    assert (done.stderr.count("'oops'"), done.stderr.count("like game 1")) == (1, 2)


def test_a_program_without_its_quotes_is_told_so(school, tmp_path):
    done = enter_py(school, tmp_path, "id", "plain:java", "-cp", "out", "Bot")
    assert done.returncode == 2 and "goes in double quotes" in done.stderr


def test_in_python_the_free_check_is_asked_for(school):
    """A script for release 2 gets an entry, however its algorithm does."""
    contest, nonsense = open_contest(school, GRAPHS).split("/")[-1], "cmd:sh -c 'read x; echo oops'"
    with batchcolor.Client(school.url, api_key=key("ann")) as client:
        with pytest.raises(batchcolor.InputError, match="the free check failed"):
            client.enter(contest, nonsense, check=True)
        entry = client.enter(contest, nonsense)
    assert (entry.number, entry.forfeits) == (1, 1)


def test_practice_counts_for_nothing(school, tmp_path):
    contest = open_contest(school, GRAPHS, repetitions=2, max_entries=1)
    done = enter_py(school, tmp_path, contest, f"plain:python {STARTERS}/bot.py", "--practice")
    assert done.returncode == 0 and "practice  2 games, 0 forfeits" in done.stdout
    with batchcolor.Client(school.url, api_key=key("ann")) as client:
        games = client.practice(contest.split("/")[-1], f"plain:{sys.executable} {STARTERS}/bot.py")
        assert [batchcolor.verify(game.transcript()).ok for game in games] == [True, True]
    assert school.get(contest)["standings"] == []


@pytest.mark.slow
def test_check_takes_a_python_function(command, tmp_path):
    (tmp_path / "mine.py").write_text(
        "def good(batch, view):\n    return [v + 1 for v in batch.vertices]\n"
        "def bad(batch, view):\n    return [1 for v in batch.vertices]\n"
    )
    assert command("check", "mine.py:good").returncode == 0
    failed = command("check", "mine.py:bad")
    assert failed.returncode == 1 and "Avoid batch.forbidden" in failed.stdout
    declined = command("check", "two-batches")
    assert declined.returncode == 0 and "skipped one vertex" in declined.stdout
