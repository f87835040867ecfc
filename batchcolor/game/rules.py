"""What an adversary promises, what an algorithm is told, and what it needs to be told."""

import operator
from dataclasses import dataclass
from typing import Any, Literal, get_args

from pydantic import Field

from ..base.errors import InputError
from ..base.schemas import Document
from .classes import CLASSES, ClassName

Role = Literal["adversary", "algorithm"]
Objective = Literal["colors", "sum"]
#: The values of `rules.graph_class`. Bots rely on there being no others.
BroadClass = Literal["any", "forest", "bipartite", "planar", "interval"]

OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
MAX_COLOR = 2**31 - 1


class Rules(Document):
    """All that an algorithm is told about a game."""

    objective: Objective = "colors"
    graph_class: BroadClass = "any"
    #: There are at most this many batches; None when that is hidden.
    k: int | None = None
    intervals: bool = False
    move_seconds: float | None = None
    #: The class promised, if it is narrower than `graph_class` can say.
    finer_class: str | None = Field(None, exclude_if=lambda name: name is None)
    #: Whether intervals have pools, and whether they may be cancelled. If so, the intervals
    #: alone do not decide the edges.
    pools: bool = Field(False, exclude_if=operator.not_)
    cancellations: bool = Field(False, exclude_if=operator.not_)

    @property
    def narrowest_class(self) -> str:
        """A class from a later release, or one that is no narrower, leaves `graph_class`."""
        finer = CLASSES.get(self.finer_class or "")
        return finer.name if finer and finer.lies_in(self.graph_class) else self.graph_class

    def promises(self, graph_class: ClassName) -> bool:
        """Whether the graph is sure to be in this class."""
        if graph_class == "interval" and self.intervals:
            return not (self.pools or self.cancellations)
        return CLASSES[self.narrowest_class].lies_in(graph_class)


@dataclass(frozen=True)
class Promise:
    """What an adversary commits to before a game. The referee holds it to all but the sizes."""

    graph_class: ClassName = "any"
    #: The most batches it will reveal; None if it does not say.
    k: int | None = None
    #: Whether its batches are intervals rather than edges.
    intervals: bool = False
    #: The most it may reach, so that a game too large for the limits is refused at once.
    vertices: int = 0
    edges: int = 0
    #: Whether its intervals have pools, and whether they may be cancelled.
    pools: bool = False
    cancellations: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.graph_class, str) or self.graph_class not in CLASSES:
            raise InputError(
                f"graph_class is {self.graph_class!r}; choose from {', '.join(CLASSES)}"
            )
        if CLASSES[self.graph_class].needs_intervals and not self.intervals:
            raise InputError(f"the class {self.graph_class} needs batches that carry intervals")
        if (self.pools or self.cancellations) and (self.graph_class, self.intervals) != (
            "any",
            True,
        ):
            raise InputError("pools and cancellations need intervals, and allow no class but any")
        if self.k is not None and (type(self.k) is not int or self.k < 0):
            raise InputError(f"k is {self.k!r}; give a number of batches, or None")

    def told(self, **others: Any) -> Rules:
        """The rules that tell this promise to an algorithm. `others` set their fields."""
        name = self.graph_class
        broad = next(c for c in (name, *CLASSES[name].within) if c in get_args(BroadClass))
        promised: dict[str, Any] = {
            "graph_class": broad,
            "finer_class": None if name == broad else name,
        }
        promised |= {flag: True for flag in ("pools", "cancellations") if getattr(self, flag)}
        return Rules(**promised | {"k": self.k, "intervals": self.intervals} | others)


@dataclass(frozen=True)
class Needs:
    """What an algorithm needs of the rules. A game that does not offer it is refused."""

    graph_class: ClassName = "any"
    intervals: bool = False
    known_k: bool = False
    #: Implies `known_k`.
    max_k: int | None = None
    #: With `intervals`: whether it copes with pools and with cancellations, under which intervals
    #: alone do not decide the edges. One that needs no intervals is taken to read the edges.
    pools: bool = False
    cancellations: bool = False

    def unmet(self, rules: Rules) -> str | None:
        """Why the algorithm cannot play under these rules, if it cannot."""
        if self.intervals and not rules.intervals:
            return "it needs batches that carry intervals, and this adversary reveals only edges"
        for extra in ("cancellations", "pools"):
            if getattr(rules, extra) and self.graph_class != "any":
                return f"it cannot play {extra}, since it needs the class {self.graph_class}"
            if getattr(rules, extra) and self.intervals and not getattr(self, extra):
                return f"it cannot play {extra}, since its Needs has intervals but not {extra}"
        if not rules.promises(self.graph_class):
            return (
                f"it needs the graph class {self.graph_class}, "
                f"and this adversary promises {rules.narrowest_class}"
            )
        if rules.k is None:
            if self.known_k or self.max_k is not None:
                return "it needs to know the number of batches k, which is hidden in this game"
        elif self.max_k is not None and rules.k > self.max_k:
            return f"it plays at most {self.max_k} batches, and this game may have {rules.k}"
        return None
