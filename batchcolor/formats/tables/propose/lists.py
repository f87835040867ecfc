"""Tells whether all of a row's cells are vertices, as in a matrix or a list."""

import re
from itertools import combinations

import numpy as np

from ....base.errors import brief
from ....graphs.arrays import Floats, Ints, distinct, pair_keys
from ...advice import Advice, each
from ...options import ReadOptions
from ...rows import Rows, whole_number
from ..headings import is_status, pairs_in
from ..read.lists import are_ticks, follows_first, listed
from ..read.matrix import entries, entry, square_of
from ..table import Ends, Table

#: Cliques, each after its name.
LABELED: Advice = {"format": "cliques", "name_column": "1"}


def is_matrix(table: Table) -> bool:
    """A square of numbers is one if its rows are named as its columns, or if it is symmetric."""
    if (square := square_of(table, None)) is None or len(square.names) < 2:
        return False
    pairs, values = entries(square)
    if np.isnan(values).any():
        return False
    if square.labeled and not all(name.isdigit() for name in square.names):
        return len(square.names) > 2 or bool(square.rows.widths.max() > 2)
    if len(square.names) < 3 or any(p.role != "twins" for p in pairs_in(table.rows.row(0))):
        return False
    is_hollow = bool((pairs[:, 0] != pairs[:, 1]).all())
    if is_hollow and (values == 1).all():
        return True
    return (is_hollow or len(square.names) > 3) and _is_symmetric(pairs, values)


def _is_symmetric(pairs: Ints, values: Floats) -> bool:
    there, back = (np.argsort(pair_keys(*ends.T)) for ends in (pairs, pairs[:, ::-1]))
    mirrored = np.array_equal(pairs[there], pairs[back, ::-1])
    return mirrored and np.array_equal(values[there], values[back])


def is_meant_as_matrix(table: Table) -> bool:
    """Whether the header has the names that the rows of numbers begin with, square or not."""
    top, body = table.rows.row(0), table.rows[1:200]
    names = {name for name in top[1:] if np.isnan(entry(name))} & set(body.column(0))
    numbers = [not np.isnan(entry(cell)) for at in (1, 2) for cell in body.column(at)]
    return len(names) > 1 and 2 * sum(numbers) > len(numbers) and len(top) > 2


def may_be_matrix(table: Table) -> bool:
    """Whether it is a square of numbers in which each vertex could be apart from some other."""
    if (square := square_of(table, None)) is None or len(square.names) < 3:
        return False
    pairs, values = entries(square)
    size = len(square.names)
    return bool((values > 0).all()) and (
        len(pairs) <= size * (size - 1) or _is_symmetric(pairs, values)
    )


def is_adjacency(table: Table) -> bool:
    """Whether each vertex heads one row, and that is more than an edge list could explain."""
    heads = table.rows.codes_in(0)[1:]
    if len(heads) < 2 or np.bincount(heads).max() > 1:
        return False
    if table.says("adjacency.?list"):
        return True
    rows = listed(table)
    rows = rows[1:] if heads_adjacency(rows) else rows
    if rows.widths.max() < 3 or not _is_closed(rows):
        return False
    # Short rows may be weighted edges, unless each edge is listed from both its ends, or the
    # comments have the time stamp that NetworkX gives its lists.
    shortest, longest = rows.widths.min(), rows.widths.max()
    is_uneven = bool(shortest < longest and (shortest == 1 or longest > 3))
    has_lists = bool(longest > table.rows.widths.max())
    return is_uneven or has_lists or _is_mutual(rows) or table.says("GMT")


def heads_are_neighbors(table: Table) -> bool:
    """Whether some name that heads a list is also in one, as a vertex is and a label is not."""
    rows = listed(table)
    return bool(np.isin(rows.codes_in(0), rows.cells()[1][follows_first(rows)]).any())


def heads_adjacency(rows: Rows) -> bool:
    """The first row is a header only if the rest is whole without it, and it is no list."""
    if len(rows) < 3 or not _is_closed(rows[1:]):
        return False
    first = rows[:1].cells()[1]
    is_apart = len(first) > 1 and not np.isin(first, rows[1:].cells()[1]).any()
    is_count = _counts_the_rest(rows) and (len(first) == 1 or not _is_closed(rows))
    return is_count or (is_apart and not re.fullmatch(r"\d+", rows.row(0)[0]))


def _is_closed(rows: Rows) -> bool:
    """Each vertex that is named has one row, in which it is not its own neighbor."""
    heads, (owners, codes) = rows.codes_in(0), rows.cells()
    once = len(distinct(heads)) == len(heads) == (codes == heads[owners]).sum()
    return bool(once and np.isin(codes, heads).all())


