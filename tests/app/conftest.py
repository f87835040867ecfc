import os
import subprocess

import pytest
from batchcolor.app import cli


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
