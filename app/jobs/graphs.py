"""Uploads, and their optima."""

from batchcolor.base.errors import LimitError, brief
from batchcolor.formats import ReadOptions
from batchcolor.formats.uploads import Upload
from batchcolor.game.rules import Objective

from ..refusals import NotFound, TooLarge
from ..settings import ServerLimits
from ..store.store import Store
from . import computations
from .workers import Workers


class Uploads:
    def __init__(self, store: Store, workers: Workers, limits: ServerLimits) -> None:
        self._graphs, self._optima = store.graphs, store.optima
        self._workers, self._limits = workers, limits

    def add(self, data: bytes, filename: str, options: ReadOptions) -> Upload:
        try:
            packed, described = self._workers.compute(
                computations.read_upload, data, filename, options, self._limits
            )
        except LimitError as error:
            raise TooLarge(str(error)) from None
        return described.model_copy(update={"id": self._graphs.add(packed)})

    def optimum(self, graph_id: str, objective: Objective, seconds: float) -> bytes:
        self._limits.check("optimum_seconds", seconds, "the request")
        if (packed := self._graphs.find(graph_id)) is None:
            raise NotFound(f"there is no graph {brief(graph_id)}")
        key, budget = (
            self._workers.compute(computations.problem_key, packed, objective),
            {"seconds": seconds},
        )
        with self._workers.solving.hold(key), self._workers.solvers:
            known = self._optima.find(key, budget)
            answer, solution = self._workers.compute(
                computations.optimum_json, packed, objective, known, seconds, seconds=seconds
            )
            if known is None:
                self._optima.keep(key, budget, solution)
        return answer
