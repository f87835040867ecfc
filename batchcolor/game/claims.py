"""The bounds that players prove, as they apply to one finished game."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..graphs.graph import Graph, is_integer
from .rules import Rules


@dataclass(frozen=True)
class Outcome:
    """A finished game, as a player sees it when it states its claims."""

    rules: Rules
    #: With intervals if the adversary showed them, during the game or after it.
    graph: Graph
    batches: int
    largest_color: int
    distinct_colors: int
    color_sum: int

    @property
    def cost(self) -> int:
        return self.color_sum if self.rules.objective == "sum" else self.largest_color


@dataclass(frozen=True)
class Claim:
    """That `value` lies between two bounds, each of the form `constant + factor × optimum`.

    `Claim("at least 2k colors", outcome.distinct_colors, at_least=2 * k)` has a constant bound;
    `Claim("cost ≤ k·OPT", outcome.cost, at_most=0, times_optimum=k)` has one that depends on the
    optimum for the game's objective. With `premise` false the claim is reported as undecided.
    """

    text: str
    value: int
    at_least: int | Fraction | None = None
    at_most: int | Fraction | None = None
    times_optimum: int | Fraction = 0
    premise: bool = True

    def holds(self, lower: int, upper: int) -> bool | None:
        """The verdict if it is the same for every optimum from `lower` to `upper`, else None."""
        if not self.premise:
            return None
        least, most = sorted(self.value - self.times_optimum * end for end in (lower, upper))
        floor = least if self.at_least is None else self.at_least
        ceiling = most if self.at_most is None else self.at_most
        if floor <= least and most <= ceiling:
            return True
        return False if most < floor or ceiling < least else None


def exact(claim: Claim) -> Claim:
    """A player's claim in fractions. One with no bound could never be false, and is undecided."""
    at_least = None if claim.at_least in (None, -math.inf) else _fraction(claim.at_least)
    at_most = None if claim.at_most in (None, math.inf) else _fraction(claim.at_most)
    if claim.premise and at_least is None and at_most is None:
        claim = replace(claim, text=f"{claim.text} (it sets no bound)", premise=False)
    value, factor = _fraction(claim.value), _fraction(claim.times_optimum)
    return Claim(str(claim.text), value, at_least, at_most, factor, claim.premise)


def _fraction(number: Any) -> Any:
    if isinstance(number, Fraction):
        return number
    if is_integer(number):
        return Fraction(int(number))
    # 4/3 is meant, and the float just below it would refute a claim that is tight.
    given = Fraction(float(number + 0))
    meant = given.limit_denominator(10**6)
    return meant if math.isclose(meant, given, rel_tol=1e-14) else given


@dataclass(frozen=True, slots=True)
class OpenClaim:
    """A claim that one game leaves undecided. A tighter bracket of its optimum may decide it."""

    claim: str
    #: It holds for just the optima between these two. Both are None if its premise failed.
    holds_from: int | None
    holds_to: int | None

    def holds(self, lower: int, upper: int) -> bool | None:
        if self.holds_from is None or self.holds_to is None:
            return None
        if max(lower, self.holds_from) > min(upper, self.holds_to):
            return False
        return True if self.holds_from <= lower and upper <= self.holds_to else None


def left_open(claim: Claim, lower: int, upper: int) -> OpenClaim:
    """For a claim that the bracket from `lower` to `upper` does not decide."""
    if not claim.premise:
        return OpenClaim(claim.text, None, None)

    # The verdict depends on the optimum, so `times_optimum` is not 0.
    def optimum_that_meets(bound: int | Fraction | None) -> Fraction | None:
        return None if bound is None else Fraction(claim.value - bound) / claim.times_optimum

    floor, ceiling = optimum_that_meets(claim.at_most), optimum_that_meets(claim.at_least)
    if claim.times_optimum < 0:
        floor, ceiling = ceiling, floor
    return OpenClaim(
        claim.text,
        lower if floor is None else max(lower, math.ceil(floor)),
        upper if ceiling is None else min(upper, math.floor(ceiling)),
    )
