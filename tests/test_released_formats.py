"""What a release has stored must open in every later one. Never regenerate the fixtures."""

import gzip
import json
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic import command
from batchcolor.app.store.database import alembic_config
from batchcolor.app.store.schema import VERSION_TABLE

from batchcolor import Game, play, verify
from batchcolor.formats import Dataset
from batchcolor.game.record import unpack_board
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


@pytest.mark.parametrize(
    ("name", "cost", "optimum"), [("prices", 40, 33), ("independence", 30, 26), ("source", 3, 2)]
)
def test_a_version_1_transcript_with_later_kinds_of_evidence_verifies_and_replays(
    name, cost, optimum
):
    path = FIXTURES / f"transcript-1-{name}.json.gz"
    stored = json.loads(gzip.decompress(path.read_bytes()))
    assert verify(stored).ok and stored["game"]["result"]["optimum"]["lower"] == optimum
    assert play(path, "first-fit", optimum_seconds=0).result.cost == cost


def restored(name, file):
    file.write_bytes(gzip.decompress((FIXTURES / f"{name}.db.gz").read_bytes()))
    with closing(sqlite3.connect(file)) as database, database:
        # Its open games would have expired by now.
        database.execute("UPDATE turns SET shown = ?", [time.time()])
    return f"sqlite:///{file}"


def copied(source_url, target_url, version):
    """The same rows, in the tables that the migrations up to that version make."""
    source = sa.create_engine(source_url)
    target = sa.create_engine(target_url.replace("postgresql:", "postgresql+psycopg:"))
    with source.connect() as reading, target.begin() as writing:
        command.upgrade(alembic_config(writing), version)
        (tables := sa.MetaData()).reflect(reading)
        for table in tables.sorted_tables:
            if table.name != VERSION_TABLE and (rows := reading.execute(table.select()).all()):
                there = sa.Table(table.name, sa.MetaData(), autoload_with=writing)
                writing.execute(there.insert(), [row._asdict() for row in rows])
                if "number" in table.primary_key and "id" in table.c:
                    writing.execute(
                        sa.select(sa.func.setval(f"{table.name}_number_seq", len(rows)))
                    )
    source.dispose()
    target.dispose()
    return target_url


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_version_1_database_reads_back_and_its_open_work_goes_on(kind, tmp_path, request):
    saved = json.loads(gzip.decompress((FIXTURES / "database-1.json.gz").read_bytes()))
    url = restored("database-1", tmp_path / "games.db")
    with closing(sqlite3.connect(tmp_path / "games.db")) as database, database:
        # Version 1 kept a long parameter in each game's document.
        [(game_id, text)] = database.execute(
            "SELECT id, document FROM games WHERE status = 'finished' AND NOT withheld LIMIT 1"
        )
        (long := json.loads(text))["adversary"]["params"]["long"] = [*range(5000)]
        database.execute("UPDATE games SET document = ? WHERE id = ?", [json.dumps(long), game_id])
    if kind == "postgresql":
        url = copied(url, request.getfixturevalue("postgres").new_database(), "1")
    with Server(tmp_path, BATCHCOLOR_DATABASE_URL=url) as server:
        assert contains(server.get(f"/v1/games/{game_id}"), long)
        assert "4999" not in json.dumps([g["adversary"] for g in server.get("/v1/games")["items"]])
        assert all(game["created"] for game in server.get("/v1/games", owner="")["items"])
        for route, answer in saved["answers"].items():
            assert contains(server.http.get(route).json(), answer), route
        assert server.finish(saved["open_game"])["result"]["cost"] == 6
        assert server.ended(saved["queued_game"])["result"]["cost"] == 4
        assert server.ended(saved["open_tournament"])["progress"] == {"done": 40, "total": 40}
        for graph, cost in saved["graphs"].items():
            assert server.play(f"replay:graph={graph}", "first-fit")["result"]["cost"] == cost


def test_a_version_2_database_reads_back_and_its_contest_goes_on(tmp_path):
    saved = json.loads(gzip.decompress((FIXTURES / "database-2.json.gz").read_bytes()))
    url = restored("database-2", tmp_path / "games.db")
    with Server(tmp_path, BATCHCOLOR_DATABASE_URL=url) as server:
        for route, answer in saved["answers"].items():
            assert contains(server.http.get(route).json(), answer), route
            assert not route.endswith("transcript") or verify(answer).ok
        while (dealt := server.http.post(f"{saved['open_entry']}/games")).status_code == 200:
            server.finish(dealt.json())
        assert [game["cost"] for game in server.get(saved["open_entry"])["games"]] == [4, 6]


def test_a_version_1_checkpoint_resumes_with_a_script_s_own_classes(tmp_path):
    checkpoint = shutil.copy(FIXTURES / "checkpoint-1.jsonl", tmp_path)
    words = [sys.executable, FIXTURES / "checkpoint-1.py", checkpoint]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.stderr == "Resuming after 4 of 6 games.\n"
    assert done.stdout == "3301212299416793 4 4 4 2 2 2\n"


def test_stored_bookings_keep_their_pools_and_cancellations():
    transcript = json.loads((FIXTURES / "transcript-1-bookings.json").read_text())
    rounds = (FIXTURES / "rounds-1-bookings.bin").read_bytes()
    board = unpack_board(Game.model_validate(transcript["game"]), [rounds])
    upload = Dataset.unpack((FIXTURES / "upload-2.bin").read_bytes())
    edges = [[0, 1], [0, 2], [2, 3], [0, 4], [1, 4], [2, 4], [3, 4]]
    assert upload.graph.edges.tolist() == board.graph().edges.tolist() == edges
    assert verify(transcript).ok and board.colors.tolist() == [1, 2, 2, 1, 3]
