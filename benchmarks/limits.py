"""The memory that a server's default limits allow. Run: python -m benchmarks.limits"""

import json
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import httpx
import psutil


def play(http: httpx.Client, adversary: object, algorithm: str = "first-fit") -> str:
    request = {"adversary": adversary, "algorithm": algorithm, "move_seconds": 600}
    request["optimum_seconds"] = 0
    reply = http.post("/v1/games?wait=3600", content=json.dumps(request, separators=(",", ":")))
    assert reply.raise_for_status().json()["status"] == "finished", reply.text[-500:]
    return reply.headers["location"]


def largest_crown(http: httpx.Client) -> None:
    with http.stream("GET", play(http, "crown:n=8944") + "/transcript") as transcript:
        for _ in transcript.raise_for_status().iter_bytes():
            pass


def largest_graph(http: httpx.Client) -> None:
    play(http, "random-graph:n=2000000,p=0.0000099,batches=4")


def largest_script(http: httpx.Client) -> None:
    edges = [[v, v + 1] for v in range(1_900_000)]
    play(http, {"name": "script", "params": {"batches": [{"size": 2_000_000, "edges": edges}]}})


def measure(work: Callable[[httpx.Client], None]) -> str:
    """Peaks of resident memory, sampled 20 times a second on a new server."""
    with tempfile.TemporaryDirectory() as folder:
        command = [Path(sys.executable).with_name("batchcolor"), "serve", "--port", "0", "--json"]
        database = {"BATCHCOLOR_DATABASE_URL": f"sqlite:///{folder}/games.db"}
        with psutil.Popen(
            command, env=database, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as server:
            url, peaks = json.loads(server.stdout.readline())["url"], [0, 0]

            def sample() -> None:
                while server.poll() is None:
                    with suppress(psutil.Error):
                        workers = [p.memory_info().rss for p in server.children(recursive=True)]
                        now = server.memory_info().rss, max(workers, default=0)
                        peaks[:] = map(max, peaks, now)
                    time.sleep(0.05)

            threading.Thread(target=sample, daemon=True).start()
            try:
                with httpx.Client(base_url=url, timeout=None, trust_env=False) as http:
                    work(http)
            finally:
                server.terminate()
    return f"server {peaks[0] / 1e6:,.0f} MB, largest worker {peaks[1] / 1e6:,.0f} MB"


if __name__ == "__main__":
    for work in (largest_crown, largest_graph, largest_script):
        print(f"{work.__name__}: {measure(work)}", flush=True)
