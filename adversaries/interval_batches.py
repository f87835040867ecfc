"""Lower bounds for intervals that the algorithm sees, in more than two batches."""

import math
from collections.abc import Generator
from fractions import Fraction
from functools import cache
from itertools import pairwise
from random import Random
from typing import Any, NamedTuple, Self

from pydantic import Field, model_validator

import batchcolor
from batchcolor import Moves, Promise, Reveal
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope, up_to

from ._pigeonhole import alike

Span = tuple[int, int]


class Level(NamedTuple):
    """A game that forces so many colors, in so many batches, with no clique above `omega`."""

    batches: int
    omega: int
    colors: int

    def and_one_batch(self, b: int) -> "Level":
        return Level(self.batches + 1, self.omega + b, self.colors + 2 * b)

    def and_two_batches(self, b: int) -> "Level":
        return Level(self.batches + 2, self.omega + b, self.colors + 2 * b + math.ceil(b / 2))


class Copy(NamedTuple):
    """One play of a level: the stretch of the line that it took, and the colors that it forced."""

    lo: int
    hi: int
    colors: frozenset[int]


class IntervalBatches(ProvingAdversary):
    """Forces 7/4 times the optimum on three batches of intervals, 2 on four and 17/8 on five.

    It plays so many copies of a smaller game, side by side, that some force the same set S of
    colors. The smallest game is a clique. Over those copies come cliques of b intervals, which
    meet one another only in the gaps between copies. So ω grows by b, if it was at least b.

    With one more batch, two cliques each cover a copy and meet between them: |S| + 2b colors.
    With two more, it takes four copies. Two cliques cover the first and the last, and share x
    colors. Then either one clique joins them, for |S| + 3b − x colors; or two that meet do, each
    over a middle copy, for |S| + 2b + x. One of those is at least |S| + 5b/2.

    With b = ω each time, the ratio for k batches is 5/4 and half that for k − 2. The game ends as
    soon as that ratio is reached, so the copies have few sets of colors to choose from.
    """

    bound = "ratio at least 3/2, 7/4, 2, 17/8, 9/4, … in 2, 3, 4, 5, 6, … batches"
    source = f"Proved here. The step of one batch is from {BATCH_COLORING}"

    class Params(batchcolor.Params):
        k: int = Field(3, ge=1, le=15, description="The most batches.")
        q: int | None = Field(
            None,
            ge=1,
            le=50,
            description="Scales all cliques: ω = 4q for k = 3 or 4. By default 1.",
        )
        omega: int | None = Field(
            None, ge=1, le=1000, description="In place of q: force the most colors with this ω."
        )

        @model_validator(mode="after")
        def _has_one_size(self) -> Self:
            if self.q is not None and self.omega is not None:
                raise ValueError("give q, to force a ratio, or omega, to force colors; not both")
            return self

    params: Params

    def levels(self) -> tuple[Level, ...]:
        """From the clique to the whole game."""
        k, q, omega = self.params.k, self.params.q or 1, self.params.omega
        if omega is not None:
            return _most_colors(k, omega)
        levels = [Level(1, 2 * q, 2 * q)] if k % 2 else [Level(1, q, q)]
        while (last := levels[-1]).batches < k:
            step = last.and_one_batch if (k - last.batches) % 2 else last.and_two_batches
            levels.append(step(last.omega))
        return tuple(levels)

    def enough(self, level: Level) -> int:
        """The number of colors at which the game is won, once this level is played."""
        goal = self.levels()[-1]
        if self.params.omega is not None:
            return goal.colors
        return math.ceil(Fraction(goal.colors, goal.omega) * level.omega)

    def copies(self, inner: Level, outer: Level) -> int:
        """So many that two are alike, or four, unless the game is won."""
        others = 1 if outer.batches == inner.batches + 1 else 3
        return others * math.comb(self.enough(inner) - 1, inner.colors) + 1

    def promise(self) -> Promise:
        levels = self.levels()
        size = levels[0].omega
        for inner, outer in pairwise(levels):
            cliques = 2 * (outer.batches - inner.batches)
            size = self.copies(inner, outer) * size + cliques * (outer.omega - inner.omega)
        return Promise("interval", levels[-1].batches, intervals=True, vertices=size)

    def play(self, rng: Random) -> Moves:
        levels = self.levels()
        count = math.prod(self.copies(*pair) for pair in pairwise(levels))
        spans = [(4 * place, 4 * place + 1) for place in range(count)]
        colors = yield from _cliques([[span] for span in spans], levels[0].omega)
        copies = [Copy(*span, own) for span, [own] in zip(spans, colors, strict=True)]
        for inner, outer in pairwise(levels):
            if len(frozenset().union(*(copy.colors for copy in copies))) >= self.enough(inner):
                break
            # Each row of copies becomes one copy of the next level.
            length, b = self.copies(inner, outer), outer.omega - inner.omega
            rows = [copies[at : at + length] for at in range(0, len(copies), length)]
            step = _one_more_batch if outer.batches == inner.batches + 1 else _two_more_batches
            forced = yield from step(rows, b)
            copies = [
                Copy(row[0].lo, row[-1].hi, frozenset(sorted(own)[: outer.colors]))
                for row, own in zip(rows, forced, strict=True)
            ]
        return None

    def lower_bound(self) -> Forced:
        _, omega, colors = self.levels()[-1]
        if self.params.omega is not None:
            return Forced(f"at least {colors} colors", optimum=omega, colors=colors)
        ratio = Fraction(colors, omega)
        return Forced(f"ratio at least {ratio}", optimum=omega, ratio=ratio)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        k = min(scope.most_batches or 15, 15)
        sizes = up_to(scope.most_optimum, 1000) if k > 2 or scope.optimum else []
        by_ratio = [{"k": batches} for batches in range(3, k + 1)]
        return by_ratio + [{"k": k, "omega": omega} for omega in sizes]


