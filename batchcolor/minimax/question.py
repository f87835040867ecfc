"""What `solve` is asked, and what it answers."""

import shlex
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, PrivateAttr, model_validator

from ..base import notebook
from ..base.errors import InputError
from ..base.schemas import Document, Form
from ..game.classes import ClassName
from ..game.rules import Objective
from ..game.theorems import Scope
from ..plugins.known_bounds import Known
from ..requests.game_request import BatchLimit

if TYPE_CHECKING:
    from ..drawing.case_figures import ShownStrategy

#: No search looks at larger inputs.
MOST_VERTICES, MOST_COLORS = 200, 20
DEFAULT_MEGABYTES = 2000


class Question(Form):
    """With `colors`, how few vertices force them? With `vertices`, what ratio can be kept to?

    With neither, how many colors can be forced at any size, from all or from one `algorithm`?
    """

    graph_class: ClassName
    batches: BatchLimit
    colors: int | None = Field(None, strict=True, ge=1, le=MOST_COLORS)
    vertices: int | None = Field(None, strict=True, ge=1, le=MOST_VERTICES)
    objective: Objective = "colors"
    optimum: int | None = Field(None, strict=True, ge=1, le=1000)
    # It is left out unless set, since a checkpoint is named after the question.
    algorithm: str | None = Field(default=None, exclude_if=lambda name: name is None)

    @property
    def scope(self) -> Scope:
        batches = None if self.batches == "online" else self.batches
        return Scope(self.graph_class, batches, self.objective, self.optimum, self.vertices)

    @property
    def is_for_any_size(self) -> bool:
        return self.colors is None and self.vertices is None

    @model_validator(mode="after")
    def _asks_one_thing(self) -> Self:
        if self.colors is not None and self.vertices is not None:
            raise ValueError("give either colors, to be forced; or vertices, for the best ratio")
        if self.vertices is None and self.objective == "sum":
            raise ValueError("the objective sum goes with vertices, not with colors")
        if self.algorithm is not None:
            self._check_algorithm()
        if self.is_for_any_size and self.scope.most_optimum is None:
            raise ValueError(
                "give either colors, to be forced; or vertices, for the best ratio; or the "
                "optimum alone, for the most colors at any size"
            )
        return self

    def _check_algorithm(self) -> None:
        if (self.algorithm, self.graph_class) != (
            "first-fit",
            "interval",
        ) or not self.is_for_any_size:
            raise ValueError(
                "solve knows one algorithm's worst case only for first-fit on the class interval, "
                "with neither colors nor vertices. For any other, search for a bad input: "
                f"batchcolor hunt {shlex.quote(self.algorithm or '')} --class {self.graph_class}"
            )
        if self.optimum is None:
            raise ValueError("give the optimum: the largest clique that First-Fit is to meet")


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


class ColorBracket(Document):
    """An adversary forces `lower` colors, and none forces more than `upper`, at any size."""

    lower: int
    upper: int | None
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
    #: The answer to a question with neither; and whether any number of colors can be forced.
    colors: ColorBracket | None = None
    unbounded: bool = False
    interrupted: bool = False
    evidence: Evidence = Evidence()
    theorems: Theorems = Theorems()
    #: What the "strategy" and the "defense" prove, in words, if they were written.
    proved: dict[str, str] = Field(default_factory=dict)

    _strategy: "Callable[[], ShownStrategy] | None" = PrivateAttr(None)

    @property
    def is_final(self) -> bool:
        """Whether more time could add nothing."""
        bracket = self.vertices or self.ratio or self.colors
        return self.impossible or self.unbounded or (bracket is not None and bracket.exact)

    def strategy(self) -> "ShownStrategy":
        """The adversary's side, checked. It searches again, since a search is too large to keep."""
        if self._strategy is None:
            raise InputError("only an answer from solve() can give its strategy")
        return self._strategy()

    def __eq__(self, other: object) -> bool:
        """An answer is the same once it has been through JSON."""
        return isinstance(other, Solved) and self.__dict__ == other.__dict__

    def _repr_html_(self) -> str:
        asked = self.question.model_dump(exclude_none=True)
        ends = self.vertices or self.ratio or self.colors
        name = "fewest vertices" if self.vertices else "best ratio" if self.ratio else "most colors"
        value = self.fraction or (ends and notebook.bracket(ends.lower, ends.upper))
        if self.impossible or self.unbounded:
            value = "no number is enough" if self.impossible else "no limit"
        grounds = {
            f"{end} end rests on": getattr(self.theorems, end) or getattr(self.evidence, end)
            for end in ("lower", "upper")
        }
        caption = ", ".join(f"{key}={given}" for key, given in asked.items())
        table = notebook.facts(caption, {name: value} | grounds)
        return table + notebook.paragraphs(*self.proved.values())
