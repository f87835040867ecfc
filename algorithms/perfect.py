"""The algorithm that a solved game proves to exist."""

from collections.abc import Iterator
from typing import Self

from pydantic import Field, model_validator

import batchcolor
from batchcolor import Algorithm, Batch, Claim, Outcome, View
from batchcolor.graphs.greedy import first_fit


class Perfect(Algorithm):
    """Solves the game for small inputs, and holds every adversary to the solved value.

    With `vertices`, it keeps to the best possible ratio on inputs of up to that size. With
    `colors`, it keeps below so many for as long as that can be done. It solves the game for the
    class, the batches and the objective that it is told, on the clock of its first move. On a
    larger input it goes on as First-Fit, and claims nothing.
    """

    bound = "the value that `batchcolor solve` proves, on inputs of that size"

    class Params(batchcolor.Params):
        vertices: int | None = Field(None, ge=1, le=200, description="By default 4.")
        colors: int | None = Field(None, ge=2, le=20, description="In place of vertices.")
        optimum: int | None = Field(
            None, ge=1, le=1000, description="Count on so many colors sufficing for the input."
        )
        steps: int = Field(
            400_000, ge=1, le=10**12, description="The search's budget; about 20,000 a second."
        )

        @model_validator(mode="after")
        def _has_one_goal(self) -> Self:
            if self.vertices is not None and self.colors is not None:
                raise ValueError("give vertices or colors, not both")
            return self

    params: Params

    def start(self, view: View) -> None:
        from batchcolor.minimax.defense import defense_for
        from batchcolor.minimax.question import MOST_VERTICES, Question

        rules, params = view.rules, self.params
        name = rules.narrowest_class
        if name in ("any", "interval"):
            name = "interval" if rules.intervals and rules.promises("interval") else "any"
        size = None if params.colors else params.vertices or 4
        # With a batch for each vertex, the adversary does best to reveal them one at a time.
        is_online = rules.k is None or rules.k >= (size or MOST_VERTICES)
        question = Question(
            graph_class=name,
            batches="online" if is_online else rules.k or 1,
            colors=params.colors,
            vertices=size,
            objective="colors" if params.colors else rules.objective,
            optimum=params.optimum,
        )
        self.defense = defense_for(question, params.steps)

    def color(self, batch: Batch, view: View) -> list[int]:
        if (colors := self.defense.reply(view.graph, view.colors, batch.index)) is not None:
            return colors
        return first_fit(batch.graph.neighbor_lists(), range(len(batch.vertices)), batch.forbidden)

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        defense = self.defense
        if not defense.covers(outcome.graph):
            return
        where = f"on up to {defense.vertices} vertices"
        if colors := self.params.colors:
            yield Claim(
                f"fewer than {colors} colors {where}", outcome.largest_color, at_most=colors - 1
            )
        else:
            text = f"ratio at most {defense.ratio} {where}"
            yield Claim(text, outcome.cost, at_most=0, times_optimum=defense.ratio)
