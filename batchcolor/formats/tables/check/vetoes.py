"""Named reasons not to read a table as proposed.

A *veto* says that a reading is wrong, so it is not even offered. A *doubt* says that it may be, and
offers the ways on. Both give way to a user who names the format or the columns.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from ....base.errors import brief
from ....graphs.arrays import distinct, pair_keys
from ...advice import Unsettled, each, users_own
from ...cells.kinds import DATA, MOMENTS, NUMBERS, kind_of, names_a_day
from ...cells.moments import DAY, is_weekday, moment, span
from ...options import ReadOptions
from ...rows import whole_number
from .. import headings
from ..headings import role_of
from ..propose.lists import (
    as_lists,
    enrolments,
    grouped_by,
    has_only_marks,
    likeliest_ends,
    list_advice,
)
from ..propose.times import used_columns
from ..read.days import SEVERAL_DAYS
from ..read.intervals import booked_rows, lacks_an_end
from ..read.lists import are_ticks, listed
from ..read.times import read_durations
from ..table import Ends, Table, key


@dataclass(frozen=True)
class Case:
    """A proposal, with the rows that it would read."""

    table: Table
    options: ReadOptions
    given: ReadOptions
    #: Whether an option, the file's name or its counts say what the rows are.
    is_declared: bool

    @cached_property
    def ends(self) -> Ends:
        return Ends.of(self.table, self.options)

    @property
    def has_ends(self) -> bool:
        return self.options.format in ("edges", "bipartite", "intervals")


def veto(case: Case) -> str | None:
    vetoes = (times_left_unused, times_as_vertices, unit_contradicted, paperwork_as_an_end)
    return next(filter(None, (test(case) for test in vetoes)), None) if case.has_ends else None


def refuse_doubts(case: Case) -> None:
    kind, given = case.options.format, case.given
    if kind == "intervals":
        days_in_subtitles(case)
    if given.columns is not None:
        return
    if kind == "intervals":
        for doubt in (rows_repeat, zones_differ, weeks_differ, start_is_later, last_day_counts):
            doubt(case)
    elif kind == "cliques":
        labels_as_vertices(case)
    elif case.has_ends:
        for doubt in (mostly_no_edges, split_brackets, list_in_a_cell, more_vertices, more_numbers):
            doubt(case)
        if given.format is None:
            shared_numbers(case)
            every_pair_listed(case)


def times_left_unused(case: Case) -> str | None:
    """Named ends of edges may stand beside times that can be read, unless those are of trips."""
    table, ends, own = case.table, case.ends, users_own(case.given)
    kinds, role = table.kinds, role_of(table.headings, ends.pair)
    is_timed = kinds[ends.first[-1]] not in (*NUMBERS, "text") or ends.lasts or role == "intervals"
    if own.columns or own.format or (case.is_declared and not case.given.format):
        return None
    if case.options.format == "intervals" and is_timed:
        return None
    spare = [
        at for at in table.filled() if at not in (*ends.columns, *table.headed(headings.is_booking))
    ]
    times = [at for at in spare if kinds[at] in (*MOMENTS, "span")]
    lengths = [at for at in table.headed(headings.is_duration) if at in spare]
    has_pair = len(times) > 1 and sorted(kinds[at] for at in times) != ["date", "time"]
    if not (has_pair or (times and lengths) or any(kinds[at] == "span" for at in times)):
        return None
    are_read = all(kind_of(cell) in DATA for at in times for cell in set(table.rows.column(at)))
    if role is not None and are_read and not table.headed(headings.is_of_trips):
        return None
    return f"the times in {table.title(*times)} would be left unused"


def times_as_vertices(case: Case) -> str | None:
    table, columns = case.table, case.ends.pair
    if case.options.format == "intervals" or users_own(case.given).format or not case.given.format:
        return None
    cells = [cell for at in columns for cell in table.rows[:20].column(at) if cell]
    is_named = role_of(table.headings, columns) in ("intervals", "either")
    pattern = r"\d\D+\d| ?[Uu]hr" if is_named else r"\d:\d\d|\D(?:19|20)\d\d\b"
    are_garbled = 2 * sum(bool(re.search(pattern, cell)) for cell in cells) >= len(cells)
    are_times = are_garbled or any(table.kinds[at] in (*MOMENTS, "span") for at in columns)
    return "times would be taken for vertices" if are_times else None


def unit_contradicted(case: Case) -> str | None:
    if users_own(case.given).duration_unit or not case.options.duration_unit:
        return None
    unit = headings.unit_in(heading := case.table.heading(case.ends.second[-1]))
    return None if unit in (None, case.options.duration_unit) else f"{heading} counts {unit}"


def paperwork_as_an_end(case: Case) -> str | None:
    """From booked_on to arrival is no stay, though from created to closed is a ticket's life."""
    titles = list(map(case.table.heading, case.ends.pair))
    if case.options.format != "intervals" or users_own(case.given).columns or case.ends.lasts:
        return None
    for one, other in (titles, titles[::-1]):
        if headings.is_booking(one) and headings.is_start(other) and not headings.is_start(one):
            return f"{one} is no end of what begins at {other}"
    return None


