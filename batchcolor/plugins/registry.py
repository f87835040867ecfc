"""Finds installed players through entry points, the built-in ones like any others."""

import difflib
import inspect
import re
from dataclasses import asdict
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any

from ..base.errors import InputError, brief
from ..base.schemas import Document
from ..game.failures import CRASHES
from ..game.players import Params
from ..game.rules import Needs, Role

PLURAL: dict[Role, str] = {"adversary": "adversaries", "algorithm": "algorithms"}
_OTHER: dict[Role, Role] = {"adversary": "algorithm", "algorithm": "adversary"}


class Entry(Document):
    """A player's declaration."""

    name: str
    summary: str
    description: str
    #: The JSON Schema of its parameters.
    params: dict[str, Any]
    #: What an algorithm needs of the rules; empty for an adversary.
    needs: dict[str, Any]
    #: The objective of a game that names none; None for an algorithm.
    objective: str | None
    bound: str | None
    source: str | None


class Broken(Document):
    """A plugin that is installed but does not load."""

    name: str
    error: str


class Catalog(Document):
    items: list[Entry]
    broken: list[Broken]


@cache
def _installed(role: Role) -> dict[str, EntryPoint]:
    found = entry_points(group=f"batchcolor.{PLURAL[role]}")
    # Built-in players come last, so that no plugin can take over one of their names.
    return {e.name: e for e in sorted(found, key=lambda e: e.module.startswith("batchcolor."))}


def names(role: Role) -> list[str]:
    return sorted(_installed(role))


def is_built_in(role: Role, name: str) -> bool:
    return name in _installed(role) and _installed(role)[name].module.startswith("batchcolor.")


def registered_name(role: Role, player: Any) -> str | None:
    """The name under which this class or function is installed, if it is."""
    target = f"{getattr(player, '__module__', '')}:{getattr(player, '__qualname__', '')}"
    return next((e.name for e in _installed(role).values() if e.value == target), None)


def load(role: Role, name: str) -> Any:
    """The class or function installed under this name."""
    if name not in _installed(role):
        nearest = difflib.get_close_matches(name, names(role), n=1, cutoff=0.4)
        guess = f" Did you mean {nearest[0]}?" if nearest else ""
        if name in _installed(other := _OTHER[role]):
            guess = f" That is an {other}; name the adversary first, then the algorithm."
        elif role == "adversary" and re.search(r"\.[a-z]\w{1,6}$", name):
            guess = " To play a file, write replay:file=PATH."
        raise InputError(
            f"there is no {role} called {brief(name)}.{guess} "
            f"The {PLURAL[role]} are: {', '.join(names(role))}"
        )
    try:
        player = _installed(role)[name].load()
    except CRASHES as error:
        raise InputError(f"the {role} {name} does not load: {brief(error, 300)}") from error
    if not callable(player):
        raise InputError(f"the {role} {name} is {brief(player)}, not a class or a function")
    return player


def catalog(role: Role) -> Catalog:
    """Every installed player in one role. A broken one is reported and harms no other."""
    items, broken = [], []
    for name in names(role):
        try:
            items.append(_entry(role, name, load(role, name)))
        except CRASHES as error:
            broken.append(Broken(name=name, error=str(error)))
    return Catalog(items=items, broken=broken)


def _entry(role: Role, name: str, player: Any) -> Entry:
    description = inspect.cleandoc(player.__doc__ or "")
    return Entry(
        name=name,
        summary=" ".join(description.partition("\n\n")[0].split()),
        description=description,
        params=getattr(player, "Params", Params).model_json_schema()
        | {"title": name, "description": f"The parameters of {name}."},
        needs=asdict(getattr(player, "needs", Needs())) if role == "algorithm" else {},
        objective=getattr(player, "objective", "colors") if role == "adversary" else None,
        bound=getattr(player, "bound", None),
        source=getattr(player, "source", None),
    )
