"""What an edge list declares of its own size, in its first lines or in a comment."""

import re
from typing import NamedTuple

import numpy as np

from ...base.errors import brief
from ...graphs.arrays import distinct, pair_keys
from ..advice import each
from ..rows import Rows, whole_number
from .table import Table

_SNAP = re.compile(r"(?i)\b(?:nodes|vertices): *(\d{1,18})\W+edges: *(\d{1,18})\b")
_KONECT = re.compile(r"% *(bip|a?sym)\b.*(?:\n% *(\d{1,18}) +(\d{1,18}) +(\d{1,18})\b)?")


class Counts(NamedTuple):
    vertices: int | None = None
    edges: int | None = None
    #: Whether the vertices are numbered up to `vertices`, so that those with no edge are known.
    numbered: bool = False
    #: For a list whose columns number two kinds of vertex: how many of each, or 0 if not stated.
    sides: tuple[int, int] | None = None


def in_comments(table: Table) -> Counts | None:
    """As SNAP and KONECT write them."""
    comments = "\n".join(table.comments.values())
    if konect := _KONECT.match(comments):
        edges, left, right = (int(count or 0) for count in konect.groups()[1:])
        if konect[1] == "bip":
            return Counts(left + right or None, edges or None, sides=(left, right))
        return Counts(left or None, edges or None)
    snap = _SNAP.search(comments)
    return Counts(int(snap[1]), int(snap[2])) if snap else None


def take_counts(table: Table, header: bool | None) -> Counts | None:
    """Remove the first row if it gives the numbers of vertices and edges, or the first two."""
    rows = table.rows
    if header and table.headings[:1] != ["0"]:
        numbers, body = list(map(whole_number, table.headings)), rows
    elif header is None and not table.headings and len(rows) > 1:
        numbers, body = list(map(whole_number, rows.row(0))), rows[1:]
    else:
        return None
    if not header and any(re.match(r"0\d", cell) for cell in rows.row(0)):
        return None
    on_two_lines = len(numbers) == 1 and counts_rows(body)
    if on_two_lines:
        numbers, body = [*numbers, len(body) - 1], body[1:]
    if len(numbers) == 3 and numbers[0] == numbers[1]:  # as in Matrix Market
        del numbers[0]
    if not 1 <= len(numbers) <= 2 or min(numbers) < 0 or body.widths.min() < 2:
        return None
    ends = np.array([body.convert(at, whole_number, int) for at in (0, 1)])
    in_range = bool(ends.min() >= 0 and ends.max() <= numbers[0] - (ends.min() == 0))
    if not header:
        # No edge fits the counts by chance, unless it could be one among those vertices.
        unlike_an_edge = rows.widths[0] != body.widths[0] or numbers[-1] > numbers[0]
        if not (in_range and numbers[1:] == [len(body)] and unlike_an_edge):
            if _may_be_counts(numbers, body, in_range):
                problem = (
                    f"{brief(' '.join(rows.row(0)))} may be the size of the graph, or part of it"
                )
                as_intervals = each("format", "intervals") if counts_rows(rows) else []
                raise rows.error(0, problem, *each("header", True, False), *as_intervals)
            return None
        table.warnings.append(f"took line {rows.lines[0]} as the numbers of vertices and edges")
    table.rows, table.headings = body, []
    if numbers == [len(body)] and not (in_range and ends.max() >= numbers[0] - 1):
        return Counts(edges=numbers[0])
    return Counts(numbers[0], numbers[1] if numbers[1:] else None, in_range)


def counts_rows(rows: Rows) -> bool:
    """Whether the first row is the number of the others, and nothing else."""
    return len(rows) > 1 and rows.row(0) == [str(len(rows) - 1)]


def _may_be_counts(numbers: list[int], body: Rows, in_range: bool) -> bool:
    one, other = body.codes_in(0), body.codes_in(1)
    vertices = len(distinct(np.concatenate([one, other])))
    if len(numbers) == 1:
        return in_range or numbers[0] in (vertices, len(body))
    edges = len(distinct(pair_keys(np.minimum(one, other), np.maximum(one, other))))
    size, count = numbers
    if count in (len(body), edges):
        return in_range or size == vertices
    # The counts in the other order, or a file that has lost or gained some edges.
    is_reversed = [count, size] == [vertices, len(body)] and size > 2
    return is_reversed or (size == vertices and count > size + 1 and in_range)
