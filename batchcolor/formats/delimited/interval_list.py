"""A table with one interval a row."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

import numpy as np

from ...base.errors import InputError, brief, counted
from ...base.limits import Limits
from ...graphs.arrays import Ints
from ...graphs.graph import Graph
from ...graphs.intervals import CLOSED
from ..building import best_names
from ..dataset import Batches, Dataset
from ..options import ReadOptions
from . import headings
from .cells import MOMENTS, NUMBERS
from .columns import Ends
from .moments import DAY, lacks_year, moment, read_moments
from .numbers import BadCell, Exact, read_numbers
from .placing import place
from .table import Table


def read_intervals(table: Table, ends: Ends, options: ReadOptions, limits: Limits) -> Dataset:
    rows, warnings = table.rows, table.warnings
    limits.check("vertices", len(rows), "the graph")
    if table.delimiter == " " and table.headings:
        problem = "has more cells than the header; put quotes around a cell with spaces"
        rows.refuse(rows.widths > len(table.headings), problem)
    ends = _with_dates(table, ends)
    for column in ends.first + ends.second:
        _refuse_gaps(table, column)
    starts, stops = _values(table, ends, options)

    chromosomes = table.matching(headings.CHROMOSOME)
    lanes = _groups(table, chromosomes[0]) if chromosomes else None
    intervals, empty, ranked = place(starts, stops, _closed(table, options), lanes)
    if empty.any():
        warnings.append(
            f"{counted(int(empty.sum()), 'zero-length interval')}, the first on line "
            f"{rows.lines[empty.argmax()]}: each overlaps nothing and is kept as an isolated "
            "vertex; with closed=both it would be a point"
        )
    if ranked:
        warnings.append("the ends do not fit 64-bit floats, so their ranks stand in for them")
    batch_columns = table.named("batch")
    if options.batch_column is not None:
        batch_columns = [table.find(options.batch_column, "batch_column")]
    batches = _batches(table, batch_columns[0], options) if batch_columns else None
    used = {*ends.first, *ends.second, *batch_columns, *chromosomes, *table.named("closed")}
    name_column, names = _names(table, used, options.name_column)
    used |= {*table.named(*headings.NAME), *([] if name_column is None else [name_column])}
    _check_days(table, ends, used, chosen=options.columns is not None)
    return Dataset(Graph.from_intervals(intervals, limits), names, warnings, batches)


def _refuse_gaps(table: Table, column: int) -> None:
    rows = table.rows
    rows.refuse(rows.codes_in(column) == 0, f"has nothing in column {table.label(column)}")


def _with_dates(table: Table, ends: Ends) -> Ends:
    """Times of day belong to the table's column of dates, if it has one."""
    used, kind = ends.first + ends.second, table.kinds[ends.first[0]]
    named = [at for at in table.named(*headings.DAY) if at not in used]
    dates = [at for at, each in enumerate(table.kinds) if each == "date" and at not in used]
    if len(ends.first) > 1 or kind != "time":
        ignored = (*named, *dates) if kind in NUMBERS and len(ends.first) == 1 else ()
        if days := [at for at in ignored if len(set(table.rows.column(at))) > 1]:
            table.warnings.append(
                f"column {table.label(days[0])} is not applied, since the ends are numbers "
                "and not times such as 09:00"
            )
        return ends
    days = [at for at in named if at in dates][:1] or dates or named[:1]
    if len(days) > 1:
        day, start, end = map(table.label, (days[0], ends.first[0], ends.second[0]))
        raise InputError(
            "more than one column could give the times their dates; "
            f"choose, as in columns={day}+{start},{day}+{end}"
        )
    return ends._replace(first=(*days, *ends.first))


def _check_days(table: Table, ends: Ends, used: set[int], chosen: bool) -> None:
    """Where the ends have no dates, another column may put the rows on different days."""
    if table.kinds[ends.first[-1]] in NUMBERS:
        return
    start = moment(_cells(table, ends.first)[0])
    if start is None or re.search(r"\d", start.day):
        return
    rows, periods = table.rows, table.named(*headings.PERIOD)
    span = "week" if start.day else "day"
    unused = [
        column
        for column in range(len(table.kinds))
        if column not in (*ends.first, *ends.second) and len(set(rows.column(column))) > 1
    ]
    for column in () if chosen else unused:
        filled = islice(filter(None, rows.column(column)), 20)
        if column in periods or all(map(lacks_year, filled)):
            start_end = f"{table.label(ends.first[-1])},{table.label(ends.second[-1])}"
            raise InputError(
                f"column {table.label(column)} seems to say when each row is, but holds no whole "
                f"dates; write them like 2026-03-14, or give columns={start_end} to put all rows "
                f"in one {span}"
            )
    if ignored := [table.label(column) for column in unused if column not in used][:5]:
        table.warnings.append(
            f"the times have no dates, so all rows lie in one {span}; "
            f"not applied: column {', '.join(ignored)}"
        )


