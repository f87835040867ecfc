"""Finds the columns that could hold the ends, and whether those are of edges or intervals."""

import re
from itertools import combinations, pairwise

import numpy as np

from ....graphs.arrays import Floats
from ...advice import Advice, Unsettled, each, spelled
from ...cells.durations import spelled_seconds
from ...cells.kinds import MOMENTS, NUMBERS, VALUES, clock_of, kind_of
from ...options import OF_INTERVALS, Format, ReadOptions
from .. import headings
from ..headings import Pair, Role, pairs_in, role_of
from ..read.times import is_split_date
from ..table import Ends, Table, key
from .lists import enrolments, grouped_by, has_only_marks, likeliest_ends, list_advice

#: A name that looks like this is more likely a time or a number that could not be read.
_GARBLED = re.compile(r"\W?\d+(?:[/:h-]\d|\.\d+ ?[^\d.]|\.? \w+\.? \d| ?[Uu]hr)|\W?\d+\W$")
_OF_GRAPHS = "node|edge|vert(?:ex|ices)|graph|weight|unweighted|a?sym\\b"


def candidates(table: Table, kind: Format | None, given: ReadOptions) -> list[Ends]:
    """At least one. `kind` is what an option, the file's name or its counts say the rows are."""
    kind = _implied(table, kind, given)
    if given.columns is not None:
        ends = Ends.of(table, given)
        one, other = (headings.is_duration(table.heading(at)) for at in ends.pair)
        lasts = other and not one and kind in (None, "intervals")
        return [Ends.of(table, given.having(duration_unit="same")) if lasts else ends]
    pairs = pairs_in(table.headings)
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


def _implied(table: Table, kind: Format | None, given: ReadOptions) -> Format | None:
    if kind or any(pair.role == "edges" for pair in pairs_in(table.headings)):
        return kind
    return "intervals" if any(getattr(given, name) for name in OF_INTERVALS) else None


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
    return totals or [parts] * are_parts


def _with_durations(table: Table, links: list[Pair]) -> list[Ends]:
    """`links` may be the ends of edges. Of those, start_node is no start."""
    nodes = [pair.first for pair in links if pair.role == "edges"]
    durations = _durations(table)
    others = [at for at in table.filled() if at not in sum(durations, tuple(nodes))]
    values = [at for at in others if table.kinds[at] in VALUES]
    times = table.named("time", "timestamp", "t", "hour")
    known = table.headed(headings.is_amount) + table.named(*headings.PERIOD)
    times += table.named("day") * (len(set(values) - set(known)) == 1)
    starts = [at for at in values if headings.is_start(table.heading(at))]
    starts = starts or [at for at in values if table.kinds[at] in MOMENTS or at in times]
    starts = [at for at in starts if not headings.is_booking(table.heading(at))] or starts
    # Beside a time of day, a date is that time's day and no start of its own.
    clocks = [at for at in starts if table.kinds[at] == "time" or at in table.named("time", "hour")]
    return [Ends((at,), length, lasts=True) for at in clocks or starts for length in durations]


def _moments(table: Table) -> list[Ends]:
    """Intervals by what the cells hold, whatever the columns are called."""
    kinds = table.kinds
    moments = [at for at in table.filled() if kinds[at] in MOMENTS]
    likely = [at for at in moments if not headings.is_no_end(table.heading(at))]
    moments = likely if len(likely) > 1 else moments
    if [kinds[at] for at in moments] in (["date", "time"] * 2, ["time", "date"] * 2):
        one, other = (sorted(moments[at : at + 2], key=kinds.__getitem__) for at in (0, 2))
        return [Ends(tuple(one), tuple(other))]
    times = [at for at in moments if kinds[at] == "time"]
    pairs = combinations(times if len(times) > 1 else moments[:6], 2)
    # An edge list may give each edge a date and a time.
    found = [Ends((a,), (b,)) for a, b in pairs if (a in times) == (b in times)]
    return found + [Ends((at,), (at,)) for at in table.filled() if kinds[at] == "span"]


