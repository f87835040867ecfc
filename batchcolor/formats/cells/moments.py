"""Dates and times, as seconds.

General parsers such as dateutil settle 03/04/2026, a missing year or an unknown zone for each
cell by itself, without a word. Here one reading must fit the whole table, or it is refused.
"""

import re
import unicodedata
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ..advice import each
from .numbers import BadCell, Exact

DAY = 86_400

_MONTHS = "january february march april may june july august september october november december"
_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"
_EPOCH = date(1970, 1, 1).toordinal()

_CLOCK = re.compile(
    r"(?:^|(?<=[\s,@])|(?<=\d[t_]))(?P<hour>\d{1,3})"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{1,12}))?)?"
    r"|(?:\.(?P<dotted>\d\d))?(?= ?[ap]\.?m\b))"
    r"(?: ?(?P<half>[ap])\.?m\b\.?)?"
    r" ?(?P<zone>[a-z]{1,5})? ?(?:(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?)?$",
    re.ASCII,
)
_COMPACT = re.compile(r"^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)", re.ASCII)
_DIGITS = re.compile(r"(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?", re.ASCII)
_BETWEEN = re.compile(r" ?[-–—/] ?| (?:to|until|bis) ")
_FILLERS = {"at", "of", "the", "st", "nd", "rd", "th"}


def _by_prefix(names: str) -> dict[str, int]:
    return {name[:end]: at for at, name in enumerate(names.split()) for end in range(3, 10)}


_MONTH_OF, _WEEKDAY_OF = _by_prefix(_MONTHS), _by_prefix(_WEEKDAYS)


class Moment(NamedTuple):
    #: The date or weekday as written; empty for a time alone.
    day: str
    #: Since midnight; None for a date alone.
    seconds: Exact | None = None
    #: Seconds ahead of UTC, or a zone's abbreviation, or None.
    zone: int | str | None = None
    #: True with am or pm, False for an hour from 1 to 12 without, and otherwise None.
    twelve_hour: bool | None = None


def moment(cell: str) -> Moment | None:
    """The parts of a date, a time or both; None for anything else."""
    if not 0 < len(cell) < 80:
        return None
    text = _COMPACT.sub(r"\1-\2-\3 \4:\5:\6", unicodedata.normalize("NFKC", cell).lower())
    if not (clock := _CLOCK.search(text)):
        return Moment(text) if _days(text) else None
    day = text[: clock.start()].rstrip(" ,@_")
    day = day[:-1] if day[-1:] == "t" and day[-2:-1].isdigit() else day
    hour, minute = int(clock["hour"]), int(clock["minute"] or clock["dotted"] or 0)
    second, half = int(clock["second"] or 0), clock["half"]
    twelve_hour = True if half else False if 1 <= hour <= 12 else None
    if (day and not _days(day)) or minute > 59 or second > 60 or (half and not 1 <= hour <= 12):
        return None
    hour = hour % 12 + 12 * (half == "p") if half else hour
    seconds: Exact = 3600 * hour + 60 * minute + second
    if clock["fraction"]:
        seconds += Decimal("." + clock["fraction"])
    zone: int | str | None = 0 if clock["zone"] in ("z", "utc", "gmt") else clock["zone"]
    if clock["sign"]:
        ahead = 3600 * int(clock["hours"]) + 60 * int(clock["minutes"] or 0)
        # Without a date, 9:00-10:30 is a span, and a timetable's 6:15+1 is the next day.
        is_other = clock["sign"] == "-" or len(clock["hours"]) == 1
        if zone or ahead > 15 * 3600 or (is_other and not (day or clock["second"])):
            return None
        zone = ahead if clock["sign"] == "+" else -ahead
    return Moment(day, seconds, zone, twelve_hour)


def span(cell: str) -> tuple[str, str] | None:
    """The two ends in a cell such as 09:00-10:30 or 14.03.2026 to 16.03.2026."""
    for mark in _BETWEEN.finditer(cell) if len(cell) < 100 else ():
        ends = cell[: mark.start()], cell[mark.end() :]
        if all(map(moment, ends)) and re.search(r"\d", cell):
            return ends
    return None


def is_weekday(text: str) -> bool:
    return "week" in _days(text.lower())


def day_name(text: str) -> tuple[object, ...]:
    """Equal for the spellings of one day that has no date, such as 14 March and 14-Mar."""
    words = re.findall(r"[^\W\d]+|[0-9]{1,9}", text.casefold())
    return tuple(
        int(word) if word.isascii() and word.isdigit() else _MONTH_OF.get(word, word)
        for word in words
        if word not in _FILLERS
    )


