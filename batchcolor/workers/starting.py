"""Starts worker processes that leave no file behind, and import nothing from the current folder."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection
from threading import Lock
from typing import BinaryIO

_SAFE_PATH, _OURS = "PYTHONSAFEPATH", "set by batchcolor"
_changing_environment = Lock()


@contextmanager
def without_the_current_folder() -> Iterator[None]:
    """A Python that is started in here does not put the current folder on its path.

    Workers and their helpers start as `python -m` or `python -c`, which would. A student's
    random.py or queue.py there would then take the place of the standard library's.
    """
    with _changing_environment:
        os.environ[_SAFE_PATH] = os.environ.get(_SAFE_PATH) or _OURS
        try:
            yield
        finally:
            restore_environment()


def restore_environment() -> None:
    """A worker calls this too, for the sake of any Python that its player starts."""
    if os.environ.get(_SAFE_PATH) == _OURS:
        del os.environ[_SAFE_PATH]


def scratch_file() -> BinaryIO:
    """The system removes it when the last process that has it open ends, in whatever way."""
    return tempfile.TemporaryFile(buffering=0, prefix="batchcolor-")


@contextmanager
def handle_of(file: BinaryIO) -> Iterator[Connection | str]:
    """What a new process needs to open a scratch file.

    Only on Windows does it have a name. Elsewhere a `Connection` carries its descriptor along.
    """
    if sys.platform == "win32":
        yield file.name
    else:
        with Connection(os.dup(file.fileno())) as carrier:
            yield carrier


def reopen(handle: Connection | str) -> BinaryIO:
    if isinstance(handle, str):
        flags = os.O_RDWR | getattr(os, "O_BINARY", 0) | getattr(os, "O_TEMPORARY", 0)
        return os.fdopen(os.open(handle, flags), "r+b", buffering=0)
    with handle:
        return os.fdopen(os.dup(handle.fileno()), "r+b", buffering=0)
