"""Each row's start and end, as exact numbers and as the user wrote them."""

from datetime import datetime, timedelta
from itertools import chain
from typing import NamedTuple

from ...base.errors import brief
from ...game.source import Axis
from ..advice import Advice, Unsettled
from ..options import ReadOptions
from .cells import NUMBERS, column_kind, sample_of
from .clocks import clock_of, in_seconds
from .days import read_days
from .durations import read_durations
from .ends import Ends
from .headings import role_of, unit_in
from .moments import DAY, is_weekday, moment, read_moments, span
from .numbers import Exact, read_numbers
from .stamps import stamped
from .table import Table


class Times(NamedTuple):
    starts: list[Exact]
    stops: list[Exact]
    written_starts: list[str]
    written_stops: list[str]
    axis: Axis
    #: With the start first.
    ends: Ends


class _Parsed(NamedTuple):
    #: For each end that is a time, and not a duration: its value in each row.
    values: list[list[Exact]]
    #: For each row, whether its end has no day of its own.
    undated: list[bool]
    axis: Axis


def read_times(table: Table, ends: Ends, options: ReadOptions) -> Times:
    for column in ends.columns:
        table.refuse_gaps(column)
    cells = _cells(table, ends)
    parsed = _parse(table, ends, cells, options)
    written = [
        [" ".join(parts) for parts in zip(*map(table.rows.column, end[:-1]), own, strict=True)]
        for end, own in zip((ends.first, ends.second), cells, strict=False)
    ]
    if ends.lasts:
        times = _lasting(table, ends, parsed, written[0], options)
    else:
        times = Times(parsed.values[0], parsed.values[1], written[0], written[1], parsed.axis, ends)
        times = _in_order(table, times, parsed.undated, options)
    _refuse_unknown_next_days(table, times)
    return times


