"""The ways to name a player: in JSON, on the command line and in Python."""

import os
import re
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from pydantic_core import from_json

from ..base.errors import InputError, brief
from .address import Address
from .endpoint import Endpoint
from .program import PREFIXES, Program

Kind = Literal["installed", "file", "memory", "remote"]

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*://")
_FILE = re.compile(r"(.+?\.py)(?::(\w+)(?::(.*))?)?", re.DOTALL)
_NAMED = re.compile(r"[\w.-]+:\s*[\w-]+\s*=")
# A comma ends a value only where another key follows, so lists and file names may hold commas.
_NEXT_KEY = re.compile(r",(?=\s*[A-Za-z_][\w-]*\s*=)")

_LABEL_SCHEMA = {"type": "string", "description": "What a tournament's results call the player."}
PLAYER_SCHEMA: dict[str, Any] = {
    "description": 'A name such as "first-fit" or "forest:k=3", a URL, or either as an object.',
    "anyOf": [
        {"type": "string"},
        {
            "type": "object",
            "properties": {
                "name": {"type": "string"},
                "params": {"type": "object"},
                "label": _LABEL_SCHEMA,
            },
            "required": ["name"],
            "additionalProperties": False,
        },
        {
            "type": "object",
            "properties": {
                "url": {"type": "string"},
                "name": {"type": "string"},
                "label": _LABEL_SCHEMA,
            },
            "required": ["url"],
            "additionalProperties": False,
        },
    ],
}


@dataclass(frozen=True)
class Spec:
    """A player that has been named but not loaded."""

    name: str = ""
    params: dict[str, Any] = field(default_factory=dict)
    endpoint: Endpoint | None = None
    file: str | None = None
    #: A class, function or instance.
    target: Any = None
    #: What a tournament's results call it, in place of its name and parameters.
    label: str | None = None

    @property
    def kind(self) -> Kind:
        if self.endpoint is not None:
            return "remote"
        if self.file is not None:
            return "file"
        return "installed" if self.target is None else "memory"

    @property
    def program(self) -> Program | None:
        return self.endpoint if isinstance(self.endpoint, Program) else None

    def files(self) -> list[Any]:
        """Its own files, and the one that its parameter `file` names; a sweep may name several."""
        if self.program:
            return self.program.files()
        of_instance = getattr(getattr(self.target, "params", None), "file", None)
        named = self.params.get("file", of_instance)
        files = [self.file, *(named if isinstance(named, (list, tuple)) else [named])]
        return [file for file in files if isinstance(file, (str, os.PathLike))]

    def to_json(self) -> dict[str, Any]:
        """As a server takes it, credentials included."""
        label = {"label": self.label} if self.label else {}
        if self.endpoint is not None:
            return self.endpoint.to_json() | ({"name": self.name} if self.name else {}) | label
        if self.kind != "installed":
            raise InputError(
                "a server runs no code of yours; serve it with `batchcolor bot` and give its URL"
            )
        return {"name": self.name, "params": self.params} | label

    def labeled(self, label: Any) -> "Spec":
        if not (isinstance(label, str) and label.isprintable() and 0 < len(label.strip()) <= 100):
            raise InputError(f"a label is 1 to 100 printable characters, not {brief(label)}")
        return replace(self, label=label.strip())


def parse_spec(player: Any) -> Spec:
    if isinstance(player, Spec):
        return player
    if isinstance(player, str):
        return _from_text(player.strip())
    if isinstance(player, dict):
        spec = _from_object(player)
        return spec if player.get("label") is None else spec.labeled(player["label"])
    if _is_code(player):
        return Spec(target=player)
    raise InputError(f"a player is a name, a URL or an object with one, not {brief(player)}")


def has_params(text: str) -> bool:
    """Whether this is `name:key=value`."""
    return _NAMED.match(text) is not None


def _is_code(player: Any) -> bool:
    return callable(player) or hasattr(player, "color") or hasattr(player, "play")


def _from_text(text: str) -> Spec:
    # An installed player that is called plain keeps its `plain:key=value`.
    if text.startswith(PREFIXES) and not (text.startswith("plain:") and has_params(text)):
        return Spec(endpoint=Program.parse(text))
    if _URL.match(text):
        return Spec(endpoint=Address.parse(text))
    if not has_params(text) and (match := _FILE.fullmatch(text)):
        file, name, params = match.groups()
        return Spec(name or "", _params(params or ""), file=file)
    name, _, params = text.partition(":")
    if re.match(r"\d+(/|$)|[^=]*@", params):
        raise InputError("a bot's URL must start with http:// or https://")
    return Spec(name, _params(params))


def _from_object(player: dict[str, Any]) -> Spec:
    allowed = ("url", "name", "label") if "url" in player else ("name", "params", "label")
    if unknown := [key for key in player if key not in allowed]:
        raise InputError(
            f"{brief(unknown[0])} is unknown; a player has name and params, or url and a name, "
            "and may have a label"
        )
    name, params = player.get("name", ""), player.get("params", {})
    if _is_code(name) and isinstance(params, dict) and "url" not in player:
        return Spec(params=params, target=name)
    if not isinstance(name, str) or not isinstance(params, dict):
        raise InputError("a player's name must be text and its params an object")
    if "url" in player:
        if not isinstance(player["url"], str) or len(name) > 100 or not name.isprintable():
            raise InputError("a url must be text, and its name up to 100 printable characters")
        return Spec(name, endpoint=Address.parse(player["url"]))
    if not name:
        raise InputError("a player needs a name or a url")
    named = _from_text(name)
    if named.program and params:
        raise InputError("a program takes no params; give it arguments, as in 'cmd:./a.out 3'")
    return Spec(named.name, named.params | params, named.endpoint, named.file)


def _params(text: str) -> dict[str, Any]:
    """Values stay text, for the player's `Params` to convert, except lists, objects and null."""
    params: dict[str, Any] = {}
    for pair in _NEXT_KEY.split(text) if text.strip() else ():
        key, equals, value = (part.strip() for part in pair.partition("="))
        key = key.replace("-", "_")
        if not equals or not key:
            example = "replay:file=PATH" if "." in pair else "forest:k=3"
            raise InputError(f"{brief(pair)} is not key=value; write for example {example}")
        if key in params:
            raise InputError(f"the parameter {brief(key)} is given twice")
        try:
            is_json = value.startswith(("[", "{")) or value == "null"
            params[key] = from_json(value, allow_inf_nan=False) if is_json else value
        except ValueError as error:
            raise InputError(
                f"the value of {brief(key)} is not valid JSON ({error}); words need quotes, as in "
                '[1,2,"online"]'
            ) from None
    return params
