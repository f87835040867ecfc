"""What a built-in player proves about every game of a kind, stated before any game is played."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from .claims import Claim, Outcome
from .classes import CLASSES, ByIntervals, ClassName
from .players import Adversary, Algorithm
from .rules import Objective

#: So many colors suffice for every graph of the class.
_COLORS_ENOUGH = {"bipartite": 2, "planar": 4}


@dataclass(frozen=True)
class Scope:
    """A kind of game: all the inputs that an adversary may reveal in it. None sets no limit."""

    graph_class: ClassName = "any"
    #: The most batches, which the algorithm is told; None online.
    batches: int | None = None
    objective: Objective = "colors"
    #: So many colors suffice for every input, whatever the objective.
    optimum: int | None = None
    vertices: int | None = None
    #: Whether an interval graph comes as edges alone.
    hides_intervals: bool = False

    @property
    def shows_intervals(self) -> bool:
        growth = CLASSES[self.graph_class].growth
        return isinstance(growth, ByIntervals) and not self.hides_intervals

    @property
    def most_batches(self) -> int | None:
        """An empty batch gains the adversary nothing."""
        return min(filter(None, [self.batches, self.vertices]), default=None)

    @property
    def most_optimum(self) -> int | None:
        own = CLASSES[self.graph_class]
        by_class = [colors for name, colors in _COLORS_ENOUGH.items() if own.lies_in(name)]
        return min(filter(None, [self.optimum, self.vertices, *by_class]), default=None)

    def lies_in(self, graph_class: ClassName) -> bool:
        """Whether every input is in that class. A cycle in an interval graph makes a triangle."""
        own = CLASSES[self.graph_class]
        if own.lies_in(graph_class):
            return True
        is_forest = self.most_optimum == 1 or (self.most_optimum == 2 and own.lies_in("interval"))
        if is_forest:
            return CLASSES["forest"].lies_in(graph_class)
        return self.most_optimum == 2 and graph_class == "bipartite"


@dataclass(frozen=True)
class Guarantee:
    """On every input of a scope, the cost is at most `constant + times_optimum × optimum`."""

    text: str
    constant: int = 0
    times_optimum: int | Fraction = 0


class ProvingAlgorithm(Algorithm):
    """One with a theorem. Its `claims` say the same of a single game."""

    @classmethod
    @abstractmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        """With its default parameters, for a scope that meets its needs."""


@dataclass(frozen=True)
class Forced:
    """What an adversary forces from every algorithm: so many `colors`, or else a `ratio`."""

    text: str
    #: So many colors suffice for all that it reveals.
    optimum: int
    colors: int | None = None
    ratio: Fraction | None = None
    objective: Objective = "colors"
    evidence: Literal["theorem", "certificate"] = "theorem"


class ProvingAdversary(Adversary):
    """One with a theorem, from which its `claims` follow."""

    @abstractmethod
    def lower_bound(self) -> Forced:
        """With these parameters. This must be quick."""

    @classmethod
    def settings(cls, scope: Scope) -> Iterable[dict[str, Any]]:
        """Parameters worth a try in a scope, the weakest first. Not all of them need to fit it."""
        return ()

    def limit(self, scope: Scope) -> float | Fraction | None:
        """The ratio that ever larger settings tend to, in a scope of any size that it fits."""
        return None

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        forced = self.lower_bound()
        if forced.ratio is None:
            yield Claim(forced.text, outcome.distinct_colors, at_least=forced.colors)
        elif outcome.rules.objective == forced.objective:
            yield Claim(forced.text, outcome.cost, at_least=0, times_optimum=forced.ratio)


def up_to(limit: int | None, most: int) -> list[int]:
    """Values for a parameter: the small ones, and the largest within `limit` and `most`."""
    last = min(limit or 50, most)
    return sorted({*range(1, min(last, 50)), last})
