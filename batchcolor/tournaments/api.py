"""`batchcolor.tournament`."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..game.rules import Objective
from ..requests.game_request import DEFAULT_OPTIMUM_SECONDS

if TYPE_CHECKING:
    from .tournament import Tournament


def tournament(
    adversaries: Sequence[Any],
    algorithms: Sequence[Any],
    *,
    repetitions: int = 1,
    seed: int | None = None,
    objective: Objective | None = None,
    hide_k: bool = False,
    move_seconds: float | None = None,
    optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS,
    independent_seeds: bool = False,
    name: str | None = None,
    workers: int | None = None,
    dask: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> "Tournament":
    """Play a tournament in worker processes, and return its standings and games.

    Players are named as for `play`. A list in place of a parameter's value sweeps it:
    `"forest:k=[2,3,4]"`. `{"name": player, "label": "FF"}` gives one a short label.

    `workers` defaults to the number of cores; `dask` is the address of a scheduler to use instead.
    With a `checkpoint` file, the same call resumes where it stopped.
    A progress bar shows in a terminal or a notebook unless `progress` says otherwise.

    All adversaries share each repetition's seed, unless you ask for `independent_seeds`. Do so
    where a player could remember an earlier game, as a remote bot can.

    Ctrl-C stops the workers and returns the games played so far, with status `cancelled`.
    """
    from ..base.schemas import validated
    from .request import TournamentRequest
    from .standalone import run_locally

    request = {
        "adversaries": adversaries,
        "algorithms": algorithms,
        "repetitions": repetitions,
        "seed": seed,
        "objective": objective,
        "hide_k": hide_k,
        "move_seconds": move_seconds,
        "optimum_seconds": optimum_seconds,
        "independent_seeds": independent_seeds,
        "name": name,
    }
    return run_locally(validated(TournamentRequest, request), workers, dask, checkpoint, progress)
