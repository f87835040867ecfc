"""Options that choose rows, and those that make bookings of them."""

import itertools
import random
from datetime import datetime, timedelta

import pandas as pd
import pytest

from batchcolor import InputError, optimum

from .test_guessing import advised, dataset, lines, size

STAYS = """name,check_in,check_out,status,paid
Ada,2026-03-01,2026-03-04,Confirmed,TRUE
Ben,2026-03-02,2026-03-05,Cancelled,
Cleo,2026-03-03,2026-03-06,Pending,FALSE
Dov,2026-03-03,2026-03-04,confirmed,TRUE
"""


@pytest.mark.parametrize(
    ("where", "names"),
    [
        ("status=Confirmed", ["Ada", "Dov"]),
        ("Status != cancelled", ["Ada", "Cleo", "Dov"]),
        ("paid=", ["Ben"]),
        ("paid!=", ["Ada", "Cleo", "Dov"]),
        ("paid=1", ["Ada", "Dov"]),
        (["status=Pending", "status=Cancelled"], ["Ben", "Cleo"]),
        (["status!=Pending", "4!=Cancelled", "name!=Ada"], ["Dov"]),
    ],
)
def test_where_keeps_the_rows_that_it_names(where, names):
    assert dataset(STAYS, where=where).names == names


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ("state=ok", "no column 'state'"),
        ("status", "COLUMN=VALUE"),
        ("check_in>=2026-03-02", "COLUMN=VALUE"),
        ("status=ok", "leaves no rows.*only 'Confirmed', 'Cancelled'"),
    ],
)
def test_a_bad_where_is_refused(where, cause):
    with pytest.raises(InputError, match=cause):
        dataset(STAYS, where=where)


def test_a_misspelled_value_gets_a_warning():
    assert "no row has 'Canceled'" in dataset(STAYS, where="status!=Canceled").warnings[0]


def test_rows_that_are_left_out_keep_their_numbers_and_labels():
    assert dataset(
        "start,end,k\n1,2,0\n2,3,1\n3,,0\n4,5,0\n", where="k=0", skip_incomplete=True
    ).names == [1, 4]
    frame = pd.DataFrame({"start": [1, 2, None, 4], "end": [2, 3, 4, 5], "k": [0, 1, 0, 0]})
    found = optimum(frame.set_axis([7, 5, 9, 3]), where="k=0", skip_incomplete=True)
    assert found.names == [7, 3]


@pytest.mark.parametrize("blank", ["", "n/a", "TBD", "-", "NULL"])
def test_an_incomplete_row_is_left_out_only_on_request(blank):
    text = f"job,start,end\na,09:00,10:00\nb,09:30,{blank}\nc,09:45,11:00\n"
    assert advised(text) == [{"skip_incomplete": "true"}]
    found = dataset(text, skip_incomplete=True)
    assert found.names == ["a", "c"] and "left out 1 row" in found.warnings[0]


@pytest.mark.parametrize(
    ("heading", "usual", "odd", "option"),
    [
        ("Booking Status", "OK", "Cancelled by guest", "where=Booking Status!=Cancelled by guest"),
        ("is_canceled", "0", "1", "where=is_canceled!=1"),
        ("Cancellation date", "", "2026-02-01", "where=Cancellation date="),
        ("Show as", "Busy", "Free", "where=Show as!=Free"),
    ],
)
def test_a_warning_names_the_option_that_leaves_its_rows_out(heading, usual, odd, option):
    text = f"id,start,end,{heading}\na,1,3,{usual}\nb,2,4,{odd}\nc,3,5,{usual}\n"
    [warning] = dataset(text).warnings
    assert "line 3" in warning and f"{option} leaves" in warning
    found = dataset(text, where=option.removeprefix("where="))
    assert (found.names, found.warnings) == (["a", "c"], [])


def test_a_booking_that_is_listed_twice_gets_a_warning_and_two_alike_do_not():
    text = "Reservation No,start,end\nB1,1,4\nB2,1,4\nB1,1,4\nB1,6,7\n"
    assert "line 4" in (warning := dataset(text).warnings[0]) and "unique_column=" in warning
    assert size(text, unique_column="Reservation No") == (3, 1)
    assert not dataset("room_id,start,end\nA,1,4\nA,1,4\n").warnings


def test_pools_cancellations_and_a_gap_give_the_edges_of_their_definitions():
    rng, zero = random.Random(3), datetime(2026, 3, 1)

    def at(hours):
        return "" if hours is None else f"{zero + timedelta(hours=hours):%d.%m.%Y %H:%M}"

    for _ in range(20):
        rows = []
        for _ in range(9):
            start, booked = rng.randrange(12), -rng.randint(10, 15)
            left = rng.choice([None, booked + rng.randrange(4)])
            rows.append((start, start + rng.randint(1, 3), booked, left, rng.choice("AAAB")))
        gap = rng.randrange(3)
        text = "start;end;booked;cancelled;kind\n"
        text += lines(((*map(at, row[:4]), row[4]) for row in rows), ";")
        options = {"batch_column": "booked", "cancelled_column": "cancelled", "pool_column": "kind"}

        def clash(one, other, gap=gap):
            meet = one[0] < other[1] + gap and other[0] < one[1] + gap
            held = all(a[3] is None or b[2] <= a[3] for a, b in ((one, other), (other, one)))
            return (held and meet) or one[4] != other[4]

        pairs = itertools.combinations(range(9), 2)
        assert sorted(dataset(text, gap=f"{60 * gap}min", **options).graph.edges.tolist()) == [
            [u, v] for u, v in pairs if clash(rows[u], rows[v])
        ]


def test_a_cancellation_with_only_a_date_holds_to_the_end_of_that_day():
    text = "start,end,batch,off\n1,5,2026-01-05 09:00,2026-01-05\n1,5,2026-01-0{} 23:59,\n"
    assert [size(text.format(day), cancelled_column="off")[1] for day in (5, 6)] == [1, 0]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("start,end,off\n1,5,2026-01-05\n", {"cancelled_column": "off"}, "needs a batch_column"),
        ("start,end,batch,off\n1,5,3,\n1,5,3,2\n", {"cancelled_column": "off"}, "line 3: .*before"),
        (
            "start,end,batch,off\n1,5,0,0\n1,5,1,1\n",
            {"cancelled_column": "off"},
            "whether, not when",
        ),
        ("start,end,kind\n1,5,A\n1,5,\n", {"pool_column": "kind"}, "line 3: .*nothing in"),
        ("start,end\n09:00,10:00\n", {"gap": "15"}, "like 15min"),
        ("start,end\n09:00,10:00\n", {"gap": "-5min"}, "like 15min"),
        ("start,end\n9,10\n", {"gap": "15min"}, "time_format=hours"),
    ],
)
def test_what_cannot_be_applied_is_refused(text, options, cause):
    with pytest.raises(InputError, match=cause):
        dataset(text, **options)


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ("1,5\n7,9\n12,13", {"gap": 2.5}),
        ("9,10\n10.25,11\n11.5,12", {"gap": "30min", "time_format": "hours"}),
        ("0900,0950\n1010,1100\n1130,1200", {"gap": "0:30"}),
        ("09:00,10:00\n10:15,11:00\n11:30,12:00", {"gap": timedelta(minutes=30)}),
        ("2026-03-01,2026-03-03\n2026-03-03,2026-03-04\n2026-03-05,2026-03-06", {"gap": "1 day"}),
    ],
)
def test_a_gap_is_in_the_unit_of_the_ends(rows, options):
    assert dataset(f"start,end\n{rows}\n", **options).graph.edges.tolist() == [[0, 1]]
