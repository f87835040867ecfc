"""Completes the options for intervals: their days, their units, their names and their waves."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....base.errors import InputError
from ...advice import Unsettled, each
from ...cells.durations import UNIT_OF
from ...cells.kinds import LOST, MOMENTS, NUMBERS, clock_of
from ...cells.moments import DAY, day_number, is_weekday, moment, span
from ...cells.numbers import Exact, is_number, number
from ...options import ReadOptions, TimeFormat
from .. import headings
from ..proposal import Proposal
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


def guess_times(proposal: Proposal, ends: Ends) -> None:
    given, table = proposal.given, proposal.table
    _guess_waves(proposal)
    complete = table.rows[~lacks_an_end(table.rows, Ends(ends.first[-1:], ends.second[-1:]))]
    if 0 < len(complete) < len(table.rows):
        table = replace(table, rows=complete)
    if given.group_column is None:
        ends = _guess_groups(proposal, table, ends)
    if len(ends.first) == 1 and not _has_own_day(table, ends):
        ends = ends.on(_days(proposal, table, ends))
    if given.time_format is None and table.kinds[ends.first[-1]] in NUMBERS:
        proposal.set(time_format=_time_format(table, ends, given))
    if ends.lasts and given.duration_unit is None:
        proposal.set(duration_unit=_duration_unit(proposal, table, ends))
    if given.columns is None and not (ends.lasts or ends.in_one_cell):
        ends = _start_first(table, ends, proposal.options)
    proposal.set(**ends.option(table))
    _guess_odd_rows(proposal, ends)
    if given.name_column is None:
        _guess_names(proposal)


def _guess_waves(proposal: Proposal) -> None:
    table, given = proposal.table, proposal.given
    full = [at for at in table.named("wave") if table.rows.codes_in(at).all()]
    if given.batch_column is None and (waves := table.named("batch") + full):
        proposal.set(batch_column=table.label(waves[0]))
    elif given.batch_column is None and (given.batch_period or given.cancelled_column):
        option = "batch_period" if given.batch_period else "cancelled_column"
        advice = each("batch_column", *arrival_columns(proposal))
        raise Unsettled(f"{option} needs a batch_column, for the order of arrival", *advice)


def _guess_groups(proposal: Proposal, table: Table, ends: Ends) -> Ends:
    """Rows on different chromosomes, or in different games, each have a line of their own."""
    groups, is_dated = table.headed(headings.is_chromosome)[:1], _has_own_day(table, ends)
    # As in hotel+check_in: what is joined to an end that needs no day can only be its group.
    before = [at for at in ends.first[:-1] if not headings.is_day_column(table, at)]
    has_no_day = len(before) == len(ends.first) - 1 and not is_split_date(table, ends.first)
    if before and (is_dated or (table.headings and has_no_day and _outlast_a_day(table, ends))):
        groups += before
        first, second = (tuple(at for at in end if at not in before) for end in ends[:2])
        ends = Ends(first, second, ends.lasts)
    elif len(ends.first) == 1 and not (groups or is_dated or proposal.given.columns):
        groups = _own_clocks(table, ends, proposal.used())
    proposal.set(group_column=table.label(*groups) or None)
    return ends


def _outlast_a_day(table: Table, ends: Ends) -> bool:
    """Whether some end is no time of day, as 35 and 45:00 are not."""
    cells = _cells(table, ends)
    if table.kinds[ends.first[-1]] not in NUMBERS:
        return any((parts.seconds or 0) > DAY for parts in map(moment, cells) if parts)
    last = 24 if clock_of(cells) in ("hours", "h.mm") else DAY
    return not all(0 <= (number(cell, "point") or 0) <= last for cell in cells)


def _own_clocks(table: Table, ends: Ends, used: frozenset[int]) -> list[int]:
    """Columns such as game or recording, in each of which the time may begin anew."""
    is_elapsed = any(re.match(r"0?0:[0-2]\d", cell) for cell in table.rows.column(ends.first[0]))
    parts = table.headed(headings.is_part) + (table.named("session", "round") if is_elapsed else [])
    parts = [at for at in parts if at not in used]
    labels = list(zip(*map(table.rows.column, parts), strict=True))
    if not 1 < len(set(labels)) < len(labels) or _sure_days(table, ends):
        return []
    if is_elapsed and set(parts) <= set(table.holding("whole")):
        return parts
    problem = f"the times may begin anew with each {table.title(*parts)}"
    raise Unsettled(problem, {"group_column": table.label(*parts)}, ends.option(table))


def _days(proposal: Proposal, table: Table, ends: Ends) -> list[int]:
    """The columns that give each row's day. Numbers need none if they are days, or are large."""
    given, are_numbers = proposal.given, table.kinds[ends.first[0]] in NUMBERS
    is_small = 0 <= (number(table.first(ends.first[0]), "point") or 0) < _LARGEST_TIME_OF_DAY
    is_dated = given.time_format in ("number", "yyyymmdd", "unix", "unix-ms", "days", "weeks")
    if are_numbers and (is_dated or not is_small or headings.is_day(table.heading(ends.first[0]))):
        return []
    days = _sure_days(table, ends)
    if days and (not are_numbers or given.time_format or clock_of(_cells(table, ends))):
        return days
    booked = table.headed(headings.is_booking) if are_numbers else []
    others = [at for at in proposal.spare() if headings.is_day_column(table, at)]
    doubtful = days or [at for at in others if at not in booked][:1]
    if given.columns is None and any(map(table.varies, doubtful)):
        problem = f"it is not clear whether {table.title(*doubtful)} gives each row's day"
        raise Unsettled(problem, ends.on(doubtful).option(table), ends.option(table))
    return []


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
    dates = [at for at in sure if table.kinds[at] in MOMENTS and not is_weekday(table.first(at))]
    dates = [at for at in table.named(*headings.DAY) if at in dates][:1] or dates
    if len(dates) > 1:
        advice = [ends.on([at]).option(table) for at in dates]
        raise Unsettled("more than one column could give the times their dates", *advice)
    periods = [at for at in table.named(*headings.PERIOD) if at in free and at not in sure]
    return dates or (periods + sure if sure or not are_numbers else [])


