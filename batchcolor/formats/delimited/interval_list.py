"""A table with one interval a row."""

import re
from typing import Any

import numpy as np

from ...base.errors import counted
from ...base.limits import Limits
from ...game.source import Axis, Column, Source
from ...graphs.arrays import Ints
from ...graphs.graph import Graph
from ...graphs.intervals import CLOSED
from ..advice import Unsettled, each
from ..building import best_names
from ..dataset import Dataset
from ..options import ReadOptions
from . import headings
from .arrival import in_waves
from .cells import MOMENTS, NUMBERS
from .day_columns import with_days
from .ends import Ends
from .placing import place
from .table import Table
from .times import Times, read_times
from .unapplied import check_missing_dates, refuse_unapplied, warn_of_other_counts


def read_intervals(table: Table, ends: Ends, options: ReadOptions, limits: Limits) -> Dataset:
    rows = table.rows
    limits.check("vertices", len(rows), "the graph")
    if table.delimiter == " " and table.headings:
        problem = "has more cells than the header; put quotes around a cell with spaces"
        rows.refuse(rows.widths > len(table.headings), problem)
    waves = _wave_column(table, options)
    if options.columns is None:
        refuse_unapplied(table, ends, waves, options)
    times = read_times(table, with_days(table, ends, options, waves), options)
    chromosomes = table.headed(
        lambda name: bool(re.search(headings.CHROMOSOME, headings.key(name)))
    )
    graph, axis = _placed(table, times, chromosomes[:1], options, limits)

    used = {*times.ends.columns, *chromosomes[:1], *table.named("closed"), waves}
    naming, names = _names(table, used, options.name_column)
    written: dict[Column, list[Any]] = {"start": times.written_starts, "end": times.written_stops}
    if naming is not None and names is None:
        written["label"] = rows.column(naming)
    used.add(naming)
    spare = [at for at in table.filled() if at not in used]
    if axis.kind in ("time", "week"):
        check_missing_dates(table, spare, "day" if axis.kind == "time" else "week")
    warn_of_other_counts(table)
    booked = table.headed(headings.is_booking)
    arrivals = tuple(table.label(at) for at in spare if table.kinds[at] in MOMENTS or at in booked)
    source = Source(None, _reading(table, times, chromosomes, options), written, axis, arrivals)
    dataset = Dataset(graph, names or list(range(1, len(rows) + 1)), table.warnings, source=source)
    if waves is not None:
        table.refuse_gaps(waves)
        with table.locating(cells := rows.column(waves)):
            dataset = in_waves(dataset, cells, table.title(waves), options, table.delimiter)
    elif options.batch_period:
        raise Unsettled("a period needs a column of dates", *each("batch_column", *arrivals))
    return dataset.described(reading=f"{dataset.source.reading}{table.unused(used)}")


def _reading(table: Table, times: Times, chromosomes: list[int], options: ReadOptions) -> str:
    ends, days = times.ends, times.ends.first[:-1]
    shared = bool(days) and (ends.lasts or days == ends.second[:-1])
    first, second = (table.title(*(end[-1:] if shared else end)) for end in ends[:2])
    if not days and table.kinds[ends.first[0]] in NUMBERS and times.axis.kind != "number":
        first += f" (as a {times.axis.kind})"
    how = f"from {first} {'lasting' if ends.lasts else 'to'} {second}"
    how = f"in {first}" if ends.in_one_cell else how
    has_unit = ends.lasts and options.duration_unit not in (None, "same")
    how += f" in {options.duration_unit}" if has_unit else ""
    how += f" on each {table.title(*days)}" if shared else ""
    how += f" on each {table.title(chromosomes[0])}" if chromosomes else ""
    return f"{counted(len(table.rows), 'interval')} {how}"


def _wave_column(table: Table, options: ReadOptions) -> int | None:
    if options.batch_column is not None:
        return table.find(options.batch_column, "batch_column")
    full = [at for at in table.named("wave") if table.rows.codes_in(at).all()]
    return next(iter(table.named("batch") + full), None)


def _placed(
    table: Table, times: Times, chromosomes: list[int], options: ReadOptions, limits: Limits
) -> tuple[Graph, Axis]:
    lanes = _groups(table, chromosomes[0]) if chromosomes else None
    intervals, empty, ranked = place(times.starts, times.stops, _closed(table, options), lanes)
    if empty.any():
        table.warnings.append(
            f"{counted(int(empty.sum()), 'zero-length interval')}, the first on line "
            f"{table.rows.lines[empty.argmax()]}: each overlaps nothing and is kept as an isolated "
            "vertex; with closed=both it would be a point"
        )
    if ranked:
        table.warnings.append("the ends do not fit 64-bit floats, so their ranks stand in for them")
    points = [(at, float(times.starts[at])) for at in np.flatnonzero(empty).tolist()]
    moved = ranked or (lanes is not None and lanes.any())
    axis = Axis(kind="order") if moved else times.axis.model_copy(update={"points": points})
    return Graph.from_intervals(intervals, limits), axis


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
    seen: dict[str, int] = {}
    table.refuse_gaps(column)
    return np.array([seen.setdefault(cell, len(seen)) for cell in table.rows.column(column)])


def _names(
    table: Table, used: set[int | None], option: str | None
) -> tuple[int | None, list[Any] | None]:
    """The column that names the rows, and its cells if they tell the rows apart."""
    rows = table.rows
    if option is not None:
        column = table.find(option, "name_column")
        table.refuse_gaps(column)
        return column, rows.column(column)
    texts = [at for at, kind in enumerate(table.kinds) if kind == "text" and at not in used]
    named = table.named(*headings.NAME) + table.headed(headings.is_id)
    candidates = [at for at in named + (texts if len(texts) == 1 else []) if at not in used]
    numbers = list(range(1, len(rows) + 1))
    for column in candidates:
        if (names := best_names(rows.column(column), numbers)) != numbers:
            return column, names
    # Names that repeat can still label a figure.
    labels = candidates + table.named(*headings.HOLDER)
    return next((at for at in labels if at in texts), None), None
