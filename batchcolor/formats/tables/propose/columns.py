"""Finds the columns that could hold the ends of each edge or interval."""

import re
from itertools import combinations, pairwise

from ...advice import Advice, Unsettled, each
from ...cells.durations import spelled_seconds
from ...cells.kinds import MOMENTS, NUMBERS, VALUES, clock_of, kind_of
from ...options import OF_INTERVALS, Format, ReadOptions
from .. import headings
from ..headings import Pair, pairs_in
from ..proposal import Proposal
from ..read.times import is_split_date
from ..table import Ends, Table, key
from .lists import attended, grouped_by, has_only_marks, likeliest_ends, list_advice


def candidates(proposal: Proposal) -> list[Ends]:
    """At least one. An option that only intervals have settles the format too."""
    table, given, pairs = proposal.table, proposal.given, pairs_in(proposal.table.headings)
    is_implied = any(getattr(given, name) for name in OF_INTERVALS)
    if is_implied and not (proposal.is_declared or any(pair.role == "edges" for pair in pairs)):
        proposal.set(format="intervals")
    kind = proposal.options.format
    if given.columns is not None:
        ends = Ends.of(table, given)
        one, other = (headings.is_duration(table.heading(at)) for at in ends.pair)
        lasts = other and not one and kind in (None, "intervals")
        return [Ends.of(table, given.having(duration_unit="same")) if lasts else ends]
    pairs = [pair for pair in pairs if pair.role != "twins"] or pairs
    # Among three columns of fractions, the names a and b do not say which are an interval's ends.
    if all(pair.role == "twins" for pair in pairs) and table.kinds.count("decimal") > 2:
        pairs = []
    spans = [pair for pair in pairs if pair.role != "edges" and _holds(table, pair, VALUES)]
    links = [pair for pair in pairs if pair.role != "intervals" and pair not in spans]
    found: list[Ends] = []
    if kind in (None, "intervals"):
        found += _split_dates(table) or _named_intervals(table, spans)
        found = found or _with_durations(table, links) or _moments(table)
        _refuse_parts(table, found, given)
    if kind != "intervals":
        edges = [_ends_of(pair) for pair in [p for p in links if p.exact] or links]
        found += edges + (_trips(table, edges[0]) if edges and not found and not kind else [])
    as_edges = kind not in (None, "intervals")
    found = found or [_ends_of(pair) for pair in pairs if pair.exact or as_edges]
    return [
        ends._replace(lasts=True) if given.duration_unit and not ends.in_one_cell else ends
        for ends in found[:12] or [_by_place(table, kind)]
    ]


def _holds(table: Table, pair: Pair, kinds: tuple[str, ...]) -> bool:
    return table.kinds[pair.first] in kinds and table.kinds[pair.second] in kinds


def _ends_of(pair: Pair) -> Ends:
    return Ends((pair.first,), (pair.second,))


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
        return [Ends((day.first, time.first), (day.second, time.second))]
    moments = [pair for pair in spans if _holds(table, pair, MOMENTS)]
    best = [pair for pair in spans if pair.exact] or moments or spans
    found = [_ends_of(pair) for pair in best]
    # From gate 1 to gate 5, between two times: such numbers do not outrank the times.
    if best and all(pair.role != "intervals" and pair not in moments for pair in best):
        found += _moments(table)
    return found


def _is_numbered_day(table: Table, pair: Pair) -> bool:
    return _holds(table, pair, ("whole",)) and headings.is_day(table.headings[pair.first])


def _split_dates(table: Table) -> list[Ends]:
    """A year, a month and a day in three columns, with days or nights after it, or another."""
    stems: dict[tuple[str, ...], dict[str, int]] = {}
    for at in table.filled():
        words = headings.words(table.heading(at).replace("_of_month", ""))
        if words[-1:] in (["year"], ["month"], ["day"]):
            stems.setdefault(tuple(words[:-1]), {})[words[-1]] = at
    dates = [(own["year"], own["month"], own["day"]) for own in stems.values() if len(own) == 3]
    dates = [date for date in dates if is_split_date(table, date)]
    if len(dates) == 2 and not any(kind in ("time", "span") for kind in table.kinds):
        return [Ends(dates[0], dates[1])]
    nights = [d for d in _durations(table) if headings.unit_in(table.heading(d[0])) == "days"]
    return [Ends(date, length, lasts=True) for date in dates for length in nights]


