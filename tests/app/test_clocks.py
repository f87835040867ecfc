"""A slow or failing server costs an entrant nothing. Two replicas run in this process."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

import pytest
from batchcolor.app.jobs import interactive, workers
from batchcolor.app.jobs.admission import Admission
from batchcolor.app.jobs.recording import Recorder
from batchcolor.app.keys import Caller
from batchcolor.app.refusals import Forbidden, Unavailable
from batchcolor.app.service import Service
from batchcolor.app.settings import Settings
from batchcolor.app.store.work import Replica

from batchcolor.contests.request import ContestRequest
from tests.support.bots import bot, reply
from tests.support.processes import script

ANN, TEACHER = Caller("ann"), Caller("teacher", admin=True)
MOVE = b'{"batch": 1, "colors": [1, 2]}'
MOVE_SECONDS = 3000


@pytest.fixture(scope="module")
def replicas(tmp_path_factory):
    """Their chores do not run, so each test says what happens when."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BATCHCOLOR_DATABASE_URL", f"sqlite:///{tmp_path_factory.mktemp('two')}/db")
        patch.setattr(workers, "start_method", lambda: "loky")
        pair = [Service(Settings.load("127.0.0.1", workers=1)) for _ in "ab"]
    yield pair
    for replica in pair:
        replica.stop()


@pytest.fixture
def wait(replicas, monkeypatch):
    """Lets seconds pass at once, with both replicas up all along."""
    now, skipped = time.time, [0]
    monkeypatch.setattr(time, "time", lambda: now() + skipped[0])
    monkeypatch.setattr(Replica, "steady_since", 0)
    monkeypatch.setattr(Replica, "last_seen", lambda _, replica_id: replica_id and time.time())

    def wait(seconds):
        skipped[0] += seconds

    return wait


@contextmanager
def held_up(owner, name, call):
    """Starts the call, and keeps it at that method until the block ends. Gives its future."""
    reached, released, method = Event(), Event(), getattr(owner, name)

    def slowly(*args):
        if not reached.is_set():
            reached.set()
            released.wait()
        return method(*args)

    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(1) as thread:
        patch.setattr(owner, name, slowly)
        future = thread.submit(call)
        try:
            assert reached.wait(60)
            yield future
        finally:
            released.set()


def enter(replica, adversary=None):
    adversaries = [adversary or script((2, [[0, 1]]))]
    request = ContestRequest(name="Week 3", adversaries=adversaries, move_seconds=MOVE_SECONDS)
    return replica.entries.begin(replica.contests.open(request, TEACHER).id, None, ANN)


def deal(replica):
    return json.loads(replica.entries.next_game(enter(replica).id, ANN))


def post(replica, game, body=MOVE):
    answer = replica.interactive.move(game["id"], game["token"], body, ANN, time.time())
    return json.loads(answer)["status"]


def test_a_move_sent_again_to_another_replica_does_not_make_the_first_late(
    replicas, wait, monkeypatch
):
    one, other = replicas
    monkeypatch.setattr(interactive, "_VERDICT_SECONDS", 0)
    game = deal(one)
    with held_up(Recorder, "end", lambda: post(one, game)) as first:
        wait(MOVE_SECONDS + 5)
        with pytest.raises(Unavailable, match="send the move again"):
            post(other, game)
    assert first.result() == post(other, game) == "finished"


def test_a_large_move_that_is_slow_to_read_is_in_time(replicas, wait):
    one, other = replicas
    game, large = deal(one), MOVE + b" " * 100_000
    with held_up(Admission, "read_move", lambda: post(other, game, large)) as move:
        wait(MOVE_SECONDS + 5)
        for replica in replicas:
            replica.interactive.expire_if_due(game["id"])
        with pytest.raises(Forbidden):
            post(other, game | {"token": "guess"}, large)
    assert move.result() == "finished"


def test_a_move_that_the_server_failed_to_judge_may_come_again(replicas, wait, monkeypatch):
    def fail(*_):
        raise Unavailable("the game's worker was lost")

    game = deal(one := replicas[0])
    with monkeypatch.context() as patch, pytest.raises(Unavailable):
        patch.setattr(one.interactive, "_judge", fail)
        post(one, game)
    wait(MOVE_SECONDS + 5)
    assert post(one, game) == "finished"


def test_an_entrant_is_absent_only_while_not_waiting_for_a_game(replicas, wait):
    one, other = replicas
    waiting, gone, closed_out = (enter(one) for _ in range(3))
    one.contests.close(closed_out.contest, TEACHER)

    def statuses_after(seconds):
        wait(seconds)
        other.entries.end_idle_ones()
        return [one.contests.entry(e.id, ANN).status for e in (waiting, gone, closed_out)]

    with held_up(Admission, "seat", lambda: one.entries.next_game(waiting.id, ANN)) as dealing:
        other.entries.end_idle_ones()
        assert statuses_after(11) == ["playing", "playing", "abandoned"]
        assert statuses_after(50) == ["playing", "abandoned", "abandoned"]
    assert json.loads(dealing.result())["batch"]


def test_an_adversary_that_fails_before_its_first_batch_costs_no_game(replicas):
    def one_vertex(call):
        batch = {"size": 1} if call.body["index"] == 1 else None
        return reply(b"", 500) if is_down else reply({"batch": batch})

    one, is_down = replicas[0], False
    with bot(one_vertex, {"graph_class": "any"}) as adversary:
        entry, is_down = enter(one, adversary.url), True
        for _ in range(3):
            with pytest.raises(Unavailable, match="cannot be dealt"):
                one.entries.next_game(entry.id, ANN)
        is_down = False
        assert json.loads(one.entries.next_game(entry.id, ANN))["batch"]["vertices"] == [0]
