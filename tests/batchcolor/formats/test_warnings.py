"""What may change the graph is said: by a warning whose option mends it, or by a refusal."""

import io

import openpyxl
import pandas as pd
import pytest

from batchcolor import InputError, optimum
from batchcolor.formats import read

from .test_calendars import WEEKLY, calendar
from .test_guessing import dataset, size

STAYS = "guest,arrival,departure,{}\na,2026-03-01,2026-03-04,{}\nb,2026-03-02,2026-03-05,{}\n"
TASKS = "task,start,finish,duration\na,2026-03-02,2026-03-04,{}\nb,2026-03-04,2026-03-06,{}\n"
FLIGHT = "dep,arr,duration_min\n2026-03-01 08:00,2026-03-01 11:00,{}\n"


@pytest.mark.parametrize(
    ("text", "option", "expected"),
    [
        (STAYS.format("Active", "TRUE", "FALSE"), "where=Active!=FALSE", (1, 0)),
        (STAYS.format("No Show", "N", "Y"), "where=No Show!=Y", (1, 0)),
        (STAYS.format("Status", "OK", "Guest cancelled"), "where=Status!=Guest cancelled", (1, 0)),
        (STAYS.format("Status", "OK", "Waitlisted"), "where=Status!=Waitlisted", (1, 0)),
        (STAYS.format("Estado", "Confirmada", "Anulada"), "where=Estado!=Anulada", (1, 0)),
        (STAYS.format("Cancel reason", "", "Ill"), "where=Cancel reason!=Ill", (1, 0)),
        ("Book number,start,end\n7,1,4\n7,1,4\n8,5,6\n", "unique_column=Book number", (2, 0)),
        (TASKS.format("3 days", "3 days"), "closed=both", (2, 1)),
        (TASKS.format("", 3), "closed=both", (2, 1)),
        (
            "start,end\n01.01.1900,15.03.2026\n13.03.2026,14.03.2026\n",
            "where=start!=01.01.1900*",
            (1, 0),
        ),
        ("day,start period,end period\nMon,1,2\nMon,2,3\n", "closed=both", (2, 1)),
        ("start,length\n00:00:00,3:30\n00:03:30,4:10\n", "duration_unit=minutes", (2, 0)),
        (
            "start,end\n1970-01-01,2026-03-05\n2026-03-01,2026-03-02\n",
            "where=start!=1970-01-01*",
            (1, 0),
        ),
        ("source,target,weight\na,b,2.5\nb,c,0\n", "where=weight!=0", (2, 1)),
    ],
)
def test_a_warning_names_the_option_that_gives_the_right_graph(text, option, expected):
    assert option in " ".join(dataset(text).warnings) and size(text) != expected
    options = dict([option.split("=", 1)])
    assert size(text, **options) == expected
    assert not dataset(text, **options).warnings or "unique_column" in options


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (FLIGHT.format(360), {}, "disagrees with the ends"),
        (STAYS.format("Recurrence Pattern", "", "Weekly"), {}, "one row for each time"),
        ("date,STD,STA,day offset\n2026-03-01,08:00,09:00,1\n", {}, "each end with its date"),
        ("start,duration\n1772355600,60\n1772357400,30\n", {}, "took duration for seconds"),
        ("2026-01-22,2026-03-15,975,1020\n2026-01-06,2026-03-15,525,615\n", {}, "no header says"),
        (
            "When,a,b\n2026-03-13,9,11\n2026-03-14,10,12\n",
            {"columns": "a,b", "format": "intervals"},
            "When+a,When+b",
        ),
        ("09:00,10:00\n09:30,11:00\n", {"header": True}, "header holds times"),
        ("% sym positive\n1 2 1 10\n2 3 1 11\n1 2 -1 13\n", {}, "must say dynamic"),
        (
            "student,course,status\ns,MA,ok\ns,PH,Dropped\n",
            {"format": "cliques", "name_column": "student", "columns": "student,course"},
            "where=status!=Dropped",
        ),
    ],
)
def test_a_reading_that_may_be_wrong_says_so(text, options, warning):
    assert warning in " ".join(dataset(text, **options).warnings)


