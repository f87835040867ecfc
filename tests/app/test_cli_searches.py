"""The commands that search: `hunt` and `solve`."""

import json
import signal
import subprocess

from tests.support.processes import BATCHCOLOR, environment, started

OPEN_GAME = "solve --class interval --optimum 3 --batches 4 --colors 7 --json"


def interrupted(folder, words):
    """The exit status and the JSON of a command that gets Ctrl-C once it shows its progress."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    words = [BATCHCOLOR, *words.split(), "--seconds", 1000]
    with started(words, cwd=folder, env=environment(folder), **pipes) as process:
        assert " s  " in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        answer, _ = process.communicate()
    return process.returncode, json.loads(answer)


def test_ctrl_c_gives_the_bracket_so_far_and_the_same_command_goes_on(command, tmp_path):
    status, solved = interrupted(tmp_path, OPEN_GAME)
    assert (status, solved["interrupted"], solved["vertices"]["upper"]) == (130, True, None)
    again = command(*OPEN_GAME.split(), "--seconds", 0.1)
    assert again.returncode == 0 and "Going on from" in again.stderr


def test_an_exact_answer_leaves_no_checkpoint(command, tmp_path):
    words = "solve --class forest --batches online --vertices 8 --json"
    solved = json.loads(command(*words.split()).stdout)
    assert (solved["ratio"], solved["fraction"]) == ({"lower": 2, "upper": 2, "exact": True}, "2")
    assert not [*tmp_path.glob("data/*/checkpoints/*")]


def test_ctrl_c_gives_a_hunt_s_worst_so_far(tmp_path):
    status, game = interrupted(tmp_path, "hunt first-fit --vertices 30 --batches online --json")
    assert (status, game["status"]) == (130, "finished") and game["hunt"]["inputs"] > 0
    assert len([*tmp_path.glob("hunt-*.json")]) == 1
