"""Named reasons not to read a table as proposed.

A *veto* says that a reading is wrong, so it is not even offered. A *doubt* says that it may be, and
offers the ways on. Both give way to a user who names the columns.
"""

import re
from itertools import groupby, pairwise

import numpy as np

from ....base.errors import brief
from ...advice import Unsettled, each
from ...cells.kinds import DATA, MOMENTS, NUMBERS, kind_of, names_a_day
from ...cells.moments import DAY, is_weekday, moment, span
from ...rows import whole_number
from .. import headings
from ..headings import role_of
from ..proposal import Proposal
from ..read.days import SEVERAL_DAYS
from ..read.intervals import booked_rows, lacks_an_end
from ..read.times import read_durations
from ..table import Ends, Table, key
from .graphs import refuse_doubtful_graph

#: Weekdays or weeks by number: 1.3.5.. in an airline's schedule, 135, or 1-6,8.
_SEVERAL_NUMBERS = re.compile(r"[1-7._ -]{7}|(?=\d{3})1?2?3?4?5?6?7?|\d+(?: ?[-–,;] ?\d+)+")


def veto(proposal: Proposal) -> str | None:
    vetoes = (times_left_unused, times_as_vertices, unit_contradicted, no_ends_by_name)
    found = (test(proposal) for test in vetoes if proposal.has_ends)
    return next(filter(None, found), None)


def refuse_doubts(proposal: Proposal) -> None:
    if proposal.options.format != "intervals":
        refuse_doubtful_graph(proposal)
        return
    days_in_subtitles(proposal)
    if proposal.own.columns is None:
        zones_differ(proposal)
        rows_repeat(proposal)
        weekdays_of_several_weeks(proposal)
        whole_day_of_no_length(proposal)
    if proposal.given.columns is None:
        for doubt in (numbers_begin_again, start_is_later, last_day_counts):
            doubt(proposal)


def times_left_unused(proposal: Proposal) -> str | None:
    """Named ends of edges may stand beside times that can be read, unless those are of trips."""
    table, ends, own = proposal.table, proposal.ends, proposal.own
    kinds, role = table.kinds, role_of(table.headings, ends.pair)
    is_timed = kinds[ends.first[-1]] not in (*NUMBERS, "text") or ends.lasts or role == "intervals"
    if own.columns or own.format or (proposal.is_declared and not proposal.given.format):
        return None
    if proposal.options.format == "intervals" and is_timed:
        return _more_in_each_row(table, ends)
    spare = sorted({*table.filled()} - {*ends.columns, *table.headed(headings.is_booking)})
    times = [at for at in spare if kinds[at] in (*MOMENTS, "span")]
    lengths = [at for at in table.headed(headings.is_duration) if at in spare]
    has_pair = len(times) > 1 and sorted(kinds[at] for at in times) != ["date", "time"]
    if not (has_pair or (times and lengths) or any(kinds[at] == "span" for at in times)):
        return None
    are_read = all(kind_of(cell) in DATA for at in times for cell in set(table.rows.column(at)))
    if role is not None and are_read and not table.headed(headings.is_of_trips):
        return None
    return f"the times in {table.title(*times)} would be left unused"


def _more_in_each_row(table: Table, ends: Ends) -> str | None:
    """A grid has more intervals in each row: for other people, other days or a second shift."""
    spare = [at for at in table.filled() if at not in ends.columns]
    others = [at for at in table.holding("span", "time") if at in spare]
    days = [at for at in spare if any(map(is_weekday, headings.words(table.heading(at))))]
    if len(days) > 1 and (table.kinds[ends.first[-1]] in ("span", "time") or {*days} & {*others}):
        return f"the days {table.title(*days)} would be left unused"
    stems = {at: key(table.heading(at)).rstrip("0123456789") for at in (*others, *ends.pair)}
    has_second = {stems[at] for at in ends.pair} <= {stems[at] for at in others} - {""}
    if has_second or (ends.in_one_cell and "span" in (table.kinds[at] for at in others)):
        return f"the times in {table.title(*others)} would be left unused"
    return None


