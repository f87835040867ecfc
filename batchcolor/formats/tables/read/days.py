"""Reads the columns that give each row's day: dates, weekdays, numbers or names."""

import re
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from ....base.errors import brief
from ....game.source import Axis
from ...cells.kinds import MOMENTS, column_kind, sample_of, whole_value
from ...cells.moments import day_name, day_number, is_weekday, moment, read_moments
from ...cells.numbers import BadCell
from ...options import ReadOptions
from ..table import Ends, Table

SEVERAL_DAYS = re.compile(
    r"""^(?:M|Tu?|W|Th|R|F|Sa?|Su|U){2,}$           # MWF
    | ^(?:Mo|Tu|We|Th|Fr|Sa|Su){2,}$                # MoWe
    | [^\W\d]\.?\ ?(?:[,;/&+–-]|\ and\ |\ to\ )\ ?[^\W\d]  # Tue/Thu, Mon-Fri
    | ^\d\ ?[,;&+]\ ?\d                             # 1, 3
    | (?i:daily|every|weekdays|weekend)
    | (?i:^(?:mon|tue|wed|thu|fri|sat)\w*\ (?:tue|wed|thu|fri|sat|sun))""",
    re.VERBOSE,
)


class Days(NamedTuple):
    """Each row's day for its start and for its end."""

    first: list[int]
    second: list[int]
    axis: Axis


def read_days(table: Table, ends: Ends, options: ReadOptions) -> Days:
    first, second = (
        joined(table, end[:-1]) for end in (ends.first, ends.first if ends.lasts else ends.second)
    )
    second = [last or own for own, last in zip(first, second, strict=True)]
    distinct = list(dict.fromkeys(first + second))
    kind = column_kind(sample_of(first))
    with table.locating(first, second):
        if len(ends.first) > 2:
            day_of, axis = _combined(distinct, options)
        elif kind == "whole":
            day_of, axis = _numbered(distinct)
        elif kind in MOMENTS:
            day_of, axis = _dated(distinct, options)
        else:
            day_of, axis = _named(distinct)
    return Days([day_of[cell] for cell in first], [day_of[cell] for cell in second], axis)


def joined(table: Table, columns: tuple[int, ...]) -> list[str]:
    return [" ".join(cells).strip() for cells in zip(*map(table.rows.column, columns), strict=True)]


def _dated(cells: list[str], options: ReadOptions) -> tuple[dict[str, int], Axis]:
    for cell in filter(SEVERAL_DAYS.search, (cell for cell in cells if not moment(cell))):
        raise _several(cell)
    day_of = {}
    for cell, (day, _) in read_moments(cells, options.date_order).items():
        if day is None:
            raise BadCell(cell, "is a time, where a day is needed")
        day_of[cell] = day
    return day_of, Axis(kind="week" if is_weekday(cells[0]) else "date")


def _numbered(cells: list[str]) -> tuple[dict[str, int], Axis]:
    """20260314 is that date, and a smaller number counts days."""
    are_dates = all(re.fullmatch(r"[0-9]{8}", cell) for cell in cells)
    day_of = {}
    for cell in cells:
        day = day_number(cell[:4], cell[4:6], cell[6:]) if are_dates else whole_value(cell)
        if day is None or (abs(day) > 10**6 and not are_dates):
            raise BadCell(cell, "is no day of the calendar" if are_dates else "is no day's number")
        day_of[cell] = day
    return day_of, Axis(kind="date" if are_dates else "day")


def _combined(cells: list[str], options: ReadOptions) -> tuple[dict[str, int], Axis]:
    """From several columns. A year, a month and a day make a date; anything else is a name."""
    dates = {cell: cell.replace(" ", "-") for cell in cells}
    if all(re.match(r"[0-9]{4}-", text) and moment(text) for text in dates.values()):
        with suppress(BadCell):
            day_of, axis = _dated(list(dates.values()), options)
            return {cell: day_of[text] for cell, text in dates.items()}, axis
    return _named(cells)


def _named(cells: list[str]) -> tuple[dict[str, int], Axis]:
    """Different names are different days, in the order in which they appear."""
    for cell in filter(SEVERAL_DAYS.search, cells):
        raise _several(cell)
    places: dict[object, int] = {}
    day_of = {cell: places.setdefault(day_name(cell), len(places)) for cell in cells}
    names = list({day: cell for cell, day in day_of.items()}.values())
    words = sorted((name.casefold().rstrip("."), name) for name in names)
    for (short, one), (long, other) in pairwise(words):
        if long.startswith(short) and long.isalpha() and len(short) > 1:
            raise BadCell(other, f"and {brief(one)} may be one day; spell each day in one way")
    return day_of, Axis(kind="day", days=names)


def _several(cell: str) -> BadCell:
    return BadCell(cell, "names several days; write one row for each day")
