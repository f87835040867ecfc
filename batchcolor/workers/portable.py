"""Carries players from a script or a notebook to a worker process."""

import importlib
import io
import pickle
import random
import sys
from typing import Any

import cloudpickle

from ..base.errors import InputError


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    copies_a_generator = False

    def reducer_override(self, value: Any) -> Any:
        """A copy of the generator behind `from random import randint` would repeat every game."""
        if module := shared_generator_of(value):
            return _shared_generator, (module,)
        numpy = sys.modules.get("numpy.random")
        if isinstance(value, (random.Random, numpy.BitGenerator) if numpy else random.Random):
            self.copies_a_generator = True
        return super().reducer_override(value)


def shared_generator_of(value: Any) -> str | None:
    """The module whose functions draw from this generator, if there is one."""
    modules = (name for name in ("random", "numpy.random") if name in sys.modules)
    return next((name for name in modules if value is _shared_generator(name)), None)


def _shared_generator(module: str) -> Any:
    return importlib.import_module(module).shuffle.__self__


def _dump(value: Any) -> tuple[bytes, bool]:
    pickler = _Pickler(packed := io.BytesIO())
    try:
        pickler.dump(value)
    except Exception as error:
        raise InputError(f"a player cannot be sent to a worker process: {error}") from error
    return packed.getvalue(), pickler.copies_a_generator


def portable(value: Any) -> bytes:
    return _dump(value)[0]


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


def holds_a_generator(player: Any) -> bool:
    """Then every game starts from a copy of the same random state."""
    return _dump(player)[1]