def days_in_subtitles(case: Case) -> None:
    """Times with no day, between comments or rows that may name one."""
    table, ends, rows = case.table, case.ends, case.table.rows
    if len(ends.first) > 1 or table.kinds[ends.first[0]] in ("date", "datetime"):
        return
    lacking = lacks_an_end(rows, ends)
    lines = rows.lines[~lacking]
    notes = {line: text.strip("#%/ :") for line, text in table.comments.items()}
    if case.options.time_format == "number":
        notes = {}
    if users_own(case.given).skip_incomplete is None:
        subtitles = (
            at for at in np.flatnonzero(lacking)[:200] if sum(map(bool, rows.row(at))) == 1
        )
        notes |= {rows.lines[at]: "".join(rows.row(at)) for at in subtitles}
    for line, text in notes.items() if len(lines) else ():
        words = re.findall(r"[\w./-]+", text)[:20]
        parts = [part for part in (*words, *map(" ".join, pairwise(words))) if len(part) > 3]
        if lines[0] < line < lines[-1] and any(map(names_a_day, [text, *parts])):
            raise Unsettled(f"line {line}: {brief(text)} names a day; write the days in a column")


def rows_repeat(case: Case) -> None:
    """A row may say weekly, or have a term's first and last date beside days such as MWF."""
    table, rows = case.table, case.table.rows
    repeats = {at: rows.convert(at, headings.says_yes) for at in table.named(*headings.REPEAT)}
    for at in table.named(*headings.DAY) if table.kinds[case.ends.first[0]] == "date" else ():
        if table.kinds[at] == "text":
            repeats[at] = rows.convert(at, lambda cell: bool(SEVERAL_DAYS.search(cell)))
    for at, wrong in repeats.items():
        problem = f"repeats, by column {table.label(at)}, and a row is read only once"
        rows.refuse(wrong, problem, case.ends.option(table))


def zones_differ(case: Case) -> None:
    table, column = case.table, case.ends.first[-1]
    start = moment(max(table.rows[:20].column(column)))
    is_local = start is not None and start.seconds is not None and start.zone is None
    zones = {
        cell for at in table.headed(headings.is_zone) for cell in table.rows.column(at) if cell
    }
    if is_local and len(zones) > 1 and "utc" not in headings.words(table.heading(column)):
        one, other, *_ = map(brief, sorted(zones))
        raise Unsettled(
            f"the rows name the time zones {one} and {other}; write each time with its offset, "
            "such as +01:00, or remove that column if the times are all in one zone"
        )