def _one_more_batch(
    rows: list[list[Copy]], b: int
) -> Generator[Reveal, list[int], list[frozenset[int]]]:
    """Returns for each row the colors that are now forced."""
    picked = [alike(row, [copy.colors for copy in row], 2) for row in rows]
    pairs = [[(one.lo, one.hi + 1), (one.hi + 1, other.hi)] for one, other in picked]
    colors = yield from _cliques(pairs, b)
    return [one.colors.union(*new) for (one, _), new in zip(picked, colors, strict=True)]


def _two_more_batches(
    rows: list[list[Copy]], b: int
) -> Generator[Reveal, list[int], list[frozenset[int]]]:
    """Returns for each row the colors that are now forced."""
    picked = [alike(row, [copy.colors for copy in row], 4) for row in rows]
    ends = [[(first.lo, first.hi + 1), (last.lo - 1, last.hi)] for first, _, _, last in picked]
    on_ends = yield from _cliques(ends, b)
    bridges = []
    for (first, second, _, last), (left, right) in zip(picked, on_ends, strict=True):
        lo, middle, hi = first.hi + 1, second.hi + 1, last.lo - 1
        shared = len(left & right)
        bridges.append([(lo, hi)] if 2 * shared <= b else [(lo, middle), (middle, hi)])
    on_bridges = yield from _cliques(bridges, b)
    return [
        four[0].colors.union(*earlier, *later)
        for four, earlier, later in zip(picked, on_ends, on_bridges, strict=True)
    ]


def _cliques(
    rows: list[list[Span]], size: int
) -> Generator[Reveal, list[int], list[list[frozenset[int]]]]:
    """One batch, with a clique on every span. Returns each clique's colors, in the same rows."""
    spans = [span for row in rows for span in row for _ in range(size)]
    colors = yield Reveal(intervals=spans)
    cliques = (frozenset(colors[at : at + size]) for at in range(0, len(colors), size))
    return [[next(cliques) for _ in row] for row in rows]


@cache
def _most_colors(k: int, omega: int) -> tuple[Level, ...]:
    """The best levels among those whose cliques are the smallest or the largest that may be."""
    options: list[tuple[Level, ...]] = [(Level(1, omega, omega),)]
    for b in sorted({1, 3, omega // 2 - 1, omega // 2}):
        for batches, step in ((1, Level.and_one_batch), (2, Level.and_two_batches)):
            if batches < k and 0 < b <= omega // 2:
                inner = _most_colors(k - batches, omega - b)
                options.append((*inner, step(inner[-1], b)))
    return max(options, key=lambda levels: (levels[-1].colors, -len(levels)))
