import json
import subprocess
import sys

import pytest

from batchcolor import (
    Adversary,
    Algorithm,
    Claim,
    IllegalMove,
    LimitError,
    Reveal,
    check_adversary,
    check_algorithm,
    play,
)
from tests.support.processes import Server, run

PROJECT = """
[project]
name = "third-party"
version = "1"
[project.entry-points."batchcolor.algorithms"]
stride = "third_party:Stride"
broken = "third_party:Missing"
first-fit = "third_party:Stride"
[project.entry-points."batchcolor.adversaries"]
path = "third_party:path"
dying = "third_party:dying"
"""
MODULE = '''
import os
import batchcolor
from batchcolor import Reveal

class Stride(batchcolor.Algorithm):
    """Never repeats a color."""
    class Params(batchcolor.Params):
        step: int = 1
    def color(self, batch, view):
        return [self.params.step * (v + 1) for v in batch.vertices]

def path(rng):
    """Three vertices in a row."""
    yield Reveal(2, [(0, 1)])
    yield Reveal(1, [(1, 2)])

def dying(rng):
    yield Reveal(1)
    os._exit(1)
'''


def test_an_installed_package_adds_players_and_a_broken_one_harms_none(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    source.mkdir()
    (source / "pyproject.toml").write_text(PROJECT)
    (source / "third_party.py").write_text(MODULE)
    install = [
        "install",
        "--no-build-isolation",
        "--no-deps",
        "--no-index",
        "--target",
        site,
        source,
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True, capture_output=True)

    listed = run(tmp_path, "list", PYTHONPATH=site)
    assert "Never repeats a color." in listed.stdout and "broken does not load" in listed.stderr
    assert (
        json.loads(
            run(tmp_path, "play", "path", "stride:step=5", "--json", PYTHONPATH=site).stdout
        )["result"]["cost"]
        == 15
    )
    with Server(tmp_path, PYTHONPATH=site) as server:
        assert [entry["name"] for entry in server.get("/v1/algorithms")["broken"]] == ["broken"]
        assert [
            server.play("path", name)["result"]["cost"] for name in ("stride", "first-fit")
        ] == [3, 2]
        assert server.finish(server.play("path"))["result"]["cost"] == 2
        ended = server.finish(server.play("dying"))
        assert (ended["status"], ended["failure"]["reason"]) == ("aborted", "crashed")


class Forgetful(Algorithm):
    """Keeps counting from game to game."""

    used = 0

    def color(self, batch, view):
        self.used += len(batch.vertices)
        return range(self.used - len(batch.vertices) + 1, self.used + 1)


class Boastful(Adversary):
    """Forces two colors only from those who give both first vertices color 1."""

    def play(self, rng):
        colors = yield Reveal(1)
        yield Reveal(1, [(0, 1)] if colors == [1] else [])

    def claims(self, outcome):
        yield Claim("at least 2 colors", outcome.distinct_colors, at_least=2)


def test_the_checks_catch_what_they_are_for():
    with pytest.raises(AssertionError, match="same seed gave another game"):
        check_algorithm(Forgetful)
    with pytest.raises(AssertionError, match="forfeited"):
        check_algorithm(lambda batch, view: [1] * len(batch.vertices))
    with pytest.raises(AssertionError, match="claim is false"):
        check_adversary(Boastful)


@pytest.mark.parametrize(
    "error", [LimitError("too large for me"), IllegalMove("not mine", "improper", edge="none")]
)
def test_an_algorithm_cannot_write_its_own_verdict(error):
    def quitter(batch, view):
        raise error

    game = play("forest", quitter)
    assert (game.status, game.failure.kind) == ("forfeited", "crashed")
