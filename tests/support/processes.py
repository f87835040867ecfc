"""Real servers and commands, as child processes on loopback."""

import json
import os
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import httpx
import psutil

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
BATCHCOLOR = str(BIN / "batchcolor")


def environment(folder, **more):
    """Ours, with this interpreter's commands first, and with no settings or data of the user's."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith("BATCHCOLOR_")}
    own = {"PATH": f"{BIN}{os.pathsep}{kept['PATH']}", "XDG_DATA_HOME": str(folder / "data")}
    return kept | own | {name: str(value) for name, value in more.items()}


def run(folder, *words, **env):
    command = [BATCHCOLOR, *map(str, words)]
    return subprocess.run(
        command, cwd=folder, env=environment(folder, **env), capture_output=True, text=True
    )


def until(condition, seconds=60):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.03)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@contextmanager
def started(command, port=None, **options):
    """A process that is killed at the end, with its children; by default its output is dropped."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    # A shell's background job ignores Ctrl-C, and so would its children.
    heeds_ctrl_c = ["env", "--default-signal=INT"]
    with subprocess.Popen([*heeds_ctrl_c, *map(str, command)], **quiet | options) as process:
        try:
            if port is not None:
                until(lambda: is_listening(port) or process.poll() is not None)
                assert process.poll() is None, f"{command} did not start"
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                for child in psutil.Process(process.pid).children(recursive=True):
                    with suppress(psutil.NoSuchProcess):
                        child.kill()
            process.kill()


@contextmanager
def example(*command):
    """The URL of a program from examples/ that takes its port as its last argument."""
    port = free_port()
    with started([*command, port], port, cwd=ROOT / "examples"):
        yield f"http://127.0.0.1:{port}"


class Server:
    """`batchcolor serve`. It can be killed and started again on the same database."""

    def __init__(self, folder, *flags, wrapper=(), **env):
        self.folder, self.log = folder, folder / f"server-{id(self)}.log"
        self.database = folder / "games.db"
        self._command = [*wrapper, BATCHCOLOR, "serve", "--port", "0", "--json", *map(str, flags)]
        self._env = environment(
            folder, **{"BATCHCOLOR_DATABASE_URL": f"sqlite:///{self.database}"} | env
        )
        self.http = httpx.Client(timeout=60, trust_env=False, verify=False)

    def start(self, **env):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self._command,
                cwd=self.folder,
                env=self._env | env,
                stdout=subprocess.PIPE,
                stderr=log,
            )
        with self.process.stdout as announcement:
            line = announcement.readline()
        assert line, self.log.read_text()
        self.http.base_url = self.url = json.loads(line)["url"]
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        self.process.terminate()
        return self.process.wait(30)

    __enter__ = start

    def __exit__(self, *exception):
        self.kill()
        self.http.close()

    def sql(self, statement, *values):
        """The rows that a statement on the server's database returns. Each value has a `?`."""
        url = self._env["BATCHCOLOR_DATABASE_URL"]
        if url.startswith("sqlite"):
            connection = sqlite3.connect(self.database, timeout=30, isolation_level=None)
        else:
            import psycopg

            connection = psycopg.connect(url, autocommit=True)
            statement = statement.replace("?", "%s")
        with closing(connection):
            return connection.execute(statement, values).fetchall()

    def change(self, statement, *values):
        assert len(self.sql(f"{statement} RETURNING 1", *values)) == 1

    def run_out(self, game):
        """End the time for the open move, so that no test has to wait or to hurry."""
        self.change("UPDATE turns SET allowed = 0 WHERE game = ?", game["id"])

    def play(self, adversary, algorithm=None, headers=None, **more):
        request = {"adversary": adversary, "algorithm": algorithm, **more}
        reply = self.http.post("/v1/games", json=request, headers=headers)
        assert reply.status_code == 201, reply.text
        return reply.json()

    def move(self, game, batch, colors, headers=None):
        """`game` is the answer that opened it."""
        headers = {"X-Game-Token": game["token"], **(headers or {})}
        move = {"batch": batch, "colors": colors}
        return self.http.post(f"/v1/games/{game['id']}/moves", json=move, headers=headers)

    def finish(self, game):
        """Play an interactive game to its end with First-Fit."""
        state = self.get(f"/v1/games/{game['id']}")
        while batch := state["batch"]:
            state = self.move(game, batch["index"], first_fit(batch)).raise_for_status().json()
        return state

    def get(self, route, **params):
        return self.http.get(route, params=params).raise_for_status().json()

    def ended(self, route):
        return until(
            lambda: (work := self.get(route))["status"] not in ("queued", "playing") and work
        )


def first_fit(batch):
    """For a batch in JSON."""
    colors, earlier = {}, {v: [] for v in batch["vertices"]}
    for u, v in batch["edges"]:
        earlier[v].append(u)
    for v, forbidden in zip(batch["vertices"], batch["forbidden"], strict=True):
        taken = {*forbidden, *(colors.get(u) for u in earlier[v])}
        colors[v] = next(color for color in range(1, len(taken) + 2) if color not in taken)
    return list(colors.values())


def script(*batches, **more):
    """The `script` adversary; each batch is (size, edges) or a list of intervals."""
    given = [
        {"intervals": b} if isinstance(b, list) else {"size": b[0], "edges": b[1]} for b in batches
    ]
    return {"name": "script", "params": {"batches": given, **more}}
