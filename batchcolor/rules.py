"""What an adversary promises, what an algorithm is told, and what it needs to be told."""

from dataclasses import dataclass
from typing import Literal, get_args

from .errors import InputError
from .model import Document

Objective = Literal["colors", "sum"]
GraphClass = Literal["any", "forest", "bipartite", "planar", "interval"]

OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
GRAPH_CLASSES: tuple[GraphClass, ...] = get_args(GraphClass)
MAX_COLOR = 2**31 - 1


class Rules(Document):
    """All that an algorithm is told about a game."""

    objective: Objective = "colors"
    graph_class: GraphClass = "any"
    #: There are at most this many batches; None when that is hidden.
    k: int | None = None
    intervals: bool = False
    move_seconds: float | None = None

    def promises(self, graph_class: GraphClass) -> bool:
        """Whether the graph is sure to be in this class."""
        if self.graph_class == "forest" and graph_class in ("bipartite", "planar"):
            return True
        return graph_class in ("any", self.graph_class) or (
            graph_class == "interval" and self.intervals
        )


@dataclass(frozen=True)
class Promise:
    """What an adversary commits to before a game. The referee holds it to the first three."""

    graph_class: GraphClass = "any"
    #: The most batches it will reveal; None if it does not say.
    k: int | None = None
    #: Whether its batches are intervals rather than edges.
    intervals: bool = False
    #: The most it may reach, so that a game too large for the limits is refused at once.
    vertices: int = 0
    edges: int = 0

    def __post_init__(self) -> None:
        if self.graph_class not in GRAPH_CLASSES:
            raise InputError(
                f"graph_class is {self.graph_class!r}; choose from {', '.join(GRAPH_CLASSES)}"
            )
        if self.k is not None and (type(self.k) is not int or self.k < 0):
            raise InputError(f"k is {self.k!r}; give a number of batches, or None")


@dataclass(frozen=True)
class Needs:
    """What an algorithm needs of the rules. A game that does not offer it is refused."""

    graph_class: GraphClass = "any"
    intervals: bool = False
    known_k: bool = False
    #: Implies `known_k`.
    max_k: int | None = None

    def unmet(self, rules: Rules) -> str | None:
        """Why the algorithm cannot play under these rules, if it cannot."""
        if self.intervals and not rules.intervals:
            return "it needs batches that carry intervals, and this adversary reveals only edges"
        if not rules.promises(self.graph_class):
            return (
                f"it needs the graph class {self.graph_class}, "
                f"and this adversary promises {rules.graph_class}"
            )
        if rules.k is None:
            if self.known_k or self.max_k is not None:
                return "it needs to know the number of batches k, which is hidden in this game"
        elif self.max_k is not None and rules.k > self.max_k:
            return f"it plays at most {self.max_k} batches, and this game may have {rules.k}"
        return None
