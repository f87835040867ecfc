"""Sends a table to the reader for what it holds."""

from ...base.errors import InputError
from ...base.limits import Limits
from ..dataset import Dataset
from ..options import ReadOptions
from .columns import choose_ends
from .content import Content, content_of
from .counts import Counts, counts_rows, in_comments, take_counts
from .edge_list import read_edges
from .headings import pairs_in
from .interval_list import read_intervals
from .lookalikes import (
    refuse_all_pairs,
    refuse_multiline_lists,
    refuse_shared_numbers,
    refuse_split_brackets,
    warn_of_lists,
)
from .other_cells import check_the_rest
from .table import Table

_FOR_INTERVALS = (
    *("closed", "date_order", "overnight", "duration_unit"),
    *("batch_column", "batch_period", "name_column"),
)


def read_table(
    table: Table, content: Content | None, options: ReadOptions, limits: Limits
) -> Dataset:
    """`content` is what an option or the file's name says that the rows are."""
    counts = None
    if content != "intervals":
        commented = in_comments(table)
        counts = commented or take_counts(table, options.header if table.is_file else False)
        content = content or ("edges" if counts else None)
    elif not table.headings and counts_rows(table.rows):
        table.rows = table.rows[1:]
    for_intervals = any(getattr(options, name) for name in _FOR_INTERVALS)
    if for_intervals and not any(pair.role == "edges" for pair in pairs_in(table.headings)):
        content = content or "intervals"
    confirmed = content is not None
    ends = choose_ends(table, content, options)
    content = content or content_of(table, ends, options)
    if content == "intervals":
        return read_intervals(table, ends, options, limits)
    if len(ends.columns) > 2 or ends.in_one_cell:
        raise InputError("columns: each end of an edge is one column; + joins a date and a time")
    columns, counts = (ends.first[0], ends.second[0]), counts or Counts()
    if options.columns is None:
        refuse_multiline_lists(table)
        refuse_split_brackets(table, columns)
        check_the_rest(table, columns, confirmed)
    else:
        warn_of_lists(table)
    if content == "bipartite" and counts.sides is None:
        counts = Counts(edges=counts.edges, sides=(0, 0))
    elif counts.sides is None and options.format is None:
        refuse_shared_numbers(table, columns)
    dataset = read_edges(table, columns, counts, limits)
    if options.format is None and options.columns is None:
        refuse_all_pairs(table, columns, dataset.graph)
    return dataset
