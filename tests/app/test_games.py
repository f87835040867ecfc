import csv
import io
import json
import sys

import pytest

import batchcolor
from batchcolor import Client
from tests.support.bots import bot, gated_bot, moves
from tests.support.corpus import corpus
from tests.support.processes import example, script, until

FOREST = {"name": "forest", "params": {"k": 3}}
PATH = script((2, [[0, 1]]), (2, [[1, 2], [2, 3]]))


def test_all_three_ways_to_play_give_one_result(server):
    with example(sys.executable, "bot.py") as url:
        games = [
            server.play(FOREST, "first-fit"),
            server.play(FOREST, url),
            server.finish(server.play(FOREST)),
        ]
    for game in games:
        result = game["result"]
        assert (result["cost"], result["vertices"], result["ratio"]) == (
            6,
            154,
            {"lower": 3, "upper": 3},
        )
        assert result["optimum"] == {"lower": 2, "upper": 2, "exact": True, "method": "bipartite"}
        assert result["bounds"][0]["holds"] is True
        assert server.get(f"/v1/games/{game['id']}") == game
        assert batchcolor.verify(server.get(f"/v1/games/{game['id']}/transcript")).ok


def test_an_upload_says_how_it_was_read_and_its_game_speaks_in_its_terms(server):
    table = "guest,from,to,booked\n=ann,4 May 2026,6 May 2026,2\nbo,5 May 2026,9 May 2026,1\n"
    upload = server.http.post("/v1/graphs?filename=stays.csv&batch_column=booked", content=table)
    upload, reading = upload.json(), "2 intervals from from to to, in 2 waves by booked"
    assert (upload["filename"], upload["reading"], upload["waves"]) == ("stays.csv", reading, 2)
    assert upload["preview"] == {
        "columns": ["name", "start", "end", "wave"],
        "rows": [line.split(",") for line in table.splitlines()[1:]],
    }
    assert server.http.get(f"/v1/graphs/{upload['id']}").json() == upload
    adversary = f"replay:graph={upload['id']}"
    assert "stays.csv" not in server.http.post("/v1/games", json={"adversary": adversary}).text
    with Client(server.url) as client:
        game = client.play(adversary, "first-fit")
        assert (game.filename, game.reading) == ("stays.csv", reading)
        assert (game.colors, list(game.colors_by_name.items())) == (
            [1, 2],
            [("=ann", 2), ("bo", 1)],
        )
    rows = server.http.get(f"/v1/games/{game.id}/coloring.csv").text.splitlines()
    assert rows[0] == "vertex,batch,color,best_color,start,end,wave"
    assert rows[1].startswith("'=ann,2,2,") and rows[1].endswith(",4 May 2026,6 May 2026,2")
    figure = server.http.get(f"/v1/games/{game.id}/figure.svg").text
    assert f"stays.csv: {reading}" in figure and ">2026-05-06<" in figure


@pytest.mark.corpus
def test_an_upload_is_replayed_under_its_own_names(server):
    data = (corpus() / "dimacs" / "anna.col").read_bytes()
    graph = server.http.post("/v1/graphs?filename=anna.col", content=data).json()
    game = server.play(
        {"name": "replay", "params": {"graph": graph["id"], "batches": 4, "order": "random"}},
        "dsatur",
    )
    result = game["result"]
    assert (
        (graph["vertices"], graph["edges"]) == (result["vertices"], result["edges"]) == (138, 493)
    )
    assert (result["optimum"]["lower"], result["optimum"]["upper"], result["batches"]) == (
        11,
        11,
        4,
    )
    rows = list(
        csv.reader(io.StringIO(server.http.get(f"/v1/games/{game['id']}/coloring.csv").text))
    )[1:]
    colors = {row[0]: row[2:] for row in rows}
    edges = [line.split()[1:] for line in data.decode().splitlines() if line.startswith("e ")]
    assert all(colors[u][0] != colors[v][0] and colors[u][1] != colors[v][1] for u, v in edges)


def test_an_illegal_move_changes_nothing_and_a_repeated_one_is_harmless(server):
    game = server.play(PATH)
    assert (game["adversary"], game["seed"], game["status"]) == (None, None, "playing")
    improper = server.move(game, 1, [1, 1])
    assert (improper.status_code, improper.json()["edge"]) == (422, [0, 1])
    assert improper.headers["content-type"] == "application/problem+json"
    for colors in ([1, True], [1, 2.0], [1, "2"], [1, 0], [1, 2**31], [1], None):
        assert server.move(game, 1, colors).status_code == 422
    assert server.get(f"/v1/games/{game['id']}") | {"token": game["token"]} == game

    second = server.move(game, 1, [1, 2]).json()
    assert second["batch"] == {
        "index": 2,
        "vertices": [2, 3],
        "edges": [[1, 2], [2, 3]],
        "forbidden": [[2], []],
        "intervals": None,
    }
    assert server.move(game, 1, [1, 2]).json() == second
    assert [
        server.move(game, *move).status_code for move in ((1, [2, 1]), (1, [True, 2]), (3, [1]))
    ] == [409] * 3
    assert server.move(game | {"token": "guess"}, 2, [1, 2]).status_code == 403
    ended = server.move(game, 2, [1, 2]).json()
    assert ended["status"] == "finished" and server.move(game, 2, [1, 2]).json() == ended


