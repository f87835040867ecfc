"""Games through a server on SQLite, which syncs each posted move to disk."""

import statistics
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import httpx

from .measuring import Figure, batchcolor_server, medians, megabytes, repeating, serving


def _client(url: str) -> httpx.Client:
    return httpx.Client(base_url=url, timeout=300, trust_env=False, verify=False)


def _play(client: httpx.Client, adversary: str, algorithm: str | None = None) -> Any:
    request = {"adversary": adversary, "algorithm": algorithm}
    game = client.post("/v1/games?wait=300", json=request).raise_for_status().json()
    assert game["status"] == ("finished" if algorithm else "playing")
    return game


def _path_game(client: httpx.Client, length: int) -> Any:
    """An online game on a path, in which every move is of one size: a vertex and an edge."""
    edges = "".join(f"{v} {v + 1}\n" for v in range(length - 1))
    graph = client.post("/v1/graphs?format=edges", content=edges).raise_for_status().json()
    return _play(client, f"replay:graph={graph['id']},batches=online")


def _mover(client: httpx.Client, length: int, echo: str = "") -> Callable[[int], None]:
    """A function that posts the next moves of an online game, or the same requests to an echo."""
    game = {"id": "", "token": "x" * 32} if echo else _path_game(client, length)
    route, indexes = echo or f"/v1/games/{game['id']}/moves", iter(range(1, length))

    def move(count: int) -> None:
        for _, index in zip(range(count), indexes, strict=False):
            body, headers = {"batch": index, "colors": [index]}, {"X-Game-Token": game["token"]}
            client.post(route, json=body, headers=headers).raise_for_status().json()

    return move


def moves() -> Iterator[Figure]:
    with (
        batchcolor_server() as (url, _),
        serving(sys.executable, "-m", "benchmarks.echo") as (peer, _),
    ):
        for clients in (1, 32):
            each = 1600 // clients
            with ThreadPoolExecutor(clients) as threads:

                def together(movers: list[Callable[[int], None]], each: int = each) -> None:
                    list(threads.map(lambda move: move(each), movers))

                sides = [
                    [_mover(_client(u), 10_000, "/echo" * (u == peer)) for _ in range(clients)]
                    for u in (url, peer)
                ]
                ours, echo = medians(*(partial(together, movers) for movers in sides))
            detail = f"{1600 / ours:.0f}/s; echo {1600 / echo:.0f}/s"
            yield Figure(
                f"Posted moves, {clients} client{'s' * (clients > 1)}: rate",
                echo / ours,
                detail,
                0.4,
            )

        old = _mover(client := _client(url), 30_000)
        old(20_000)
        early, late = medians(partial(_mover(client, 30_000), 400), partial(old, 400))
        detail = f"{late / 0.4:.2f} ms; in a new game, {early / 0.4:.2f} ms"
        yield Figure("A posted move after 20,000 others: time", late / early, detail, at_most=1.15)

        count, bot = 3000, _client(peer)
        rules = {"objective": "colors", "graph_class": "forest", "k": count, "intervals": False}
        batch = {
            "index": 9,
            "vertices": [8],
            "edges": [[2, 8]],
            "forbidden": [[1]],
            "intervals": None,
        }
        body = {"protocol": 1, "game_id": "0" * 20, "rules": rules, "batch": batch}
        ours, bare = medians(
            partial(_play, client, f"random-tree:n={count},batches={count}", peer),
            lambda: [bot.post("/move", json=body).raise_for_status().json() for _ in range(count)],
        )
        yield Figure(
            "Remote-bot moves: rate",
            bare / ours,
            f"{count / ours:.0f}/s; HTTPX {count / bare:.0f}/s",
            0.5,
        )


def floor() -> Iterator[Figure]:
    """Where the time of one client's move goes. Medians of single moves, taken in short turns."""
    with (
        batchcolor_server() as (url, _),
        serving(sys.executable, "-m", "benchmarks.echo") as (peer, _),
    ):
        routes = ["/echo", "/floor/1", "/floor/2", "/floor/3"]
        movers = [_mover(_client(peer), 5000, route) for route in routes]
        movers.append(_mover(_client(url), 5000))
        for move in movers:
            move(1100)  # Until SQLite's log has reached its full size, each sync costs more.
        times: list[list[float]] = [[] for _ in movers]
        for _ in range(40):
            for move, own in zip(movers, times, strict=True):
                for _ in range(50):
                    began = time.perf_counter()
                    move(1)
                    own.append(1000 * (time.perf_counter() - began))
    echo, thread, worker, commit, ours = map(statistics.median, times)
    detail = (
        f"echo {echo:.2f} ms; with a thread {thread:.2f}, a worker {worker:.2f} and a synced "
        f"commit {commit:.2f}; a move {ours:.2f}"
    )
    yield Figure("Posted moves, 1 client: rate of the median move", echo / ours, detail, 0.4)


def million() -> Iterator[Figure]:
    with batchcolor_server() as (url, pid):
        client, prober = _client(url), _client(url)
        games = [partial(_play, client, f"forest:k={k}", "first-fit") for k in (5, 6)]
        small, large = medians(*games)
        name = "`forest:k=6` through the server"
        yield Figure(
            f"{name}: time", large / small, f"{large:.2f} s; k=5, {small:.3f} s", at_most=30
        )

        def health() -> float:
            began = time.perf_counter()
            prober.get("/healthz").raise_for_status()
            return 1000 * (time.perf_counter() - began)

        with repeating(lambda: megabytes(pid), 0.05) as memory, repeating(health, 0.01) as waits:
            games[1]()
        yield Figure(f"{name}: MB", max(memory), "the server and all its workers", at_most=2000)
        yield Figure(
            f"{name}: slowest `/healthz`, ms", max(waits), f"{len(waits)} calls", at_most=100
        )
