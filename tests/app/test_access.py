"""Who may do what, the limits, and what stays hidden."""

import gzip
import json
import shutil
import socket

import pytest
from batchcolor.app.settings import Settings

from batchcolor import InputError
from tests.support.bots import gated_bot, moves
from tests.support.processes import Server, script, until

EDGE = script((2, [[0, 1]]), (1, []))
KEYS = {name: f"{name}-0123456789abcdef" for name in ("ann", "bo", "teacher")}
ANN, BO, TEACHER = ({"Authorization": f"Bearer {key}"} for key in KEYS.values())


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    """A server with keys and small limits, under a memory cap."""
    if not shutil.which("prlimit"):
        pytest.skip("prlimit is not installed")
    folder = tmp_path_factory.mktemp("school")
    lines = [f"{name}:{key}" + ":admin" * (name == "teacher") for name, key in KEYS.items()]
    (folder / "keys.txt").write_text("# The class\r\n" + "\r\n".join(lines), encoding="utf-16")
    limits = {
        "OPEN_GAMES": 2,
        "OPEN_TOURNAMENTS": 1,
        "BODY_BYTES": 100_000,
        "FILE_BYTES": 1_000_000,
    }
    limits |= {"IDLE_SECONDS": 777, "REQUESTS_PER_SECOND": 50}
    env = {f"BATCHCOLOR_MAX_{name}": value for name, value in limits.items()}
    cap = ["prlimit", f"--data={2**30}"]
    with Server(folder, "--keys", "keys.txt", wrapper=cap, OPENBLAS_NUM_THREADS=1, **env) as server:
        yield server


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "evil.example"},
        {"Origin": "http://evil.example"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Origin": "http://127.0.0.1:1"},
    ],
    ids=str,
)
def test_a_web_page_cannot_drive_a_local_server(server, headers):
    reply = server.http.post("/v1/games", content='{"adversary": "forest"}', headers=headers)
    assert reply.status_code == server.http.get("/v1/games", headers=headers).status_code == 403


def test_the_server_s_own_pages_may_call_it(server):
    assert server.play(EDGE, headers={"Origin": server.url, "Sec-Fetch-Site": "same-origin"})[
        "batch"
    ]


def test_beyond_loopback_it_needs_keys_and_keeps_bots_off_private_ranges(monkeypatch):
    with pytest.raises(InputError, match="--no-keys"):
        Settings.load("0.0.0.0")
    assert Settings.load("127.0.0.1").guard.refusal("10.0.0.1") is None
    assert Settings.load("0.0.0.0", no_keys=True).guard.refusal("127.0.0.1")
    monkeypatch.setenv("BATCHCOLOR_API_KEYS", "ann:tiny")
    with pytest.raises(InputError, match="entry 1") as refusal:
        Settings.load("0.0.0.0")
    assert "tiny" not in str(refusal.value)


def test_only_an_owner_or_an_admin_ends_work(school):
    for route in ("/v1/games", "/v1/adversaries", "/metrics"):
        assert school.http.get(route).status_code == 401
        assert school.http.get(route, headers={"Authorization": "Bearer wrong"}).status_code == 401
    assert school.http.get("/healthz").status_code == 200

    first, second = (school.play(EDGE, headers=ANN) for _ in "ab")
    assert school.move(first | {"token": second["token"]}, 1, [1, 2], ANN).status_code == 403
    assert school.http.delete(f"/v1/games/{first['id']}", headers=BO).status_code == 403
    assert (
        school.http.delete(f"/v1/games/{first['id']}", headers=ANN).json()["status"] == "forfeited"
    )
    assert (
        school.http.delete(f"/v1/games/{second['id']}", headers=TEACHER).json()["status"]
        == "aborted"
    )

    with gated_bot() as slow:
        request = {"adversaries": [EDGE], "algorithms": [slow.url]}
        route = school.http.post("/v1/tournaments", json=request, headers=ANN).headers["location"]
        assert (
            "BATCHCOLOR_MAX_OPEN_TOURNAMENTS"
            in school.http.post("/v1/tournaments", json=request, headers=ANN).text
        )
        assert school.http.delete(route, headers=BO).status_code == 403
        assert school.http.delete(route, headers=ANN).json()["status"] == "cancelled"
    written = school.log.read_bytes() + b"".join(
        path.read_bytes() for path in school.folder.glob("games.db*")
    )
    assert not any(secret.encode() in written for secret in (*KEYS.values(), first["token"]))


def test_open_games_are_limited_and_idle_ones_expire(school):
    games = [school.play(EDGE, headers=BO) for _ in "ab"]
    refused = school.http.post("/v1/games", json={"adversary": EDGE}, headers=BO)
    assert refused.status_code == 429 and "BATCHCOLOR_MAX_OPEN_GAMES" in refused.text
    for game in games:
        school.change("UPDATE turns SET allowed = allowed - 777 WHERE game = ?", game["id"])
    until(lambda: not school.sql("SELECT 1 FROM turns"))
    ended = school.http.get(f"/v1/games/{games[1]['id']}", headers=BO).json()
    assert ended["failure"]["kind"] == "expired"