def times_as_vertices(proposal: Proposal) -> str | None:
    table, columns = proposal.table, proposal.ends.pair
    if proposal.options.format == "intervals" or proposal.own.format or not proposal.given.format:
        return None
    cells = [cell for at in columns for cell in table.rows[:20].column(at) if cell]
    is_named = role_of(table.headings, columns) in ("intervals", "either")
    pattern = r"\d\D+\d| ?[Uu]hr" if is_named else r"\d:\d\d|\d - \d|\D(?:19|20)\d\d\b"
    are_garbled = 2 * sum(bool(re.search(pattern, cell)) for cell in cells) >= len(cells)
    are_times = are_garbled or any(table.kinds[at] in (*MOMENTS, "span") for at in columns)
    return "times would be taken for vertices" if are_times else None


def unit_contradicted(proposal: Proposal) -> str | None:
    if proposal.own.duration_unit or not proposal.options.duration_unit:
        return None
    unit = headings.unit_in(heading := proposal.table.heading(proposal.ends.second[-1]))
    return None if unit in (None, proposal.options.duration_unit) else f"{heading} counts {unit}"


def no_ends_by_name(proposal: Proposal) -> str | None:
    """From booked_on to arrival is no stay, though from created to closed is a ticket's life."""
    titles = list(map(proposal.table.heading, proposal.ends.pair))
    if proposal.options.format != "intervals" or proposal.own.columns:
        return None
    if proposal.ends.lasts:
        is_other = headings.is_end(titles[0]) or headings.is_no_end(titles[0])
        is_start = headings.is_start(titles[0]) or not is_other
        return None if is_start else f"{titles[0]} does not seem to be a start"
    is_named = role_of(titles, (0, 1)) is not None
    for one, other in (titles, titles[::-1]):
        is_early = headings.is_booking(one) and headings.is_start(other)
        is_odd = headings.is_no_end(one) and not (is_named or "creat" in other.lower())
        if (is_early or is_odd) and not headings.is_start(one):
            return f"{one} and {other} do not seem to be the ends of one interval"
    return None


def days_in_subtitles(proposal: Proposal) -> None:
    """Times with no day, between comments or rows that may name one."""
    table, ends, rows = proposal.table, proposal.ends, proposal.table.rows
    if len(ends.first) > 1 or table.kinds[ends.first[0]] in ("date", "datetime"):
        return
    lacking = lacks_an_end(rows, ends)
    lines = rows.lines[~lacking]
    notes = {line: text.strip("#%/ :") for line, text in table.comments.items()}
    if proposal.options.time_format == "number":
        notes = {}
    if proposal.own.skip_incomplete is None:
        odd = {rows.lines[at]: rows.row(at) for at in np.flatnonzero(lacking)[:200]}
        notes |= {line: "".join(row) for line, row in odd.items() if sum(map(bool, row)) == 1}
    for line, text in notes.items() if len(lines) else ():
        words = re.findall(r"[\w./-]+", text)[:20]
        parts = [part for part in (*words, *map(" ".join, pairwise(words))) if len(part) > 3]
        if lines[0] < line < lines[-1] and any(map(names_a_day, [text, *parts])):
            raise Unsettled(f"line {line}: {brief(text)} names a day; write the days in a column")


def rows_repeat(proposal: Proposal) -> None:
    """A row may say weekly, or have a term's first and last date beside days such as MWF."""
    table, rows = proposal.table, proposal.table.rows
    repeats = {at: rows.convert(at, headings.says_yes) for at in table.named(*headings.REPEAT)}
    for at in table.named(*headings.DAY) if table.kinds[proposal.ends.first[0]] == "date" else ():
        if table.kinds[at] == "text":
            repeats[at] = rows.convert(at, lambda cell: bool(SEVERAL_DAYS.search(cell)))
    is_timed = table.kinds[proposal.ends.first[-1]] in ("time", "span")
    for at in table.named(*headings.SCHEDULE) if is_timed else ():
        if at not in repeats and table.kinds[at] != "date" and table.varies(at):
            repeats[at] = rows.convert(at, lambda cell: bool(_SEVERAL_NUMBERS.fullmatch(cell)))
    for at, wrong in repeats.items():
        remedy = "write one row for each time, or name the columns to read each row once"
        rows.refuse(wrong, f"repeats, by column {table.label(at)}; {remedy}")


