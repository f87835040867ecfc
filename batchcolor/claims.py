"""The bounds that players prove, as they apply to one finished game."""

from dataclasses import dataclass
from fractions import Fraction

from .graph import Graph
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
