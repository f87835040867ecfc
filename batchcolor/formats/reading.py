"""From a file, or a graph in memory, to a dataset."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..base.errors import InputError, brief
from ..base.limits import Limits
from ..base.schemas import validated
from ..graphs.graph import Graph
from .building import from_networkx, printable, warned
from .dataset import Dataset
from .delimited import read_bed, read_table
from .detection import detect
from .dimacs import is_binary_dimacs, read_binary_dimacs, read_dimacs
from .gml import read_gml
from .graph6 import read_graph6
from .graphml import read_graphml
from .matrix_market import read_matrix_market
from .options import Format, ReadOptions
from .text import decode, unzipped
from .transcripts import read_transcript

_READERS: dict[Format, Callable[[str, ReadOptions, Limits], Dataset]] = {
    "dimacs": read_dimacs,
    "mtx": read_matrix_market,
    "graph6": read_graph6,
    "graphml": read_graphml,
    "gml": read_gml,
    "bed": read_bed,
    "transcript": read_transcript,
}
#: The options that a format heeds, besides `format` and `encoding`.
_HEEDED: dict[Format, set[str]] = {
    "edges": {"delimiter", "header", "columns", "decimal"},
    "intervals": set(ReadOptions.model_fields) - {"graph_number"},
    "bed": {"delimiter", "header", "batch_column", "name_column", "closed"},
    "graph6": {"graph_number"},
    "graphml": {"graph_number"},
}


def read(
    data: bytes, filename: str, options: ReadOptions | None = None, limits: Limits | None = None
) -> Dataset:
    """Read a file's bytes, or raise `InputError`. The name is only a hint, and may be empty."""
    try:
        return _read(data, filename, options or ReadOptions(), limits or Limits.from_environment())
    except InputError as error:
        name = brief(filename.replace("\\", "/").rpartition("/")[2], 100).strip("'\"")
        raise type(error)(printable(f"{name}: {error}" if name else str(error))) from None


def _read(data: bytes, filename: str, options: ReadOptions, limits: Limits) -> Dataset:
    data = unzipped(data, limits)
    if options.format in (None, "dimacs") and is_binary_dimacs(data):
        return warned(read_binary_dimacs(data, limits), *_unheeded(options, "dimacs"))
    text, guessed = decode(data, options.encoding)
    if not text or text.isspace():
        raise InputError("the file is empty")
    kind = options.format or detect(text, filename)
    if kind in _READERS:
        dataset = _READERS[kind](text, options, limits)
    else:
        dataset = read_table(text, kind, options, limits)
        kind = "edges" if dataset.graph.intervals is None else "intervals"
    warnings = _unheeded(options, kind)
    foreign = (name for name in dataset.names or () if not str(name).isascii())
    if guessed and (name := next(foreign, None)):
        warnings.append(
            f"the file is not UTF-8, and was read as cp1252; if {brief(name)} is garbled, "
            "name its code page, as in encoding=cp1251"
        )
    return warned(dataset, *warnings)


def _unheeded(options: ReadOptions, kind: Format) -> list[str]:
    heeded = {"format", "encoding"} | _HEEDED.get(kind, set())
    given = options.model_dump(exclude_none=True, exclude=heeded)
    return [f"the option {name} has no effect on format={kind}" for name in given]


def as_dataset(source: Any, **options: Any) -> Dataset:
    """From a path, with the fields of `ReadOptions`; or a NetworkX graph, `Graph` or `Dataset`."""
    reading, limits = validated(ReadOptions, options), Limits.from_environment()
    if isinstance(source, (str, os.PathLike)):
        path = os.fsdecode(source)
        return read(_content(path, limits), path, reading, limits)
    if given := reading.model_dump(exclude_none=True):
        raise InputError(f"the option {next(iter(given))} is for files, and this is a graph")
    if isinstance(source, Dataset):
        return source
    if isinstance(source, Graph):
        return Dataset(source)
    import networkx as nx

    if isinstance(source, nx.Graph):
        return from_networkx(source, limits)
    raise InputError(f"give a file's path or a NetworkX graph, not {brief(source)}")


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
