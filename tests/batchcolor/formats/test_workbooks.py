"""Excel workbooks."""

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


def rewritten(data, part, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        assert old in source.read(part)
        for name in source.namelist():
            copy.writestr(
                name, source.read(name).replace(old, new) if name == part else source.read(name)
            )
    return file.getvalue()


SHEET = "xl/worksheets/sheet2.xml"


def test_a_formula_needs_a_stored_value_only_where_it_is_read():
    data = workbook(One=[["start", "end"], [1, 5], [2, 6], ["=A3+1", "=B3+1"]])
    for stored in (b"<v />", b"<v>0</v>"):
        with pytest.raises(
            InputError, match="line 4 has a formula with no stored value"
        ) as refusal:
            read(rewritten(data, SHEET, b"<v />", stored), "")
        assert "skip_incomplete" not in str(refusal.value)
    computed = rewritten(
        rewritten(data, SHEET, b"<v />", b"<v>0</v>"), SHEET, b"B3+1</f><v>0", b"7</f><v>7"
    )
    assert read(computed, "").source.written["start"] == ["1", "2", "0"]
    found = read(workbook(One=[["start", "end", "price"], [1, 5, "=B2*9"], [2, 6, "=B3*9"]]), "")
    assert found.names == [1, 2] and "no stored value" in found.warnings[0]


def test_merged_days_and_an_end_at_midnight():
    book = openpyxl.Workbook()
    for row in (
        ["Programme"],
        ["date", "talk", "start", "end"],
        [date(2026, 3, 2), "A", time(22), 1],
        [None, "B", time(23), time(23, 30)],
        [],
        [date(2026, 3, 3), "C", time(0), time(23)],
    ):
        book.active.append(row)
    book.active["D3"].number_format = "hh:mm"
    book.active.merge_cells("A1:D1")
    book.active.merge_cells("A3:A5")
    book.save(file := io.BytesIO())
    found = read(file.getvalue(), "")
    assert (found.names, found.graph.edges.tolist(), found.warnings) == (
        ["A", "B", "C"],
        [[0, 1]],
        [],
    )


def test_the_work_on_styles_sheets_and_far_cells_is_bounded():
    data = workbook(May=SHIFTS)
    many_styles = rewritten(data, "xl/styles.xml", b"</cellXfs>", b"<xf/>" * 10**6 + b"</cellXfs>")
    assert read(many_styles, "").graph.edge_count == 1
    for part, end, flood in (
        ("xl/workbook.xml", b"</sheets>", b'<sheet name="s" sheetId="2" r:id="rId2"/>' * 10**5),
        (SHEET, b"</sheetData>", b"<row/>" * 10**6),
        (SHEET, b"</sheetData>", b'<row><c r="XFD9"><v>1</v></c></row>' * 1000),
        (SHEET, b"</worksheet>", b'<mergeCell ref="A1:A999999999"/>'),
    ):
        with pytest.raises(LimitError):
            read(rewritten(data, part, end, flood + end), "")
