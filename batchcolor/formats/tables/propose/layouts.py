"""Proposes a format for rows of cells.

METIS, matrices and adjacency lists repeat what they say, so a file that agrees with itself in one
of them is taken for that. In any other table, two columns hold the ends.
"""

import re
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from ....base.errors import InputError, LimitError, brief
from ....base.limits import Limits
from ...advice import Advice, Unsettled, each
from ...cells.kinds import kind_of, names_a_day
from ...graph_files import lists as declared
from ...options import DELIMITERS, Format, ReadOptions
from ...rows import whole_number
from ..delimiters import split_table
from ..read.cutting import cut, from_line
from ..read.matrix import square_of
from ..table import Table
from . import lists
from .columns import candidates, content_of, nearest_shape, other_formats
from .header import below_title, header_of
from .times import interval_options

_LINE = re.compile(r"(?m)^[^\S\n]*+(?![#%]|//)(\S.*)")
_MARKED = re.compile(r"[^:,;\t]{1,200}:(?!//)[^:]*")
_PAIRS = (None, "edges", "bipartite", "intervals")
_NAMES = {mark: name for name, mark in DELIMITERS.items()}


class Proposal(NamedTuple):
    #: All the rows, with any title and header.
    whole: Table
    options: ReadOptions
    #: Of the guesses that it rests on.
    warnings: tuple[str, ...] = ()
    #: Whether an option, the file's name or its counts say what the rows are.
    is_declared: bool = False
    #: What a user would add to choose it among several.
    choice: Advice = {}  # noqa: RUF012
    #: Formats to offer if it is refused.
    others: tuple[Advice, ...] = ()
    #: What the cells leave open, so that `options` is not complete.
    question: Unsettled | None = None


def propose(
    source: str | Table, hint: Format | None, given: ReadOptions, limits: Limits
) -> list[Proposal]:
    """Never empty. A question that the cells leave open is raised, with its possible answers."""
    is_guessing = given.format is None and given.columns is None
    hints = ("edges", "metis", "adjacency", "cliques") if is_guessing else ("edges",)
    kind = given.format or (hint if hint in hints else None)
    whole, options, warnings = source, given, tuple[str, ...]()
    if isinstance(whole, str):
        whole, options, warnings = _split(whole, kind, given, limits)
        kind = options.format or kind
    if is_guessing and options.format is None and given.header is given.first_line is None:
        if whole.text and declared.is_multiline(whole.rows, whole.says("GMT")):
            return [Proposal(whole, given.having(format="multiline-adjacency"))]
        if hint in (None, "metis", "edges") and _is_metis(whole, hint == "metis", limits):
            return [Proposal(whole, given.having(format="metis"))]
    table, title = below_title(from_line(whole, given.first_line))
    if is_guessing and kind != "cliques":
        kind = _layout(table, kind)
    if kind not in (*_PAIRS, "metis"):
        options, more = _with_header(table, options.having(format=kind))
        return [Proposal(whole, options, warnings=(*warnings, *title, *more))]
    others = tuple(each("format", *_lookalikes(whole))) if is_guessing else ()
    try:
        proposals = _of_pairs(whole, None if kind == "metis" else kind, options)
    except Unsettled as error:
        error.advice, error.example = (*others, *error.advice), nearest_shape(whole)
        raise
    return [
        p._replace(warnings=(*warnings, *p.warnings), others=(*others, *p.others))
        for p in proposals
    ]


def _of_pairs(whole: Table, kind: Format | None, given: ReadOptions) -> list[Proposal]:
    """One for each pair of columns that could hold the ends."""
    framed, warnings = header_of(whole, kind, given)
    table = cut(whole, framed.having(format=kind))
    if table.counts and kind in (None, "edges"):
        kind = "bipartite" if table.counts.sides else "edges"
    proposals = []
    for ends in candidates(table, kind, given):
        options, choice = framed.having(format="intervals", **ends.option(table)), Advice()
        others = other_formats(table, ends) if given.format is None else ()
        doubts, question = tuple[str, ...](), None
        try:
            content, doubts = content_of(table, ends, kind, given)
            options = options.having(format=content)
            if content == "intervals":
                options = interval_options(table, ends, options, given)
        except Unsettled as error:  # It is asked only if no other pair survives.
            question = error
            choice = {"format": "intervals"} if {"format": "intervals"} in error.advice else {}
        choice["columns"] = options.columns
        proposals.append(
            Proposal(
                whole, options, (*warnings, *doubts), kind is not None, choice, others, question
            )
        )
    return proposals