@pytest.mark.parametrize(
    "text",
    [
        FLIGHT.format(180),
        TASKS.format(2, 2),
        TASKS.format("long", "short"),
        STAYS.format("Status", "Not_Canceled", "Confirmed"),
        STAYS.format("Rate type", "Free cancellation", "Non-refundable"),
        "start,duration\n1772355601,60\n1772357417,30\n",
    ],
)
def test_a_table_that_agrees_with_itself_gets_no_warning(text):
    assert dataset(text).warnings == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ended_at,minutes\n2026-03-01 10:00,60\n", "ended_at does not seem to be a start"),
        ("guest,booked_on,nights\na,2026-03-05,4\nb,2026-03-06,1\n", "not clear"),
        ("start,end,start2,end2\n09:00,12:00,17:00,20:00\n", "start2 . end2 would be left"),
        ("Time,Monday,Tuesday\n09:00-10:00,Math,Art\n", "Monday . Tuesday would be left"),
        ("Days,STD,STA\n1.3.5..,08:00,10:00\n.2.4...,08:00,08:30\n", "repeats, by column Days"),
        ("Day,Start,End,Weeks\nMon,09:00,11:00,1-6\nMon,09:00,11:00,7\n", "by column Weeks"),
        (
            "start_date,end_date,days,start_time,end_time\n2026-01-05,2026-05-01,MWF,09:00,10:00\n",
            "repeats, by column days",
        ),
        ("start,end\n9:00,10:30\n11:00,1:00\n", "add am and pm"),
    ],
)
def test_no_wrong_reading_is_taken_or_offered(text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        dataset(text)
    assert "; give " not in str(refusal.value)


def test_first_day_and_last_day_are_the_ends_beside_a_duration():
    text = "First day,Last day,Days\n2026-03-02,2026-03-04,3\n2026-03-04,2026-03-06,3\n"
    assert dataset(text, closed="both").source.options["columns"] == "First day,Last day"


def test_an_exception_that_misses_its_time_is_reported():
    series = WEEKLY + "RRULE:FREQ=WEEKLY;COUNT=3 EXDATE;TZID=Europe/Oslo:"
    assert "not its time" in calendar(series + "20260323T000000").warnings[0]
    assert calendar(series + "20260323T180000,20260324T180000").warnings == []


def test_a_calendar_may_cancel_its_events():
    with pytest.raises(InputError, match="every event is cancelled"):
        calendar(WEEKLY, top="METHOD:CANCEL")


def test_hidden_and_struck_out_rows_are_reported():
    sheet = (book := openpyxl.Workbook()).active
    for row in [("start", "end"), (1, 4), (2, 5), (3, 6)]:
        sheet.append(row)
    sheet["A1"].font = openpyxl.styles.Font(bold=True, strike=False)
    sheet["A3"].font = openpyxl.styles.Font(strike=True)
    sheet.row_dimensions[4].hidden = True
    book.save(file := io.BytesIO())
    [warning] = read(file.getvalue(), "").warnings
    assert warning.startswith("2 hidden or struck-out rows, the first on line 3")


def test_an_id_keeps_its_type_however_its_column_is_named():
    frame = pd.DataFrame({"Booking #": ["7", "8"], "start": [7, 8], "end": [9, 9]})
    assert optimum(frame).names == optimum(frame, name_column="1").names == ["7", "8"]
    assert optimum({"7": (7, 9), "x": (8, 9)}, format="intervals").names == ["7", "x"]


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("s1 MA PH\ns2 MA CS EN\ns3 PH CS\n", "a.stu", "may be its name"),
        ("107,10,30\n103,20,40\n105,50,60\n101,25,55\n", "", "an id and an interval"),
        ("start,end,all_day\n2026-03-01,2026-03-01,true\n", "", "for a whole day"),
        ("ann,bo\nsource,target\ncy,di\n", "", "header or data"),
    ],
)
def test_a_table_with_two_meanings_is_refused(text, name, cause):
    with pytest.raises(InputError, match=cause):
        dataset(text, name)
