"""The order of arrival: from a cell for each vertex, to waves."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from ..base.errors import InputError, brief, counted
from ..graphs.arrays import Ints
from .building import warned
from .cells.kinds import MOMENTS, NUMBERS, column_kind, sample_of
from .cells.moments import DAY, day_name, is_weekday, moment, read_moments
from .cells.numbers import BadCell, Exact, read_numbers
from .dataset import Batches, Dataset
from .options import Period, ReadOptions
from .values import cell_text

_LAST_OF_DAY = DAY - Decimal("1e-13")


def in_waves(
    dataset: Dataset, cells: list[str], column: str, options: ReadOptions, delimiter: str = ","
) -> Dataset:
    """Numbers, dates and parts of a year come in rising order, and other labels as they appear."""
    distinct, kind = list(dict.fromkeys(cells)), column_kind(sample_of(cells))
    keys: dict[str, Any]
    if options.batch_period and kind not in MOMENTS:
        raise InputError(f"a period needs dates, and {column} holds {brief(cells[0])}")
    if kind in NUMBERS:
        keys = read_numbers(distinct, options.decimal, delimiter)
    elif kind in MOMENTS:
        moments = read_moments(distinct, options.date_order)
        keys = {cell: DAY * (day or 0) + since for cell, (day, since) in moments.items()}
    elif calendar_keys := _parts_of_years(distinct) or _iso_spans(distinct):
        keys = calendar_keys
    else:
        keys = {cell: at for at, cell in enumerate(distinct)}
        if len(distinct) > 1:
            labels = ", ".join(map(brief, distinct[:4])) + ", …" * (len(distinct) > 4)
            dataset = warned(
                dataset,
                f"{column} holds neither numbers nor dates, so its waves are played in the order "
                f"in which they first appear: {labels}",
            )
    waves, times = _ranks(cells, keys), None
    if period := options.batch_period:
        periods = {cell: _period_of(cell, day, period) for cell, (day, _) in moments.items()}
        waves, times, column = _ranks(cells, periods), waves, f"{period} of {column}"
    count = int(waves.max()) + 1
    return replace(dataset, batches=Batches(waves, count, count, times)).described(
        reading=f"{dataset.source.reading}, in {counted(count, 'wave')} by {column}",
        written=dataset.source.written | {"wave": cells},
    )


def _ranks(cells: list[str], keys: dict[str, Any]) -> Ints:
    rank = {key: at for at, key in enumerate(sorted(set(keys.values())))}
    return np.array([rank[keys[cell]] for cell in cells])


def on_one_scale(
    booked: list[str], cancelled: list[str], options: ReadOptions, delimiter: str
) -> tuple[list[Exact], list[Exact | None]]:
    """When each row was booked, and when cancelled. A day with no time is taken whole."""
    distinct = dict.fromkeys(filter(None, booked + cancelled))
    if column_kind(sample_of(booked)) in NUMBERS:
        starts = stops = read_numbers(distinct, options.decimal, delimiter)
    else:
        moments = read_moments(distinct, options.date_order)
        for cell, (day, _) in moments.items():
            if (day is None) != (moments[booked[0]][0] is None):
                raise BadCell(cell, f"and {brief(booked[0])} must both have a date, or neither")
        starts = {cell: DAY * (day or 0) + since for cell, (day, since) in moments.items()}
        days = (cell for cell in distinct if (parts := moment(cell)) and parts.seconds is None)
        stops = starts | {cell: starts[cell] + _LAST_OF_DAY for cell in days}
    return [starts[cell] for cell in booked], [stops.get(cell) for cell in cancelled]


def _parts_of_years(cells: list[str]) -> dict[str, tuple[int, int, str]]:
    """Sort keys if every cell is a year and a part of it, such as 2026-W10, Q2 2026 or Nov 2026.

    All must have one form, since a week's number cannot be compared with a quarter's.
    """
    keys, forms = {}, set()
    for cell in cells:
        words = day_name(cell)  # which gives a month's name as a number
        numbers = sorted(word for word in words if isinstance(word, int))
        if len(numbers) != 2:
            return {}
        part, year = numbers
        if part > 366 or not 1900 <= year <= 2200:
            return {}
        keys[cell] = year, part, cell
        numbers_in_digits = len(re.findall("[0-9]+", cell))
        forms.add((numbers_in_digits, *(word for word in words if isinstance(word, str))))
    return keys if len(forms) == 1 else {}


def _iso_spans(cells: list[str]) -> dict[str, str]:
    """Keys for cells such as 2026-03-02/2026-03-08, which is how pandas writes a week."""
    are_spans = all(re.fullmatch(r"\d{4}-\d\d-\d\d/\d{4}-\d\d-\d\d", cell) for cell in cells)
    return {cell: cell for cell in cells} if are_spans else {}


def _period_of(cell: str, day: int | None, period: Period) -> tuple[int, ...]:
    """By the calendar and the clock as written, whatever the zone. A week begins on Monday."""
    parts = moment(cell)
    assert parts is not None
    if period == "hour":
        return day or 0, int(parts.seconds or 0) // 3600
    if day is None or (period != "day" and is_weekday(parts.day)):
        raise BadCell(cell, f"has no date, so it is in no {period}")
    when = date(1970, 1, 1) + timedelta(day)
    if period == "week":
        return (day - when.weekday(),)
    return (when.year, when.month, when.day)[: ("year", "month", "day").index(period) + 1]


def by_attribute(dataset: Dataset, values: Sequence[Any], options: ReadOptions) -> Dataset:
    """In waves by the attribute that `attribute_in` names. `values` has None where it is absent."""
    name, cells = attribute_in(options), list(map(cell_text, values))
    asked = any((options.batch_column, options.batch_period, options.date_order))
    if not (asked or any(cells)):
        return dataset
    try:
        if "" in cells:
            node = brief((dataset.names or [])[cells.index("")])
            raise InputError(f"node {node} has no attribute {brief(name)}")
        if cells:
            dataset = in_waves(dataset, cells, name, options).described(
                written={"wave": list(values)}
            )
    except InputError as error:
        if asked:
            raise
        return warned(dataset, f"the attribute {name} gives no waves: {error}")
    return dataset


def attribute_in(options: ReadOptions) -> str:
    return options.batch_column or "batch"
