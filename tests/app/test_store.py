"""The same tests on SQLite and on PostgreSQL."""

import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from batchcolor.app.refusals import Conflict, NotFound, TooMany, Unavailable
from batchcolor.app.store.database import Database
from batchcolor.app.store.games import Games, Turn
from batchcolor.app.store.graphs import Graphs, StoredOptima
from batchcolor.app.store.schema import VERSION_TABLE, metadata
from batchcolor.app.store.tournaments import Stored, Tournaments
from batchcolor.app.store.work import Replica

from batchcolor import InputError
from batchcolor.graphs.graph import Graph
from batchcolor.offline.solver import solve
from batchcolor.requests.game_request import GameRequest
from batchcolor.requests.venue import Venue
from batchcolor.standalone.one_game import play_request
from batchcolor.tournaments.checkpoint import row_from_json
from batchcolor.tournaments.plan import Plan
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.roster import call_roll
from batchcolor.tournaments.standings import settle, summarize
from batchcolor.workers.stages import Scored

REQUEST = GameRequest(adversary="random-intervals", algorithm="first-fit", seed=2**53 - 1)


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    url = f"sqlite:///{tmp_path}/games.db"
    if request.param == "postgresql":
        url = request.getfixturevalue("postgres").new_database()
    with closing(Database(url)) as opened:
        yield opened


def opening_of(record):
    return record.game.model_copy(update={"status": "playing", "result": None})


def turn(batch, state):
    return Turn(batch, state, 1.0, True, b"open", b"{}", "here")


def test_the_migrations_give_the_schema(database):
    with database.reading() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": VERSION_TABLE})
        assert compare_metadata(context, metadata) == []


def test_a_game_ends_once_and_reads_back_whole(database):
    games, record = Games(database, 1), play_request(REQUEST)
    games.queue(REQUEST, opening_of(record), "ann", "here")
    assert b'"seed":null' in games.document(record.game.id)
    with pytest.raises(TooMany):
        games.queue(REQUEST, opening_of(play_request(REQUEST)), "ann", "here")
    assert not games.start(opening_of(record), "elsewhere")
    assert [games.end(REQUEST, record), games.end(REQUEST, record)] == [True, False]
    stored = games.record(record.game.id)
    assert stored == record and stored.game.owner == "ann"
    assert len(games.page({"adversary": "random-intervals"}, "9999999999", 5)[0]) == 1
    with pytest.raises(NotFound):
        games.document("0")


def test_of_two_moves_from_one_state_only_one_is_stored(database):
    games, game = Games(database, 1), opening_of(play_request(REQUEST))
    games.open(REQUEST, game, "", "token", turn(1, "a"))
    was = games.waiting(game.id)
    assert [games.advance(game.id, was, move, turn(2, "b")) for move in (b"first", b"second")] == [
        True,
        False,
    ]
    assert games.rounds(game.id) == (b"first", b"open")
    assert games.overdue(time.time() + 2) == [(game.id, "", None)]


def test_a_write_that_fails_halfway_leaves_nothing(database):
    games, game = Games(database, 1), opening_of(play_request(REQUEST))
    games.open(REQUEST, game, "", "token", turn(1, "a"))
    was = games.waiting(game.id)
    with pytest.raises(Unavailable):
        games.advance(game.id, was, None, turn(2, "b"))
    assert games.waiting(game.id).state == "a"
    # An outage would give every player more time.
    assert database.last_failure == 0


def test_a_wait_for_another_writer_is_not_on_a_player_s_clock(tmp_path):
    with closing(Database(f"sqlite:///{tmp_path}/games.db")) as database:
        games, game = Games(database, 1), opening_of(play_request(REQUEST))
        for write in (
            lambda: games.open(REQUEST, game, "", "token", turn(1, "a")),
            lambda: games.advance(game.id, games.waiting(game.id), b"move", turn(2, "b")),
        ):
            with ThreadPoolExecutor(1) as thread, database.writing():
                thread.submit(write)
                time.sleep(0.1)
                freed = time.time()
            assert games.waiting(game.id).shown >= freed


def test_only_a_departed_replica_loses_its_work(database):
    ours, theirs, game = (
        Replica(database, "ours"),
        Replica(database, "theirs"),
        opening_of(play_request(REQUEST)),
    )
    theirs.beat()
    Games(database, 1).queue(REQUEST, game, "", "theirs")
    assert ours.claim("games") == set()
    theirs.leave()
    assert ours.claim("games") == {game.id}


def test_a_tournament_stores_each_game_once_and_withholds_it_until_the_end(database):
    request = TournamentRequest(adversaries=["forest"], algorithms=["dsatur"], seed=1)
    store, plan = Tournaments(database, 1), Plan(request, call_roll(request, Venue()), Venue())
    store.add(request, plan.opening("1"), "", "here")
    records = [play_request(REQUEST) for _ in range(3)]
    row = plan.row(0, Scored(records[0], "key", [0.5]))
    stored = [
        store.add_game("1", r, row, REQUEST, record)
        for r, record in zip(("here", "here", "gone"), records, strict=True)
    ]
    assert stored == [True, True, False] and store.get("1").done == 1
    assert [*map(row_from_json, store.rows("1").values())] == [row]
    with pytest.raises(Conflict):
        Games(database, 1).document(records[0].game.id)
    assert not store.end(Stored.of(summarize(plan.opening("1"), "finished", [])))
    assert store.end(Stored.of(summarize(plan.opening("1"), "finished", settle([row]))))
    assert len(Games(database, 1).page({"tournament": "1"}, None, 5)[0]) == 1


def test_graphs_are_stored_once_and_a_bracket_serves_only_smaller_budgets(database):
    graphs, optima = Graphs(database), StoredOptima(database)
    assert (
        graphs.add(b"\0data") == graphs.add(b"\0data")
        and graphs.find(graphs.add(b"\0data")) == b"\0data"
    )
    wheel = Graph.from_edges(6, [(v, (v + 1) % 5) for v in range(5)] + [(v, 5) for v in range(5)])
    optima.keep("key", {"seconds": 5}, solve(wheel, "colors", work=0))
    assert [
        optima.find("key", b) is not None for b in ({"seconds": 5}, {"seconds": 6}, {"work": 5})
    ] == [True, False, False]
    optima.keep("key", {"work": 1}, solve(wheel, "colors", work=1))
    assert optima.find("key", {"seconds": 99}).lower == 4
    assert [optima.find("key", {"work": work}) is not None for work in (0, 1, 2)] == [0, 1, 0]


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_a_database_that_cannot_hold_unicode_is_refused(postgres, encoding):
    url = postgres.new_database(f"ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
    with pytest.raises(InputError, match=f"encoding {encoding}.*--encoding UTF8"):
        Database(url)


def test_someone_else_s_sqlite_file_is_refused_and_left_as_it_was(tmp_path):
    with closing(sqlite3.connect(file := tmp_path / "grades.db")) as theirs:
        theirs.execute("CREATE TABLE grades (name TEXT)")
    before = file.read_bytes()
    with pytest.raises(InputError, match="tables that batchcolor did not make"):
        Database(f"sqlite:///{file}")
    assert file.read_bytes() == before
