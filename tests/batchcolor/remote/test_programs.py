import json
import os
import shlex
import signal
import subprocess
import sys
import threading
from random import Random

import psutil
import pytest

from batchcolor import Batch, Client, InputError, Rules, View, hunt, play, tournament
from batchcolor.game.board import Board
from batchcolor.graphs.graph import NO_EDGES
from batchcolor.plugins.loading import dismiss, load_player
from batchcolor.requests.specs import parse_spec
from batchcolor.requests.venue import Venue
from batchcolor.testing.bot_checks import check_bot
from tests.support.games import graph_of
from tests.support.processes import (
    BATCHCOLOR,
    ROOT,
    environment,
    example,
    is_gone,
    script,
    started,
    until,
)

VERTEX = script((1, []))
#: Its request does not fit into a pipe.
LARGE = script((30_000, []))
ANSWER = """echo '{"colors": [1]}'"""
#: Leaves a child in its group, and a daemon in a session of its own; then lists all three.
FORKS = "sleep 300 & a=$!; b=$(setsid sleep 300 >/dev/null & echo $!); echo $$ $a $b >p; mv p pids"


def shell(code):
    return f"cmd:sh -c {shlex.quote(code)}"


def listed(folder):
    until((folder / "pids").exists)
    return [int(pid) for pid in (folder / "pids").read_text().split()]


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    binary = tmp_path_factory.mktemp("with space") / "a.out"
    flags = ["-std=c++11", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["g++", *flags, ROOT / "examples" / "bot.cpp", "-o", binary], check=True)
    return f"cmd:'{binary}'"


@pytest.mark.parametrize("adversary", ["forest:k=3", "random-intervals:n=300,batches=7"])
def test_the_cpp_example_plays_first_fit(compiled, adversary):
    game = play(adversary, compiled, seed=1)
    assert (game.algorithm.name, game.algorithm.url) == (compiled, None)
    assert graph_of(game).nodes == graph_of(play(adversary, "first-fit", seed=1)).nodes


def test_a_program_is_checked_hunted_served_and_entered(compiled):
    assert [trial.passed for trial in check_bot(compiled, 20)] == [True] * 9
    worst = hunt(compiled, graph_class="forest", vertices=4, games=60, seed=1, seconds=100)
    assert worst.result.cost == 3
    result = tournament(["forest:k=[2,3]"], [compiled], workers=1)
    assert [game.cost for game in result.games] == [4, 6] and not result.warnings
    assert shlex.split(result.games[0].link)[3] == compiled
    with example(BATCHCOLOR, "bot", compiled, "--port") as url:
        assert play("forest:k=3", url).result.cost == 6


