"""From a file, or a graph in memory, to a dataset."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, brief
from ..graph import Graph
from ..limits import Limits
from ..model import validated
from .building import from_networkx, from_pairs
from .dataset import Dataset
from .options import ReadOptions


def read(
    data: bytes, filename: str, options: ReadOptions | None = None, limits: Limits | None = None
) -> Dataset:
    """Read a file's bytes."""
    rows = [line.split() for line in data.decode("latin-1").splitlines()]
    try:
        size = next(int(row[2]) for row in rows if row[:1] == ["p"])
        pairs = np.array([row[1:3] for row in rows if row[:1] == ["e"]], np.int64)
    except (StopIteration, ValueError, IndexError):
        raise InputError(f"{filename} is not a DIMACS file") from None
    return from_pairs(range(1, size + 1), pairs.reshape(-1, 2) - 1, limits or Limits())


def as_dataset(source: Any, **options: Any) -> Dataset:
    """From a path, a NetworkX graph, a `Graph` or a `Dataset`."""
    if isinstance(source, (str, os.PathLike)):
        try:
            data = Path(source).read_bytes()
        except OSError as error:
            raise InputError(f"cannot read {source}: {error.strerror}") from None
        return read(data, str(source), validated(ReadOptions, options))
    if isinstance(source, Dataset):
        return source
    if isinstance(source, Graph):
        return Dataset(source)
    if hasattr(source, "adj"):
        return from_networkx(source, Limits.from_environment())
    raise InputError(f"give a file's path or a NetworkX graph, not {brief(source)}")
