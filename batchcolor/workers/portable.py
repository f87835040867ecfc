"""Carries players from a script or a notebook to a worker process."""

import pickle
import sys
from typing import Any

import cloudpickle

from ..errors import InputError


def portable(value: Any) -> bytes:
    try:
        return bytes(cloudpickle.dumps(value))
    except Exception as error:
        raise InputError(f"a player cannot be sent to a worker process: {error}") from error


def unpacked(packed: bytes) -> Any:
    try:
        return pickle.loads(packed)
    except (ImportError, AttributeError) as error:
        raise InputError(f"a worker process cannot load a player: {error}") from None


def make_portable(player: Any) -> None:
    """Raise `InputError` now if a player in memory could not be sent to a worker later."""
    name = getattr(player, "__module__", None) or "builtins"
    package = name.partition(".")[0]
    # A module that was loaded by its path cannot be imported by a worker, so its code goes along.
    if name in sys.modules and not any(f.find_spec(package, None) for f in sys.meta_path):
        cloudpickle.register_pickle_by_value(sys.modules[name])
    portable(player)
