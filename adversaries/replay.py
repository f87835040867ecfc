"""An adversary that reveals a graph of the user's."""

from collections.abc import Sized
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
from batchcolor import Adversary, Game, InputError, LocalPath, Moves, Promise
from batchcolor.base.errors import brief, counted
from batchcolor.formats import Dataset, ReadOptions, as_dataset
from batchcolor.formats.dataset import Batches
from batchcolor.game.classes import ClassName
from batchcolor.game.fixed import reveal
from batchcolor.game.source import OwnHints
from batchcolor.graphs.arrays import Ints
from batchcolor.graphs.bookings import Bookings
from batchcolor.graphs.graph import Graph

from ._cutting import even_stops

Order = Literal["given", "reverse", "random", "low-degree", "high-degree", "left-end"]

DEFAULT_BATCHES = 4


class _Playing(batchcolor.Params):
    file: LocalPath | None = Field(None, description="A graph, interval or transcript file.")
    graph: Annotated[Any, WithJsonSchema({"anyOf": [{"type": "string"}, {"type": "null"}]})] = (
        Field(
            None,
            description="The id of an uploaded graph; in Python, also a NetworkX graph, a "
            "DataFrame or a list of pairs.",
        )
    )
    batches: Annotated[int, Field(ge=1)] | Literal["online"] | None = Field(
        None,
        description="How many batches, or online for one vertex a batch; by default the data's own "
        f"waves, or else {DEFAULT_BATCHES}. Consecutive waves are merged into so many.",
    )
    order: Order = Field(
        "given",
        description="The order in which vertices are revealed; with waves, within each batch.",
    )
    graph_class: ClassName | None = Field(
        None, description="The class to promise: by default any, or interval with intervals."
    )
    hide_intervals: bool = Field(False, description="Reveal only the edges of an interval file.")


