"""iCalendar (.ics), through icalendar and recurring-ical-events. Each occurrence is an interval."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import InputError, brief, counted
from ..base.limits import Limits
from .dataset import Dataset
from .delimited.ends import Ends
from .delimited.interval_list import read_intervals
from .delimited.table import Table
from .options import ReadOptions
from .values import cell_text, rows_of

#: An event that repeats for ever is followed this long past the last event's first start.
_HORIZON = timedelta(days=365)
_SECONDS_APART = {"SECONDLY": 1, "MINUTELY": 60, "HOURLY": 3600, "DAILY": 86_400}


class _Event(NamedTuple):
    start: date
    end: date
    summary: str
    created: date | None
    line: int


def read_calendar(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    limits.check("vertices", text.upper().count("BEGIN:VEVENT"), "the calendar")
    try:
        events, zone, last_day, warnings = _events(text, options.repeat_until, limits)
    except InputError:
        raise
    except Exception as error:  # on a malformed file, the libraries raise errors of many kinds
        raise InputError(f"bad iCalendar: {brief(error, 160)}") from None
    if not events:
        raise InputError("the calendar has no events" + (f" up to {last_day}" if last_day else ""))
    events.sort(key=lambda event: (_instant(event.start, zone or UTC), event.line))
    records = [
        (name, *(_shown(when, zone) for when in (event.start, event.end)), event.created)
        for name, event in zip(_names(events), events, strict=True)
    ]
    rows = rows_of(records)
    rows = replace(rows, lines=np.array([event.line for event in events]))
    table = Table(rows, ",", {}, ["name", "DTSTART", "DTEND", "CREATED"], warnings)
    dataset = read_intervals(table, Ends((1,), (2,)), options, limits)
    bound = f"; repeats up to {last_day}" if last_day else ""
    return dataset.described(reading=f"{dataset.source.reading}{bound}")


def _events(
    text: str, last_day: date | None, limits: Limits
) -> tuple[list[_Event], tzinfo | None, date | None, list[str]]:
    """The occurrences, the calendar's zone, the day after which none repeats, and warnings."""
    import icalendar
    import recurring_ical_events

    calendar = icalendar.Calendar()
    for part in icalendar.Calendar.from_ical(text, multiple=True):
        calendar.update(part)
        calendar.subcomponents += part.subcomponents
    series: list[Any] = calendar.walk("VEVENT")
    lines = [
        at for at, line in enumerate(text.split("\n"), 1) if line.upper().rstrip() == "BEGIN:VEVENT"
    ]
    if len(series) != len(lines):
        raise InputError("the calendar is cut short: an event or the calendar itself has no END")
    for line, event in zip(lines, series, strict=True):
        _check(event, line)
        event["X-LINE"] = line
        # Events that share a UID are taken as versions of one, which those with none are not.
        event.setdefault("UID", f"line {line}")
    if not series:
        return [], None, None, []

    warnings = []
    starts = [event["DTSTART"].dt for event in series]
    rules = [(event, rule) for event in series for rule in _rules(event)]
    if last_day is None and (
        endless := [e for e, rule in rules if not {"COUNT", "UNTIL"} & {*rule}]
    ):
        last_day = max(map(_day, starts)) + _HORIZON
        warnings.append(
            f"{counted(len(endless), 'event')} with no last repeat, the first on line "
            f"{endless[0]['X-LINE']}: repeats are read up to {last_day}; repeat_until sets that day"
        )
    for event, rule in rules:
        limits.check(
            "vertices",
            _most_repeats(rule, _day(event["DTSTART"].dt), last_day),
            f"the event on line {event['X-LINE']}",
        )
    query = recurring_ical_events.of(calendar)
    found = list(_occurrences(query, series, last_day, limits))
    kept = [event for event in found if str(event.get("STATUS", "")).upper() != "CANCELLED"]
    if len(kept) < len(found):
        warnings.append(f"left out {counted(len(found) - len(kept), 'cancelled event')}")
    zones = Counter(when.tzinfo for when in starts if isinstance(when, datetime) and when.tzinfo)
    zone = zones.most_common(1)[0][0] if zones else None
    return list(map(_event, kept)), zone, last_day if rules else None, warnings


