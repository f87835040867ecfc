"""What `solve` is asked, and what it answers."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ..base.schemas import Document, Form
from ..game.classes import ClassName
from ..game.rules import Objective
from ..plugins.known_bounds import Known
from ..requests.game_request import BatchLimit

#: No search looks at larger inputs.
MOST_VERTICES = 200
DEFAULT_MEGABYTES = 2000


class Question(Form):
    """With `colors`, how few vertices force them? With `vertices`, what ratio can be kept to?"""

    graph_class: ClassName
    batches: BatchLimit
    colors: int | None = Field(None, strict=True, ge=1, le=20)
    vertices: int | None = Field(None, strict=True, ge=1, le=MOST_VERTICES)
    objective: Objective = "colors"
    optimum: int | None = Field(None, strict=True, ge=1, le=1000)

    @model_validator(mode="after")
    def _asks_one_thing(self) -> Self:
        if (self.colors is None) == (self.vertices is None):
            raise ValueError("give either colors, to be forced; or vertices, for the best ratio")
        if self.colors is not None and self.objective == "sum":
            raise ValueError("the objective sum goes with vertices, not with colors")
        return self


class Effort(Form):
    seconds: float = Field(strict=True, gt=0)
    #: In megabytes.
    memory: int = Field(strict=True, ge=500, le=10**7)


class VertexBracket(Document):
    """Fewer than `lower` vertices do not force the colors, and an adversary does with `upper`."""

    lower: int
    upper: int | None
    exact: bool


class RatioBracket(Document):
    """An adversary forces `lower` from every algorithm, and one algorithm keeps to `upper`."""

    lower: float
    upper: float
    exact: bool


class Evidence(Document):
    """What each end of a bracket rests on. A `certificate` was written and checked."""

    lower: Literal["certificate", "theorem", "search"] | None = None
    upper: Literal["certificate", "theorem", "search"] | None = None


class Theorems(Document):
    """For an end that a player's theorem gives: the player, and what it proves."""

    lower: str | None = None
    upper: str | None = None


def cited(known: Known) -> str:
    return f"{known.player}: {known.statement}"


class Solved(Document):
    question: Question
    #: The answer to a question with `colors`.
    vertices: VertexBracket | None = None
    #: Whether it is proved that no number of vertices forces them.
    impossible: bool = False
    #: The answer to a question with `vertices`; and if it is exact, as text such as "7/5".
    ratio: RatioBracket | None = None
    fraction: str | None = None
    interrupted: bool = False
    evidence: Evidence = Evidence()
    theorems: Theorems = Theorems()
    #: What the "strategy" and the "defense" prove, in words, if they were written.
    proved: dict[str, str] = Field(default_factory=dict)

    @property
    def is_final(self) -> bool:
        """Whether more time could add nothing."""
        bracket = self.vertices or self.ratio
        return self.impossible or (bracket is not None and bracket.exact)
