"""Files in the shapes that other programs export."""

import networkx as nx
import pytest

from batchcolor import InputError

from .test_guessing import advised, dataset, lines, size

EDGES = [(u + 1, v + 1) for u, v in nx.petersen_graph().edges]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("arrival,nights\n20260330,3\n20260401,1\n20260402,1\n", {}),
        ("arrival,nights\n20260330.0,3\n20260401.0,1\n20260402.0,1\n", {}),
        ("start,duration_min\n0845,30\n0905,10\n0915,5\n", {}),
        ("start,duration_min\n845,30\n905,10\n915,5\n", {"duration_unit": "minutes"}),
        ("start,duration_min\n845,70\n905,10\n915,5\n", {"duration_unit": "same"}),
        ("start,minutes\n1780000000,2\n1780000060,1\n1780000120,1\n", {}),
        ("start,duration_s\n1780000000000,2\n1780000001000,1\n1780000002000,1\n", {}),
        ("start,duration\n1780000000,2\n1780000001,1\n1780000002,1\n", {}),
        ("start,duration_ms\n09:00:00,1500\n09:00:01,900\n09:00:02,10\n", {}),
        ("flight,dep,arr\nA,2115,0215\nB,2300,2345\nC,0900,1000\n", {"overnight": True}),
        ("start,end\n22,6\n23,24\n9,17\n", {"overnight": True}),
        ("week,start,end\n1,9,15\n2,9,12\n1,15,16\n", {"batch_column": "week"}),
        ("week,start,end\n1,1,5\n1,4,8\n2,8,9\n", {}),
        ("3\n10 30\n20 40\n50 60\n", {"format": "intervals"}),
        ("start,end,timezone\n09:00,10:00,CET\n09:30,11:00,CET\n11:00,12:00,CET\n", {}),
    ],
)
def test_times_in_digits_are_times_so_only_the_first_two_rows_meet(text, options):
    graph = dataset(text, **options).graph
    assert (graph.size, graph.edges.tolist()) == (3, [[0, 1]])


def test_the_reading_says_that_digits_were_taken_as_a_date():
    found = dataset("arrival,nights\n20260330,3\n")
    assert found.source.reading == "1 interval from arrival (as a date) lasting nights"
    assert found.source.written["end"] == ["2026-04-02"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2\n3 4\n", (4, 2)),
        ("1 2 7\n3 1 45\n2 9 3\n9 4 2\n", (5, 4)),
        (lines([("start_node", "end_node", "length"), *((*e, 2.5) for e in EDGES)], ","), (10, 15)),
        *(
            (f"{heading}\n" + lines(EDGES, ","), (10, 15))
            for heading in ("first,second", "node1,node2", "id_1,id_2", "u,v", "a,b", "from,to")
        ),
    ],
)
def test_a_plain_edge_list_needs_no_option(text, expected):
    assert size(text) == expected


