"""Proposes a format for rows of cells.

METIS, matrices and adjacency lists repeat what they say, so a file that agrees with itself in one
of them is taken for that. In any other table, two columns hold the ends.
"""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from ....base.errors import InputError, LimitError, brief
from ....base.limits import Limits
from ...advice import Unsettled, each
from ...cells.kinds import kind_of, names_a_day
from ...graph_files import lists as declared
from ...options import DELIMITERS, Format, ReadOptions
from ...rows import whole_number
from ..delimiters import split_table
from ..proposal import Proposal
from ..read.cutting import cut, from_line
from ..read.lists import listed
from ..read.matrix import square_of
from ..table import Ends, Table
from . import lists
from .columns import candidates
from .content import guess_content
from .header import below_title, guess_header
from .times import guess_times

_LINE = re.compile(r"(?m)^[^\S\n]*+(?![#%]|//)(\S.*)")
_MARKED = re.compile(r"[^:,;\t]{1,200}:(?!//)[^:]*")
_NAMES = {mark: name for name, mark in DELIMITERS.items()}


def propose(
    source: str | Table, hint: Format | None, given: ReadOptions, limits: Limits
) -> list[Proposal]:
    """Never empty. `hint` is what the file's name suggests."""
    is_guessing = given.format is None and given.columns is None
    hints = ("edges", "metis", "adjacency", "cliques") if is_guessing else ("edges",)
    options = given.having(format=given.format or (hint if hint in hints else None))
    if isinstance(source, str):
        proposal = _split(source, given, options, limits)
    else:
        proposal = Proposal(source, source, given, options)
    table, title = below_title(from_line(proposal.whole, given.first_line))
    if is_guessing and (table.delimiter != ":" or given.delimiter):
        proposal.set(format=_layout(proposal, table, limits))
    if proposal.options.format in ("metis", "multiline-adjacency"):
        return [replace(proposal, options=given.having(format=proposal.options.format))]
    if proposal.options.format in ("matrix", "roster", "adjacency", "cliques"):
        proposal.warnings += title
        _guess_header_of_lists(proposal, table)
        return [proposal]
    proposal.others += each("format", *_lookalikes(proposal.whole)) if is_guessing else []
    try:
        guess_header(proposal)
        return [_completed(proposal.copy(), ends) for ends in candidates(proposal)]
    except Unsettled as error:
        return [replace(proposal, options=options.having(format=None), question=error)]


def _completed(proposal: Proposal, ends: Ends) -> Proposal:
    proposal.set(**ends.option(proposal.table))
    try:
        proposal.set(format=guess_content(proposal, ends))
        if proposal.options.format == "intervals":
            guess_times(proposal, ends)
    except Unsettled as error:
        proposal.question = error
        proposal.set(format="intervals")
    return proposal


def _split(text: str, given: ReadOptions, options: ReadOptions, limits: Limits) -> Proposal:
    """Settles the delimiter and the comments, and the format if the delimiter tells it."""
    is_guessing, kind = given.format is None and given.columns is None, options.format
    if is_guessing and given.comments is None and declared.may_be_lgl(text):
        problem = "the lines that begin with # could be comments, or vertices as in LGL"
        raise Unsettled(problem, *each("format", "lgl", "edges"))
    may_be_lists = kind in ("adjacency", "cliques") or (is_guessing and kind is None)
    has_colons = may_be_lists and given.delimiter is None and _has_colons(text)
    delimiter = ":" if has_colons else given.delimiter
    whole = split_table(text, delimiter, limits, tags=given.comments is False)
    proposal = Proposal(whole, whole, given, options)
    if given.comments is None and _comments_are_data(proposal):
        proposal.whole = whole = split_table(text, delimiter, limits, tags=True)
        proposal.set(comments=False)
    if has_colons and kind is None:
        if not lists.heads_are_neighbors(whole):
            problem = "no name before a colon is in any list, so it may be a vertex or a label"
            raise Unsettled(problem, {"format": "adjacency"}, lists.LABELED)
        proposal.set(format="adjacency")
    proposal.set(delimiter=_NAMES.get(whole.delimiter, whole.delimiter))
    return proposal


def _has_colons(text: str) -> bool:
    """Whether the first lines are like `A: B C` or `A -> B C`."""
    mark = "->" if "->" in text[:1000] else ":"
    lines = [found[1].replace(mark, ":") for found in islice(_LINE.finditer(text), 200)]
    lines = lines[1:] or lines  # The first may be a header or a count.
    are_clocks = all(re.search(r"\d:\d\d", line) for line in lines)
    # Names such as GO:0001 have a colon too, but share what is before it.
    are_heads = len({line.partition(":")[0] for line in lines}) == len(lines)
    is_marked = all(map(_MARKED.fullmatch, lines)) and not are_clocks
    return is_marked and (are_heads or all(": " in line for line in lines))