@pytest.mark.parametrize(
    ("adversary", "code", "kind", "reason", "said"),
    [
        (VERTEX, "echo oops >&2; exit 3", "crashed", "disconnected", "status 3"),
        (LARGE, "kill -SEGV $$", "crashed", "disconnected", "Segmentation fault"),
        (VERTEX, "sleep 300 & exit 0", "crashed", "disconnected", "status 0"),
        (VERTEX, "exec >&-; sleep 300", "crashed", "disconnected", "closed its output"),
        (VERTEX, "echo thinking", "malformed", "bad-json", "standard error"),
        (VERTEX, "echo [1]", "malformed", "wrong-shape", '"colors"'),
        (VERTEX, "cat /dev/zero", "malformed", "too-large", "REPLY_BYTES"),
        (LARGE, "yes", "timeout", None, "did not read"),
        (VERTEX, "yes ''", "timeout", None, "no answer"),
        (VERTEX, "yes flood >&2", "timeout", None, "flood\n    flood"),
        (VERTEX, "printf {; sleep 300", "timeout", None, "newline"),
        (VERTEX, """sed 's/.*/{"colors": [1]}/'""", "timeout", None, "std::endl"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_program_gets_the_verdicts_of_a_bot(adversary, code, kind, reason, said):
    failure = play(adversary, shell(code), move_seconds=0.25 if kind == "timeout" else 30).failure
    assert (failure.kind, failure.reason) == (kind, reason)
    assert said in failure.detail and len(failure.detail) < 4000


@pytest.mark.parametrize("ending", ["""echo '{"colors": [1, 1]}'""", "exit 1"])
def test_its_standard_error_is_shown_once_and_as_text(ending):
    code = rf"printf 'first\n\033[2J\377last\n' >&2; {ending}"
    detail = play(script((2, [[0, 1]])), shell(code)).failure.detail
    assert detail.endswith("ends:\n    first\n    \ufffd[2J\ufffdlast")
    assert detail.count("standard error") == 1


def test_it_reads_the_request_of_a_bot_and_may_tidy_up_at_its_end(tmp_path):
    code = r"""read -r line; printf '\r\n{"colors": [7]}\r\n'; cat; echo "$line" >seen"""
    game = play(VERTEX, shell(code))
    assert game.result.cost == 7
    seen = json.loads((tmp_path / "seen").read_text())
    assert list(seen) == ["protocol", "game_id", "rules", "batch"] and seen["game_id"] == game.id


@pytest.mark.parametrize(
    ("player", "message"),
    [
        ("cmd:", "name a program"),
        ("cmd:'a b", "no closing quotation"),
        ("cmd:a\0b", "printable"),
        ("cmd:./absent", "there is no program ./absent"),
        ("cmd:./bot.py", "not executable"),
        ("cmd:a.out", "write cmd:./a.out"),
        ({"name": "cmd:./a.out", "params": {"k": 1}}, "takes no params"),
    ],
)
def test_a_program_that_cannot_be_named_so_is_bad_input(tmp_path, player, message):
    (tmp_path / "bot.py").touch()
    (tmp_path / "a.out").touch(0o755)
    with pytest.raises(InputError, match=message):
        play(VERTEX, player)


def test_what_cannot_start_forfeits_and_no_program_is_an_adversary(tmp_path):
    (tmp_path / "a.out").touch(0o755)
    assert play(VERTEX, "cmd:./a.out").failure.kind == "unreachable"
    with pytest.raises(InputError, match="only be the algorithm"):
        play("cmd:./a.out", "first-fit")


def test_a_windows_path_keeps_its_backslashes(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        words = parse_spec(r'cmd:"C:\My Bots\a.exe" .\data #1').program.words
    assert words == (r"C:\My Bots\a.exe", r".\data", "#1")


@pytest.mark.parametrize("ending", [f"{ANSWER}; sleep 300", "exit 1"])
def test_nothing_outlives_the_game(tmp_path, ending):
    play(VERTEX, shell(f"{FORKS}; {ending}"))
    assert [psutil.pid_exists(pid) for pid in listed(tmp_path)] == [False] * 3


@pytest.mark.parametrize("end", ["dismissed", "dropped"])
def test_a_program_can_be_driven_without_a_match(tmp_path, end):
    spec = parse_spec(shell(f"{FORKS}; {ANSWER}; sleep 300"))
    algorithm, _ = load_player("algorithm", spec, Venue(), "game")
    board = Board(False, Venue().limits)
    board.add_batch(1, NO_EDGES, None)
    algorithm.start(view := View(Rules(), board, Random(0)))
    assert algorithm.color(Batch(board, 1), view) == [1]
    assert all(map(psutil.pid_exists, listed(tmp_path)))
    if end == "dismissed":
        dismiss(algorithm)
    else:
        del algorithm
    assert not any(map(psutil.pid_exists, listed(tmp_path)))


def test_games_leave_no_pipes_threads_or_processes():
    def held():
        return psutil.Process().num_fds(), threading.active_count()

    play(VERTEX, shell(ANSWER))
    before, children = held(), len(psutil.Process().children())
    for code in [ANSWER, "exit 1", "sleep 300"] * 2:
        play(LARGE, shell(code), move_seconds=0.05)
    until(lambda: all(now <= then for now, then in zip(held(), before, strict=True)), 10)
    assert len(psutil.Process().children()) <= children


@pytest.mark.parametrize(
    ("command", "victim"),
    [
        ("play", "command"),
        ("tournament", "command"),
        ("tournament", "worker"),
    ],
)
def test_nothing_outlives_a_process_that_is_killed(tmp_path, command, victim):
    player = shell(f"{FORKS}; sleep 300")
    (tmp_path / "t.toml").write_text(
        f'adversaries = ["crown"]\nalgorithms = [{json.dumps(player)}]'
    )
    words = ["crown", player] if command == "play" else ["t.toml", "--workers", 1]
    with started([BATCHCOLOR, command, *words], env=environment(tmp_path)) as process:
        family = [psutil.Process(pid) for pid in listed(tmp_path)]
        keeper = family[0].parent()
        os.kill(process.pid if victim == "command" else keeper.ppid(), signal.SIGKILL)
        until(lambda: all(map(is_gone, [*family, keeper])), 10)


def test_no_request_to_a_server_names_a_program(server, tmp_path):
    text = f"cmd:touch {tmp_path / 'ran'}"
    spellings = [text, f" {text}", text.replace("cmd", "CMD"), {"name": text}, {"url": text}]
    spellings += [{"name": "cmd", "params": {"words": ["true"]}}, "cmd://bin/true"]
    for player in spellings:
        for route, request in [
            ("games", {"adversary": "crown", "algorithm": player}),
            ("games", {"adversary": player}),
            ("tournaments", {"adversaries": ["crown"], "algorithms": [player]}),
            ("tournaments", {"adversaries": [player], "algorithms": ["first-fit"]}),
        ]:
            assert server.http.post(f"/v1/{route}", json=request).status_code == 422, request
    answers = {
        server.http.post("/v1/games", json={"adversary": "crown", "algorithm": player}).text
        for player in ("cmd:/bin/sh", "cmd:/absent")
    }
    assert len(answers) == 1, "the answer tells which files the server has"
    with Client(server.url) as client:
        with pytest.raises(InputError, match="runs no program"):
            client.play("crown", text)
        with pytest.raises(InputError, match="runs no program"):
            client.tournament(["crown"], [{"name": text}])
    assert not (tmp_path / "ran").exists()


def test_a_checkpoint_notices_a_changed_program(tmp_path):
    (tmp_path / "bot.sh").write_text(ANSWER)
    field = {"adversaries": [VERTEX], "algorithms": ["cmd:sh bot.sh"], "checkpoint": "c.jsonl"}
    assert tournament(**field, workers=1).id == tournament(**field).id
    (tmp_path / "bot.sh").write_text(ANSWER.replace("1", "2"))
    with pytest.raises(InputError, match="code or data differs"):
        tournament(**field)


def test_a_program_s_files_are_found_however_its_language_names_them(tmp_path):
    (tmp_path / "out").mkdir()
    for name in ("run", "bot.py", "w.txt", "out/Bot.class", "out/Helper.class", "other.py"):
        (tmp_path / name).touch(0o755)
    files = parse_spec("cmd:./run -m bot --weights=w.txt -cp out Bot /dev/stdin").files()
    expected = [str(tmp_path / "run"), "w.txt", "bot.py", "out/Bot.class", "out/Helper.class"]
    assert files == expected