def _refuse_parts(table: Table, found: list[Ends], given: ReadOptions) -> None:
    """start_hour and start_minute are no two choices, and a day needs the month beside it."""
    months = [at for at in table.headed(headings.is_month) if table.varies(at)]
    months = [at for at in months if table.heading(at) != given.batch_column]
    for side in zip(*(ends.pair for ends in found if len(ends.first) < 3), strict=True):
        numbers = [at for at in side if table.kinds[at] == "whole"]
        parts = {headings.unit_in(table.heading(at)): at for at in numbers}
        parts.pop(None, None)
        days = [at for at in numbers if headings.is_day(table.heading(at))]
        spread = sorted(months + days if days and months else parts.values())
        if len(spread) > 1:
            raise Unsettled(
                f"a date or time seems spread over {table.title(*spread)}; write "
                "it in one column, like 2026-03-14 09:30, or name the columns if they are whole"
            )


def _durations(table: Table) -> list[tuple[int, ...]]:
    """Each is one column, but for nights that are counted apart at weekends."""
    found = [
        at
        for at in table.headed(headings.is_duration)
        if table.kinds[at] in NUMBERS or any(map(spelled_seconds, table.rows[:20].column(at)))
    ]
    parts = tuple(at for at in found if "week" in key(table.heading(at)))
    are_parts = len(parts) == 2 and any("weekend" in key(table.heading(at)) for at in parts)
    totals: list[tuple[int, ...]] = [(at,) for at in found if not (are_parts and at in parts)]
    if are_parts:
        return totals or [parts]
    are_nights = len(found) == 2 and all("night" in key(table.heading(at)) for at in found)
    return [*totals, tuple(found)] if are_nights else totals


def _with_durations(table: Table, links: list[Pair]) -> list[Ends]:
    """`links` may be the ends of edges. Of those, start_node is no start."""
    nodes = [pair.first for pair in links if pair.role == "edges"]
    durations = _durations(table)
    values = [at for at in table.holding(*VALUES) if at not in sum(durations, tuple(nodes))]
    times = table.named("time", "timestamp", "t", "hour")
    known = table.headed(headings.is_amount) + table.named(*headings.PERIOD)
    times += table.named("day") if len(set(values) - set(known)) == 1 else []
    starts = [at for at in values if headings.is_start(table.heading(at))]
    starts = starts or [at for at in values if table.kinds[at] in MOMENTS or at in times]
    starts = [at for at in starts if not headings.is_no_end(table.heading(at))]
    starts = [at for at in starts if not headings.is_booking(table.heading(at))] or starts
    # Beside a time of day, a date is that time's day and no start of its own.
    clocks = [at for at in starts if table.kinds[at] == "time" or at in table.named("time", "hour")]
    return [Ends((at,), length, lasts=True) for at in clocks or starts for length in durations]


def _moments(table: Table) -> list[Ends]:
    """Intervals by what the cells hold, whatever the columns are called."""
    kinds = table.kinds
    moments = table.holding(*MOMENTS)
    likely = [at for at in moments if not headings.is_no_end(table.heading(at))]
    moments = likely if len(likely) > 1 else moments
    if [kinds[at] for at in moments] in (["date", "time"] * 2, ["time", "date"] * 2):
        one, other = (sorted(moments[at : at + 2], key=kinds.__getitem__) for at in (0, 2))
        return [Ends(tuple(one), tuple(other))]
    times = [at for at in moments if kinds[at] == "time"]
    pairs = combinations(times if len(times) > 1 else moments[:6], 2)
    # An edge list may give each edge a date and a time.
    found = [Ends((a,), (b,)) for a, b in pairs if (a in times) == (b in times)]
    return found + [Ends((at,), (at,)) for at in table.holding("span")]


def _trips(table: Table, edges: Ends) -> list[Ends]:
    """Beside an origin and a destination, two numbers such as 900 and 1130 may be times."""
    if not re.search("origin|from|von", key(table.heading(edges.first[0]))):
        return []
    numbers = [at for at in table.holding("whole") if at not in edges.columns]
    clocks = [at for at in numbers if clock_of(set(table.rows.column(at))) == "hhmm"]
    return [Ends((one,), (other,)) for one, other in pairwise(clocks) if other == one + 1]


