"""Starts that look like plain numbers but are dates or times, to which no duration can be added.

2045 and 30 minutes is 2115, and 20260331 and one night is 20260401.
"""

import re
from decimal import Decimal

from ...game.source import Axis
from ..advice import Unsettled, each
from ..options import ReadOptions
from .clocks import clock_of, in_seconds
from .headings import unit_in
from .moments import DAY, day_number
from .numbers import Exact
from .table import Table

#: Seconds since 1970, from 1990 to 2096.
_UNIX_TIMES = range(631_152_000, 4 * 10**9)
#: So many different numbers are unlikely all to have minutes below 60 by chance.
_ENOUGH = 8


def stamped(
    table: Table, starts: dict[str, Exact], length_column: int, options: ReadOptions
) -> tuple[dict[str, Exact], Axis] | None:
    """Each start in seconds, or None if the starts are plain numbers."""
    if options.duration_unit == "same":
        return None
    unit = options.duration_unit or unit_in(table.heading(length_column))
    if all(1900_01_01 <= start <= 2099_12_31 and start % 1 == 0 for start in starts.values()):
        digits = {cell: str(int(start)) for cell, start in starts.items()}
        days = {cell: day_number(ymd[:4], ymd[4:6], ymd[6:]) for cell, ymd in digits.items()}
        if None not in days.values():
            return {cell: DAY * (day or 0) for cell, day in days.items()}, Axis(kind="date")
    for per_second in (1, 1000) if unit else ():
        if all(int(start) // per_second in _UNIX_TIMES for start in starts.values()):
            seconds: dict[str, Exact] = {c: Decimal(v) / per_second for c, v in starts.items()}
            return seconds, Axis(kind="date", offset=0)
    if max(starts.values()) > 2400 or clock_of(starts) != "digits":
        return None
    is_padded = any(re.fullmatch(r"0\d{3}", cell) for cell in starts)
    if is_padded or options.duration_unit:
        return in_seconds(starts), Axis(kind="time")
    if unit or len({start for start in starts.values() if start % 50}) >= _ENOUGH:
        problem = f"a start such as {max(starts.values())} could be a time of day or a number"
        raise Unsettled(problem, *each("duration_unit", unit or "minutes", "same"))
    return None