def weeks_differ(case: Case) -> None:
    """Weekdays, and small numbers, may begin again in each week or year."""
    table, ends = case.table, case.ends
    [cell] = table.rows[:1].column(ends.first[0])
    start = moment((span(cell) or [cell])[0])
    for at in table.named(*headings.PERIOD) if len(ends.first) == 1 else ():
        if start and is_weekday(start.day) and table.varies(at):
            raise Unsettled(
                f"the ends have only weekdays, and {table.title(at)} says that the weeks differ; "
                "write the days as dates, or in a column of their own"
            )
        if table.kinds[ends.first[0]] != "whole" or at in used_columns(table, case.options):
            continue
        starts = table.rows.convert(ends.first[0], whole_number, int).tolist()
        pairs = sorted(set(zip(starts, table.rows.column(at), strict=True)))
        runs = [period for period, _ in groupby(period for _, period in pairs)]
        follows = len(pairs) == len(set(starts)) and len(runs) == len(set(runs))
        spare = [column for column in table.filled() if column not in ends.columns]
        has_day = any(headings.is_day_column(table, column) for column in spare)
        if max(starts) <= 366 and not (follows or has_day):
            problem = f"the numbers may begin again with each {table.title(at)}"
            raise Unsettled(problem, ends.on([at]).option(table), ends.option(table))


def start_is_later(case: Case) -> None:
    """By a wait, or by a time of day that the table lacks."""
    table, ends, options = case.table, case.ends, case.options
    for at in table.headed(headings.is_wait) if ends.lasts else ():
        raise Unsettled(f"each row may start later, by {table.title(at)}", ends.option(table))
    are_dates = table.kinds[ends.first[-1]] == "date" or options.time_format == "yyyymmdd"
    if are_dates and ends.lasts and case.given.duration_unit is None:
        lengths = read_durations(booked_rows(table, ends, options), ends, "seconds", options)
        if any(length % DAY for length in lengths):
            problem = "the starts have no time of day, so each would begin at midnight"
            raise Unsettled(problem, ends.option(table))


def last_day_counts(case: Case) -> None:
    table, end = case.table, case.ends.second[-1]
    is_last_day = table.kinds[end] == "date" and "last" in headings.words(table.heading(end))
    if is_last_day and case.given.closed is None:
        problem = f"the day under {table.title(end)} may belong to its interval"
        raise Unsettled(problem, *each("closed", "both", "left"))


def labels_as_vertices(case: Case) -> None:
    """A column may name the rows, or say more about their names, and hold no vertices."""
    table, given = case.table, case.given
    if given.name_column is not None and table.headings and len(table.filled()) > 2:
        name = table.find(given.name_column, "name_column")
        others = [at for at in table.filled() if at != name]
        stems = {re.sub(r"\d+$", "", key(table.heading(at))) for at in others}
        is_long = len(distinct(table.rows.codes_in(name))) < len(table.rows)
        if is_long and len(stems) > 1 and not are_ticks(table.headings, table.rows):
            each_one = [Ends((name,), (at,)).option(table) for at in others]
            attended = [
                found for found in enrolments(table) if {"columns": found["columns"]} in each_one
            ]
            raise Unsettled(
                "it is not clear which column holds the vertices", *attended or each_one
            )
    if given.format is None and given.name_column is None:
        rows = listed(table)
        heads, seconds = rows.column(0), filter(None, rows[:200].column(1))
        counts_rows = len(rows) > 5 and (np.diff(rows.convert(0, whole_number, int)) == 1).all()
        is_apart = np.isin(rows.cells()[1], rows.codes_in(0)).sum() == len(rows) > 2
        makes = [{re.sub(r"\d", "0", cell) for cell in cells} for cells in (heads[:200], seconds)]
        if counts_rows or (is_apart and makes[0].isdisjoint(makes[1])):
            problem = "the first cell of a row may be its name, or one of its vertices"
            raise Unsettled(
                problem, {"format": "cliques", "name_column": "1"}, {"format": "cliques"}
            )


def mostly_no_edges(case: Case) -> None:
    """Most text has some lines of two words. An edge list has few others, or lists its vertices."""
    rows = case.table.rows
    lone = rows.widths == 1
    is_odd = lone & rows.convert(0, lambda cell: bool(re.search(r"[:=<>{}]|^\[", cell)))
    strangers = lone & ~np.isin(rows.codes_in(0), rows[~lone].cells()[1])
    is_text = case.table.kinds[0] == "text" and strangers.mean() > 0.5
    if not case.is_declared and (is_text or is_odd.sum() > len(rows) / 5):
        line = rows.lines[(is_odd if is_odd.any() else strangers).argmax()]
        raise Unsettled(
            f"this is no format that batchcolor knows: line {line} and many others are no edge. "
            "If each is a vertex of an edge list, give the format"
        )


