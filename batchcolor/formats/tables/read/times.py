"""Each row's start and end, as exact numbers and as the user wrote them."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from ....base.errors import InputError, brief
from ....game.source import Axis
from ...advice import Unsettled
from ...cells.durations import SECONDS, spelled_seconds
from ...cells.kinds import NUMBERS, clock_of, column_kind, kind_of, sample_of
from ...cells.moments import DAY, day_number, is_weekday, moment, read_moments, span
from ...cells.numbers import BadCell, Exact, number, read_numbers
from ...options import ReadOptions
from ..table import Ends, Table
from .days import joined, read_days

#: Sums of shorter durations stay exact in the 28 digits of a Decimal.
_LONGEST = 10**20
#: The day on which a spreadsheet's count reaches 1970.
_EXCEL_EPOCH = 25_569
_DATED = {"yyyymmdd": None, "excel": None, "unix": 0, "unix-ms": 0}


class Times(NamedTuple):
    #: The starts, and then the ends unless they are durations.
    values: list[list[Exact]]
    written: list[list[str]]
    axis: Axis
    #: Whether an end may have no day of its own.
    undated: list[bool]


def read_times(table: Table, ends: Ends, options: ReadOptions) -> Times:
    """With both ends, of which the second is lengthened by the gap."""
    times = parse_times(table, ends, options)
    unit = "seconds" if times.axis.kind != "number" else options.time_format or "number"
    if ends.lasts:
        times = _lasting(table, ends, times, unit, options)
    else:
        _put_in_order(table, ends, times, options)
    if gap := _gap(options.gap, unit, times.axis):
        values = [times.values[0], [stop + gap for stop in times.values[1]]]
        times = times._replace(
            values=values, axis=times.axis.model_copy(update={"gap": float(gap)})
        )
    _refuse_unknown_next_days(table, times)
    return times


def parse_times(table: Table, ends: Ends, options: ReadOptions) -> Times:
    """As the cells have them, in whatever order."""
    sides = [ends.first] if ends.lasts else [ends.first, ends.second]
    if is_split_date(table, ends.first):
        cells = [[text.replace(" ", "-") for text in joined(table, side)] for side in sides]
        return _with_own_days(table, cells, _parts(table, cells, options), options)
    cells = _cells(table, ends)
    parts = _parts(table, cells, options, is_clock=len(ends.first) > 1)
    if len(ends.first) == 1:
        return _with_own_days(table, cells, parts, options)
    days = read_days(table, ends, options)
    # A spreadsheet puts a time with no day on one day, around 1900.
    has_own_days = len({day for day, _ in parts.values()}) > 1
    values, written = [], []
    for is_end, (side, own_days, own) in enumerate(zip(sides, days[:2], cells, strict=False)):
        whole_day = DAY * (is_end and (options.all_day == "inclusive"))
        moments = [parts.get(cell, (None, whole_day)) for cell in own]
        for at, (day, _) in enumerate(moments) if has_own_days else ():
            if day is not None and day > 0 and day != own_days[at]:
                problem = f"{brief(own[at])} is not on the day in {table.title(*side[:-1])}"
                raise table.rows.error(at, problem)
        values.append([DAY * day + time for day, (_, time) in zip(own_days, moments, strict=True)])
        texts = zip(joined(table, side[:-1]), own, strict=True)
        written.append([f"{day} {time}".rstrip() for day, time in texts])
    undated = [ends.first[:-1] == ends.second[:-1]] * len(table.rows)
    return Times(values, written, _zoned(days.axis, cells[0][0]), undated)


def is_split_date(table: Table, columns: tuple[int, ...]) -> bool:
    """Whether these columns are a year, a month and a day, with no time."""
    firsts = joined(replace(table, rows=table.rows[:9]), columns) if len(columns) == 3 else ()
    dates = (text.replace(" ", "-") for text in firsts if re.fullmatch(r"\d{4} \w+ \d\d?", text))
    return "date" in map(kind_of, dates)


def _cells(table: Table, ends: Ends) -> list[list[str]]:
    """The starts, and the ends unless they are durations; without the columns of their days."""
    starts = table.rows.column(ends.first[-1])
    if not ends.in_one_cell:
        return [starts] if ends.lasts else [starts, table.rows.column(ends.second[-1])]
    spans = {cell: span(cell) if cell else ("", "") for cell in dict.fromkeys(starts)}
    for cell in (cell for cell, found in spans.items() if found is None):
        problem = f"{brief(cell)} is not a start and an end; write them like 09:00-10:30"
        raise table.rows.error(starts.index(cell), problem)
    return [list(end) for end in zip(*(spans[cell] or () for cell in starts), strict=True)]


def _parts(
    table: Table, cells: list[list[str]], options: ReadOptions, is_clock: bool = False
) -> dict[str, tuple[int | None, Exact]]:
    """For each filled cell its day, if it has one, and its seconds or its plain number."""
    distinct = dict.fromkeys(filter(None, chain.from_iterable(zip(*cells, strict=True))))
    form = options.time_format
    with table.locating(*cells):
        if form is None:
            return read_moments(distinct, options.date_order)
        numbers = read_numbers(distinct, options.decimal, table.delimiter)
        if is_clock and form == "number":
            raise InputError("time_format: beside a day, a number must tell the time")
        if not is_clock and _axis_of(options).kind == "number":
            return {cell: (None, value) for cell, value in numbers.items()}
        seconds = {cell: _in_seconds(cell, value, form) for cell, value in numbers.items()}
        for cell, value in seconds.items() if is_clock or form not in _DATED else ():
            if not 0 <= value <= 2 * DAY:
                raise BadCell(cell, "is no time of day")
    return {cell: (None, value) for cell, value in seconds.items()}


def _in_seconds(cell: str, value: Exact, form: str) -> Exact:
    """Since 1970, or since midnight."""
    if not -_LONGEST < value < _LONGEST:
        raise BadCell(cell, "is too large for a time")
    if form in ("hhmm", "h.mm"):
        hours, minutes = divmod(value * (100 if form == "h.mm" else 1), 100)
        if minutes >= 60 or minutes % 1:
            raise BadCell(cell, f"is no time of day in the form {form}")
        return 3600 * hours + 60 * minutes
    if form == "yyyymmdd":
        digits = str(int(value))
        if len(digits) != 8 or (day := day_number(digits[:4], digits[4:6], digits[6:])) is None:
            raise BadCell(cell, "is no day of the calendar")
        return DAY * day
    if form == "excel":
        return round(DAY * (value - _EXCEL_EPOCH * (value >= 2)))
    return value * SECONDS[{"unix": "seconds", "unix-ms": "milliseconds"}.get(form, form)]


def _axis_of(options: ReadOptions) -> Axis:
    """For numbers with no day beside them."""
    form = options.time_format
    if form in _DATED:
        return Axis(kind="date", offset=_DATED[form])
    is_clock = form in ("hhmm", "h.mm") or (
        form in SECONDS and options.overnight and not options.duration_unit
    )
    return Axis(kind="time" if is_clock else "number")


def _with_own_days(
    table: Table,
    cells: list[list[str]],
    parts: dict[str, tuple[int | None, Exact]],
    options: ReadOptions,
) -> Times:
    """An end with no day is on that of its start."""
    first_days, last_days = ([parts[cell][0] for cell in side] for side in (cells[0], cells[-1]))
    axis = _axis_of(options) if options.time_format else Axis(kind="time")
    undated = [day is None and axis.kind == "time" for day in last_days]
    if any(day is not None for day, _ in parts.values()):
        if None in first_days:
            at = first_days.index(None)
            problem = f"{brief(cells[0][at])} has no date, while other cells have one"
            raise table.rows.error(at, problem)
        last_days = [a if b is None else b for a, b in zip(first_days, last_days, strict=True)]
        example = moment(cells[0][0])
        axis = Axis(kind="week" if example and is_weekday(example.day) else "date")
    values = [
        [DAY * (day or 0) + parts[cell][1] for day, cell in zip(days, side, strict=True)]
        for days, side in zip((first_days, last_days), cells, strict=False)
    ]
    return Times(values, cells, _zoned(axis, cells[0][0]), undated)


def _zoned(axis: Axis, start: str) -> Axis:
    zone = parts.zone if (parts := moment(start)) else None
    return axis.model_copy(update={"offset": zone}) if isinstance(zone, int) else axis


def _put_in_order(table: Table, ends: Ends, times: Times, options: ReadOptions) -> None:
    """With `overnight`, an end before its start moves to the next day. Any other is refused."""
    starts, stops = times.values
    backward = [at for at in range(len(starts)) if stops[at] < starts[at]]
    for at in backward:
        stops[at] += DAY if times.undated[at] and options.overnight else 0
        if stops[at] < starts[at]:
            start, stop = (brief(side[at]) for side in times.written)
            problem = f"the end {stop} is before the start {start}"
            if times.undated[at] and _lack_am_and_pm(times):
                remedy = "add am and pm, unless it is on the next day, as overnight=true would say"
                raise table.rows.error(at, f"{problem}; {remedy}")
            advice = [ends.swapped().option(table)] if 2 * len(backward) > len(starts) else []
            clock = times.axis.kind == "number" and clock_of({*chain(*times.written)})
            is_night = clock == "hhmm" or (
                clock and all(stops[b] < 12 < starts[b] for b in backward)
            )
            if times.undated[at] or is_night:
                advice.append({"overnight": True})
            raise table.rows.error(at, problem, *advice)


def _lack_am_and_pm(times: Times) -> bool:
    """From 9:00 to 5:00 is a day's work, and no night's, if no hour is past 12."""
    are_early = all(3600 <= value % DAY < 13 * 3600 for value in chain(*times.values))
    return are_early and not any(re.search(r"(?i)\d ?[ap]", cell) for cell in chain(*times.written))


def read_durations(table: Table, ends: Ends, unit: str, options: ReadOptions) -> list[Exact]:
    """Each row's duration in `unit`, which is that of its start."""
    own = options.time_format if options.duration_unit == "same" else options.duration_unit
    parts = []
    for cells in map(table.rows.column, ends.second):
        with table.locating(cells):
            lengths, counted_in = _lengths(cells, own or "number", table.delimiter, options)
        if counted_in != unit and not {counted_in, unit} <= SECONDS.keys():
            if unit == "number":
                raise InputError("the duration has a unit, so time_format must give the start's")
            raise Unsettled("the starts are dates or times, so a duration needs a unit of its own")
        if counted_in != unit:
            lengths = {cell: _converted(n, counted_in, unit) for cell, n in lengths.items()}
        parts.append([lengths[cell] for cell in cells])
    return list(map(sum, zip(*parts, strict=True)))


