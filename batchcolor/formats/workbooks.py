"""Excel workbooks (.xlsx). A sheet is read like a CSV file.

openpyxl's parts are called one by one. Its `load_workbook` builds an object for every style and
chart, however many there are, and does not tell a blank from a formula with no stored value.
"""

import html
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import islice
from typing import Any

import numpy as np

from ..base.errors import InputError, LimitError, brief, counted
from ..base.limits import Limits
from .advice import Unsettled, each
from .building import printable, warned
from .cells.moments import DAY
from .dataset import Dataset
from .options import ReadOptions, refuse
from .rows import Rows, whole_number
from .tables.steps import read_table
from .tables.table import Table
from .text import check_expansion
from .values import rows_of

#: Stands for a formula with no stored value. Like any spreadsheet's error, no reading may use it.
_UNKNOWN = "#FORMULA!"
_RESULT = re.compile(rb"(?:</f>|<f [^<>]*/>)<v>(?!0?<)")
_STRIKE = re.compile(r"""[<:]strike(?: val=["'](?:1|true)["'])? ?/?>""")
#: Near the year 9999, in a spreadsheet's days.
_LAST_DAY = 2_900_000
#: A real workbook has far fewer XML tags, and cells up to its last, for each of its bytes.
_TAGS_A_BYTE, _HARMLESS_TAGS = 4, 300_000
_CELLS_A_BYTE, _HARMLESS_CELLS = 20, 2_000_000
#: Excel's own limit is lower. The list of sheets and names is slower to read than cells.
_MOST_STYLES, _MOST_LISTED = 2**16, 60_000


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


