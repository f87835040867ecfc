"""Turns a named player into one that is ready to play."""

import inspect
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from random import Random
from typing import Any, TypeAlias

from pydantic_core import to_jsonable_python

from ..base.errors import InputError
from ..base.schemas import validated
from ..game.batch import Batch
from ..game.claims import Claim, Outcome
from ..game.documents import PlayerInfo
from ..game.failures import CRASHES, failure_from
from ..game.players import Adversary, Algorithm, Moves, Player
from ..game.rules import Role
from ..game.view import View
from ..requests.bulk import restored
from ..requests.specs import Spec
from ..requests.venue import Venue
from . import registry

#: Is entered while a player's module runs its top-level code. A worker sets a deadline with it.
LoadTimer: TypeAlias = Callable[[Role, Spec], AbstractContextManager[Any]]


def untimed(role: Role, player: Spec) -> AbstractContextManager[Any]:
    return nullcontext()


class _Deferred(Algorithm):
    """Any other form of algorithm. None of its code runs before its first move, on its clock."""

    def __init__(self, target: Any, params: Any) -> None:
        self._target, self.params = target, params
        vars(self)["bound"] = getattr(target, "bound", None)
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


def load_player(
    role: Role, spec: Spec, venue: Venue, game_id: str, timer: LoadTimer = untimed
) -> tuple[Any, PlayerInfo]:
    """An `Adversary` or `Algorithm` for one game, and how that game will name it.

    Whoever drives an algorithm without a `Match` calls `dismiss` when the game is over.
    """
    if spec.program and role == "adversary":
        raise InputError("a program can only be the algorithm; name the adversary first")
    if spec.kind == "remote":
        from ..remote.players import RemoteAdversary, RemoteAlgorithm

        kind = RemoteAdversary if role == "adversary" else RemoteAlgorithm
        remote = kind(spec, game_id, venue)
        return remote, remote.info
    with timer(role, spec):
        target, name = find_player(role, spec, venue)
    params = _params(target, name, restored(spec.params, venue.bulk), venue)
    if role == "algorithm":
        player: Player = _Deferred(target, params)
    else:
        player = _adversary(target, name, params)
    shown = {} if params is None else params.model_dump()
    shown = to_jsonable_python(shown, fallback=lambda value: getattr(value, "__name__", "…"))
    return player, PlayerInfo(name=name, params=shown)


def dismiss(algorithm: Algorithm) -> None:
    """Stop the algorithm's program, if it has one. Dropping the algorithm does so too, but late."""
    if close := getattr(algorithm, "close", None):
        close()


def find_player(role: Role, spec: Spec, venue: Venue) -> tuple[Any, str]:
    """The class, function or instance of a player that is not remote, and its name."""
    if spec.kind == "installed":
        target, name = registry.load(role, spec.name), spec.name
    elif not venue.local:
        raise InputError(f"a server runs no files; name an installed {role}, or give a bot's URL")
    elif spec.file is not None:
        from .player_files import from_file

        target, name = from_file(spec.file, spec.name), f"{spec.file}:{spec.name}"
    else:
        target, name = spec.target, _name(role, spec.target)
    base, method = (Adversary, "play") if role == "adversary" else (Algorithm, "color")
    kind = target if inspect.isclass(target) else type(target)
    if issubclass(kind, Player) and not issubclass(kind, base):
        raise InputError(f"{name} is not an {role}; name the adversary first, then the algorithm")
    if method in getattr(kind, "__abstractmethods__", ()) or not (
        hasattr(target, method) or any("__call__" in vars(parent) for parent in kind.__mro__)
    ):
        raise InputError(f"{name} is not an {role}: it is no function and has no method {method}")
    return target, name


def is_foreign(role: Role, player: Spec) -> bool:
    """Whether a player is code that may hang or kill its process: neither built in nor remote."""
    if player.kind == "installed":
        return not registry.is_built_in(role, player.name)
    return player.kind != "remote"


def _params(target: Any, name: str, given: dict[str, Any], venue: Venue) -> Any:
    """The player's checked parameters, or None if it declares none."""
    if inspect.isclass(target) and issubclass(target, Player):
        return validated(target.Params, given, name, venue)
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
    # The parameters were checked against the venue, which `Player.__init__` does not have.
    player = kind.__new__(kind)
    player.params = params
    player.__init__()
    return player


def _name(role: Role, target: Any) -> str:
    named = target if hasattr(target, "__qualname__") else type(target)
    own = vars(named).get("name") if inspect.isclass(named) else None
    return str(registry.registered_name(role, named) or own or named.__name__)
