"""The options that settle what a file leaves open."""

from datetime import date, timedelta
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator

from ..base.errors import InputError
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
    "pajek",
    "gexf",
    "multiline-adjacency",
    "roster",
]
Period = Literal["hour", "day", "week", "month", "year"]
Unit = Literal["milliseconds", "seconds", "minutes", "hours", "days", "weeks"]
TimeFormat = Literal["number", Unit, "hhmm", "h.mm", "yyyymmdd", "unix", "unix-ms", "excel"]
DateOrder = Literal["dmy", "mdy", "ymd"]

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_PERIODS = {
    "hourly": "hour",
    "daily": "day",
    "weekly": "week",
    "monthly": "month",
    "yearly": "year",
}


def _column(description: str) -> Any:
    return Field(default=None, max_length=1000, description=description)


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
    columns: str | None = _column(
        "The two columns with the ends of each edge or interval, by name or number from 1: "
        "start,end."
    )
    batch_column: str | None = _column(
        "The column, or the attribute of nodes, that says in which wave each arrives."
    )
    name_column: str | None = _column("The column that names each interval or clique.")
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
    duration_unit: Literal[Unit, "same"] | None = Field(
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
    where: list[Annotated[str, Field(max_length=200)]] | None = Field(
        default=None,
        max_length=20,
        description="Keeps some rows: status=Confirmed, status!=Cancelled, or cancelled_on= for "
        "those that are blank there. It may be repeated.",
    )
    skip_incomplete: bool | None = Field(
        default=None, description="Whether to leave out the rows that lack an end."
    )
    pool_column: str | None = _column("Rows that differ in this column never share a room.")
    cancelled_column: str | None = _column("When each booking was cancelled; blank if never.")
    gap: str | None = Field(
        default=None,
        max_length=100,
        description="The least time between two uses of a room, such as 15min.",
    )
    group_column: str | None = _column(
        "Rows that differ in this column never meet, as on two chromosomes. Join several with +."
    )
    unique_column: str | None = _column(
        "Of rows with the same ends and the same id in this column, only the first is read."
    )
    fill_down: str | None = _column("In this column, a blank cell repeats the one above it.")
    all_day: Literal["inclusive", "exclusive"] | None = Field(
        default=None,
        description="A row with days and no times takes whole days, with or without its end's day.",
    )
    time_format: TimeFormat | None = Field(
        default=None, description="What starts and ends mean, if they are written as numbers."
    )
    first_line: int | None = Field(
        default=None, ge=1, description="The line on which a table begins, with its header if any."
    )
    comments: bool | None = Field(
        default=None, description="Whether a line that begins like #word is a comment, or data."
    )

    @field_validator("batch_period", mode="before")
    @classmethod
    def _daily_is_day(cls, value: Any) -> Any:
        return _PERIODS.get(value, value) if isinstance(value, str) else value

    @field_validator("where", mode="before")
    @classmethod
    def _one_or_several(cls, value: Any) -> Any:
        return [value] if isinstance(value, str) else value or None

    @field_validator("gap", mode="before")
    @classmethod
    def _gap_as_text(cls, value: Any) -> Any:
        return str(value) if isinstance(value, int | float | timedelta) else value

    @field_validator(
        *("columns", "batch_column", "name_column", "pool_column", "cancelled_column"),
        *("group_column", "unique_column", "fill_down", "sheet"),
        mode="before",
    )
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

    def having(self, **options: Any) -> Self:
        return self.model_copy(update=options)

    def given(self) -> dict[str, Any]:
        """Those that have a value, as JSON."""
        return self.model_dump(mode="json", exclude_none=True)


WAVES = ("batch_column", "batch_period", "date_order")
#: To give one of these is to say that a table holds intervals.
OF_INTERVALS = (
    *(*WAVES, "name_column", "closed", "overnight", "duration_unit", "time_format", "all_day"),
    *("pool_column", "cancelled_column", "gap", "group_column", "unique_column"),
)
_LINES = ("delimiter", "comments", "header", "first_line")
_ROWS = (*_LINES, "where", "fill_down", "columns")
_EVENTS = ("where", "closed", "gap", "pool_column", "unique_column")
#: What each format applies, beside `format`, `encoding` and `sheet`. Others apply no more.
_APPLIED: dict[Format | None, tuple[str, ...]] = {
    "intervals": (*_ROWS, *OF_INTERVALS, "decimal", "skip_incomplete"),
    "edges": (*_ROWS, "skip_incomplete"),
    "bipartite": (*_ROWS, "skip_incomplete"),
    "adjacency": _ROWS,
    "cliques": (*_ROWS, "name_column"),
    "matrix": _LINES,
    "roster": (*_LINES, "where", "closed", "gap", "overnight", "date_order"),
    "bed": (*_EVENTS, *WAVES, "name_column", "delimiter", "header"),
    "swf": (*_EVENTS, "batch_column", "batch_period"),
    "ics": (*_EVENTS, *WAVES, "name_column", "repeat_until"),
    "graph6": ("graph_number",),
    "graphml": ("graph_number", *WAVES),
    "gml": WAVES,
    "gexf": WAVES,
    "node-link": WAVES,
}


def applied_by(kind: Format | None) -> tuple[str, ...]:
    return "format", "encoding", "sheet", *_APPLIED.get(kind, ())


def refuse_others(options: ReadOptions, kind: Format | None) -> None:
    """An option is applied or refused, never ignored."""
    applied = applied_by(kind)
    refuse(options, f"the format {kind}", *(n for n in options.given() if n not in applied))


def refuse(options: ReadOptions, what: str, *names: str) -> None:
    for name in (name for name in names if getattr(options, name) is not None):
        raise InputError(f"the option {name} does not apply to {what}; leave it out")
