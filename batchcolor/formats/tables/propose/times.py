"""Completes the options for intervals: their days, their units, their names and their waves."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....base.errors import InputError
from ...advice import Unsettled, each
from ...cells.kinds import LOST, MOMENTS, NUMBERS, clock_of
from ...cells.moments import day_number, is_weekday, moment, span
from ...cells.numbers import Exact, is_number, number
from ...options import ReadOptions, TimeFormat
from .. import headings
from ..read.cutting import filled_down
from ..read.intervals import booked_rows, has_no_time, is_whole_day, lacks_an_end
from ..read.times import is_split_date, parse_times
from ..table import Ends, Table, key

#: A date so called is about a row's paperwork, and may not be the day of its hours.
_PAPERWORK = re.compile("due|book|order|purchase|invoice|pay|reserv|request|creat|hire|expir")
#: Larger numbers count from some epoch, and need no date.
_LARGEST_TIME_OF_DAY = 10**8
#: From 1990 to 2096, in seconds since 1970 and in a spreadsheet's days.
_UNIX_TIMES, _EXCEL_DAYS = range(631_152_000, 4 * 10**9), range(32_874, 72_000)
#: So many different numbers are unlikely all to have minutes below 60 by chance.
_ENOUGH = 8


def interval_options(
    table: Table, ends: Ends, options: ReadOptions, given: ReadOptions
) -> ReadOptions:
    """`options` has the format and the header. What is `given` stands."""
    options = _with_waves(table, ends, options)
    complete = table.rows[~lacks_an_end(table.rows, Ends(ends.first[-1:], ends.second[-1:]))]
    timed = replace(table, rows=complete) if 0 < len(complete) < len(table.rows) else table
    ends, options = _with_groups(timed, ends, options, given)
    ends = _with_days(timed, ends, options, given)
    if given.time_format is None and timed.kinds[ends.first[-1]] in NUMBERS:
        options = options.having(time_format=_time_format(timed, ends, given))
    if ends.lasts and given.duration_unit is None:
        options = options.having(duration_unit=_duration_unit(timed, ends, options.time_format))
    if given.columns is None:
        ends = _start_first(timed, ends, options)
    table, options = _with_odd_rows(table, ends, options.having(**ends.option(table)))
    if given.name_column is None:
        with suppress(InputError):  # The reader will say what is wrong with the rows.
            table = booked_rows(table, ends, options)
        unique = [at for at in name_columns(table, options) if _are_names(table.rows.column(at))]
        options = options.having(name_column=table.label(unique[0]) if unique else None)
    return options


def _with_waves(table: Table, ends: Ends, options: ReadOptions) -> ReadOptions:
    if options.batch_column is not None:
        return options
    full = [at for at in table.named("wave") if table.rows.codes_in(at).all()]
    if waves := table.named("batch") + full:
        return options.having(batch_column=table.label(waves[0]))
    if options.batch_period or options.cancelled_column:
        spare = arrival_columns(table, used_columns(table, options) | set(ends.columns))
        needs = "a period needs a column of dates"
        needs = needs if options.batch_period else "cancelled_column needs a batch_column"
        raise Unsettled(f"{needs}, for the order of arrival", *each("batch_column", *spare))
    return options


def _with_groups(
    table: Table, ends: Ends, options: ReadOptions, given: ReadOptions
) -> tuple[Ends, ReadOptions]:
    """Rows on different chromosomes, or in different games, each have a line of their own."""
    if given.group_column is not None:
        return ends, options
    before, groups = ends.first[:-1], table.headed(headings.is_chromosome)[:1]
    others = [at for at in before if not headings.is_day_column(table, at)]
    is_dated = _has_own_day(table, ends)
    # As in hotel+check_in: an end that needs no day can only be told apart by what precedes it.
    if others and (is_dated or not _is_time_of_day(table, ends)):
        if not is_split_date(table, ends.first):
            groups += others
            first, second = (tuple(at for at in end if at not in others) for end in ends[:2])
            ends = Ends(first, second, ends.lasts)
    elif not (before or groups or is_dated) and given.columns is None:
        groups = _own_clocks(table, ends, used_columns(table, options))
    return ends, options.having(group_column=table.label(*groups) or None)


def _own_clocks(table: Table, ends: Ends, used: set[int]) -> list[int]:
    """Columns such as game or recording, in each of which the time may begin anew."""
    parts = [at for at in table.headed(headings.is_part) if at not in (*ends.columns, *used)]
    labels = list(zip(*map(table.rows.column, parts), strict=True))
    if not 1 < len(set(labels)) < len(labels) or _sure_days(table, ends):
        return []
    starts = zip(labels, table.rows.column(ends.first[0]), strict=True)
    if {label for label, start in starts if re.match(r"0?0:\d\d", start)} == set(labels):
        return parts
    problem = f"the times may begin anew with each {table.title(*parts)}"
    raise Unsettled(problem, {"group_column": table.label(*parts)}, ends.option(table))


def _with_days(table: Table, ends: Ends, options: ReadOptions, given: ReadOptions) -> Ends:
    """With the columns that give each row's day, if its ends have none."""
    if len(ends.first) > 1 or _has_own_day(table, ends):
        return ends
    are_numbers = table.kinds[ends.first[0]] in NUMBERS
    if are_numbers and not _may_be_clocks(table, ends, given):
        return ends
    days = _sure_days(table, ends)
    if days and (not are_numbers or given.time_format or clock_of(_cells(table, ends))):
        return ends.on(days)
    booked = table.headed(headings.is_booking) if are_numbers else []
    taken = {*ends.columns, *booked, *used_columns(table, options)}
    others = [at for at in table.filled() if at not in taken and headings.is_day_column(table, at)]
    if given.columns is None and any(map(table.varies, doubtful := days or others[:1])):
        problem = f"it is not clear whether {table.title(*doubtful)} gives each row's day"
        raise Unsettled(problem, ends.on(doubtful).option(table), ends.option(table))
    return ends


