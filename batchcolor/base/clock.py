"""Clocks that stand still while kernels are made ready. Each thread has its own."""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from threading import local


class _Stops(local):
    #: Loading includes compiling.
    loading = compiling = 0.0
    is_loading = False


_stops = _Stops()
_outside: Callable[[], AbstractContextManager[object]] = nullcontext


def player_time() -> float:
    """Seconds on the clock of a move, which pays for neither loading kernels nor compiling them."""
    return time.perf_counter() - _stops.loading


def is_loading() -> bool:
    """Then `player_time` runs on, and is set back afterward."""
    return _stops.is_loading


def search_time() -> float:
    """Seconds on the clock of a time limit, which pays for loading kernels, as for any library."""
    return time.monotonic() - _stops.compiling


def also_stop(outside: Callable[[], AbstractContextManager[object]]) -> None:
    """Name what stops a clock that another process keeps on this one."""
    global _outside
    _outside = outside


@contextmanager
def loading() -> Iterator[None]:
    began, _stops.is_loading = time.perf_counter(), True
    try:
        with _outside():
            yield
    finally:
        _stops.loading += time.perf_counter() - began
        _stops.is_loading = False


@contextmanager
def compiling() -> Iterator[None]:
    """For use within `loading`."""
    began = time.monotonic()
    try:
        yield
    finally:
        _stops.compiling += time.monotonic() - began
