"""`batchcolor.hunt`."""

from typing import Any

from ..game.documents import Game
from ..game.rules import Objective
from ..game.transcript import game_of
from .inputs import HuntedClass


def hunt(
    algorithm: Any,
    *,
    graph_class: HuntedClass = "any",
    batches: int = 2,
    vertices: int = 10,
    objective: Objective = "colors",
    seconds: float = 10,
    games: int | None = None,
    seed: int | None = None,
    move_seconds: float | None = None,
) -> Game:
    """Find a forfeit, or else the worst exactly scored ratio, and shrink its input.

    Inputs have at most `batches` batches and `vertices` vertices. The hunt ends after `seconds`,
    or its search after `games` tries; in the second case the same seed gives the same result.
    As with `play`, the algorithm runs in the calling thread.
    """
    from ..base.schemas import validated
    from .chase import HuntRequest, chase

    request = {
        "algorithm": algorithm,
        "graph_class": graph_class,
        "batches": batches,
        "vertices": vertices,
        "objective": objective,
        "seconds": seconds,
        "games": games,
        "seed": seed,
        "move_seconds": move_seconds,
    }
    return game_of(chase(validated(HuntRequest, request)))
