"""Whatever one key asks for, the others can still play."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
import pytest
from batchcolor.app.jobs.quota import Quota

import batchcolor
from batchcolor.workers.process import Cancelled
from tests.support.processes import Server, script, until

KEYS = "ann:ann-0123456789abcdef,bo:bo-0123456789abcdef"
ANN, BO = ({"Authorization": f"Bearer {name}-0123456789abcdef"} for name in ("ann", "bo"))
LONG_SEARCH = {"optimum_seconds": 300}
HARD = "random-graph:n=300,p=0.5"


@pytest.fixture(scope="module")
def keyed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keyed")
    with Server(folder, "--workers", "1", BATCHCOLOR_API_KEYS=KEYS) as server:
        server.http.headers.update(BO)
        yield server


def test_a_holder_has_a_place_however_many_another_takes():
    quota, withdrawn = Quota(2), threading.Event()
    withdrawn.set()
    with ExitStack() as held:
        for holder in ("ann", "ann", "bo"):
            held.enter_context(quota.place(holder, withdrawn))
        for holder in ("ann", "bo"):
            with pytest.raises(Cancelled):
                held.enter_context(quota.place(holder, withdrawn))
    with quota.place("bo", withdrawn), quota.place("bo", withdrawn):
        pass


def test_a_freed_place_goes_to_the_next_in_line():
    quota, served = Quota(1), []

    def take(number):
        with quota.place("ann"):
            served.append(number)

    with ThreadPoolExecutor(3) as threads, quota.place("ann"):
        for number in range(3):
            threads.submit(take, number)
            until(lambda number=number: len(quota._waiting) > number)
    assert served == [0, 1, 2]


def test_small_work_ends_while_another_key_s_long_work_goes_on(keyed):
    post = keyed.http.post
    game = {"adversary": HARD, "algorithm": "first-fit"} | LONG_SEARCH
    tournament = {"adversaries": [HARD], "algorithms": ["dsatur"], "repetitions": 9} | LONG_SEARCH
    started = [post("/v1/games?wait=0", json=game, headers=ANN) for _ in range(3)]
    started.append(post("/v1/tournaments", json=tournament, headers=ANN))
    small = "random-graph:n=20,p=0.5"
    assert keyed.play(small, "first-fit")["result"]["optimum"]["exact"]
    assert keyed.finish(keyed.play(small))["status"] == "finished"
    ours = post("/v1/tournaments", json={"adversaries": [small], "algorithms": ["dsatur"]})
    assert keyed.ended(ours.headers["location"])["status"] == "finished"
    for reply in started:
        assert keyed.http.delete(reply.headers["location"], headers=ANN).status_code == 200


def test_a_long_script_is_stored_once_and_only_a_worker_reads_it(keyed):
    size = 40_000
    long = script((size, [[v, v + 1] for v in range(size - 1)]))
    edges = long["params"]["batches"][0]["edges"]
    request = {"adversaries": [long], "algorithms": ["first-fit"], "repetitions": 3}
    route = keyed.http.post("/v1/tournaments", json=request).headers["location"]
    assert keyed.ended(route)["standings"][0]["finished"] == 3
    page = keyed.http.get("/v1/games", params={"tournament": route.split("/")[-1]})
    listed = page.json()["items"]
    assert len(page.content) < 10_000 and len(listed) == 3

    game = keyed.get(f"/v1/games/{listed[0]['id']}")
    assert game["adversary"]["params"]["batches"][0]["edges"] == edges
    transcript = keyed.get(f"/v1/games/{game['id']}/transcript")
    assert transcript["game"]["adversary"] == game["adversary"] and batchcolor.verify(transcript).ok
    # The stub can stand for the script in a new request.
    again = {"name": "script", "params": listed[0]["adversary"]["params"]}
    assert keyed.finish(keyed.play(again))["adversary"] == game["adversary"]


def test_a_huge_bad_body_costs_the_server_s_process_little_memory(keyed):
    process, game = psutil.Process(keyed.process.pid), keyed.play("forest")
    lists = "[" + "[]," * 1_500_000 + "[]]"

    def peak():
        with open(f"/proc/{process.pid}/status") as status:  # noqa: PTH123
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) * 1024

    before, token = peak(), {"X-Game-Token": game["token"]}
    move = f'{{"batch": 1, "colors": {lists}}}'
    reply = keyed.http.post(f"/v1/games/{game['id']}/moves", content=move, headers=token)
    assert reply.json()["reason"] == "wrong-length"
    body = f'{{"adversary": {{"name": "forest", "params": {{"k": {lists}}}}}}}'
    assert "k: Input should be a valid integer" in keyed.http.post("/v1/games", content=body).text
    # As Python objects, the lists would take 20 times their bytes.
    assert peak() - before < 10 * len(lists)


@pytest.mark.parametrize("depth", [40, 210, 300, 5000])
@pytest.mark.parametrize("padding", [0, 100_000])
def test_nesting_inside_a_string_is_limited(keyed, depth, padding):
    deep = "[" * depth + "]" * depth
    player = f'script:batches=[{{"intervals":[[0,1]]}},{{"intervals":{deep}}}]'
    for route, body in (
        ("games", {"adversary": player}),
        ("tournaments", {"adversaries": [player], "algorithms": ["first-fit"]}),
    ):
        reply = keyed.http.post(f"/v1/{route}", content=json.dumps(body) + " " * padding)
        assert reply.status_code == 422
        assert ("BATCHCOLOR_MAX_NESTING" if depth < 200 else "recursion limit") in reply.text


def test_overlaps_are_limited_over_the_whole_game(monkeypatch):
    monkeypatch.setenv("BATCHCOLOR_MAX_EDGES", "1000")
    game = batchcolor.play(
        "random-intervals:n=100,omega=1000000000,batches=50", "kierstead-trotter"
    )
    assert (game.status, game.failure.kind) == ("aborted", "limit") and game.failure.batch < 30