def _refuse_unknown_next_days(table: Table, times: Times) -> None:
    """A week begins on Monday here, but a plan may begin on Sunday, or repeat."""
    advice = "write the days as dates or numbers"
    for at, start in enumerate(times.starts) if times.axis.days else ():
        if times.stops[at] > (start // DAY + 1) * DAY:
            problem = "it runs past midnight, and the names of the days do not say which is next"
            raise table.rows.error(at, f"{problem}; {advice}")
    if times.axis.kind == "week" and max(times.stops) > min(times.starts) + 7 * DAY:
        problem = "it runs into a Monday, which may be this plan's Monday or the next"
        raise table.rows.error(times.stops.index(max(times.stops)), f"{problem}; {advice}")


def _cells(table: Table, ends: Ends) -> list[list[str]]:
    """The starts, and the ends unless they are durations; without the columns of their days."""
    starts = table.rows.column(ends.first[-1])
    if not ends.in_one_cell:
        return [starts] if ends.lasts else [starts, table.rows.column(ends.second[-1])]
    spans = {cell: span(cell) for cell in dict.fromkeys(starts)}
    for cell in (cell for cell, found in spans.items() if found is None):
        problem = f"{brief(cell)} is not a start and an end; write them like 09:00-10:30"
        raise table.rows.error(starts.index(cell), problem)
    return [list(end) for end in zip(*(spans[cell] or () for cell in starts), strict=True)]


def _parse(table: Table, ends: Ends, cells: list[list[str]], options: ReadOptions) -> _Parsed:
    distinct = dict.fromkeys(chain.from_iterable(zip(*cells, strict=True)))
    days = read_days(table, ends, options) if len(ends.first) > 1 else None
    parts: dict[str, tuple[int | None, Exact]]
    with table.locating(*cells):
        if column_kind(sample_of(cells[0])) in NUMBERS:
            numbers = read_numbers(distinct, options.decimal, table.delimiter)
            if days is None:
                return _without_days(table, ends, cells, numbers, options)
            parts = {cell: (None, seconds) for cell, seconds in in_seconds(numbers).items()}
        else:
            parts = read_moments(distinct, options.date_order)
    first_days = [parts[cell][0] for cell in cells[0]]
    last_days = [parts[cell][0] for cell in cells[-1]]
    undated = [day is None for day in last_days]
    example = moment(cells[0][0])
    axis = Axis(kind="time")
    if days is not None:
        first_days, last_days, axis = list(days.first), list(days.second), days.axis
        undated = [ends.first[:-1] == ends.second[:-1]] * len(undated)
    elif any(day is not None for day, _ in parts.values()):
        if None in first_days:
            at = first_days.index(None)
            raise table.rows.error(
                at, f"{brief(cells[0][at])} has no date, while other cells have one"
            )
        last_days = [a if b is None else b for a, b in zip(first_days, last_days, strict=True)]
        axis = Axis(kind="week" if example and is_weekday(example.day) else "date")
    if example and isinstance(example.zone, int):
        axis = axis.model_copy(update={"offset": example.zone})
    values = [
        [DAY * (day or 0) + parts[cell][1] for day, cell in zip(own_days, column, strict=True)]
        for own_days, column in zip((first_days, last_days), cells, strict=False)
    ]
    return _Parsed(values, undated, axis)


def _without_days(
    table: Table,
    ends: Ends,
    cells: list[list[str]],
    numbers: dict[str, Exact],
    options: ReadOptions,
) -> _Parsed:
    """Only the order of numbers matters, unless a duration or a night is to be added to them."""
    axis, are_clocks = Axis(kind="number"), False
    if not ends.lasts:
        clock = clock_of(numbers) if max(numbers.values()) <= 2400 else None
        is_named = role_of(table.headings, (ends.first[-1], ends.second[-1])) is not None
        are_clocks = clock == "digits" or (clock is not None and is_named)
        if clock and options.overnight:
            are_clocks = True
            numbers, axis = in_seconds(numbers), Axis(kind="time")
    elif unit_in(table.heading(ends.first[-1])) is None:
        numbers, axis = stamped(table, numbers, ends.second[-1], options) or (numbers, axis)
    values = [[numbers[cell] for cell in column] for column in cells]
    return _Parsed(values, [are_clocks] * len(cells[0]), axis)


def _in_order(table: Table, times: Times, undated: list[bool], options: ReadOptions) -> Times:
    """No end is before its start: the columns are swapped, or it is on the next day."""
    starts, stops, written_starts, written_stops, axis, ends = times
    if not ends.directed and any(undated) and ends.first > ends.second:
        # A night flight lands at an earlier hour, so the hours do not tell which is the start.
        times = Times(stops, starts, written_stops, written_starts, axis, ends.swapped())
        return _in_order(table, times, undated, options)
    backward = [at for at in range(len(starts)) if stops[at] < starts[at]]
    swapped = ends._replace(directed=True).swapped().advice(table)
    if not ends.directed and 2 * len(backward) > len(starts):
        if any(undated):
            problem = "it is not clear which column is the start"
            raise Unsettled(problem, swapped, ends._replace(directed=True).advice(table))
        ends = ends._replace(directed=True).swapped()
        times = Times(stops, starts, written_stops, written_starts, axis, ends)
        return _in_order(table, times, undated, options)
    for at in backward:
        if undated[at] and options.overnight:
            stops[at] += DAY
        if stops[at] < starts[at]:
            start, stop = brief(written_starts[at]), brief(written_stops[at])
            problem = f"the end {stop} is before the start {start}"
            advice: list[Advice] = [swapped] if 2 * len(backward) > len(starts) else []
            if undated[at]:
                advice.append({"overnight": True})
            if table.kinds[ends.first[0]] == "whole" and options.format is None:
                advice.append({"format": "edges"})
            raise table.rows.error(at, problem, *advice)
    return times


def _lasting(
    table: Table, ends: Ends, parsed: _Parsed, written: list[str], options: ReadOptions
) -> Times:
    """The end of a start and a duration is written like the start, as near as can be."""
    [starts], axis, column = parsed.values, parsed.axis, ends.second[-1]
    unit = unit_in(table.heading(ends.first[-1])) if axis.kind == "number" else "seconds"
    if options.duration_unit == "same" and axis.kind != "number":
        if clock_of(table.rows.column(ends.first[-1])) != "hours" or len(ends.first) == 1:
            raise Unsettled("the starts are dates or times, so a duration needs a unit of its own")
        options = options.model_copy(update={"duration_unit": "hours"})
    lengths = read_durations(table, column, unit, options)
    stops = [start + length for start, length in zip(starts, lengths, strict=True)]
    kind = table.kinds[ends.first[-1]]
    are_dates = kind == "date" or (kind in NUMBERS and axis.kind == "date" and len(ends.first) == 1)
    are_dates = are_dates and not any(start % DAY for start in starts)
    in_days = are_dates and not any(length % DAY for length in lengths)
    if are_dates and not in_days and options.columns is None and options.duration_unit is None:
        problem = "the starts have no time of day, so each would begin at midnight"
        raise Unsettled(problem, ends.advice(table))
    texts = {stop: _as_text(stop, axis, in_days) for stop in set(stops)}
    return Times(starts, stops, written, [texts[stop] for stop in stops], axis, ends)


def _as_text(value: Exact, axis: Axis, in_days: bool) -> str:
    if axis.kind == "number" or not -6e10 < value < 2.5e11:
        return str(value)
    when = datetime(1970, 1, 1) + timedelta(seconds=float(value) + (axis.offset or 0))
    clock = when.time().isoformat("auto" if when.second or when.microsecond else "minutes")
    day = axis.name_of_day((when - datetime(1970, 1, 1)).days)
    return day if in_days else f"{day} {clock}{axis.zone}".strip()
