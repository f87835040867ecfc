"""Finds the date or the day that stands beside times of day, so that it is applied."""

import re

from ...base.errors import InputError
from ..advice import Unsettled
from ..options import ReadOptions
from . import headings
from .cells import MOMENTS, NUMBERS, kind_of
from .clocks import clock_of
from .ends import Ends
from .moments import is_weekday, lacks_year, moment, span
from .numbers import number
from .table import Table

#: Days that `moments` does not know: Day 2, and the weekdays of a few other languages.
_DAY_NAME = re.compile(
    r"(?i)(?:day|tag|jour|d[ií]a) ?\d+|mo|di|mi|do|fr|sa|so|(?:lun|mar|mer|mi[eé]|jeu|jue|gio|ven"
    r"|vie|sam|s[aá]b|dim|dom)\.?|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch|dimanche"
    r"|(?:lun|mar|mercre|jeu|vendre|same)di"
    r"|lunes|martes|mi[eé]rcoles|jueves|viernes|s[aá]bado|domingo"
)
#: A date so called is about a row's paperwork, and may not be the day of its hours.
_PAPERWORK = re.compile("due|book|order|purchase|invoice|pay|reserv|request|creat|hire|expir")
#: Larger numbers count from some epoch, and need no date.
_LARGEST_TIME_OF_DAY = 10**8


def with_days(table: Table, ends: Ends, options: ReadOptions, waves: int | None) -> Ends:
    """Add the columns that give each row's day, if its ends have none."""
    if len(ends.first) > 1:
        is_whole = ends.lasts or len(ends.second) > 1
        return ends if is_whole else ends._replace(second=(*ends.first[:-1], *ends.second))
    are_numbers = table.kinds[ends.first[0]] in NUMBERS
    if _has_days(table, ends, options) or (are_numbers and not _may_be_clocks(table, ends)):
        return ends
    free = [at for at in table.filled() if at not in ends.columns]
    possible = [at for at in free if is_day_column(table, at)]
    days = _chosen(table, ends, [at for at in possible if _is_sure(table, at, are_numbers)])
    if days and not (are_numbers and clock_of(_cells(table, ends)) is None):
        return ends.on(days)
    booked = table.headed(headings.is_booking) if are_numbers else []
    doubtful = days or [at for at in possible if at != waves and at not in booked][:1]
    if options.columns is None and any(table.varies(at) for at in doubtful):
        problem = f"it is not clear whether {table.title(*doubtful)} gives each row's day"
        raise Unsettled(problem, ends.on(doubtful).advice(table), ends.advice(table))
    return ends


def is_day_column(table: Table, column: int) -> bool:
    """By its heading or by its cells. Days may count nights, and a tag is a day only in German."""
    kind, name = table.kinds[column], headings.key(table.heading(column))
    is_other = (name, kind) == ("tag", "text") or (name == "days" and kind in NUMBERS)
    if kind == "date" or (headings.is_day(table.heading(column)) and not is_other):
        return True
    cells = [cell for cell in dict.fromkeys(table.rows.column(column)) if cell][:20]
    if kind == "datetime":
        return not any(found.seconds for found in map(moment, cells) if found)
    return bool(cells) and all(map(names_a_day, cells))


def names_a_day(text: str) -> bool:
    return kind_of(text) == "date" or lacks_year(text) or bool(_DAY_NAME.fullmatch(text))


def _is_sure(table: Table, column: int, beside_numbers: bool) -> bool:
    """Times of day must be on some day. Numbers need not be times at all."""
    heading = table.heading(column)
    if not beside_numbers or not heading:
        return not headings.is_booking(heading)
    return headings.is_day(heading) and not _PAPERWORK.search(headings.key(heading))


def _chosen(table: Table, ends: Ends, sure: list[int]) -> list[int]:
    """The one column of dates; or else all that tell days apart, such as a week and a weekday."""
    firsts = table.rows[:1]
    dates = [at for at in sure if table.kinds[at] in MOMENTS and not is_weekday(*firsts.column(at))]
    dates = [at for at in table.named(*headings.DAY) if at in dates][:1] or dates
    if len(dates) > 1:
        advice = [ends.on([at]).advice(table) for at in dates]
        raise Unsettled("more than one column could give the times their dates", *advice)
    periods = [at for at in table.named(*headings.PERIOD) if at not in (*ends.columns, *sure)]
    periods = [at for at in periods if table.kinds[at] != "empty"]
    return dates or (periods + sure if sure or table.kinds[ends.first[0]] not in NUMBERS else [])


def _has_days(table: Table, ends: Ends, options: ReadOptions) -> bool:
    [start] = table.rows[:1].column(ends.first[0])
    written = moment((span(start) or [start])[0] if ends.in_one_cell else start)
    if written is None or not written.day:
        return False
    for at in table.named(*headings.PERIOD) if is_weekday(written.day) else ():
        if options.columns is None and table.varies(at):
            raise InputError(
                f"the ends have only weekdays, and {table.title(at)} says that the weeks differ; "
                "write the days as dates, or in a column of their own"
            )
    return True


def _may_be_clocks(table: Table, ends: Ends) -> bool:
    """Numbers may be times of day, unless they are days themselves or far too large."""
    [start], heading = table.rows[:1].column(ends.first[0]), table.heading(ends.first[0])
    return (
        not headings.is_day(heading) and 0 <= (number(start, "point") or 0) < _LARGEST_TIME_OF_DAY
    )


def _cells(table: Table, ends: Ends) -> set[str]:
    columns = ends.first if ends.lasts else ends.columns
    return {cell for at in columns for cell in table.rows.column(at)}
