"""Contests in the databases of releases 2 and 3. Never regenerate the fixtures."""

import gzip
import json
from contextlib import closing

import pytest
import sqlalchemy as sa
from batchcolor.app.store.database import Database

from tests.support.processes import Server
from tests.support.school import begin, play_out
from tests.test_released_formats import FIXTURES, contains, copied, restored


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_the_games_of_a_version_2_contest_learn_which_it_is(kind, tmp_path, request):
    url = restored("database-2", tmp_path / "games.db")
    if kind == "postgresql":
        url = copied(url, request.getfixturevalue("postgres").new_database(), "2")
    with closing(Database(url)) as database, database.reading() as connection:
        named, dealt = (
            sorted(map(tuple, connection.execute(sa.text(query))))
            for query in (
                "SELECT id, entry, contest FROM games WHERE contest IS NOT NULL",
                "SELECT game, entry, contest FROM deals, entries WHERE entries.id = entry",
            )
        )
    assert named == dealt != []


@pytest.mark.slow
def test_a_version_3_database_reads_back_and_its_contest_goes_on(tmp_path):
    saved = json.loads(gzip.decompress((FIXTURES / "database-3.json.gz").read_bytes()))
    url, contest = restored("database-3", tmp_path / "games.db"), saved["contest"]
    with Server(tmp_path, BATCHCOLOR_DATABASE_URL=url) as server:
        for route, answer in saved["answers"].items():
            assert contains(server.get(route), answer), route
        assert server.finish(saved["open_practice"])["result"]["cost"] == 3
        assert server.http.post(f"{contest}/practice").status_code == 201
        assert len(play_out(server, begin(server, contest))) == 4
        assert server.http.delete(contest).json()["status"] == "closed"
        assert server.get(f"/v1/games/{saved['open_practice']['id']}")["adversary"]