def _trips(table: Table, edges: Ends) -> list[Ends]:
    """Beside an origin and a destination, two numbers such as 900 and 1130 may be times."""
    if not re.search("origin|from|von", key(table.heading(edges.first[0]))):
        return []
    numbers = [
        at for at in table.filled() if table.kinds[at] == "whole" and at not in edges.columns
    ]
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
            *(Ends((at,), (at,)).option(table) for at in filled if kinds[at] == "datetime"),
        )
    numbers = [at for at in filled if kinds[at] in NUMBERS]
    dated = any(kinds[at] == "date" for at in filled[:1])
    if len(numbers) == 2 and (kind == "intervals" or (dated and not kind)):
        return Ends((numbers[0],), (numbers[1],))
    first_two = Ends((filled[0],), (filled[1],))
    if kind is None and table.named(*headings.TIMING):
        fits = False
    elif len(filled) == 2 or kind == "intervals":
        fits = len(filled) == 2
    else:
        fits = kind is not None or _are_weighted_edges(table, filled)
    if fits:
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
    if kind is None and (attended := enrolments(table)):
        return attended
    kinds, lists = table.kinds, list_advice(table) if kind is None else []
    if lists and not table.headings and table.rows.widths.min() < table.rows.widths.max():
        return lists
    intervals: list[Advice] = []
    amounts = table.headed(headings.is_amount) + table.headed(headings.is_part)
    values = [at for at in table.filled() if kinds[at] in VALUES and at not in amounts][:6]
    for one, other in sorted(
        combinations(values, 2), key=lambda ends: (ends[1] - ends[0], -ends[0])
    ):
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


def content_of(
    table: Table, ends: Ends, kind: Format | None, given: ReadOptions
) -> tuple[Format, tuple[str, ...]]:
    """The format, and a warning if another would fit too."""
    columns = ends.pair
    kinds, role = {table.kinds[at] for at in columns}, role_of(table.headings, columns)
    if kind := _implied(table, kind, given) or ("edges" if role == "edges" else None):
        return kind, ()
    if ends.lasts or ends.in_one_cell or len(ends.columns) > 2 or kinds <= set(MOMENTS):
        return "intervals", ()
    if role == "intervals" and kinds & set(VALUES):
        return "intervals", ()
    if kinds <= set(NUMBERS):
        return _of_numbers(table, columns, role, given)
    cells = [cell for at in columns for cell in table.rows[:20].column(at)]
    one, other = map(table.title, columns)
    if role == "intervals" or all(map(_GARBLED.match, cells)) or kinds - {"text", "whole", "empty"}:
        problem = f"{one} and {other} do not both hold numbers, dates or times that can be read"
        if table.kinds[columns[0]] in MOMENTS and table.kinds[columns[1]] in NUMBERS:
            raise Unsettled(problem, *each("duration_unit", "minutes", "hours", "days"))
        # 2026-03-14 09:00-10:00 may be a whole interval, and not a time with an offset.
        whole = [Ends((at,), (at,)) for at in columns if table.kinds[at] == "datetime"]
        raise table.rows.error(0, problem, *(e.option(table) for e in whole), {"format": "edges"})
    firsts, seconds = map(table.rows.codes_in, columns)
    if role is not None or given.columns is not None or np.isin(firsts, seconds).any():
        return "edges", ()
    people = [at for at in columns if headings.is_person(table.heading(at))]
    grouped = grouped_by(table, (people or columns)[0])
    if people and given.header is None:
        raise Unsettled(
            f"the rows that share their {table.title(people[0])} may have to differ", grouped
        )
    if len(kinds) > 1 and given.header is None:
        problem = "one column holds names and the other numbers, which may not be an edge"
        raise Unsettled(problem, {"format": "edges"}, grouped)
    warning = (
        f"no name is under both {one} and {other}, so the graph is bipartite; if those that "
        f"share their {table.title((people or columns)[0])} must differ, give {spelled(grouped)}"
    )
    return "edges", (warning,) * bool(table.headings)