def _sure_days(table: Table, ends: Ends) -> list[int]:
    """The one column of dates; or else all that tell days apart, such as a week and a weekday."""
    are_numbers = table.kinds[ends.first[0]] in NUMBERS

    def is_sure(heading: str) -> bool:
        """Times of day must be on some day. Numbers need not be times at all."""
        if are_numbers and heading:
            return headings.is_day(heading) and not _PAPERWORK.search(key(heading))
        return not headings.is_booking(heading)

    free = [at for at in table.filled() if at not in ends.columns]
    sure = [at for at in free if is_sure(table.heading(at)) and headings.is_day_column(table, at)]
    firsts = table.rows[:1]
    dates = [at for at in sure if table.kinds[at] in MOMENTS and not is_weekday(*firsts.column(at))]
    dates = [at for at in table.named(*headings.DAY) if at in dates][:1] or dates
    if len(dates) > 1:
        advice = [ends.on([at]).option(table) for at in dates]
        raise Unsettled("more than one column could give the times their dates", *advice)
    periods = [at for at in table.named(*headings.PERIOD) if at in free and at not in sure]
    return dates or (periods + sure if sure or not are_numbers else [])


def _has_own_day(table: Table, ends: Ends) -> bool:
    [start] = table.rows[:1].column(ends.first[-1])
    written = moment((span(start) or [start])[0] if ends.in_one_cell else start)
    return written is not None and bool(written.day)


def _is_time_of_day(table: Table, ends: Ends) -> bool:
    if table.kinds[ends.first[-1]] not in NUMBERS:
        return True
    numbers = [number(cell, "point") or 0 for cell in _cells(table, ends)]
    return min(numbers) >= 0 and max(numbers) <= 86_400


def _may_be_clocks(table: Table, ends: Ends, given: ReadOptions) -> bool:
    """Numbers may be times of day, unless they are days themselves or far too large."""
    [start], heading = table.rows[:1].column(ends.first[0]), table.heading(ends.first[0])
    is_dated = given.time_format in ("number", "yyyymmdd", "unix", "unix-ms", "days", "weeks")
    is_small = 0 <= (number(start, "point") or 0) < _LARGEST_TIME_OF_DAY
    return is_small and not (is_dated or headings.is_day(heading))


def _cells(table: Table, ends: Ends) -> set[str]:
    columns = ends.pair[: 1 if ends.lasts else 2]
    return {cell for at in columns for cell in table.rows.column(at)}


