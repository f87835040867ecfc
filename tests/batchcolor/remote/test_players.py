import gzip
import json
import shutil
import ssl
import subprocess
import sys
import time
from base64 import b64encode

import pytest

from batchcolor import InputError, play
from batchcolor.remote import http
from batchcolor.testing.bot_checks import check_bot
from tests.support.bots import bot, honest, moves, reply
from tests.support.processes import example, first_fit, free_port, script

EDGE = script((2, [[0, 1]]))
BOMB = gzip.compress(b" " * 50_000_000)


@pytest.mark.parametrize(
    "command", [(sys.executable, "bot.py"), ("node", "bot.js")], ids=["python", "node"]
)
def test_the_example_bots_play_first_fit(command):
    if not shutil.which(command[0]):
        pytest.skip("Node is not installed")
    with example(*command) as url:
        result = play("forest:k=3", url).result
        assert (result.cost, result.optimum.upper, result.ratio.lower) == (6, 2, 3)
        assert [trial.passed for trial in check_bot(url, 20)] == [True] * 9


@pytest.mark.parametrize(
    ("answer", "kind", "reason", "shown"),
    [
        (reply(b"Traceback: KeyError", 500), "crashed", "status", "Traceback: KeyError"),
        (reply(b"no", 404), "malformed", "status", "no"),
        (reply(b"<html>Welcome</html>"), "malformed", "html", "<html>Welcome</html>"),
        (reply(b"{'colors': [1, 2]}"), "malformed", "bad-json", "{'colors': [1, 2]}"),
        (reply(b"[" * 100_000), "malformed", "bad-json", "[" * 200),
        (reply([1, 2]), "malformed", "wrong-shape", "[1, 2]"),
        (reply({"colors": [1]}), "malformed", "wrong-length", '{"colors": [1]}'),
        (reply({"colors": [1, 2.0]}), "malformed", "not-a-color", '{"colors": [1, 2.0]}'),
        (reply({"colors": [1, 1]}), "improper", None, '{"colors": [1, 1]}'),
        (reply(b"", 307, Location="/elsewhere/move"), "malformed", "redirect", None),
        (reply(b"x" * 2_000_000), "malformed", "too-large", "x" * 200),
        (reply(BOMB, Content_Encoding="gzip"), "malformed", "too-large", None),
        (reply(b"\x1b[2J\xff", 500), "crashed", "status", "\ufffd[2J\ufffd"),
        (reply({"colors": [1, 2]})[:-3], "crashed", "disconnected", '{"colors": [1, '.strip()),
        (b"SSH-2.0\r\n\r\n", "crashed", "disconnected", None),
        (b"", "crashed", "disconnected", None),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_each_bad_reply_has_its_verdict_and_is_never_asked_for_twice(
    answer, kind, reason, shown, monkeypatch
):
    monkeypatch.setenv("BATCHCOLOR_MAX_REPLY_BYTES", "1000000")
    with bot(lambda call: answer) as broken:
        game = play(EDGE, broken.url)
    failure = game.failure
    assert (game.status, failure.kind, failure.reason, failure.reply) == (
        "forfeited",
        kind,
        reason,
        shown,
    )
    assert failure.batch == 1 and failure.seconds > 0
    assert len(moves(broken)) == 1


def test_a_refused_connection_is_unreachable():
    failure = play(EDGE, f"http://127.0.0.1:{free_port()}").failure
    assert (failure.kind, failure.reason) == ("unreachable", "connect")


@pytest.mark.parametrize(
    "start", [b"HTTP/1.1 200 OK\r\nX: ", b"HTTP/1.0 200 OK\r\n\r\n"], ids=["header", "body"]
)
def test_a_reply_that_drips_forever_meets_the_total_deadline(start):
    def drip(call):
        yield start
        while True:
            time.sleep(0.02)
            yield b"a"

    with bot(drip) as dripping:
        failure = play(EDGE, dripping.url, move_seconds=0.4).failure
    assert failure.kind == "timeout" and failure.seconds >= 0.4


@pytest.mark.parametrize(
    "frame",
    [
        lambda body: b"HTTP/1.0 200 OK\r\n\r\n" + body,
        lambda body: reply(body, Connection="keep-alive"),
        lambda body: reply(gzip.compress(body), Content_Encoding="gzip"),
        lambda body: reply(b"\xef\xbb\xbf" + body),
    ],
    ids=["http-1.0", "closes-a-kept-connection", "gzip", "byte-order-mark"],
)
def test_an_unusual_but_honest_bot_never_forfeits(frame, monkeypatch):
    for variable in ("HTTP_PROXY", "http_proxy", "ALL_PROXY"):
        monkeypatch.setenv(variable, f"http://127.0.0.1:{free_port()}")
    with bot(
        lambda call: frame(json.dumps({"colors": first_fit(call.body["batch"])}).encode())
    ) as odd:
        game = play("random-tree:n=100,batches=100", odd.url.replace("127.0.0.1", "localhost"))
    assert game.status == "finished" and len(moves(odd)) == 100


def test_https_needs_a_trusted_certificate(tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost"
    command += " -addext subjectAltName=DNS:localhost"
    subprocess.run(
        [*command.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True
    )
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with bot(tls=tls) as secure:
        url = secure.url.replace("http://127.0.0.1", "https://localhost")
        assert "CERTIFICATE_VERIFY_FAILED" in play(EDGE, url).failure.detail
        monkeypatch.setattr(
            http, "_tls_context", lambda: ssl.create_default_context(cafile=certificate)
        )
        assert play(EDGE, url).status == "finished"


def test_a_bot_is_told_the_rules_and_the_batch_and_only_afterwards_the_rest():
    with bot(about={"name": "Greedy", "version": "2"}) as told:
        game = play("forest:k=2", told.url, hide_k=True, seed=987654321)
    assert (game.algorithm.name, game.algorithm.version, game.algorithm.url) == (
        "Greedy",
        "2",
        told.url,
    )
    assert [call.target for call in told.calls] == ["/", "/move", "/move", "/end"]
    for call in moves(told):
        assert set(call.body) == {"protocol", "game_id", "rules", "batch"}
        assert set(call.body["batch"]) == {"index", "vertices", "edges", "forbidden", "intervals"}
        assert call.body["rules"]["k"] is None
    assert told.calls[-1].body == game.model_dump(mode="json")


@pytest.mark.parametrize(
    "wants", [["history"], {"edges": False, "forbidden": False, "history": True}]
)
def test_a_bot_chooses_what_it_is_sent(wants):
    def all_different(call):
        return reply({"colors": [v + 1 for v in call.body["batch"]["vertices"]]})

    with bot(all_different, {"wants": wants}) as choosy:
        play(script([[0, 1]], [[1, 2]]), choosy.url)
        play(EDGE, choosy.url)
    first, second, on_edges = (call.body for call in moves(choosy))
    assert (second["batch"]["edges"], second["batch"]["forbidden"]) == (None, None)
    assert second["history"] == [{"batch": first["batch"], "colors": [1]}]
    assert on_edges["batch"]["edges"] == [[0, 1]]


@pytest.mark.parametrize("status", [200, 500])
def test_credentials_are_sent_but_never_shown(status):
    def echo(call):
        return reply({"colors": [call.target, call.headers["authorization"]]}, status)

    with bot(echo) as leaky:
        game = play(EDGE, leaky.url.replace("//", "//alice:hunter2@") + "/v2?token=sesame")
    login = b64encode(b"alice:hunter2").decode()
    call = moves(leaky)[0]
    assert (call.target, call.headers["authorization"]) == (
        "/v2/move?token=sesame",
        f"Basic {login}",
    )
    shown = json.dumps(game.transcript())
    assert "***" in shown and not any(secret in shown for secret in ("hunter2", "sesame", login))


def test_a_query_changes_none_of_the_protocol_s_words():
    last = {"batch": None, "hints": {"names": ["a", "sesame"]}}
    answers = iter([{"batch": {"size": 2, "edges": [[0, 1]]}}, last])
    promise = {"graph_class": "forest", "objective": "sum"}
    with bot(lambda call: reply(next(answers)), promise) as remote:
        game = play(f"{remote.url}?mode=a&letter=o&class=forest&goal=sum&key=sesame", "first-fit")
    assert (game.rules.graph_class, game.rules.objective, game.result.cost) == ("forest", "sum", 3)
    assert '["a", "***"]' in json.dumps(game.transcript())


@pytest.mark.parametrize(
    "end",
    [
        reply(BOMB, Content_Encoding="gzip"),
        b"HTTP/1.1 200 OK\r\nContent-Length: " + b"9" * 5000 + b"\r\n\r\n",
    ],
    ids=["gzip-bomb", "endless-length"],
)
def test_the_answer_to_the_end_harms_nothing(end, monkeypatch):
    monkeypatch.setattr(http.HttpTransport, "_decompress", lambda self: pytest.fail("it was read"))
    with bot(end=end) as remote:
        assert play(EDGE, remote.url).result.cost == 2
    assert remote.calls[-1].target == "/end"


def test_a_remote_adversary_plays():
    with example(sys.executable, "adversary.py") as url:
        game = play(url, lambda batch, view: [v + 1 for v in batch.vertices])
    assert (game.rules.graph_class, game.rules.k, game.result.edges, game.result.cost) == (
        "forest",
        2,
        3,
        4,
    )


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (reply({"batch": {"size": 3, "edges": [[0, 1], [1, 2], [0, 2]]}}), "promise"),
        (reply({"batch": {"size": 1}}), "promise"),
        (reply({"batch": {"size": "many"}}), "malformed"),
        (reply({"batch": {"vertices": [0]}}), "wrong-shape"),
        (reply(b"", 500), "status"),
    ],
    ids=["cycle", "too-many-batches", "size", "keys", "500"],
)
def test_a_bad_remote_adversary_aborts_the_game(answer, reason):
    with bot(lambda call: answer, {"graph_class": "forest", "k": 2}) as liar:
        game = play(liar.url, "first-fit")
    assert (game.status, game.failure.kind, game.failure.reason) == ("aborted", "adversary", reason)


def test_a_remote_adversary_must_declare_itself():
    with bot() as silent, pytest.raises(InputError, match="status 404"):
        play(silent.url, "first-fit")


def test_the_check_says_what_to_fix():
    def ignores_earlier_batches(call):
        call.body["batch"]["forbidden"] = [[] for _ in call.body["batch"]["vertices"]]
        return honest(call)

    with bot(ignores_earlier_batches) as forgetful:
        failed = [trial for trial in check_bot(forgetful.url, 20) if not trial.passed]
    assert failed[0].name == "edges to earlier batches" and "batch.forbidden" in failed[0].advice
