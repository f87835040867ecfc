"""What kind of value a cell or a column holds."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Literal

from .moments import moment, span
from .numbers import is_number

Kind = Literal["empty", "text", "whole", "decimal", "date", "time", "datetime", "span"]

NUMBERS: tuple[Kind, ...] = ("whole", "decimal")
MOMENTS: tuple[Kind, ...] = ("date", "time", "datetime")
VALUES = NUMBERS + MOMENTS
#: What no heading is. A span has both ends of an interval in one cell.
DATA: tuple[Kind, ...] = (*VALUES, "span")

# A program may write a whole number as 12.0 or 1.2e+01. But 12.000 may be twelve thousand.
_WHOLE = re.compile(r"[+-]?[0-9]{1,40}(?:\.(?!000$)0+)?")
_SCIENTIFIC = re.compile(r"-?[0-9](?:\.[0-9]{1,20})?[eE]\+?(?:0?[0-9]|1[0-4])")


def whole_value(cell: str) -> int | None:
    if _WHOLE.fullmatch(cell):
        return int(cell.partition(".")[0])
    if _SCIENTIFIC.fullmatch(cell) and float(cell).is_integer():
        return int(float(cell))
    return None


def kind_of(cell: str) -> Kind:
    if not cell:
        return "empty"
    if whole_value(cell) is not None:
        return "whole"
    if is_number(cell):
        return "decimal"
    if (found := moment(cell)) is None:
        return "span" if span(cell) else "text"
    return "date" if found.seconds is None else "datetime" if found.day else "time"


def sample_of(cells: list[str]) -> list[str]:
    return cells[:: len(cells) // 200 + 1]


def column_kind(cells: Iterable[str]) -> Kind:
    """What most filled cells are, so that one bad cell is reported and changes nothing else."""
    kinds = Counter(kind_of(cell) for cell in cells if cell)
    numbers, moments = (sum(kinds[kind] for kind in group) for group in (NUMBERS, MOMENTS))
    if kinds["span"] > max(numbers, moments, kinds["text"]):
        return "span"
    if not kinds or kinds["text"] > max(numbers, moments):
        return "text" if kinds else "empty"
    if numbers > moments:
        return "decimal" if kinds["decimal"] else "whole"
    return "datetime" if kinds["datetime"] else "time" if kinds["time"] > kinds["date"] else "date"
