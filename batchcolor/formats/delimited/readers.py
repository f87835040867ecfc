"""Sends a table to the reader for what it holds."""

import re

from ...base.errors import InputError
from ...base.limits import Limits
from ..dataset import Dataset
from ..options import Format, ReadOptions
from ..rows import whole_number
from .adjacency import refuse_lists, refuse_matrix
from .columns import Content, Ends, choose_columns
from .delimiters import split_table
from .edge_list import Counts, read_edges, take_counts
from .interval_list import read_intervals
from .table import Table, parse_table


def read_table(text: str, kind: Format | None, options: ReadOptions, limits: Limits) -> Dataset:
    table = parse_table(text, options, limits)
    content: Content | None = kind if kind in ("edges", "intervals") else None
    guessed = options.columns is None
    if guessed and content != "intervals":
        refuse_matrix(table)
    counts = None if content == "intervals" else take_counts(table, options.header)
    content, ends = choose_columns(table, content, options)
    if content == "intervals":
        return read_intervals(table, ends, options, limits)
    if guessed:
        refuse_lists(table, ends.first[0], ends.second[0])
    return read_edges(table, (ends.first[0], ends.second[0]), counts or Counts(), limits)


def read_bed(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    """BED has a chromosome, a start, an end and maybe a name, in that order."""
    text = re.sub(r"(?m)^(?:track|browser)[ \t]+[a-zA-Z].*", "", text)
    delimiter = options.delimiter or ("tab" if re.search(r"\t\d+\t\d", text) else None)
    # Quotes mean nothing in BED, but a spreadsheet may have put them around every cell.
    rows, delimiter, comments = split_table(text.replace('"', ""), delimiter, limits)
    header = options.header
    if header is None and len(rows):
        header = rows.widths[0] > 2 and not any(map(str.isdigit, "".join(rows.row(0)[1:3])))
    own = rows.row(0) if header and len(rows) else []
    rows = rows[1:] if header else rows
    if not len(rows):
        raise InputError("the file has no rows of data")
    positions = (rows.convert(at, whole_number, int) for at in (1, 2))
    rows.refuse((next(positions) < 0) | (next(positions) < 0), "is not BED: CHROMOSOME START END")
    headings = ["chrom", "start", "end", "name", *own[4:]]
    table = Table(rows, "\t", comments, headings)
    return read_intervals(table, Ends((1,), (2,)), options, limits)
