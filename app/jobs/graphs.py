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

    def add(self, data: bytes, filename: str, options: ReadOptions, owner: str) -> Upload:
        try:
            packed, described = self._workers.of(owner).compute(
                computations.read_upload, data, filename, options, self._limits
            )
        except LimitError as error:
            raise TooLarge(str(error)) from None
        return described.model_copy(update={"id": self._graphs.add(packed)})

    def describe(self, graph_id: str, owner: str) -> Upload:
        packed = self._packed(graph_id)
        return self._workers.of(owner).compute(computations.describe_upload, packed, graph_id)

    def optimum(self, graph_id: str, objective: Objective, seconds: float, owner: str) -> bytes:
        self._limits.check("optimum_seconds", seconds, "the request")
        packed = self._packed(graph_id)
        share, budget = self._workers.of(owner), {"seconds": seconds}
        key = share.compute(computations.problem_key, packed, objective)
        with share.solving.hold(key):
            known = self._optima.find(key, budget)
            problem = packed, objective, known, seconds
            answer, solution = share.compute(
                computations.optimum_json, *problem, quota=self._workers.solvers, seconds=seconds
            )
            if known is None:
                self._optima.keep(key, budget, solution)
        return answer

    def _packed(self, graph_id: str) -> bytes:
        if (packed := self._graphs.find(graph_id)) is None:
            raise NotFound(f"there is no graph {brief(graph_id)}")
        return packed
