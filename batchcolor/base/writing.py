"""Writes a user's files without costing them another."""

import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from .errors import InputError


def check_writable(*paths: Path | None, inputs: Iterable[str | os.PathLike[str]]) -> None:
    """Called before the work, so that a mistyped name costs neither its result nor its input."""
    taken = {Path(file).expanduser(): "this command reads it" for file in inputs}
    for path in filter(None, paths):
        for other, reason in taken.items():
            if _same_file(path, other):
                raise InputError(f"cannot write {path}: {reason}; choose another name")
        taken[path] = "it is named for two outputs"
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"cannot write {path}: it is a folder, or is not writable")


def _same_file(path: Path, other: Path) -> bool:
    if path.exists() and other.exists():
        return path.is_file() and path.samefile(other)
    return path.resolve() == other.resolve()


def write_whole(path: Path, text: str) -> None:
    """The file gets all of the text, or stays as it was."""
    path = path.resolve()
    draft = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}")
    try:
        with draft.open("x", encoding="utf-8", newline="") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.write(text)
            # Otherwise a power cut after the rename could leave an empty file.
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
