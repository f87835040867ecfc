"""A file that holds what a search has proved at some cost, so that it can resume.

It is JSON lines: one with the question, and then what each search has learned. That is either
[search, position, batches, lower, upper, steps], or [search + " lemma", *pattern]. From format 2,
each ends with a *seal*: a hash of the question, of the line and of the search's own source code.
Only a line whose seal fits is believed. So no line outlives an edit, or a change to the search.
"""

import hashlib
import json
import os
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError
from typing_extensions import TypeAliasType

from ..base.errors import InputError
from .model import Batches, Position
from .pattern_search import PatternSearch
from .patterns import Pattern
from .question import Question
from .search import NEVER, Search, Worth

FORMAT = 2
#: What took fewer steps is found again sooner than it is read.
_LEAST_STEPS = 300

_Row = TypeVar("_Row")
_Nested = TypeAliasType("_Nested", "tuple[int | _Nested, ...]")
_ENTRY = TypeAdapter(tuple[_Nested, int | None, int, int, int])
_PATTERN = TypeAdapter(Pattern)


class Checkpoint:
    def __init__(self, path: str | os.PathLike[str], question: Question) -> None:
        self._path, asked = Path(path), question.model_dump(exclude_none=True)
        self._salt = _source_hash() + json.dumps(asked).encode()
        try:
            self._file = self._path.open("a+b", buffering=0)
        except OSError as error:
            raise InputError(f"cannot use {path} as a checkpoint: {error.strerror}") from None
        with self._path.open("rb") as lines:
            first = lines.readline(10_000)
        if not first:
            heading = {"kind": "search", "format": FORMAT, "question": asked}
            self._file.write(json.dumps(heading).encode())
        elif not _is_heading(_parsed(first), asked):
            self._file.close()
            raise InputError(f"{path} is not a checkpoint of this question; name another file")

    def attach(self, name: str, search: Search) -> None:
        """Tell the search what the file holds, and keep what it learns from now on.

        An entry with no seal only says which replies to try first. A pattern is always checked.
        """
        has_patterns = isinstance(search, PatternSearch)
        for (position, batches, lower, upper, steps), is_sealed in self._read(name, _ENTRY):
            if not is_sealed:
                search.hints[position, batches] = lower
            else:
                search.learn(
                    position, batches, Worth(lower, NEVER if has_patterns else upper, steps)
                )
        search.on_learning = partial(self._note, name)
        if isinstance(search, PatternSearch):
            for pattern, _ in self._read(f"{name} lemma", _PATTERN):
                if search.follows(pattern):
                    search.add(pattern)
            search.on_pattern = lambda pattern: self._write(f"{name} lemma", *pattern)

    def _note(self, name: str, position: Position, batches: Batches, worth: Worth) -> None:
        if worth.steps >= _LEAST_STEPS:
            self._write(name, position, batches, worth.lower, worth.upper, worth.steps)

    def _read(self, name: str, form: TypeAdapter[_Row]) -> Iterator[tuple[_Row, bool]]:
        """A line that a kill has cut short is skipped."""
        start = json.dumps([name]).removesuffix("]").encode()
        with self._path.open("rb") as lines:
            for number, line in enumerate(lines, 1):
                if line.startswith(start) and (row := _parsed(line)):
                    seal = row.pop() if isinstance(row[-1], str) else None
                    try:
                        yield form.validate_python(row[1:]), seal == self._seal(row)
                    except ValidationError:
                        raise InputError(
                            f"{self._path} is damaged in line {number}; remove that line, or "
                            "start anew"
                        ) from None

    def _write(self, *row: Any) -> None:
        # The line break comes first, so that a line cut short spoils no other.
        self._file.write(b"\n" + _compact([*row, self._seal(row)]))

    def _seal(self, row: Any) -> str:
        return hashlib.sha256(self._salt + _compact(row)).hexdigest()[:12]

    def close(self) -> None:
        self._file.close()


@cache
def _source_hash() -> bytes:
    rooms = [Path(__file__).parents[1] / room for room in ("minimax", "graphs", "game", "offline")]
    files = [file for room in rooms for file in sorted(room.rglob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).digest()


def _is_heading(heading: Any, asked: dict[str, Any]) -> bool:
    match heading:
        case {"kind": "search", "format": 1 | 2, "question": dict(question)}:
            return {key: value for key, value in question.items() if value is not None} == asked
    return False


def _compact(row: Any) -> bytes:
    return json.dumps(row, separators=(",", ":")).encode()


def _parsed(line: bytes) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None
