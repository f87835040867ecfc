"""Data in memory: a DataFrame, an array, a list of rows, or a dictionary."""

import re
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from ..base.errors import InputError, brief
from ..base.limits import Limits
from .advice import Unsettled, each
from .building import from_pairs, read_as
from .cells.kinds import VALUES, column_kind
from .dataset import Dataset
from .options import ReadOptions, refuse
from .tables.headings import pairs_in
from .tables.steps import read_table
from .tables.table import Table
from .values import cell_text, plain, rows_of

_MOST_KEYS = 500


def is_frame(source: Any) -> bool:
    """Asked without importing pandas, which is optional."""
    return hasattr(source, "itertuples") and hasattr(source, "columns")


def collected(source: Any, limits: Limits) -> Any:
    """In a form that `read_values` can read more than once."""
    # NetworkX's view of edges is a mapping too, but a set first.
    if is_frame(source) or (isinstance(source, Mapping | list) and not isinstance(source, Set)):
        return source
    if isinstance(source, np.ndarray):
        return list(source) if source.dtype.kind in "mM" else source.tolist()
    if isinstance(source, bytes) or not isinstance(source, Iterable):
        raise InputError(
            f"give a path, a NetworkX graph, a DataFrame or a list of pairs, not {brief(source)}"
        )
    return list(islice(source, limits.vertices + 2 * limits.edges + 1))


