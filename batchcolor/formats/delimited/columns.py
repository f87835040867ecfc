"""Finds the columns with the ends. A table that offers two choices, or none, is refused."""

import re
from itertools import combinations, pairwise

from ...base.errors import InputError
from ..advice import Advice, Unsettled, each
from ..options import ReadOptions
from . import headings
from .cells import MOMENTS, NUMBERS, VALUES
from .clocks import clock_of
from .content import Content
from .durations import holds_durations
from .ends import Ends
from .headings import Pair, pairs_in, role_of
from .other_cells import likeliest_ends, list_advice
from .table import Table


def choose_ends(table: Table, content: Content | None, options: ReadOptions) -> Ends:
    if options.columns is not None:
        return _given(table, content, options)
    pairs = pairs_in(table.headings)
    pairs = [pair for pair in pairs if pair.role != "twins"] or pairs
    # Among three columns of fractions, the names a and b do not say which are an interval's ends.
    if all(pair.role == "twins" for pair in pairs) and table.kinds.count("decimal") > 2:
        pairs = []
    spans = [pair for pair in pairs if pair.role != "edges" and _holds(table, pair, VALUES)]
    links = [pair for pair in pairs if pair.role != "intervals" and pair not in spans]
    found: list[Ends] = []
    if content in (None, "intervals"):
        found += _named_intervals(table, spans) or _with_durations(table, links) or _moments(table)
        _refuse_parts(table, found, options)
    if content != "intervals":
        edges = [_ends_of(table, pair) for pair in [p for p in links if p.exact] or links]
        found += edges + (_trips(table, edges[0]) if edges and not found and not content else [])
    as_edges = content not in (None, "intervals")
    found = found or [_ends_of(table, pair) for pair in pairs if pair.exact or as_edges]
    if len(found) > 1:
        advice = [_choice(table, ends) for ends in found]
        raise Unsettled("more than one pair of columns could be meant", *advice)
    ends = found[0] if found else _by_place(table, content)
    return ends._replace(lasts=True) if options.duration_unit and not ends.in_one_cell else ends


def _choice(table: Table, ends: Ends) -> Advice:
    """Whole numbers under headings that we do not know need to be called intervals."""
    columns = ends.first[-1], ends.second[-1]
    is_open = table.kinds[columns[0]] == "whole" and role_of(table.headings, columns) is None
    return ends.advice(table) | ({"format": "intervals"} if is_open and not ends.lasts else {})


def _given(table: Table, content: Content | None, options: ReadOptions) -> Ends:
    named = [
        tuple(
            table.find(part, "columns")
            for part in ([name] if name.strip() in table.headings else name.split("+"))
        )
        for name in (options.columns or "").split(",")
    ]
    if len(named) == 1 and table.kinds[named[0][-1]] in ("span", "datetime"):
        return Ends(named[0], named[0])
    if len(named) != 2:
        raise InputError(f"columns: name two, with a comma between them; {table.choices()}")
    first, second = named
    if first[-1] == second[-1]:
        raise InputError("columns: the two ends need different columns")
    one, other = (headings.is_duration(table.heading(end[-1])) for end in named)
    lasts = other and not one and content in (None, "intervals")
    return Ends(first, second, lasts=lasts or options.duration_unit is not None)


def _holds(table: Table, pair: Pair, kinds: tuple[str, ...]) -> bool:
    return table.kinds[pair.first] in kinds and table.kinds[pair.second] in kinds


def _ends_of(table: Table, pair: Pair) -> Ends:
    # A guest arrives and then departs; a train departs and then arrives.
    either_way = pair.role == "twins" or "arr" in headings.key(table.headings[pair.first])
    return Ends((pair.first,), (pair.second,), not either_way)


def _named_intervals(table: Table, spans: list[Pair]) -> list[Ends]:
    """A pair of days and a pair of times make one choice together."""
    days = [p for p in spans if _holds(table, p, ("date",)) or _is_numbered_day(table, p)]
    times = [
        pair
        for pair in spans
        if _holds(table, pair, ("time",))
        or (_holds(table, pair, NUMBERS) and headings.is_clock(table.headings[pair.first]))
    ]
    if len(days) == len(times) == 1 and days != times:
        [day], [time] = days, times
        directed = _ends_of(table, day).directed
        return [Ends((day.first, time.first), (day.second, time.second), directed)]
    moments = [pair for pair in spans if _holds(table, pair, MOMENTS)]
    best = [pair for pair in spans if pair.exact] or moments or spans
    found = [_ends_of(table, pair) for pair in best]
    # From gate 1 to gate 5, between two times: such numbers do not outrank the times.
    if best and all(pair.role != "intervals" and pair not in moments for pair in best):
        found += _moments(table)
    return found


def _is_numbered_day(table: Table, pair: Pair) -> bool:
    return _holds(table, pair, ("whole",)) and headings.is_day(table.headings[pair.first])


def _refuse_parts(table: Table, found: list[Ends], options: ReadOptions) -> None:
    """start_hour and start_minute are no two choices, and a day needs the month beside it."""
    months = [at for at in table.headed(headings.is_month) if table.varies(at)]
    months = [at for at in months if table.heading(at) != options.batch_column]
    for side in ([ends.first[-1] for ends in found], [ends.second[-1] for ends in found]):
        numbers = [at for at in side if table.kinds[at] == "whole"]
        parts = {headings.unit_in(table.heading(at)): at for at in numbers}
        parts.pop(None, None)
        days = [at for at in numbers if headings.is_day(table.heading(at))]
        spread = sorted(months + days if days and months else parts.values())
        if len(spread) > 1:
            raise InputError(
                f"a date or time seems spread over {table.title(*spread)}; write "
                "it in one column, like 2026-03-14 09:30, or name the columns if they are whole"
            )


