"""Text and sheets that do not name their format.

METIS, matrices and adjacency lists repeat what they say, so a file that agrees with itself in one
of them is read as that. Anything else must be a table, which accounts for its own columns.
"""

from collections.abc import Callable
from dataclasses import replace

from ..base.errors import InputError, LimitError
from ..base.limits import Limits
from .adjacency import heads_are_neighbors, is_adjacency, read_adjacency
from .advice import Advice, Unsettled, each
from .bed import may_be_bed
from .building import read_as, warned
from .cliques import is_exam_list, read_cliques
from .dataset import Dataset
from .delimited.content import Content
from .delimited.delimiters import split_table
from .delimited.header import first_after_title, with_header
from .delimited.readers import read_table
from .delimited.table import Table
from .lgl import may_be_lgl
from .lists import with_colons
from .matrix import is_matrix, is_meant_as_matrix, may_be_matrix, read_matrix
from .metis import has_header, is_promised, read_metis
from .options import Format, ReadOptions

_LAYOUTS: dict[Format | None, Callable[[Table, ReadOptions, Limits], Dataset]] = {
    "adjacency": read_adjacency,
    "cliques": read_cliques,
    "matrix": read_matrix,
}
_CONTENTS: dict[Format | None, Content] = {
    "edges": "edges",
    "bipartite": "bipartite",
    "intervals": "intervals",
}


def read_text(text: str, hint: Format | None, options: ReadOptions, limits: Limits) -> Dataset:
    """`hint` is what the file's name suggests."""
    kind, guessing = options.format or hint, _is_guessing(options)
    if guessing and may_be_lgl(text):
        problem = "the lines that begin with # could be comments, or vertices as in LGL"
        raise Unsettled(problem, *each("format", "lgl", "edges"))
    may_be_lists = kind in ("adjacency", "cliques") or (guessing and kind is None)
    if may_be_lists and options.delimiter is None and (marked := with_colons(text)):
        table = split_table(marked, ":", limits)
        if kind is None and not heads_are_neighbors(table):
            problem = "no name before a colon is in any list, so it may be a vertex or a label"
            labeled = {"format": "cliques", "name_column": "1"}
            raise Unsettled(problem, {"format": "adjacency"}, labeled)
        return _LAYOUTS[kind or "adjacency"](table, options, limits)
    table = split_table(text, options.delimiter, limits)
    may_be_metis = guessing and options.header is None and hint in (None, "metis", "edges")
    if may_be_metis and (metis := _as_metis(text, table, hint == "metis", limits)):
        return read_as(metis, "METIS")
    return read_rows(table, hint, options, limits)


def _as_metis(text: str, table: Table, named_so: bool, limits: Limits) -> Dataset | None:
    """None if the first line promises no METIS, or if the file is whole as something else."""
    if len(table.rows) < 2 or not (is_promised(text) or (named_so and has_header(text))):
        return None
    first, widths = table.rows.row(0), table.rows.widths
    is_even = widths[1:].min() == widths[1:].max()
    try:
        metis = read_metis(text, ReadOptions(), limits)
    except InputError as error:
        are_edges = is_even and (widths[0] == widths[1] or first[1:] == [str(len(widths) - 1)])
        if (are_edges and widths[1] > 1) or is_adjacency(table) or is_matrix(table):
            return None
        if isinstance(error, LimitError):
            raise
        others: list[Advice] = []
        if not named_so:
            others = [{"format": "cliques", "header": header} for header in (True, False)]
            if widths.max() <= 3 and not is_even:
                others.append({"format": "edges"})
        raise Unsettled(f"this begins like METIS, but {error}", *others) from None
    if not named_so and (widths == 2).all():
        problem = "the lines fit METIS, and also an edge list under its counts"
        raise Unsettled(problem, {"format": "metis"}, {"format": "edges", "header": True})
    return metis


def read_rows(table: Table, hint: Format | None, options: ReadOptions, limits: Limits) -> Dataset:
    kind = options.format or hint
    if options.format not in (None, *_LAYOUTS, *_CONTENTS):
        raise InputError(f"these are rows of cells, which cannot have the format {options.format}")
    if options.format is None and options.columns is not None and kind in _LAYOUTS:
        kind = None
    lists, title = _without_title(table)
    if _is_guessing(options) and kind != "cliques":
        if is_matrix(lists) or is_meant_as_matrix(lists):
            kind = "matrix"
        elif kind is None and is_adjacency(lists):
            kind = "adjacency"
        elif kind is None and is_exam_list(lists):
            kind = "cliques"
    if kind in _LAYOUTS:
        return warned(_LAYOUTS[kind](lists, options, limits), *title)
    try:
        return read_table(with_header(table, options), _CONTENTS.get(kind), options, limits)
    except Unsettled as error:
        fits = {"matrix": may_be_matrix, "bed": may_be_bed} if _is_guessing(options) else {}
        others = each("format", *(name for name, test in fits.items() if test(table)))
        raise Unsettled(str(error), *others, *error.advice) from None


def _without_title(table: Table) -> tuple[Table, list[str]]:
    """With a warning, if one is left out. A list may be of any width, so no row is too wide."""
    rows = table.rows
    if first := first_after_title(rows, rows.widths.max()):
        skipped = f"skipped the title above line {rows.lines[first]}"
        return replace(table, rows=rows[first:]), [skipped]
    return table, []


def _is_guessing(options: ReadOptions) -> bool:
    return options.format is None and options.columns is None
