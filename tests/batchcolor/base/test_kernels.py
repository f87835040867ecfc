"""How kernels are compiled and cached, and whose time that takes."""

import importlib.util
import json
import signal
import subprocess
import sys
import time
from threading import Timer

import networkx as nx
import numpy as np
import pytest

import batchcolor
from batchcolor import Graph
from batchcolor.base import clock
from batchcolor.offline.budget import Budget
from batchcolor.offline.solver import solve
from tests.support.processes import environment, run

MODULE = """
import numpy as np
from batchcolor.base.kernels import Int32s, Kernel

def scaled(value):
    return 2 * value

@Kernel
def pick(values: Int32s, at: int) -> int:
    return scaled(values[at])

if __name__ == "__main__":
    pick.load()
    print(pick(np.arange(5, dtype=np.int32), 4))
"""
VALUES = np.arange(5, dtype=np.int32)


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Imports a module with one kernel afresh, as a new process would, and loads the kernel."""
    (path := tmp_path / "picking.py").write_text(MODULE)

    def afresh(**changes):
        spec = importlib.util.spec_from_file_location("picking", path)
        monkeypatch.setitem(sys.modules, "picking", module := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(module)
        vars(module).update(changes)
        module.pick.load()
        return module.pick

    return afresh


def was_compiled(kernel):
    return not kernel.compiled.stats.cache_hits


def test_bounds_are_checked_and_no_other_type_is_compiled_for(load):
    pick = load()
    with pytest.raises(IndexError):
        pick(VALUES, 5)
    with pytest.raises(TypeError):
        pick(VALUES.astype(float), 1)


def test_the_cache_is_used_repaired_and_never_stale(load, tmp_path):
    assert was_compiled(load()) and not was_compiled(load())
    for suffix in ("nbc", "nbi"):
        (damaged,) = tmp_path.glob(f"__pycache__/*.{suffix}")
        damaged.write_bytes(damaged.read_bytes()[:50])
        assert load()(VALUES, 4) == 8 and not was_compiled(load())
    assert load(scaled=lambda value: 3 * value)(VALUES, 4) == 12


@pytest.mark.parametrize("has_a_home", [True, False])
def test_an_install_that_cannot_be_written_to(load, tmp_path, monkeypatch, has_a_home):
    # A file where a folder must go stops even root.
    (blocked := tmp_path / "__pycache__").touch()
    for variable in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(variable, str(tmp_path / "home" if has_a_home else blocked))
    assert load()(VALUES, 4) == 8
    assert was_compiled(load()) != has_a_home


def test_processes_that_start_cold_together_tell_the_user_once(tmp_path):
    (tmp_path / "picking.py").write_text(MODULE)
    env = environment(tmp_path, NUMBA_CACHE_DIR=tmp_path / "cache")
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "env": env}
    command = [sys.executable, tmp_path / "picking.py"]
    processes = [subprocess.Popen(command, **options) for _ in range(3)]
    printed, told = zip(*(process.communicate() for process in processes), strict=True)
    assert printed == ("8\n",) * 3
    (notice,) = "".join(told).splitlines()
    assert "compiling" in notice


def test_compiling_is_on_no_clock_and_loading_is_on_that_of_a_search(load, monkeypatch):
    from batchcolor.base import compiling

    def color(batch, view):
        load()
        return [vertex + 1 for vertex in batch.vertices]

    monkeypatch.setattr(compiling, "_tell", _slow_notice)
    budget = Budget(1000, on_clock=True)
    game = batchcolor.play("crown:n=2", color, move_seconds=1000)
    assert game.status == "finished" and budget.left > 990
    assert all(played["seconds"] < 10 for played in game.transcript()["rounds"])
    with clock.loading():
        _slow_notice(None)
    assert budget.left < 0


_SKEW = [0.0]


def _slow_notice(folder):
    _SKEW[0] += 5000


@pytest.fixture(autouse=True)
def skewed_clocks(monkeypatch):
    """Time leaps when `_slow_notice` is called, so no test has to wait."""

    class Skewed:
        perf_counter = monotonic = staticmethod(lambda: time.monotonic() + _SKEW[0])

    monkeypatch.setattr(clock, "time", Skewed)


def test_a_worker_is_not_killed_while_it_compiles_but_is_afterwards(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import time\n"
        "from batchcolor.base import clock\n"
        "def color(batch, view):\n"
        "    with clock.loading():\n"
        "        time.sleep(1 if batch.index == 1 else 0)\n"
        "    time.sleep(0 if batch.index == 1 else 100)\n"
        "    return [v + 1 for v in batch.vertices]\n"
    )
    done = run(tmp_path, "play", "random-tree", "mine.py:color", "--move-seconds", 0.2, "--json")
    failure = json.loads(done.stdout)["failure"]
    assert (failure["kind"], failure["batch"]) == ("timeout", 2)


@pytest.mark.parametrize("objective", ["colors", "sum"])
def test_ctrl_c_reaches_a_search(compiled, objective):
    graph = Graph.from_edges(600, nx.fast_gnp_random_graph(600, 0.05, 1).edges)
    Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        solve(graph, objective, seconds=10_000)


def test_small_jobs_never_load_numba():
    program = """
import sys, batchcolor
from batchcolor.offline.solver import solve
for adversary in ("forest:k=3", "random-tree:n=3000", "random-intervals:n=500"):
    assert batchcolor.play(adversary, "dsatur", seed=1).result.optimum.exact
graph = batchcolor.Graph.from_edges(24, [(v, (v + d) % 24) for v in range(24) for d in (1, 4, 6)])
assert all(solve(graph, objective, work=10).exact for objective in ("colors", "sum"))
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)
