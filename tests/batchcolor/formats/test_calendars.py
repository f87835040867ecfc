"""Calendars, by RFC 5545."""

import random
from datetime import date, datetime, timedelta
from itertools import islice
from zoneinfo import ZoneInfo

import pytest
from dateutil.rrule import rrulestr

from batchcolor import InputError, LimitError
from batchcolor.base.limits import Limits
from batchcolor.formats import ReadOptions, read


def calendar(*events, top="VERSION:2.0", limits=None, **options):
    lines = [line for event in events for line in ("BEGIN:VEVENT", *event.split(), "END:VEVENT")]
    text = "\r\n".join(["BEGIN:VCALENDAR", top, *lines, "END:VCALENDAR", ""])
    return read(text.encode(), "", ReadOptions(**options), limits)


WEEKLY = "UID:w SUMMARY:Choir DTSTART;TZID=Europe/Oslo:20260316T180000 DURATION:PT1H "


def test_repeats_keep_to_their_own_clock_with_exceptions_moves_and_cancellations():
    found = calendar(
        WEEKLY + "RRULE:FREQ=WEEKLY;COUNT=4 EXDATE;TZID=Europe/Oslo:20260323T180000",
        "UID:w SUMMARY:Late RECURRENCE-ID;TZID=Europe/Oslo:20260406T180000 "
        "DTSTART;TZID=Europe/Oslo:20260406T200000 DURATION:PT1H",
        "SUMMARY:Call DTSTART:20260330T163000Z DTEND:20260330T164500Z",
        "SUMMARY:Fair DTSTART;VALUE=DATE:20260406",
        "SUMMARY:Off STATUS:CANCELLED DTSTART:20260316T170000Z DURATION:PT1H",
    )
    choir = ["Choir (2026-03-16 18:00)", "Choir (2026-03-30 18:00)"]
    assert found.names == [*choir, "Call", "Fair", "Late"]
    assert found.graph.edges.tolist() == [[1, 2], [3, 4]]
    assert found.warnings == ["left out 1 cancelled event"]


def test_an_endless_event_repeats_up_to_a_stated_day():
    events = WEEKLY + "RRULE:FREQ=WEEKLY", "SUMMARY:Gala DTSTART:20260601T100000Z DURATION:PT1H"
    found = calendar(*events)
    assert found.graph.size == (date(2027, 6, 1) - date(2026, 3, 16)).days // 7 + 2
    assert found.source.reading.endswith("repeats up to 2027-06-01")
    assert calendar(*events, repeat_until="2026-03-30").names[3:] == ["Gala"]


@pytest.mark.parametrize("rule", ["FREQ=SECONDLY", "FREQ=DAILY;COUNT=999999999", "FREQ=WEEKLY"])
def test_repeats_count_against_the_limit(rule):
    with pytest.raises(LimitError, match="VERTICES"):
        calendar(f"{WEEKLY} RRULE:{rule};BYDAY=MO,TU,WE", limits=Limits(vertices=100))


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        ("SUMMARY:a", "no DTSTART"),
        ("DTSTART:soon", "DTSTART cannot be read"),
        ("DTSTART:20260316T180000 DTEND:20260316T170000", "ends before"),
        ("DTSTART;TZID=Mars/Base:20260316T180000", "zone 'Mars/Base' is unknown"),
        ("DTSTART:20260316T180000 RRULE:FREQ=DAILY;INTERVAL=0", "INTERVAL"),
    ],
)
def test_a_bad_event_is_found_by_its_line(event, cause):
    with pytest.raises(InputError, match=f"line 3: .*{cause}"):
        calendar(event)


def test_events_that_share_a_uid_are_one_only_if_they_are_versions_or_copies():
    nine, half_past = (f"UID:a\nDTSTART:20260302T{t}00Z\nDURATION:PT1H" for t in ("0900", "0930"))
    assert calendar(nine, half_past).graph.edges.tolist() == [[0, 1]]
    assert calendar(nine, nine).graph.size == 1
    assert calendar(nine, half_past + "\nSEQUENCE:1").graph.size == 1


def test_a_whole_day_is_in_the_zone_that_the_calendar_names():
    events = "DTSTART:20260302T230000Z\nDURATION:PT30M", "DTSTART;VALUE=DATE:20260303"
    assert calendar(*events).graph.edge_count == 0
    assert calendar(*events, top="X-WR-TIMEZONE:Europe/Berlin").graph.edge_count == 1


def starts(*events, **options):
    return [start[:16] for start in calendar(*events, **options).source.written["start"]]


def hours(*events, **options):
    ends = calendar(*events, **options).graph.intervals
    return ((ends.hi - ends.lo) / 3600).tolist()


