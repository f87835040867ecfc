"""A user's own data, in the user's own terms."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field

from ..base.schemas import Document, validated
from ..graphs.arrays import Ints
from .reveal import Hints

Column = Literal["start", "end", "wave", "label", "pool", "cancelled"]

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Axis(Document):
    """What the ends of a user's intervals stand for.

    For `date` they are seconds since 1970; for `week`, since Monday began; for `time`, since
    midnight; and for `day`, since day 0 began. For `order`, only their order means anything.
    """

    kind: Literal["number", "date", "week", "time", "day", "order"]
    #: For times with a zone: the seconds by which the first of them is ahead of UTC.
    offset: int | None = Field(default=None, gt=-86_400, lt=86_400)
    #: The name of each day from 0, where days have names and no dates.
    days: list[str] = Field(default_factory=list)
    #: (vertex, place) for each interval of no length. The game has it past all the others.
    points: list[tuple[int, float]] = Field(default_factory=list)
    #: The least time between two uses of a room. The game's intervals end later by this much.
    gap: float = Field(default=0, ge=0, allow_inf_nan=False, exclude_if=lambda gap: not gap)

    @property
    def zone(self) -> str:
        """Such as +01:00; empty for times with no zone."""
        if self.offset is None:
            return ""
        hours, minutes = divmod(abs(self.offset) // 60, 60)
        return f"{'-' if self.offset < 0 else '+'}{hours:02}:{minutes:02}"

    def name_of_day(self, day: int) -> str:
        """The day that begins so many days from 0."""
        if self.kind == "date":
            return str(np.datetime64(day, "D"))
        if self.kind == "week":
            return _WEEKDAYS[day % 7]
        if self.kind == "time":
            return f"day {day + 1}" if day else ""
        if self.days:
            return self.days[day] if 0 <= day < len(self.days) else ""
        return f"day {day}"


@dataclass(frozen=True)
class Source:
    """Where a graph came from, and what that said beyond the graph."""

    filename: str | None = None
    #: How it was read, in one line.
    reading: str | None = None
    #: For each vertex, its cells as the user gave them. A `label` is a name that others may share.
    written: dict[Column, list[Any]] = field(default_factory=dict)
    axis: Axis | None = None
    #: Columns that were not used, and might give an order of arrival.
    spare_columns: tuple[str, ...] = ()
    #: The options that read the same graph with no guess, as JSON values.
    options: dict[str, Any] = field(default_factory=dict)

    def reordered(self, origin: Ints) -> Self:
        """For the graph whose vertex v is vertex `origin[v]` of this one."""
        places, axis = origin.tolist(), self.axis
        written = {name: [cells[at] for at in places] for name, cells in self.written.items()}
        if axis is not None and axis.points:
            vertex_of = origin.argsort()
            points = [(int(vertex_of[at]), place) for at, place in axis.points]
            axis = axis.model_copy(update={"points": points})
        return replace(self, written=written, axis=axis)

    def to_json(self) -> dict[str, Any]:
        """As uploads and transcripts store it."""
        return {
            "filename": self.filename,
            "reading": self.reading,
            "written": {name: list(map(str, cells)) for name, cells in self.written.items()},
            "axis": self.axis and self.axis.model_dump(mode="json"),
        } | ({"options": self.options} if self.options else {})

    @classmethod
    def from_json(cls, stored: Any) -> Self:
        return cls(**dict(validated(_Stored, stored, "source")))


class _Stored(Document):
    filename: str | None = None
    reading: str | None = None
    written: dict[Column, list[str]] = Field(default_factory=dict)
    axis: Axis | None = None
    options: dict[str, Any] = Field(default_factory=dict)


@dataclass(frozen=True)
class OwnHints(Hints):
    """The hints of a game on a user's data. `source` is in the order of the game's vertices."""

    source: Source = field(default_factory=Source)

    def evidence(self) -> dict[str, Any]:
        """What the game's record keeps. Its names are text, so it notes if they were numbers."""
        numbered = bool(self.names) and all(type(name) is int for name in self.names)
        return {"source": self.source.to_json() | {"numbered": numbered}}

    def objects(self) -> dict[str, Any]:
        """The same columns as the caller gave them, for a game that stays in this process."""
        return {"vertex": self.names} | dict(self.source.written.items())