def _is_mutual(rows: Rows) -> bool:
    owners, codes = rows.cells()
    heads = rows.codes_in(0)[owners]
    return np.array_equal(distinct(pair_keys(heads, codes)), distinct(pair_keys(codes, heads)))


def is_exam_list(table: Table) -> bool:
    """As the Toronto files have them: numbers padded to one width, which no weight would be."""
    rows, words = table.rows, table.rows.words[1:]
    if rows.widths.max() < 3 or np.bincount(rows.codes_in(0)).max() == 1 or len(words[0]) < 3:
        return False
    is_padded = any(cell.startswith("0") for cell in rows[:200].column(2))
    return is_padded and all(word.isdigit() and len(word) == len(words[0]) for word in words)


def heads_cliques(table: Table) -> bool:
    """Whether the first row is a header."""
    rows, first = table.rows, table.rows.row(0)
    if len(rows) < 2:
        return False
    if are_ticks(first, rows[1:]):
        return True
    is_apart = not np.isin(rows[:1].cells()[1], rows[1:].cells()[1]).any()
    in_words = table.delimiter != ":" and not any(map(str.isdigit, first))
    has_counts = _counts_the_rest(rows) and (is_apart or rows.widths[0] < rows.widths[1:].min())
    if (is_apart and in_words) or has_counts:
        problem = f"{brief(' '.join(first))} may be a header or a clique"
        raise rows.error(0, problem, *each("header", True, False))
    return False


def names_columns(options: ReadOptions) -> bool:
    """Whether an option calls a column by a name, which only a header can have given it."""
    names = [options.columns, options.name_column, options.fill_down]
    names += [condition.partition("=")[0] for condition in options.where or ()]
    return any(re.search(r"[^\W\d]", name or "") for name in names)


def _counts_the_rest(rows: Rows) -> bool:
    """Whether the first row is a few numbers, one of which is the number of the other rows."""
    first = " ".join(rows.row(0)).split()
    numbers = [whole_number(cell) for cell in first if not re.match(r"0\d", cell)]
    return len(numbers) == len(first) <= 3 and min(numbers) >= 0 and len(rows) - 1 in numbers[:2]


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


def has_only_marks(table: Table, columns: list[int]) -> bool:
    return all(set(table.rows[:200].column(at)) <= {"", "0", "1", "x", "X"} for at in columns)


def list_advice(table: Table) -> list[Advice]:
    """The formats in which every cell of a row is a vertex, as far as the rows allow them."""
    rows = table.rows
    if has_only_marks(table, table.filled()[1:]):
        return [{"format": "cliques"}] if table.headings else []
    if {table.kinds[at] for at in table.filled()} - {"text", "whole"}:
        return []
    (owners, codes), firsts = rows.cells(), rows.codes_in(0)
    # A weight is often equal to an end of its edge, while a list seldom names a vertex twice.
    repeats = len(codes) - len(distinct(pair_keys(owners, codes)))
    if repeats > (len(rows) // 20 if rows.widths.max() > 4 else 0):
        return []
    advice = [as_lists(table, "cliques")]
    if np.bincount(firsts).max() == 1:
        advice.append(as_lists(table, "adjacency"))
        if np.isin(codes, firsts).sum() == len(firsts):  # The first cells are labels.
            advice.insert(0, grouped_by(table, 0))
            if table.headings and len(members := table.filled()[1:]) < 30:  # Or they are exams.
                advice.insert(1, grouped_by(table, *members) | {"columns": table.label(0)})
    return advice


def as_lists(table: Table, kind: str) -> Advice:
    return {"format": kind, "header": True} if table.headings else {"format": kind}


def grouped_by(table: Table, *columns: int) -> Advice:
    return as_lists(table, "cliques") | {"name_column": table.label(*columns)}


def attended(table: Table, people: int) -> list[int]:
    """The columns of which each person has several values, and each value several people."""
    own, found = table.rows.codes_in(people), []
    statuses = table.headed(is_status)
    for at in (at for at in table.holding("text", "whole")[:12] if at not in statuses):
        codes = table.rows.codes_in(at)
        if len(distinct(pair_keys(own, codes))) > max(len(distinct(own)), len(distinct(codes))):
            found.append(at)
    are_lists = any(re.search("[;|]|,.*,", cell) for cell in table.rows[:200].column(people))
    return table.filled()[:1] if are_lists and people else found