def _comments_are_data(proposal: Proposal) -> bool:
    """A row that begins with a name such as #python, or an id such as #101, is no comment."""
    whole, rows = proposal.whole, proposal.whole.rows
    mark, last = None if whole.delimiter == " " else whole.delimiter, rows.row(-1)
    alike = {
        line: cells
        for line, text in whole.comments.items()
        if re.match(r"(?:[#%]|//)\w", text)
        and len(cells := [cell.strip() for cell in text.rstrip(mark).split(mark)]) == len(last) > 1
        and (len(rows) == 1 or (kind_of(cells[1]) == "text") == (kind_of(last[1]) == "text"))
    }
    if not alike:
        return False
    words, line = set(rows.words), max(alike)
    recur = any(cells[0] in words or cells[1][:1] == cells[0][0] for cells in alike.values())
    if recur or len(rows) == 1 < len(alike):
        return True
    if len(alike) == 1 and line < rows.lines[0]:  # a header
        return False
    text = brief(whole.comments[line])
    heads = [cells[0].lstrip("#%/") for cells in alike.values()]
    if all(head in words or kind_of(head) == kind_of(last[0]) != "text" for head in heads):
        hint = "comments=false reads such lines as data"
        proposal.warnings.append(f"line {line}, {text}, was skipped as a comment; {hint}")
        return False
    problem = f"line {line}: {text} may be a comment or a row"
    raise Unsettled(problem, *each("comments", False, True))


def _is_metis(table: Table, named_so: bool, limits: Limits) -> bool:
    """Not if the first line promises no METIS, or if the file is whole as something else."""
    if len(table.rows) < 2 or not declared.promises_metis(table.text, named_so):
        return False
    first, widths = table.rows.row(0), table.rows.widths
    is_even = widths[1:].min() == widths[1:].max()
    try:
        declared.read_metis(table.text, ReadOptions(), limits)
    except InputError as error:
        are_edges = is_even and (widths[0] == widths[1] or first[1:] == [str(len(widths) - 1)])
        if (are_edges and widths[1] > 1) or lists.is_adjacency(table) or lists.is_matrix(table):
            return False
        if isinstance(error, LimitError):
            raise
        others = [{"format": "cliques", "header": header} for header in (True, False)]
        others += each("format", "edges") if widths.max() <= 3 and not is_even else []
        problem = f"this begins like METIS, but {error}"
        raise Unsettled(problem, *([] if named_so else others)) from None
    if not named_so and (widths == 2).all():
        problem = "the lines fit METIS, and also an edge list under its counts"
        raise Unsettled(problem, {"format": "metis"}, {"format": "edges", "header": True})
    return True


def _layout(proposal: Proposal, table: Table, limits: Limits) -> Format | None:
    """`table` is without its title. None leaves it to the columns."""
    whole, given, hint = proposal.whole, proposal.given, proposal.options.format
    if whole.text and given.header is None and given.first_line is None:
        if declared.is_multiline(whole.rows, whole.says("GMT")):
            return "multiline-adjacency"
        if hint in (None, "metis", "edges") and _is_metis(whole, hint == "metis", limits):
            return "metis"
    if hint != "cliques" and (lists.is_matrix(table) or lists.is_meant_as_matrix(table)):
        return "matrix"
    if hint is not None:
        return None if hint == "metis" else hint
    if _roster_line(table) is not None:
        return "roster"
    if lists.is_adjacency(table):
        return "adjacency"
    return "cliques" if lists.is_exam_list(table) else None


def _roster_line(table: Table) -> int | None:
    """The row of a header that has days across it, above hours such as 09:00-17:00."""
    for at in range(min(len(table.rows) - 1, 5)):
        top, body = table.rows.row(at)[:400], table.rows[at + 1 : at + 30]
        days = [column for column, cell in enumerate(top) if names_a_day(cell)]
        cells = [cell for column in days for cell in body.column(column) if cell]
        if len(days) > 1 and days[0] > 0 and not any(map(names_a_day, cells)):
            has_hours = any(re.search(r"\d\D{0,4}[-–]\s?\d", cell) for cell in cells)
            kinds = set(map(kind_of, cells))
            if "span" in kinds or (len(days) > 2 and (has_hours or kinds == {"text"})):
                return at
    return None


def _guess_header_of_lists(proposal: Proposal, table: Table) -> None:
    """For the formats that have no two columns of ends. `table` is without its title."""
    kind, header, rows = proposal.options.format, proposal.given.header, table.rows
    if kind == "roster":
        rows, header = rows[_roster_line(table) :], header is not False
    elif kind == "matrix":
        if (header is None or not table.is_file) and (square := square_of(table, None)):
            header = len(square.rows) < len(rows)
    elif header is None and lists.names_columns(proposal.given):
        header = True
    elif header is None and kind == "cliques":
        header = lists.heads_cliques(table)
    elif header is None and (header := lists.heads_adjacency(listed(table))):
        proposal.warnings.append(f"took line {rows.lines[0]} as a header")
    proposal.set(header=header, first_line=int(rows.lines[0]) or None)
    proposal.table = cut(proposal.whole, proposal.options)


def _lookalikes(whole: Table) -> list[Format]:
    """Chromosomes that are called 1 and 2 are far smaller numbers than the places on them."""
    names, starts = (whole.rows[:200].convert(at, whole_number, int) for at in (0, 1))
    is_bed = whole.delimiter == "\t" and 0 < 10 * names.max() < np.mean(starts)
    fits: dict[Format, bool] = {"matrix": lists.may_be_matrix(whole), "bed": is_bed}
    return [name for name, fit in fits.items() if fit]