def random_rule(rng):
    def some(values):
        return ",".join(map(str, rng.sample(list(values), rng.randint(1, 3))))

    days = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]
    frequency = rng.choice(["YEARLY", "MONTHLY", "WEEKLY", "DAILY", "HOURLY", "MINUTELY"])
    parts = [
        f"BYMONTH={some(range(1, 13))}",
        f"BYHOUR={some(range(24))}",
        f"WKST={rng.choice(days)}",
    ]
    choices = [f"BYDAY={some(days)}", f"BYMONTHDAY={some([*range(1, 29), -1, -2])}"]
    if frequency in ("YEARLY", "MONTHLY"):
        choices += [f"BYDAY={rng.choice([1, 2, 4, -1])}{rng.choice(days)}"]
        choices += [f"BYDAY={some(days)};BYSETPOS={some([1, 2, -1, -3])}"]
    if frequency == "YEARLY" and rng.random() < 0.4:
        choices = [f"BYYEARDAY={some([1, 60, 200, -1])}", f"BYWEEKNO={some([1, 20, 52])};BYDAY=WE"]
        parts = parts[1:]
    parts += [rng.choice(choices), f"BYMINUTE={some(range(60))}"]
    step = rng.choice([1, 1, 11, 13])
    return ";".join([f"FREQ={frequency};INTERVAL={step}", *rng.sample(parts, rng.randint(0, 2))])


def test_rules_fire_when_dateutil_says_that_they_do():
    rng = random.Random(1)
    for _ in range(60):
        rule, near = random_rule(rng), datetime(2026, 1, 1, 9, 30) + timedelta(rng.randrange(365))
        expected = list(islice(rrulestr(rule, dtstart=rrulestr(rule, dtstart=near)[0]), 8))
        found = starts(f"DTSTART:{expected[0]:%Y%m%dT%H%M%S}Z DURATION:PT1M RRULE:{rule};COUNT=8")
        assert found == [f"{when:%Y-%m-%d %H:%M}" for when in expected], rule


OSLO = "DTSTART;TZID=Europe/Oslo:2026"


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        ("0112T090000 RRULE:FREQ=HOURLY;COUNT=3 EXDATE:20260112T090000Z", ["12 09", "12 11"]),
        ("0112T090000 RRULE:FREQ=DAILY;COUNT=3 EXDATE;VALUE=DATE:20260113", ["12 09", "14 09"]),
        ("0112T090000 RRULE:FREQ=DAILY;UNTIL=20260113", ["12 09", "13 09"]),
        ("0112T090000 RRULE:FREQ=DAILY;UNTIL=20260113T080000Z", ["12 09", "13 09"]),
        ("0112T090000 RRULE:FREQ=DAILY;UNTIL=20260113T075959Z", ["12 09"]),
        ("0112T090000 RRULE:FREQ=WEEKLY;BYDAY=WE;COUNT=2", ["12 09", "14 09"]),
        ("0112T090000 RRULE:FREQ=MONTHLY;BYDAY=WE,3FR;COUNT=3", ["12 09", "14 09", "16 09"]),
        (
            "0112T090000 RDATE;VALUE=PERIOD:20260113T100000Z/PT2H RDATE:20260112T080000Z",
            ["12 09", "13 11"],
        ),
        ("0329T010000 RRULE:FREQ=HOURLY;COUNT=4", ["29 01", "29 02", "29 04"]),
        ("0112T090000 RRULE:FREQ=SECONDLY;BYSETPOS=2;COUNT=2", ["12 09"]),
    ],
)
def test_an_event_occurs_on_these_days_and_hours(event, expected):
    assert [start[8:13] for start in starts(f"DURATION:PT30M {OSLO}{event}")] == expected


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        (f"{OSLO}0328T220000 DURATION:PT8H", [8]),
        (f"{OSLO}0328T220000 DURATION:PT24H", [24]),
        (f"{OSLO}0328T220000 DURATION:P1D", [23]),
        (
            f"{OSLO}0327T220000 DTEND;TZID=Europe/Oslo:20260328T060000 RRULE:FREQ=DAILY;COUNT=2",
            [8, 8],
        ),
        ("DTSTART:20261024T200000Z DTEND:20261025T013000Z", [5.5]),
        (f"{OSLO}1025T023000 DTEND:20261025T013000Z", [1]),
        (
            "DTSTART;VALUE=DATE:20260328 DTEND;VALUE=DATE:20260328 RRULE:FREQ=DAILY;COUNT=2",
            [24, 23],
        ),
    ],
)
def test_lengths_across_a_change_of_the_clocks(event, expected):
    later = "DTSTART:20270101T090000 DURATION:PT1H"
    assert hours(event, later, top="X-WR-TIMEZONE:Europe/Oslo") == [*expected, 1]