def _values(table: Table, ends: Ends, options: ReadOptions) -> tuple[list[Exact], list[Exact]]:
    """Each row's start and end."""
    rows, cells = table.rows, [_cells(table, end) for end in ends[:2]]
    distinct = dict.fromkeys(chain.from_iterable(zip(*cells, strict=True)))
    undated = np.zeros(len(rows), bool)
    with _located(table, *cells):
        if table.kinds[ends.first[-1]] in NUMBERS and len(ends.first) == 1:
            numbers = read_numbers(distinct, options.decimal, table.delimiter)
            starts, stops = ([numbers[cell] for cell in column] for column in cells)
        else:
            moments = read_moments(distinct, options.date_order)
            dated = any(day is not None for day, _ in moments.values())
            starts, stops = [], []
            for at, (start, stop) in enumerate(zip(*cells, strict=True)):
                (day, since), (last_day, until) = moments[start], moments[stop]
                if dated and day is None:
                    raise BadCell(start, "has no date, while other cells have one")
                undated[at] = last_day is None or ends.first[:-1] == ends.second[:-1] != ()
                starts.append(DAY * (day or 0) + since)
                stops.append(DAY * ((day or 0) if last_day is None else last_day) + until)
    backward = np.array([stop < start for start, stop in zip(starts, stops, strict=True)])
    if not ends.directed and 2 * backward.sum() > len(rows):
        if undated.any():
            one, other = table.label(ends.first[-1]), table.label(ends.second[-1])
            raise InputError(
                f"give the start first: columns={one},{other} or columns={other},{one}"
            )
        starts, stops = stops, starts
    for at in range(len(rows)) if backward.any() else ():
        if stops[at] < starts[at] and undated[at] and options.overnight:
            stops[at] += DAY
        if stops[at] < starts[at]:
            problem = f"the end {brief(cells[1][at])} is before the start {brief(cells[0][at])}"
            if 2 * backward.sum() > len(rows) and options.columns is not None:
                problem += "; in columns=, the start comes first"
            if undated[at]:
                problem += "; if it is on the next day, give overnight=true"
            elif not table.headings and options.format is None:
                problem += "; if the rows are edges, give format=edges"
            raise rows.error(at, problem)
    return starts, stops


def _cells(table: Table, columns: tuple[int, ...]) -> list[str]:
    if len(columns) == 1:
        return table.rows.column(columns[0])
    days, times = map(table.rows.column, columns)
    if table.kinds[columns[0]] == "whole":
        days = list(map(_numbered_day, days))
    return [f"{day} {time}" for day, time in zip(days, times, strict=True)]


def _numbered_day(cell: str) -> str:
    """20260314 as that date, and a day's number as so many days after 1970 began."""
    if not (cell.isascii() and cell.isdigit()):
        return cell
    if len(cell) == 8:
        return f"{cell[:4]}-{cell[4:6]}-{cell[6:]}"
    return str(np.datetime64(int(cell), "D")) if len(cell) <= 6 else cell


@contextmanager
def _located(table: Table, *columns: list[str]) -> Iterator[None]:
    try:
        yield
    except BadCell as error:
        at = min(column.index(error.cell) for column in columns if error.cell in column)
        raise table.rows.error(at, str(error)) from None


def _closed(table: Table, options: ReadOptions) -> Ints:
    """Each row's code in `CLOSED`, from the option or from a column called closed."""
    codes: dict[str, int] = {name: code for code, name in enumerate(CLOSED)}
    for column in table.named("closed") if options.closed is None else ():
        found: Ints = table.rows.convert(column, lambda cell: codes.get(cell.lower(), -1), int)
        if found.max() >= 0:
            table.rows.refuse(found < 0, f"must have one of {', '.join(CLOSED)} under closed")
            return found
    return np.full(len(table.rows), codes[options.closed or "left"])


def _groups(table: Table, column: int) -> Ints:
    """For each row, the number of its cell among the column's, in order of first appearance."""
    rows, seen = table.rows, dict[str, int]()
    _refuse_gaps(table, column)
    return np.array([seen.setdefault(cell, len(seen)) for cell in rows.column(column)])


def _batches(table: Table, column: int, options: ReadOptions) -> Batches:
    """Numbers and dates come in rising order, and other labels as they first appear."""
    batch_of, cells = _groups(table, column), table.rows.column(column)
    values: dict[str, Exact] | None = None
    with _located(table, cells):
        if table.kinds[column] in NUMBERS:
            values = read_numbers(dict.fromkeys(cells), options.decimal, table.delimiter)
        elif table.kinds[column] in MOMENTS:
            moments = read_moments(dict.fromkeys(cells), options.date_order)
            values = {cell: DAY * (day or 0) + since for cell, (day, since) in moments.items()}
    if values is not None:
        rank = {value: at for at, value in enumerate(sorted(set(values.values())))}
        batch_of = np.array([rank[values[cell]] for cell in cells])
    count = int(batch_of.max()) + 1
    return Batches(batch_of, count, count)


def _names(table: Table, used: set[int], option: str | None) -> tuple[int | None, list[Any]]:
    """A column that names each row differently, and its cells; or else the rows' numbers."""
    rows = table.rows
    if option is not None:
        column = table.find(option, "name_column")
        _refuse_gaps(table, column)
        return column, rows.column(column)
    ids = [at for at, heading in enumerate(table.headings) if headings.is_id(heading)]
    texts = [at for at, kind in enumerate(table.kinds) if kind == "text" and at not in used]
    numbers = list(range(1, len(rows) + 1))
    for column in table.named(*headings.NAME) + ids + (texts if len(texts) == 1 else []):
        if column not in used and (names := best_names(rows.column(column), numbers)) != numbers:
            return column, names
    return None, numbers
