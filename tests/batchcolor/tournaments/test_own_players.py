"""Each entrant plays with its own code and its own luck."""

import asyncio
import sys
from random import Random, randint

import numpy as np
import pytest

from batchcolor import InputError, play, tournament
from tests.support.processes import script

ONE_VERTEX = script((1, []))


def entrant(folder, color):
    folder.mkdir()
    (folder / "team_tools.py").write_text(f"COLOR = {color}\n")
    (folder / "bot.py").write_text(
        "from team_tools import COLOR\n"
        "def color(batch, view):\n"
        "    import team_tools\n"
        "    return [COLOR * team_tools.COLOR]\n"
    )
    return f"{folder / 'bot.py'}:color"


@pytest.fixture(autouse=True)
def own_import_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


def test_entrants_keep_their_own_modules_of_one_name(tmp_path):
    entrants = [entrant(tmp_path / name, color) for name, color in (("a", 2), ("b", 7))]
    games = tournament([ONE_VERTEX], entrants, repetitions=2, workers=1).games
    assert [game.cost for game in games] == [4, 49, 4, 49]
    assert [play(ONE_VERTEX, player).result.cost for player in entrants] == [4, 49]


def test_a_module_that_the_script_s_folder_hides_is_refused(tmp_path):
    player = entrant(tmp_path / "a", 2)
    (tmp_path / "team_tools.py").write_text("COLOR = 3")
    sys.path.insert(0, str(tmp_path))
    with pytest.raises(InputError, match="hides"):
        play(ONE_VERTEX, player)


def test_random_draws_differ_between_games_or_the_tournament_warns():
    def drawing(draw):
        return lambda batch, view: [int(draw(1, 2**31 - 1))]

    shared = [randint, np.random.randint]
    own = [Random().randint, np.random.default_rng().integers]
    result = tournament([ONE_VERTEX], list(map(drawing, shared + own)), repetitions=3, workers=1)
    costs = [len({game.cost for game in result.games[at::4]}) > 1 for at in range(4)]
    assert costs == [True, True, False, False]
    assert [warning.split()[1] for warning in result.warnings] == ["#3", "#4"]


def test_an_exception_that_ends_the_process_is_a_forfeit_too():
    def cancelled(batch, view):
        raise asyncio.CancelledError

    [game] = tournament([ONE_VERTEX], [cancelled], workers=1).games
    assert game.status == "forfeited" and game.failure.startswith("crashed")
