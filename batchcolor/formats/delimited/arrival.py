"""The order of arrival: from a cell for each vertex, to waves."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from ...base.errors import InputError, brief, counted
from ..building import warned
from ..dataset import Batches, Dataset
from ..options import Period, ReadOptions
from ..values import cell_text
from .cells import MOMENTS, NUMBERS, column_kind, sample_of
from .moments import DAY, day_name, is_weekday, moment, read_moments
from .numbers import BadCell, read_numbers


def in_waves(
    dataset: Dataset, cells: list[str], column: str, options: ReadOptions, delimiter: str = ","
) -> Dataset:
    """Numbers, dates and parts of a year come in rising order, and other labels as they appear."""
    distinct, kind = list(dict.fromkeys(cells)), column_kind(sample_of(cells))
    keys: dict[str, Any]
    if period := options.batch_period:
        if kind not in MOMENTS:
            raise InputError(f"a period needs dates, and {column} holds {brief(cells[0])}")
        days = read_moments(distinct, options.date_order)
        keys = {cell: _period_of(cell, day, period) for cell, (day, _) in days.items()}
        column = f"{period} of {column}"
    elif kind in NUMBERS:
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
    rank = {key: at for at, key in enumerate(sorted(set(keys.values())))}
    waves = Batches(np.array([rank[keys[cell]] for cell in cells]), len(rank), len(rank))
    return replace(dataset, batches=waves).described(
        reading=f"{dataset.source.reading}, in {counted(len(rank), 'wave')} by {column}",
        written=dataset.source.written | {"wave": cells},
    )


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
    asked = options.batch_column is not None or options.batch_period is not None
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
