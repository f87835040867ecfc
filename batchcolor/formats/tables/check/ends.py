"""Warnings that the ends of the intervals may mean something else than was read."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....base.errors import InputError, brief
from ...cells.durations import spelled_seconds
from ...cells.kinds import MOMENTS, NUMBERS, VALUES, kind_of
from ...cells.moments import DAY
from ...cells.numbers import is_number
from ...dataset import Dataset
from .. import headings
from ..proposal import Proposal
from ..read.times import read_durations
from ..table import SAMPLE, Ends

#: What programs write for a date that they do not have.
_NO_DATE = re.compile(
    r"(?:(?:0001|1753|1900|1970)\W0?1\W0?1|0?1\W(?:0?1|Jan)\W(?:0001|1753|1900|1970)"
    r"|1899-12-3[01])(?!\d)"
)
#: No two time zones are closer, in seconds, but for a few.
_ZONE_STEP = 1800


def doubtful_ends(dataset: Dataset, proposal: Proposal, spare: list[int]) -> Iterator[str]:
    """The table of `proposal` has just the rows that were read."""
    yield from _unexplained_columns(proposal, spare)
    yield from _missing_dates(proposal)
    if proposal.ends.lasts:
        yield from _guessed_unit(proposal)
    else:
        yield from _numbered_slots(proposal)
        yield from _other_lengths(dataset, proposal, spare)


def _unexplained_columns(proposal: Proposal, spare: list[int]) -> Iterator[str]:
    table, ends = proposal.table, proposal.ends
    others = [at for at in spare if at and table.kinds[at] in VALUES]
    others += [at for at in table.holding("text") if at and spelled_seconds(table.first(at))]
    are_dated = table.kinds[ends.first[-1]] in ("date", "datetime")
    if others and are_dated and not table.headings and proposal.given.columns is None:
        yield (
            f"no header says that {table.title(*ends.pair)} are the ends, and "
            f"{table.title(others[0])} has numbers or times too; name the columns to be sure"
        )
    if any(kind_of(table.heading(at)) in ("time", "datetime") for at in ends.pair):
        yield "the row that was taken as the header holds times; header=false reads it as data"
    if proposal.options.time_format == "number" and table.kinds[ends.first[-1]] in NUMBERS:
        days = [at for at in spare if headings.is_day_column(table, at) and table.varies(at)]
        days = [at for at in days if not headings.is_booking(table.heading(at))]
        if days:
            yield (
                f"column {table.label(days[0])} is not applied; if the numbers are times on that "
                f"day, give columns={ends.on(days[:1]).option(table)['columns']}"
            )


def _missing_dates(proposal: Proposal) -> Iterator[str]:
    table, column = proposal.table, proposal.ends.first[0]
    if table.kinds[column] in MOMENTS:
        missing = table.rows.convert(column, lambda cell: bool(_NO_DATE.match(cell)))
        if missing.any() and not missing.all():
            day = _NO_DATE.findall(table.rows[missing].column(column)[0])[0]
            yield (
                f"{day}, the start of {table.rows.counted(missing)}, may stand for no date; "
                f"where={table.label(column)}!={day}* leaves them out"
            )


def _guessed_unit(proposal: Proposal) -> Iterator[str]:
    table, (start, length) = proposal.table, proposal.ends.pair
    if proposal.given.duration_unit or headings.unit_in(table.heading(length)):
        return
    starts, lengths = map(table.rows[:SAMPLE].column, (start, length))
    if proposal.options.duration_unit == "same" and all(map(_is_round_stamp, starts)):
        unit = "seconds" if len(starts[0]) == 10 else "milliseconds"
        yield f"took {table.title(length)} for {unit}; duration_unit sets another unit"
    has_seconds = any(re.search(r"\d:\d\d:(?!00)\d\d", cell) for cell in starts)
    if has_seconds and all(cell.count(":") == 1 for cell in lengths):
        yield (
            f"took {brief(lengths[0])} for hours and minutes; "
            "duration_unit=minutes takes it for minutes and seconds"
        )


def _is_round_stamp(cell: str) -> bool:
    """A Unix time in seconds that are whole minutes, or in milliseconds that are whole seconds."""
    return bool(re.fullmatch(r"1\d{9}(?:000)?", cell)) and (len(cell) > 10 or int(cell) % 60 == 0)


def _numbered_slots(proposal: Proposal) -> Iterator[str]:
    """From period 1 to period 2 are two lessons."""
    table, end = proposal.table, proposal.ends.second[-1]
    is_slot = table.kinds[end] == "whole" and headings.is_slot(table.heading(end))
    if is_slot and proposal.given.closed is None and not table.named("closed"):
        yield f"each interval stops short of its {table.title(end)}; closed=both includes it"


def _other_lengths(dataset: Dataset, proposal: Proposal, spare: list[int]) -> Iterator[str]:
    """A column of durations tells of a last day that counts, and of clocks in different zones."""
    table, axis, intervals = proposal.table, dataset.source.axis, dataset.graph.intervals
    if intervals is None or axis is None or axis.kind in ("number", "order"):
        return
    are_days = table.kinds[proposal.ends.second[-1]] == "date"
    rows = table.rows[: 25 * SAMPLE]
    spans = (intervals.hi - intervals.lo)[: len(rows)] - (axis.gap or 0)
    for at in (at for at in table.headed(headings.is_duration) if at in spare):
        unit = headings.unit_in(table.heading(at)) or ("days" if are_days else None)
        if unit is None and table.kinds[at] in NUMBERS:
            continue
        is_length = is_number if table.kinds[at] in NUMBERS else spelled_seconds
        known = rows.convert(at, is_length)
        top = replace(table, rows=rows[known])
        with suppress(InputError):
            options = proposal.options.having(duration_unit=unit or "hours")
            stated = read_durations(top, Ends((), (at,), True), "seconds", options)
            excess = np.array(stated, float) - spans[known]
            odd = np.round(excess / DAY) == 1 if are_days else np.abs(excess) >= _ZONE_STEP
            if odd.any() and not (are_days and proposal.given.closed):
                where = f"line {top.rows.lines[odd.argmax()]}: {table.title(at)}"
                yield (
                    f"{where} counts the last day too, which was left free; closed=both includes it"
                    if are_days
                    else f"{where} disagrees with the ends, which were read; times in different "
                    "zones need their offsets"
                )
