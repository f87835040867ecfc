"""Reads games the way an outsider would: from their transcripts."""

import json
import zlib

import networkx as nx

from batchcolor import play


def graph_of(game):
    """With each vertex's `color` and `batch`, and a batch that was never answered too."""
    transcript, graph = game.transcript(), nx.Graph()
    for played in filter(None, [*transcript["rounds"], transcript["unanswered"]]):
        batch = played["batch"]
        colors = played["colors"] or [None] * len(batch["vertices"])
        for vertex, color in zip(batch["vertices"], colors, strict=True):
            graph.add_node(vertex, color=color, batch=batch["index"])
        graph.add_edges_from(batch["edges"])
    return graph


def playthrough(adversary, algorithm):
    """A game in one line, which changes if any batch or color does."""
    game = play(adversary, algorithm, seed=0, optimum_seconds=0)
    rounds = [[played["batch"], played["colors"]] for played in game.transcript()["rounds"]]
    digest = zlib.crc32(json.dumps(rounds).encode())
    return f"{game.result.vertices} vertices, cost {game.result.cost}, rounds {digest:08x}"


def outcomes(tournament):
    return [
        (g.adversary, g.algorithm, g.seed, g.cost, g.optimum_lower, g.optimum_upper)
        for g in tournament.games
    ]
