"""Excel workbooks (.xlsx), through openpyxl. A sheet is read like a CSV file."""

import io
import warnings
import zipfile
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any

from ..base.errors import InputError, LimitError, brief, counted
from ..base.limits import Limits
from .advice import Unsettled, each
from .building import printable
from .dataset import Dataset
from .delimited.table import Table
from .options import ReadOptions
from .rows import Rows, whole_number
from .text import check_expansion
from .undeclared import read_rows
from .values import rows_of

#: A sheet that names a far cell is padded up to it, so its size in bytes bounds nothing.
_CELLS_A_BYTE, _HARMLESS_CELLS = 20, 5_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def read_workbook(data: bytes, options: ReadOptions, limits: Limits) -> Dataset:
    name, rows, others = _sheet(data, options.sheet, limits)
    try:
        dataset = read_rows(Table(rows, ",", {}), None, options, limits)
    except Unsettled as error:
        raise Unsettled(f"sheet {brief(name)}, {error}", *error.advice) from None
    where = f"; sheet {brief(name)} of {others + 1}" if others else ""
    return dataset.described(reading=f"{dataset.source.reading}{where}")


def _sheet(data: bytes, wanted: str | None, limits: Limits) -> tuple[str, Rows, int]:
    """The name and the rows of the sheet to read, and how many others have cells."""
    import openpyxl

    with _as_input():
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_expansion(len(data), sum(part.file_size for part in archive.infolist()), limits)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        with closing(book):
            room = max(_HARMLESS_CELLS, _CELLS_A_BYTE * len(data))
            sheets = {str(printable(sheet.title)): sheet for sheet in book.worksheets}
            widths = {name: _width(sheet, room, limits) for name, sheet in sheets.items()}
            name = _chosen(widths, wanted)
            others = sum(map(bool, widths.values())) - 1
            return name, rows_of(_records(sheets[name], room, limits)), others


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


def _width(sheet: Any, room: int, limits: Limits) -> int:
    """The most filled cells in one of the first filled rows."""
    with closing(_records(sheet, room, limits)) as records:
        counts = (sum(cell is not None for cell in record) for record in records)
        return max(islice(filter(None, counts), 30), default=0)


def _records(sheet: Any, room: int, limits: Limits) -> Generator[list[Any], None, None]:
    # Some programs state a sheet's size wrongly, and openpyxl would believe them.
    sheet.reset_dimensions()
    for count, record in enumerate(sheet.iter_rows(values_only=True)):
        limits.check("edges", (count - limits.vertices - 1000) // 2, "a sheet this long")
        if (room := room - len(record) - 1) < 0:
            raise LimitError("the sheet has far more empty cells than filled ones; save it as CSV")
        yield list(map(_rounded, record))


def _rounded(value: Any) -> Any:
    """Excel counts days in floats, so a sum that should be 11:00 may be 10:59:59.999."""
    if isinstance(value, time):
        since_midnight = _rounded(datetime.combine(datetime.min, value) - datetime.min)
        return (
            (datetime.min + since_midnight).time() if since_midnight.days == 0 else since_midnight
        )
    if isinstance(value, datetime | timedelta):
        micro = value.microsecond if isinstance(value, datetime) else value.microseconds
        if min(micro, 10**6 - micro) <= 2000:
            return value + timedelta(microseconds=round(micro, -6) - micro)
    return float(f"{value:.15g}") if isinstance(value, float) else value


@contextmanager
def _as_input() -> Iterator[None]:
    """openpyxl warns of styles that it does not know, and raises errors of many kinds."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"the workbook is damaged: {brief(error, 120)}") from None
