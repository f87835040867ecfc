"""Decides whether a table holds edges or intervals, and in which columns."""

import re
from typing import Literal, NamedTuple

import numpy as np

from ...base.errors import InputError
from ...graphs.arrays import Floats
from ..options import ReadOptions
from . import headings
from .cells import MOMENTS, NUMBERS, VALUES, whole_value
from .headings import Pair, pairs_in
from .table import Table

Content = Literal["edges", "intervals"]


class Ends(NamedTuple):
    """The columns of each end. An interval's end may take two: a date and a time."""

    first: tuple[int, ...]
    second: tuple[int, ...]
    #: False if only the values can tell which of the two is the start.
    directed: bool = True


def choose_columns(
    table: Table, content: Content | None, options: ReadOptions
) -> tuple[Content, Ends]:
    pairs = pairs_in(table.headings)
    for_intervals = any(
        getattr(options, name)
        for name in ("closed", "date_order", "overnight", "batch_column", "name_column")
    )
    if content is None and for_intervals and not any(pair.role == "edges" for pair in pairs):
        content = "intervals"
    if options.columns is not None:
        ends = _given(table, options.columns)
    else:
        ends = _by_name(table, pairs, content) or _by_kind(table, content)
    content = content or _content(table, ends, pairs)
    if content == "edges" and len(ends.first + ends.second) > 2:
        raise InputError("columns: an edge's end is one column; + joins a date and a time")
    return content, ends


def _given(table: Table, columns: str) -> Ends:
    names = columns.split(",")
    if len(names) != 2:
        raise InputError(f"name two columns, as in columns=1,2; {table.choices()}")
    first, second = (
        tuple(
            table.find(part, "columns")
            for part in ([name] if name.strip() in table.headings else name.split("+", 1))
        )
        for name in names
    )
    if first == second:
        raise InputError("columns: the two ends need different columns")
    return Ends(first, second)


def _by_name(table: Table, pairs: list[Pair], content: Content | None) -> Ends | None:
    def holds(pair: Pair, kinds: tuple[str, ...]) -> bool:
        return table.kinds[pair.first] in kinds and table.kinds[pair.second] in kinds

    pairs = [pair for pair in pairs if pair.role != "twins"] or pairs
    spans = [p for p in pairs if p.role != "edges" and holds(p, VALUES)]
    links = [p for p in pairs if p.role == "edges" or (p.role != "intervals" and p not in spans)]
    dates, times = ([p for p in spans if holds(p, (kind,))] for kind in ("date", "time"))
    found: list[Ends] = []
    if content != "edges" and len(dates) == len(times) == 1:
        found = [Ends((dates[0].first, times[0].first), (dates[0].second, times[0].second))]
    elif content != "edges":
        timed = table.matching("time$")
        clocks = [p for p in pairs if p.first in timed and not holds(p, MOMENTS)]
        if len(dates) == 1 and clocks:
            raise InputError(
                f"column {table.label(clocks[0].first)} holds no times such as 09:00; write them "
                f"so, or give {_option(table, _ends_of(table, dates[0]))} to use the dates alone"
            )
        best = [p for p in spans if p.exact] or [p for p in spans if holds(p, MOMENTS)] or spans
        found = [_ends_of(table, pair) for pair in best]
    if content != "intervals":
        found += [_ends_of(table, pair) for pair in [p for p in links if p.exact] or links]
    if not found:
        found = [_ends_of(table, p) for p in pairs if p.exact or content == "edges"]
    # Among three columns of fractions, the names a and b do not say which are an interval's ends.
    if all(pair.role == "twins" for pair in pairs) and table.kinds.count("decimal") > 2:
        return None
    if len(found) > 1:
        choices = " or ".join(_option(table, ends) for ends in found[:4])
        raise InputError(f"more than one pair of columns could be meant; give {choices}")
    return found[0] if found else None


def _ends_of(table: Table, pair: Pair) -> Ends:
    # A guest arrives and then departs; a train departs and then arrives.
    either_way = pair.role == "twins" or "arriv" in headings.key(table.headings[pair.first])
    return Ends((pair.first,), (pair.second,), not either_way)


def _by_kind(table: Table, content: Content | None) -> Ends:
    """The columns of a table whose header, if it has one, names no pair."""
    kinds = table.kinds
    # pandas and R write row numbers under an empty heading.
    used = [at for at, kind in enumerate(kinds) if kind != "empty"]
    used = used[1:] if table.headings[:1] == [""] and used[:1] == [0] else used
    if len(used) < 2:
        raise table.rows.error(
            0,
            "this is no format that batchcolor knows, and as a table it has only one column; "
            "give delimiter= if there are more, or format=",
        )
    if table.named(*headings.DURATION) and table.named(*headings.TIMING):
        raise InputError(f"an interval needs an end, not a duration; {table.choices()}")
    moments = [at for at in used if kinds[at] in MOMENTS]
    if content != "edges" and len(moments) > 1 and (content or table.headings or moments[0] < 2):
        if [kinds[at] for at in moments] in (["date", "time"] * 2, ["time", "date"] * 2):
            one, other = (sorted(moments[at : at + 2], key=kinds.__getitem__) for at in (0, 2))
            return Ends(tuple(one), tuple(other), False)
        times = [at for at in moments if kinds[at] == "time"]
        if len(times) == 2 or (len(moments) == 2 and not times):
            first, second = times or moments
            return Ends((first,), (second,), False)
    values = [at for at in used if kinds[at] in VALUES]
    if content == "intervals" and len(values) == 2:
        return Ends((values[0],), (values[1],))
    timed = content is None and table.named(*headings.TIMING)
    if not timed and (len(used) == 2 or (content != "intervals" and _has_weights(table, used))):
        return Ends((used[0],), (used[1],))
    raise InputError(
        "it is not clear which two columns hold the ends of each edge or interval; name them "
        f"with columns=FIRST,SECOND ({table.choices()}). Adjacency lists and matrices are not read"
    )