@pytest.mark.parametrize(
    ("text", "right"),
    [
        (lines((number, *edge) for number, edge in enumerate(EDGES, 1)), (10, 15)),
        (lines((31220 + 20 * at, *edge) for at, edge in enumerate(EDGES)), (10, 15)),
        (lines((f"g{u}", "binds", f"g{v}") for u, v in EDGES), (10, 15)),
        ("userId,movieId,rating,timestamp\n1,1,4.5,964982\n1,2,3,964981\n2,1,5,964983\n", (4, 3)),
        ("pupil,A,B,C\nann,1,0,1\nbo,1,1,0\ncy,0,1,1\n", (3, 3)),
        ("meeting,from,to\nx,9,11\ny,10,12\nz,9,10\nw,11,12\n", (4, 3)),
        ("9 11\n10 12\n9 10\n11 12\n", (4, 3)),
        ("1\t1000\t1200\n2\t1100\t1300\n1\t1150\t1400\n", (3, 1)),
        ("3\n10 30\n20 40\n50 60\n", (3, 1)),
        ("flight,dep,arr\nA,2115,0215\nB,2300,2345\nC,0900,1000\n", (3, 1)),
        ("start,duration\n" + lines(((100 * hour + 45, 80) for hour in range(6, 15)), ","), (9, 8)),
        ("flight,dep,arr\nA,22:00,06:00\nB,07:00,05:00\nC,23:00,07:00\n", (3, 3)),
        ("week,start,end\n1,9,15\n2,9,15\n", (2, 0)),
        ("first_night,last_night\n2026-01-05,2026-01-07\n2026-01-07,2026-01-08\n", (2, 1)),
        ("Date,Home,Away\n2026-01-01,Ab,Cd\n2026-01-02,Cd,Ef\n2026-01-03,Ef,Ab\n", (3, 3)),
        ("start,end,distance\n1,2,5\n2,3,4\n3,1,9\n", (3, 3)),
    ],
)
def test_a_doubtful_export_is_refused_with_an_option_that_reads_it(text, right):
    assert right in [size(text, **options) for options in advised(text)]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("", "start,end,tz\n09:00,10:00,CET\n09:00,10:00,EST\n", "time zones"),
        ("", "start,end\n# Monday\n09:00,10:00\n# Tuesday\n09:00,10:00\n", "line 4: .* a day"),
        ("", "day,start,end\nSun,22:00,30:00\nMon,05:00,13:00\n", "line 2: .*into a Monday"),
        ("", "month,day,nights\n3,30,3\n4,1,1\n", "spread over month"),
        ("", "arrival_month,arrival_day,nights\n3,30,3\n4,1,1\n", "spread over arrival_month"),
        ("", '1\tsrc\tgene\t100\t200\t.\t+\t.\tgene_id "a";\n', "GTF"),
        ("", "[Exams:2]\n120, 1, 2\n90, 2\n", "timetabling"),
        ("", "start_hour,start_min,end_hour,end_min\n9,0,9,45\n9,30,10,0\n", "spread over"),
        ("", "dep,arr\n18:00,19:00\n20:00,21:00\n23:30,01:00+1\n", "not a date or time"),
        ("", "(1,2)\n(1,3)\n(2,3)\n", "in brackets"),
        ("hec92.crs", "0001 367\n0002 469\n", r"\.stu"),
    ],
)
def test_an_export_that_no_option_reads_is_refused_with_its_cause(name, text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        dataset(text, name)
    assert "=" not in str(refusal.value)


@pytest.mark.parametrize(
    ("heading", "usual", "odd", "warning"),
    [
        ("Status", "ok", "cancelled_by_guest", "Status says cancelled in 1 row"),
        ("is_canceled", "0", "1", "is_canceled says cancelled in 1 row"),
        ("Rooms", "1", "3", "Rooms says more than 1 in 1 row"),
    ],
)
def test_a_row_that_needs_no_room_or_several_gets_a_warning(heading, usual, odd, warning):
    top = f"start,end,{heading}\n1,3,{usual}\n2,4,"
    assert not dataset(top + usual).warnings
    assert warning in dataset(top + odd).warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("submit_time,wait_time,run_time\n0,10,5\n1,0,5\n", "may start later"),
        (
            lines([("u", "v", "clash"), *((u, v, v % 2) for u, v in nx.complete_graph(4).edges)]),
            "line 3: .*no edge",
        ),
    ],
)
def test_a_column_that_may_change_the_graph_is_left_out_only_on_request(text, cause):
    with pytest.raises(InputError, match=cause):
        dataset(text)
    options = advised(text)[-1]
    assert options.keys() <= {"columns", "format"} and size(text, **options)[0] > 0


@pytest.mark.parametrize(
    "text",
    [
        "name,start,end,,\nA,09:00,12:00,1,x\nB,11:00,13:00,1,y\nC,13:00,14:00,0,z\n",
        "who,arrival,Length (min),booked_on\n,,min,\nA,2026-03-14 09:00,90,2026-01-05\n"
        "B,2026-03-14 10:00,45,2026-01-06\nC,2026-03-14 11:00,5,2026-01-07\n",
        "Date,Type,Start Date,Nights\n2026-03-02,Payout,,\n2026-03-02,Stay,2026-03-01,3\n"
        "2026-03-03,Stay,2026-03-02,2\n2026-03-05,Stay,2026-03-04,2\nPrinted by Ada\n",
        "Date,Start,End\n2026-03-02,09:00,10:00\n,09:30,11:00\n2026-03-03,09:00,10:00\n",
        "Start Date,Start Time,End Date,End Time,All Day Event\n2026-03-02,,2026-03-02,,True\n"
        "2026-03-02,23:00,2026-03-02,23:30,False\n2026-03-03,00:00,2026-03-03,10:00,False\n",
        "year,month,day,weekend_nights,week_nights\n2026,March,30,1,2\n2026,April,1,0,1\n"
        "2026,April,2,1,0\n",
        "arrival,Length (min)\n46095.3750000,90\n46095.4166667,30\n46095.4375000,5\n",
        "game,period,start,end\n1,1,00:00,00:40\n1,1,00:20,01:00\n2,1,00:10,00:45\n",
        "Name,Role,Mon,Tue,Total\nA,x,7 AM - 4 PM,OFF,9\nB,y,9 AM - 6 PM,7 AM - 4 PM,18\n",
        "FROM;TO;STD;STA\nAA;BB;8:05;10:20\nAA;CC;8:30;9:45\nBB;CC;11:00;12:00\n",
        "id,start,end\n#101,09:00,10:00\n#102,09:30,11:00\n#103,11:00,12:00\n",
        '{"start": 1, "end": 3}\n{"start": 2, "end": 4}\n{"start": 4, "end": 5}\n',
        "; Preemption: Double\n"
        + lines(
            (job, *times, 1, *[-1] * 5, status, *[-1] * 7)
            for job, *times, status in [
                (1, 0, 0, 9, 1),
                (2, 5, 0, 9, 1),
                (2, 5, 0, 3, 2),
                (2, -1, 1, 6, 3),
            ]
        ),
    ],
)
def test_odd_rows_and_shapes_are_read_so_only_the_first_two_bookings_meet(text):
    found = dataset(text)
    assert (found.graph.size, found.graph.edges.tolist()) == (3, [[0, 1]])
    assert dataset(text, **found.source.options).graph.edges.tolist() == [[0, 1]]


