"""Each occurrence of an event is a row in a table of intervals."""

import re
from collections import Counter
from dataclasses import replace
from datetime import datetime, timedelta, timezone
from functools import cache
from itertools import islice

import numpy as np

from ...base.errors import InputError, LimitError, brief, counted
from ...base.limits import Limits
from ..dataset import Dataset
from ..options import ReadOptions
from ..rows import Rows
from ..tables.steps import read_as_intervals
from ..tables.table import Table
from ..values import cell_text
from .components import LAST_DAY, Zones, calendars_in, utc
from .events import Event, Occurrence, occurrences
from .rules import Budget, Zone

#: An event that repeats for ever is followed this long past the last event's first start.
_HORIZON = timedelta(days=365)
_BUSY = "X-MICROSOFT-CDO-BUSYSTATUS"
#: A title is copied for each repeat.
_LONGEST_TEXT = 300
#: Outlook keeps a cancelled meeting, and says so only in its title.
_CALLED_OFF = re.compile(r"(?i)(?:cancel+ed(?: event)?|abgesagt|annul[eé]e?|cancelad[oa]) ?:")


def read_calendar(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    limits.check("vertices", text.upper().count("BEGIN:VEVENT"), "the calendar")
    budget, last_day = Budget(3_000_000 + 200 * len(text)), options.repeat_until
    try:
        events, zone, warnings = _events(text, budget)
        endless = [e for e in events if any({"COUNT", "UNTIL"}.isdisjoint(r) for r in e.rules)]
        if last_day is None and endless:
            last_day = max(event.start.wall.date() for event in events) + _HORIZON
            warnings.append(
                f"{counted(len(endless), 'event')} with no last repeat, the first on line "
                f"{endless[0].line}: repeats are read up to {last_day}; repeat_until sets that day"
            )
        # A few lines must not ask for minutes of work.
        most = min(limits.vertices, limits.vertices // 50 + len(text))
        last = min(last_day or LAST_DAY, LAST_DAY)
        found = list(islice(occurrences(events, last, budget, missed := list[int]()), most + 1))
        if missed:
            warnings.append(
                f"line {missed[0]}: an EXDATE or a RECURRENCE-ID names a day of this event, but "
                "not its time, so that day's occurrence is kept"
            )
        if len(found) > most:
            raise LimitError(
                f"with its repeats, the calendar has over {most:,} events, which is the limit for "
                "one of this size; give an earlier repeat_until, or raise BATCHCOLOR_MAX_VERTICES"
            )
        table = _table(found, zone, options, warnings)
    except InputError:
        raise
    except (ValueError, OverflowError) as error:
        raise InputError(f"bad iCalendar: {str(error)[:160]}") from None
    dataset = read_as_intervals(table, options.having(repeat_until=last_day), limits, "ics")
    reading = (dataset.source.reading or "").partition("; not used")[0]
    return dataset.described(reading=reading + (f"; repeats up to {last_day}" if last_day else ""))


def _events(text: str, budget: Budget) -> tuple[list[Event], Zone | None, list[str]]:
    """With the zone in which to show times that are in UTC; None if no zone matters."""
    events, homes, warnings = [], [], []
    for calendar in calendars_in(text):
        zones, name = Zones(calendar, budget), calendar.text("X-WR-TIMEZONE")
        own = [Event(part, zones) for part in calendar.parts if part.kind == "VEVENT"]
        for event in own if calendar.text("METHOD").upper() == "CANCEL" else ():
            event.component.lines["STATUS"] = ["STATUS:CANCELLED"]
        if name and zones.named(name) is None:
            warnings.append(f"the calendar's time zone, {brief(name)}, is unknown")
        events += own
        homes += [zones.named(name) if name else None] * len(own)
    if not events:
        raise InputError("the calendar has no events")
    # A whole day, or a time with no zone, is in the calendar's zone, or else in the commonest.
    zoned = Counter(event.start.zone for event in events if event.start.zone)
    commonest = zoned.most_common(1)[0][0] if zoned else None
    for event, home in zip(events, homes, strict=True):
        event.zone = event.start.zone or home or commonest or utc
    are_days = all(event.start.is_day for event in events) and len(set(homes)) == 1
    is_zoned = (commonest or any(homes)) and not are_days
    return events, next(filter(None, homes), utc) if is_zoned else None, warnings


def _table(
    found: list[Occurrence], zone: Zone | None, options: ReadOptions, warnings: list[str]
) -> Table:
    """By start. The columns after the ends are properties, among them any that an option names."""
    named = set(re.findall(r"[\w-]+", str([*options.given().values()]).upper()))
    present = {name for event in {each.event for each in found} for name in event.component.lines}
    others = sorted((named & present) - {"DTSTART", "DTEND"} | {"SUMMARY", "CREATED", "TRANSP"})

    @cache
    def properties(event: Event) -> dict[str, str]:
        with event.reading("text"):
            own = {n: event.component.text(n)[:_LONGEST_TEXT] for n in (*others, "STATUS", _BUSY)}
        own["SUMMARY"] = " ".join((own["SUMMARY"] or event.uid[:_LONGEST_TEXT]).split())
        own["TRANSP"] = own["TRANSP"] or ("TRANSPARENT" if own[_BUSY] == "FREE" else "OPAQUE")
        for name in (name for name in own if re.fullmatch(r"\d{8}T\d{6}Z", own[name])):
            own[name] = cell_text(datetime.fromisoformat(own[name]))
        return own

    def is_on(event: Event) -> bool:
        own = properties(event)
        return own["STATUS"].upper() != "CANCELLED" and not _CALLED_OFF.match(own["SUMMARY"])

    kept = sorted((o for o in found if is_on(o.event)), key=lambda o: (o.start, o.event.line))
    if not kept:
        raise InputError("every event is cancelled, or is past the last day for repeats")
    if len(kept) < len(found):
        warnings.append(f"left out {counted(len(found) - len(kept), 'cancelled event')}")
    titles = Counter(properties(o.event)["SUMMARY"] for o in kept)
    seen, records = Counter[str](), []
    for start, end, event in kept:
        clock, own = zone if zone and event.zone is utc else event.zone, properties(event)
        ends, name = [_written(at, clock, bool(zone)) for at in (start, end)], own["SUMMARY"]
        # A title that several events have gains the start, and then a number.
        name += f" ({ends[0][: 10 if event.start.is_day else 16]})" if titles[name] > 1 else ""
        seen[name] += 1
        name += f" {seen[name]}" if seen[name] > 1 else ""
        records.append([name, *ends, *map(own.__getitem__, others)])
    rows = replace(Rows.of(records), lines=np.array([o.event.line for o in kept]))
    return Table(rows, ["name", "DTSTART", "DTEND", *others], tuple(warnings))


def _written(instant: datetime, zone: Zone, with_offset: bool) -> str:
    ahead = timedelta(minutes=zone(instant + zone(instant)) // timedelta(minutes=1))
    return cell_text((instant + ahead).replace(tzinfo=timezone(ahead) if with_offset else None))
