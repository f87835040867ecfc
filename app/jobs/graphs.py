"""Uploads, and their optima."""

from batchcolor.errors import LimitError, brief
from batchcolor.formats import ReadOptions
from batchcolor.rules import Objective
from batchcolor.uploads import Upload

from ..refusals import NotFound, TooLarge
from . import errands
from .arena import Arena


def upload(arena: Arena, data: bytes, filename: str, options: ReadOptions) -> Upload:
    try:
        packed, described = arena.errand(errands.read_upload, data, filename, options, arena.limits)
    except LimitError as error:
        raise TooLarge(str(error)) from None
    return described.model_copy(update={"id": arena.graphs.add(packed)})


def optimum(arena: Arena, graph_id: str, objective: Objective, seconds: float) -> bytes:
    arena.limits.check("optimum_seconds", seconds, "the request")
    if (packed := arena.graphs.find(graph_id)) is None:
        raise NotFound(f"there is no graph {brief(graph_id)}")
    key, budget = arena.errand(errands.problem_key, packed, objective), {"seconds": seconds}
    with arena.runner.solving.hold(key), arena.solvers:
        known = arena.optima.find(key, budget)
        answer, solution = arena.errand(
            errands.optimum_json, packed, objective, known, seconds, seconds=seconds
        )
        if known is None:
            arena.optima.keep(key, budget, solution)
    return answer
