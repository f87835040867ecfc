"""Numbers that stand beside a day, and so tell the time."""

import re
from collections.abc import Collection
from typing import Literal

from .moments import DAY
from .numbers import BadCell, Exact, number

#: Half past eight as 8.5, 8.30 and 830.
Clock = Literal["hours", "dotted", "digits"]

#: A night shift may run from 22 to 30.
_LAST_HOUR = 36


def clock_of(cells: Collection[str]) -> Clock | None:
    values = (number(cell.replace(",", "."), "point") for cell in cells)
    known = [value for value in values if value is not None]
    if min(known, default=0) < 0:
        return None
    if max(known, default=0) <= _LAST_HOUR:
        fits = all(re.fullmatch(r"\d\d?(?:[.,][0-5]\d)?", cell) for cell in cells)
        has_quarters = any(re.search("[.,](?:15|30|45)", cell) for cell in cells)
        return "dotted" if fits and has_quarters else "hours"
    fits = all(value <= 100 * _LAST_HOUR and value % 1 == 0 and value % 100 < 60 for value in known)
    return "digits" if fits and max(known) >= 100 else None


def in_seconds(numbers: dict[str, Exact]) -> dict[str, Exact]:
    """Since midnight. Numbers that are no clock's count minutes, or else seconds."""
    clock = clock_of(numbers)
    if clock in ("dotted", "digits"):
        digits = {cell: v * 100 if clock == "dotted" else v for cell, v in numbers.items()}
        return {cell: v // 100 * 3600 + v % 100 * 60 for cell, v in digits.items()}
    scale = 3600 if clock == "hours" else 60 if max(numbers.values()) <= 1440 else 1
    for cell in (cell for cell, value in numbers.items() if not 0 <= value * scale <= 2 * DAY):
        raise BadCell(cell, "is no time of day")
    return {cell: value * scale for cell, value in numbers.items()}
