"""An adversary that is told its batches in advance."""

from random import Random
from typing import Any, Self

from pydantic import Field, StrictInt, model_validator

import batchcolor
from batchcolor import Adversary, Moves, Promise, Reveal
from batchcolor.game.classes import ClassName


class ScriptedBatch(batchcolor.Params):
    """`size` new vertices and their `edges`, or else `intervals`."""

    size: StrictInt | None = Field(None, ge=0)
    edges: list[tuple[StrictInt, StrictInt]] = Field(default_factory=list)
    intervals: list[list[Any]] | None = None

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if self.intervals is None and self.size is None:
            raise ValueError("give size (and edges), or intervals")
        if self.intervals is not None and (
            self.edges or self.size not in (None, len(self.intervals))
        ):
            raise ValueError("give intervals alone: they settle the size and the edges")
        return self


class Script(Adversary):
    """Plays the batches it is given. It ignores the colors.

    The referee judges each batch when it comes, like any adversary's: a bad edge or a broken
    promise aborts the game there.
    """

    class Params(batchcolor.Params):
        batches: list[ScriptedBatch] = Field(
            description='Each like {"size": 2, "edges": [[0, 1]]} or {"intervals": [[0, 1]]}.'
        )
        graph_class: ClassName | None = Field(
            None, description="The class to promise: by default any, or interval with intervals."
        )

        @model_validator(mode="after")
        def _batches_are_alike(self) -> Self:
            if len({batch.intervals is None for batch in self.batches}) > 1:
                raise ValueError("give intervals in every batch or in none")
            return self

    params: Params

    def promise(self) -> Promise:
        batches = self.params.batches
        intervals = any(batch.intervals is not None for batch in batches)
        return Promise(
            graph_class=self.params.graph_class or ("interval" if intervals else "any"),
            k=len(batches),
            intervals=intervals,
            vertices=sum(batch.size or len(batch.intervals or ()) for batch in batches),
            edges=sum(len(batch.edges) for batch in batches),
        )

    def play(self, rng: Random) -> Moves:
        for batch in self.params.batches:
            yield Reveal(batch.size, batch.edges, batch.intervals)
        return None
