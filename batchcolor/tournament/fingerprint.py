"""Tells whether a tournament is still the one that a checkpoint holds games of."""

import hashlib
import json
import os
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from ..errors import InputError
from ..specs import Spec
from .request import TournamentRequest


def fingerprint(request: TournamentRequest) -> str:
    """Changes with the request, with its players' files, and with players in memory."""
    try:
        players = [_identity(spec) for spec in (*request.adversaries, *request.algorithms)]
    except RecursionError:
        raise InputError("a player holds data that is nested too deeply for a checkpoint") from None
    settings = request.model_dump(exclude={"adversaries", "algorithms"})
    return hashlib.sha256(json.dumps([players, settings]).encode()).hexdigest()


def imported_sources() -> dict[str, str | None]:
    """The digest of each of the user's own modules, any of which a player may be using.

    The main script is left out: `fingerprint` covers the part of it that the players use.
    """
    installed = (sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages())
    files = (
        str(vars(module).get("__file__"))
        for name, module in list(sys.modules.items())
        if isinstance(module, ModuleType) and name.partition(".")[0] != "batchcolor"
        if name not in ("__main__", "__mp_main__")
    )
    own = (file for file in files if file.endswith(".py") and not file.startswith(installed))
    return {str(Path(file).absolute()): file_digest(file) for file in own}


def file_digest(file: Any) -> str | None:
    with suppress(OSError, TypeError, ValueError), Path(file).expanduser().open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()
    return None


def _identity(spec: Spec) -> list[Any]:
    files = [file_digest(file) for file in spec.files()]
    return [spec.name, spec.url, files, _state([spec.params, spec.target], {})]


def _state(value: Any, seen: dict[int, Any]) -> Any:
    """A value as JSON that is the same in every run of a script, which a pickle is not."""
    if value is None or isinstance(value, (str, int, float)):
        return value if type(value) in (str, int) else repr(value)
    if isinstance(value, (list, tuple)) and set(map(type, value)) <= {int, str}:
        return list(value)
    if isinstance(value, (set, frozenset)):
        return sorted(json.dumps(_state(item, dict(seen))) for item in value)
    if id(value) in seen:
        return ["again", seen[id(value)][0]]
    # The value is kept, so that no other can take over its id.
    seen[id(value)] = len(seen), value
    return [_state(part, seen) for part in _parts(value)]


def _parts(value: Any) -> list[Any]:
    if isinstance(value, (list, tuple)):
        return list(value)
    if isinstance(value, dict):
        return [part for item in value.items() for part in item]
    if isinstance(value, bytes):
        return [hashlib.sha256(value).hexdigest()]
    if isinstance(value, (range, os.PathLike)):
        return [str(value)]
    if isinstance(value, ModuleType):
        return [value.__name__]
    if isinstance(value, CodeType):
        return [value.co_code, value.co_names, value.co_consts]
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, property):
        return [value.fget]
    if isinstance(value, FunctionType):
        return _function_parts(value)
    if isinstance(value, type):
        return _class_parts(value)
    if hasattr(value, "__wrapped__"):  # static and class methods, and cached functions
        return [value.__wrapped__]
    if hasattr(value, "adj") and hasattr(value, "edges"):  # NetworkX caches views in its attributes
        return [repr([list(value), list(value.edges)])]
    with suppress(Exception):
        reduced = value.__reduce_ex__(4)
        return [list(part) if isinstance(part, Iterator) else part for part in reduced]
    return [type(value)]


def _function_parts(function: FunctionType) -> list[Any]:
    parts: list[Any] = [function.__module__, function.__qualname__]
    if _is_importable(function):
        return parts
    parts += [function.__code__, function.__defaults__, function.__kwdefaults__]
    for cell in function.__closure__ or ():
        with suppress(ValueError):
            parts.append(cell.cell_contents)
    used = dict.fromkeys(_names_in(function.__code__))
    return parts + [function.__globals__[name] for name in used if name in function.__globals__]


def _class_parts(kind: type) -> list[Any]:
    parts: list[Any] = [kind.__module__, kind.__qualname__]
    if _is_importable(kind):
        return parts
    # A model's attributes are mostly pydantic's; what the user declared is in its fields.
    if fields := getattr(kind, "model_fields", None):
        return [*parts, [(name, field.default) for name, field in fields.items()]]
    own = {
        name: member
        for name, member in vars(kind).items()
        if isinstance(member, FunctionType) or not name.startswith(("__", "_abc_"))
    }
    return [*parts, kind.__bases__, own]


def _is_importable(code: FunctionType | type) -> bool:
    """Then it is installed, or among `imported_sources`."""
    return (
        code.__module__ in sys.modules
        and code.__module__ != "__main__"
        and "<" not in code.__qualname__
    )


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
