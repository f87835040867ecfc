"""An adversary that reveals a graph of the user's."""

from random import Random
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import (
    Field,
    PrivateAttr,
    ValidationInfo,
    WithJsonSchema,
    field_serializer,
    model_validator,
)

import batchcolor
from batchcolor import Adversary, Hints, InputError, LocalPath, Moves, Promise
from batchcolor.base.errors import brief
from batchcolor.formats import Dataset, ReadOptions, as_dataset
from batchcolor.game.classes import ClassName
from batchcolor.game.fixed import reveal
from batchcolor.graphs.arrays import Ints
from batchcolor.graphs.graph import Graph

from ._cutting import even_stops

Order = Literal["given", "reverse", "random", "low-degree", "high-degree", "left-end"]

DEFAULT_BATCHES = 4


class _Playing(batchcolor.Params):
    file: LocalPath | None = Field(None, description="A graph, interval or transcript file.")
    graph: Annotated[Any, WithJsonSchema({"anyOf": [{"type": "string"}, {"type": "null"}]})] = (
        Field(None, description="The id of an uploaded graph; in Python, also a NetworkX graph.")
    )
    batches: Annotated[int, Field(ge=1)] | Literal["online"] | None = Field(
        None,
        description="How many batches of equal size, or online for one vertex a batch; by default "
        f"the file's own batches, or else {DEFAULT_BATCHES}.",
    )
    order: Order = Field("given", description="The order in which vertices are revealed.")
    graph_class: ClassName | None = Field(
        None, description="The class to promise: by default any, or interval with intervals."
    )
    hide_intervals: bool = Field(False, description="Reveal only the edges of an interval file.")


class Replay(Adversary):
    """Reveals your own graph or intervals, from a file or an upload. It ignores the colors.

    Given a transcript, it reveals the same batches and uses the same objective.
    """

    class Params(ReadOptions, _Playing):
        _upload: Dataset | None = PrivateAttr(None)

        @model_validator(mode="after")
        def _find_the_graph(self, info: ValidationInfo) -> Self:
            if (self.file is None) == (self.graph is None):
                raise ValueError("give either file=<path> or graph=<the id of an upload>")
            if self.graph is not None and (given := self.read_options()):
                raise ValueError(f"{next(iter(given))} is for reading a file; give it on upload")
            if isinstance(self.graph, str):
                find = info.context and info.context.find_graph
                if not find:
                    raise ValueError(
                        "graph=<id> names an upload to a server; here, use file=<path>"
                    )
                if (packed := find(self.graph)) is None:
                    raise ValueError(
                        f"there is no graph {brief(self.graph)}; POST it to /v1/graphs"
                    )
                self._upload = Dataset.unpack(packed)
            elif not isinstance(self.graph, Graph | Dataset | None) and not hasattr(
                self.graph, "adj"
            ):
                raise ValueError("graph must be the id of an upload, or a NetworkX graph")
            return self

        @field_serializer("graph")
        def _graph_in_short(self, graph: Any) -> str | None:
            if graph is None or isinstance(graph, str):
                return graph
            graph = graph.graph if isinstance(graph, Dataset) else graph
            return f"<{graph.size if isinstance(graph, Graph) else len(graph)} vertices>"

        def read_options(self) -> dict[str, Any]:
            return self.model_dump(include=set(ReadOptions.model_fields), exclude_none=True)

    params: Params

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        given = self.params
        source = given.graph if given.file is None else given.file
        self._dataset = given._upload or as_dataset(source, **given.read_options())
        self.warnings = list(self._dataset.warnings)
        if given.batch_column is not None and given.batches is not None:
            self.warnings.append(f"batches={given.batches} overrides batch_column")
        vars(self)["objective"] = self._dataset.objective or self.objective
        graph = self._dataset.graph
        if graph.intervals is None and (given.hide_intervals or given.order == "left-end"):
            needs = "hide_intervals" if given.hide_intervals else "order=left-end"
            raise InputError(f"replay: {needs} needs intervals, and this graph has only edges")
        self._shows_intervals = graph.intervals is not None and not given.hide_intervals
        self._own = self._dataset.batches if given.batches is None else None

    def promise(self) -> Promise:
        graph = self._dataset.graph
        implied: ClassName = "any" if graph.intervals is None else "interval"
        return Promise(
            graph_class=self.params.graph_class or self._dataset.graph_class or implied,
            k=self._own.k if self._own else self._equal_batches(),
            intervals=self._shows_intervals,
            vertices=graph.size,
            edges=0 if self._shows_intervals else graph.edge_count,
        )

    def play(self, rng: Random) -> Moves:
        graph, names = self._dataset.graph, self._dataset.names
        origin, stops = self._cut(_ordered(graph, self.params.order, rng))
        if (origin != np.arange(graph.size)).any():
            graph = graph.relabeled(np.argsort(origin))
            names = names and [names[vertex] for vertex in origin.tolist()]
        if self._shows_intervals:
            return reveal(graph, stops, Hints(origin=origin, names=names))
        hints = Hints(intervals=graph.intervals, origin=origin, names=names)
        return reveal(Graph(graph.size, graph.edges), stops, hints)

    def _equal_batches(self) -> int:
        size, wanted = self._dataset.graph.size, self.params.batches or DEFAULT_BATCHES
        return max(1, size if wanted == "online" else min(wanted, size))

    def _cut(self, order: Ints) -> tuple[Ints, list[int]]:
        """The vertices as they will be revealed, and the places where batches end."""
        if self._own is None:
            return order, even_stops(len(order), self._equal_batches())
        order = order[np.argsort(self._own.of[order], kind="stable")]
        return order, np.bincount(self._own.of, minlength=self._own.count).cumsum().tolist()


def _ordered(graph: Graph, order: Order, rng: Random) -> Ints:
    if order == "given":
        return np.arange(graph.size)
    if order == "reverse":
        return np.arange(graph.size)[::-1]
    if order == "random":
        # Sorted random bytes, since NumPy's generators may change between its releases.
        return np.argsort(np.frombuffer(rng.randbytes(8 * graph.size), "<u8"), kind="stable")
    if order == "left-end":
        assert graph.intervals is not None
        return np.argsort(graph.intervals.first, kind="stable")
    return np.argsort(_degrees(graph) * (1 if order == "low-degree" else -1), kind="stable")


def _degrees(graph: Graph) -> Ints:
    if graph.intervals is not None:
        return graph.intervals.degrees()
    return np.bincount(graph.edges.ravel(), minlength=graph.size)
