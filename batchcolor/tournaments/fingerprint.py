"""Tells whether a tournament is still the one that a checkpoint holds games of."""

import copyreg
import hashlib
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from pydantic import BaseModel

from ..base.errors import InputError
from ..game.source import Source
from ..requests.specs import Spec
from ..workers.portable import shared_generator_of
from .request import TournamentRequest

#: What tells apart the values that pickle cannot take apart.
_ATTRIBUTES: dict[type | tuple[type, ...], tuple[str, ...]] = {
    ModuleType: ("__name__",),
    CodeType: ("co_code", "co_names", "co_consts"),
    MethodType: ("__func__", "__self__"),
    property: ("fget",),
    cached_property: ("func",),
    (staticmethod, classmethod, type(cache(int))): ("__wrapped__",),
}

#: A fingerprint is a stored format, so it knows our own code by the module that had it in
#: format 1, wherever that code is now.
_STORED_MODULES = {
    name: f"batchcolor.{module}"
    for module, names in {
        "batch": "Batch Hints Reveal",
        "claims": "Claim Outcome",
        "client": "Client",
        "errors": "BatchcolorError IllegalMove InputError LimitError ServerError",
        "formats.dataset": "Batches Dataset",
        "game": "Game",
        "graph": "Graph",
        "hunting": "hunt",
        "intervals": "Interval Intervals",
        "limits": "Limits",
        "local": "play",
        "optimum": "Optimum optimum",
        "players": "Adversary Algorithm Params Player",
        "rules": "Needs Promise Rules",
        "testing": "check_adversary check_algorithm",
        "tournament": "tournament",
        "tournament.result": "Tournament",
        "verification": "verify",
        "view": "View",
    }.items()
    for name in names.split()
}
_PLAYER_PACKAGES = ("batchcolor.adversaries.", "batchcolor.algorithms.")
#: Fields that our classes have gained since format 1. At these defaults they are left out.
_LATER_FIELDS = {"finer_class": None, "load_seconds": 30}
_LATER_FIELDS |= dict.fromkeys(("batch_period", "duration_unit", "sheet", "repeat_until"))
_LATER_FIELDS |= dict.fromkeys(("where", "skip_incomplete", "pool_column", "cancelled_column"))
_LATER_FIELDS |= dict.fromkeys(("gap", "first_line", "time_format", "all_day", "bookings", "times"))
_LATER_FIELDS |= dict.fromkeys(("comments", "group_column", "unique_column", "fill_down"))
_LATER_FIELDS |= dict.fromkeys(("pools", "cancellations", "booked", "cancelled"), False)


def fingerprint(request: TournamentRequest) -> str:
    """Changes with the request, with its players' files, and with players in memory."""
    try:
        players = [_identity(spec) for spec in (*request.adversaries, *request.algorithms)]
    except RecursionError:
        raise InputError("a player holds data that is nested too deeply for a checkpoint") from None
    settings = request.model_dump(exclude={"adversaries", "algorithms", "name"})
    return hashlib.sha256(json.dumps([players, settings]).encode()).hexdigest()


def file_digest(file: Any) -> str | None:
    with suppress(OSError, TypeError, ValueError), Path(file).expanduser().open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()
    return None


def _identity(spec: Spec) -> list[Any]:
    files = [file_digest(file) for file in spec.files()]
    return [
        spec.name,
        spec.endpoint and spec.endpoint.given,
        files,
        _state([spec.params, spec.target], {}),
    ]


def _state(value: Any, seen: dict[int, Any]) -> Any:
    """A value as JSON that is the same in every run of a script, which a pickle is not."""
    if value is None or isinstance(value, (str, int, float)):
        return hex(value) if type(value) is int else repr(value)
    if isinstance(value, (set, frozenset)):
        return sorted(json.dumps(_state(item, dict(seen))) for item in value)
    if id(value) in seen:
        return ["again", seen[id(value)][0]]
    # The value is kept, so that no other can take over its id.
    seen[id(value)] = len(seen), value
    return [_state(part, seen) for part in _parts(value)]


def _parts(value: Any) -> list[Any]:
    kind = type(value)
    if kind in (list, tuple):
        return list(value)
    if kind is dict:
        known = (item for item in value.items() if not _is_unset_later_field(*item))
        return [part for item in known for part in item]
    if kind is bytes:
        return [hashlib.sha256(value).hexdigest()]
    for kinds, names in _ATTRIBUTES.items():
        if issubclass(kind, kinds):
            return [getattr(value, name) for name in names]
    if kind is FunctionType:
        return _function_parts(value)
    if issubclass(kind, type):
        return _class_parts(value)
    if module := shared_generator_of(value):
        return [module]
    # NetworkX caches its views in attributes.
    if (networkx := sys.modules.get("networkx")) and issubclass(kind, networkx.Graph):
        return [value.graph, repr([list(value.nodes.data()), list(value.edges.data())])]
    with suppress(Exception):
        reduce = copyreg.dispatch_table.get(kind)
        reduced = reduce(value) if reduce else value.__reduce_ex__(4)
        return [list(part) if isinstance(part, Iterator) else part for part in reduced]
    return [kind]


def _function_parts(function: FunctionType) -> list[Any]:
    parts: list[Any] = _stored_name(function)
    if _is_importable(function):
        return parts
    parts += [function.__code__, function.__defaults__, function.__kwdefaults__, vars(function)]
    for cell in function.__closure__ or ():
        with suppress(ValueError):
            parts.append(cell.cell_contents)
    used = dict.fromkeys(_names_in(function.__code__))
    return parts + [function.__globals__[name] for name in used if name in function.__globals__]


def _class_parts(kind: type) -> list[Any]:
    parts: list[Any] = _stored_name(kind)
    if _is_importable(kind):
        return parts
    own = {
        name: member
        for name, member in vars(kind).items()
        if isinstance(member, FunctionType) or not name.startswith(("__", "_abc_"))
    }
    fields = kind.model_fields if issubclass(kind, BaseModel) else {}
    defaults = [(name, field.default, field.default_factory) for name, field in fields.items()]
    return [*parts, kind.__bases__, own, defaults]


def _stored_name(code: FunctionType | type) -> list[Any]:
    module, name = code.__module__, code.__qualname__
    if str(module).startswith("batchcolor.") and not module.startswith(_PLAYER_PACKAGES):
        module = _STORED_MODULES.get(name.partition(".")[0], "batchcolor")
    return [module, name]


def _is_unset_later_field(key: Any, value: Any) -> bool:
    if isinstance(value, Source):  # It describes a dataset, and changes no game.
        return True
    if not (isinstance(key, str) and key in _LATER_FIELDS):
        return False
    return isinstance(value, int | None) and value in (None, _LATER_FIELDS[key])


def _is_importable(code: FunctionType | type) -> bool:
    """Then it is installed, or among the sources that a checkpoint records."""
    found: Any = None if code.__module__ == "__main__" else sys.modules.get(code.__module__)
    for name in code.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is code


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
