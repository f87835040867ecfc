"""A player's file runs its top-level code in a worker alone, and on a clock."""

import json
import os

import pytest

from batchcolor import InputError, tournament
from tests.support.processes import run

PLAYER = "def color(batch, view):\n    return [v + 1 for v in batch.vertices]\n"
NOTE_THE_LOAD = "import os\nwith open({log!r}, 'a') as log:\n    print(os.getpid(), file=log)\n"


@pytest.fixture
def player(tmp_path):
    """Writes a player with this top-level code, and gives its name and the ids of who loaded it."""

    def write(top=""):
        log = tmp_path / "loads"
        (tmp_path / "mine.py").write_text(f"{NOTE_THE_LOAD.format(log=str(log))}{top}\n{PLAYER}")
        return f"{tmp_path / 'mine.py'}:color", lambda: list(map(int, log.read_text().split()))

    return write


def test_a_file_is_loaded_once_and_not_on_the_clock_of_a_move(tmp_path, player):
    name, loads = player("import time; time.sleep(1)")
    done = run(tmp_path, "play", "forest:k=1", name, "--move-seconds", 0.3, "--json")
    assert json.loads(done.stdout)["status"] == "finished" and len(loads()) == 1


@pytest.mark.parametrize("command", ["play forest", "hunt"])
@pytest.mark.parametrize(
    ("top", "cause"), [("while True: pass", "out of time"), ("os._exit(3)", "exit code 3")]
)
def test_a_file_that_hangs_or_dies_while_loading_is_bad_input(
    tmp_path, player, command, top, cause
):
    words = *command.split(), player(top)[0], "--move-seconds", 1
    done = run(tmp_path, *words, BATCHCOLOR_MAX_LOAD_SECONDS=1)
    assert done.returncode == 2 and "mine.py:color does not load" in done.stderr
    assert cause in done.stderr


def test_a_tournament_loads_no_file_in_its_own_process(player):
    name, loads = player()
    assert tournament(["forest:k=1"], [name], workers=1).games[0].cost == 2
    assert loads() and os.getpid() not in loads()
    with pytest.raises(InputError, match=r"mine\.py:color does not load"):
        tournament(["forest:k=1"], ["first-fit", player("os._exit(3)")[0]], workers=1)


def test_a_file_that_dies_while_loading_for_one_game_forfeits_that_game(player):
    name, _ = player("if open(log.name).read().count('\\n') == 2: os._exit(3)")
    games = tournament(["forest:k=1"], [name], repetitions=2, workers=1).games
    assert sorted(game.status for game in games) == ["finished", "forfeited"]
