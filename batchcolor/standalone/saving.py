"""The file of a saved `Colorer`. It is a stored format: docs/live.md describes it.

Its first line holds everything, and each later line what changed before another save. A line is
whole or it is the last, so a save that is cut short leaves the file as the one before left it.
"""

import json
import math
import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any
from uuid import UUID

from pydantic import Field, StrictInt

from ..base.errors import InputError, brief
from ..base.schemas import Document, validated
from ..base.textfile import read_text
from ..base.writing import write_whole
from ..formats.building import printable
from ..formats.values import plain
from ..game.classes import ClassName
from ..game.documents import PlayerInfo
from ..game.rules import MAX_COLOR, Objective
from ..graphs.intervals import Closed
from ..plugins import registry
from ..requests.specs import Spec
from .live_batches import Arrival, Vertex, in_batches

FORMAT = 2
_KIND = "colorer"
_BEGINNING = json.dumps({"kind": _KIND})[:-1].encode()
#: Of a decimal or a fraction. Arithmetic on 1e999999999 would take hours.
_MOST_DIGITS = 400
_MOST_NESTING = 20


class SavedBatch(Document):
    names: list[Any]
    intervals: list[tuple[Any, Any]]
    edges: list[tuple[Any, Any]]
    colors: list[StrictInt]
    #: The places in `names` of those that are pinned.
    pinned: list[StrictInt] = Field(default_factory=list)

    def vertices(self, has_intervals: bool, rooms: int | None) -> list[Vertex]:
        size, arrival = len(self.names), Arrival(list(map(decoded, self.edges)))
        if not size or (len(self.intervals), len(self.colors)) != (size * has_intervals, size):
            raise InputError("its names, intervals and colors differ in number, or are none")
        if not 1 <= min(self.colors) <= max(self.colors) <= (rooms or MAX_COLOR):
            raise InputError(f"its colors must be from 1 to {rooms or MAX_COLOR}")
        ends, pinned = self.intervals or [(None, None)] * size, set(self.pinned)
        return [
            Vertex(
                decoded(name),
                room=self.colors[at],
                is_pinned=at in pinned,
                arrival=arrival,
                ends=decoded(ends[at]),
            )
            for at, name in enumerate(self.names)
        ]


def saved_batches(vertices: Iterable[Vertex]) -> list[SavedBatch]:
    return [
        SavedBatch(
            names=[encoded(vertex.name) for vertex in batch],
            intervals=[encoded(vertex.ends) for vertex in batch if vertex.ends[0] is not None],
            edges=list(map(encoded, batch[0].arrival.edges)),
            colors=[vertex.room for vertex in batch],
            pinned=[at for at, vertex in enumerate(batch) if vertex.is_pinned],
        )
        for batch in in_batches(vertices)
    ]


class Change(Document):
    """The names in `removed` go first. One that has moved is then in `batches` again."""

    removed: list[Any] = Field(default_factory=list)
    batches: list[SavedBatch]
    forgotten_before: Any = None
    #: Whether the colors are no longer just the algorithm's answers to these batches.
    edited: bool = False


class Saved(Change):
    #: As `play` takes it; None if it lived in memory, and `load` must be given it again.
    algorithm: str | dict[str, Any] | None
    algorithm_name: str
    intervals: bool
    objective: Objective
    k: int | None
    graph_class: ClassName
    seed: int
    closed: Closed
    rooms: StrictInt | list[Any] | None = None
    gap: Any = 0
    gap_seconds: float = Field(default=0, ge=0, le=1e13)


class SaveFile:
    """A file as we last saw it. While nobody else has touched it, changes can be appended."""

    def __init__(self, path: Path, names: int) -> None:
        self._path, self._seen = path, _stamp(path)
        #: How many names it lists, counting those that it has since removed.
        self.names = names
        self._added: dict[Any, Vertex] = {}
        self._removed: list[Any] = []

    @classmethod
    def written(cls, given: str | os.PathLike[str], saved: Saved) -> "SaveFile":
        path = Path(given).expanduser().resolve()
        try:
            if path.exists() and not _may_replace(path):
                raise InputError(
                    f"cannot write {given}: it is not a file that Colorer.save wrote; choose "
                    "another name, or delete it"
                )
            if path.parent.is_dir() and not os.access(path.parent, os.W_OK):
                raise PermissionError("its folder is not writable, so it cannot be replaced whole")
            write_whole(path, _line({"kind": _KIND, "format": FORMAT} | saved.model_dump()))
            return cls(path, _names_in(saved))
        except OSError as error:
            raise InputError(f"cannot write {given}: {error.strerror or error}") from error

    def is_unchanged_at(self, path: str | os.PathLike[str]) -> bool:
        return Path(path).expanduser().resolve() == self._path and _stamp(self._path) == self._seen

    def note_added(self, vertex: Vertex) -> None:
        self._added[vertex.name] = vertex

    def note_removed(self, vertex: Vertex) -> None:
        if self._added.pop(vertex.name, None) is None:
            self._removed.append(vertex.name)

    def append_changes(self, state: dict[str, Any]) -> None:
        """`state` has the other fields of a `Change`."""
        removed, batches = list(map(encoded, self._removed)), saved_batches(self._added.values())
        change = Change(removed=removed, batches=batches, **state)
        line, seen = _line(change.model_dump(exclude_defaults=True)).encode(), self._seen
        assert seen is not None
        try:
            with self._path.open("ab", buffering=0) as file:
                try:
                    while line:
                        line = line[file.write(line) :]
                    os.fsync(file.fileno())
                except OSError:
                    file.truncate(seen[0])
                    raise
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {error.strerror or error}") from error
        self._seen, self.names = _stamp(self._path), self.names + _names_in(change)
        self._added, self._removed = {}, []


