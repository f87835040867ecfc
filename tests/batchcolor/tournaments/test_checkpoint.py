import re
import subprocess
import sys
from collections import defaultdict
from functools import partial, update_wrapper

import networkx as nx
import pytest

from batchcolor import InputError, tournament
from tests.support.bots import bot, moves
from tests.support.games import outcomes
from tests.support.processes import environment


def test_a_checkpoint_resumes_after_a_torn_line_and_refuses_another_tournament(tmp_path):
    path = tmp_path / "checkpoint.jsonl"
    with bot() as remote:
        field = {
            "adversaries": ["random-tree:n=9,batches=1"],
            "algorithms": [remote.url],
            "repetitions": 6,
            "workers": 1,
        }
        whole = tournament(**field, checkpoint=path)
        path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:5])[:-9])
        assert outcomes(tournament(**field, checkpoint=path)) == outcomes(whole)
        assert len(moves(remote)) == 6 + 3
        with pytest.raises(InputError, match="not a checkpoint of this tournament"):
            tournament(**field, seed=1, checkpoint=path)


def shifted(batch, view, by):
    return [v + by for v in batch.vertices]


def closure(by):
    return lambda batch, view: shifted(batch, view, by)


class Shifter:
    def __init__(self, by, data=None):
        self.by, self.adj, self.edges, self.data = by, {}, [], data

    def color(self, batch, view):
        return [v + self.by for v in batch.vertices]


@pytest.mark.parametrize(
    "field",
    [
        lambda n: (["forest:k=1"], [partial(shifted, by=n)]),
        lambda n: (["forest:k=1"], [closure(n)]),
        lambda n: (["forest:k=1"], [Shifter(n)]),
        lambda n: (["forest:k=1"], [update_wrapper(closure(n), shifted)]),
        lambda n: (["forest:k=1"], [Shifter(1, defaultdict(lambda: n))]),
        lambda n: (["forest:k=1"], [Shifter(1, re.compile("x" * n))]),
        lambda n: (["forest:k=1"], [Shifter(1, nx.Graph([(0, 1, {"weight": n})]))]),
        lambda n: ([{"name": "replay", "params": {"graph": nx.empty_graph(n)}}], ["dsatur"]),
    ],
    ids=["partial", "closure", "instance", "wrapper", "factory", "pattern", "weight", "graph"],
)
def test_a_player_with_other_state_is_not_given_the_games_of_the_first(tmp_path, field):
    options = {"workers": 1, "checkpoint": tmp_path / "games.jsonl"}
    first = tournament(*field(1), **options)
    assert first.games[0].status == "finished" and tournament(*field(1), **options) == first
    with pytest.raises(InputError, match="code or data differs"):
        tournament(*field(50), **options)


SCRIPT = """
import batchcolor
from helper import STEP
from random import randint
from numpy.random import permutation
START = 1
class Mine(batchcolor.Algorithm):
    class Params(batchcolor.Params):
        gap: int = 0
    needs = batchcolor.Needs()
    def color(self, batch, view):
        assert view.rules.objective in {"colors", "sum", "any other"}
        permutation(randint(1, 2))
        return [START + STEP * v + self.params.gap for v in batch.vertices]
print(batchcolor.tournament(["forest:k=1"], [Mine], workers=1, checkpoint="games").games[0].cost)
"""


def test_a_script_resumes_until_it_or_a_module_that_it_imports_plays_differently(tmp_path):
    def run(script, helper="STEP = 1"):
        (tmp_path / "cup.py").write_text(script)
        (tmp_path / "helper.py").write_text(helper)
        options = {"cwd": tmp_path, "env": environment(tmp_path), "text": True}
        return subprocess.run([sys.executable, "-B", "cup.py"], capture_output=True, **options)

    assert run(SCRIPT).stdout == "2\n"
    again = run("# A new comment.\n" + SCRIPT)
    assert (again.stdout, again.stderr) == ("2\n", "Resuming after 1 of 1 games.\n")
    assert "helper.py has changed" in run(SCRIPT, "STEP = 1; OTHER = 2").stderr
    for old, new in (("START = 1", "START = 2"), ("int = 0", "int = 1"), ("* v +", "* v -")):
        assert "code or data differs" in run(SCRIPT.replace(old, new)).stderr
