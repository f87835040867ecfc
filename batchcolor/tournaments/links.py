"""The command or call that plays a local game again. One that could not do so is not offered."""

import inspect
import json
import os
import shlex
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..base.errors import InputError
from ..game.documents import PlayerInfo
from ..game.players import Player
from ..plugins.registry import PLURAL, registered_name
from ..requests.specs import Spec, parse_spec

#: Of a player's parameters. A link is repeated in every row.
_MOST_CHARACTERS = 1000


@dataclass(frozen=True)
class Naming:
    """How to name a player again, in a command and in Python. None where there is no way."""

    word: str | None = None
    expression: str | None = None

    @classmethod
    def of(cls, spec: Spec, info: PlayerInfo) -> Self:
        if spec.endpoint is not None:
            return cls(spec.endpoint.public, repr(spec.endpoint.public))
        if (params := _plain(given_params(spec))) is None:
            return cls()
        code = spec.target
        if code is None or any(registered_name(r, c) for r in PLURAL for c in (code, type(code))):
            word = _word(info.name, params)
            return cls(word, repr(word or {"name": info.name, "params": params}))
        if (name := _identifier(code)) is None:
            return cls()
        return cls(None, f"{{'name': {name}, 'params': {params!r}}}" if params else name)


def link(players: tuple[Naming, Naming], options: dict[str, Any]) -> str:
    """`options` are arguments of `play`. The link is empty if a player cannot be named."""
    words = [player.word for player in players if player.word]
    if len(words) == len(players):
        for name, value in options.items():
            words += [f"--{name.replace('_', '-')}", *([] if value is True else [str(value)])]
        return shlex.join(["batchcolor", "play", *words])
    arguments = [player.expression for player in players if player.expression]
    if len(arguments) == len(players):
        arguments += [f"{name}={value!r}" for name, value in options.items()]
        return f"batchcolor.play({', '.join(arguments)})"
    return ""


def given_params(spec: Spec) -> dict[str, Any]:
    """Those that the user set, in the player's name or on its instance."""
    own: Any = getattr(spec.target, "params", None)
    names = [n for n in getattr(type(own), "model_fields", ()) if n in own.model_fields_set]
    return spec.params | {name: getattr(own, name) for name in names}


def _plain(params: dict[str, Any]) -> dict[str, Any] | None:
    """As JSON values, or None if they are too long, or hold an object such as a graph."""

    def convert(value: Any) -> Any:
        return value.item() if isinstance(value, np.generic) else os.fspath(value)

    with suppress(TypeError, ValueError):
        if len(text := json.dumps(params, default=convert, allow_nan=False)) <= _MOST_CHARACTERS:
            return dict(json.loads(text))
    return None


def _word(name: str, params: dict[str, Any]) -> str | None:
    """`name:key=value,…`, if that reads back as these parameters."""
    texts = {k: v if isinstance(v, str) else json.dumps(v) for k, v in params.items()}
    word = f"{name}:{','.join(f'{k}={text}' for k, text in texts.items())}" if params else name
    # Numbers and booleans are read as text, which the player converts.
    expected = {k: texts[k] if isinstance(v, (int, float)) else v for k, v in params.items()}
    with suppress(InputError):
        if word.isprintable() and parse_spec(word).params == expected:
            return word
    return None


def _identifier(code: Any) -> str | None:
    """The name of a function or class, if that and its parameters are all there is to a player."""
    if isinstance(code, Player):
        is_bare = type(code).__init__ is Player.__init__ and vars(code).keys() <= {"params"}
        code = type(code) if is_bare else None
    if inspect.isclass(code) or (inspect.isfunction(code) and not code.__closure__):
        return code.__name__ if code.__name__.isidentifier() else None
    return None
