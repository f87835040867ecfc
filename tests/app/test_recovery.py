"""Damaged rows, absent players and dead servers cost no more than they must."""

import json
import sqlite3
from contextlib import closing

import psutil

import batchcolor
from tests.support.bots import bot, gated_bot, moves, reply
from tests.support.processes import Server, first_fit, script, until

EDGE = script((2, [[0, 1]]), (1, []))


def change(server, statement, *values):
    with closing(sqlite3.connect(server.database, timeout=30)) as database, database:
        assert database.execute(statement, values).rowcount == 1


def test_deep_and_damaged_rows_stop_no_loop_and_no_list(tmp_path):
    with Server(tmp_path) as server, gated_bot() as slow:
        deep, damaged, expiring, sound = (server.play(EDGE) for _ in range(4))
        nested = json.loads("[" * 210 + "]" * 210)
        request = {"adversary": script([[0, 1]], [nested])}
        change(server, "UPDATE games SET request = ? WHERE id = ?", json.dumps(request), deep["id"])
        for game in (damaged, expiring):
            change(server, "UPDATE games SET opening = '{', document = '' WHERE id = ?", game["id"])
        request = {"adversaries": [EDGE], "algorithms": [slow.url]}
        tournament = server.http.post("/v1/tournaments", json=request).headers["location"]
        change(server, "UPDATE tournaments SET request = '[]', document = '{}'")

        assert len(server.get("/v1/games")["items"]) == 4
        assert len(server.get("/v1/tournaments")["items"]) == 1
        for game in (expiring, sound):
            change(server, "UPDATE turns SET allowed = 0 WHERE game = ?", game["id"])
        assert server.ended(f"/v1/games/{sound['id']}")["failure"]["kind"] == "expired"
        assert server.ended(f"/v1/games/{expiring['id']}")["failure"]["kind"] == "internal"
        ended = [f"/v1/games/{deep['id']}", f"/v1/games/{damaged['id']}", tournament]
        statuses = [server.http.delete(route).json()["status"] for route in ended]
        assert statuses == ["forfeited", "aborted", "aborted"]
        assert server.get("/v1/games", status="playing")["items"] == []


def test_a_restart_harms_no_clock_and_no_tournament_and_leaves_no_file(tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    about = {"graph_class": "any", "k": 1}

    def one_vertex(call):
        return reply({"batch": {"size": 1} if call.body["index"] == 1 else None})

    server = Server(tmp_path, TMPDIR=scratch)
    with server, bot(one_vertex, about) as adversary, gated_bot(until_call=2) as slow:
        request = {"adversaries": [adversary.url], "algorithms": [slow.url], "repetitions": 20}
        route = server.http.post("/v1/tournaments", json=request).headers["location"]
        until(lambda: len(moves(slow)) > 2)
        timed = server.play(EDGE, move_seconds=0.5)
        server.kill()
        until(lambda: not any(scratch.iterdir()))
        change(server, "DELETE FROM replicas")  # as happens ten seconds later

        adversary.verify_request = lambda *_: False  # It hangs up on everyone.
        slow.released.set()
        server.start()
        assert "remote adversary" in until(lambda: server.get(route)["detail"])
        assert server.move(timed, 1, first_fit(timed["batch"])).json()["batch"]["index"] == 2
        del adversary.verify_request
        assert server.ended(route)["standings"][0]["finished"] == 20
        # The clock runs again.
        assert server.ended(f"/v1/games/{timed['id']}")["failure"]["kind"] == "timeout"

        for process in [*psutil.Process(server.process.pid).children(), server]:
            process.kill()
        [left] = scratch.iterdir()
        server.start()
        assert not left.exists()


def test_a_bot_whose_address_is_refused_after_the_start_forfeits(tmp_path):
    behind_a_proxy = {"BATCHCOLOR_ALLOWED_HOSTS": "arena.example"}
    with gated_bot() as slow:
        with Server(tmp_path) as server:
            request = {"adversaries": [EDGE], "algorithms": [slow.url, "dsatur"], "repetitions": 3}
            route = server.http.post("/v1/tournaments", json=request).headers["location"]
            server.stop()
        with Server(tmp_path, **behind_a_proxy) as server:
            standings = server.ended(route)["standings"]
    assert [(s["rank"], s["finished"], s["forfeits"]) for s in standings] == [(1, 3, 0), (2, 0, 3)]


def test_a_client_sends_nothing_for_this_machine_through_a_proxy(server, monkeypatch):
    with bot() as proxy:
        for name in ("HTTP_PROXY", "http_proxy", "ALL_PROXY"):
            monkeypatch.setenv(name, proxy.url)
        for name in ("NO_PROXY", "no_proxy"):
            monkeypatch.delenv(name, raising=False)
        with batchcolor.Client(server.url, api_key="secret") as client:
            assert client.algorithms()
    assert not proxy.calls
