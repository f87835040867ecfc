"""`batchcolor.optimum`, and the document that it returns."""

from collections import defaultdict
from typing import TYPE_CHECKING, Any

from ..base import notebook
from ..base.clock import search_time
from ..base.schemas import Body, Document, validated
from ..game.rules import Objective
from ..requests.game_request import DEFAULT_OPTIMUM_SECONDS, OptimumSeconds
from .solution import Solution

if TYPE_CHECKING:
    from ..formats import Dataset

#: The colors that a notebook lists, and the vertices of each.
_SHOWN = 12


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

    def _repr_html_(self) -> str:
        names, classes = self.names or range(self.vertices), defaultdict(list)
        for name, color in zip(names, self.coloring, strict=True):
            classes[color].append(name)
        rows = [
            (
                color,
                f"{len(own):,}",
                ", ".join(map(str, own[:_SHOWN])) + ", …" * (len(own) > _SHOWN),
            )
            for color, own in sorted(classes.items())[:_SHOWN]
        ]
        cells: dict[str, object] = {"optimum": notebook.bracket(self.lower, self.upper)}
        cells |= {"lower end by": self.method}
        cells |= {"vertices": f"{self.vertices:,}", "edges": f"{self.edges:,}"}
        caption = f"{len(rows)} of the {len(classes):,} colors" if len(classes) > _SHOWN else ""
        return (
            notebook.facts("", cells)
            + notebook.table(("color", "size", "vertices"), rows, caption)
            + notebook.paragraphs(self.reading, *self.warnings)
        )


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