def zones_differ(proposal: Proposal) -> None:
    table, column = proposal.table, proposal.ends.first[-1]
    start = moment(max(table.rows[:20].column(column)))
    is_local = start is not None and start.seconds is not None and start.zone is None
    zones = {cell for at in table.headed(headings.is_zone) for cell in table.rows.column(at)} - {""}
    if is_local and len(zones) > 1 and "utc" not in headings.words(table.heading(column)):
        one, other, *_ = map(brief, sorted(zones))
        raise Unsettled(
            f"the rows name the time zones {one} and {other}; write each time with its offset, "
            "such as +01:00, or remove that column if the times are all in one zone"
        )


def weekdays_of_several_weeks(proposal: Proposal) -> None:
    table, cell = proposal.table, proposal.table.first(proposal.ends.first[-1])
    start = moment((span(cell) or [cell])[0])
    for at in table.named(*headings.PERIOD) if start and is_weekday(start.day) else ():
        if table.varies(at) and at in proposal.spare():
            raise Unsettled(
                f"the ends have only weekdays, and {table.title(at)} says that the weeks differ; "
                "write the days as dates, or in a column of their own"
            )


def numbers_begin_again(proposal: Proposal) -> None:
    """Small numbers may do so in each week or year, unless that follows from them."""
    table, ends, spare = proposal.table, proposal.ends, proposal.spare()
    if len(ends.first) > 1 or table.kinds[ends.first[0]] != "whole":
        return
    for at in (at for at in table.named(*headings.PERIOD) if at in spare):
        starts = table.rows.convert(ends.first[0], whole_number, int).tolist()
        pairs = sorted(set(zip(starts, table.rows.column(at), strict=True)))
        runs = [period for period, _ in groupby(period for _, period in pairs)]
        follows = len(pairs) == len(set(starts)) and len(runs) == len(set(runs))
        has_day = any(headings.is_day_column(table, column) for column in spare)
        if max(starts) <= 366 and not (follows or has_day):
            problem = f"the numbers may begin again with each {table.title(at)}"
            raise Unsettled(problem, ends.on([at]).option(table), ends.option(table))


def start_is_later(proposal: Proposal) -> None:
    """By a wait, or by a time of day that the table lacks."""
    table, ends, options = proposal.table, proposal.ends, proposal.options
    for at in table.headed(headings.is_wait) if ends.lasts else ():
        raise Unsettled(f"each row may start later, by {table.title(at)}", ends.option(table))
    are_dates = table.kinds[ends.first[-1]] == "date" or options.time_format == "yyyymmdd"
    unknown = set(proposal.spare()) - set(table.headed(headings.is_amount))
    is_open = proposal.own.duration_unit is None or unknown & set(table.holding(*NUMBERS))
    if are_dates and ends.lasts and is_open:
        lengths = read_durations(booked_rows(table, ends, options), ends, "seconds", options)
        if any(length % DAY for length in lengths):
            problem = "the starts have no time of day, so each would begin at midnight"
            raise Unsettled(problem, ends.option(table))


def whole_day_of_no_length(proposal: Proposal) -> None:
    table, rows, ends = proposal.table, proposal.table.rows, proposal.ends
    for at in table.headed(headings.is_all_day) if not (ends.lasts or ends.in_one_cell) else ():
        pairs = zip(ends.first, ends.second, strict=False)
        is_point = np.all([rows.codes_in(one) == rows.codes_in(other) for one, other in pairs], 0)
        wrong = is_point & rows.convert(at, headings.says_yes) & (rows.codes_in(ends.pair[0]) > 0)
        rows.refuse(wrong, "is for a whole day, and ends when it starts; let it end a day later")


def last_day_counts(proposal: Proposal) -> None:
    table, end = proposal.table, proposal.ends.second[-1]
    is_last_day = table.kinds[end] == "date" and "last" in headings.words(table.heading(end))
    if is_last_day and proposal.given.closed is None:
        problem = f"the day under {table.title(end)} may belong to its interval"
        raise Unsettled(problem, *each("closed", "both", "left"))
