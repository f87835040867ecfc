"""Programs that read and write whole numbers."""

import re
import shlex
import subprocess
import sys
from contextlib import chdir
from itertools import combinations
from random import Random

import pytest

from batchcolor import play, tournament
from batchcolor.remote.plain import batch_lines
from tests.support.processes import ROOT, script

PATH = script((3, [[0, 1], [1, 2]]))


def shell(code):
    return f"plain:sh -c {shlex.quote(code)}"


def test_a_program_reads_the_rules_once_and_each_batch(tmp_path):
    batches = [[0, 1, "both"], [1, 2.5, "left"]], [], [[-1, 0, "right"]]
    replies = "head -n 5 >/dev/null; echo 1 2; head -n 4 >/dev/null; echo 2"
    player = shell(f"tee {tmp_path}/read | ({replies})")
    game = play(script(*batches), player, objective="sum", move_seconds=20)
    assert game.colors == [1, 2, 2]
    expected = "1 3 1 20000\n2 1\n0 1\n0 2\n2 5\n0 0\n1 1\n0 2\n-1 0\n"
    assert (tmp_path / "read").read_text() == expected


@pytest.mark.parametrize("answer", ["1 2 1\\n", "1\\n2\\n\\n1\\n", "\\n 1\\t2 \\r\\n1 \\r\\n"])
def test_colors_are_parted_by_any_space(answer):
    assert play(PATH, shell(f"printf '{answer}'; cat >/dev/null")).colors == [1, 2, 1]


@pytest.mark.parametrize(
    ("answer", "reason", "told"),
    [
        ("3\\n1 2 1\\n", "wrong-length", "the move has 4 colors"),
        ("0 1 0\\n", "not-a-color", "vertex 0 was given 0"),
        ("1 -2 1\\n", "not-a-color", "given -2"),
        ("1.0 2 1\\n", "not-a-number", "'1.0'"),
        ("thinking\\n", "not-a-number", "standard error"),
        ('{"colors": [1, 2, 1]}\\n', "not-a-number", "cmd:PROGRAM"),
        ("1 2\\n", None, "only 2 of 3 colors"),
        ("1 2 1", None, "end each answer with a newline"),
    ],
)
def test_a_bad_answer_is_named(answer, reason, told):
    player = shell(f"printf '{answer}'; cat >/dev/null")
    failure = play(PATH, player, move_seconds=30 if reason else 0.5).failure
    assert failure.reason == reason and told in failure.detail


def test_intervals_with_whole_ends_share_a_number_just_where_they_overlap():
    rng = Random(0)
    ends = [sorted(rng.sample(range(-3, 4), 2)) for _ in range(60)]
    intervals = [[*pair, rng.choice(["both", "left", "right", "neither"])] for pair in ends]
    lines = batch_lines({"vertices": range(60), "edges": [], "intervals": intervals}).splitlines()
    cells = [set(range(int(first), int(last) + 1)) for first, last in map(str.split, lines[1:])]

    def points(start, end, closed):
        inner = {x / 4 for x in range(4 * start + 1, 4 * end)}
        kept = {"both": {start, end}, "left": {start}, "right": {end}, "neither": set()}
        return inner | kept[closed]

    for i, j in combinations(range(60), 2):
        assert bool(cells[i] & cells[j]) == bool(points(*intervals[i]) & points(*intervals[j]))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "build", "run"),
    [("Bot.java", "javac Bot.java", "java Bot"), ("bot.py", "", f"{sys.executable} bot.py")],
)
def test_the_line_of_an_endless_loop_is_named(tmp_path, file, build, run):
    source = (ROOT / "app" / "web" / "static" / "starters" / file).read_text()
    source = source.replace("smallest++;", "smallest += 0;")
    source = source.replace("in taken:\n            color[v] += 1", "in taken: pass")
    (tmp_path / file).write_text(source)
    subprocess.run(build, shell=True, cwd=tmp_path, check=True)
    line = 1 + source[: re.search(r"while \(?(taken|color)", source).start()].count("\n")
    with chdir(tmp_path):
        [lost] = tournament([PATH], [f"plain:{run}"], move_seconds=5, workers=1).games
    assert f"It was stopped at {file}, line {line}." in lost.failure