class Workbook:
    """Each sheet is parsed once, however many options are tried on it."""

    def __init__(self, data: bytes, limits: Limits) -> None:
        from openpyxl.reader.excel import ExcelReader

        self._limits, self._room = limits, _HARMLESS_CELLS + _CELLS_A_BYTE * len(data)
        self._rows = cache(self._parse)
        with _as_input():
            self._book = book = ExcelReader(io.BytesIO(data), data_only=True, keep_links=False)
            self.size = sum(part.file_size for part in book.archive.infolist())
            check_expansion(len(data), self.size, limits)
            _check_tags(book.archive, len(data))
            book.read_manifest()
            book.read_strings()
            book.read_workbook()
            listing = book.archive.read("xl/workbook.xml")
            self._asks_for_values = bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', listing))
            self._dates, self._lengths, self._struck = _styles(book.archive)
            sheets = [
                (s.name, to.target) for s, to in book.parser.find_sheets() if "chart" not in to.Type
            ]
            # Several names for one sheet would multiply the work.
            names = dict(reversed([(path, str(printable(name))) for name, path in sheets]))
            self._paths = {names[path]: path for _, path in sheets}
            self._widths = {name: self._width(path) for name, path in self._paths.items()}

    def read(self, options: ReadOptions) -> Dataset:
        refuse(options, "a workbook", "encoding", "delimiter", "comments")
        name, count = _chosen(self._widths, options.sheet), sum(map(bool, self._widths.values()))
        (rows, marked), unknown = self._rows(self._paths[name]), ""
        if _UNKNOWN in rows.words:
            owners, codes = rows.cells()
            line = rows.lines[owners[(codes == rows.words.index(_UNKNOWN)).argmax()]]
            unknown = (
                f"line {line} has a formula with no stored value; open the workbook in a "
                "spreadsheet and save it, so that its formulas are computed"
            )
        try:
            dataset = read_table(Table(rows), options.having(sheet=name), self._limits)
        except Unsettled as error:
            cause = f"{unknown}. As it is, {error}" if unknown else error
            raise error.reworded(f"sheet {brief(name)}, {cause}") from None
        where = f"; sheet {brief(name)} of {count}" if count > 1 else ""
        dataset = warned(dataset, unknown) if unknown else dataset
        if (unseen := np.isin(rows.lines, marked)).any():
            which = rows.counted(unseen, "hidden or struck-out row")
            dataset = warned(dataset, f"{which}: each is read; delete those that do not count")
        return dataset.described(reading=f"{dataset.source.reading}{where}")

    def _width(self, path: str) -> int:
        """The most filled cells in one of the first filled rows."""
        return max((len(cells) for _, cells in islice(self._filled(path, [], []), 30)), default=0)

    def _parse(self, path: str) -> tuple[Rows, list[int]]:
        """With the lines that are hidden or struck out."""
        from openpyxl.utils import range_boundaries

        with _as_input():
            sheet = dict(self._filled(path, merged := list[str](), marked := list[int]()))
            # A merged cell counts for each of its rows that has anything else.
            for left, top, _, bottom in map(range_boundaries, merged):
                self._spend(abs(bottom - top))
                for line in range(top + 1, bottom + 1) if left in sheet.get(top, ()) else ():
                    sheet.get(line, {}).setdefault(left, sheet[top][left])
            # Empty cells take no bytes, and one long text can be shared by any number of cells.
            texts = (cell for own in sheet.values() for cell in own.values() if type(cell) is str)
            self._spend(max(sheet) + sum(map(max, sheet.values())) + sum(map(len, texts)) // 100)
            records = (sheet.get(line, {}) for line in range(1, max(sheet) + 1))
            cells = (map(own.get, range(1, max(own, default=0) + 1)) for own in records)
            return rows_of(cells), marked

    def _spend(self, cells: int) -> None:
        self._room -= cells
        if self._room < 0:
            raise LimitError("the sheet is far larger than its file; save it as CSV")

    def _filled(
        self, path: str, merged: list[str], marked: list[int]
    ) -> Iterator[tuple[int, dict[int, Any]]]:
        """The values of each row that has any, by column.

        `merged` gains the merged ranges, and `marked` the lines that are hidden or struck out.
        """
        from defusedxml.ElementTree import iterparse
        from openpyxl.worksheet._reader import WorkSheetParser

        xml, limits = self._book.archive.read(path), self._limits
        parser = WorkSheetParser(None, self._book.shared_strings, data_only=True)
        # A program that computes nothing stores no values, or zeros and a request to compute.
        unknown = (None, 0) if self._asks_for_values and not _RESULT.search(xml) else (None,)
        for _, row in iterparse(io.BytesIO(xml)):
            if row.tag.endswith("}mergeCell"):
                merged.append(row.get("ref", ""))
            elif row.tag.endswith("}row"):
                (line, cells), values = parser.parse_row(row), dict[int, Any]()
                limits.check("edges", (line - limits.vertices - 1000) // 2, "a sheet this long")
                for cell, own in zip(cells, row, strict=True):
                    if cell["value"] in unknown and own.get("t") != "str" and own.findall("{*}f"):
                        values[cell["column"]] = _UNKNOWN
                    elif cell["value"] is not None:
                        values[cell["column"]] = self._shown(cell["value"], cell["style_id"])
                is_struck = any(cell["style_id"] in self._struck for cell in cells)
                if is_struck or row.get("hidden") in ("1", "true"):
                    marked.append(line)
                row.clear()
                if values:
                    yield line, values

    def _shown(self, value: Any, style: int) -> Any:
        """A number as the date, time or duration that its style makes of it."""
        from openpyxl.utils.datetime import from_excel

        if type(value) not in (int, float) or style not in self._dates or abs(value) > _LAST_DAY:
            return float(f"{value:.15g}") if isinstance(value, float) else value
        # Excel counts days in floats, so a sum that should be 11:00 may be 10:59:59.999.
        if abs(value * DAY - round(value * DAY)) <= 0.002:
            value = round(value * DAY) / DAY
        # Midnight at the end of a day is stored as 1, which is no day in 1900.
        is_length = style in self._lengths or 1 <= value <= 2
        return from_excel(value, self._book.wb.epoch, timedelta=is_length)


def _check_tags(archive: Any, size: int) -> None:
    total = 0
    for name in archive.namelist():
        if name != "xl/styles.xml" and not name.startswith("xl/media/"):
            total += (count := archive.read(name).count(b"<"))
            is_listing = re.search(r"workbook|Content_Types", name)
            if total > _HARMLESS_TAGS + _TAGS_A_BYTE * size or (
                is_listing and count > _MOST_LISTED
            ):
                raise LimitError("the workbook has far more parts than data; save the sheet as CSV")


def _styles(archive: Any) -> tuple[set[int], set[int], set[int]]:
    """The styles of dates and times, those of durations, and those that strike a cell out."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format

    has_styles = "xl/styles.xml" in archive.namelist()
    xml = archive.read("xl/styles.xml").decode(errors="replace") if has_styles else ""

    def attributes(tag: str, within: str) -> Iterator[dict[str, str]]:
        inside = xml.partition(within)[2].partition(f"{within}>")[0]
        for found in islice(
            re.finditer(rf"<(?:\w+:)?{tag}\b([^<]{{0,1000}})", inside), _MOST_STYLES
        ):
            yield {
                name: value for name, _, value in re.findall(r"""\s(\w+)=(["'])(.*?)\2""", found[1])
            }

    codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
    for own in attributes("numFmt", "numFmts"):
        codes[own["numFmtId"]] = html.unescape(own["formatCode"])
    styles = list(attributes("xf", "cellXfs"))
    shown = [codes.get(style.get("numFmtId", "0")) for style in styles]
    dates, lengths = (
        set(filter(test, set(shown))) for test in (is_date_format, is_timedelta_format)
    )
    one, other = ({at for at, code in enumerate(shown) if code in of} for of in (dates, lengths))
    fonts = re.split(r"<(?:\w+:)?font\b", xml.partition("cellXfs")[0], maxsplit=_MOST_STYLES)[1:]
    struck = {str(at) for at, font in enumerate(fonts) if _STRIKE.search(font)}
    return one, other, {at for at, style in enumerate(styles) if style.get("fontId") in struck}


def _chosen(widths: dict[str, int], wanted: str | None) -> str:
    """Beside a table, a sheet of one column holds notes."""
    if not (filled := [name for name, width in widths.items() if width]):
        raise InputError("the workbook has no cells with values")
    if wanted is not None and wanted not in widths and 1 <= whole_number(wanted) <= len(widths):
        wanted = list(widths)[int(wanted) - 1]
    tables = [name for name in filled if widths[name] > 1] or filled
    if wanted in filled or (wanted is None and len(tables) == 1):
        return wanted or tables[0]
    problem = f"the workbook has {counted(len(filled), 'sheet')} with cells"
    problem += f", and {brief(wanted)} is not among them" if wanted else ""
    raise Unsettled(problem, *each("sheet", *filled))


@contextmanager
def _as_input() -> Iterator[None]:
    """openpyxl warns of parts that it does not know, and raises errors of many kinds."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"the workbook is damaged: {brief(error, 120)}") from None
