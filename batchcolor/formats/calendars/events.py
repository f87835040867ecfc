"""Events and their occurrences: with repeats, exceptions and moves (RFC 5545, section 3.8.5)."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from itertools import chain
from typing import NamedTuple

from ...base.errors import InputError, brief
from ..text import bad_line
from .components import Component, When, Zones, utc
from .rules import Budget, Zone, parse_rule, repeats

#: To pass over one of these would change the event's times.
_UNKNOWN_TIMING = re.compile(r"EXRULE|.(?:DTEND|DURATION|RRULE|RDATE|EXDATE|RECURRENCE-ID)")
_DURATION = re.compile(r"([+-]?)P(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?")


class Length(NamedTuple):
    """Days are counted on the wall clock, and the rest exactly (section 3.3.6)."""

    days: timedelta
    rest: timedelta = timedelta()


class Event:
    """A VEVENT. `zone` is that of its start, or else the calendar's."""

    def __init__(self, component: Component, zones: Zones) -> None:
        self.component, self._zones, self.line = component, zones, component.line
        if "DTSTART" not in component.lines:
            raise bad_line(self.line, "this event has no DTSTART")
        for name in filter(_UNKNOWN_TIMING.fullmatch, component.lines):
            raise bad_line(self.line, f"this event has {name}, which RFC 5545 does not know")
        [self.start, *_] = self.times("DTSTART")
        self.zone: Zone = self.start.zone or utc
        with self.reading("RRULE"):
            self.rules = [parse_rule(text) for _, text in component.all("RRULE") if text]
        with self.reading("UID or SEQUENCE"):
            self.uid = component.text("UID") or f"line {self.line}"
            self.sequence = int(component.text("SEQUENCE") or 0)

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (ValueError, OverflowError, IndexError, TypeError) as error:
            problem = f"this event's {name} cannot be read: {str(error)[:120]}"
            raise bad_line(self.line, problem) from None

    def times(self, name: str) -> list[When]:
        with self.reading(name):
            values = [(v, p) for p, line in self.component.all(name) for v in line.split(",")]
            return [self._zones.when(*value) for value in values if value[0] or name == "DTSTART"]

    def instant(self, when: When) -> datetime:
        """In UTC."""
        return when.wall - (when.zone or self.zone)(when.wall)

    def length(self) -> Length:
        with self.reading("DURATION"):
            duration = self.component.text("DURATION")
            ends = self.times("DTEND")
            length = self._until(self.start, ends[0]) if ends else _duration(duration or "P")
        if min(length) < timedelta():
            raise bad_line(self.line, "this event ends before it starts")
        return Length(timedelta(1)) if self.start.is_day and not any(length) else length

    def _until(self, start: When, end: When) -> Length:
        if start.is_day and end.is_day:
            return Length(end.wall - start.wall)
        return Length(timedelta(), self.instant(end) - self.instant(start))

    def instances(self, last: date, budget: Budget) -> Iterator[tuple[When, Length]]:
        """Before exceptions and moves."""
        length, start = self.length(), self.start
        with self.reading("RDATE"):
            for parameters, line in self.component.all("RDATE"):
                for first, _, end in (v.partition("/") for v in line.split(",") if v):
                    when, own = self._zones.when(first, parameters), length
                    if "P" in end:
                        own = _duration(end)
                    elif end:
                        own = self._until(when, self._zones.when(end, parameters))
                    if min(own) < timedelta():
                        raise ValueError("it ends before it starts")
                    on_that_day = start._replace(
                        wall=datetime.combine(when.wall, start.wall.time())
                    )
                    yield on_that_day if when.is_day else when, own
        with self.reading("RRULE"):
            # A whole day has no hours, whatever its rule says.
            hours = ("BYHOUR", "BYMINUTE", "BYSECOND") * start.is_day
            rules = [
                {part: rule[part] for part in rule if part not in hours} for rule in self.rules
            ]
            later = (repeats(rule, start.wall, self.zone, last, budget) for rule in rules)
            for wall in chain([start.wall], *later):
                yield When(wall, start.zone, start.is_day), length

    def keys(self, when: When) -> tuple[date, ...]:
        """What an EXDATE or a RECURRENCE-ID may name an instance by: its instant, or its day."""
        if self.start.is_day and when.zone is utc and when.wall.time() != datetime.min.time():
            return ((when.wall + self.zone(when.wall)).date(),)
        day = when.wall.date()
        return (day,) if when.is_day or self.start.is_day else (self.instant(when), day)


