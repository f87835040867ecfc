import os
import subprocess

import pytest
from batchcolor.app import cli

from tests.support.processes import Server
from tests.support.school import as_, write_keys


@pytest.fixture
def command(tmp_path, monkeypatch, capfd):
    """Like `processes.run` in `tmp_path`, but in this process, which spares Python's start."""
    for name in [name for name in os.environ if name.startswith("BATCHCOLOR_")]:
        monkeypatch.delenv(name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))

    def run(*words, **env):
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as ending:
            for name, value in env.items():
                patch.setenv(name, value)
            cli.run([*map(str, words)])
        return subprocess.CompletedProcess(words, ending.value.code, *capfd.readouterr())

    return run


@pytest.fixture(scope="session")
def school(tmp_path_factory):
    """A server with keys for a teacher, ann and bo. Its client sends ann's."""
    write_keys(folder := tmp_path_factory.mktemp("school"), "ann", "bo")
    with Server(folder, "--keys", "keys.txt", BATCHCOLOR_MAX_EDGES=1000) as server:
        server.http.headers.update(as_("ann"))
        yield server