def split_brackets(case: Case) -> None:
    """Cut at its comma, edge(1,2) would give the vertices `edge(1` and `2)`."""
    top = case.table.rows[:200]
    opens, closes = (
        top.convert(at, lambda cell: sum(map(cell.count, "([{}])")) % 2 == 1)
        for at in case.ends.pair
    )
    if (opens & closes).mean() > 0.5:
        top.refuse(opens & closes, "is in brackets; write each pair without them")


def list_in_a_cell(case: Case) -> None:
    """A second end such as "Bio, Chem" is a list if its parts are vertices, or recur in others."""
    table, (first, second) = case.table, case.ends.pair
    if table.kinds[second] != "text" or not re.search("[,;|]", "".join(table.rows.column(second))):
        return
    firsts, seconds = set(table.rows.column(first)), table.rows.column(second)
    lists = {cell: {part.strip() for part in re.split("[,;|]", cell)} for cell in seconds}
    known, members = firsts | set(seconds), set[str]().union(*lists.values())
    is_ragged = len(set(map(len, lists.values())) - {1}) > 1 or re.search("[;|]", "".join(lists))
    do_recur = is_ragged and len(members) < sum(map(len, lists.values()))
    for cell, parts in lists.items():
        is_list = parts <= known or len(parts & firsts) > 1 or do_recur
        if is_list and len(parts) > 1 and cell not in firsts:
            advice = [as_lists(table, "adjacency")] * bool(members & firsts)
            people = [at for at in (first, second) if headings.is_person(table.heading(at))]
            names = people or ([first] if advice else [first, second])
            advice += [grouped_by(table, at) | case.ends.option(table) for at in names]
            raise table.rows.error(seconds.index(cell), f"{brief(cell)} is a list", *advice)


def _beside_the_ends(case: Case) -> list[int]:
    """The other columns, unless the header or a declaration says that they hold no vertices."""
    table = case.table
    is_named = role_of(table.headings, case.ends.pair) not in (None, "twins")
    if is_named or (case.is_declared and not _is_uneven(table)):
        return []
    return [at for at in table.filled() if at not in case.ends.pair]


def _is_uneven(table: Table) -> bool:
    return not table.headings and bool(4 < table.rows.widths.max() > table.rows.widths.min())


def more_vertices(case: Case) -> None:
    """As when exam3 follows exam1 and exam2, or another column has the names that those have."""
    table, rows, columns = case.table, case.table.rows, case.ends.pair
    if not (rest := _beside_the_ends(case)):
        return
    if len(rows) > 2 and has_only_marks(table, [*columns, *rest[1:]]):
        raise Unsettled("a table of 0 and 1 that is no adjacency matrix", *list_advice(table))
    problem, texts = (
        "more than two columns hold vertices",
        [at for at in rest if table.kinds[at] == "text"],
    )
    if table.headings:
        stem, *stems = (
            re.sub(r"\d+$", "", table.heading(at).lower()) for at in (columns[0], *rest)
        )
        if stem and stem in stems:
            raise Unsettled(problem, *list_advice(table))
        vertices = np.concatenate([rows.codes_in(at) for at in columns])
        for codes in map(rows.codes_in, texts):
            if np.isin(codes[codes > 0], vertices).mean() >= 0.5:
                raise Unsettled(problem, *list_advice(table), {"format": "edges"})
    elif (texts or _is_uneven(table)) and (advice := list_advice(table)):
        raise rows.error(int(rows.widths.argmax()), "this row is more than one edge", *advice)


