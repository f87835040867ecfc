"""Rows of data under their headings, and which columns hold the ends."""

import re
import unicodedata
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.errors import InputError, brief
from ...graphs.arrays import Floats
from ..cells.kinds import LOST, Kind, column_kind, whole_value
from ..cells.numbers import BadCell
from ..options import ReadOptions
from ..rows import Rows, whole_number

#: How many rows tell what a column holds, and how many columns are looked at.
SAMPLE, WIDEST = 200, 500


class Counts(NamedTuple):
    """What an edge list declares of its own size."""

    vertices: int | None = None
    edges: int | None = None
    #: Whether the vertices are numbered up to `vertices`, so that those with no edge are known.
    numbered: bool = False
    #: For a list whose columns number two kinds of vertex: how many of each, or 0 if not stated.
    sides: tuple[int, int] | None = None


@dataclass(frozen=True)
class Table:
    """Rows of data, and what stood around them."""

    rows: Rows
    #: The header's cells; none if there is no header.
    headings: list[str] = field(default_factory=list)
    warnings: tuple[str, ...] = ()
    delimiter: str = ","
    comments: dict[int, str] = field(default_factory=dict)
    counts: Counts | None = None
    #: What was split into these rows; empty for a sheet, and for values in memory.
    text: str = ""
    #: Its rows of data before any was left out.
    all_rows: Rows | None = None
    #: False for values in memory, whose first row is never a count.
    is_file: bool = True

    @cached_property
    def kinds(self) -> list[Kind]:
        sample = self.rows[:: -(-len(self.rows) // SAMPLE)]
        width = min(max(len(self.headings), int((self.all_rows or self.rows).widths.max())), WIDEST)
        return [column_kind(sample.column(at)) for at in range(width)]

    def without(self, dropped: NDArray[np.bool_], why: str, noun: str = "row") -> "Table":
        """With a warning that says how many rows were left out."""
        if not dropped.any():
            return self
        if dropped.all():
            raise InputError(f"there are only {noun}s {why}")
        warning = f"left out {self.rows.counted(dropped, noun, why)}"
        return replace(self, rows=self.rows[~dropped], warnings=(*self.warnings, warning))

    def row_numbers(self) -> list[int]:
        """From 1. Rows that are left out keep theirs, so that the others can be found again."""
        lines, before = self.rows.lines, (self.all_rows or self.rows).lines
        return list((np.searchsorted(before, lines) + 1 if self.is_file else lines).tolist())

    def named(self, *keys: str) -> list[int]:
        """The columns with one of these names, in the order of the names."""
        own = [key(heading) for heading in self.headings[:WIDEST]]
        return [own.index(name) for name in keys if name in own]

    def headed(self, test: Callable[[str], bool]) -> list[int]:
        """The columns whose headings pass this test."""
        return [at for at, heading in enumerate(self.headings[:WIDEST]) if test(heading)]

    def heading(self, column: int) -> str:
        return self.headings[column] if column < len(self.headings) else ""

    def filled(self) -> list[int]:
        """The columns with data, but for the row numbers that pandas and R head with nothing."""
        columns = [at for at, kind in enumerate(self.kinds) if kind != "empty"]
        return columns[1:] if self.headings[:1] == [""] and columns[:1] == [0] else columns

    def holding(self, *kinds: Kind) -> list[int]:
        return [at for at in self.filled() if self.kinds[at] in kinds]

    def first(self, column: int) -> str:
        return self.rows[:1].column(column)[0]

    def varies(self, column: int) -> bool:
        codes = self.rows.codes_in(column)
        return bool((codes != codes[0]).any())

    def whole_numbers(self, *columns: int) -> Floats:
        """NaN where a cell is no whole number."""

        def value(cell: str) -> float:
            whole = whole_value(cell)
            return np.nan if whole is None else whole

        return np.column_stack([self.rows.convert(at, value, float) for at in columns])

    def says(self, pattern: str) -> bool:
        """Whether a word in the comments or the header begins with this pattern."""
        text = " ".join([*self.comments.values(), *self.headings[:WIDEST]])
        return bool(re.search(rf"(?i)\b(?:{pattern})", text))

    def cells(self, column: int, blanks: bool = False) -> list[str]:
        """Those of a column that a reading depends on."""
        rows, where = self.rows, f"in column {self.label(column)}"
        rows.refuse((rows.codes_in(column) == 0) & (not blanks), f"has nothing {where}")
        rows.refuse(rows.saying(column, LOST.fullmatch), f"has a spreadsheet's error {where}")
        return rows.column(column)

    @contextmanager
    def locating(self, *columns: list[str]) -> Iterator[None]:
        """Adds its line to a complaint about a cell of these columns."""
        try:
            yield
        except BadCell as error:
            at = min(column.index(error.cell) for column in columns if error.cell in column)
            raise self.rows.error(at, str(error), *error.advice) from None

    def find(self, name: str, option: str) -> int:
        """The column that the user calls by its heading or its number."""
        headings = self.headings[:WIDEST]
        found = [at for at, heading in enumerate(headings) if heading == name.strip() != ""]
        number = whole_number(name.strip().removeprefix("#"))
        if not found and 1 <= number <= len(self.kinds):
            return number - 1
        found = found or [at for at, own in enumerate(headings) if key(own) == key(name) != ""]
        if len(found) != 1:
            count = "more than one" if found else "no"
            raise InputError(f"{option}: there is {count} column {brief(name)}; {self.choices()}")
        return found[0]

    def find_all(self, names: str, option: str) -> tuple[int, ...]:
        """Columns that are joined by +."""
        parts = [names] if names.strip() in self.headings else names.split("+")
        return tuple(self.find(part, option) for part in parts)

    def label(self, *columns: int) -> str:
        """Columns as an option names them. A number that is also a heading is marked by #."""
        labels = []
        for at in columns:
            heading, number = self.heading(at), str(at + 1)
            is_plain = re.fullmatch(r"(?!\d)[\w .-]{1,40}", heading)
            number = f"#{number}" if number in self.headings else number
            labels.append(heading if is_plain and self.headings.count(heading) == 1 else number)
        return "+".join(labels)

    def title(self, *columns: int) -> str:
        """Columns as a sentence names them."""
        names = (" ".join(self.heading(at)[:40].split()) or f"column {at + 1}" for at in columns)
        return " + ".join(names)

    def unused(self, used: Container[int | None]) -> str:
        """The end of a reading, which owns up to the columns that it leaves out."""
        names = [self.title(at) for at in self.filled() if at not in used]
        more = f" and {len(names) - 4} more" if len(names) > 4 else ""
        return f"; not used: {', '.join(names[:4])}{more}" if names else ""

    def choices(self) -> str:
        if not self.headings:
            return f"the columns are numbered 1 to {len(self.kinds)}"
        labels = [self.label(at) for at in range(min(len(self.headings), 20))]
        return f"the columns are {', '.join(labels)}{', …' * (len(self.headings) > 20)}"


class Ends(NamedTuple):
    """The columns of each end. An interval's end may take several: its day, and then its time."""

    first: tuple[int, ...]
    second: tuple[int, ...]
    #: Whether `second` is a duration, or its parts.
    lasts: bool = False

    @classmethod
    def of(cls, table: Table, options: ReadOptions) -> "Ends":
        """As the option `columns` names them."""
        named = [table.find_all(names, "columns") for names in (options.columns or "").split(",")]
        lasts = options.duration_unit is not None
        may_have_both = table.kinds[named[0][-1]] in ("span", "datetime", "text")
        if len(named) == 1 and may_have_both and not lasts:
            return cls(named[0], named[0])
        if len(named) != 2:
            raise InputError(f"columns: name two, with a comma between them; {table.choices()}")
        first, second = named
        if any((first + second).count(end[-1]) > 1 for end in named):
            raise InputError("columns: the two ends need different columns")
        if lasts:
            return cls(first, tuple(at for at in second if at not in first), True)
        if len(second) not in (1, len(first)) and len(first) > 1:
            raise InputError("columns: give both ends their days in the same way")
        days = first[:-1], second[:-1]
        return cls((*(days[0] or days[1]), first[-1]), (*(days[1] or days[0]), second[-1]))

    @property
    def columns(self) -> tuple[int, ...]:
        return self.first + self.second

    @property
    def pair(self) -> tuple[int, int]:
        """Without the columns of their days."""
        return self.first[-1], self.second[-1]

    @property
    def in_one_cell(self) -> bool:
        """As in 09:00-10:30."""
        return self.first[-1] == self.second[-1]

    def on(self, days: list[int]) -> "Ends":
        """With both ends on the day that these columns give."""
        second = self.second if self.lasts else (*days, *self.second)
        return Ends((*days, *self.first), second, self.lasts)

    def swapped(self) -> "Ends":
        return Ends(self.second, self.first)

    def option(self, table: Table) -> dict[str, Any]:
        """The inverse of `of`."""
        ends = [self.first] if self.in_one_cell else [self.first, self.second]
        return {"columns": ",".join(table.label(*end) for end in ends)}


def key(heading: str) -> str:
    """A name without case, accents, punctuation, or a unit in brackets."""
    bare = re.sub(r"(?<=\w) ?[(\[].*", "", heading[:200])
    letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKD", bare)))
    return letters.casefold()