def _time_format(table: Table, ends: Ends, given: ReadOptions) -> TimeFormat | None:
    """Only the order of numbers matters, unless a day, a duration or a gap is added to them."""
    if is_split_date(table, ends.first):
        return None
    has_gap = given.gap is not None and not is_number(given.gap)
    if not (len(ends.first) > 1 or ends.lasts or has_gap or given.overnight):
        return "number"
    cells, own = _cells(table, ends), headings.unit_in(table.heading(ends.first[-1]))
    values = (number(cell, given.decimal or "point") or number(cell, "comma") for cell in cells)
    numbers, clock = [value or 0 for value in values], clock_of(cells)
    if len(ends.first) > 1:
        if ends.lasts and 0 < max(numbers) < 1:
            return "excel"
        if own in ("minutes", "seconds", "milliseconds"):
            return own
        return clock or ("minutes" if max(numbers) <= 1440 else "seconds")
    clock = clock if max(numbers) <= 2400 else None
    if not ends.lasts and given.overnight:
        return clock or "number"
    if own is not None or given.duration_unit == "same":
        return own or "number"
    unit = given.duration_unit or headings.unit_in(table.heading(ends.second[-1]))
    has_unit = bool(unit or has_gap or table.kinds[ends.second[-1]] not in NUMBERS)
    if stamp := _stamp(numbers, has_unit):
        return stamp
    is_padded = any(re.fullmatch(r"0\d{3}", cell) for cell in cells)
    if clock == "hhmm" and (is_padded or given.duration_unit):
        return "hhmm"
    if clock == "hhmm" and (has_unit or len({n for n in numbers if n % 50}) >= _ENOUGH):
        problem = f"a start such as {max(numbers)} could be a time of day or a number"
        as_clock = {"duration_unit": unit or "minutes"} if ends.lasts else {"time_format": "hhmm"}
        raise Unsettled(problem, as_clock, {"time_format": unit or "number"})
    if has_unit:
        serial = "excel" if all(int(n) in _EXCEL_DAYS for n in numbers) else None
        if serial and unit == "days":
            return "excel"
        forms = [serial, clock, *([unit] if unit else ["minutes", "seconds"])]
        forms = [unit] if unit in ("days", "weeks") else forms
        problem = f"the numbers under {table.title(ends.first[0])} have no unit"
        raise Unsettled(problem, *each("time_format", *dict.fromkeys(filter(None, forms))))
    return "number"


