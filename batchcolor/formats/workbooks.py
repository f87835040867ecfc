"""Excel workbooks (.xlsx), through openpyxl. A sheet is read like a CSV file."""

import io
import warnings
import zipfile
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from datetime import datetime, time, timedelta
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
            filled = [name for name, sheet in sheets.items() if _has_cells(sheet, room, limits)]
            name = _chosen(list(sheets), filled, wanted)
            return name, rows_of(_records(sheets[name], room, limits)), len(filled) - 1


def _chosen(names: list[str], filled: list[str], wanted: str | None) -> str:
    if not filled:
        raise InputError("the workbook has no cells with values")
    if wanted is not None and wanted not in names and 1 <= whole_number(wanted) <= len(names):
        wanted = names[int(wanted) - 1]
    if wanted in filled or (wanted is None and len(filled) == 1):
        return wanted or filled[0]
    problem = f"the workbook has {counted(len(filled), 'sheet')} with cells"
    problem += f", and {brief(wanted)} is not among them" if wanted else ""
    raise Unsettled(problem, *each("sheet", *filled))


def _has_cells(sheet: Any, room: int, limits: Limits) -> bool:
    with closing(_records(sheet, room, limits)) as records:
        return any(cell is not None for record in records for cell in record)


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
