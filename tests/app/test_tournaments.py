import csv
import io
import json
from concurrent.futures import ThreadPoolExecutor

import networkx as nx

import batchcolor
from tests.support.bots import bot, gated_bot, moves
from tests.support.games import outcomes
from tests.support.processes import Server, first_fit, until

ONE_MOVE = "random-tree:n=5,batches=1"


def test_a_server_plays_the_tournament_that_a_script_does(server):
    field = (["forest:k=[2,3]", "random-graph:n=80,p=0.5"], ["first-fit", "random", "cbip"])
    settings = {"repetitions": 2, "seed": 1, "optimum_seconds": 0.05}
    with batchcolor.Client(server.url) as client:
        remote = client.tournament(*field, **settings)
    local = batchcolor.tournament(*field, **settings, workers=1)
    assert outcomes(remote) == outcomes(local) and remote.unplayable == local.unplayable
    assert any(game.optimum_lower < game.optimum_upper for game in local.games)
    rows = list(
        csv.DictReader(
            io.StringIO(server.http.get(f"/v1/tournaments/{remote.id}/results.csv").text)
        )
    )
    assert [int(row["cost"]) for row in rows] == [game.cost for game in local.games]
    worst = remote.standings[0].worst
    assert server.get(worst.link)["result"]["ratio"]["lower"] == worst.ratio.lower


def test_events_follow_a_tournament_and_cancelling_keeps_what_finished(server):
    with gated_bot(until_call=3) as slow:
        request = {"adversaries": [ONE_MOVE], "algorithms": [slow.url], "repetitions": 500}
        route = server.http.post("/v1/tournaments", json=request).headers["location"]
        with server.http.stream("GET", f"{route}/events") as stream:
            events = (
                json.loads(line[6:]) for line in stream.iter_lines() if line.startswith("data: ")
            )
            done = next(event for event in events if event["progress"]["done"])["progress"]["done"]
            assert server.play("forest", "first-fit")["status"] == "finished"
            assert server.http.get(f"{route}/results.csv").status_code == 409
            cancelled = server.http.delete(route).json()
            assert [*events][-1] == cancelled
    assert cancelled["status"] == "cancelled" and done <= cancelled["standings"][0]["games"] <= 3


def test_one_graph_is_solved_once_in_any_order(server):
    graph6 = nx.to_graph6_bytes(nx.gnp_random_graph(30, 0.5, seed=1))
    solved = len(server.sql("SELECT 1 FROM optima"))
    graph = server.http.post("/v1/graphs?filename=g.g6", content=graph6).json()["id"]
    first = server.play(f"replay:graph={graph}", "first-fit")
    # With no time of their own, the later games can be exact only by the first one's search.
    later = [
        server.play(f"replay:graph={graph},order=random", name, optimum_seconds=0)
        for name in ("dsatur", "random")
    ]
    for game in later:
        assert (
            game["result"]["optimum"] == first["result"]["optimum"]
            and game["result"]["optimum"]["exact"]
        )
        assert batchcolor.verify(server.get(f"/v1/games/{game['id']}/transcript")).ok
    assert len(server.sql("SELECT 1 FROM optima")) == solved + 1


def test_two_servers_share_one_postgresql(tmp_path, postgres):
    url = postgres.new_database()
    one, other = (Server(tmp_path, BATCHCOLOR_DATABASE_URL=url) for _ in "ab")
    with one, other, ThreadPoolExecutor(2) as threads, gated_bot(until_call=30) as remote:
        game = state = one.play("random-graph:n=40,batches=20")
        played = []
        while batch := state["batch"]:
            legal = first_fit(batch)
            rivals = [legal, [1000 * batch["index"] + color for color in legal]]
            replies = [
                *threads.map(
                    lambda s, c, b=batch: s.move(game, b["index"], c), (one, other), rivals
                )
            ]
            statuses = [reply.status_code for reply in replies]
            assert sorted(statuses) == [200, 409]
            played.append(rivals[statuses.index(200)])
            state = replies[statuses.index(200)].json()
        transcript = other.get(f"/v1/games/{game['id']}/transcript")
        assert [r["colors"] for r in transcript["rounds"]] == played and batchcolor.verify(
            transcript
        ).ok

        request = {"adversaries": [ONE_MOVE], "algorithms": [remote.url], "repetitions": 60}
        route = one.http.post("/v1/tournaments", json=request).headers["location"]
        until(lambda: len(moves(remote)) > 45)
        done = until(lambda: (count := other.get(route)["progress"]["done"]) > 20 and count)
        one.kill()
        # Ten seconds of silence pass.
        dead = "id IN (SELECT replica FROM tournaments)"
        other.change(f"UPDATE replicas SET seen = seen - 10 WHERE {dead}")
        asked = len(moves(remote))
        remote.released.set()
        assert other.ended(route)["status"] == "finished"
        games = other.get(route, games=True)["games"]
        assert [game["repetition"] for game in games] == [*range(1, 61)]
        assert (
            len(other.get("/v1/games", tournament=route.split("/")[-1], limit=100)["items"]) == 60
        )
        # Only the games that were under way at the kill are played again.
        assert asked < 60 and len(moves(remote)) - asked <= 60 - done

        with postgres.frozen():
            hanging = threads.submit(other.http.get, "/v1/games")
            until(lambda: other.http.get("/healthz").status_code == 503)
            assert hanging.result().status_code == other.http.get("/v1/games").status_code == 503
        until(lambda: other.http.get("/healthz").status_code == 200)
        postgres.stop()
        assert other.http.get("/v1/games").status_code == 503
        postgres.start()
        assert other.play("forest", "first-fit")["status"] == "finished"


def test_hanging_bots_in_one_tournament_do_not_shut_out_another(server):
    with gated_bot() as hanging, bot() as prompt:
        request = {"adversaries": [ONE_MOVE], "repetitions": 40, "move_seconds": 150}
        stuck = server.http.post("/v1/tournaments", json=request | {"algorithms": [hanging.url]})
        until(lambda: len(moves(hanging)) == 16)
        other = server.http.post("/v1/tournaments", json=request | {"algorithms": [prompt.url]})
        assert server.ended(other.headers["location"])["standings"][0]["finished"] == 40
        assert server.http.delete(stuck.headers["location"]).json()["progress"]["done"] == 0
        assert len(moves(hanging)) == 16
