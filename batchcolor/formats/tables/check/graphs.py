"""Doubts about a reading as edges or cliques. Almost any text parses as those."""

import re

import numpy as np

from ....base.errors import brief
from ....graphs.arrays import distinct, pair_keys
from ...advice import Unsettled, each
from ...rows import whole_number
from .. import headings
from ..proposal import Proposal
from ..propose import lists
from ..propose.lists import list_advice
from ..read.lists import are_ticks, listed
from ..table import Ends, Table, key

_AS_EDGES = {"format": "edges"}


def refuse_doubtful_graph(proposal: Proposal) -> None:
    doubts = []
    if proposal.options.format == "cliques":
        doubts = [columns_beside_names, labels_as_vertices]
    elif proposal.has_ends:
        doubts = [mostly_no_edges, split_brackets, list_in_a_cell, more_vertices, other_ends]
        doubts += [ids_before_intervals, weights_as_vertices]
        doubts += [] if proposal.given.format else [shared_numbers, every_pair_listed]
    for doubt in doubts if proposal.given.columns is None else ():
        doubt(proposal)


def columns_beside_names(proposal: Proposal) -> None:
    """With a row for each student and exam, further columns say more of those two."""
    table, option = proposal.table, proposal.given.name_column
    if option is None or not table.headings or are_ticks(table.headings, table.rows):
        return
    name = table.find_all(option, "name_column")[0]
    others = [at for at in table.filled() if at != name]
    stems = {re.sub(r"\d+$", "", key(table.heading(at))) for at in others}
    if len(stems) > 1 and len(distinct(table.rows.codes_in(name))) < len(table.rows):
        advice = (
            Ends((name,), (at,)).option(table) for at in lists.attended(table, name) or others
        )
        raise Unsettled("it is not clear which column holds the vertices", *advice)


def labels_as_vertices(proposal: Proposal) -> None:
    """A first column that counts the rows, or has names of its own make, may hold students."""
    if proposal.given.format or proposal.given.name_column:
        return
    rows = listed(proposal.table)
    heads, seconds = rows[:200].column(0), filter(None, rows[:200].column(1))
    counts_rows = len(rows) > 5 and (np.diff(rows.convert(0, whole_number, int)) == 1).all()
    is_apart = np.isin(rows.cells()[1], rows.codes_in(0)).sum() == len(rows) > 2
    makes = [{re.sub(r"\d", "0", cell) for cell in cells} for cells in (heads, seconds)]
    if counts_rows or (is_apart and makes[0].isdisjoint(makes[1])):
        problem = "the first cell of a row may be its name, or one of its vertices"
        raise Unsettled(problem, lists.LABELED, {"format": "cliques"})


def mostly_no_edges(proposal: Proposal) -> None:
    """Most text has some lines of two words. An edge list has few others, or lists its vertices."""
    rows = proposal.table.rows
    lone = rows.widths == 1
    is_odd = lone & rows.convert(0, lambda cell: bool(re.search(r"[:=<>{}]|^\[", cell)))
    strangers = lone & ~np.isin(rows.codes_in(0), rows[~lone].cells()[1])
    is_text = proposal.table.kinds[0] == "text" and strangers.mean() > 0.5
    if not proposal.is_declared and (is_text or is_odd.sum() > len(rows) / 5):
        line = rows.lines[(is_odd if is_odd.any() else strangers).argmax()]
        raise Unsettled(
            f"this is no format that batchcolor knows: line {line} and many others are no edge. "
            "If each is a vertex of an edge list, give the format"
        )


def split_brackets(proposal: Proposal) -> None:
    """Cut at its comma, edge(1,2) would give the vertices `edge(1` and `2)`."""
    top = proposal.table.rows[:200]
    opens, closes = (
        top.convert(at, lambda cell: sum(map(cell.count, "([{}])")) % 2 == 1)
        for at in proposal.ends.pair
    )
    if (opens & closes).mean() > 0.5:
        top.refuse(opens & closes, "is in brackets; write each pair without them")


def list_in_a_cell(proposal: Proposal) -> None:
    """A second end such as "Bio, Chem" is a list if its parts are vertices, or recur in others."""
    table, (first, second) = proposal.table, proposal.ends.pair
    if table.kinds[second] != "text" or not re.search("[,;|]", "".join(table.rows.column(second))):
        return
    firsts, seconds = set(table.rows.column(first)), table.rows.column(second)
    parted = {cell: {part.strip() for part in re.split("[,;|]", cell)} for cell in seconds}
    known, members = firsts | set(seconds), set[str]().union(*parted.values())
    is_ragged = len(set(map(len, parted.values())) - {1}) > 1 or re.search("[;|]", "".join(parted))
    do_recur = is_ragged and len(members) < sum(map(len, parted.values()))
    for cell, parts in parted.items():
        is_list = parts <= known or len(parts & firsts) > 1 or do_recur
        if is_list and len(parts) > 1 and cell not in firsts:
            advice = [lists.as_lists(table, "adjacency")] if members & firsts else []
            people = [at for at in (first, second) if headings.is_person(table.heading(at))]
            names = people or ([first] if advice else [first, second])
            advice += [lists.grouped_by(table, at) | proposal.ends.option(table) for at in names]
            raise table.rows.error(seconds.index(cell), f"{brief(cell)} is a list", *advice)


