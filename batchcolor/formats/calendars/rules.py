"""Follows a recurrence rule (RFC 5545, section 3.3.10) on the wall clock, with bounded work.

dateutil finds the days that a rule names, one year at a time. Left to follow a whole rule, it
would search up to the year 9999 for one that never fires, with no way to stop it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from itertools import groupby, islice, takewhile
from typing import Any

from ...base.errors import LimitError

#: For a time on the wall clock, how far it is ahead of UTC.
Zone = Callable[[datetime], timedelta]

_WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_SECONDS = {"HOURLY": 3600, "MINUTELY": 60, "SECONDLY": 1}
_TIMES = {"BYHOUR": (3600, 24), "BYMINUTE": (60, 60), "BYSECOND": (1, 60)}
_DAYS = {"BYMONTH": 12, "BYWEEKNO": 53, "BYYEARDAY": 366, "BYMONTHDAY": 31}
_ALLOWED: dict[str, Any] = {
    "FREQ": ("YEARLY", "MONTHLY", "WEEKLY", "DAILY", *_SECONDS),
    "RSCALE": ("GREGORIAN",),
    "WKST": _WEEKDAYS,
    **dict.fromkeys(("INTERVAL", "COUNT"), range(1, 10**18)),
    **{part: range(count) for part, (_, count) in _TIMES.items()},
    **{part: {*range(-most, most + 1)} - {0} for part, most in (_DAYS | {"BYSETPOS": 366}).items()},
}


@dataclass
class Budget:
    """The work that one file's rules may still take, in steps of under a microsecond."""

    steps: int

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise LimitError("the calendar's rules take too long to follow; give repeat_until")


def parse_rule(text: str) -> dict[str, list[Any]]:
    from icalendar import vRecur

    rule = {part: list(values) for part, values in vRecur.from_ical(text.upper()).items()}
    for part, values in ({"FREQ": [None]} | rule).items():
        if part not in ("UNTIL", "BYDAY") and not part.startswith("X-"):
            values = [int(value) if isinstance(value, int) else value for value in values]
            if not all(value in _ALLOWED.get(part, ()) for value in values):
                raise ValueError(f"its {part} is missing, unknown or out of range")
    return rule


def repeats(
    rule: dict[str, list[Any]], start: datetime, zone: Zone, last: date, budget: Budget
) -> Iterator[datetime]:
    """Those after `start`, which counts as the first, up to the day `last`."""
    until = rule.get("UNTIL", [last])[0]
    if not isinstance(until, datetime):
        until = datetime.combine(until, time.max)
    last = min(last, date.fromordinal(min(until.toordinal() + 1, date.max.toordinal())))

    def is_in_time(wall: datetime) -> bool:
        moment = (wall - zone(wall)).replace(tzinfo=UTC) if until.tzinfo else wall
        return bool(moment <= until) and wall.date() <= last

    later = (wall for wall in _all(rule, start, last, budget) if wall > start)
    return islice(takewhile(is_in_time, later), rule.get("COUNT", [10**18])[0] - 1)


def _all(
    rule: dict[str, list[Any]], start: datetime, last: date, budget: Budget
) -> Iterator[datetime]:
    frequency, step = rule["FREQ"][0], int(rule.get("INTERVAL", [1])[0])
    week_start = _WEEKDAYS.index(rule.get("WKST", ["MO"])[0])

    def period(day: datetime) -> int:
        if frequency in ("YEARLY", "MONTHLY"):
            return day.year if frequency == "YEARLY" else 12 * day.year + day.month
        return (day.toordinal() - 1 - week_start) // (7 if frequency == "WEEKLY" else 1)

    # The parts that are finer than the frequency multiply its times, and the others thin them.
    length, times, filters = _SECONDS.get(frequency, 86_400), [0], []
    for (part, (unit, count)), own in zip(_TIMES.items(), start.timetuple()[3:6], strict=True):
        if unit < length:
            times = [at + unit * n for at in times for n in sorted(set(rule.get(part, [own])))]
        elif part in rule:
            filters.append((set(rule[part]), unit, count))
    budget.spend(len(times))
    if frequency in _SECONDS and not _positions(rule, len(times)):
        return

    @cache
    def times_of_day(phase: int) -> list[int]:
        """For a rule that steps by less than a day, and first does so `phase` after midnight."""
        budget.spend(3 * len(starts := range(phase, 86_400, length * step)) * len(times))
        starts_in = [s for s in starts if all(s // unit % n in kept for kept, unit, n in filters)]
        return [s + times[at] for s in starts_in for at in _positions(rule, len(times))]

    for number, group in groupby(_days(rule, start, last, week_start, budget), period):
        days = list(group)
        budget.spend(15 + len(rule.get("BYSETPOS", ())))
        if frequency in _SECONDS:
            since = int((start - days[0]).total_seconds()) // length * length
            today = times_of_day(since % (length * step)) if since < 86_400 else []
        elif (number - period(start)) % step or days[-1].date() < start.date():
            continue
        else:
            today = times
        count = len(days) * len(today)
        skipped = len(today) * sum(day.date() < start.date() for day in days)
        is_chosen = "BYSETPOS" in rule and frequency not in _SECONDS
        for at in _positions(rule, count) if is_chosen else range(skipped, count):
            budget.spend(10)
            yield days[at // len(today)] + timedelta(seconds=today[at % len(today)])


def _positions(rule: dict[str, list[Any]], count: int) -> list[int] | range:
    """Those of a period's `count` times that BYSETPOS keeps."""
    if "BYSETPOS" not in rule:
        return range(count)
    return sorted({(at - (at > 0)) % count for at in rule["BYSETPOS"] if abs(at) <= count})


def _days(
    rule: dict[str, list[Any]], start: datetime, last: date, week_start: int, budget: Budget
) -> Iterator[datetime]:
    """The days that fit the rule's BY parts, whatever its INTERVAL."""
    from dateutil.rrule import YEARLY, rrule, weekday

    frequency, days_named = rule["FREQ"][0], rule.get("BYDAY", ())
    parts = {part.lower(): set(map(int, rule[part])) for part in _DAYS if part in rule}
    named = {weekday(_WEEKDAYS.index(day[-2:]), int(day[:-2] or 0) or None) for day in days_named}
    if frequency == "MONTHLY":
        parts.setdefault("bymonth", set(range(1, 13)))
    elif frequency != "YEARLY":
        named = {weekday(day.weekday) for day in named}
    if not named and parts.keys().isdisjoint(("byyearday", "bymonthday")):
        if frequency == "WEEKLY" or "byweekno" in parts:
            named = {weekday(start.weekday())}
        elif frequency in ("YEARLY", "MONTHLY"):
            parts = {"bymonth": {start.month}, **parts, "bymonthday": {start.day}}
        else:
            named = set(map(weekday, range(7)))
    if any(abs(day.n or 0) > (5 if "bymonth" in parts else 53) for day in named):
        raise ValueError("its BYDAY is out of range")
    # dateutil takes MO,1TU for the days that are both, so each kind is asked for by itself.
    kinds = [kind for kind in ([d for d in named if d.n], [d for d in named if not d.n]) if kind]
    # A week may begin in the year before, or end in the next.
    for year in range(max(start.year - (start.month == 1), 2), last.year + (last.month == 12) + 1):
        first, days = datetime(year, 1, 1), set[datetime]()
        for kind in kinds or [[]]:
            days.update(rrule(YEARLY, first, 10_000, week_start, byweekday=kind or None, **parts))
        budget.spend(300 + 4 * len(days) + 12 * len(named) + sum(map(len, parts.values())))
        yield from sorted(days)
