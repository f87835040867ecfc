"""Tournaments: every algorithm against every adversary, on the same seeds."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..request import DEFAULT_OPTIMUM_SECONDS
from ..rules import Objective

if TYPE_CHECKING:
    from .result import Tournament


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
    workers: int | None = None,
    dask: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> "Tournament":
    """Play a tournament in worker processes, and return its standings and games.

    Players are named as for `play`. A list in place of a parameter's value sweeps it:
    `"forest:k=[2,3,4]"`. `workers` defaults to the number of cores; `dask` is the address of a
    scheduler to use instead. With a `checkpoint` file, the same call resumes where it stopped.
    A progress bar shows in a terminal or a notebook unless `progress` says otherwise.

    Ctrl-C stops the workers and returns the games played so far, with status `cancelled`.
    """
    from ..model import validated
    from .local import run_locally
    from .request import TournamentRequest

    request = {
        "adversaries": adversaries,
        "algorithms": algorithms,
        "repetitions": repetitions,
        "seed": seed,
        "objective": objective,
        "hide_k": hide_k,
        "move_seconds": move_seconds,
        "optimum_seconds": optimum_seconds,
    }
    return run_locally(validated(TournamentRequest, request), workers, dask, checkpoint, progress)