def _by_place(table: Table, kind: Format | None) -> Ends:
    """No name or kind marks the ends, so they are the only two columns, or the first two."""
    kinds, filled = table.kinds, table.filled()
    if len(filled) < 2:
        raise table.rows.error(
            0,
            "this is no format that batchcolor knows, and as a table it has only one column",
            *each("delimiter", "space", "-", ":", "/"),
            *(Ends((at,), (at,)).option(table) for at in table.holding("datetime")),
        )
    numbers = table.holding(*NUMBERS)
    dated = any(kinds[at] == "date" for at in filled[:1])
    if len(numbers) == 2 and (kind == "intervals" or (dated and not kind)):
        return Ends((numbers[0],), (numbers[1],))
    first_two = Ends((filled[0],), (filled[1],))
    is_untimed = kind is None and not table.named(*headings.TIMING)
    if kind in ("edges", "bipartite") or (len(filled) == 2 and (kind or is_untimed)):
        return first_two
    if is_untimed and _are_weighted_edges(table, filled):
        return first_two
    problem = "it is not clear which two columns hold the ends of each edge or interval"
    raise Unsettled(f"{problem} ({table.choices()})", *_advice(table, kind, first_two))


def _are_weighted_edges(table: Table, filled: list[int]) -> bool:
    """Whether the rows are two vertices of one kind, and then a weight or a time, or both."""
    one, other, *rest = (table.kinds[at] for at in filled)
    if one != other or one not in ("text", "whole") or len(rest) > 2 or set(rest) - set(VALUES):
        return False
    if table.headings and one == "whole":
        return table.says("weight")
    return filled[0] not in table.named(*headings.NAME)


def _advice(table: Table, kind: Format | None, first_two: Ends) -> list[Advice]:
    """Two columns are advised only if they cannot be part of a longer list of vertices."""
    if kind is None and table.headings and has_only_marks(table, table.filled()[1:]):
        return list_advice(table)
    for who in table.headed(headings.is_person)[:1] if kind is None else ():
        if pairs := [Ends((who,), (what,)).option(table) for what in attended(table, who)]:
            return [grouped_by(table, who) | pair for pair in pairs]
    kinds, lists = table.kinds, list_advice(table) if kind is None else []
    if lists and not table.headings and table.rows.widths.min() < table.rows.widths.max():
        return lists
    intervals: list[Advice] = []
    amounts = table.headed(headings.is_amount) + table.headed(headings.is_part)
    values = [at for at in table.holding(*VALUES) if at not in amounts][:6]
    for one, other in sorted(combinations(values, 2), key=lambda at: (at[1] - at[0], -at[0])):
        pair = Ends((one,), (other,)).option(table)
        if kinds[one] in MOMENTS and kinds[other] in NUMBERS:
            intervals += [pair | unit for unit in each("duration_unit", "minutes", "hours", "days")]
        elif kinds[one] in NUMBERS and kinds[other] in NUMBERS:
            intervals.append(pair | {"format": "intervals"})
    ends = likeliest_ends(table) or first_two
    one, other = ends.columns
    # Two of many columns that nothing tells apart are no reading of the file.
    are_distinct = len(kinds) < 7 or len(set(table.headings)) == len(kinds)
    edges: list[Advice] = []
    if kind is None and kinds[one] == kinds[other] and are_distinct:
        edges.append(ends.option(table) | {"format": "edges"})
        if table.headings and kinds[one] == "whole":
            edges.append(ends.option(table) | {"format": "bipartite"})
    return [*intervals[:1], *lists[:2], *edges, *lists[2:], *intervals[1:]]


def nearest_shape(whole: Table) -> str:
    """A header and two rows that could be read, with values of the kinds that `whole` has."""
    cells = [cell for at in range(min(len(whole.rows), 20)) for cell in whole.rows.row(at)[:20]]
    if any(re.search(r"\d:\d\d", cell) for cell in cells):
        return "name,date,start,end\nAda,2026-03-14,09:00,10:30\nBen,2026-03-14,10:00,11:00"
    if any(kind_of(c) in MOMENTS or headings.is_start(c) or headings.is_day(c) for c in cells):
        return "name,start,end\nAda,2026-03-14,2026-03-17\nBen,2026-03-15,2026-03-16"
    return "source,target\nAda,Ben\nBen,Cleo"