def _check(event: Any, line: int) -> None:
    """The libraries pass over what they cannot read, and swap an end that is before its start."""
    for name, problem in event.errors:
        if name in (
            "DTSTART",
            "DTEND",
            "DURATION",
            "RRULE",
            "RDATE",
            "EXDATE",
            "RECURRENCE-ID",
            None,
        ):
            raise InputError(
                f"line {line}: this event's {name or 'text'} cannot be read: {brief(problem, 120)}"
            )
    if "DTSTART" not in event:
        raise InputError(f"line {line}: this event has no DTSTART")
    for end in (event[name] for name in ("DTSTART", "DTEND") if name in event):
        if "TZID" in end.params and isinstance(end.dt, datetime) and end.dt.tzinfo is None:
            named = brief(end.params["TZID"])
            raise InputError(f"line {line}: the time zone {named} is unknown, and is not defined")
    start = event["DTSTART"].dt
    zone = getattr(start, "tzinfo", None) or UTC
    if "DTEND" in event and _instant(event["DTEND"].dt, zone) < _instant(start, zone):
        raise InputError(f"line {line}: this event ends before it starts")
    if any(int(rule.get("INTERVAL", [1])[0]) < 1 for rule in _rules(event)):
        raise InputError(f"line {line}: this event repeats at an INTERVAL below 1")


def _rules(event: Any) -> list[Any]:
    rules = event.get("RRULE", [])
    return rules if isinstance(rules, list) else [rules]


def _most_repeats(rule: Any, first_day: date, last_day: date | None) -> int:
    """About how many times a rule fires, so that a vast one is refused before it is followed."""
    ends = [*map(_day, rule.get("UNTIL", [])), *filter(None, [last_day])]
    apart = _SECONDS_APART.get(rule["FREQ"][0], 7 * 86_400) * int(rule.get("INTERVAL", [1])[0])
    times = math.prod(len(rule.get(part, [0])) for part in ("BYHOUR", "BYMINUTE", "BYSECOND"))
    counts = [(min(ends) - first_day).days * 86_400 * times // apart] if ends else []
    return int(min(counts + list(rule.get("COUNT", []))))


def _occurrences(
    query: Any, series: list[Any], last_day: date | None, limits: Limits
) -> Iterator[Any]:
    """Those of repeating events up to `last_day`, and all others."""
    repeating = {str(event["UID"]) for event in series if "RRULE" in event}
    final = max(_day(event["DTSTART"].dt) for event in series)
    count = 0
    for event in query.all():
        day = _day(event["DTSTART"].dt)
        if last_day is not None and day > max(last_day, final) + timedelta(days=2):
            return
        if last_day is None or day <= last_day or str(event["UID"]) not in repeating:
            limits.check("vertices", count := count + 1, "the calendar")
            yield event


def _event(found: Any) -> _Event:
    created = found["CREATED"].dt if "CREATED" in found else None
    summary = " ".join(str(found.get("SUMMARY") or found["UID"]).split())
    return _Event(found["DTSTART"].dt, found["DTEND"].dt, summary, created, int(found["X-LINE"]))


def _names(events: list[_Event]) -> list[str]:
    """A title that several events have gains the start, and then a number."""
    titles = Counter(event.summary for event in events)
    names = [
        event.summary
        if titles[event.summary] == 1
        else f"{event.summary} ({cell_text(event.start)[:16]})"
        for event in events
    ]
    seen: Counter[str] = Counter()
    for at, name in enumerate(names):
        seen[name] += 1
        names[at] = name if seen[name] == 1 else f"{name} {seen[name]}"
    return names


def _day(when: date) -> date:
    return when.date() if isinstance(when, datetime) else when


def _instant(when: date, zone: tzinfo) -> datetime:
    """A whole day, or a time with no zone, is in the calendar's own zone."""
    moment = when if isinstance(when, datetime) else datetime.combine(when, time())
    return moment if moment.tzinfo else moment.replace(tzinfo=zone)


def _shown(when: date, zone: tzinfo | None) -> date:
    return when if zone is None else _instant(when, zone)
