"""Dask, and the Compose file. No Docker engine is needed: its commands run as plain processes."""

import re
import subprocess
import sys
from contextlib import ExitStack
from itertools import count

import httpx
import psutil
import yaml

import batchcolor
from tests.support import rogues
from tests.support.bots import bot, gated_bot, honest, moves
from tests.support.processes import BIN, ROOT, environment, free_port, started, until

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())


def test_a_dask_cluster_gives_the_same_results_though_a_worker_is_killed(tmp_path):
    port, options = free_port(), {"cwd": tmp_path, "env": environment(tmp_path, PYTHONPATH=ROOT)}
    address, local_only = (
        f"tcp://127.0.0.1:{port}",
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )
    worker = [BIN / "dask", "worker", address, "--nthreads", 1, "--no-nanny", *local_only]
    with (
        started([BIN / "dask", "scheduler", "--port", port, *local_only], port, **options),
        started(worker, **options) as first,
        started(worker, **options) as second,
    ):
        calls = count(1)

        def kill_the_worker_that_calls(call):
            """The caller is a child of one of the two workers, and is in the middle of a game."""
            if next(calls) == 3:
                ports = (remote.server_address[1],)
                next(w for w in (first, second) if is_calling(w, ports)).kill()
            return honest(call)

        with bot(kill_the_worker_that_calls) as remote:
            field = (
                ["random-graph:n=25,p=0.4,batches=2", "random-tree:n=6,batches=2"],
                ["random", remote.url, rogues.exits],
            )
            on_cluster = batchcolor.tournament(*field, repetitions=2, seed=1, dask=address)
            assert [first.poll(), second.poll()].count(None) == 1
            here = batchcolor.tournament(*field, repetitions=2, seed=1, workers=2)
    frames = [
        result.to_pandas().drop(columns=["seconds", "failure"]) for result in (on_cluster, here)
    ]
    assert frames[0].equals(frames[1]) and frames[0]["status"].value_counts().to_dict() == {
        "finished": 8,
        "forfeited": 4,
    }


def is_calling(worker, ports):
    children = psutil.Process(worker.pid).children()
    return any(
        c.raddr and c.raddr.port in ports for child in children for c in child.net_connections()
    )


def test_the_compose_file_is_valid_and_publishes_only_the_server_on_loopback():
    command = [
        BIN / "check-jsonschema",
        "--builtin-schema",
        "vendor.compose-spec",
        ROOT / "docker-compose.yml",
    ]
    assert subprocess.run(command, capture_output=True).returncode == 0
    services = COMPOSE["services"]
    assert {name: s["ports"] for name, s in services.items() if "ports" in s} == {
        "server": ["127.0.0.1:8000:8000"]
    }
    assert all("healthcheck" in service for service in services.values())
    server, database = services["server"]["environment"], services["database"]["environment"]
    assert server["PGPASSWORD"] == database["POSTGRES_PASSWORD"]
    assert server["PGPASSWORD"].startswith("${POSTGRES_PASSWORD:?")


def test_the_compose_file_s_own_commands_play_a_tournament(tmp_path, postgres):
    ports = {port: str(free_port()) for port in ("8000", "8786", "8790", "9000")}
    key = "0123456789abcdef"
    here = {"0.0.0.0": "127.0.0.1", "scheduler:": "127.0.0.1:", "172.30.1.0/24": "127.0.0.1/32"}

    def local(word):
        if word.startswith("${"):
            return f"teacher:{key}:admin,ann:ann{key}" if "API_KEYS" in word else "password"
        if word in ports or word.startswith("/source"):
            return ports.get(word) or word.replace("/source", str(ROOT))
        for theirs, ours in here.items():
            word = word.replace(theirs, ours)
        return re.sub(r"\b(8000|8786|8790|9000)\b", lambda match: ports[match[0]], word)

    with ExitStack() as stack:
        for name, port in {"scheduler": 8786, "worker": 8790, "bot": 9000, "server": 8000}.items():
            service, port = COMPOSE["services"][name], int(ports[str(port)])
            settings = {key: local(value) for key, value in service.get("environment", {}).items()}
            settings |= (
                {"BATCHCOLOR_DATABASE_URL": postgres.new_database()} if name == "server" else {}
            )
            env = environment(tmp_path, **settings)
            command = map(local, service["command"])
            stack.enter_context(started(command, port, cwd=tmp_path, env=env))
            check = [*map(local, service["healthcheck"]["test"][1:])]
            until(
                lambda c=check, e=env: subprocess.run(c, env=e, capture_output=True).returncode == 0
            )
        urls = [f"http://127.0.0.1:{ports[port]}" for port in ("9000", "8000")]
        assert httpx.get(f"{urls[1]}/v1/games", trust_env=False).status_code == 401
        done = subprocess.run(
            [sys.executable, ROOT / "examples" / "enter_bot.py", *urls],
            env=environment(tmp_path, BATCHCOLOR_API_KEY=key),
            capture_output=True,
            text=True,
        )
        with batchcolor.Client(urls[1], api_key=key) as client, gated_bot() as hanging:
            # Its one game holds the cluster's one thread, until the cancel stops that task.
            stuck = client.tournament(["forest"], [hanging.url], move_seconds=3000, wait=False)
            until(lambda: moves(hanging))
            # Meanwhile another key's tournament plays on the server's own workers.
            with batchcolor.Client(urls[1], api_key=f"ann{key}") as other:
                assert other.tournament(["forest"], ["dsatur"]).status == "finished"
            client.cancel(stuck)
            assert client.tournament(["forest"], ["dsatur"]).status == "finished"
    assert "| my bot | 12 | 0 |" in done.stdout, done.stderr
