"""Whether two columns hold edges or intervals."""

import re
from dataclasses import replace

import numpy as np

from ....graphs.arrays import Floats
from ...advice import Unsettled, each, spelled
from ...cells.kinds import MOMENTS, NUMBERS, VALUES
from ...options import Format
from .. import headings
from ..headings import Role, role_of
from ..proposal import Proposal
from ..table import Ends
from .lists import grouped_by

#: A name that looks like this is more likely a time or a number that could not be read.
_GARBLED = re.compile(r"\W?\d+(?:[/:h-]\d|\.\d+ ?[^\d.]|\.? \w+\.? \d| ?[Uu]hr)|\W?\d+\W$")
_RANGE = re.compile(r"[\d.]+ [-–] [\d.]+")
_OF_GRAPHS = "node|edge|vert(?:ex|ices)|graph|weight|unweighted|a?sym\\b"
_EITHER = each("format", "edges", "intervals")


def guess_content(proposal: Proposal, ends: Ends) -> Format:
    table, columns = proposal.table, ends.pair
    kinds, role = {table.kinds[at] for at in columns}, role_of(table.headings, columns)
    if proposal.options.format or role == "edges":
        return proposal.options.format or "edges"
    if ends.lasts or ends.in_one_cell or len(ends.columns) > 2 or kinds <= set(MOMENTS):
        return "intervals"
    if role == "intervals" and kinds & set(VALUES):
        # Under start and end, numbers that recur and run both ways may be vertices after all.
        numbers = replace(table, rows=table.rows[:5000]).whole_numbers(*columns)
        if (np.diff(numbers) < 0).any() and len(np.unique(numbers)) <= len(numbers) + 1:
            proposal.others.append({"format": "edges"})
        return "intervals"
    if kinds <= set(NUMBERS):
        return _of_numbers(proposal, columns, role)
    cells = [cell for at in columns for cell in table.rows[:20].column(at)]
    one, other = map(table.title, columns)
    has_ranges = any(all(map(_RANGE.fullmatch, table.rows[:20].column(at))) for at in columns)
    is_garbled = role == "intervals" or has_ranges or all(map(_GARBLED.match, cells))
    if is_garbled or kinds - {"text", "whole", "empty"}:
        problem = f"{one} and {other} do not both hold numbers, dates or times that can be read"
        if table.kinds[columns[0]] in MOMENTS and table.kinds[columns[1]] in NUMBERS:
            raise Unsettled(problem, *each("duration_unit", "minutes", "hours", "days"))
        # 2026-03-14 09:00-10:00 may be a whole interval, and not a time with an offset.
        whole = [Ends((at,), (at,)) for at in columns if table.kinds[at] == "datetime"]
        raise table.rows.error(0, problem, *(e.option(table) for e in whole), {"format": "edges"})
    firsts, seconds = map(table.rows.codes_in, columns)
    if role is None and proposal.given.columns is None and not np.isin(firsts, seconds).any():
        _doubt_two_sides(proposal, columns)
    return "edges"


def _doubt_two_sides(proposal: Proposal, columns: tuple[int, int]) -> None:
    """In a list of students and their exams, the students are no vertices."""
    table, is_open = proposal.table, proposal.given.header is None
    people = [at for at in columns if headings.is_person(table.heading(at))]
    holder, (one, other) = (people or columns)[0], map(table.title, columns)
    grouped = grouped_by(table, holder)
    if people and is_open:
        raise Unsettled(f"rows that share their {table.title(holder)} may have to differ", grouped)
    if is_open and table.kinds[columns[0]] != table.kinds[columns[1]]:
        problem = "one column holds names and the other numbers, which may not be an edge"
        raise Unsettled(problem, {"format": "edges"}, grouped)
    if table.headings:
        proposal.warnings.append(
            f"no name is under both {one} and {other}, so the graph is bipartite; if those that "
            f"share their {table.title(holder)} must differ, give {spelled(grouped)}"
        )


def _of_numbers(proposal: Proposal, columns: tuple[int, int], role: Role | None) -> Format:
    """Whole numbers are edges if vertices recur, or if they cannot be intervals."""
    table, given = proposal.table, proposal.given
    are_whole = all(table.kinds[at] == "whole" for at in columns)
    ends = table.whole_numbers(*columns)
    ends = ends[~np.isnan(ends).any(axis=1)]
    if are_whole and (not len(ends) or table.says(_OF_GRAPHS)):
        return "edges"
    days = [at for at in table.filled() if at not in columns and headings.is_day_column(table, at)]
    if are_whole and days and (ends <= 24).all():
        if days[0] < min(columns) and (ends[:, 0] < ends[:, 1]).all():
            return "intervals"
        problem = f"the numbers beside {table.title(days[0])} could be vertices or hours"
        raise Unsettled(problem, *_EITHER)
    one, other = map(table.title, columns)
    is_named = any(re.search(r"[^\W\d]", table.heading(at)) for at in columns)
    is_unknown = role is None or (not are_whole and (one + other).lower() == "xy")
    if is_named and is_unknown and given.columns is None and given.header is None:
        problem = f"the header does not say what the numbers under {one} and {other} are"
        advice = each("format", "intervals") if not table.headed(headings.is_person) else []
        if are_whole:
            advice += [*each("format", "edges", "bipartite"), grouped_by(table, columns[0])]
        raise Unsettled(problem, *advice)
    return _of_pairs(proposal, ends, role) if are_whole else "intervals"


def _of_pairs(proposal: Proposal, ends: Floats, role: Role | None) -> Format:
    table = proposal.table
    rising, ids = np.mean(ends[:, 0] <= ends[:, 1]), np.unique(ends)
    recur = len(ids) <= max(len(ends) + 1, 1.5 * len(ends))
    if role == "either" and rising == 1 and ids[0] > 1900_00_00 and ids[-1] < 2100_00_00:
        return "intervals"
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
        raise Unsettled("each row could be an edge or an interval", *_EITHER)
    if role or not (gapless and customary and recur):
        proposal.warnings.append(
            "read as an edge list, though the rows would also fit format=intervals; "
            "format=edges confirms it"
        )
    return "edges"
