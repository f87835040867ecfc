"""Lengths of time: 90 under a heading that names the unit, or 1:30, 1h 30min and PT1H30M."""

import re
from decimal import Decimal

from ..advice import Unsettled, each
from ..options import ReadOptions
from .cells import NUMBERS, column_kind, sample_of
from .headings import unit_in
from .numbers import BadCell, Exact, read_numbers
from .table import Table

SECONDS: dict[str, Exact] = {
    "milliseconds": Decimal("0.001"),
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 86_400,
    "weeks": 604_800,
}

#: Sums of shorter ones stay exact in the 28 digits of a Decimal.
_LONGEST = 10**20
_CLOCK = r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?"
_AMOUNT = r"(\d{1,12}(?:[.,]\d{1,2})?) ?([a-z]{1,8}),? ?"
_SPELLED = re.compile(rf"(?P<amounts>(?:{_AMOUNT}){{0,4}})(?P<clock>{_CLOCK})?", re.ASCII)


def holds_durations(table: Table, column: int) -> bool:
    cells = table.rows[:20].column(column)
    return table.kinds[column] in NUMBERS or any(_spelled(cell) is not None for cell in cells)


def read_durations(
    table: Table, column: int, start_unit: str | None, options: ReadOptions
) -> list[Exact]:
    """Each row's duration, in the unit of its start. That is None for a number with no unit."""
    cells, title = table.rows.column(column), table.title(column)
    distinct = list(dict.fromkeys(cells))
    unit = options.duration_unit or unit_in(table.heading(column))
    with table.locating(cells):
        if column_kind(sample_of(cells)) in NUMBERS:
            lengths = read_numbers(distinct, options.decimal, table.delimiter)
        else:
            lengths, unit = _in_seconds(distinct, unit), "seconds"
        for cell, length in lengths.items():
            if not 0 <= length < _LONGEST:
                raise BadCell(
                    cell, f"is {'negative' if length < 0 else 'too large'} for a duration"
                )
    if unit == "same" or (unit is None and start_unit is None):
        return [lengths[cell] for cell in cells]
    if unit is None:
        units = each("duration_unit", "minutes", "hours", "days", "seconds")
        raise Unsettled(f"the column {title} does not say in which unit it counts", *units)
    if start_unit is None:
        problem = f"the column {title} counts {unit}, and the start's heading names no unit"
        raise Unsettled(problem, {"duration_unit": "same"})
    scaled = {cell: _scaled(length, unit, start_unit) for cell, length in lengths.items()}
    return [scaled[cell] for cell in cells]


def _scaled(length: Exact, unit: str, wanted: str) -> Exact:
    seconds = length * SECONDS[unit]
    return seconds if wanted == "seconds" else Decimal(seconds) / SECONDS[wanted]


def _in_seconds(cells: list[str], unit: str | None) -> dict[str, Exact]:
    lengths = {}
    for cell in cells:
        if (length := _spelled(cell, in_minutes=unit in ("minutes", "seconds"))) is None:
            raise BadCell(cell, "is not a duration; write it like 1:30 or 90 min")
        lengths[cell] = length
    return lengths


def _spelled(cell: str, in_minutes: bool = False) -> Exact | None:
    """In seconds. 1:30 is hours and minutes, or with `in_minutes` minutes and seconds."""
    text = re.sub(r"(?<=\dh)(\d\d)$", r"\1min", cell.lower())
    if iso := re.fullmatch(r"p((?:\d+[wd])*)(?:t(.+))?", text):
        text = iso[1] + (iso[2] or "")
    if not text or not (found := _SPELLED.fullmatch(text)):
        return None
    total = Decimal()
    for amount, word in re.findall(_AMOUNT, found["amounts"]):
        if (unit := {"m": "minutes", "w": "weeks"}.get(word) or unit_in(word)) is None:
            return None
        total += Decimal(amount.replace(",", ".")) * SECONDS[unit]
    if found["clock"]:
        parts = list(map(Decimal, found["clock"].split(":")))
        scales = (60, 1) if in_minutes and len(parts) == 2 else (3600, 60, 1)
        total += sum(part * scale for part, scale in zip(parts, scales, strict=False))
    return total