def _of_numbers(
    table: Table, columns: tuple[int, int], role: Role | None, given: ReadOptions
) -> tuple[Format, tuple[str, ...]]:
    """Whole numbers are edges if vertices recur, or if they cannot be intervals."""
    are_whole = all(table.kinds[at] == "whole" for at in columns)
    ends = table.whole_numbers(*columns)
    ends = ends[~np.isnan(ends).any(axis=1)]
    if are_whole and (not len(ends) or table.says(_OF_GRAPHS)):
        return "edges", ()
    both = each("format", "edges", "intervals")
    days = [at for at in table.filled() if at not in columns and headings.is_day_column(table, at)]
    if are_whole and days and (ends <= 24).all():
        if days[0] < min(columns) and (ends[:, 0] < ends[:, 1]).all():
            return "intervals", ()
        problem = f"the numbers beside {table.title(days[0])} could be vertices or hours"
        raise Unsettled(problem, *both)
    one, other = map(table.title, columns)
    is_named = any(re.search(r"[^\W\d]", table.heading(at)) for at in columns)
    is_unknown = role is None or (not are_whole and (one + other).lower() == "xy")
    if is_named and is_unknown and given.columns is None and given.header is None:
        problem = f"the header does not say what the numbers under {one} and {other} are"
        advice = each("format", "intervals") if not table.headed(headings.is_person) else []
        if are_whole:
            advice += [*each("format", "edges", "bipartite"), grouped_by(table, columns[0])]
        raise Unsettled(problem, *advice)
    return _of_pairs(table, ends, role) if are_whole else ("intervals", ())


def _of_pairs(table: Table, ends: Floats, role: Role | None) -> tuple[Format, tuple[str, ...]]:
    both = each("format", "edges", "intervals")
    rising, ids = np.mean(ends[:, 0] <= ends[:, 1]), np.unique(ends)
    recur = len(ids) <= max(len(ends) + 1, 1.5 * len(ends))
    # Vertex numbers leave few gaps, and white space is the custom of edge lists.
    gapless = ids[0] >= 0 and len(ids) >= 0.8 * ids[-1]
    customary = (table.delimiter in " \t" and not table.headings) or role == "either"
    if rising < 0.75 or (rising < 1 and recur):
        is_sorted = len(ends) > 2 and (np.diff(ends[:, 0]) >= 0).all()
        if is_sorted and not recur and role is None and len(table.filled()) == 2:
            problem = "each row could be an edge, or a start and a duration"
            raise Unsettled(problem, {"format": "edges"}, {"duration_unit": "same"})
        return "edges", ()
    # Vertices seldom begin at 7, as a day's hours do; and from and to beside a name may be hours.
    are_hours = ids[0] >= 6 and ids[-1] <= 24
    is_named = role == "either" and table.kinds[0] == "text" and not gapless
    is_matching = customary and gapless and (np.diff(ends.ravel()) == 1).all()  # 1 2, 3 4, …
    fits_edges = is_matching or (recur and (gapless or customary) and not (are_hours or is_named))
    if not fits_edges or table.says("interval"):
        raise Unsettled("each row could be an edge or an interval", *both)
    if role or not (gapless and customary and recur):
        return "edges", (
            "read as an edge list, though the rows would also fit format=intervals; "
            "format=edges confirms it",
        )
    return "edges", ()


def other_formats(table: Table, ends: Ends) -> tuple[Advice, ...]:
    """Under start and end, numbers that recur and run both ways may be vertices."""
    if ends.lasts or any(table.kinds[at] != "whole" for at in ends.columns):
        return ()
    if role_of(table.headings, ends.pair) != "intervals" and len(table.filled()) > 2:
        return ()
    numbers = table.whole_numbers(*ends.pair)
    are_vertices = len(np.unique(numbers)) <= len(numbers) + 1 and (np.diff(numbers) < 0).any()
    return ({"format": "edges"},) * bool(are_vertices)


def nearest_shape(whole: Table) -> str:
    """A header and two rows that could be read, with values of the kinds that `whole` has."""
    cells = [cell for at in range(min(len(whole.rows), 20)) for cell in whole.rows.row(at)[:20]]
    if any(re.search(r"\d:\d\d", cell) for cell in cells):
        return "name,date,start,end\nAda,2026-03-14,09:00,10:30\nBen,2026-03-14,10:00,11:00"
    if any(kind_of(c) in MOMENTS or headings.is_start(c) or headings.is_day(c) for c in cells):
        return "name,start,end\nAda,2026-03-14,2026-03-17\nBen,2026-03-15,2026-03-16"
    return "source,target\nAda,Ben\nBen,Cleo"
