"""Python's values as the cells of a table, so that they are read by the rules for files."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from .building import printable
from .rows import Rows


def cell_text(value: Any) -> str:
    """Empty for a missing value. Dates and times are in ISO order."""
    if type(value) is int and value.bit_length() < 64:
        return str(value)
    if type(value) is str:
        return str(printable(value)).strip()
    value = plain(value)
    if _is_missing(value):
        return ""
    if isinstance(value, datetime):
        is_day = value.tzinfo is None and value.time() == time()
        return str(value.date()) if is_day else value.isoformat(" ", _precision(value))
    if isinstance(value, time):
        return value.isoformat(_precision(value))
    if isinstance(value, timedelta):
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        clock = f"{'-' * (value < timedelta())}{minutes // 60}:{minutes % 60:02}:{rest.seconds:02}"
        return clock + (f".{rest.microseconds:06}" if rest.microseconds else "")
    if isinstance(value, bool):
        return str(int(value))
    return value.isoformat() if isinstance(value, date) else str(printable(str(value))).strip()


def plain(value: Any) -> Any:
    """A NumPy scalar as Python's own, and anything else as it is."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        return value.astype(f"{value.dtype.char}8[us]").item()
    return value.item() if isinstance(value, np.generic) else value


def _is_missing(value: Any) -> bool:
    is_nan = isinstance(value, float) and value != value
    return value is None or is_nan or type(value).__name__ in ("NaTType", "NAType")


def _precision(value: datetime | time) -> str:
    return "auto" if value.second or value.microsecond else "minutes"


def rows_of(records: Iterable[Iterable[Any]]) -> Rows:
    return Rows.of(map(_cells, records))


def _cells(record: Iterable[Any]) -> list[str]:
    cells = list(map(cell_text, record))
    while cells and not cells[-1]:
        cells.pop()
    return cells
