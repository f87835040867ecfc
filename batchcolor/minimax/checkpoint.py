"""A file that holds what a search has proved at some cost, so that it can resume."""

import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from ..base.errors import InputError
from .lemmas import Lemma
from .model import Batches, Position
from .question import Question
from .search import Worth

#: A change to the way that any model writes its positions needs a new format.
FORMAT = 1
#: What took fewer steps is found again sooner than it is read.
_LEAST_STEPS = 300

_Row = TypeVar("_Row")
_ENTRY = TypeAdapter(tuple[list[Any], int | None, int, int, int])
_LEMMA = TypeAdapter(Lemma)


class Checkpoint:
    """JSON lines: one with the question, then what each search has learned.

    That is [search, position, batches, lower, upper, steps], or [search + " lemma", *lemma].
    """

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
        """Later entries know more."""
        for position, batches, lower, upper, steps in self._read(search, _ENTRY):
            yield _tuples(position), batches, Worth(lower, upper, steps)

    def lemmas(self, search: str) -> Iterator[Lemma]:
        return self._read(f"{search} lemma", _LEMMA)

    def note(self, search: str, position: Position, batches: Batches, worth: Worth) -> None:
        if worth.steps >= _LEAST_STEPS:
            self._write(search, position, batches, worth.lower, worth.upper, worth.steps)

    def note_lemma(self, search: str, lemma: Lemma) -> None:
        self._write(f"{search} lemma", *lemma)

    def _read(self, name: str, form: TypeAdapter[_Row]) -> Iterator[_Row]:
        """A line that a kill has cut short is skipped."""
        start = json.dumps([name]).removesuffix("]").encode()
        with self._path.open("rb") as lines:
            for number, line in enumerate(lines, 1):
                if line.startswith(start) and (row := _parsed(line)):
                    try:
                        yield form.validate_python(row[1:])
                    except ValidationError:
                        raise InputError(f"{self._path} is damaged in line {number}") from None

    def _write(self, *row: Any) -> None:
        # The line break comes first, so that a line cut short spoils no other.
        self._file.write(b"\n" + json.dumps(row, separators=(",", ":")).encode())

    def close(self) -> None:
        self._file.close()


def _parsed(line: bytes) -> Any:
    try:
        return json.loads(line)
    except ValueError:
        return None


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