def _lengths(
    cells: list[str], unit: str, delimiter: str, options: ReadOptions
) -> tuple[dict[str, Exact], str]:
    """The value of each cell, and their unit. 1:30 is in hours, unless `unit` is smaller."""
    lengths: dict[str, Exact] = {}
    if column_kind(sample_of(cells)) in NUMBERS:
        lengths = read_numbers(dict.fromkeys(cells), options.decimal, delimiter)
    else:
        for cell in dict.fromkeys(cells):
            if (length := spelled_seconds(cell, unit in ("minutes", "seconds"))) is None:
                raise BadCell(cell, "is not a duration; write it like 1:30 or 90 min")
            lengths[cell] = length
        unit = "seconds"
    for cell, length in lengths.items():
        if not 0 <= length < _LONGEST:
            raise BadCell(cell, f"is {'negative' if length < 0 else 'too large'} for a duration")
    return lengths, unit


def _converted(length: Exact, unit: str, wanted: str) -> Exact:
    seconds = length * SECONDS[unit]
    return seconds if wanted == "seconds" else Decimal(seconds) / SECONDS[wanted]


def _lasting(table: Table, ends: Ends, times: Times, unit: str, options: ReadOptions) -> Times:
    """The end of a start and a duration is written like the start, as near as can be."""
    [starts], [written] = times.values, times.written
    lengths = read_durations(table, ends, unit, options)
    stops = [start + length for start, length in zip(starts, lengths, strict=True)]
    are_dates = times.axis.kind in ("date", "week") and ":" not in written[0]
    in_days = are_dates and not any(value % DAY for value in starts + stops)
    texts = {stop: _as_text(stop, times.axis, in_days) for stop in set(stops)}
    return times._replace(values=[starts, stops], written=[written, [texts[s] for s in stops]])