def lacks_year(cell: str) -> bool:
    """Whether this is a day and a month alone, such as 14 March, 14-Mar or 14/03."""
    text = cell.lower()
    if re.fullmatch(r"\d\d?/\d\d?|\d\d?\.\d\d?\.", text):
        text = text.rstrip(".").replace(".", "/") + "/2024"
    return any(day is not None for day in _days(text if "/" in text else f"{text} 2024").values())


@lru_cache(maxsize=4096)
def _days(text: str) -> dict[str, int | None]:
    """For each order in which `text` has a date's form, its day from 1970, or None if invalid.

    The key is "any" where the order does not matter, and "week" for a weekday alone.
    """
    words = [word for word in re.findall(r"[^\W\d]+|[0-9]+", text) if word not in _FILLERS]
    if words and words[0] in _WEEKDAY_OF:
        if len(words) == 1:
            return {"week": _WEEKDAY_OF[words[0]]}
        text, words = text.removeprefix(words[0]).lstrip("., "), words[1:]
    if digits := _DIGITS.fullmatch(text):
        first, separator, middle, last = digits.groups()
        if len(first) == 4:
            return {"any": day_number(first, middle, last)}
        if len(first) == 3 or len(last) not in (2, 4):
            return {}
        days = {"dmy": day_number(last, middle, first), "mdy": day_number(last, first, middle)}
        if len(first) == len(last):
            days["ymd"] = day_number(first, middle, last)
        # With points, the day comes first wherever dates are written so.
        return days | {"usual": days["dmy"]} if separator == "." else days
    months = [str(_MONTH_OF[word] + 1) for word in words if word in _MONTH_OF]
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    if len(words) != 3 or len(months) != 1 or len(numbers) != 2:
        return {}
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return {"any": day_number(year, months[0], day)} if len(year) in (2, 4) else {}


def day_number(year: str, month: str, day: str) -> int | None:
    """Counted from 1970; None if the calendar has no such day."""
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return date(century + int(year), int(month), int(day)).toordinal() - _EPOCH
    except (ValueError, OverflowError):
        return None


def read_moments(cells: Collection[str], order: str | None) -> dict[str, tuple[int | None, Exact]]:
    """For each cell, its day (None for a time alone) and the seconds from that day's start."""
    moments = {}
    for cell in cells:
        if (found := moment(cell)) is None:
            raise BadCell(cell, "is not a date or time; write it like 2026-03-14 09:30 or 09:30")
        moments[cell] = found
    _check_clocks(moments)
    examples = {found.day: cell for cell, found in reversed(moments.items()) if found.day}
    days = _read_days(dict(reversed(examples.items())), order)
    return {
        cell: (days.get(day), (seconds or 0) - (zone if isinstance(zone, int) else 0))
        for cell, (day, seconds, zone, _) in moments.items()
    }


def _check_clocks(moments: dict[str, Moment]) -> None:
    zones: dict[object, str] = {}
    halves: dict[bool | None, str] = {}
    for cell, found in moments.items():
        zones.setdefault(int if isinstance(found.zone, int) else found.zone, cell)
        halves.setdefault(found.twelve_hour, cell)
    if len(zones) > 1:
        first, other, *_ = zones.values()
        raise BadCell(
            other,
            f"and {first!r} may be in different time zones; "
            "give every time an offset such as +01:00, or none",
        )
    if True in halves and False in halves:
        raise BadCell(halves[False], f"lacks the am or pm that {halves[True]!r} has")


def _read_days(examples: dict[str, str], order: str | None) -> dict[str, int]:
    """The day of each written date, under the one order that fits them all."""
    readings: dict[str, dict[str, int]] = {}
    failures = []
    for tried in [order] if order else ["usual", "dmy", "mdy", "ymd"]:
        reading: dict[str, int] = {}
        for text, cell in examples.items():
            days = _days(text)
            if (day := days.get(tried, days.get("any", days.get("week")))) is None:
                failures.append((len(reading), cell, any(d is not None for d in days.values())))
                break
            reading[text] = day
        else:
            readings[tried] = reading
            if tried == "usual":
                break
    if not readings:
        _, cell, valid_alone = max(failures)
        if not valid_alone:
            raise BadCell(cell, "is no day of the calendar")
        fits = f"the order {order}" if order else "the order of day and month in earlier dates"
        raise BadCell(cell, f"does not fit {fits}", *each("date_order", "dmy", "mdy", "ymd"))
    weekdays = [cell for text, cell in examples.items() if "week" in _days(text)]
    if 0 < len(weekdays) < len(examples):
        raise BadCell(weekdays[0], "has only a weekday, while other rows have dates")
    for text, cell in examples.items():
        if len({reading[text] for reading in readings.values()}) > 1:
            choices = (
                f"{date.fromordinal(_EPOCH + reading[text])} in the order {name}"
                for name, reading in readings.items()
            )
            raise BadCell(cell, f"is {' and '.join(choices)}", *each("date_order", *readings))
    return next(iter(readings.values()))