def read_values(
    source: Any, options: ReadOptions, limits: Limits, own_objects: bool = True
) -> Dataset:
    """With `own_objects`, the names and the ends are the caller's values and not their text."""
    refuse(options, "values that are not text", "delimiter", "comments", "sheet")
    index = None
    if is_frame(source):
        headings, records, index = _from_frame(source)
    elif isinstance(source, Mapping):
        headings, records, options = _from_mapping(source, options)
    else:
        headings, records = _from_list(source)
    limits.check("edges", (len(records) - limits.vertices) // 2, "so many rows")
    if not records:
        return read_as(from_pairs([], np.empty((0, 2), np.int64), limits), "no rows")
    if options.header is None:
        options = options.having(header=headings is not None)
    rows = rows_of(records if headings is None else [headings, *records])
    if not len(rows):
        raise InputError("every row is empty")
    rows = replace(rows, lines=rows.lines - (headings is not None))
    try:
        dataset = read_table(Table(rows, is_file=False), options, limits)
    except Unsettled as error:
        raise error.reworded(_by_row(str(error))) from None
    if headings and not options.header and dataset.source.options.get("skip_incomplete"):
        refuse(options, "rows whose headings are no data", "header")
    dataset = replace(dataset, warnings=list(map(_by_row, dataset.warnings)))
    return _with_own_objects(dataset, records, headings or [], index) if own_objects else dataset


def _by_row(message: str) -> str:
    return re.sub(r"^line ", "row ", message).replace("on line ", "in row ")


def _from_frame(frame: Any) -> tuple[list[Any] | None, list[Sequence[Any]], list[Any]]:
    """The headings, the rows and the index. An index that has a name is a column too."""
    labels, index = list(frame.columns), list(frame.index)
    are_numbered = labels == list(range(len(labels)))
    if len(labels) > 2 and labels == index and not are_numbered:  # an adjacency matrix
        return ["", *labels], list(frame.itertuples(name=None)), index
    if any(name is not None for name in frame.index.names):
        frame, are_numbered = frame.reset_index(allow_duplicates=True), False
    headings = None if are_numbered else list(frame.columns)
    return headings, list(frame.itertuples(index=False, name=None)), index


def _from_mapping(
    source: Mapping[Any, Any], options: ReadOptions
) -> tuple[list[Any] | None, list[Sequence[Any]], ReadOptions]:
    """It maps vertices to their neighbors, headings to their columns, or names to intervals."""
    lists = {key: _row(value, f"the value of {brief(key)}") for key, value in source.items()}
    records: list[Sequence[Any]] = [(key, *values) for key, values in lists.items()]
    keys, lengths = list(map(cell_text, lists)), set(map(len, lists.values()))
    cells = set(map(cell_text, chain.from_iterable(lists.values())))
    is_closed = cells <= set(keys)
    has_headings = options.columns or any(pair.role != "twins" for pair in pairs_in(keys))
    if len(lengths) == 1 and has_headings and not is_closed:
        return list(lists), list(zip(*lists.values(), strict=True)), options
    are_ends = lengths == {2} and column_kind(islice(cells, 200)) in VALUES
    are_named = not any(map(str.isdigit, keys))
    if options.format == "intervals" or (options.format is None and are_ends and are_named):
        return ["name", "start", "end"], records, options
    # Bookings 1 to 50 with hours from 8 to 18 name only keys too, but not each other.
    are_lists = _are_mutual(records) if are_ends else bool(is_closed or cells & set(keys))
    if options.format is None and not are_lists:
        advice = each("format", *(("intervals", "adjacency") if are_ends else ("adjacency",)))
        labeled = {"format": "cliques", "name_column": "1"}
        raise Unsettled("it is not clear what the dictionary's values are", *advice, labeled)
    return None, records, options.having(format=options.format or "adjacency")


def _are_mutual(records: list[Sequence[Any]]) -> bool:
    """Whether each vertex is listed by all that it lists, and never by itself."""
    arcs = {(cell_text(head), cell_text(other)) for head, *others in records for other in others}
    return all(head != other and (other, head) in arcs for head, other in arcs)


def _from_list(source: list[Any]) -> tuple[list[Any] | None, list[Sequence[Any]]]:
    if source and all(isinstance(row, Mapping) for row in source):
        headings = list(dict.fromkeys(chain.from_iterable(source)))
        if len(headings) > _MOST_KEYS:
            raise InputError(
                f"the rows have over {_MOST_KEYS} different keys, so they are no table"
            )
        return headings, [[row.get(key) for key in headings] for row in source]
    rows = [_row(row, f"row {at}") for at, row in enumerate(source, 1)]
    # NetworkX ends an edge with the dictionary of its attributes.
    rows = [row[:2] if len(row) == 3 and isinstance(row[2], dict) else row for row in rows]
    fields = getattr(source[0], "_fields", None) if source else None
    return fields and list(fields), rows


def _row(value: Any, what: str) -> Sequence[Any]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise InputError(f"{what} is {brief(value)}, not a pair or a list")
    return value if isinstance(value, tuple | list) else list(value)


def _ids(dataset: Dataset, records: list[Sequence[Any]], headings: list[Any]) -> list[Any]:
    """The values of the column that names the intervals, by its heading or by its number."""
    option = dataset.source.options.get("name_column")
    if option is None or dataset.graph.stays is None:
        return []
    widest = range(max(map(len, records)))
    table = Table(rows_of([widest]), list(map(cell_text, headings)))
    with suppress(InputError):  # The header may be among the records.
        at = table.find(option, "name_column")
        return [row[at] for row in records if at < len(row)]
    return []


def _with_own_objects(
    dataset: Dataset, records: list[Sequence[Any]], headings: list[Any], index: list[Any] | None
) -> Dataset:
    own = {cell_text(value): plain(value) for value in chain.from_iterable(records)}
    names = dataset.names or []
    if dataset.graph.stays is None and all(len(record) == 2 for record in records):
        for value in chain.from_iterable(records):
            if (text := cell_text(value)) and (twin := own[text]) != plain(value):
                raise InputError(
                    f"{brief(value)} and {brief(twin)} would be one vertex; rename one"
                )
    if dataset.graph.stays is None or any(isinstance(name, str) for name in names):
        # An id "7" is not the start 7.
        ids = own | {cell_text(value): plain(value) for value in _ids(dataset, records, headings)}
        names = [ids.get(str(name), name) for name in names]
    else:  # Each row that was read has its number, from 1.
        labels = index if index and len(set(index)) == len(index) else range(len(records))
        names = [labels[number - 1] for number in names]
    written = {
        column: [own.get(cell, cell) for cell in cells] if own.keys() >= set(cells) else cells
        for column, cells in dataset.source.written.items()
    }
    return replace(dataset, names=names).described(written=written)
