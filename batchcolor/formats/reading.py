"""From a file, or data in memory, to a dataset."""

import json
import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ..base.errors import InputError, brief
from ..base.limits import Limits
from ..base.schemas import validated
from ..graphs.graph import Graph
from .advice import read_or_advise
from .building import printable, read_as, warned
from .calendars.reading import read_calendar
from .dataset import Dataset
from .detection import detect, hinted, is_json
from .graph_files.dimacs import is_binary_dimacs, read_binary_dimacs, read_dimacs
from .graph_files.graph6 import read_graph6
from .graph_files.graphml import read_graphml
from .graph_files.lists import read_lgl, read_metis, read_multiline
from .graph_files.matrix_market import read_matrix_market
from .graph_files.networks import read_gexf, read_gml, read_network, read_pajek
from .graph_files.node_link import read_node_link
from .interval_files import read_bed, read_swf
from .memory import collected, read_values
from .options import WAVES, Format, ReadOptions, refuse, refuse_others
from .tables.steps import read_table
from .text import bad_line, decode, unzipped
from .transcripts import read_transcript
from .workbooks import Workbook, is_workbook

#: The formats that are no plain tables, each with its title.
_READERS: dict[Format | None, tuple[Callable[[Any, ReadOptions, Limits], Dataset], str]] = {
    "dimacs": (read_dimacs, "DIMACS"),
    "mtx": (read_matrix_market, "Matrix Market"),
    "metis": (read_metis, "METIS"),
    "lgl": (read_lgl, "LGL"),
    "multiline-adjacency": (read_multiline, ""),
    "graph6": (read_graph6, "graph6"),
    "graphml": (read_graphml, ""),
    "gml": (read_gml, ""),
    "gexf": (read_gexf, ""),
    "pajek": (read_pajek, ""),
    "bed": (read_bed, ""),
    "swf": (read_swf, ""),
    "ics": (read_calendar, ""),
    "node-link": (read_node_link, ""),
    "transcript": (lambda document, _, limits: read_transcript(document, limits), ""),
}


def read(
    data: bytes, filename: str, options: ReadOptions | None = None, limits: Limits | None = None
) -> Dataset:
    """Read a file's bytes, or raise `InputError`. The name is only a hint, and may be empty."""
    name = printable(filename.replace("\\", "/").rpartition("/")[2])
    options, limits = options or ReadOptions(), limits or Limits.from_environment()
    try:
        data = unzipped(data, limits)
        if is_workbook(data):
            book = Workbook(data, limits)
            dataset = read_or_advise(book.read, options, book.size)
        else:
            dataset = read_or_advise(partial(_read, data, name, limits), options, len(data))
    except InputError as error:
        shown = brief(name, 100).strip("'\"")
        raise type(error)(printable(f"{shown}: {error}" if shown else str(error))) from None
    return dataset.described(filename=name or None)


def _read(data: bytes, filename: str, limits: Limits, options: ReadOptions) -> Dataset:
    refuse(options, "a file that is no workbook", "sheet")
    if options.format in (None, "dimacs") and is_binary_dimacs(data):
        refuse(options, "binary DIMACS", *options.given().keys() - {"format"})
        dataset = read_as(read_binary_dimacs(data, limits), "binary DIMACS")
        return dataset.described(options={"format": "dimacs"})
    text, guessed = decode(data, options.encoding)
    if not text or text.isspace():
        raise InputError("the file is empty")
    kind = options.format or detect(text, filename)
    if kind in ("node-link", "transcript") or (kind not in _READERS and is_json(text)):
        dataset = _read_json(text, options, limits)
    elif kind and kind in _READERS:
        dataset = _read_as(kind, text, options, limits)
    else:
        dataset = read_table(text, options, limits, hinted(filename))
    foreign = (name for name in dataset.names or () if not str(name).isascii())
    if guessed and (name := next(foreign, None)):
        return warned(
            dataset,
            f"the file is not UTF-8, and was read as cp1252; if {brief(name)} is garbled, "
            "name its code page, as in encoding=cp1251",
        )
    return dataset


def _read_as(kind: Format, content: Any, options: ReadOptions, limits: Limits) -> Dataset:
    refuse_others(options, kind)
    reader, title = _READERS[kind]
    dataset = reader(content, options, limits)
    dataset = read_as(dataset, title) if title else dataset
    own = dataset.source.options if kind != "transcript" else {}
    return dataset.described(options=own or options.having(format=kind).given())


def _read_json(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    """A transcript, a node-link graph, or rows as Python would hold them."""
    if re.match(r"\s*\{.*\} *\n\s*\{", text):  # one object on each line
        text = "[" + re.sub(r"\}(?= *\n\s*\{)", "},", text) + "]"
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise bad_line(error.lineno, f"bad JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise InputError("the JSON is nested too deeply, or holds a huge number") from None
    keys = document.keys() if isinstance(document, dict) else ()
    kind = "transcript" if "rounds" in keys else "node-link" if "nodes" in keys else options.format
    if kind is not None and (kind in _READERS or options.format in _READERS):
        if options.format not in (None, kind):
            raise InputError(f"this JSON has the format {kind}, not {options.format}")
        return _read_as(kind, document, options, limits)
    lists = [document[key] for key in keys if isinstance(document[key], list)]
    has_records = len(lists) == 1 and all(isinstance(row, dict | list) for row in lists[0])
    if has_records or len(lists) == len(keys) == 1:  # as in {"count": 2, "results": […]}
        document = lists[0]
    elif len(lists) < len(keys):
        raise InputError(
            "this JSON is no transcript (it has no rounds), no node-link graph (it has no nodes), "
            'and no list of rows such as [{"start": 9, "end": 11}]; export a schedule as iCalendar'
        )
    return read_values(document, options, limits, own_objects=False)


def as_dataset(source: Any, **options: Any) -> Dataset:
    """From a path, a NetworkX graph, a DataFrame or rows, with the fields of `ReadOptions`."""
    reading, limits = validated(ReadOptions, options), Limits.from_environment()
    if isinstance(source, (str, os.PathLike)):
        path = os.fsdecode(source)
        return read(_content(path, limits), path, reading, limits)
    is_network = hasattr(source, "adj") and hasattr(source, "is_multigraph")
    if is_network or isinstance(source, Dataset | Graph):
        for name in (name for name in reading.given() if not (is_network and name in WAVES)):
            raise InputError(f"the option {name} is for files, and this is a graph")
        if is_network:
            return read_network(source, "a NetworkX graph", reading, limits)
        return source if isinstance(source, Dataset) else Dataset(source)
    refuse(reading, "values that are not text", "encoding")
    if reading.format is None and type(source).__name__.endswith(("EdgeView", "EdgeDataView")):
        reading = reading.having(format="edges")  # NetworkX's G.edges
    values = collected(source, limits)
    return read_or_advise(partial(read_values, values, limits=limits), reading, 50 * len(values))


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
