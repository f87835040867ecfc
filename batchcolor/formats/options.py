"""The options that settle what a file leaves open."""

from datetime import date
from typing import Any, Literal

from pydantic import Field, field_validator

from ..base.schemas import Form
from ..graphs.intervals import Closed

Format = Literal[
    "dimacs",
    "edges",
    "intervals",
    "bed",
    "graph6",
    "mtx",
    "graphml",
    "gml",
    "transcript",
    "bipartite",
    "adjacency",
    "cliques",
    "matrix",
    "metis",
    "lgl",
    "node-link",
    "swf",
    "ics",
]
Period = Literal["hour", "day", "week", "month", "year"]
Unit = Literal["seconds", "minutes", "hours", "days", "weeks", "same"]
DateOrder = Literal["dmy", "mdy", "ymd"]

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_PERIODS = {
    "hourly": "hour",
    "daily": "day",
    "weekly": "week",
    "monthly": "month",
    "yearly": "year",
}


class ReadOptions(Form):
    """How to read a file. Each is needed only where the file itself does not settle it."""

    format: Format | None = Field(
        default=None, description="The file's format; by default told from its content and name."
    )
    encoding: str | None = Field(
        default=None, max_length=40, description="The text encoding, such as cp1252 or shift_jis."
    )
    delimiter: str | None = Field(
        default=None,
        description="Between columns: comma, semicolon, tab, pipe, space or one character.",
    )
    header: bool | None = Field(
        default=None, description="Whether a table's first row names its columns."
    )
    columns: str | None = Field(
        default=None,
        max_length=1000,
        description="The two columns with the ends of each edge or interval, by name or number "
        "from 1: start,end.",
    )
    batch_column: str | None = Field(
        default=None,
        max_length=1000,
        description="The column, or the attribute of nodes, that says in which wave each arrives.",
    )
    name_column: str | None = Field(
        default=None, max_length=1000, description="The column that names each interval or clique."
    )
    closed: Closed | None = Field(
        default=None,
        description="The ends that belong to an interval; by default left (half-open).",
    )
    decimal: Literal["point", "comma"] | None = Field(
        default=None, description="The decimal mark, for numbers such as 1.234 and 1,234."
    )
    date_order: DateOrder | None = Field(
        default=None, description="The order of day, month and year, for dates such as 03/04/2026."
    )
    overnight: bool | None = Field(
        default=None, description="Whether an end time before its start time falls on the next day."
    )
    graph_number: int | None = Field(
        default=None, ge=1, description="Which graph of a file that holds several, from 1."
    )
    batch_period: Period | None = Field(
        default=None,
        description="One wave for each hour, day, week, month or year of batch_column.",
    )
    duration_unit: Unit | None = Field(
        default=None,
        description="Says that the second column is a duration: in seconds, minutes, hours, days, "
        "weeks, or the same unit as the start.",
    )
    sheet: str | None = Field(
        default=None, max_length=100, description="A workbook's sheet, by name or number from 1."
    )
    repeat_until: date | None = Field(
        default=None, description="The last day on which a calendar's events repeat."
    )

    @field_validator("batch_period", mode="before")
    @classmethod
    def _daily_is_day(cls, value: Any) -> Any:
        return _PERIODS.get(value, value) if isinstance(value, str) else value

    @field_validator("columns", "batch_column", "name_column", "sheet", mode="before")
    @classmethod
    def _columns_as_text(cls, value: Any) -> Any:
        parts = value if isinstance(value, (list, tuple)) else [value]
        return ",".join(map(str, parts)) if all(type(p) in (str, int) for p in parts) else value

    @field_validator("delimiter")
    @classmethod
    def _is_a_delimiter(cls, value: str | None) -> str | None:
        value = "tab" if value == "\\t" else value
        if value is None or value in DELIMITERS or (len(value) == 1 and value not in '"\r\n\0'):
            return value
        raise ValueError(f"give one character, or one of {', '.join(DELIMITERS)}")