def _duration(text: str) -> Length:
    if not (found := _DURATION.fullmatch(text.strip().upper())):
        raise ValueError(f"{brief(text)} is no duration")
    sign = -1 if found[1] == "-" else 1
    weeks, days, hours, minutes, seconds = (sign * int(n or 0) for n in found.groups()[1:])
    return Length(timedelta(7 * weeks + days), timedelta(0, 3600 * hours + 60 * minutes + seconds))


class Occurrence(NamedTuple):
    #: Both in UTC.
    start: datetime
    end: datetime
    #: Whose title and status it has.
    event: Event


def occurrences(
    events: list[Event], last: date, budget: Budget, missed: list[int]
) -> Iterator[Occurrence]:
    """Those of repeating events up to the day `last`, and all others.

    `missed` gains an event's line if an exception or a move names one of its days at another time.
    """
    series: dict[str, list[Event]] = {}
    for event in events:
        series.setdefault(event.uid, []).append(event)
    for versions in series.values():
        moves = [event for event in versions if "RECURRENCE-ID" in event.component.lines]
        masters = [event for event in versions if "RECURRENCE-ID" not in event.component.lines]
        # Some programs give every event one UID. Only another SEQUENCE makes a version.
        latest = max((event.sequence for event in masters), default=0)
        namesakes = {_identity(event): event for event in masters if event.sequence == latest}
        masters = sorted(namesakes.values(), key=lambda event: not event.rules)
        yield from _of_series(masters[0] if masters else None, moves, last, budget, missed)
        for master in masters[1:]:
            yield from _of_series(master, [], last, budget, missed)


def _identity(event: Event) -> tuple[object, ...]:
    own = ("SUMMARY", "RRULE", "LOCATION")
    return event.instant(event.start), event.length(), *map(event.component.text, own)


def _of_series(
    master: Event | None, moves: list[Event], last: date, budget: Budget, missed: list[int]
) -> Iterator[Occurrence]:
    moved: dict[date, Event] = {}
    onward: list[tuple[datetime, timedelta, Event]] = []
    for move in sorted(moves, key=lambda event: event.sequence):
        [was, *_] = move.times("RECURRENCE-ID") or [move.start]
        moved[(master or move).keys(was)[0]] = move
        if master and "THISANDFUTURE" in move.component.lines["RECURRENCE-ID"][0].upper():
            there, here = master.instant(was), move.instant(move.start)
            walls = [instant + master.zone(instant) for instant in (there, here)]
            onward.append((there, walls[1] - walls[0], move))
    onward.sort(key=lambda change: change[0])
    excluded = {master.keys(when)[0] for when in master.times("EXDATE")} if master else set()
    last = last if master and master.rules else date.max
    for key, move in moved.items():
        if key not in excluded and move.start.wall.date() <= last:
            yield _occurrence(move, move.start, move.length())
    if master is None:
        return
    skipped = excluded | moved.keys()
    unmatched, days = {key for key in skipped if isinstance(key, datetime)}, set()
    for when, length in master.instances(last, budget):
        unmatched.difference_update(keys := master.keys(when))
        if skipped.isdisjoint(keys) and when.wall.date() <= last:
            skipped.add(keys[0])
            days.add(keys[-1])
            event = master
            if at := bisect_right(onward, master.instant(when), key=lambda change: change[0]):
                _, shift, event = onward[at - 1]
                when, length = (
                    When(when.wall + shift, when.zone or master.zone, False),
                    event.length(),
                )
            yield _occurrence(event, when, length)
    if any((instant + master.zone(instant)).date() in days for instant in unmatched):
        missed.append(master.line)


def _occurrence(event: Event, when: When, length: Length) -> Occurrence:
    with event.reading("end"):
        end = event.instant(when._replace(wall=when.wall + length.days)) + length.rest
        return Occurrence(event.instant(when), end, event)
