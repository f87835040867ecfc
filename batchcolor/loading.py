"""Turns a named player into one that is ready to play."""

import inspect
from collections.abc import Callable, Iterable
from random import Random
from typing import Any

from pydantic_core import to_jsonable_python

from . import registry
from .batch import Batch
from .claims import Claim, Outcome
from .context import Context
from .errors import InputError
from .game import PlayerInfo
from .model import validated
from .players import Adversary, Algorithm, Moves, Player
from .referee import CRASHES, failure_from
from .registry import Side
from .specs import Spec
from .view import View


class _Deferred(Algorithm):
    """Any other form of algorithm. None of its code runs before its first move, on its clock."""

    def __init__(self, target: Any, params: Any) -> None:
        self._target, self.params = target, params
        if hasattr(target, "needs_with"):
            vars(self)["needs"] = target.needs_with(params)

    def start(self, view: View) -> None:
        is_class = inspect.isclass(self._target)
        self._player = _construct(self._target, self.params) if is_class else self._target
        self._color = getattr(self._player, "color", self._player)
        if isinstance(self._player, Algorithm):
            self._player.start(view)

    def color(self, batch: Batch, view: View) -> Any:
        return self._color(batch, view)

    def claims(self, outcome: Outcome) -> Iterable[Claim]:
        return self._player.claims(outcome) if isinstance(self._player, Algorithm) else ()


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
        remote = kind(spec, game_id, context)
        return remote, remote.info
    target, name = find_player(side, spec, context)
    params = _params(target, name, spec.params, context)
    if side == "algorithm":
        player: Player = _Deferred(target, params)
    else:
        player = _adversary(target, name, params)
    shown = {} if params is None else params.model_dump()
    shown = to_jsonable_python(shown, fallback=lambda value: getattr(value, "__name__", "…"))
    return player, PlayerInfo(name=name, params=shown)


def find_player(side: Side, spec: Spec, context: Context) -> tuple[Any, str]:
    """The class, function or instance of a player that is not remote, and its name."""
    if spec.is_installed:
        target, name = registry.load(side, spec.name), spec.name
    elif not context.local:
        raise InputError(f"a server runs no files; name an installed {side}, or give a bot's URL")
    elif spec.file is not None:
        from .player_files import from_file

        target, name = from_file(spec.file, spec.name), f"{spec.file}:{spec.name}"
    else:
        target, name = spec.target, _name(side, spec.target)
    base, method = (Adversary, "play") if side == "adversary" else (Algorithm, "color")
    kind = target if inspect.isclass(target) else type(target)
    if issubclass(kind, Player) and not issubclass(kind, base):
        raise InputError(f"{name} is not an {side}; name the adversary first, then the algorithm")
    if method in getattr(kind, "__abstractmethods__", ()) or not (
        hasattr(target, method) or any("__call__" in vars(parent) for parent in kind.__mro__)
    ):
        raise InputError(f"{name} is not an {side}: it is no function and has no method {method}")
    return target, name


def _params(target: Any, name: str, given: dict[str, Any], context: Context) -> Any:
    """The player's checked parameters, or None if it declares none."""
    if inspect.isclass(target) and issubclass(target, Player):
        return validated(target.Params, given, name, context)
    if given:
        raise InputError(f"{name} takes no parameters; declare them in a nested class Params")
    params = getattr(target, "params", None)
    return params if isinstance(target, Player) and isinstance(params, target.Params) else None


def _adversary(target: Any, name: str, params: Any) -> Adversary:
    try:
        player = _construct(target, params) if inspect.isclass(target) else target
    except InputError:
        raise
    except CRASHES as error:
        raise InputError(f"{name} cannot be set up: {failure_from(error, 0).detail}") from error
    if isinstance(player, Adversary):
        return player
    function = getattr(player, "play", player)
    if not inspect.isgeneratorfunction(function):
        raise InputError(f"{name} is not an adversary: it must be a generator that yields batches")
    return _PlainAdversary(function)


def _construct(kind: Any, params: Any) -> Any:
    if params is None:
        return kind()
    # The parameters were checked against the context, which `Player.__init__` does not have.
    player = kind.__new__(kind)
    player.params = params
    player.__init__()
    return player


def _name(side: Side, target: Any) -> str:
    named = target if hasattr(target, "__qualname__") else type(target)
    own = vars(named).get("name") if inspect.isclass(named) else None
    return str(registry.registered_name(side, named) or own or named.__name__)
