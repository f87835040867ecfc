"""What is acknowledged stays, whatever happens to the server."""

import random
import resource
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import httpx
import psutil
import pytest

from tests.support.bots import gated_bot, moves
from tests.support.processes import Server, first_fit, is_gone, run, until

LONG = "random-tree:n=3000,batches=3000"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """A test that stops it starts it again."""
    with Server(tmp_path_factory.mktemp("durable"), "--workers", "1") as running:
        yield running


def test_games_read_back_after_a_restart_and_open_ones_go_on(server):
    with gated_bot() as slow:
        finished = server.play("random-intervals", "two-batches")
        half = server.play("forest:k=3")
        server.move(half, 1, first_fit(half["batch"]))
        routes = [
            f"/v1/games/{game['id']}{rest}"
            for game in (finished, half)
            for rest in ("", "/transcript")
        ]
        before = [server.get(route) for route in routes]
        request = {"adversary": "forest:k=2", "algorithm": slow.url}
        running = server.http.post("/v1/games?wait=0", json=request).headers["location"]
        until(lambda: moves(slow))

        workers = psutil.Process(server.process.pid).children(recursive=True)
        assert server.stop() == 0 and "Traceback" not in server.log.read_text()
        until(lambda: all(map(is_gone, workers)))
        slow.released.set()
        server.start()
        assert [server.get(route) for route in routes] == before
        assert server.finish(half)["result"]["cost"] == 6
        assert server.ended(running)["result"]["cost"] == 4


def test_an_acknowledged_move_survives_five_kills_under_load(server):
    rng = random.Random(0)
    with ThreadPoolExecutor(4) as threads:
        games = [server.play(LONG) for _ in range(4)]
        acknowledged = {game["id"]: {} for game in games}

        def keep_moving(game):
            with suppress(httpx.TransportError):
                state = server.get(f"/v1/games/{game['id']}")
                while batch := state["batch"]:
                    colors = [10_000 * batch["index"] + rng.randrange(10_000)]
                    state = server.move(game, batch["index"], colors).raise_for_status().json()
                    acknowledged[game["id"]][batch["index"]] = colors

        def count():
            return sum(map(len, acknowledged.values()))

        for _ in range(5):
            goal, players = (
                count() + rng.randint(4, 30),
                [threads.submit(keep_moving, game) for game in games],
            )
            until(lambda goal=goal: count() >= goal)
            workers = psutil.Process(server.process.pid).children(recursive=True)
            server.kill()
            for player in players:
                player.result()
            server.start()
            assert workers and until(lambda workers=workers: all(map(is_gone, workers)))
        for game_id, sent in acknowledged.items():
            stored = {
                r["batch"]["index"]: r["colors"]
                for r in server.get(f"/v1/games/{game_id}/transcript")["rounds"]
            }
            assert sent.items() <= stored.items()


def test_a_full_disk_or_a_lost_file_gives_503_and_no_half_written_game(server):
    before = server.get("/v1/games")["items"]
    game = server.play("forest:k=3")
    colors = first_fit(game["batch"])
    # Past this size limit, every write to the database's log fails as on a full disk.
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (8192, resource.RLIM_INFINITY))
    assert server.move(game, 1, colors).status_code == 503
    assert (
        server.http.post(
            "/v1/games", json={"adversary": "forest", "algorithm": "dsatur"}
        ).status_code
        == 503
    )
    until(lambda: server.http.get("/healthz").status_code == 503)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)

    newest, *others = server.get("/v1/games")["items"]
    assert (newest["id"], others) == (game["id"], before)
    assert server.get(f"/v1/games/{game['id']}")["batch"] == game["batch"]
    assert server.move(game, 1, [color + 1 for color in colors]).status_code == 200
    elsewhere = server.database.rename(server.folder / "moved.db")
    assert server.move(game, 2, []).status_code == 503
    elsewhere.rename(server.database)


def test_an_adversary_that_replays_differently_aborts_its_game(server):
    game = server.play("random-graph", seed=1)
    reseeded = """replace(request, '"seed":1,', '"seed":2,')"""
    server.change(f"UPDATE games SET request = {reseeded} WHERE id = ?", game["id"])
    server.change("UPDATE turns SET state = 'in no worker' WHERE game = ?", game["id"])
    assert server.move(game, 1, first_fit(game["batch"])).json()["failure"]["reason"] == "diverged"


def test_a_newer_database_is_refused_untouched(tmp_path):
    path = tmp_path / "newer.db"
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("CREATE TABLE batchcolor_version AS SELECT '999' AS version_num")
    before = path.read_bytes()
    done = run(tmp_path, "serve", "--port", "0", BATCHCOLOR_DATABASE_URL=f"sqlite:///{path}")
    assert done.returncode == 2 and "newer batchcolor" in done.stderr
    assert path.read_bytes() == before and [*tmp_path.iterdir()] == [path]