def _with_durations(table: Table, links: list[Pair]) -> list[Ends]:
    """`links` may be the ends of edges. Of those, start_node is no start."""
    nodes = [pair.first for pair in links if pair.role == "edges"]
    durations = [at for at in table.headed(headings.is_duration) if holds_durations(table, at)]
    others = [at for at in table.filled() if at not in durations + nodes]
    values = [at for at in others if table.kinds[at] in VALUES]
    starts = [at for at in values if headings.is_start(table.heading(at))] or [
        at
        for at in values
        if table.kinds[at] in MOMENTS or at in table.named("time", "timestamp", "t", "hour", "day")
    ]
    starts = [at for at in starts if not headings.is_booking(table.heading(at))] or starts
    # Beside a time of day, a date is that time's day and no start of its own.
    clocks = [at for at in starts if table.kinds[at] == "time" or at in table.named("time", "hour")]
    return [Ends((at,), (length,), lasts=True) for at in clocks or starts for length in durations]


def _moments(table: Table) -> list[Ends]:
    """Intervals by what the cells hold, whatever the columns are called."""
    kinds = table.kinds
    moments = [at for at in table.filled() if kinds[at] in MOMENTS]
    if [kinds[at] for at in moments] in (["date", "time"] * 2, ["time", "date"] * 2):
        one, other = (sorted(moments[at : at + 2], key=kinds.__getitem__) for at in (0, 2))
        return [Ends(tuple(one), tuple(other), False)]
    times = [at for at in moments if kinds[at] == "time"]
    pairs = combinations(times if len(times) > 1 else moments[:6], 2)
    # An edge list may give each edge a date and a time.
    found = [Ends((a,), (b,), False) for a, b in pairs if (a in times) == (b in times)]
    return found + [Ends((at,), (at,)) for at in table.filled() if kinds[at] == "span"]


def _trips(table: Table, edges: Ends) -> list[Ends]:
    """Beside an origin and a destination, two numbers such as 900 and 1130 may be times."""
    if not re.search("origin|from|von", headings.key(table.heading(edges.first[0]))):
        return []
    numbers = [
        at for at in table.filled() if table.kinds[at] == "whole" and at not in edges.columns
    ]
    clocks = [at for at in numbers if clock_of(set(table.rows.column(at))) == "digits"]
    return [Ends((one,), (other,)) for one, other in pairwise(clocks) if other == one + 1]


def _by_place(table: Table, content: Content | None) -> Ends:
    """No name or kind marks the ends, so they are the only two columns, or the first two."""
    kinds, filled = table.kinds, table.filled()
    if len(filled) < 2:
        raise table.rows.error(
            0,
            "this is no format that batchcolor knows, and as a table it has only one column",
            *each("delimiter", "space", "-", ":", "/"),
            *(Ends((at,), (at,)).advice(table) for at in filled if kinds[at] == "datetime"),
        )
    numbers = [at for at in filled if kinds[at] in NUMBERS]
    dated = any(kinds[at] == "date" for at in filled[:1])
    if len(numbers) == 2 and (content == "intervals" or (dated and not content)):
        return Ends((numbers[0],), (numbers[1],))
    first_two = Ends((filled[0],), (filled[1],))
    if content is None and table.named(*headings.TIMING):
        fits = False
    elif len(filled) == 2 or content == "intervals":
        fits = len(filled) == 2
    else:
        fits = content is not None or _are_weighted_edges(table, filled)
    if fits:
        return first_two
    problem = "it is not clear which two columns hold the ends of each edge or interval"
    raise Unsettled(f"{problem} ({table.choices()})", *_advice(table, content, first_two))


def _are_weighted_edges(table: Table, filled: list[int]) -> bool:
    """Whether the rows are two vertices of one kind, and then a weight or a time, or both."""
    one, other, *rest = (table.kinds[at] for at in filled)
    if one != other or one not in ("text", "whole") or len(rest) > 2 or set(rest) - set(VALUES):
        return False
    if table.headings and one == "whole":
        return table.says("weight")
    return filled[0] not in table.named(*headings.NAME)


def _advice(table: Table, content: Content | None, first_two: Ends) -> list[Advice]:
    """Two columns are advised only if they cannot be part of a longer list of vertices."""
    kinds, lists = table.kinds, list_advice(table) if content is None else []
    if lists and not table.headings and table.rows.widths.min() < table.rows.widths.max():
        return lists
    intervals: list[Advice] = []
    values = [at for at in table.filled() if kinds[at] in VALUES][:6]
    for one, other in sorted(
        combinations(values, 2), key=lambda ends: (ends[1] - ends[0], -ends[0])
    ):
        pair = Ends((one,), (other,)).advice(table)
        if kinds[one] in MOMENTS and kinds[other] in NUMBERS:
            intervals += [pair | {"duration_unit": unit} for unit in ("minutes", "hours", "days")]
        elif kinds[one] in NUMBERS and kinds[other] in NUMBERS:
            intervals.append(pair | {"format": "intervals"})
    ends = likeliest_ends(table) or first_two
    one, other = ends.columns
    # Two of many columns that nothing tells apart are no reading of the file.
    are_distinct = len(kinds) < 7 or len(set(table.headings)) == len(kinds)
    edges: list[Advice] = []
    if content is None and kinds[one] == kinds[other] and are_distinct:
        edges.append(ends.advice(table) | {"format": "edges"})
        if table.headings and kinds[one] == "whole":
            edges.append(ends.advice(table) | {"format": "bipartite"})
    return [*intervals[:1], *lists[:2], *edges, *lists[2:], *intervals[1:]]
