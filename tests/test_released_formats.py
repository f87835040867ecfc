"""What release 1 stored must open in every later one. Never regenerate the fixtures."""

import gzip
import json
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

from batchcolor import play, verify
from tests.support.processes import Server

FIXTURES = Path(__file__).with_name("fixtures")


def contains(new, old):
    """Later releases may add fields, and nothing else."""
    if isinstance(old, dict):
        return all(key == "checksum" or contains(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(contains, new, old))
    return new == old


def test_a_version_1_transcript_verifies_and_replays():
    path = FIXTURES / "transcript-1.json"
    assert verify(json.loads(path.read_text())).ok
    assert play({"name": "replay", "params": {"file": path}}, "first-fit").result.cost == 4


def test_a_version_1_database_reads_back_and_its_open_work_goes_on(tmp_path):
    saved = json.loads(gzip.decompress((FIXTURES / "database-1.json.gz").read_bytes()))
    server = Server(tmp_path)
    server.database.write_bytes(gzip.decompress((FIXTURES / "database-1.db.gz").read_bytes()))
    with closing(sqlite3.connect(server.database)) as database, database:
        # Its open game would have expired by now.
        database.execute("UPDATE turns SET shown = ?", [time.time()])
    with server:
        for route, answer in saved["answers"].items():
            assert contains(server.http.get(route).json(), answer), route
        assert server.finish(saved["open_game"])["result"]["cost"] == 6
        assert server.ended(saved["queued_game"])["result"]["cost"] == 4
        assert server.ended(saved["open_tournament"])["progress"] == {"done": 40, "total": 40}
        for graph, cost in saved["graphs"].items():
            assert server.play(f"replay:graph={graph}", "first-fit")["result"]["cost"] == cost


def test_a_version_1_checkpoint_resumes_with_a_script_s_own_classes(tmp_path):
    checkpoint = shutil.copy(FIXTURES / "checkpoint-1.jsonl", tmp_path)
    command = [sys.executable, FIXTURES / "checkpoint-1.py", checkpoint]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stderr == "Resuming after 4 of 6 games.\n"
    assert done.stdout == "3301212299416793 4 4 4 2 2 2\n"
