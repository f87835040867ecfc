"""Loads a player from a Python file, with the modules that lie beside it."""

import importlib.util
import os
import re
import site
import sys
import sysconfig
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from ..base.errors import InputError, brief
from ..game.failures import CRASHES, failure_from

#: Files of modules that had to make way for others of the same name.
_displaced: set[str] = set()


def from_file(file: str, name: str) -> Any:
    path = Path(file).expanduser().resolve()
    if not path.is_file():
        raise InputError(f"there is no file {file}")
    source = path.read_bytes()
    _prefer(path.parent, source)
    # A private module name, since the file may be called algorithms.py or random.py.
    module_name = f"_batchcolor_player_{path.stem}"
    _displace(module_name)
    spec = importlib.util.spec_from_file_location(module_name, path)
    assert spec is not None
    module = sys.modules[module_name] = importlib.util.module_from_spec(spec)
    try:
        # Not through the bytecode cache, which misses an edit made within the same second.
        exec(compile(source, path, "exec"), vars(module))
    except SyntaxError as error:
        raise InputError(f"{file} does not load: {error}") from error
    except CRASHES as error:
        raise InputError(f"{file} does not load: {failure_from(error, 0).detail}") from error
    if not hasattr(module, name):
        own = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == module_name]
        problem = f"{file} defines no {brief(name)}" if name else f"write {file}:Name"
        raise InputError(f"{problem}; its classes and functions are: {', '.join(own) or 'none'}")
    return getattr(module, name)


def own_sources() -> set[str]:
    """The files of the user's own modules that have been imported, but for the main script."""
    skipped = ("batchcolor", "__main__", "__mp_main__")
    names = [name for name in list(sys.modules) if name.partition(".")[0] not in skipped]
    return {*filter(None, map(_own_file, names)), *_displaced}


def _prefer(folder: Path, source: bytes) -> None:
    """Put a folder behind what is installed and ahead of other players' folders.

    Two entrants may each have a utils.py, and neither must play with the other's.
    """
    last = max((at for at, entry in enumerate(sys.path) if _is_installed(entry)), default=-1)
    earlier = [Path(entry).resolve() for entry in sys.path[: last + 1] if not _is_installed(entry)]
    if folder in earlier:
        earlier = earlier[: earlier.index(folder)]
    else:
        sys.path[last + 1 :] = dict.fromkeys([str(folder), *sys.path[last + 1 :]])
    others = [Path(entry).resolve() for entry in sys.path[last + 1 :] if entry != str(folder)]
    for entry in os.listdir(folder):  # noqa: PTH208 (a Path for each would slow every game)
        if not (name := entry.removesuffix(".py")).isidentifier() or name == "batchcolor":
            continue
        if hiding := [other for other in earlier if (other / entry).exists()]:
            if re.search(rb"(?m)^\s*(?:from|import) +%b\b" % name.encode(), source):
                raise InputError(f"{hiding[0] / entry} hides {folder / entry}; rename one of them")
        elif name in sys.modules:
            family = [each for each in list(sys.modules) if each.partition(".")[0] == name]
            files = [Path(file) for file in map(_own_file, family) if file]
            homes = [other / form for other in others for form in (name, f"{name}.py")]
            if any(file.is_relative_to(home) for file in files for home in homes):
                for each in family:
                    _displace(each)


def _displace(name: str) -> None:
    if file := _own_file(name):
        _displaced.add(file)
    sys.modules.pop(name, None)


def _own_file(name: str) -> str | None:
    module = sys.modules.get(name)
    file = vars(module).get("__file__") if isinstance(module, ModuleType) else None
    if isinstance(file, str) and file.endswith(".py") and not _is_installed(file):
        return str(Path(file).resolve())
    return None


def _is_installed(path: str) -> bool:
    return path.startswith(_libraries())


@cache
def _libraries() -> tuple[str, ...]:
    return sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()