class Replay(Adversary):
    """Reveals your own graph or intervals, from a file or an upload. It ignores the colors.

    If the data says when each vertex arrives, that order is kept. Given a transcript, it reveals
    the same batches and uses the same objective.
    """

    class Params(ReadOptions, _Playing):
        _upload: Dataset | None = PrivateAttr(None)

        @model_validator(mode="after")
        def _find_the_graph(self, info: ValidationInfo) -> Self:
            if (self.file is None) == (self.graph is None):
                raise ValueError("give either file=<path> or graph=<the id of an upload>")
            if isinstance(self.graph, str) and (given := self.read_options()):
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
            elif self.graph is not None and info.context and not info.context.local:
                raise ValueError("graph must be the id of an upload")
            elif not isinstance(self.graph, Graph | Dataset | Sized | None):
                raise ValueError(
                    "graph must be the id of an upload, a NetworkX graph, a DataFrame or a list"
                )
            return self

        @field_serializer("graph")
        def _graph_in_short(self, graph: Any) -> str | None:
            if graph is None or isinstance(graph, str):
                return graph
            graph = graph.graph if isinstance(graph, Dataset) else graph
            if isinstance(graph, Graph):
                return f"<{graph.size} vertices>"
            return f"<{len(graph)} {'vertices' if hasattr(graph, 'adj') else 'rows'}>"

        def read_options(self) -> dict[str, Any]:
            return self.model_dump(include=set(ReadOptions.model_fields), exclude_none=True)

    params: Params

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        given = self.params
        source = given.graph if given.file is None else given.file
        self._dataset = given._upload or as_dataset(source, **given.read_options())
        self.warnings = list(self._dataset.warnings)
        vars(self)["objective"] = self._dataset.objective or self.objective
        graph = self._dataset.graph
        if graph.stays is None and (given.hide_intervals or given.order == "left-end"):
            needs = "hide_intervals" if given.hide_intervals else "order=left-end"
            raise InputError(f"replay: {needs} needs intervals, and this graph has only edges")
        self._shows_intervals = graph.stays is not None and not given.hide_intervals
        self._own = self._waves()
        if self._shows_intervals and graph.bookings is not None:
            self._check_bookings(graph.bookings)

    def _check_bookings(self, bookings: Bookings) -> None:
        if self.params.graph_class not in (None, "any"):
            raise InputError(
                f"replay: graph_class={self.params.graph_class} cannot be promised with pools or "
                "cancellations, unless hide_intervals=true"
            )
        if self._own is not None and bookings.has_cancellations:
            in_waves = bookings.booked[np.lexsort((bookings.booked, self._own.of))]
            if (np.diff(in_waves) < 0).any():
                raise InputError(
                    "replay: a later wave has an earlier booking, as when time zones differ, so "
                    "cancellations cannot be played; leave out batch_period, or give batches=online"
                )

    def _waves(self) -> Batches | None:
        """The data's own batches, merged as asked. None cuts the vertices into equal batches."""
        own, wanted = self._dataset.batches, self.params.batches
        if own is None or wanted is None:
            return own
        if wanted == "online":
            return None
        if wanted <= own.count:
            return _merged(own, wanted)
        # A transcript says in which order the vertices of a batch came, and a wave does not.
        if self._dataset.objective is not None:
            return None
        self.warnings = [
            *self.warnings,
            f"there are only {counted(own.count, 'wave')}, and batches={wanted} splits none of "
            "them; batches=online reveals one vertex at a time",
        ]
        return own

    def _introduce(self, game: Game) -> Game:
        source = self._dataset.source
        return game.model_copy(update={"filename": source.filename, "reading": source.reading})

    def promise(self) -> Promise:
        graph = self._dataset.graph
        implied: ClassName = "any" if graph.intervals is None else "interval"
        bookings = graph.bookings if self._shows_intervals else None
        return Promise(
            graph_class=self.params.graph_class or self._dataset.graph_class or implied,
            k=self._own.k if self._own else self._equal_batches(),
            intervals=self._shows_intervals,
            vertices=graph.size,
            edges=0 if self._shows_intervals else graph.edge_count,
            pools=bookings is not None and bookings.has_pools,
            cancellations=bookings is not None and bookings.has_cancellations,
        )

    def play(self, rng: Random) -> Moves:
        graph, names, source = self._dataset.graph, self._dataset.names, self._dataset.source
        origin, stops = self._cut(_ordered(graph, self.params.order, rng))
        if (origin != np.arange(graph.size)).any():
            graph = graph.relabeled(np.argsort(origin))
            names = names and [names[vertex] for vertex in origin.tolist()]
            source = source.reordered(origin)
        if self._shows_intervals:
            return reveal(graph, stops, OwnHints(origin=origin, names=names, source=source))
        hints = OwnHints(intervals=graph.intervals, origin=origin, names=names, source=source)
        return reveal(Graph(graph.size, graph.edges), stops, hints)

    def _equal_batches(self) -> int:
        size, wanted = self._dataset.graph.size, self.params.batches or DEFAULT_BATCHES
        return max(1, size if wanted == "online" else min(wanted, size))

    def _cut(self, order: Ints) -> tuple[Ints, list[int]]:
        """The vertices as they will be revealed, and the places where batches end."""
        if (own := self._own) is not None:
            order = order[np.argsort(own.of[order], kind="stable")]
            return order, np.bincount(own.of, minlength=own.count).cumsum().tolist()
        if (times := self._dataset.arrival_times()) is not None:
            order = order[np.argsort(times[order], kind="stable")]
        return order, even_stops(len(order), self._equal_batches())


def _merged(waves: Batches, count: int) -> Batches:
    """Runs of consecutive waves, whose lengths differ by at most one."""
    batch_of_wave = np.searchsorted(even_stops(waves.count, count), np.arange(waves.count), "right")
    return Batches(batch_of_wave[waves.of], count, count)


def _ordered(graph: Graph, order: Order, rng: Random) -> Ints:
    if order == "given":
        return np.arange(graph.size)
    if order == "reverse":
        return np.arange(graph.size)[::-1]
    if order == "random":
        # Sorted random bytes, since NumPy's generators may change between its releases.
        return np.argsort(np.frombuffer(rng.randbytes(8 * graph.size), "<u8"), kind="stable")
    if order == "left-end":
        assert graph.stays is not None
        return np.argsort(graph.stays.first, kind="stable")
    return np.argsort(graph.degrees() * (1 if order == "low-degree" else -1), kind="stable")
