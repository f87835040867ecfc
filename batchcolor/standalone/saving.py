"""The file of a saved `Colorer`. It is a stored format: docs/live.md describes it."""

import json
import math
import os
from collections.abc import Callable
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any
from uuid import UUID

from pydantic import StrictInt

from ..base.errors import InputError, brief
from ..base.schemas import Document, validated
from ..base.textfile import read_json
from ..base.writing import write_whole
from ..formats.building import printable
from ..formats.values import plain
from ..game.classes import ClassName
from ..game.documents import PlayerInfo
from ..game.rules import Objective
from ..graphs.intervals import Closed
from ..plugins import registry
from ..requests.specs import Spec

FORMAT = 1
_KIND = "colorer"

#: A value that JSON lacks is saved as {tag: text}. A datetime is a date too, so it comes first.
_TAGGED: dict[str, tuple[type, Callable[[str], Any]]] = {
    "datetime": (datetime, datetime.fromisoformat),
    "date": (date, date.fromisoformat),
    "time": (time, time.fromisoformat),
    "decimal": (Decimal, Decimal),
    "fraction": (Fraction, Fraction),
    "uuid": (UUID, UUID),
}


class SavedBatch(Document):
    names: list[Any]
    intervals: list[tuple[Any, Any]]
    edges: list[tuple[Any, Any]]
    colors: list[StrictInt]


class Saved(Document):
    #: As `play` takes it; None if it lived in memory, and `load` must be given it again.
    algorithm: str | dict[str, Any] | None
    algorithm_name: str
    intervals: bool
    objective: Objective
    k: int | None
    graph_class: ClassName
    seed: int
    closed: Closed
    batches: list[SavedBatch]


def write_saved(path: str | os.PathLike[str], saved: Saved) -> None:
    text = json.dumps({"kind": _KIND, "format": FORMAT} | saved.model_dump(), allow_nan=False)
    try:
        write_whole(Path(path).expanduser(), text + "\n")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error


def read_saved(path: str | os.PathLike[str]) -> Saved:
    document = read_json(Path(path).expanduser())
    if not isinstance(document, dict) or document.get("kind") != _KIND:
        raise InputError(f"{path} is not a file that Colorer.save wrote")
    if document.get("format") != FORMAT:
        raise InputError(
            f"{path} has format {brief(document.get('format'))}, and this batchcolor reads format "
            f"{FORMAT}; upgrade batchcolor"
        )
    return validated(Saved, document, f"{path} is damaged")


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


def encoded(value: Any) -> Any:
    value = plain(value)
    if (
        value is None
        or type(value) in (bool, int)
        or (type(value) is float and math.isfinite(value))
    ):
        return value
    if isinstance(value, str) and value == printable(value):
        return value
    if isinstance(value, tuple):
        return list(map(encoded, value))
    for tag, (kind, _) in _TAGGED.items():
        if isinstance(value, kind):
            return {tag: str(value)}
    raise InputError(
        f"{brief(value)} cannot be saved; a name may be text, a number, a date, a UUID, or a "
        "tuple of those"
    )


def decoded(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return tuple(map(decoded, value))
    if not isinstance(value, dict):
        return value
    try:
        [(tag, text)] = value.items()
        return _TAGGED[tag][1](text)
    except (ValueError, KeyError, TypeError, ArithmeticError, AttributeError):
        raise InputError(f"{brief(value)} is no name and no end") from None
