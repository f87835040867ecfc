"""Rows of data under their headings, and what the columns hold."""

import re
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

from ...base.errors import InputError, brief
from ..rows import Rows, whole_number
from .cells import Kind, column_kind
from .headings import key
from .numbers import BadCell

#: How many rows tell what a column holds, and how many columns are looked at.
SAMPLE, WIDEST = 200, 500


@dataclass
class Table:
    """Rows of data, and what stood around them."""

    rows: Rows
    delimiter: str
    comments: dict[int, str]
    #: The header's cells; none if there is no header.
    headings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: False for values in memory, whose first row is never a count.
    is_file: bool = True

    @cached_property
    def kinds(self) -> list[Kind]:
        sample = self.rows[:: -(-len(self.rows) // SAMPLE)]
        width = min(max(len(self.headings), int(self.rows.widths.max())), WIDEST)
        return [column_kind(sample.column(at)) for at in range(width)]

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

    def varies(self, column: int) -> bool:
        codes = self.rows.codes_in(column)
        return bool((codes != codes[0]).any())

    def says(self, pattern: str) -> bool:
        """Whether a word in the comments or the header begins with this pattern."""
        text = " ".join([*self.comments.values(), *self.headings[:WIDEST]])
        return bool(re.search(rf"(?i)\b(?:{pattern})", text))

    def refuse_gaps(self, column: int) -> None:
        rows = self.rows
        rows.refuse(rows.codes_in(column) == 0, f"has nothing in column {self.label(column)}")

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
        found = [at for at, heading in enumerate(headings) if heading == name.strip()]
        if not found and 1 <= (number := whole_number(name.strip())) <= len(self.kinds):
            return number - 1
        found = found or [at for at, own in enumerate(headings) if key(own) == key(name) != ""]
        if len(found) != 1:
            count = "more than one" if found else "no"
            raise InputError(f"{option}: there is {count} column {brief(name)}; {self.choices()}")
        return found[0]

    def label(self, column: int) -> str:
        """A column as an option names it."""
        heading = self.heading(column)
        usable = re.fullmatch(r"(?!\d)[\w .-]{1,40}", heading) and self.headings.count(heading) == 1
        return heading if usable else str(column + 1)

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
