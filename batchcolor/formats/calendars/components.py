"""An iCalendar text as nested components, and the time zones that it defines.

icalendar splits each line. Its own components are not used: they share every zone that they have
ever seen, so one file would change the next, and they take P1D and PT24H for the same length.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cache
from heapq import merge
from itertools import chain
from typing import Any, NamedTuple, cast
from zoneinfo import ZoneInfo, available_timezones

from ...base.errors import InputError, brief
from ..text import bad_line
from .rules import Budget, Zone, parse_rule, repeats

LAST_DAY = date(9990, 1, 1)
_LINE = re.compile(r"[^\n]*+(?:\n++[ \t][^\n]*+)*+\n?")
_TIME = re.compile(r"\d{8}(T\d{6}(Z)?)?")


def utc(wall: datetime) -> timedelta:
    return timedelta()


class When(NamedTuple):
    wall: datetime
    #: None for a whole day, and for a time that has no zone.
    zone: Zone | None
    is_day: bool


@dataclass
class Component:
    kind: str
    line: int
    #: Each property's lines, as they are written.
    lines: dict[str, list[str]] = field(default_factory=dict)
    parts: list["Component"] = field(default_factory=list)

    def all(self, name: str) -> Iterator[tuple[Any, str]]:
        """The parameters and the value of each line of a property."""
        from icalendar.parser import Contentline

        for line in self.lines.get(name, ()):
            _, parameters, value = Contentline(line).parts()  # type: ignore[no-untyped-call]
            yield parameters, value.strip()

    def text(self, name: str) -> str:
        return next((value for _, value in self.all(name)), "")


def calendars_in(text: str) -> list[Component]:
    """The first is for what stands outside of any VCALENDAR."""
    stack, number = [root := Component("VCALENDAR", 1)], 1
    for folded in _LINE.findall(text):
        line = re.sub(r"\n+[ \t]", "", folded).strip()
        name, _, kind = line.upper().partition(":")
        if name == "BEGIN":
            stack[-1].parts.append(part := Component(kind.strip(), number))
            stack.append(part)
        elif name == "END":
            if kind.strip() != stack[-1].kind:
                raise bad_line(number, f"{brief(line)} ends nothing: {stack[-1].kind} is open")
            stack = stack[:-1] or stack
        elif ":" in line:
            stack[-1].lines.setdefault(name.partition(";")[0].strip(), []).append(line)
        elif line and stack[-1].kind == "VEVENT":
            raise bad_line(number, f"{brief(line)} is no property, nor indented to continue one")
        number += folded.count("\n")
    if len(stack) > 1:
        raise InputError("the calendar is cut short: an event or the calendar itself has no END")
    return [root, *(part for part in root.parts if part.kind != "VEVENT")]


class Zones:
    """Those of one calendar. Its own definition of a zone comes before the one of that name."""

    def __init__(self, calendar: Component, budget: Budget) -> None:
        self._defined = {p.text("TZID"): p for p in calendar.parts if p.kind == "VTIMEZONE"}
        self._budget = budget
        self.named = cache(self._named)

    def when(self, value: str, parameters: Any) -> When:
        if not (found := _TIME.fullmatch(value := re.sub("[-:]", "", value.strip().upper()))):
            raise ValueError(f"{brief(value)} is no date or time")
        wall = datetime.fromisoformat(value.removesuffix("Z"))
        if not date(2, 1, 1) < wall.date() < LAST_DAY:
            raise ValueError(f"the year {wall.year} is out of range")
        name = parameters.get("TZID") if found[1] and not found[2] else None
        if (zone := self.named(str(name)) if name else None) is None and name:
            raise ValueError(f"the time zone {brief(name)} is unknown")
        return When(wall, utc if found[2] else zone, not found[1])

    def _named(self, name: str) -> Zone | None:
        known, parts = _known_zone(name), self._defined[name].parts if name in self._defined else []
        changes = merge(*map(self._changes, parts))
        if (first := next(changes, None)) is None:
            return known
        seen = [first]

        def offset(wall: datetime) -> timedelta:
            while seen[-1][0] <= wall and (change := next(changes, None)):
                seen.append(change)
            if at := bisect_right(seen, wall, key=lambda change: change[0]):
                return seen[at - 1][2]
            return known(wall) if known else first[1]

        return offset

    def _changes(self, part: Component) -> Iterator[tuple[datetime, timedelta, timedelta]]:
        """From when on the new offset holds, the old one, and the new one.

        An hour that is skipped or repeated keeps the old offset (section 3.3.5).
        """
        old, new = (_offset(part.text(name)) for name in ("TZOFFSETFROM", "TZOFFSETTO"))
        start = self.when(part.text("DTSTART"), {}).wall
        dates = [self.when(v, {}).wall for _, line in part.all("RDATE") for v in line.split(",")]
        rules = [parse_rule(text) for _, text in part.all("RRULE")]
        # Outlook begins every rule in 1601.
        since = start.replace(year=1904) if start.year < 1904 else start
        later = (repeats(rule, since, lambda _: old, LAST_DAY, self._budget) for rule in rules)
        for wall in chain([start], merge(sorted(dates), *later)):
            yield wall + max(new - old, timedelta()), old, new


def _offset(text: str) -> timedelta:
    if not (found := re.fullmatch(r"([+-]?)([01]\d):?([0-5]\d):?([0-5]\d)?", text)):
        raise ValueError(f"its time zone has the offset {brief(text)}")
    size = timedelta(hours=int(found[2]), minutes=int(found[3]), seconds=int(found[4] or 0))
    return -size if found[1] == "-" else size


def _known_zone(name: str) -> Zone | None:
    """By its name in the tz database, maybe after a vendor's prefix, or by its name in Windows."""
    from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

    parts, names = WINDOWS_TO_OLSON.get(name, name).lower().split("/")[-3:], _zone_names()
    endings = ("/".join(parts[at:]) for at in range(len(parts)))
    return next((cast(Zone, ZoneInfo(names[e]).utcoffset) for e in endings if e in names), None)


@cache
def _zone_names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() - {"localtime"}}
