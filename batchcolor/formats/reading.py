"""From a file, or data in memory, to a dataset."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..base.errors import InputError, brief
from ..base.limits import Limits
from ..base.schemas import validated
from ..graphs.graph import Graph
from .advice import read_or_advise
from .bed import read_bed
from .building import printable, read_as, warned
from .calendars import read_calendar
from .dataset import Dataset
from .detection import detect, hinted, is_json
from .dimacs import is_binary_dimacs, read_binary_dimacs, read_dimacs
from .gml import read_gml
from .graph6 import read_graph6
from .graphml import read_graphml
from .json_files import read_json
from .lgl import read_lgl
from .matrix_market import read_matrix_market
from .memory import collected, read_values
from .metis import read_metis
from .networks import read_network
from .options import Format, ReadOptions
from .swf import read_swf
from .text import decode, unzipped
from .undeclared import read_text
from .workbooks import is_workbook, read_workbook


class _Reader(NamedTuple):
    read: Callable[[str, ReadOptions, Limits], Dataset]
    title: str
    #: The options that it heeds, besides `format` and `encoding`.
    heeded: tuple[str, ...] = ()


_WAVES = ("batch_column", "batch_period", "date_order")
_FOR_CELLS = ("delimiter", "header", "columns", "decimal", "name_column")
_FOR_INTERVALS = (*_FOR_CELLS, *_WAVES, "closed", "overnight", "duration_unit")
_READERS: dict[Format | None, _Reader] = {
    "dimacs": _Reader(read_dimacs, "DIMACS"),
    "mtx": _Reader(read_matrix_market, "Matrix Market"),
    "metis": _Reader(read_metis, "METIS"),
    "lgl": _Reader(read_lgl, "LGL"),
    "graph6": _Reader(read_graph6, "graph6", ("graph_number",)),
    "graphml": _Reader(read_graphml, "GraphML", ("graph_number", *_WAVES)),
    "gml": _Reader(read_gml, "GML", _WAVES),
    "bed": _Reader(read_bed, "BED", ("delimiter", "header", "name_column", "closed", *_WAVES)),
    "swf": _Reader(read_swf, "SWF", ("closed", "batch_period")),
    "ics": _Reader(read_calendar, "iCalendar", ("closed", "repeat_until", *_WAVES)),
    "transcript": _Reader(read_json, "JSON"),
    "node-link": _Reader(read_json, "JSON", _WAVES),
}


def read(
    data: bytes, filename: str, options: ReadOptions | None = None, limits: Limits | None = None
) -> Dataset:
    """Read a file's bytes, or raise `InputError`. The name is only a hint, and may be empty."""
    name = printable(filename.replace("\\", "/").rpartition("/")[2])
    limits = limits or Limits.from_environment()
    try:
        data = unzipped(data, limits)
        attempt = partial(_read, data, name, limits)
        dataset = read_or_advise(attempt, options or ReadOptions(), len(data))
    except InputError as error:
        shown = brief(name, 100).strip("'\"")
        raise type(error)(printable(f"{shown}: {error}" if shown else str(error))) from None
    return dataset.described(filename=name or None)


def _read(data: bytes, filename: str, limits: Limits, options: ReadOptions) -> Dataset:
    if is_workbook(data):
        return _of_cells(read_workbook(data, options, limits), options, "sheet")
    if options.format in (None, "dimacs") and is_binary_dimacs(data):
        return _heeding(read_as(read_binary_dimacs(data, limits), "binary DIMACS"), options)
    text, guessed = decode(data, options.encoding)
    if not text or text.isspace():
        raise InputError("the file is empty")
    kind = detect(text, filename) if options.format is None else options.format
    if kind not in _READERS and is_json(text):
        dataset = _of_cells(read_json(text, options, limits), options)
    elif kind in _READERS:
        reader = _READERS[kind]
        dataset = reader.read(text, options, limits)
        dataset = dataset if dataset.source.reading else read_as(dataset, reader.title)
        dataset = _heeding(dataset, options, *reader.heeded)
    else:
        dataset = _of_cells(read_text(text, hinted(filename), options, limits), options)
    foreign = (name for name in dataset.names or () if not str(name).isascii())
    if guessed and (name := next(foreign, None)):
        return warned(
            dataset,
            f"the file is not UTF-8, and was read as cp1252; if {brief(name)} is garbled, "
            "name its code page, as in encoding=cp1251",
        )
    return dataset


def _of_cells(dataset: Dataset, options: ReadOptions, *heeded: str) -> Dataset:
    if dataset.graph.intervals is not None:
        return _heeding(dataset, options, *_FOR_INTERVALS, *heeded)
    waves = _WAVES if "wave" in dataset.source.written else ()
    return _heeding(dataset, options, *_FOR_CELLS, *waves, *heeded)


def _heeding(dataset: Dataset, options: ReadOptions, *heeded: str) -> Dataset:
    given = options.model_dump(exclude_none=True, exclude={"format", "encoding", *heeded})
    return warned(dataset, *(f"the option {name} has no effect on this format" for name in given))


def as_dataset(source: Any, **options: Any) -> Dataset:
    """From a path, a NetworkX graph, a DataFrame or rows, with the fields of `ReadOptions`."""
    reading, limits = validated(ReadOptions, options), Limits.from_environment()
    if isinstance(source, (str, os.PathLike)):
        path = os.fsdecode(source)
        return read(_content(path, limits), path, reading, limits)
    is_network = hasattr(source, "adj") and hasattr(source, "is_multigraph")
    if is_network or isinstance(source, Dataset | Graph):
        heeded = set(_WAVES) if is_network else set()
        if given := reading.model_dump(exclude_none=True, exclude=heeded):
            raise InputError(f"the option {next(iter(given))} is for files, and this is a graph")
        if is_network:
            return read_network(source, "a NetworkX graph", reading, limits)
        return source if isinstance(source, Dataset) else Dataset(source)
    if reading.format is None and type(source).__name__.endswith(("EdgeView", "EdgeDataView")):
        reading = reading.model_copy(update={"format": "edges"})  # NetworkX's G.edges
    values = collected(source, limits)
    return read_or_advise(
        lambda given: _of_cells(read_values(values, given, limits), given),
        reading,
        50 * len(values),
    )


def _content(path: str, limits: Limits) -> bytes:
    try:
        with Path(path).expanduser().open("rb") as file:
            limits.check("file_bytes", os.fstat(file.fileno()).st_size, printable(path))
            # In pieces, since a pipe does not tell its size and may never end.
            pieces = []
            while piece := file.read(2**20):
                pieces.append(piece)
                limits.check("file_bytes", 2**20 * (len(pieces) - 1) + len(piece), "the file")
            return b"".join(pieces)
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(printable(f"cannot read {path}: {reason}")) from None
