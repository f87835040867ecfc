"""Files that have two cells a row, or begin so, and are still no edge list."""

import numpy as np

from ...base.errors import InputError
from ...graphs.graph import Graph
from ..advice import Unsettled, each
from ..rows import whole_number
from .other_cells import list_advice
from .table import Table


def refuse_all_pairs(table: Table, columns: tuple[int, int], graph: Graph) -> None:
    """A matrix that is written one entry a row also lists the pairs that are no edge."""
    if graph.size < 4 or 2 * len(graph.edges) < graph.size * (graph.size - 1):
        return
    for at in (at for at in table.filled() if at > max(columns)):
        is_no = table.rows.convert(at, lambda cell: cell.lower() in ("0", "0.0", "no", "false"))
        is_no &= table.rows.codes_in(columns[0]) != table.rows.codes_in(columns[1])
        problem = "may say that it is no edge, as every pair is listed; remove such rows"
        table.rows.refuse(is_no, f"{problem} if so", {"format": "edges"})


def refuse_split_brackets(table: Table, columns: tuple[int, int]) -> None:
    """Cut at its comma, edge(1,2) would give the vertices `edge(1` and `2)`."""
    top = table.rows[:200]
    opens, closes = (
        top.convert(at, lambda cell: sum(map(cell.count, "([{}])")) % 2 == 1) for at in columns
    )
    if (opens & closes).mean() > 0.5:
        top.refuse(opens & closes, "is in brackets; write each pair without them")


def refuse_multiline_lists(table: Table) -> None:
    """NetworkX can write a vertex and its degree, and then one neighbor a line."""
    heads = np.flatnonzero(table.rows.widths == 2)
    if 1 < len(heads) < len(table.rows) - 1 and heads[0] == 0:
        degrees = table.rows[heads].convert(1, whole_number, int)
        if (np.diff(heads, append=len(table.rows)) == degrees + 1).all():
            raise InputError("multiline adjacency lists are not read; give one list on each line")


def warn_of_lists(table: Table) -> None:
    widths = table.rows.widths
    if not table.headings and 2 < widths.max() > widths.min() and list_advice(table):
        table.warnings.append(
            f"rows have up to {widths.max()} cells, and all but two are left out; "
            "if they are vertices too, this is not the file's graph"
        )


def refuse_shared_numbers(table: Table, columns: tuple[int, int]) -> None:
    """A list that calls itself bipartite may number each side from 1."""
    firsts, seconds = map(table.rows.codes_in, columns)
    if table.says("bipartite|two-mode") and np.isin(firsts, seconds).any():
        problem = "the file says that it is bipartite, and its two columns share names"
        raise Unsettled(problem, *each("format", "bipartite", "edges"))