def test_a_change_to_this_and_future_occurrences_moves_them_all():
    move = (
        f"UID:w RECURRENCE-ID;RANGE=THISANDFUTURE:20260323T170000Z {OSLO}0324T100000 DURATION:PT2H"
    )
    events = WEEKLY + "RRULE:FREQ=WEEKLY;COUNT=3", move
    assert starts(*events) == ["2026-03-16 18:00", "2026-03-24 10:00", "2026-03-31 10:00"]
    assert hours(*events) == [1, 2, 2]


def zone(name, *parts):
    return (
        f"BEGIN:VTIMEZONE\nTZID:{name}\n" + "\n".join(" ".join(parts).split()) + "\nEND:VTIMEZONE"
    )


def test_a_zone_holds_only_in_the_file_that_defines_it():
    event = "DTSTART;TZID=Own:20260112T090000 DURATION:PT1H"
    for offset in ("+0100", "-0500"):
        top = zone(
            "Own",
            f"BEGIN:STANDARD DTSTART:16010101T000000 TZOFFSETFROM:{offset}",
            f"TZOFFSETTO:{offset} END:STANDARD",
        )
        assert calendar(event, top=top).source.written["start"] == [
            f"2026-01-12 09:00{offset[:3]}:00"
        ]
    with pytest.raises(InputError, match="'Own' is unknown"):
        calendar(event)


def test_a_zone_as_outlook_defines_it_agrees_with_the_tz_database():
    top = zone(
        "Mine",
        "BEGIN:STANDARD DTSTART:16010101T030000 TZOFFSETFROM:+0200 TZOFFSETTO:+0100",
        "RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=-1SU;BYMONTH=10 END:STANDARD",
        "BEGIN:DAYLIGHT DTSTART:16010101T020000 TZOFFSETFROM:+0100 TZOFFSETTO:+0200",
        "RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=-1SU;BYMONTH=3 END:DAYLIGHT",
    )
    days = datetime(2026, 3, 29), datetime(2026, 10, 25)
    walls = [day + timedelta(minutes=30 * n) for day in days for n in range(9)]
    found = calendar(
        *(f"DTSTART;TZID=Mine:{w:%Y%m%dT%H%M%S} DURATION:PT1M" for w in walls), top=top
    )
    expected = sorted(wall.replace(tzinfo=ZoneInfo("Europe/Berlin")).timestamp() for wall in walls)
    assert found.graph.intervals.lo.tolist() == expected


def test_properties_are_columns():
    events = [
        f"SUMMARY:{n} LOCATION:{at} {OSLO}0112T090000 DURATION:PT1H" for n, at in ("ax", "by")
    ]
    events += [f"SUMMARY:c LOCATION:x TRANSP:TRANSPARENT {OSLO}0112T090000 DURATION:PT1H"]
    events += [f"SUMMARY:Canceled:d LOCATION:x {OSLO}0112T090000 DURATION:PT1H"]
    assert "where=TRANSP!=TRANSPARENT" in calendar(*events).warnings[1]
    assert calendar(*events, where="TRANSP!=TRANSPARENT").names == ["a", "b"]
    assert calendar(*events, where="location=x").names == ["a", "c"]


@pytest.mark.parametrize("top", ["xBEGIN:VCALENDAR\n", "", "Forwarded by Ada\nBEGIN:VCALENDAR\n"])
def test_a_calendar_with_a_damaged_opening_is_no_edge_list(top):
    event = "BEGIN:VEVENT\nSUMMARY:A talk\nDTSTART:20260302T090000Z\nDURATION:PT1H\nEND:VEVENT\n"
    assert read((top + 2 * event + "END:VCALENDAR" * bool(top)).encode(), "").graph.edge_count == 1


ALL = ",".join(map(str, range(60)))


@pytest.mark.parametrize(
    "rule",
    [
        f"FREQ=YEARLY;BYDAY=MO,TU,WE;BYHOUR=1,2,3;BYMINUTE={ALL};BYSECOND={ALL}",
        "FREQ=SECONDLY;INTERVAL=86399;BYHOUR=25;COUNT=2",
        " RRULE:".join(["FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30;COUNT=2"] * 2),
        "FREQ=SECONDLY;INTERVAL=2;BYSECOND=1;COUNT=2",
    ],
)
def test_the_work_on_a_rule_is_bounded(rule):
    with pytest.raises(InputError, match=r"limit|too long|out of range"):
        calendar(f"{WEEKLY} RRULE:{rule}", limits=Limits(vertices=10_000))
