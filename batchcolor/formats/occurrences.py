"""The events of an iCalendar text, with those that repeat written out.

icalendar parses the text, and recurring-ical-events follows the rules, exceptions and moves.
"""

import math
import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Any

from ..base.errors import InputError, brief
from ..base.limits import Limits
from .text import bad_line

#: Where an event notes the line on which it begins. Its occurrences inherit that.
LINE = "X-BATCHCOLOR-LINE"

_TIMING = ("DTSTART", "DTEND", "DURATION", "RRULE", "RDATE", "EXDATE", "RECURRENCE-ID", None)
_SECONDS_APART = {"SECONDLY": 1, "MINUTELY": 60, "HOURLY": 3600, "DAILY": 86_400}
#: Before a folded line's next part, a space belongs to the value.
_TRAILING_SPACE = re.compile(r"(?<![ \t])[ \t]++(?=\n[^ \t]|\n?\Z)")
_LAST_DAY, _MARGIN = date(9990, 1, 1), timedelta(days=2)


def parse_calendar(text: str) -> Any:
    """One calendar of all that the text holds, whose events have been checked."""
    import icalendar

    calendar, text = icalendar.Calendar(), _TRAILING_SPACE.sub("", text)
    for part in icalendar.Calendar.from_ical(text, multiple=True):
        calendar.update(part)
        calendar.subcomponents += part.subcomponents
    numbered = enumerate(text.upper().split("\n"), 1)
    lines = [number for number, line in numbered if line.rstrip() == "BEGIN:VEVENT"]
    if len(events := calendar.walk("VEVENT")) != len(lines):
        raise InputError("the calendar is cut short: an event or the calendar itself has no END")
    for line, event in zip(lines, events, strict=True):
        _check(event, line)
        event[LINE] = line
        # Events that share a UID are versions of one, which those that have none are not.
        event.setdefault("UID", f"line {line}")
    _part_namesakes(events)
    return calendar


def _part_namesakes(events: list[Any]) -> None:
    """Some programs give every event one UID. Only another SEQUENCE makes a version of an event."""
    firsts: dict[tuple[str, int], Any] = {}
    for event in (event for event in events if "RECURRENCE-ID" not in event):
        first = firsts.setdefault((str(event["UID"]), int(event.get("SEQUENCE", 0))), event)
        if any(first.get(name) != event.get(name) for name in ("DTSTART", "DTEND", "SUMMARY")):
            event["UID"] = f"line {event[LINE]}"


def _check(event: Any, line: int) -> None:
    """The libraries pass over what they cannot read, and swap an end that is before its start."""
    for name, problem in event.errors:
        if name in _TIMING:
            raise bad_line(line, f"this event's {name or 'text'} cannot be read: {brief(problem)}")
    if "DTSTART" not in event:
        raise bad_line(line, "this event has no DTSTART")
    for end in (event[name] for name in ("DTSTART", "DTEND") if name in event):
        if "TZID" in end.params and isinstance(end.dt, datetime) and end.dt.tzinfo is None:
            raise bad_line(line, f"the time zone {brief(end.params['TZID'])} is unknown")
    start = event["DTSTART"].dt
    zone = getattr(start, "tzinfo", None) or UTC
    if "DTEND" in event and instant(event["DTEND"].dt, zone) < instant(start, zone):
        raise bad_line(line, "this event ends before it starts")
    if any(int(rule.get("INTERVAL", [1])[0]) < 1 for rule in _rules(event)):
        raise bad_line(line, "this event repeats at an INTERVAL below 1")


def is_endless(event: Any) -> bool:
    return any("COUNT" not in rule and "UNTIL" not in rule for rule in _rules(event))


def occurrences(calendar: Any, last_day: date | None, limits: Limits) -> Iterator[Any]:
    """Those of repeating events up to `last_day`, and all others."""
    import recurring_ical_events

    events, count = calendar.walk("VEVENT"), 0
    repeats = sum(
        _repeats(rule, first_day(event), last_day) for event in events for rule in _rules(event)
    )
    limits.check("vertices", repeats, "with its repeats, the calendar")
    repeating = {str(event["UID"]) for event in events if "RRULE" in event}
    days, query = list(map(first_day, events)), recurring_ical_events.of(calendar)
    for first, stop in _windows(min(days), max(last_day or _LAST_DAY, *days)):
        for event in query.between(first - _MARGIN, stop + _MARGIN):
            day = first_day(event)
            is_late = last_day is not None and day > last_day and str(event["UID"]) in repeating
            if first <= day < stop and not is_late:
                limits.check("vertices", count := count + 1, "the calendar")
                yield event


def _windows(first: date, last: date) -> Iterator[tuple[date, date]]:
    """Ever longer stretches of days, so that the limit is met before all has been written out."""
    start, length, last = min(first, date(1900, 1, 1)), 400, min(last, _LAST_DAY)
    while start <= last:
        stop = date.fromordinal(min(first.toordinal() + length, last.toordinal() + 1))
        yield start, stop
        start, length = stop, 4 * length


def _rules(event: Any) -> list[Any]:
    rules = event.get("RRULE", [])
    return rules if isinstance(rules, list) else [rules]


def _repeats(rule: Any, first: date, last: date | None) -> int:
    """About how often a rule fires, so that a vast one is refused before it is followed."""
    ends = [*map(_day, rule.get("UNTIL", [])), *filter(None, [last])]
    weeks = {"MONTHLY": 4, "YEARLY": 52}.get(rule["FREQ"][0], 1)
    apart = _SECONDS_APART.get(rule["FREQ"][0], weeks * 7 * 86_400) * int(
        rule.get("INTERVAL", [1])[0]
    )
    times = math.prod(len(rule.get(part, [0])) for part in ("BYHOUR", "BYMINUTE", "BYSECOND"))
    counts = [(min(ends) - first).days * 86_400 * times // apart] if ends else []
    return max(int(min(counts + list(rule.get("COUNT", [])))), 0)


def first_day(event: Any) -> date:
    return _day(event["DTSTART"].dt)


def _day(when: date) -> date:
    return when.date() if isinstance(when, datetime) else when


def instant(when: date, zone: tzinfo) -> datetime:
    """A whole day, or a time with no zone, is in the calendar's own zone."""
    moment = when if isinstance(when, datetime) else datetime.combine(when, time())
    return moment if moment.tzinfo else moment.replace(tzinfo=zone)
