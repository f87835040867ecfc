"""Whether an edge list accounts for the cells beside its two ends, or the rows are longer lists."""

import re
from itertools import combinations

import numpy as np

from ...base.errors import brief
from ...graphs.arrays import Floats, distinct, pair_keys
from ..advice import Advice, Unsettled
from .cells import whole_value
from .ends import Ends
from .headings import role_of
from .table import Table


def check_the_rest(table: Table, columns: tuple[int, int], confirmed: bool) -> None:
    """Refuse to take two columns as edges while other cells may be vertices too.

    `confirmed` says that the rows are edges, so that further numbers are weights.
    """
    rows = table.rows
    _refuse_lists_in_a_cell(table, *columns)
    rest = [at for at in table.filled() if at not in columns]
    if not rest or role_of(table.headings, columns) not in (None, "twins"):
        return
    is_uneven = not table.headings and 4 < rows.widths.max() > rows.widths.min()
    if confirmed and not is_uneven:
        return
    if len(rows) > 2 and _has_only_marks(table, [*columns, *rest[1:]]):
        raise Unsettled("a table of 0 and 1 that is no adjacency matrix", *list_advice(table))
    if table.headings:
        _refuse_more_vertices(table, columns, rest)
    elif is_uneven or any(table.kinds[at] == "text" for at in rest):
        if advice := list_advice(table):
            raise rows.error(int(rows.widths.argmax()), "this row is more than one edge", *advice)
    elif not table.says("weight|unweighted"):
        if len(rows) > 5 and rows.widths.min() > 2 and (ends := likeliest_ends(table)):
            problem = f"the edges may be between {' and '.join(map(table.title, ends.columns))}"
            as_edges = {"format": "edges"}
            raise Unsettled(problem, ends.advice(table) | as_edges, as_edges, *list_advice(table))
        _refuse_doubtful_weights(table, columns, rest)


def likeliest_ends(table: Table) -> Ends | None:
    """Two of the first three columns that share far more names than the first two do.

    So it is after a time or an edge's number, and around the relation in `Ann likes Bo`.
    """
    columns = table.filled()[:3]
    codes = {at: table.rows.codes_in(at) for at in columns}
    has = {at: np.bincount(codes[at], minlength=len(table.rows.words)) > 0 for at in columns}
    shares = {
        (one, other): (has[one] & has[other]).sum() / (has[one] | has[other]).sum()
        for one, other in combinations(columns, 2)
    }
    one, other = max(shares, key=shares.__getitem__)
    has_loops = (codes[one] == codes[other]).any()
    if has_loops or shares[one, other] < max(0.5, 1.25 * shares[columns[0], columns[1]]):
        return None
    return Ends((one,), (other,))


def _has_only_marks(table: Table, columns: list[int]) -> bool:
    return all(set(table.rows[:200].column(at)) <= {"", "0", "1", "x", "X"} for at in columns)


def _refuse_more_vertices(table: Table, columns: tuple[int, int], rest: list[int]) -> None:
    """As when exam3 follows exam1 and exam2, or another column has the names that those have."""
    rows, problem = table.rows, "more than two columns hold vertices"
    stem, *stems = (re.sub(r"\d+$", "", table.heading(at).lower()) for at in (columns[0], *rest))
    if stem and stem in stems:
        raise Unsettled(problem, *list_advice(table))
    vertices = np.concatenate([rows.codes_in(at) for at in columns])
    for codes in (rows.codes_in(at) for at in rest if table.kinds[at] == "text"):
        if np.isin(codes[codes > 0], vertices).mean() >= 0.5:
            raise Unsettled(problem, *list_advice(table), {"format": "edges"})


def _refuse_doubtful_weights(table: Table, columns: tuple[int, int], rest: list[int]) -> None:
    rows, as_edges = table.rows, {"format": "edges"}
    if any(table.kinds[at] != "whole" for at in (*columns, *rest)):
        return
    ends, others = whole_numbers(table, *columns), whole_numbers(table, *rest)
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
        as_intervals = Ends((columns[1],), (rest[0],)).advice(table) | {"format": "intervals"}
        raise Unsettled(problem, as_intervals, as_edges)


def list_advice(table: Table) -> list[Advice]:
    """The formats in which every cell of a row is a vertex, as far as the rows allow them."""
    rows = table.rows
    if _has_only_marks(table, table.filled()[1:]):
        return [{"format": "cliques"}] if table.headings else []
    if {table.kinds[at] for at in table.filled()} - {"text", "whole"}:
        return []
    (owners, codes), firsts = rows.cells(), rows.codes_in(0)
    # A weight is often equal to an end of its edge, while a list seldom names a vertex twice.
    repeats = len(codes) - len(distinct(pair_keys(owners, codes)))
    if repeats > (len(rows) // 20 if rows.widths.max() > 4 else 0):
        return []
    advice = [_as_lists(table, "cliques")]
    if np.bincount(firsts).max() == 1:
        advice.append(_as_lists(table, "adjacency"))
        if np.isin(codes, firsts).sum() == len(firsts):  # The first cells are labels.
            advice.insert(0, grouped_by(table, 0))
    return advice


def _as_lists(table: Table, kind: str) -> Advice:
    return {"format": kind, "header": True} if table.headings else {"format": kind}


def grouped_by(table: Table, column: int) -> Advice:
    return _as_lists(table, "cliques") | {"name_column": table.label(column)}


def _refuse_lists_in_a_cell(table: Table, first: int, second: int) -> None:
    """A second end such as "Bio, Chem" is a list if its parts are vertices too."""
    rows = table.rows
    if table.kinds[second] != "text":
        return
    firsts, seconds = set(rows.column(first)), rows.column(second)
    known, doubtful = firsts | set(seconds), None
    for cell in dict.fromkeys(seconds):
        parts = {part.strip() for part in re.split("[,;|]", cell)}
        if len(parts) > 1 and cell not in firsts:
            if parts <= known or len(parts & firsts) > 1:
                advice = _as_lists(table, "adjacency"), grouped_by(table, first)
                raise rows.error(seconds.index(cell), f"{brief(cell)} is a list", *advice)
            doubtful = doubtful or (cell if parts & known else None)
    if doubtful:
        line = rows.lines[seconds.index(doubtful)]
        table.warnings.append(f"line {line}: {brief(doubtful)} is taken as one vertex, not a list")


def whole_numbers(table: Table, *columns: int) -> Floats:
    """NaN where a cell is no whole number."""

    def value(cell: str) -> float:
        whole = whole_value(cell)
        return np.nan if whole is None else whole

    return np.column_stack([table.rows.convert(at, value, float) for at in columns])
