"""Turns a kernel into machine code, by way of Numba's cache. Only large jobs import this."""

import hashlib
import inspect
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import FunctionType
from typing import Any, get_args

import numba
from numba.core import event
from numba.extending import intrinsic

from . import clock

#: For the functions that a processor has one instruction for, its name in LLVM.
Instructions = Mapping[Any, str]

_NOTICE = "batchcolor: compiling kernels for large jobs, once; the time counts against no limit"
#: Processes that compile within this time of a notice belong to the job that gave it.
_QUIET_SECONDS = 600
#: After this long, a process stops waiting for another that compiles.
_PATIENCE_SECONDS = 60
_told = False


def machine_code(function: Any, instructions: Instructions) -> Callable[..., int]:
    """From the cache if it is there. The cache is only an aid: no fault in it fails a job."""
    signature = f"int64({', '.join(_argument_types(function))},)"
    try:
        cached = _dispatcher(function, instructions, cache=True)
    except RuntimeError:  # Numba found no folder that it may write to.
        cached = None
    if cached is not None and _load(cached, signature):
        return _closed(cached)
    with clock.compiling(), _turn_to_compile() as folder:
        if cached is not None and _load(cached, signature):  # from the process that went first
            return _closed(cached)
        _tell(folder)
        if cached is not None:
            with suppress(OSError):
                cached.recompile()  # which empties the cache's index, in case that is damaged
                cached.compile(signature)
            if cached.signatures:
                return _closed(cached)
        uncached = _dispatcher(function, instructions, cache=False)
        uncached.compile(signature)
        return _closed(uncached)


def _argument_types(function: Any) -> Iterator[str]:
    for parameter in inspect.signature(function).parameters.values():
        yield "int64" if parameter.annotation is int else get_args(parameter.annotation)[1]


def _closed(dispatcher: Any) -> Callable[..., int]:
    """An argument of another type is then an error, and never a compilation on someone's clock."""
    dispatcher.disable_compile()
    compiled: Callable[..., int] = dispatcher
    return compiled


def _dispatcher(function: Any, instructions: Instructions, cache: bool) -> Any:
    """Numba's form of a copy of the function, which calls such copies of the functions it uses."""
    if function in instructions:
        return _instruction(instructions[function])
    names = dict(function.__globals__)
    for name, helper in _helpers(function).items():
        names[name] = _dispatcher(helper, instructions, cache=False)
    copy = FunctionType(function.__code__, names)
    # Numba names its cache files after this. By itself it would miss a change to a helper in
    # another file, and would not tell code that checks bounds from code that does not.
    variant = repr((_fingerprint(function), vars(numba.config)["BOUNDSCHECK"])).encode()
    copy.__qualname__ += "_" + hashlib.sha256(variant).hexdigest()[:8]
    return numba.njit(copy, cache=cache, nogil=True, error_model="numpy")


def _helpers(function: Any) -> dict[str, Any]:
    used = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    return {name: value for name, value in used.items() if isinstance(value, FunctionType)}


def _fingerprint(function: Any) -> list[Any]:
    code = function.__code__
    return [code.co_code, code.co_consts, *map(_fingerprint, _helpers(function).values())]


def _instruction(name: str) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return getattr(builder, name)(args[0], context.get_constant(numba.boolean, False))

    return intrinsic(lambda typing_context, word: (numba.int64(numba.int64), generate))


class _Refusal(event.Listener):
    """Stops a dispatcher that has missed the cache, and is about to compile."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] is self._dispatcher:
            raise LookupError

    def on_end(self, ended: Any) -> None:
        pass


def _load(dispatcher: Any, signature: str) -> bool:
    """Whether the cache has the code. A damaged file can raise anything, and counts as missing."""
    with suppress(Exception), event.install_listener("numba:compile", _Refusal(dispatcher)):
        dispatcher.compile(signature)
    return bool(dispatcher.signatures)


@contextmanager
def _turn_to_compile() -> Iterator[Path | None]:
    """Lets one process compile at a time, where it can. Gives the folder that they all share."""
    folder = None
    with ExitStack() as stack:
        with suppress(RuntimeError, OSError, ImportError):  # Windows has no fcntl.
            folder = Path(_dispatcher(_tell, {}, cache=True).stats.cache_path)
            import fcntl

            lock = stack.enter_context((folder / "kernels.lock").open("a"))
            deadline = time.monotonic() + _PATIENCE_SECONDS
            while time.monotonic() < deadline:
                with suppress(BlockingIOError):
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.05)
        yield folder


def _tell(folder: Path | None) -> None:
    global _told
    if folder is not None:
        stamp = folder / "kernels.told"
        with suppress(OSError):
            _told |= stamp.exists() and time.time() - stamp.stat().st_mtime < _QUIET_SECONDS
            stamp.touch()
    if not _told and sys.stderr is not None:
        with suppress(OSError, ValueError):
            print(_NOTICE, file=sys.stderr, flush=True)
    _told = True
