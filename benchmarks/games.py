"""Games and tournaments with no server."""

import subprocess
import sys
from collections.abc import Iterable, Iterator
from functools import partial

import igraph
import networkx as nx
import numpy as np
import rustworkx

import batchcolor
from batchcolor.engine.match import Match, Played
from batchcolor.engine.scoring import score
from batchcolor.requests.game_request import GameRequest
from batchcolor.requests.venue import Venue

from .measuring import BATCHCOLOR, Figure, medians, peak_megabytes


def _random_edges(n: int, m: int) -> np.ndarray:
    """m different edges (u, v) with u < v, in random order."""
    rng = np.random.default_rng(0)
    edges = np.sort(rng.integers(n, size=(2 * m, 2)), axis=1)
    return rng.permutation(np.unique(edges[edges[:, 0] < edges[:, 1]], axis=0))[:m]


def _cut(n: int, edges: np.ndarray, batches: int) -> Iterator[batchcolor.Reveal]:
    batch_of = edges[:, 1] // (n // batches)
    for batch in range(batches):
        yield batchcolor.Reveal(n // batches, edges[batch_of == batch])


def _refereed(n: int, edges: np.ndarray, batches: int, algorithm: str) -> Played:
    """A whole game from an array of edges, with every check and no scoring."""
    return _played(_cut(n, edges, batches), algorithm)


def _played(reveals: Iterable[batchcolor.Reveal], algorithm: str) -> Played:
    def adversary(rng: object) -> Iterator[batchcolor.Reveal]:
        for reveal in reveals:  # noqa: UP028 (a list cannot be sent the colors)
            yield reveal

    played = Match(GameRequest(adversary=adversary, algorithm=algorithm), Venue()).run()
    assert played.game.status == "finished"
    return played


def _networkx(n: int, edges: np.ndarray, strategy: object) -> None:
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges.tolist())
    colors = nx.greedy_color(graph, strategy)
    assert all(colors[u] != colors[v] for u, v in graph.edges)


def referee() -> Iterator[Figure]:
    for name, n, m, batches, strategy, target, rounds in (
        ("first-fit", 200_000, 1_000_000, 10, lambda graph, colors: graph, 6, 5),
        ("dsatur", 2000, 20_000, 1, "DSATUR", 100, 3),
    ):
        edges = _random_edges(n, m)
        ours, peer = medians(
            partial(_refereed, n, edges, batches, name),
            partial(_networkx, n, edges, strategy),
            rounds=rounds,
        )
        detail = f"{ours:.3f} s; NetworkX {peer:.2f} s"
        yield Figure(
            f"`{name}`, {n:,} vertices, {m:,} edges: speed-up", peer / ours, detail, target
        )


def _igraph(n: int, edges: np.ndarray, method: str) -> None:
    igraph.Graph(n, edges.tolist()).vertex_coloring_greedy(method)


def _rustworkx(n: int, edges: np.ndarray) -> None:
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(n))
    graph.extend_from_edge_list(list(zip(*edges.T.tolist(), strict=True)))
    rustworkx.graph_greedy_color(graph)


def libraries() -> Iterator[Figure]:
    """Against compiled libraries, which build the graph and color it, and check nothing."""
    n, edges = 200_000, _random_edges(200_000, 1_000_000)
    first_fit, ready, scored, dsatur, greedy, rust, their_dsatur = medians(
        partial(_refereed, n, edges, 10, "first-fit"),
        partial(_played, list(_cut(n, edges, 10)), "first-fit"),
        lambda: score(_refereed(n, edges, 10, "first-fit"), seconds=0),
        partial(_refereed, n, edges, 1, "dsatur"),
        partial(_igraph, n, edges, "colored_neighbors"),
        partial(_rustworkx, n, edges),
        partial(_igraph, n, edges, "dsatur"),
    )
    size = f"{n:,} vertices, {len(edges):,} edges"
    detail = f"{first_fit:.3f} s; igraph {greedy:.2f} s; rustworkx {rust:.2f} s"
    yield Figure(
        f"`first-fit`, {size}: against the faster", min(greedy, rust) / first_fit, detail, 8
    )
    detail = f"{scored:.3f} s; igraph {greedy:.2f} s"
    yield Figure(
        "The same, scored with no time to search: against igraph", greedy / scored, detail, 2
    )
    name = "Unscored, with the batches cut beforehand: against the faster"
    yield Figure(name, min(greedy, rust) / ready, f"{ready:.3f} s; {min(greedy, rust):.2f} s", 8)
    detail = f"{dsatur:.3f} s; igraph {their_dsatur:.2f} s"
    yield Figure(f"`dsatur`, {size}: against igraph", their_dsatur / dsatur, detail, 3)


def _finished(adversary: str, algorithm: str) -> None:
    assert batchcolor.play(adversary, algorithm, seed=1).status == "finished"


def online() -> Iterator[Figure]:
    games = (
        partial(_finished, f"random-tree:n={n},batches={n}", "first-fit") for n in (10**4, 10**5)
    )
    small, large = medians(*games, rounds=3)
    detail = f"{large:.2f} s; at 10⁴, {small:.2f} s"
    yield Figure("Online game, 10⁵ vertices: time", large / small, detail, at_most=13)


def intervals() -> Iterator[Figure]:
    for omega in (10, 10**4):
        adversaries = [
            f"random-intervals:n={n},omega={omega},distribution=saturated" for n in (10**4, 10**5)
        ]
        small, large = medians(*(partial(_finished, a, "two-batches") for a in adversaries))
        name = f"`two-batches`, 10⁵ intervals, ω = {omega:,}"
        yield Figure(
            f"{name}: time", large / small, f"{large:.2f} s; at 10⁴, {small:.3f} s", at_most=15
        )
        code = (
            f"import batchcolor; assert batchcolor.play({adversaries[1]!r}, 'two-batches').result"
        )
        yield Figure(f"{name}: MB", peak_megabytes(code), "the whole process", at_most=500)


def startup() -> Iterator[Figure]:
    commands = (
        [BATCHCOLOR, "play", "forest:k=3", "first-fit"],
        [sys.executable, "-c", "import fastapi"],
    )
    runs = (
        partial(subprocess.run, command, check=True, capture_output=True) for command in commands
    )
    ours, peer = medians(*runs, rounds=21)
    detail = f"{ours:.3f} s; `import fastapi` {peer:.3f} s"
    yield Figure("`batchcolor play forest:k=3 first-fit`: time", ours / peer, detail, at_most=1.5)


def tournaments() -> Iterator[Figure]:
    adversary, count = "random-tree:n=5000", 600

    def loop() -> None:
        for seed in range(count):
            batchcolor.play(adversary, "first-fit", seed=seed)

    field = partial(
        batchcolor.tournament, [adversary], ["first-fit"], repetitions=count, progress=False
    )
    bare, one, two = medians(loop, partial(field, workers=1), partial(field, workers=2), rounds=3)
    detail = f"{one:.1f} s; a bare loop over {count:,} games, {bare:.1f} s"
    yield Figure("Tournament, one worker: time", one / bare, detail, at_most=1.2)
    yield Figure(
        "Tournament, two workers: speed-up", one / two, f"{two:.1f} s; one, {one:.1f} s", 1.7
    )

    code = "from batchcolor import tournament; "
    code += "tournament(['forest:k=2'], ['first-fit'], repetitions={}, workers=2)"
    small, large = (peak_megabytes(code.format(games)) for games in (1000, 10_000))
    detail = f"{large:.0f} MB; at 1,000 games, {small:.0f} MB"
    yield Figure("Tournament of 10,000 games: memory", large / small, detail, at_most=1.1)
