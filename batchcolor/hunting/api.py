"""`batchcolor.hunt`."""

from collections.abc import Callable
from typing import Any, Literal

from ..base.progress import progress_lines
from ..base.schemas import validated
from ..game.rules import Objective
from .result import DEFAULT_REPETITIONS, Hunt


def hunt(
    algorithm: Any,
    *,
    against: Any = None,
    graph_class: str | Callable[[Any], bool] = "any",
    batches: int | Literal["online"] = 2,
    vertices: int = 10,
    objective: Objective = "colors",
    optimum: int | None = None,
    repetitions: int = DEFAULT_REPETITIONS,
    seconds: float = 10,
    games: int | None = None,
    seed: int | None = None,
    move_seconds: float | None = None,
    workers: int | None = None,
    adversaries: bool = True,
    progress: bool | None = None,
) -> Hunt:
    """Find an input that refutes a claim, or else one that forfeits, or else the worst ratio.

    Inputs have at most `batches` batches and `vertices` vertices, and `optimum` colors suffice for
    them. `graph_class` is a name, or a function that says whether a NetworkX graph is in a
    hereditary class. For a random algorithm, the ratio is the mean over `repetitions` seeds.
    With `against`, it is the ratio to that algorithm's cost. If `adversaries` is false, the
    built-in ones do not play. Check `.hunt.found`: if nothing is bad, the game is only a sample.

    The hunt ends after `seconds`, or its search after `games` inputs; in the second case the same
    seed gives the same result. The algorithm runs in the calling thread, or in `workers` processes.
    The best so far shows in a terminal or a notebook unless `progress` says otherwise.
    """
    from .request import HuntRequest
    from .run import run_hunt

    request = {
        "algorithm": algorithm,
        "against": against,
        "graph_class": graph_class,
        "batches": batches,
        "vertices": vertices,
        "objective": objective,
        "optimum": optimum,
        "repetitions": repetitions,
        "seconds": seconds,
        "games": games,
        "seed": seed,
        "move_seconds": move_seconds,
        "workers": workers,
        "adversaries": adversaries,
    }
    with progress_lines(progress) as show:
        return run_hunt(validated(HuntRequest, request), show).hunt
