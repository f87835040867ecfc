"""What an adversary hands to the referee."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Reveal:
    """An adversary's next batch: `size` new vertices with their `edges`, or else `intervals`.

    The new vertices take the next free numbers. Each edge is a pair with at least one new end,
    and each interval is `[lo, hi, closed]`. Lists and NumPy arrays both work.
    `pools`, `booked` and `cancelled` are as in a `Batch`, and need a promise that names them.
    """

    size: int | None = None
    edges: Any = ()
    intervals: Any = None
    pools: Any = None
    booked: Any = None
    cancelled: Any = None


@dataclass(frozen=True)
class Hints:
    """What an adversary may return when it ends a game. Nothing here is used unchecked."""

    #: A good coloring of the whole graph.
    coloring: Any = None
    #: The vertices of a large clique.
    clique: Any = None
    #: One interval a vertex, for a game played on edges. They must give exactly those edges.
    intervals: Any = None
    #: A permutation: each vertex's place in a fixed graph, which is then solved only once.
    origin: Any = None
    #: The user's own name for each vertex.
    names: Any = None