def test_a_column_before_a_dated_end_keeps_its_rows_apart():
    text = (
        "hotel,in,out\nN,2026-03-01,2026-03-04\nN,2026-03-04,2026-03-05\nS,2026-03-01,2026-03-05\n"
    )
    assert size(text + "N,2026-03-02,2026-03-03\n", columns="hotel+in,hotel+out") == (4, 1)


def test_a_numbered_track_is_no_day():
    assert size("track,start,end\n1,20,35\n2,5,9\n", columns="track+start,track+end") == (2, 0)


def test_exams_with_a_column_for_each_student_can_be_the_vertices():
    text = "exam,s1,s2,s3\nArt,Ada,Ben,Cy\nBio,Cy,Dov,\nChem,Eli,,\n"
    assert (3, 1) in [size(text, **options) for options in advised(text)]


def test_columns_choose_the_vertices_of_cliques():
    text = "student,name,code,title\n1,Ada,A,Art\n1,Ada,B,Bio\n2,Ben,B,Bio\n2,Ben,C,Chem\n"
    options = {"format": "cliques", "name_column": "student"}
    assert dataset(text, **options, columns="student,code").names == ["A", "B", "C"]
    with pytest.raises(InputError, match=r"columns=student,code \(3 vertices and 2 edges"):
        dataset(text, **options)


def test_names_that_begin_like_comments_are_vertices():
    assert size("# tags\n#py #ml\npandas #py\n#ml rust\n") == (4, 3)
    assert {"comments": "false"} in advised("#red ann\n#blue bo\nann bo\ncy ann\n")


def test_the_days_of_a_workload_are_those_of_its_own_zone():
    jobs = lines((job, submit, 0, 5, *[-1] * 14) for job, submit in enumerate((0, 7200)))
    top = "; UnixStartTime: 1767308400\n"  # 23:00 in UTC
    zones = "", "; TimeZoneString: Asia/Tokyo\n", "; TimeZone: -18000\n"
    assert [dataset(top + zone + jobs, batch_period="day").batches.count for zone in zones] == [
        2,
        1,
        1,
    ]


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("course,students\nArt,Ada;Ben\nBio,Ben;Cy\nChem,Dov\n", [(3, 1)]),
        ("flight,from,to,off,on\n1,AA,BB,8:05,10:20\n2,AA,CC,8:30,9:45\n3,AA,DD,9:00,\n", [(2, 1)]),
        ("source,target,start,end\nAA,BB,8:05,10:20\nAA,CC,8:30,9:45\nAA,DD,9:00,9:7\n", []),
        ("meeting,attendees,room\nSync,Ada|Ben,A\nPlan,Ben|Cy,A\nDemo,Dov,B\n", [(3, 1)]),
        ("Date,Ada,Ben\n2026-03-02,07:00-16:00,09:00-18:00\n2026-03-03,,07:00-16:00\n", []),
        ("Name,Mon,Tue,Wed\nAda,Early,Late,Off\nBen,Late,Late,Early\n", []),
        ("title,start,end,allDay\nFair,2026-03-02,2026-03-02,true\n", []),
        ("start,minutes\n9,90\n10,30\n", [(2, 1), (2, 1)]),
        ("guest,booked_on,arrival\nAda,2026-01-05,2026-03-14\nBen,2026-01-06,2026-03-15\n", []),
        ("Von;Bis\n14. März 2026;16. März 2026\n15. März 2026;17. März 2026\n", []),
        ("Start,End\nDay 1\n09:00,10:00\nDay 2\n09:00,10:00\n", []),
    ],
)
def test_no_advice_leads_to_a_wrong_graph(text, right):
    assert [size(text, **options) for options in advised(text)] == right


def test_with_no_reading_the_refusal_shows_a_table_that_has_one():
    with pytest.raises(InputError, match="would be read") as refusal:
        dataset("guest,arrival,price\nAda,2026-03-14,90\nBen,2026-03-15,45\n")
    assert size(str(refusal.value).partition("\n")[2]) == (2, 1)
