"""Columns and comments that a reading of intervals does not apply, though they may matter."""

import re
from itertools import groupby

from ...base.errors import InputError, brief, counted
from ..advice import Unsettled, each
from ..options import ReadOptions
from ..rows import whole_number
from . import headings
from .day_columns import is_day_column, names_a_day
from .days import SEVERAL_DAYS
from .ends import Ends
from .moments import moment
from .table import Table

_NO = ("", "n", "no", "none", "never", "once", "false", "0", "0.0", "0.00", "-")
_CALLED_OFF = re.compile(r"(?i)cancel+ed|no.?show|storniert")


def refuse_unapplied(table: Table, ends: Ends, waves: int | None, options: ReadOptions) -> None:
    """For columns that were guessed. Whoever names them has seen the others."""
    _refuse_repeats(table, ends)
    _refuse_zones(table, ends)
    _refuse_periods(table, ends, waves)
    for at in table.headed(headings.is_wait) if ends.lasts else ():
        raise Unsettled(f"each row may start later, by {table.title(at)}", ends.advice(table))
    end = ends.second[-1]
    is_last_day = table.kinds[end] == "date" and "last" in headings.words(table.heading(end))
    if is_last_day and options.closed is None:
        problem = f"the day under {table.title(end)} may belong to its interval"
        raise Unsettled(problem, *each("closed", "both", "left"))


def _refuse_repeats(table: Table, ends: Ends) -> None:
    """A row may say weekly, or have a term's first and last date beside days such as MWF."""
    rows = table.rows
    repeats = {
        at: rows.convert(at, lambda cell: cell.lower() not in _NO)
        for at in table.named(*headings.REPEAT)
    }
    for at in table.named(*headings.DAY) if table.kinds[ends.first[0]] == "date" else ():
        if table.kinds[at] == "text":
            repeats[at] = rows.convert(at, lambda cell: bool(SEVERAL_DAYS.search(cell)))
    for at, wrong in repeats.items():
        problem = f"repeats, by column {table.label(at)}, and a row is read only once"
        rows.refuse(wrong, problem, ends.advice(table))


def _refuse_periods(table: Table, ends: Ends, waves: int | None) -> None:
    """Small numbers may begin again in each week or year, unless that follows from them."""
    if table.kinds[ends.first[0]] != "whole" or len(ends.first) > 1:
        return
    for at in (at for at in table.named(*headings.PERIOD) if at not in (*ends.columns, waves)):
        starts = table.rows.convert(ends.first[0], whole_number, int).tolist()
        pairs = sorted(set(zip(starts, table.rows.column(at), strict=True)))
        runs = [period for period, _ in groupby(period for _, period in pairs)]
        follows = len(pairs) == len(set(starts)) and len(runs) == len(set(runs))
        has_day = any(is_day_column(table, c) for c in table.filled() if c not in ends.columns)
        if max(starts) <= 366 and not (follows or has_day):
            problem = f"the numbers may begin again with each {table.title(at)}"
            raise Unsettled(problem, ends.on([at]).advice(table), ends.advice(table))


def _refuse_zones(table: Table, ends: Ends) -> None:
    rows = table.rows
    start = moment(*rows[:1].column(ends.first[-1]))
    is_local = start is not None and start.seconds is not None and start.zone is None
    zones = {cell for at in table.headed(headings.is_zone) for cell in rows.column(at) if cell}
    if is_local and len(zones) > 1 and "utc" not in headings.words(table.heading(ends.first[-1])):
        one, other, *_ = map(brief, sorted(zones))
        raise InputError(
            f"the rows name the time zones {one} and {other}; write each time with its offset, "
            "such as +01:00, or remove that column if the times are all in one zone"
        )


def check_missing_dates(table: Table, spare: list[int], span: str) -> None:
    """With no dates, all rows lie in one `span`: a day or a week."""
    days = [(at, text) for at, text in table.comments.items() if names_a_day(text.strip("#%/ :"))]
    if span == "day" and days and days[-1][0] > table.rows.lines[0]:
        line, text = days[-1]
        raise InputError(
            f"line {line}: the comment {brief(text)} names a day; write the days in a column"
        )
    if varied := [table.label(at) for at in spare if table.varies(at)]:
        table.warnings.append(
            f"the times have no dates, so all rows lie in one {span}; "
            f"not applied: column {', '.join(varied[:5])}"
        )


def warn_of_other_counts(table: Table) -> None:
    """Every row takes one color, even if it is cancelled or asks for several rooms."""
    rows = table.rows
    for at in table.filled():
        name = headings.key(table.heading(at))
        if name in headings.QUANTITY:
            odd, what = rows.convert(at, lambda cell: whole_number(cell) > 1), "more than 1"
        elif name.endswith(("status", "state")):
            odd, what = rows.convert(at, lambda cell: bool(_CALLED_OFF.match(cell))), "cancelled"
        elif re.fullmatch("(?:is)?cancel+ed", name):
            odd, what = rows.convert(at, lambda cell: cell.lower() not in _NO), "cancelled"
        else:
            continue
        if odd.any():
            table.warnings.append(
                f"column {table.label(at)} says {what} in {counted(int(odd.sum()), 'row')}, the "
                f"first on line {rows.lines[odd.argmax()]}; each row still takes one color, so "
                "write one row for each room that is needed"
            )
