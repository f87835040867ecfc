"""Writes a user's files without costing them another."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from .errors import InputError

_NOT_TEXT = (
    *(".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff", ".bmp", ".eps", ".ps"),
    *(".emf", ".svgz", ".xlsx", ".xlsm", ".xls", ".ods", ".docx", ".pptx", ".zip", ".parquet"),
)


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


def check_text_name(path: Path | None) -> Path | None:
    """SVG, CSV or JSON under a name such as a.pdf would be a file that nothing opens."""
    if path is not None and path.suffix.lower() in _NOT_TEXT:
        raise InputError(
            f"cannot write {path}: this output is text, such as SVG or CSV, and no {path.suffix} "
            "file; give it the ending that it has, and convert it afterwards"
        )
    return path


def saved_text(text: str, path: str | os.PathLike[str] | None) -> str:
    """For a `to_…` method, which returns its text and saves it if given a path."""
    if path is not None:
        check_text_name(file := Path(path))
        write_whole(file, text)
    return text


def write_whole(path: Path, content: str | Iterable[bytes]) -> None:
    """The file gets all of the content, or stays as it was."""
    pieces = [content.encode()] if isinstance(content, str) else content
    is_stream = str(path).startswith(("/dev/std", "/dev/fd/")) or (
        path.exists() and not path.is_file()
    )
    if is_stream or not os.access(path.resolve().parent, os.W_OK):
        with path.open("ab" if is_stream else "wb") as file:  # It cannot be replaced.
            file.writelines(list(pieces))
        return
    path = path.resolve()
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    draft = path.with_name(f".{path.name[:60]}.{secrets.token_hex(4)}")
    try:
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.writelines(pieces)
            # Otherwise a power cut after the rename could leave an empty file.
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
