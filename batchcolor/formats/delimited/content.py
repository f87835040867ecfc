"""Whether two columns hold edges or intervals."""

import re
from typing import Literal

import numpy as np

from ...graphs.arrays import Floats
from ..advice import Unsettled, each, spelled
from ..options import ReadOptions
from .cells import MOMENTS, NUMBERS, VALUES
from .day_columns import is_day_column
from .ends import Ends
from .headings import Role, role_of
from .other_cells import grouped_by, whole_numbers
from .table import Table

Content = Literal["edges", "bipartite", "intervals"]

_GARBLED = re.compile(r"\W?\d+(?:[/:h-]\d|\.\d+ ?[^\d.]| \w+\.? \d)|\W?\d+\W$")
_OF_GRAPHS = "node|edge|vert(?:ex|ices)|graph|weight|unweighted|a?sym\\b"


def content_of(table: Table, ends: Ends, options: ReadOptions) -> Content:
    columns = ends.first[-1], ends.second[-1]
    kinds, role = {table.kinds[at] for at in columns}, role_of(table.headings, columns)
    if role == "edges":
        return "edges"
    if ends.lasts or ends.in_one_cell or len(ends.columns) > 2 or kinds <= set(MOMENTS):
        return "intervals"
    if role == "intervals" and kinds & set(VALUES):
        return "intervals"
    if kinds <= set(NUMBERS):
        return _of_numbers(table, columns, role, options)
    # Names with a time or a fraction in them are more likely values that could not be read.
    cells = [cell for at in columns for cell in table.rows[:20].column(at)]
    one, other = map(table.title, columns)
    if role == "intervals" or all(map(_GARBLED.match, cells)) or kinds - {"text", "whole", "empty"}:
        problem = f"{one} and {other} do not both hold numbers, dates or times that can be read"
        if table.kinds[columns[0]] in MOMENTS and table.kinds[columns[1]] in NUMBERS:
            raise Unsettled(problem, *each("duration_unit", "minutes", "hours", "days"))
        # 2026-03-14 09:00-10:00 may be a whole interval, and not a time with an offset.
        whole = [
            Ends((at,), (at,)).advice(table) for at in columns if table.kinds[at] == "datetime"
        ]
        raise table.rows.error(0, problem, *whole, {"format": "edges"})
    firsts, seconds = map(table.rows.codes_in, columns)
    if role is None and options.columns is None and not np.isin(firsts, seconds).any():
        grouped = grouped_by(table, columns[0])
        if len(kinds) > 1 and options.header is None:
            problem = "one column holds names and the other numbers, which may not be an edge"
            raise Unsettled(problem, {"format": "edges"}, grouped)
        if table.headings:
            table.warnings.append(
                f"no name is under both {one} and {other}, so the graph is bipartite; if those "
                f"that share their {one} must differ, give {spelled(grouped)}"
            )
    return "edges"


def _of_numbers(
    table: Table, columns: tuple[int, int], role: Role | None, options: ReadOptions
) -> Content:
    """Whole numbers are edges if vertices recur, or if they cannot be intervals."""
    are_whole = all(table.kinds[at] == "whole" for at in columns)
    ends = whole_numbers(table, *columns)
    ends = ends[~np.isnan(ends).any(axis=1)]
    if are_whole and (not len(ends) or table.says(_OF_GRAPHS)):
        return "edges"
    both = each("format", "edges", "intervals")
    days = [at for at in table.filled() if at not in columns and is_day_column(table, at)]
    if are_whole and days and (ends <= 24).all():
        if days[0] < min(columns) and (ends[:, 0] < ends[:, 1]).all():
            return "intervals"
        problem = f"the numbers beside {table.title(days[0])} could be vertices or hours"
        raise Unsettled(problem, *both)
    one, other = map(table.title, columns)
    is_named = any(re.search(r"[^\W\d]", table.heading(at)) for at in columns)
    is_unknown = role is None or (not are_whole and (one + other).lower() == "xy")
    if is_named and is_unknown and options.columns is None and options.header is None:
        problem = f"the header does not say what the numbers under {one} and {other} are"
        advice = each("format", "intervals")
        if are_whole:
            advice += [*each("format", "edges", "bipartite"), grouped_by(table, columns[0])]
        raise Unsettled(problem, *advice)
    return _of_pairs(table, ends, role) if are_whole else "intervals"


def _of_pairs(table: Table, ends: Floats, role: Role | None) -> Content:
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
        return "edges"
    # Vertices seldom begin at 7, as a day's hours do; and from and to beside a name may be hours.
    are_hours = ids[0] >= 6 and ids[-1] <= 24
    is_named = role == "either" and table.kinds[0] == "text" and not gapless
    is_matching = customary and gapless and (np.diff(ends.ravel()) == 1).all()  # 1 2, 3 4, …
    fits_edges = is_matching or (recur and (gapless or customary) and not (are_hours or is_named))
    if not fits_edges or table.says("interval"):
        raise Unsettled("each row could be an edge or an interval", *both)
    if role or not (gapless and customary and recur):
        table.warnings.append(
            "read as an edge list, though the rows would also fit format=intervals; "
            "format=edges confirms it"
        )
    return "edges"