def test_a_game_can_be_resigned_or_run_out_of_time(server):
    game = server.play(PATH)
    server.move(game, 1, [1, 2])
    resigned = server.http.delete(f"/v1/games/{game['id']}").json()
    assert (resigned["status"], resigned["failure"]["kind"]) == ("forfeited", "resigned")
    transcript = server.get(f"/v1/games/{game['id']}/transcript")
    assert (len(transcript["rounds"]), transcript["unanswered"]["batch"]["index"]) == (1, 2)
    assert (
        server.http.delete(f"/v1/games/{game['id']}").status_code
        == server.move(game, 2, [1, 2]).status_code
        == 409
    )

    late = server.play(PATH, move_seconds=0.05)
    assert server.ended(f"/v1/games/{late['id']}")["failure"]["kind"] == "timeout"


def test_a_lying_adversary_aborts_an_interactive_game(server):
    game = server.play(script((2, [[0, 1]]), (1, [[0, 2], [1, 2]]), graph_class="bipartite"))
    assert server.move(game, 1, [1, 2]).json()["status"] == "aborted"
    assert server.play(script())["result"]["ratio"] == {"lower": 1, "upper": 1}


def test_a_remote_adversary_meets_posted_moves(server):
    with example(sys.executable, "adversary.py") as url:
        assert server.finish(server.play(url))["result"]["cost"] == 2


def test_a_slow_game_is_accepted_and_can_be_cancelled(server):
    with gated_bot() as slow:
        replies = [
            server.http.post("/v1/games?wait=0.1", json={"adversary": PATH, "algorithm": slow.url})
            for _ in "ab"
        ]
        assert [reply.status_code for reply in replies] == [202, 202]
        cancelled, kept = (reply.headers["location"] for reply in replies)
        until(lambda: len(moves(slow)) == 2)
        assert server.http.delete(cancelled).json()["failure"]["kind"] == "cancelled"
        slow.released.set()
        assert server.ended(kept)["status"] == "finished"
    assert server.get(cancelled)["status"] == "aborted"


def test_fifty_hanging_bots_hold_up_no_other_game(server):
    with gated_bot() as hanging:
        request = {"adversary": PATH, "algorithm": hanging.url, "move_seconds": 150}
        stuck = [
            server.http.post("/v1/games?wait=0", json=request).headers["location"]
            for _ in range(50)
        ]
        until(lambda: len(moves(hanging)) == 50)
        with bot() as prompt:
            others = [
                server.play(FOREST, "first-fit"),
                server.play(FOREST, prompt.url),
                server.finish(server.play(FOREST)),
            ]
        assert [game["status"] for game in others] == ["finished"] * 3
        assert {server.get(route)["status"] for route in stuck} == {"playing"}
        hanging.released.set()
        assert {server.ended(route)["status"] for route in stuck} == {"finished"}


def test_the_list_is_filtered_and_paged(server):
    with bot() as remote:
        ids = [server.play(PATH, {"url": remote.url, "name": "it's 100%"})["id"] for _ in range(5)]
    first = server.get("/v1/games", algorithm="it's 100%", status="finished", limit=3)
    second = server.get("/v1/games", algorithm="it's 100%", cursor=first["next_cursor"])
    assert [game["id"] for game in first["items"] + second["items"]] == ids[::-1]
    assert second["next_cursor"] is None


@pytest.mark.parametrize(
    ("body", "advice"),
    [
        (
            {"adversary": "forest", "algoritm": "first-fit"},
            "algoritm is unknown (known: adversary, algorithm,",
        ),
        ({}, "adversary is required"),
        ({"adversary": "frest"}, "Did you mean forest?"),
        ({"adversary": "forest", "seed": True}, "seed"),
        ({"adversary": "forest:k=7"}, "27,255,690 vertices"),
        ({"adversary": "forest", "algorithm": "two-batches"}, "intervals"),
        ({"adversary": "forest", "algorithm": "mine.py:Bot"}, "a server runs no files"),
        ({"adversary": "replay:file=games.db"}, "a server opens no files"),
        ({"adversary": "replay:graph=abc"}, "abc"),
        ({"adversary": "forest", "optimum_seconds": 1e6}, "BATCHCOLOR_MAX_OPTIMUM_SECONDS"),
        ('{"adversary": ', "must be JSON"),
        ('{"adversary": "\\ud800"}', "must be JSON"),
        ("[" * 5000, "BATCHCOLOR_MAX_NESTING"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_request_says_what_to_change(server, body, advice):
    reply = server.http.post(
        "/v1/games", content=body if isinstance(body, str) else json.dumps(body)
    )
    assert (reply.status_code, reply.headers["content-type"]) == (422, "application/problem+json")
    assert advice in reply.json()["detail"]


def test_unknown_things_are_problems_too(server):
    replies = [
        server.http.get(route)
        for route in ("/v1/games/abc", "/v1/games/%00", "/v1/nothing", "/v1/games?colour=1")
    ]
    assert [(reply.status_code, reply.json()["status"]) for reply in replies] == [
        (404, 404)
    ] * 3 + [(422, 422)]


def test_metrics_and_the_log_follow_the_games(server):
    game = server.play(PATH, "first-fit")
    assert f"game={game['id']} status=finished" in server.log.read_text()
    metrics = server.http.get("/metrics").text
    assert (
        'batchcolor_games_total{status="finished"}' in metrics
        and 'route="/v1/games",status="201"' in metrics
    )


FORM = {"Content-Type": "application/x-www-form-urlencoded"}


@pytest.mark.parametrize(
    ("request_", "status"),
    [
        ({"files": {"file": b"1 2\n2 3\n"}}, 422),
        ({"content": b"1 22 3", "headers": FORM}, 422),
        ({"content": b"1 2\n2 3", "headers": FORM}, 201),
        ({"content": b"Bw", "headers": FORM}, 201),
    ],
)
def test_an_upload_that_curl_has_mangled_is_refused(server, request_, status):
    reply = server.http.post("/v1/graphs", **request_)
    assert (reply.status_code, "--data-binary" in reply.text) == (status, status == 422)