def _as_text(value: Exact, axis: Axis, in_days: bool) -> str:
    if axis.kind == "number" or not -6e10 < value < 2.5e11:
        return str(value)
    when = datetime(1970, 1, 1) + timedelta(seconds=float(value) + (axis.offset or 0))
    clock = when.time().isoformat("auto" if when.second or when.microsecond else "minutes")
    day = axis.name_of_day((when - datetime(1970, 1, 1)).days)
    return day if in_days else f"{day} {clock}{axis.zone}".strip()


def _gap(text: str | None, unit: str, axis: Axis) -> Exact:
    """In the unit of the ends."""
    plain, seconds = number(text or "0", "point"), spelled_seconds(text or "0")
    if plain is not None and 0 <= plain < _LONGEST and (axis.kind == "number" or not plain):
        return plain
    if seconds is None:
        example = "5" if axis.kind == "number" else "15min, 1:30 or 1day"
        raise InputError(f"gap: write it like {example}, not {brief(text)}")
    if unit == "number":
        raise InputError("gap: the ends are plain numbers; give a number too, or their time_format")
    return _converted(seconds, "seconds", unit)


def _refuse_unknown_next_days(table: Table, times: Times) -> None:
    """A week begins on Monday here, but a plan may begin on Sunday, or repeat."""
    (starts, stops), advice = times.values, "write the days as dates or numbers"
    for at, start in enumerate(starts) if times.axis.days else ():
        if stops[at] > (start // DAY + 1) * DAY:
            problem = "it runs past midnight, and the names of the days do not say which is next"
            raise table.rows.error(at, f"{problem}; {advice}")
    if times.axis.kind == "week" and max(stops) > min(starts) + 7 * DAY:
        problem = "it runs into a Monday, which may be this plan's Monday or the next"
        raise table.rows.error(stops.index(max(stops)), f"{problem}; {advice}")
