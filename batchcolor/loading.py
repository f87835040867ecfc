"""Turns a named player into one that is ready to play."""

import importlib.util
import inspect
import sys
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import Any

from pydantic_core import to_jsonable_python

from . import registry
from .batch import Batch
from .context import Context
from .errors import InputError, brief
from .game import PlayerInfo
from .model import validated
from .players import Adversary, Algorithm, Moves, Player
from .referee import CRASHES, failure_from
from .registry import Side
from .specs import Spec
from .view import View


class _PlainAlgorithm(Algorithm):
    def __init__(self, function: Callable[[Batch, View], Any]) -> None:
        self._function = function

    def color(self, batch: Batch, view: View) -> Any:
        return self._function(batch, view)


class _PlainAdversary(Adversary):
    def __init__(self, function: Callable[[Random], Moves]) -> None:
        self._function = function

    def play(self, rng: Random) -> Moves:
        return self._function(rng)


def load_player(side: Side, spec: Spec, context: Context, game_id: str) -> tuple[Any, PlayerInfo]:
    """An `Adversary` or `Algorithm` for one game, and how that game will name it."""
    if spec.url is not None:
        from .remote.players import RemoteAdversary, RemoteAlgorithm

        kind = RemoteAdversary if side == "adversary" else RemoteAlgorithm
        remote = kind(spec.url, game_id, context)
        return remote, PlayerInfo(name=spec.name or remote.public_url, url=remote.public_url)
    if not spec.is_installed and not context.local:
        raise InputError(f"a server runs no files; name an installed {side}, or give a bot's URL")
    if spec.is_installed:
        target, name = registry.load(side, spec.name), spec.name
    else:
        target = spec.target if spec.file is None else _from_file(spec.file, spec.name)
        name = _name(side, target) if spec.file is None else f"{spec.file}:{spec.name}"
    player = _instantiate(side, target, name, spec.params, context)
    declared = isinstance(getattr(player, "params", None), player.Params)
    params = player.params.model_dump() if declared else {}
    shown = to_jsonable_python(params, fallback=lambda value: getattr(value, "__name__", "…"))
    return player, PlayerInfo(name=name, params=shown)


def _instantiate(
    side: Side, target: Any, name: str, params: dict[str, Any], context: Context
) -> Any:
    base, method = (Adversary, "play") if side == "adversary" else (Algorithm, "color")
    kind = target if inspect.isclass(target) else type(target)
    if issubclass(kind, Player) and not issubclass(kind, base):
        raise InputError(f"{name} is not an {side}; name the adversary first, then the algorithm")
    if inspect.isclass(target) and issubclass(target, Player):
        target = _construct(target, name, validated(target.Params, params, name, context))
    elif params:
        raise InputError(f"{name} takes no parameters; declare them in a nested class Params")
    elif inspect.isclass(target):
        target = _construct(target, name, None)
    if isinstance(target, base):
        return target
    function = getattr(target, method, target)
    if not callable(function):
        raise InputError(f"{name} is not an {side}: it is no function and has no method {method}")
    if side == "algorithm":
        return _PlainAlgorithm(function)
    if not inspect.isgeneratorfunction(function):
        raise InputError(f"{name} is not an adversary: it must be a generator that yields batches")
    return _PlainAdversary(function)


def _construct(kind: Any, name: str, params: Any) -> Any:
    try:
        if params is None:
            return kind()
        # The parameters were checked against the context, which `Player.__init__` does not have.
        player = kind.__new__(kind)
        player.params = params
        player.__init__()
    except CRASHES as error:
        raise InputError(f"{name} cannot be set up: {failure_from(error, 0).detail}") from error
    return player


def _name(side: Side, target: Any) -> str:
    named = target if hasattr(target, "__qualname__") else type(target)
    own = vars(named).get("name") if inspect.isclass(named) else None
    return str(registry.registered_name(side, named) or own or named.__name__)


def _from_file(file: str, name: str) -> Any:
    path = Path(file).expanduser().resolve()
    if not path.is_file():
        raise InputError(f"there is no file {file}")
    # A private module name, since the file may be called algorithms.py or random.py.
    module_name = f"_batchcolor_player_{path.stem}"
    spec = importlib.util.spec_from_file_location(module_name, path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[module_name] = importlib.util.module_from_spec(spec)
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    try:
        spec.loader.exec_module(module)
    except SyntaxError as error:
        raise InputError(f"{file} does not load: {error}") from error
    except CRASHES as error:
        raise InputError(f"{file} does not load: {failure_from(error, 0).detail}") from error
    if not hasattr(module, name):
        own = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == module_name]
        problem = f"{file} defines no {brief(name)}" if name else f"write {file}:Name"
        raise InputError(f"{problem}; its classes and functions are: {', '.join(own) or 'none'}")
    return getattr(module, name)