def _has_weights(table: Table, used: list[int]) -> bool:
    """Whether the rows are two vertices and then a weight, or a weight and a time."""
    rows, kinds = table.rows, table.kinds
    if len(used) > 4 or any(kinds[at] not in VALUES for at in used[2:]):
        return False
    if "decimal" in (kinds[used[0]], kinds[used[1]]) or used[0] in table.named(*headings.NAME):
        return False
    if kinds[used[0]] == "text" and kinds[used[1]] != "text":
        return False  # a name and two numbers
    if len(rows) == len(used) and rows.convert(used[0], {"0", "1"}.__contains__).all():
        return not all(set(rows.row(at)) <= {"0", "1"} for at in range(len(rows)))  # a matrix
    firsts = rows.codes_in(used[0])
    if np.bincount(firsts).max() > 1 or len(rows) < 3 or table.named("weight"):
        return True
    # One row for each vertex or job: neighbors in rows of any length, or an id and an interval.
    if kinds[used[2]] == "whole" and (len(used) == 4 or rows.widths.min() < rows.widths.max()):
        return False
    ends = _whole_pairs(table, used[1], used[2])
    numbered = kinds[used[0]] == "whole" and table.delimiter != " "
    return not (numbered and ends is not None and (ends[:, 0] < ends[:, 1]).all())


def _content(table: Table, ends: Ends, pairs: list[Pair]) -> Content:
    columns = ends.first[-1], ends.second[-1]
    kinds = {table.kinds[at] for at in columns}
    role = next((pair.role for pair in pairs if {pair.first, pair.second} == set(columns)), None)
    if role == "edges":
        return "edges"
    if kinds <= set(MOMENTS) or (role == "intervals" and kinds & set(VALUES)):
        return "intervals"
    if kinds <= set(NUMBERS):
        return "intervals" if "decimal" in kinds else _numbered_edges(table, columns, role)
    # Names with a time or a fraction in them are more likely values that could not be read.
    cells = [cell for at in columns for cell in table.rows[:20].column(at)]
    garbled = all(
        re.match(r"\W?\d+(?:[/:h-]\d|\.\d+ ?[^\d.]| \w+\.? \d)|\W?\d+\W$", c) for c in cells
    )
    if role == "intervals" or garbled or kinds & {"decimal", *MOMENTS}:
        raise table.rows.error(
            0,
            f"{_option(table, ends)} do not both hold numbers, dates or times that can be read; "
            "give format=edges if they name vertices, or other columns",
        )
    return "edges"


def _numbered_edges(table: Table, columns: tuple[int, int], role: str | None) -> Content:
    """Two whole numbers a row are edges, unless they could as well be intervals."""
    ends = _whole_pairs(table, *columns)
    says = " ".join([*table.comments.values(), *table.headings]).lower()
    if ends is None or re.search(r"\b(?:node|edge|vert(?:ex|ices)|graph|weight)", says):
        return "edges"
    rising = np.mean(ends[:, 0] <= ends[:, 1])
    ids = np.unique(ends)
    shared = len(ids) <= max(len(ends) + 1, 1.5 * len(ends))
    if rising < 0.75 or (rising < 1 and shared):
        return "edges"
    # Vertex numbers recur and leave few gaps, and white space is the custom of edge lists.
    gapless = ids[0] >= 0 and len(ids) >= 0.8 * ids[-1]
    customary = (table.delimiter in " \t" and not table.headings) or role == "either"
    signs = int(shared) + int(gapless) + int(customary)
    if signs < 2 or "interval" in says:
        raise InputError(
            "each row could be an edge or an interval; give format=edges or format=intervals, "
            "or add the header source,target or start,end"
        )
    if signs < 3 or role:
        table.warnings.append(
            "read as an edge list, though the rows would also fit format=intervals; "
            "format=edges confirms it"
        )
    return "edges"


def _whole_pairs(table: Table, first: int, second: int) -> Floats | None:
    """The rows that have whole numbers in both columns, if any do."""

    def value(cell: str) -> float:
        whole = whole_value(cell)
        return np.nan if whole is None else whole

    ends = np.column_stack([table.rows.convert(at, value, float) for at in (first, second)])
    ends = ends[~np.isnan(ends).any(axis=1)]
    return ends if len(ends) else None


def _option(table: Table, ends: Ends) -> str:
    # Where the names do not say which is the start, a table's own order is the likelier one.
    ordered = ends[:2] if ends.directed else sorted(ends[:2])
    return "columns=" + ",".join("+".join(map(table.label, end)) for end in ordered)
