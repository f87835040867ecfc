"""Tables that could be mistaken for something else."""

import pytest

from batchcolor import InputError
from batchcolor.formats import ReadOptions, read


def dataset(text, **options):
    return read(text.encode(), "table.csv", ReadOptions(**options))


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C\nA,0,1,1\nB,1,0,1\nC,1,1,0\n",
        "name,A,B,C\nA,0,2,5\nB,2,0,3\nC,5,3,0\n",
        ",0,1,2\n0,0,1,1\n1,1,0,1\n2,1,1,0\n",
        "A B C\nA 0 1 1\nB 1 0 1\nC 1 1 0\n",
        "A,B,C\n0,1,1\n1,0,1\n1,1,0\n",
        "0 5 2\n5 0 3\n2 3 0\n",
        "0,1,2\n0,1,1\n1,0,1\n1,1,0\n",
        "\n".join(" ".join(f"{u != v:.18e}" for u in range(3)) for v in range(3)),
    ],
)
def test_a_matrix_is_not_read_as_an_edge_list(text):
    found = dataset(text)
    assert (found.graph.size, found.graph.edge_count) == (3, 3) and "matrix" in found.source.reading


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        (",0,1\n0,5,6\n1,6,7\n", {"format": "edges"}, 2),
        ("name,start,end,batch\na,0,1,1\nb,0,1,1\n", {}, 1),
        ("0 5 2\n5 0 3\n2 3 0\n", {"columns": "1,2"}, 2),
        ("0 1 2\n1 2 1\n2 0 1\n", {}, 3),
        ('source,target\nNew York,Boston\nBoston,"Albany, New York"\n', {}, 2),
        ("0,1,2\nAnn,Bob,4\nAnn,Cy,5\nBob,Cy,7\n", {"header": True}, 3),
        ("0,1\n0.5,5.0\n1.0,6.0\n7.0,8.0\n", {"header": True}, 1),
        ("chromosome_name,start_position,end_position\n1,5,9\n2,5,9\n2,8,12\nX,1,20\n", {}, 1),
        ('source,target\n"Lee, Ann","Kim, Bo"\n"Kim, Bo","Roy, Cy"\n', {}, 2),
    ],
)
def test_what_only_resembles_a_matrix_or_a_list_is_read(text, options, edges):
    assert dataset(text, **options).graph.edge_count == edges


def test_a_list_of_neighbors_is_not_one_vertex():
    with pytest.raises(InputError, match=r"line 2: .*is a list; give format=adjacency"):
        dataset('source,target\nMath,"Bio, Chem"\nBio,Chem\nChem,Art\n')


@pytest.mark.parametrize(
    ("heading", "one", "other"),
    [
        ("When", "14 March", "15 March"),
        ("When", "14-Mar", "15-Mar"),
        ("When", "14/03", "15/03"),
        ("Week,Day", "1,Mon", "2,Mon"),
    ],
)
def test_rows_on_different_days_do_not_fall_on_one(heading, one, other):
    text = f"Title,{heading},Start,End\nA,{one},09:00,10:00\nB,{other},09:30,11:00\n"
    assert (
        dataset(text).graph.edge_count == dataset(text, columns="Start,End").graph.edge_count == 0
    )


def test_times_with_no_dates_warn_of_the_columns_that_might_hold_them():
    text = "Title,Slot,Start,End\nA,first day,09:00,10:00\nB,second day,09:30,11:00\n"
    assert "not applied: column Slot" in dataset(text).warnings[0]
    assert not dataset("Title,Start,End\nA,09:00,10:00\nB,09:30,11:00\n").warnings


def test_a_column_that_starts_empty_is_judged_by_its_filled_cells():
    top = "Start,End,Notes\n" + "09:00,10:00,\n" * 25
    assert dataset(top + "09:00,10:00,late\n").graph.size == 26
    with pytest.raises(InputError, match="column Notes"):
        dataset(top + "09:00,10:00,14 March\n")


def test_advice_on_columns_leads_to_the_right_ones():
    trips = "From,To,Departure,Arrival\nOslo,Bergen,09:00,12:00\nBergen,Oslo,10:00,13:00\n"
    assert dataset(trips).source.options["columns"] == "Departure,Arrival"
    with pytest.raises(InputError, match="give columns=Departure,Arrival"):
        dataset(trips, columns="Arrival,Departure")


def test_intervals_are_named_by_an_id_or_by_the_column_asked_for():
    text = "Booking ID,Title,Start,End\n1000,Choir,1,3\n1007,Choir,2,4\n"
    assert dataset(text).names == ["1000", "1007"]
    assert dataset(text, name_column="title").names == ["Choir", "Choir"]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "c" "a"\n', "row names"),
        ("0,1,2\nAnn,Bob,4\nAnn,Cy,5\nBob,Cy,7\n", "header=true"),
        ("0,1\n0.5,5.0\n1.0,6.0\n", "header=true"),
        ("lat,lon\n10.5,40.7\n10.1,40.9\n", "does not say what the numbers"),
        ("start,end,repeat\n1,2,no\n3,4,weekly\n", "line 3: .*repeats"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(text, advice):
    with pytest.raises(InputError, match=advice):
        dataset(text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1 2\n#2 3\n3 1\n", "skipped as a comment"),
        ("0,1,2\n3,2,1\n3,1,1\n", "header=true"),
        ('source,target\nMath,"Bio, Chem"\nBio,Art\n', "not a list"),
    ],
)
def test_a_doubtful_reading_gives_a_warning(text, warning):
    assert warning in " ".join(dataset(text).warnings)
