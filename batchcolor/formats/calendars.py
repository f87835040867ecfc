"""iCalendar (.ics). Each occurrence of an event is an interval."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from typing import Any

import numpy as np

from ..base.errors import InputError, brief, counted
from ..base.limits import Limits
from .dataset import Dataset
from .delimited.ends import Ends
from .delimited.interval_list import read_intervals
from .delimited.table import Table
from .occurrences import LINE, first_day, instant, is_endless, occurrences, parse_calendar
from .options import ReadOptions
from .values import cell_text, rows_of

#: An event that repeats for ever is followed this long past the last event's first start.
_HORIZON = timedelta(days=365)


def read_calendar(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    limits.check("vertices", text.upper().count("BEGIN:VEVENT"), "the calendar")
    try:
        table, last_day = _table(parse_calendar(text), options.repeat_until, limits)
    except InputError:
        raise
    except Exception as error:  # on a malformed file, the libraries raise errors of many kinds
        raise InputError(f"bad iCalendar: {brief(error, 160)}") from None
    dataset = read_intervals(table, Ends((1,), (2,)), options, limits)
    bound = f"; repeats up to {last_day}" if last_day else ""
    return dataset.described(reading=f"{dataset.source.reading}{bound}")


def _table(calendar: Any, last_day: date | None, limits: Limits) -> tuple[Table, date | None]:
    """The occurrences by start, and the day after which none repeats."""
    if not (events := calendar.walk("VEVENT")):
        raise InputError("the calendar has no events")
    warnings = []
    if last_day is None and (endless := list(filter(is_endless, events))):
        last_day = max(map(first_day, events)) + _HORIZON
        warnings.append(
            f"{counted(len(endless), 'event')} with no last repeat, the first on line "
            f"{endless[0][LINE]}: repeats are read up to {last_day}; repeat_until sets that day"
        )
    found = list(occurrences(calendar, last_day, limits))
    kept = [event for event in found if str(event.get("STATUS", "")).upper() != "CANCELLED"]
    if not kept:
        raise InputError("every event is cancelled, or is past the last day for repeats")
    if len(kept) < len(found):
        warnings.append(f"left out {counted(len(found) - len(kept), 'cancelled event')}")

    # Occurrences, unlike events, have been moved from UTC to the calendar's X-WR-TIMEZONE.
    starts = {event[LINE]: event["DTSTART"].dt for event in found}.values()
    zones = Counter(when.tzinfo for when in starts if isinstance(when, datetime) and when.tzinfo)
    zone = zones.most_common(1)[0][0] if zones else None
    kept.sort(key=lambda event: (instant(event["DTSTART"].dt, zone or UTC), int(event[LINE])))
    records = []
    for name, event in zip(_names(kept), kept, strict=True):
        ends = [event[end].dt for end in ("DTSTART", "DTEND")]
        ends = [instant(end, zone) for end in ends] if zone else ends
        records.append((name, *ends, event["CREATED"].dt if "CREATED" in event else None))
    rows = replace(rows_of(records), lines=np.array([int(event[LINE]) for event in kept]))
    return Table(rows, ",", {}, ["name", "DTSTART", "DTEND", "CREATED"], warnings), last_day


def _names(events: list[Any]) -> list[str]:
    """A title that several events have gains the start, and then a number."""
    titles = [" ".join(str(event.get("SUMMARY") or event["UID"]).split()) for event in events]
    shared, seen, names = Counter(titles), Counter[str](), []
    for title, event in zip(titles, events, strict=True):
        name = f"{title} ({cell_text(event['DTSTART'].dt)[:16]})" if shared[title] > 1 else title
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} {seen[name]}")
    return names
