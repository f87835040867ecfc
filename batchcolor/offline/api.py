"""`batchcolor.optimum`, and the document that it returns."""

from typing import TYPE_CHECKING, Any

from ..base.clock import search_time
from ..base.schemas import Body, Document, validated
from ..game.rules import Objective
from ..requests.game_request import DEFAULT_OPTIMUM_SECONDS, OptimumSeconds
from .solution import Solution

if TYPE_CHECKING:
    from ..formats import Dataset


class OptimumRequest(Body):
    objective: Objective = "colors"
    time_limit: OptimumSeconds = DEFAULT_OPTIMUM_SECONDS


class Optimum(Document):
    """`lower` ≤ the optimum ≤ `upper`. `coloring` costs `upper`; `method` is behind `lower`."""

    vertices: int
    edges: int
    lower: int
    upper: int
    exact: bool
    method: str
    coloring: list[int]
    #: The user's own name for each vertex, if the vertices had names.
    names: list[Any] | None
    warnings: list[str]
    #: How the input was read, in one line.
    reading: str | None = None
    #: The options that read the same graph with no guess.
    options: dict[str, Any] | None = None

    @property
    def colors_by_name(self) -> dict[Any, int]:
        return dict(zip(self.names or range(self.vertices), self.coloring, strict=True))


def optimum(
    graph: Any,
    *,
    objective: Objective = "colors",
    time_limit: float = DEFAULT_OPTIMUM_SECONDS,
    **options: Any,
) -> Optimum:
    """Bracket the optimum of a file, graph, DataFrame or list. `options` say how to read it."""
    began = search_time()
    from ..formats import as_dataset
    from .solver import solve

    request = validated(OptimumRequest, {"objective": objective, "time_limit": time_limit})
    dataset = as_dataset(graph, **options)
    seconds = request.time_limit - (search_time() - began)
    return described(dataset, solve(dataset.graph, request.objective, seconds=seconds))


def described(dataset: "Dataset", solution: Solution) -> Optimum:
    return Optimum(
        vertices=dataset.graph.size,
        edges=dataset.graph.edge_count,
        lower=solution.lower,
        upper=solution.upper,
        exact=solution.exact,
        method=solution.method,
        coloring=solution.coloring.tolist(),
        names=dataset.names,
        warnings=dataset.warnings,
        reading=dataset.source.reading,
        options=dataset.source.options or None,
    )
