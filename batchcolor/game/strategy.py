"""An adversary's strategy, as it is saved. Its format is described in docs/strategies.md."""

from fractions import Fraction
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ..base.errors import InputError, brief
from ..base.schemas import Form, validated
from ..graphs.graph import is_integer
from .classes import CLASSES, ByIntervals, ClassName
from .rules import Objective

FORMAT = 1
#: The check goes one call deeper for each vertex of a batch.
_LARGEST_BATCH = 400

_Index = Annotated[int, Field(strict=True, ge=0)]
_Positive = Annotated[int, Field(strict=True, ge=1)]


def _is_unset(value: Any) -> bool:
    return not value


class Reply(Form):
    #: For the first vertices of the batch. Whatever the others get makes no difference.
    colors: tuple[_Positive, ...]
    #: The position that the game goes on from, which is later in the list.
    next: _Index
    #: For each colored vertex there, the vertex here that it stands for.
    vertices: tuple[_Index, ...]
    #: Whether the intervals there run the other way.
    mirrored: bool = Field(default=False, exclude_if=_is_unset)


class Position(Form):
    """Vertices that have colors, and the batch that the adversary then reveals."""

    colors: tuple[_Positive, ...]
    new: _Positive = Field(le=_LARGEST_BATCH)
    #: Of the colored vertices and the batch together. Intervals are closed.
    edges: tuple[tuple[_Index, _Index], ...] = Field(default=(), exclude_if=_is_unset)
    intervals: tuple[tuple[_Index, _Index], ...] = Field(default=(), exclude_if=_is_unset)
    #: Permutations of the batch that leave the graph as it is.
    symmetries: tuple[tuple[_Index, ...], ...] = Field(default=(), exclude_if=_is_unset)
    #: The only colorings of its graph that later positions rely on: for each vertex, its class.
    colorings: tuple[tuple[_Index, ...], ...] = Field(default=(), exclude_if=_is_unset)
    replies: tuple[Reply, ...] = ()

    @property
    def size(self) -> int:
        return len(self.colors) + self.new


class Strategy(Form):
    """It forces so many `colors`, or else a `ratio`, with at most so many `vertices`."""

    kind: Literal["strategy"] = "strategy"
    format: int = FORMAT
    graph_class: ClassName
    batches: _Positive | Literal["online"]
    #: So many colors suffice for every graph that it reveals.
    optimum: _Positive | None = None
    objective: Objective = "colors"
    colors: _Positive | None = None
    ratio: str | None = Field(default=None, pattern=r"^[1-9]\d{0,8}(/[1-9]\d{0,8})?$")
    vertices: _Positive
    positions: tuple[Position, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _has_one_goal(self) -> Self:
        if (self.colors is None) == (self.ratio is None):
            raise ValueError("it must have either colors or ratio")
        if self.colors is not None and self.objective != "colors":
            raise ValueError("a number of colors goes with the objective colors")
        return self

    @model_validator(mode="after")
    def _lists_colorings_throughout(self) -> Self:
        if any(position.colorings for position in self.positions):
            if not (self.graph_class == "any" and self.batches == "online" and self.colors):
                raise ValueError("colorings go only with the class any, online, and colors")
            if not all(position.colorings for position in self.positions):
                raise ValueError("if one position lists colorings, all must")
        return self

    @classmethod
    def read(cls, document: Any) -> Self:
        if not is_strategy(document):
            raise InputError("this is not a strategy; save one with `batchcolor solve --strategy`")
        if document.get("kind") != "strategy" or not is_integer(document.get("format")):
            raise InputError(
                f'the strategy is malformed: it needs "kind": "strategy" and "format": {FORMAT}'
            )
        if document["format"] != FORMAT:
            raise InputError(
                f"the strategy has format {brief(document['format'])}, and this batchcolor reads "
                f"format {FORMAT}; upgrade batchcolor"
            )
        return validated(cls, document, "the strategy is malformed")

    @property
    def has_intervals(self) -> bool:
        return isinstance(CLASSES[self.graph_class].growth, ByIntervals)

    @property
    def fraction(self) -> Fraction:
        return Fraction(self.ratio or 0)

    @property
    def goal(self) -> str:
        return f"{self.colors} colors" if self.colors else f"ratio {self.ratio}"


def is_strategy(document: Any) -> bool:
    """Whether it is meant as one."""
    kind = isinstance(document, dict) and document.get("kind")
    return kind == "strategy" or (kind not in (False, "defense") and "positions" in document)