def _beside_the_ends(proposal: Proposal) -> list[int]:
    """The other columns, unless the header or a declaration says that they hold no vertices."""
    table = proposal.table
    is_named = headings.role_of(table.headings, proposal.ends.pair) not in (None, "twins")
    if is_named or (proposal.is_declared and not _is_uneven(table)):
        return []
    return [at for at in table.filled() if at not in proposal.ends.pair]


def _is_uneven(table: Table) -> bool:
    return not table.headings and bool(4 < table.rows.widths.max() > table.rows.widths.min())


def more_vertices(proposal: Proposal) -> None:
    """As when exam3 follows exam1 and exam2, or another column has the names that those have."""
    table, rows, columns = proposal.table, proposal.table.rows, proposal.ends.pair
    if not (rest := _beside_the_ends(proposal)):
        return
    if len(rows) > 2 and lists.has_only_marks(table, [*columns, *rest[1:]]):
        raise Unsettled("a table of 0 and 1 that is no adjacency matrix", *list_advice(table))
    problem = "more than two columns hold vertices"
    texts = [at for at in rest if table.kinds[at] == "text"]
    if table.headings:
        stem, *stems = (
            table.heading(at).lower().rstrip("0123456789") for at in (columns[0], *rest)
        )
        if stem and stem in stems:
            raise Unsettled(problem, *list_advice(table))
        vertices = np.concatenate([rows.codes_in(at) for at in columns])
        for codes in map(rows.codes_in, texts):
            if np.isin(codes[codes > 0], vertices).mean() >= 0.5:
                raise Unsettled(problem, *list_advice(table), _AS_EDGES)
    elif (texts or _is_uneven(table)) and (advice := list_advice(table)):
        raise rows.error(int(rows.widths.argmax()), "this row is more than one edge", *advice)


def _unnamed_numbers(proposal: Proposal) -> list[int]:
    """The columns after the ends, if nothing says that they are weights."""
    table, rest = proposal.table, _beside_the_ends(proposal)
    is_told = table.headings or _is_uneven(table) or table.says("weight|unweighted")
    return [] if is_told or any(table.kinds[at] == "text" for at in rest) else rest


def other_ends(proposal: Proposal) -> None:
    """A row may begin with a time, or with the edge's own number."""
    table, rows = proposal.table, proposal.table.rows
    is_full = _unnamed_numbers(proposal) and len(rows) > 5 and rows.widths.min() > 2
    if is_full and (ends := lists.likeliest_ends(table)):
        problem = f"the edges may be between {' and '.join(map(table.title, ends.columns))}"
        raise Unsettled(problem, ends.option(table) | _AS_EDGES, _AS_EDGES, *list_advice(table))


def weights_as_vertices(proposal: Proposal) -> None:
    table, rows, rest = proposal.table, proposal.table.rows, _unnamed_numbers(proposal)
    if not rest or table.holding("whole") != table.filled() or not (advice := list_advice(table)):
        return
    ends, others = table.whole_numbers(*proposal.ends.pair), table.whole_numbers(*rest)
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
        may_be_weights = not are_padded and (len(rest) == 1 or not is_uneven)
        raise Unsettled(problem, *advice, *([_AS_EDGES] if may_be_weights else []))


def ids_before_intervals(proposal: Proposal) -> None:
    table, rest = proposal.table, _unnamed_numbers(proposal)
    if len(rest) != 1 or table.holding("whole") != table.filled():
        return
    ids, starts, stops = table.whole_numbers(*table.filled()).T
    # A time since 1970 beside small numbers is an edge's, and no end of theirs.
    may_be_ends = (starts < stops).all() and stops.min() < 10**5 * (starts.max() + 1)
    has_ids = len(np.unique(ids)) == len(ids) > 2
    if has_ids and may_be_ends and (table.delimiter != " " or np.isin(starts, ids).mean() < 0.5):
        problem = "each row could be an edge and its weight, or an id and an interval"
        as_intervals = {"columns": "2,3", "format": "intervals"}
        raise Unsettled(problem, as_intervals, _AS_EDGES, *list_advice(table))


def shared_numbers(proposal: Proposal) -> None:
    """A list that calls itself bipartite may number each side from 1."""
    firsts, seconds = map(proposal.table.rows.codes_in, proposal.ends.pair)
    says_so = proposal.options.format == "edges" and proposal.table.says("bipartite|two-mode")
    if says_so and np.isin(firsts, seconds).any():
        problem = "the file says that it is bipartite, and its two columns share names"
        raise Unsettled(problem, *each("format", "bipartite", "edges"))


def every_pair_listed(proposal: Proposal) -> None:
    """A matrix that is written one entry a row also lists the pairs that are no edge."""
    table, rows = proposal.table, proposal.table.rows
    one, other = map(rows.codes_in, proposal.ends.pair)
    for at in (at for at in table.filled() if at > max(proposal.ends.pair)):
        is_no = rows.convert(at, lambda cell: cell.lower() in ("0", "0.0", "no", "false"))
        if (is_no := is_no & (one != other)).any():
            size = len(distinct(np.concatenate([one, other])))
            pairs = pair_keys(np.minimum(one, other), np.maximum(one, other))[one != other]
            if size > 3 and 2 * len(distinct(pairs)) == size * (size - 1):
                no = rows[is_no].column(at)[0]
                advice = {"where": [f"{table.label(at)}!={no}"]}, _AS_EDGES
                rows.refuse(is_no, "may say that it is no edge, as every pair is listed", *advice)
