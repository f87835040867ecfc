"""Workbooks and calendars."""

import io
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from batchcolor import InputError, LimitError
from batchcolor.base.limits import Limits
from batchcolor.formats import ReadOptions, read


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


SHIFTS = [
    ["Shifts in May"],
    [],
    ["Name", "Date", "Start", "Duration"],
    ["Ann", date(2026, 5, 4), time(22), timedelta(hours=8)],
    ["Bo", date(2026, 5, 5), time(5, 30), timedelta(hours=1)],
    ["Cy", date(2026, 5, 5), time(6, 29, 59, 999_000), timedelta(hours=1)],
]


def test_a_sheet_is_read_like_a_table_with_its_own_dates_and_times():
    found = read(workbook(Notes=[["Ask Bo"]], May=SHIFTS), "")
    assert (found.names, found.graph.edges.tolist()) == (["Ann", "Bo", "Cy"], [[0, 1]])
    assert found.source.written["end"][0] == "2026-05-05 06:00"


def test_of_several_sheets_only_those_that_can_be_read_are_advised():
    data = workbook(May=SHIFTS, Notes=[["Ask Bo"]], Links=[["source", "target"], [1, 2]])
    with pytest.raises(InputError, match=r"3 sheets.*sheet=May \(3 int.*sheet=Links") as refusal:
        read(data, "")
    assert "Notes" not in str(refusal.value)
    assert read(data, "", ReadOptions(sheet="Links")).names == [1, 2]


def test_a_bad_cell_is_found_by_its_row():
    rows = [["start", "end"], [datetime(2026, 5, 4, 9), datetime(2026, 5, 4, 8)]]
    with pytest.raises(InputError, match="'One', line 2: the end '2026-05-04 08:00' is before"):
        read(workbook(One=rows), "")


def test_a_damaged_or_swollen_workbook_is_refused():
    data = workbook(May=SHIFTS)
    with pytest.raises(InputError, match="damaged"):
        read(data[:-40], "")
    with zipfile.ZipFile(file := io.BytesIO(data), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2**20))
    with pytest.raises(LimitError, match="FILE_BYTES"):
        read(file.getvalue(), "", limits=Limits(file_bytes=100_000))
    with pytest.raises(LimitError, match="VERTICES"):
        read(data, "", limits=Limits(vertices=2))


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
