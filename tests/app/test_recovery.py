"""Damaged rows, absent players and dead servers cost no more than they must."""

import json
from datetime import datetime, timedelta

import psutil
import pytest

import batchcolor
from tests.support.bots import bot, gated_bot, moves, reply
from tests.support.processes import Server, first_fit, script, until

EDGE = script((2, [[0, 1]]), (1, []))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """A test that stops it starts it again."""
    (scratch := (folder := tmp_path_factory.mktemp("recovery")) / "scratch").mkdir()
    with Server(folder, TMPDIR=scratch) as running:
        yield running


def test_deep_and_damaged_rows_stop_no_loop_and_no_list(server):
    with gated_bot() as slow:
        deep, damaged, expiring, sound = (server.play(EDGE) for _ in range(4))
        nested = json.loads("[" * 210 + "]" * 210)
        request = {"adversary": script([[0, 1]], [nested])}
        server.change("UPDATE games SET request = ? WHERE id = ?", json.dumps(request), deep["id"])
        for game in (damaged, expiring):
            server.change("UPDATE games SET opening = '{', document = '' WHERE id = ?", game["id"])
        request = {"adversaries": [EDGE], "algorithms": [slow.url]}
        tournament = server.http.post("/v1/tournaments", json=request).headers["location"]
        damage = "UPDATE tournaments SET request = '[]', document = '{}' WHERE id = ?"
        server.change(damage, tournament.split("/")[-1])
        request = {"name": "Week 3", "adversaries": [EDGE]}
        lost, kept = (server.http.post("/v1/contests", json=request).json()["id"] for _ in "ab")
        for contest in (lost, kept):
            entry = server.http.post(f"/v1/contests/{contest}/entries").headers["location"]
        server.change("UPDATE contests SET document = '' WHERE id = ?", lost)
        server.change("UPDATE entries SET document = '' WHERE contest = ?", lost)

        since = datetime.fromisoformat(deep["created"]) - timedelta(milliseconds=1)
        assert len(server.get("/v1/games", since=since)["items"]) == 4
        assert len(server.get("/v1/tournaments", since=since)["items"]) == 1
        assert [contest["id"] for contest in server.get("/v1/contests")["items"]] == [kept]
        server.finish(server.http.post(f"{entry}/games").json())
        assert server.ended(entry)["status"] == "finished"
        server.change("DELETE FROM entries WHERE contest = ?", lost)
        for game in (expiring, sound):
            server.run_out(game)
        assert server.ended(f"/v1/games/{sound['id']}")["failure"]["kind"] == "expired"
        assert server.ended(f"/v1/games/{expiring['id']}")["failure"]["kind"] == "internal"
        ended = [f"/v1/games/{deep['id']}", f"/v1/games/{damaged['id']}", tournament]
        statuses = [server.http.delete(route).json()["status"] for route in ended]
        assert statuses == ["forfeited", "aborted", "aborted"]
        assert server.get("/v1/games", status="playing")["items"] == []


def test_a_restart_harms_no_clock_and_no_tournament_and_leaves_no_file(server):
    scratch = server.folder / "scratch"
    about = {"graph_class": "any", "k": 1}

    def one_vertex(call):
        return reply({"batch": {"size": 1} if call.body["index"] == 1 else None})

    with bot(one_vertex, about) as adversary, gated_bot(until_call=2) as slow:
        request = {"adversaries": [adversary.url], "algorithms": [slow.url], "repetitions": 20}
        route = server.http.post("/v1/tournaments", json=request).headers["location"]
        until(lambda: len(moves(slow)) > 2)
        timed = server.play(EDGE, move_seconds=600)
        server.kill()
        server.run_out(timed)
        until(lambda: not any(scratch.iterdir()))
        server.change("DELETE FROM replicas")  # as happens ten seconds later

        adversary.verify_request = lambda *_: False  # It hangs up on everyone.
        slow.released.set()
        server.start()
        assert "remote adversary" in until(lambda: server.get(route)["detail"])
        assert server.move(timed, 1, first_fit(timed["batch"])).json()["batch"]["index"] == 2
        del adversary.verify_request
        assert server.ended(route)["standings"][0]["finished"] == 20
        # The clock runs again.
        server.run_out(timed)
        assert server.ended(f"/v1/games/{timed['id']}")["failure"]["kind"] == "timeout"

        for process in [*psutil.Process(server.process.pid).children(), server]:
            process.kill()
        [left] = scratch.iterdir()
        server.start()
        assert not left.exists()


def test_behind_a_proxy_a_loopback_bot_is_refused_and_one_under_way_forfeits(tmp_path):
    with Server(tmp_path) as server, gated_bot() as slow, bot() as local:
        request = {"adversaries": [EDGE], "algorithms": [slow.url, "dsatur"], "repetitions": 3}
        route = server.http.post("/v1/tournaments", json=request).headers["location"]
        server.stop()
        server.start(BATCHCOLOR_ALLOWED_HOSTS="arena.example")
        standings = server.ended(route)["standings"]
        for url in (local.url, local.url.replace("127.0.0.1", "localhost")):
            request = {"adversary": EDGE, "algorithm": url}
            answer = server.http.post("/v1/games", json=request, headers={"Host": "arena.example"})
            assert answer.status_code == 422 and "BATCHCOLOR_BOT_NETWORKS" in answer.text
    assert [(s["rank"], s["finished"], s["forfeits"]) for s in standings] == [(1, 3, 0), (2, 0, 3)]
    assert not local.calls


def test_a_client_sends_nothing_for_this_machine_through_a_proxy(server, monkeypatch):
    with bot() as proxy:
        for name in ("HTTP_PROXY", "http_proxy", "ALL_PROXY"):
            monkeypatch.setenv(name, proxy.url)
        for name in ("NO_PROXY", "no_proxy"):
            monkeypatch.delenv(name, raising=False)
        with batchcolor.Client(server.url, api_key="secret") as client:
            assert client.algorithms()
    assert not proxy.calls