def _stamp(numbers: list[Exact], has_unit: bool) -> TimeFormat | None:
    """Numbers that are dates: 20260331 and one night is 20260401."""
    if all(1900_01_01 <= n <= 2099_12_31 and n % 1 == 0 for n in numbers):
        digits = (str(int(n)) for n in numbers)
        if all(day_number(ymd[:4], ymd[4:6], ymd[6:]) is not None for ymd in digits):
            return "yyyymmdd"
    if not has_unit:
        return None
    if all(int(n) in _UNIX_TIMES for n in numbers):
        return "unix"
    if all(int(n) // 1000 in _UNIX_TIMES for n in numbers):
        return "unix-ms"
    # A spreadsheet's days, with fractions that are whole minutes and seem to be no others.
    fits = all(int(n) in _EXCEL_DAYS and (float(n) * 1440 + 0.01) % 1 < 0.02 for n in numbers)
    return "excel" if fits and any(n * 100 % 1 for n in numbers) else None


def _duration_unit(table: Table, ends: Ends, time_format: TimeFormat | None) -> str:
    column = ends.second[-1]
    if unit := headings.unit_in(table.heading(column)):
        return unit
    if table.kinds[column] not in NUMBERS:
        return "hours"  # The cells have their own units, or are like 1:30.
    if len(ends.first) == 1 and time_format not in (None, "hhmm", "h.mm", "yyyymmdd"):
        return "same" if time_format in ("number", *headings.UNITS) else _ask_unit(table, column)
    return _ask_unit(table, column)


def _ask_unit(table: Table, column: int) -> str:
    units = each("duration_unit", "minutes", "hours", "days", "seconds")
    raise Unsettled(
        f"the column {table.title(column)} does not say in which unit it counts", *units
    )


def _start_first(table: Table, ends: Ends, options: ReadOptions) -> Ends:
    """A guest arrives and then departs, and a train does not. So the values have to tell."""
    role = headings.role_of(table.headings, ends.pair)
    is_open = role == "twins" or (role is None and table.kinds[ends.first[-1]] in MOMENTS)
    if ends.lasts or ends.in_one_cell or not (is_open or "arr" in key(table.heading(ends.pair[0]))):
        return ends
    rows = table.rows[~lacks_an_end(table.rows, ends)]
    try:
        sample = replace(table, rows=rows[:: len(rows) // 5000 + 1])
        times = parse_times(sample, ends, options) if len(rows) else None
    except InputError:
        times = None
    if times is None:
        return min(ends, ends.swapped())
    is_backward = 2 * sum(b < a for a, b in zip(*times.values, strict=True)) > len(sample.rows)
    is_forward = 2 * sum(b > a for a, b in zip(*times.values, strict=True)) > len(sample.rows)
    is_clock = options.time_format == "number" and clock_of(_cells(table, ends)) == "hhmm"
    if not (any(times.undated) or is_clock):
        return ends.swapped() if is_backward else ends
    # A night flight lands at an earlier hour, so hours alone do not overrule the table's order.
    if is_forward if ends.first > ends.second else is_backward:
        choices = (ends, ends.swapped())[:: -1 if is_backward else 1]
        raise Unsettled(
            "it is not clear which column is the start", *(e.option(table) for e in choices)
        )
    return min(ends, ends.swapped())


def _with_odd_rows(table: Table, ends: Ends, options: ReadOptions) -> tuple[Table, ReadOptions]:
    """Days that are written once for several rows, whole days, and rows that are no bookings."""
    rows, found = table.rows, dict[str, object]()
    days = tuple(at for at in ends.first[:-1] if at in ends.second[:-1] or ends.lasts)
    if options.fill_down is None and options.skip_incomplete is None and len(days) == 1:
        codes = rows.codes_in(days[0])
        is_merged = codes[0] and len(set(codes.tolist())) == np.count_nonzero(codes) + 1
        if is_merged and (codes[~has_no_time(rows, ends.pair)] == 0).any():
            table, found["fill_down"] = filled_down(table, days), table.label(*days)
    rows = table.rows
    lacking, whole_days = lacks_an_end(rows, ends), is_whole_day(rows, ends)
    flags = [rows.convert(at, headings.says_yes) for at in table.headed(headings.is_all_day)]
    if options.all_day is None and whole_days.any() and flags and flags[0][whole_days].all():
        if not (rows.codes_in(ends.first[0]) == rows.codes_in(ends.second[0]))[whole_days].any():
            problem = "the last day of a whole-day row may be its own, or the one after it"
            raise Unsettled(problem, *each("all_day", "inclusive", "exclusive"))
        found["all_day"] = "inclusive"
    lacking &= ~(whole_days & bool(options.all_day or found.get("all_day")))
    timeless = has_no_time(rows, ends.pair) & ~whole_days
    if options.skip_incomplete is None and lacking.any() and timeless[lacking].all():
        found["skip_incomplete"] = True
    return table, options.having(**found)


def used_columns(table: Table, options: ReadOptions) -> set[int]:
    """Those that an option names."""
    used = set(Ends.of(table, options).columns)
    for name, value in options.given().items():
        used.update(table.find_all(value, name) if name.endswith("_column") else ())
    return used


def arrival_columns(table: Table, used: set[int]) -> tuple[str, ...]:
    """Those of the others that might give an order of arrival."""
    booked = table.headed(headings.is_booking)
    spare = [at for at in table.filled() if at not in used and table.rows.codes_in(at).all()]
    return tuple(table.label(at) for at in spare if table.kinds[at] in MOMENTS or at in booked)


def name_columns(table: Table, options: ReadOptions) -> list[int]:
    """Those with a heading such as name or id, and then the only column of text."""
    used = used_columns(table, options.having(unique_column=None)) | set(table.named("closed"))
    texts = [at for at, kind in enumerate(table.kinds) if kind == "text" and at not in used]
    named = table.named(*headings.NAME) + table.headed(headings.is_id)
    return [at for at in named + (texts if len(texts) == 1 else []) if at not in used]


def _are_names(cells: list[str]) -> bool:
    return "" not in cells and len(set(cells)) == len(cells) and not any(map(LOST.fullmatch, cells))
