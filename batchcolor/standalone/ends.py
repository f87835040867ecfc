"""Where one end of a user's interval lies, and on what axis: numbers, dates or times of day."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..game.source import Axis

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
NUMBERS, _DATES, _TIMES = Axis(kind="number"), Axis(kind="date"), Axis(kind="time")


def exact_place(end: Any, place: float) -> Fraction:
    """A float counts as the decimal that it prints as, so that 0.1 and a gap of 0.2 reach 0.3."""
    return end if isinstance(end, Fraction) else Fraction(repr(place))


def place_of(end: Any) -> tuple[float, Axis] | None:
    if isinstance(end, str):
        end = _from_iso(end)
    if isinstance(end, Decimal) and end.is_nan():  # A signaling one cannot even be compared.
        return None
    if isinstance(end, int | float | Decimal | Fraction) and not isinstance(end, bool):
        fits = end == end and (end == 0 or 1e-150 <= end <= 1e150 or -1e150 <= end <= -1e-150)
        exact = fits and (float(end) == end or not isinstance(end, int))
        return (float(end), NUMBERS) if exact else None
    if isinstance(end, time) and end.tzinfo is None:
        return (datetime.combine(EPOCH, end, UTC) - EPOCH).total_seconds(), _TIMES
    if not isinstance(end, date) or end != end:
        return None
    when = end if isinstance(end, datetime) else datetime.combine(end, time())
    if (offset := when.utcoffset()) is None:
        return (when.replace(tzinfo=UTC) - EPOCH).total_seconds(), _DATES
    return (when - EPOCH).total_seconds(), Axis(kind="date", offset=int(offset.total_seconds()))


def _from_iso(text: str) -> Any:
    for kind, shape in ((datetime, r"\d{4}-"), (time, r"\d\d:")):
        if re.match(shape, text):
            with suppress(ValueError):
                return kind.fromisoformat(text)
    return None


def kind_of(axis: Axis) -> str:
    if axis.kind == "date":
        return "dates with no time zone" if axis.offset is None else "dates with a time zone"
    return "numbers" if axis.kind == "number" else "times of day"