def _has_own_day(table: Table, ends: Ends) -> bool:
    start = table.first(ends.first[-1])
    written = moment((span(start) or [start])[0] if ends.in_one_cell else start)
    return written is not None and bool(written.day)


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
    if has_unit and all(int(n) in _UNIX_TIMES for n in numbers):
        return "unix"
    if has_unit and all(int(n) // 1000 in _UNIX_TIMES for n in numbers):
        return "unix-ms"
    # A spreadsheet's days, with fractions that are whole minutes and seem to be no others.
    fits = all(int(n) in _EXCEL_DAYS and (float(n) * 1440 + 0.01) % 1 < 0.02 for n in numbers)
    return "excel" if fits and any(n * 100 % 1 for n in numbers) else None


def _duration_unit(proposal: Proposal, table: Table, ends: Ends) -> str:
    column, time_format = ends.second[-1], proposal.options.time_format
    in_row_of_units = UNIT_OF.get(proposal.table.first(column).strip("[]()").lower())
    if unit := headings.unit_in(table.heading(column)) or in_row_of_units:
        return unit
    if table.kinds[column] not in NUMBERS:
        return "hours"  # The cells have their own units, or are like 1:30.
    if len(ends.first) == 1 and time_format in ("number", *headings.UNITS):
        return "same"
    problem = f"the column {table.title(column)} does not say in which unit it counts"
    raise Unsettled(problem, *each("duration_unit", "minutes", "hours", "days", "seconds"))


def _start_first(table: Table, ends: Ends, options: ReadOptions) -> Ends:
    """A guest arrives and then departs, and a train does not. So the values have to tell."""
    role = headings.role_of(table.headings, ends.pair)
    is_open = role == "twins" or (role is None and table.kinds[ends.first[-1]] in MOMENTS)
    rows, in_order = table.rows[~lacks_an_end(table.rows, ends)], min(ends, ends.swapped())
    if not (len(rows) and (is_open or "arr" in key(table.heading(ends.pair[0])))):
        return ends
    try:
        times = parse_times(replace(table, rows=rows[:: len(rows) // 5000 + 1]), in_order, options)
    except InputError:  # The reader will say what is wrong.
        return in_order
    if 2 * sum(b < a for a, b in zip(*times.values, strict=True)) <= len(times.undated):
        return in_order
    # A night flight lands at an earlier hour, so hours alone do not overrule the table's order.
    if any(times.undated) or (options.time_format and clock_of(_cells(table, ends)) == "hhmm"):
        choices = in_order.swapped().option(table), in_order.option(table)
        raise Unsettled("it is not clear which column is the start", *choices)
    return in_order.swapped()


def _guess_odd_rows(proposal: Proposal, ends: Ends) -> None:
    """Days that are written once for several rows, whole days, and rows that are no bookings."""
    table, given, days = proposal.table, proposal.given, ends.first[:-1]
    timeless = has_no_time(table.rows, ends.pair)
    if ends.lasts:
        timeless |= has_no_time(table.rows, ends.pair[:1]) & table.rows.convert(
            ends.pair[1], "0".__eq__
        )
    has_one_day = len(days) == 1 and (ends.lasts or days == ends.second[:-1])
    if has_one_day and given.fill_down is None and given.skip_incomplete is None:
        codes = table.rows.codes_in(days[0])
        are_once = codes[0] and len(set(codes.tolist())) == np.count_nonzero(codes) + 1
        if are_once and (codes[~timeless] == 0).any():
            proposal.table = table = filled_down(table, days)
            proposal.set(fill_down=table.label(*days))
            proposal.warnings.append(f"took a blank {table.title(*days)} for the one above it")
    rows, whole_days = table.rows, is_whole_day(table.rows, ends)
    flags = [rows.convert(at, headings.says_yes) for at in table.headed(headings.is_all_day)]
    if given.all_day is None and whole_days.any() and flags and flags[0][whole_days].all():
        firsts, lasts = (rows[whole_days].codes_in(end[0]) for end in ends[:2])
        if ((firsts != lasts) & (lasts > 0)).all():
            problem = "the last day of a whole-day row may be its own, or the one after it"
            raise Unsettled(problem, *each("all_day", "inclusive", "exclusive"))
        proposal.set(all_day="inclusive")
    lacking = lacks_an_end(rows, ends) & ~(whole_days & bool(proposal.options.all_day))
    if given.header is False and table.is_file:
        timeless[0] = False  # To leave out a header would be to ignore the option.
    if given.skip_incomplete is None and lacking.any() and (timeless & ~whole_days)[lacking].all():
        proposal.set(skip_incomplete=True)


def _guess_names(proposal: Proposal) -> None:
    table = proposal.table
    with suppress(InputError):  # The reader will say what is wrong.
        table = booked_rows(table, proposal.ends, proposal.options)
    for at in name_columns(proposal):
        cells = set(table.rows.column(at)) - {""}
        if len(cells) == len(table.rows) and not any(map(LOST.fullmatch, cells)):
            proposal.set(name_column=table.label(at))
            return


def name_columns(proposal: Proposal) -> list[int]:
    """Those with a heading such as name or id, and then the only column of text."""
    table = proposal.table
    used = replace(proposal, options=proposal.options.having(unique_column=None)).used()
    texts = [at for at, kind in enumerate(table.kinds) if kind == "text" and at not in used]
    named = table.named(*headings.NAME) + table.headed(headings.is_id)
    return [at for at in named + (texts if len(texts) == 1 else []) if at not in used]


def arrival_columns(proposal: Proposal) -> tuple[str, ...]:
    """Those of the spare columns that might give an order of arrival."""
    table = proposal.table
    likely = table.holding(*MOMENTS) + table.headed(headings.is_booking)
    return tuple(table.label(at) for at in proposal.spare() if at in likely)