def _split(
    text: str, kind: Format | None, given: ReadOptions, limits: Limits
) -> tuple[Table, ReadOptions, tuple[str, ...]]:
    """With the delimiter and the comments settled, and the format if the delimiter tells it."""
    is_guessing, delimiter = given.format is None and given.columns is None, given.delimiter
    if is_guessing and given.comments is None and declared.may_be_lgl(text):
        problem = "the lines that begin with # could be comments, or vertices as in LGL"
        raise Unsettled(problem, *each("format", "lgl", "edges"))
    may_be_lists = kind in ("adjacency", "cliques") or (is_guessing and kind is None)
    if has_colons := may_be_lists and delimiter is None and _has_colons(text):
        delimiter = ":"
    whole = split_table(text, delimiter, limits, tags=given.comments is False)
    are_tags, warnings = _comments_are_data(whole) if given.comments is None else (False, ())
    if are_tags:
        whole, given = split_table(text, delimiter, limits, True), given.having(comments=False)
    if has_colons and kind is None and not lists.heads_are_neighbors(whole):
        problem = "no name before a colon is in any list, so it may be a vertex or a label"
        raise Unsettled(problem, {"format": "adjacency"}, {"format": "cliques", "name_column": "1"})
    given = given.having(format=kind or "adjacency") if has_colons else given
    return whole, given.having(delimiter=_NAMES.get(whole.delimiter, whole.delimiter)), warnings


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


def _comments_are_data(whole: Table) -> tuple[bool, tuple[str, ...]]:
    """A row that begins with a name such as #python, or an id such as #101, is no comment."""
    rows, mark = whole.rows, None if whole.delimiter == " " else whole.delimiter
    last = rows.row(-1)
    alike = {
        line: cells
        for line, text in whole.comments.items()
        if re.match(r"(?:[#%]|//)\w", text)
        and len(cells := [cell.strip() for cell in text.rstrip(mark).split(mark)]) == len(last) > 1
        and (len(rows) == 1 or (kind_of(cells[1]) == "text") == (kind_of(last[1]) == "text"))
    }
    if not alike:
        return False, ()
    words, line = set(rows.words), max(alike)
    recur = any(cells[0] in words or cells[1][:1] == cells[0][0] for cells in alike.values())
    if recur or len(rows) == 1 < len(alike):
        return True, ()
    if len(alike) == 1 and line < rows.lines[0]:  # a header
        return False, ()
    text = brief(whole.comments[line])
    heads = [cells[0].lstrip("#%/") for cells in alike.values()]
    if all(head in words or kind_of(head) == kind_of(last[0]) != "text" for head in heads):
        hint = "comments=false reads such lines as data"
        return False, (f"line {line}, {text}, was skipped as a comment; {hint}",)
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


def _layout(table: Table, hint: Format | None) -> Format | None:
    if lists.is_matrix(table) or lists.is_meant_as_matrix(table):
        return "matrix"
    if hint is not None:
        return hint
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
            if has_hours and (len(days) > 2 or "span" in map(kind_of, cells)):
                return at
    return None


def _with_header(table: Table, options: ReadOptions) -> tuple[ReadOptions, tuple[str, ...]]:
    """For the formats that have no two columns of ends."""
    header, warnings = options.header, list[str]()
    if options.format == "roster":
        table, header = replace(table, rows=table.rows[_roster_line(table) :]), header is not False
    elif options.format == "matrix":
        if (header is None or not table.is_file) and (square := square_of(table, None)):
            header = len(square.rows) < len(table.rows)
    elif header is None and options.format == "cliques":
        header = lists.heads_cliques(table, options)
    elif header is None and (header := lists.heads_adjacency(table, options)):
        warnings.append(f"took line {table.rows.lines[0]} as a header")
    first_line = int(table.rows.lines[0]) or None
    return options.having(header=header, first_line=first_line), tuple(warnings)


def _lookalikes(whole: Table) -> list[Format]:
    """Chromosomes that are called 1 and 2 are far smaller numbers than the places on them."""
    names, starts = (whole.rows[:200].convert(at, whole_number, int) for at in (0, 1))
    is_bed = whole.delimiter == "\t" and 0 < 10 * names.max() < np.mean(starts)
    fits: dict[Format, bool] = {"matrix": lists.may_be_matrix(whole), "bed": is_bed}
    return [name for name, fit in fits.items() if fit]