def more_numbers(case: Case) -> None:
    """With no header, a third number may be a weight, a vertex, or the end of an interval."""
    table, rows, rest = case.table, case.table.rows, _beside_the_ends(case)
    has_text = any(table.kinds[at] == "text" for at in rest)
    if (
        not rest
        or table.headings
        or has_text
        or _is_uneven(table)
        or table.says("weight|unweighted")
    ):
        return
    as_edges = {"format": "edges"}
    if len(rows) > 5 and rows.widths.min() > 2 and (likelier := likeliest_ends(table)):
        problem = f"the edges may be between {' and '.join(map(table.title, likelier.columns))}"
        raise Unsettled(problem, likelier.option(table) | as_edges, as_edges, *list_advice(table))
    columns = case.ends.pair
    if any(table.kinds[at] != "whole" for at in (*columns, *rest)):
        return
    ends, others = table.whole_numbers(*columns), table.whole_numbers(*rest)
    if lists := list_advice(table):
        vertices, more = (np.unique(part[~np.isnan(part)]) for part in (ends, others))
        numbers = np.union1d(vertices, more)
        fill_gaps = len(more) > 1 and numbers[-1] - numbers[0] < len(numbers)
        are_among = np.mean((vertices[0] <= more) & (more <= vertices[-1] + 1)) >= 0.5
        # The last of a sorted list may be far above the others; otherwise only a weight is.
        are_among &= bool(more[-1] <= 1.25 * vertices[-1] + 2 or (ends[:, 1] < others[:, 0]).all())
        are_padded = any(re.match(r"0\d", cell) for cell in rows[:200].column(rest[0]))
        is_uneven = rows.widths.min() < rows.widths.max()
        # In many rows, further vertices would spread as the first two do, and weights need not.
        are_varied = 4 * len(more) >= min(len(vertices), len(rows))
        are_varied &= len(rows) < 50 or bool(more[-1] >= 0.75 * vertices[-1])
        if (are_varied and (fill_gaps or are_among)) or are_padded or is_uneven:
            problem = "the numbers after the first two of a row could be weights or more vertices"
            if not are_padded and (len(rest) == 1 or not is_uneven):
                lists.append(as_edges)
            raise Unsettled(problem, *lists)
    ids, starts, stops = ends[:, 0], ends[:, 1], others[:, 0]
    has_ids = len(rest) == 1 and len(np.unique(ids)) == len(rows) > 2
    # A time since 1970 beside small numbers is an edge's, and no end of theirs.
    may_be_ends = (starts < stops).all() and stops.min() < 10**5 * (starts.max() + 1)
    if has_ids and may_be_ends and (table.delimiter != " " or np.isin(starts, ids).mean() < 0.5):
        problem = "each row could be an edge and its weight, or an id and an interval"
        as_intervals = Ends((columns[1],), (rest[0],)).option(table) | {"format": "intervals"}
        raise Unsettled(problem, as_intervals, as_edges)


def shared_numbers(case: Case) -> None:
    """A list that calls itself bipartite may number each side from 1."""
    firsts, seconds = map(case.table.rows.codes_in, case.ends.pair)
    says_so = case.options.format == "edges" and case.table.says("bipartite|two-mode")
    if says_so and np.isin(firsts, seconds).any():
        problem = "the file says that it is bipartite, and its two columns share names"
        raise Unsettled(problem, *each("format", "bipartite", "edges"))


def every_pair_listed(case: Case) -> None:
    """A matrix that is written one entry a row also lists the pairs that are no edge."""
    table, rows = case.table, case.table.rows
    one, other = map(rows.codes_in, case.ends.pair)
    for at in (at for at in table.filled() if at > max(case.ends.pair)):
        is_no = rows.convert(at, lambda cell: cell.lower() in ("0", "0.0", "no", "false"))
        if (is_no := is_no & (one != other)).any():
            size = len(distinct(np.concatenate([one, other])))
            pairs = pair_keys(np.minimum(one, other), np.maximum(one, other))[one != other]
            if size > 3 and 2 * len(distinct(pairs)) == size * (size - 1):
                no = rows[is_no].column(at)[0]
                advice = {"where": [f"{table.label(at)}!={no}"]}, {"format": "edges"}
                rows.refuse(is_no, "may say that it is no edge, as every pair is listed", *advice)