def _stamp(path: Path) -> tuple[int, ...] | None:
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_size, found.st_ino, found.st_mtime_ns


def _line(document: dict[str, Any]) -> str:
    return json.dumps(document, allow_nan=False) + "\n"


def _names_in(change: Change) -> int:
    return 1 + len(change.removed) + sum(len(batch.names) for batch in change.batches)


def _may_replace(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        if (beginning := file.read(4096)).startswith(_BEGINNING) or not beginning:
            return True
    try:  # An editor may have laid it out anew.
        return b"{" in beginning[:64] and _first_document(path, read_text(path)) is not None
    except InputError:
        return False


def _first_document(path: Path, text: str) -> tuple[dict[str, Any], int]:
    """Also where it ends."""
    try:
        document, end = json.JSONDecoder().raw_decode(text, len(text) - len(text.lstrip()))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}") from None
    if not isinstance(document, dict) or document.get("kind") != _KIND:
        raise InputError(f"{path} is not a file that Colorer.save wrote")
    return document, end


def _own_text(path: Path) -> str | None:
    """None unless it is as `save` writes it. After a power cut, it may end in zero bytes."""
    with suppress(OSError, UnicodeDecodeError):
        if (content := path.read_bytes()).startswith(_BEGINNING):
            return re.sub("\r\n?", "\n", content.decode())
    return None


def read_saved(given: str | os.PathLike[str]) -> tuple[Saved, list[Change], SaveFile | None]:
    """What was saved whole, the changes since, and the file if more can be appended to it."""
    path = Path(given).expanduser()
    file, text = SaveFile(path.resolve(), 0), _own_text(path)
    is_appendable = text is not None and text.endswith("\n")
    text = text or read_text(path)
    document, end = _first_document(path, text)
    if document.get("format") not in (1, FORMAT):
        raise InputError(
            f"{given} has format {brief(document.get('format'))}, and this batchcolor reads "
            f"formats up to {FORMAT}; upgrade batchcolor"
        )
    saved = validated(Saved, document, f"{given} is damaged")
    changes, lines = [], text[end:].split("\n")
    first = text.count("\n", 0, end) + 1
    for number, line in enumerate(lines, first):
        try:
            change = json.loads(line)
        except (ValueError, RecursionError):
            if line.strip() and number < first + len(lines) - 1:
                raise InputError(f"{given} is damaged: line {number} is not JSON") from None
        else:
            changes.append(validated(Change, change, f"{given} is damaged on line {number}"))
    file.names = sum(map(_names_in, (saved, *changes)))
    return saved, changes, file if is_appendable and document["format"] == FORMAT else None


def findable(spec: Spec, info: PlayerInfo) -> str | dict[str, Any] | None:
    """How a later process finds this algorithm, if it can. No credentials are written down."""
    if spec.program:
        return spec.program.given
    if spec.kind == "remote":
        given = spec.to_json()
        return given if given.get("url") == info.url is not None else None
    if spec.file is not None:
        return {
            "name": f"{Path(spec.file).expanduser().resolve()}:{spec.name}".rstrip(":"),
            "params": info.params,
        }
    kind = spec.target if hasattr(spec.target, "__qualname__") else type(spec.target)
    if spec.kind == "installed" or registry.registered_name("algorithm", kind):
        return {"name": info.name, "params": info.params}
    return None


def _decimal(text: str) -> Decimal:
    value = Decimal(text)
    if not value.is_finite() or max(len(text), abs(value.adjusted())) > _MOST_DIGITS:
        raise ValueError(text)
    return value


def _fraction(text: str) -> Fraction:
    if len(text) > 2 * _MOST_DIGITS or not re.fullmatch(r"-?[0-9]+(/[0-9]+)?", text):
        raise ValueError(text)
    return Fraction(text)


#: A value that JSON lacks is saved as {tag: text}. A datetime is a date too, so it comes first.
_TAGGED: dict[str, tuple[type, Callable[[str], Any]]] = {
    "datetime": (datetime, datetime.fromisoformat),
    "date": (date, date.fromisoformat),
    "time": (time, time.fromisoformat),
    "decimal": (Decimal, _decimal),
    "fraction": (Fraction, _fraction),
    "uuid": (UUID, UUID),
}


def encoded(value: Any, nesting: int = 0) -> Any:
    """Only what `decoded` takes, so that whatever is saved can be loaded."""
    value = plain(value)
    if value is None or type(value) is bool or (type(value) is float and math.isfinite(value)):
        return value
    if type(value) is int and value.bit_length() < 14_000:  # Python reads no more digits.
        return value
    if isinstance(value, str) and value == printable(value):
        return value
    if isinstance(value, tuple) and nesting < _MOST_NESTING:
        return [encoded(part, nesting + 1) for part in value]
    for tag, (kind, parse) in _TAGGED.items():
        if isinstance(value, kind):
            with suppress(ValueError):
                parse(text := str(value))
                return {tag: text}
    raise InputError(
        f"{brief(value)} cannot be saved; a name may be text, a number, a date, a UUID, or a "
        "tuple of those"
    )


def decoded(value: Any, nesting: int = 0) -> Any:
    if isinstance(value, list | tuple) and nesting < _MOST_NESTING:
        return tuple(decoded(part, nesting + 1) for part in value)
    if not isinstance(value, dict | list):
        return value
    try:
        [(tag, text)] = value.items()  # type: ignore[union-attr]
        return _TAGGED[tag][1](text)
    except (ValueError, KeyError, TypeError, ArithmeticError, AttributeError):
        raise InputError(f"{brief(value)} is no name and no end") from None
