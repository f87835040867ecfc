"""A table with one interval a row."""

import re
from bisect import bisect_left
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....base.errors import InputError, counted
from ....base.limits import Limits
from ....game.source import Axis, Source
from ....graphs.arrays import Floats, Ints
from ....graphs.graph import Graph
from ....graphs.intervals import CLOSED, Intervals
from ...advice import Advice, each
from ...arrival import in_waves, on_one_scale
from ...cells.kinds import LOST, NUMBERS, as_label, kind_of, names_a_day
from ...cells.numbers import Exact
from ...dataset import Dataset
from ...options import ReadOptions, refuse
from ...rows import Rows
from ..table import Ends, Table
from .days import joined
from .times import Times, is_split_date, read_times

_PLACEHOLDER = re.compile(r"(?i)|[-–—?.]+|n/?a|nan|nat|null|none|\\N|tb[acd]|unknown")
_ROOMY = 2.0**51


def read_intervals(table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    ends = Ends.of(table, options)
    table = booked_rows(table, ends, options)
    rows = table.rows
    limits.check("vertices", len(rows), "the graph")
    if table.delimiter == " " and table.headings:
        problem = "has more cells than the header; put quotes around a cell with spaces"
        rows.refuse(rows.widths > len(table.headings), problem)
    times = read_times(table, ends, options)
    graph, axis, warnings = _placed(table, times, options, limits)
    names: list[Any] = table.row_numbers()
    if options.name_column is not None:
        names = table.cells(table.find(options.name_column, "name_column"))
    written: Any = dict(zip(("start", "end"), times.written, strict=True))
    source = Source(None, _reading(table, ends, times.axis, options), written, axis)
    dataset = Dataset(graph, names, [*table.warnings, *warnings], source=source)
    if options.batch_column is not None:
        column = table.find(options.batch_column, "batch_column")
        with table.locating(cells := table.cells(column)):
            dataset = in_waves(dataset, cells, table.title(column), options, table.delimiter)
    return _as_bookings(dataset, table, options, limits)


def read_roster(table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    """People down, days across, and hours such as 09:00-17:00 in the cells."""
    rows, days = table.rows, [at for at in table.headed(names_a_day) if at]
    cells = [
        (rows.lines[at], [row[0], table.headings[day], row[day]])
        for at, row in enumerate(map(rows.row, range(len(rows))))
        for day in days[: bisect_left(days, len(row))]
        if row[day]
    ]
    if not any(re.search(r"\d", hours) for _, (_, _, hours) in cells):
        raise InputError("a roster has days in its header, and hours such as 09:00-17:00 below")
    lines, shifts = zip(*cells, strict=True)
    table = Table(
        replace(Rows.of(shifts), lines=np.array(lines)), ["name", "day", "hours"], table.warnings
    )
    table = table.without(has_no_time(table.rows, (2,)), "with no hours", "cell")
    dataset = read_intervals(table, options.having(columns="day+hours"), limits)
    return dataset.described(written=dataset.source.written | {"label": table.rows.column(0)})


def booked_rows(table: Table, ends: Ends, options: ReadOptions) -> Table:
    """Applies `skip_incomplete` and `unique_column`. Each row that is left has its ends."""
    rows, days = table.rows, ends.first[:-1]
    if not days:
        refuse(options, "ends that have no column of days", "all_day")
    incomplete = lacks_an_end(rows, ends) & ~(is_whole_day(rows, ends) & bool(options.all_day))
    if incomplete.any() and not options.skip_incomplete:
        at = int(incomplete.argmax())
        cells = {column: rows[at : at + 1].column(column)[0] for column in ends.columns}
        column = min(cells, key=lambda column: not _PLACEHOLDER.fullmatch(cells[column]))
        advice: list[Advice] = [{"skip_incomplete": True}]
        if column in days and all(cells[time] for time in ends.pair):
            advice.insert(0, {"fill_down": table.label(*days)})
        elif is_whole_day(rows, ends)[at]:
            advice += each("all_day", "inclusive", "exclusive")[: 1 + (days != ends.second[:-1])]
        what = "no time" if cells[column] else "nothing"
        rows.refuse(incomplete, f"has {what} in column {table.label(column)}", *advice)
    table = table.without(incomplete, "with no start or no end")
    for column in ends.columns:
        table.cells(column, blanks=True)
    if options.unique_column is None:
        return table
    table.cells(column := table.find(options.unique_column, "unique_column"), blanks=True)
    return table.without(are_repeats(table.rows, column, ends), "that an earlier one has")


def lacks_an_end(rows: Rows, ends: Ends) -> NDArray[np.bool_]:
    gaps = [rows.saying(at, _PLACEHOLDER.fullmatch) for at in ends.columns]
    lacks: NDArray[np.bool_] = np.any(gaps, axis=0) | has_no_time(rows, ends.pair)
    return lacks


def has_no_time(rows: Rows, columns: tuple[int, ...]) -> NDArray[np.bool_]:
    """As in a row of units, a subtitle or a payment."""

    def is_words(cell: str) -> bool:
        return not (re.search(r"\d", cell) or LOST.fullmatch(cell) or kind_of(cell) == "date")

    return np.asarray(np.all([rows.saying(at, is_words) for at in columns], axis=0))


def is_whole_day(rows: Rows, ends: Ends) -> NDArray[np.bool_]:
    """Whether a row has the day on which it starts, and neither time."""
    fits = [(rows.codes_in(at) == 0) == (at in ends.pair) for at in (*ends.first, ends.second[-1])]
    return np.asarray(np.all(fits, axis=0) & (len(ends.first) > 1 and not ends.lasts))


def are_repeats(rows: Rows, column: int, ends: Ends) -> NDArray[np.bool_]:
    """Whether an earlier row has the same id and the same ends."""
    codes = np.column_stack([rows.codes_in(at) for at in (column, *ends.columns)])
    repeats: NDArray[np.bool_] = codes[:, 0] > 0
    repeats &= np.bincount(codes[:, 0])[codes[:, 0]] > 1
    suspects = np.flatnonzero(repeats)
    repeats[suspects[np.unique(codes[suspects], axis=0, return_index=True)[1]]] = False
    return repeats


def _reading(table: Table, ends: Ends, axis: Axis, options: ReadOptions) -> str:
    days = () if is_split_date(table, ends.first) else ends.first[:-1]
    shared = days if ends.lasts or days == ends.second[:-1] else ()
    first, second = (table.title(*(at for at in end if at not in shared)) for end in ends[:2])
    if len(ends.first) == 1 and options.time_format and axis.kind != "number":
        first += f" (as a {axis.kind})"
    how = f"from {first} {'lasting' if ends.lasts else 'to'} {second}"
    how = f"in {first}" if ends.in_one_cell else how
    how += f" on each {table.title(*shared)}" if shared else ""
    if options.group_column is not None:
        how += f" on each {table.title(*table.find_all(options.group_column, 'group_column'))}"
    how += f", at least {options.gap} apart" if axis.gap else ""
    return f"{counted(len(table.rows), 'interval')} {how}"


def _as_bookings(dataset: Dataset, table: Table, options: ReadOptions, limits: Limits) -> Dataset:
    """Applies `pool_column` and `cancelled_column`."""
    written, reading, facts = dict(dataset.source.written), dataset.source.reading, {}
    if options.pool_column is not None:
        columns = table.find_all(options.pool_column, "pool_column")
        facts["pools"], written["pool"] = _numbered(table, columns).tolist(), joined(table, columns)
        pools = counted(len(set(facts["pools"])), "pool")
        reading = f"{reading}, in {pools} by {table.title(*columns)}"
    if options.cancelled_column is not None:
        column = table.find(options.cancelled_column, "cancelled_column")
        cells = ["" if _PLACEHOLDER.fullmatch(c) else c for c in table.cells(column, blanks=True)]
        if table.kinds[column] in NUMBERS and set(cells) == {"0", "1"}:
            label = table.label(column)
            raise InputError(f"cancelled_column: {label} says whether, not when; where={label}=0")
        with table.locating(written["wave"], cells):
            booked, cancelled = on_one_scale(written["wave"], cells, options, table.delimiter)
        early = [b is not None and b < a for a, b in zip(booked, cancelled, strict=True)]
        table.rows.refuse(np.array(early), "is cancelled before it is booked")
        written["cancelled"] = cells
        facts |= {"booked": booked, "cancelled": cancelled}
        reading = f"{reading}, {sum(map(bool, cells)):,} cancelled by {table.title(column)}"
    dataset = dataset.described(written=written, reading=reading)
    return dataset.with_bookings(limits, **facts) if facts else dataset


def _numbered(table: Table, columns: tuple[int, ...]) -> Ints:
    """For each row, the number of its values in these columns, in order of first appearance."""
    cells, seen = list(zip(*map(table.cells, columns), strict=True)), dict[object, int]()
    numbers = {
        own: seen.setdefault(tuple(map(as_label, own)), len(seen)) for own in dict.fromkeys(cells)
    }
    return np.array([numbers[own] for own in cells])


def _placed(
    table: Table, times: Times, options: ReadOptions, limits: Limits
) -> tuple[Graph, Axis, list[str]]:
    (starts, stops), lanes, warnings = times.values, np.zeros(len(table.rows), int), []
    if options.group_column is not None:
        lanes = _numbered(table, table.find_all(options.group_column, "group_column"))
    intervals, empty, ranked = _on_floats(starts, stops, _closed(table, options), lanes)
    if empty.any():
        warnings.append(
            f"{table.rows.counted(empty, 'zero-length interval')}: each overlaps nothing and is "
            "kept as an isolated vertex; with closed=both it would be a point"
        )
    if ranked:
        warnings.append("the ends do not fit 64-bit floats, so their ranks stand in for them")
    points = [(at, float(starts[at])) for at in np.flatnonzero(empty).tolist()]
    axis = times.axis.model_copy(update={"points": points})
    moved = ranked or lanes.any()
    return Graph.from_intervals(intervals, limits), Axis(kind="order") if moved else axis, warnings


def _closed(table: Table, options: ReadOptions) -> Ints:
    """Each row's code in `CLOSED`. A column may stand for the option, under its name."""
    codes: dict[str, int] = {name: code for code, name in enumerate(CLOSED)}
    for column in table.named("closed") if options.closed is None else ():
        found: Ints = table.rows.convert(column, lambda cell: codes.get(cell.lower(), -1), int)
        if found.max() >= 0:
            table.rows.refuse(found < 0, f"must have one of {', '.join(CLOSED)} under closed")
            return found
    return np.full(len(table.rows), codes[options.closed or "left"])


def _on_floats(
    starts: list[Exact], ends: list[Exact], closed: Ints, lanes: Ints
) -> tuple[Intervals, NDArray[np.bool_], bool]:
    """The intervals, which of them were empty, and whether ranks had to stand in for the ends.

    Intervals in different `lanes` never meet, so each lane is moved past the one before it.
    An empty interval meets nothing, so it is moved past them all.
    """
    exact = starts + ends
    points = np.array(list(map(float, exact)))
    sizes = np.abs(points)
    moves = bool(lanes.any())
    ranked = (
        len(set(exact)) != len(np.unique(points))
        or bool(((sizes > 1e150) | ((sizes > 0) & (sizes < 1e-150))).any())
        or (moves and bool((points % 1).any()))
    )
    empty = np.array([start == end for start, end in zip(starts, ends, strict=True)])
    empty &= closed != CLOSED.index("both")
    if not ranked and (moves or empty.any()):
        ranked = sizes.max() * (2 * lanes.max() + 2) > _ROOMY
    if ranked:
        rank = {value: at for at, value in enumerate(sorted(set(exact)))}
        points = np.array([rank[value] for value in exact], np.float64)
    lo, hi = points.reshape(2, -1)
    if moves:
        shifts = _shifts(lo, hi, lanes)
        lo, hi = lo + shifts, hi + shifts
    lo[empty] = np.floor(hi.max()) + 1 + 2 * np.arange(empty.sum())
    hi[empty] = lo[empty] + 1
    return Intervals.from_arrays(lo, hi, closed), empty, bool(ranked)


def _shifts(lo: Floats, hi: Floats, lanes: Ints) -> Floats:
    lowest, highest = np.full(lanes.max() + 1, np.inf), np.full(lanes.max() + 1, -np.inf)
    np.minimum.at(lowest, lanes, lo)
    np.maximum.at(highest, lanes, hi)
    steps = np.concatenate([[0], highest[:-1] + 1 - lowest[1:]])
    shifts: Floats = np.cumsum(steps)[lanes]
    return shifts
