"""Sum coloring without knowing the number of batches."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from typing import Literal, Self

from pydantic import Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from batchcolor import Batch, Claim, Outcome, View
from batchcolor.game.citations import BATCH_COLORING

from ._optimal_batches import OptimalBatches


def _i_log_i(i: int) -> int:
    """x·log x·(log log x)² at x = i + 3, in base 2, rounded up with room for a float's error."""
    x = i + 3
    return math.ceil(x * math.log2(x) * math.log2(math.log2(x)) ** 2 * (1 + 1e-12))


@cache
def _named(f: str) -> tuple[Callable[[int], float], Fraction]:
    """A function, and a number proved to be at least the sum of 1/f(i)."""
    if f == "i(i+1)":
        return lambda i: i * (i + 1), Fraction(1)
    if f == "i^2":
        return lambda i: i * i, Fraction(1645, 1000)  # π²/6 = 1.64493…
    # The terms after the n-th sum to less than the integral from x = n + 3: (ln 2)²/log log x.
    n = 1000
    tail = math.log(2) ** 2 / math.log2(math.log2(n + 3))
    total = math.fsum(1 / _i_log_i(i) for i in range(1, n + 1)) + tail
    return _i_log_i, Fraction(math.ceil(1000 * total + 1e-6), 1000)


class BatchColorF(OptimalBatches):
    """Colors each batch with the least sum, and spreads its colors so that later batches fit.

    Color j of batch i becomes the largest unused color up to j·c·f(i). One is always free if c is
    at least the sum of all 1/f(i). Colors grow with f: under i(i+1) they pass 2³¹ − 1, and the
    algorithm forfeits, by batch 46,341.
    """

    bound = "sum at most c·f(k)·OPT after k batches"
    source = f"{BATCH_COLORING}, the algorithm BatchColor_f"

    class Params(OptimalBatches.Params):
        f: Literal["i(i+1)", "i^2", "i-log-i"] | SkipJsonSchema[Callable[[int], float]] = Field(
            "i(i+1)", description="i-log-i is i·log i·(log log i)². In Python, also a function."
        )
        c: SkipJsonSchema[int | float | Fraction | None] = Field(
            None, description="With your own f: at least the sum of all 1/f(i)."
        )

        @model_validator(mode="after")
        def _c_goes_with_a_function(self) -> Self:
            if callable(self.f) != (self.c is not None):
                raise ValueError("give c, at least the sum of all 1/f(i), only with your own f")
            if self.c is not None and self.c <= 0:
                raise ValueError(f"c must be at least the sum of all 1/f(i), not {self.c}")
            return self

    params: Params

    def start(self, view: View) -> None:
        super().start(view)
        f, c = self.params.f, self.params.c
        if isinstance(f, str):
            self.f, self.c = _named(f)
        else:
            # A float such as math.pi**2 / 6 may have been rounded down.
            inexact = isinstance(c, float) and not c.is_integer()
            self.f, self.c = f, Fraction(c or 0) * (1 + Fraction(inexact, 10**14))
        self.stretch = Fraction(0)
        #: For each color taken, a smaller one such that all between them are taken too.
        self.below: dict[int, int] = {}
        self.seen = 0

    def color(self, batch: Batch, view: View) -> list[int]:
        previous, self.stretch = self.stretch, self.c * Fraction(self.f(batch.index))
        if self.stretch < previous:
            raise ValueError(f"f must not decrease, but does at {batch.index}")
        for color in view.colors[self.seen :]:  # A `Colorer` may have overruled our answers.
            self.below.setdefault(color, color - 1)
        self.seen = batch.vertices.start
        colors = self.optimal(batch.graph, "sum")
        spread = [self._take(int(j * self.stretch)) for j in range(1, max(colors, default=0) + 1)]
        return [spread[j - 1] for j in colors]

    def _take(self, color: int) -> int:
        passed = []
        while color in self.below:
            passed.append(color)
            color = self.below[color]
        if color < 1:
            raise ValueError("no color is free, so c is below the sum of all 1/f(i)")
        self.below |= dict.fromkeys([*passed, color], color - 1)
        return color

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if outcome.rules.objective == "sum":
            yield self.guarantee("sum at most c·f(k)·OPT after k batches", outcome, self.stretch)
