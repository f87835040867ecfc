"""The puzzles that can be won. Each line is the game that First-Fit loses."""

from batchcolor import Reveal
from batchcolor.minimax.traps import Trap


def _batches(*vertices: list[list[int]]) -> list[Reveal]:
    """From each vertex's earlier neighbors, batch by batch."""
    line, start = [], 0
    for batch in vertices:
        edges = [(u, v) for v, neighbors in enumerate(batch, start) for u in neighbors]
        line.append(Reveal(len(batch), edges))
        start += len(batch)
    return line


TRAPS = {
    "forest-16": Trap(
        "forest",
        batches=2,
        colors=5,
        vertices=16,
        line=_batches(
            [[], [], [], [2], [], [4], [], [], [6], [7, 8], [], [], [10], [11, 12]],
            [[0, 3, 9], [1, 5, 13, 14]],
        ),
    ),
    "bipartite-6": Trap(
        "bipartite",
        batches=2,
        colors=4,
        vertices=6,
        line=_batches([[], [0], [], [2]], [[0, 3], [1, 2, 4]]),
    ),
    "interval-9": Trap(
        "interval",
        batches=2,
        colors=4,
        vertices=9,
        optimum=2,
        line=[
            Reveal(intervals=[(0, 2), (9, 12), (15, 18), (13, 16), (1, 4), (5, 6)]),
            Reveal(intervals=[(3, 8), (7, 14)]),
        ],
    ),
    "bipartite-10": Trap(
        "bipartite",
        batches="online",
        colors=5,
        vertices=10,
        line=_batches(
            *([met] for met in ([], [], [0], [], [], [1], [1, 2], [4, 5], [1, 2, 7], [4, 5, 6, 8]))
        ),
    ),
    "bipartite-17": Trap(
        "bipartite",
        batches=3,
        colors=6,
        vertices=17,
        line=_batches(
            [[], [], [], [0, 2], [], [], [1, 4]],
            [[0, 6], [3, 4, 7], [4], [1, 3], [0, 5, 6, 10]],
            [[3, 4, 7, 11], [5, 8, 9, 10, 12]],
        ),
    ),
}