@pytest.mark.parametrize(
    ("route", "body", "status", "limit"),
    [
        ("games", b" " * 200_000, 413, "BODY_BYTES"),
        ("games", iter([b" " * 60_000] * 3), 413, "BODY_BYTES"),
        ("games", {"adversary": script((10**12, []))}, 422, "VERTICES"),
        ("games", {"adversary": "random-graph:n=100000,p=0.5"}, 422, "EDGES"),
        ("games", {"adversary": "random-tree:batches=999999999"}, 422, "BATCHES"),
        ("games", {"adversary": "random-intervals:n=100000,omega=10000"}, 422, "EDGES"),
        ("games", {"adversary": "forest", "move_seconds": 1e6}, 422, "MOVE_SECONDS"),
        (
            "tournaments",
            {"adversaries": ["forest"], "algorithms": ["dsatur"], "repetitions": 10**30},
            422,
            "TOURNAMENT_GAMES",
        ),
        ("graphs", b"p edge 99999999999 0\n", 413, "VERTICES"),
        ("graphs", gzip.compress(bytes(50_000_000)), 413, "FILE_BYTES"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_past_a_limit_the_answer_names_it(school, route, body, status, limit):
    content = json.dumps(body) if isinstance(body, dict) else body
    reply = school.http.post(f"/v1/{route}", content=content, headers=ANN)
    assert reply.status_code == status and f"BATCHCOLOR_MAX_{limit}" in reply.json()["detail"]


def test_a_huge_declared_body_is_refused_before_it_is_sent(server):
    with socket.create_connection(("127.0.0.1", server.http.base_url.port)) as connection:
        connection.sendall(
            b"POST /v1/games HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999999999\r\n\r\n"
        )
        assert connection.recv(12) == b"HTTP/1.1 413"


def test_the_request_rate_is_limited_for_each_key(school):
    statuses = (school.http.get("/v1/nothing", headers=TEACHER) for _ in range(3000))
    refused = next(reply for reply in statuses if reply.status_code == 429)
    assert "REQUESTS_PER_SECOND" in refused.text and refused.headers["retry-after"]
    assert school.http.get("/v1/games", headers=BO).status_code == 200


def everything_readable(server, ids):
    """The answer of every GET route in the API's own description, for each id."""
    paths = [
        path for path, methods in server.get("/openapi.json")["paths"].items() if "get" in methods
    ]
    routes = {
        path.replace("{id}", work) for path in paths if path != "/v1/adversaries" for work in ids
    }
    routes |= {f"{route}?games=true" for route in routes} | {
        "/",
        "/v1/games?adversary=interval-hidden",
    }
    texts = []
    for route in sorted(routes - {"/v1/algorithms"}):
        with server.http.stream("GET", route) as reply:
            texts.append(
                next(reply.iter_text()) if route.endswith("/events") else reply.read().decode()
            )
    return "\n".join(texts)


def test_nothing_hidden_leaks_while_a_game_or_a_tournament_runs(tmp_path):
    hidden = {"seed": 987654321987, "hide_k": True}
    with Server(tmp_path) as server, gated_bot(until_call=3) as remote:
        url = remote.url.replace("//", "//team:hunter2@") + "?key=sesame"
        request = {
            "adversaries": ["interval-hidden:q=1"],
            "algorithms": [url, "first-fit"],
            "repetitions": 3,
        }
        answers = [server.http.post("/v1/tournaments", json=request | hidden).json()]
        until(lambda: server.get(f"/v1/tournaments/{answers[0]['id']}")["progress"]["done"] >= 3)
        request = {"adversary": "interval-hidden:q=1", "algorithm": url}
        answers += [server.http.post("/v1/games?wait=0", json=request | hidden).json()]
        answers += [opened := server.play("interval-hidden:q=1", **hidden)]
        answers += [server.move(opened, 1, [1] * 12).json()]
        ids = {answer["id"] for answer in answers[:3]} | {
            call.body["game_id"] for call in moves(remote)
        }
        assert server.get("/v1/games", adversary="interval-hidden")["items"] == []
        running = everything_readable(server, ids) + json.dumps(
            [answers, [c.body for c in remote.calls]]
        )

        remote.released.set()
        server.finish(opened)
        seeds = [
            game["seed"]
            for game in until(
                lambda: server.get(f"/v1/tournaments/{answers[0]['id']}", games=True)["games"]
            )
        ]
        server.ended(f"/v1/games/{answers[1]['id']}")
        ended = everything_readable(server, ids)
    for secret in (
        "interval-hidden",
        "4q colors",
        '"q":',
        "987654321987",
        "[2,8,",
        *map(str, seeds),
    ):
        assert secret not in running and secret in ended
    assert '"k":2' not in running
    assert not any(
        secret in running + ended + server.log.read_text() for secret in ("hunter2", "sesame")
    )
