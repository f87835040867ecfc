"""A file that holds what a search has proved at some cost, so that it can resume."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..base.errors import InputError
from .model import Batches, Position
from .question import Question
from .search import Worth

#: A change to the way that any model writes its positions needs a new format.
FORMAT = 1
#: What took fewer steps is found again sooner than it is read.
_LEAST_STEPS = 300


class Checkpoint:
    """JSON lines: one with the question, then [search, position, batches, lower, upper, steps]."""

    def __init__(self, path: str | os.PathLike[str], question: Question) -> None:
        header = {"kind": "search", "format": FORMAT, "question": question.model_dump()}
        self._path = Path(path)
        try:
            self._file = self._path.open("a+b", buffering=0)
        except OSError as error:
            raise InputError(f"cannot use {path} as a checkpoint: {error.strerror}") from None
        with self._path.open("rb") as lines:
            first = lines.readline()
        if not first:
            self._file.write(json.dumps(header).encode())
        elif _parsed(first) != header:
            self._file.close()
            raise InputError(f"{path} is not a checkpoint of this question; name another file")
        self.is_resumed = bool(first)

    def entries(self, search: str) -> Iterator[tuple[Position, Batches, Worth]]:
        """Later entries know more. A line that a kill has cut short is skipped."""
        start = json.dumps([search]).removesuffix("]").encode()
        with self._path.open("rb") as lines:
            for line in lines:
                if line.startswith(start) and (entry := _parsed(line)):
                    _, position, batches, *worth = entry
                    yield _tuples(position), batches, Worth(*worth)

    def note(self, search: str, position: Position, batches: Batches, worth: Worth) -> None:
        if worth.steps >= _LEAST_STEPS:
            entry = [search, position, batches, worth.lower, worth.upper, worth.steps]
            # The line break comes first, so that a line cut short spoils no other.
            self._file.write(b"\n" + json.dumps(entry, separators=(",", ":")).encode())

    def close(self) -> None:
        self._file.close()


def _parsed(line: bytes) -> Any:
    try:
        return json.loads(line)
    except ValueError:
        return None


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
