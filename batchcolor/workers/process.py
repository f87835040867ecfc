"""One worker process, and a pool of them.

loky starts and kills the processes. Its executor is not used, since a game needs what no pool of
tasks offers: a deadline for each move, a culprit after a crash, and a worker that keeps a live
game between calls.
"""

import math
import multiprocessing
import os
import pickle
import select
import signal
import sys
import sysconfig
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from threading import Lock, Thread
from types import FrameType
from typing import Any, Protocol, TypeVar

from loky import cpu_count
from loky.backend import get_context

from ..base.errors import BatchcolorError
from . import starting
from .journal import Journal, Moment

_Result = TypeVar("_Result")
_POLL_SECONDS = 0.05
_ASKING_SECONDS = 0.25


def cores() -> int:
    """Those that this process may use, within its container's quota."""
    return int(cpu_count())


class Signal(Protocol):
    """Says that the caller no longer wants the work, as a `threading.Event` can."""

    def is_set(self) -> bool: ...


class Cancelled(Exception):
    """The caller withdrew the work, or the pool was closed."""


class WorkerLost(Exception):
    """A worker died, or was killed for missing a deadline."""

    def __init__(self, moment: Moment, exit_code: int | None = None, line: str = "") -> None:
        how = f"signal {-exit_code}" if exit_code and exit_code < 0 else f"exit code {exit_code}"
        what = (
            "it ran out of time and was stopped" if moment.overdue else f"its process died ({how})"
        )
        super().__init__(f"{what} after {moment.seconds:.3g} s" + (f" ({line})" if line else ""))
        self.moment = moment


class Worker:
    """Runs `function(journal, *args)`, one call at a time."""

    def __init__(self, start_method: str, niceness: int) -> None:
        self.journal = Journal(file := starting.scratch_file())
        self._pipe, pipe = multiprocessing.Pipe()
        lifeline, self._lifeline = multiprocessing.Pipe(duplex=False)
        # Dask's workers are daemons, which may not have children for fear of orphans. The
        # lifeline sees to those.
        multiprocessing.current_process().daemon = False
        with pipe, lifeline, starting.handle_of(file) as handle:
            self._process = get_context(start_method).Process(
                target=_serve, args=(pipe, lifeline, handle, niceness), daemon=True
            )
            with starting.without_the_current_folder():
                self._process.start()
        self._killed = False
        # `Connection.poll` sets up a selector for each call, which a move would notice.
        self._readable: Callable[[float], object] = self._pipe.poll
        if hasattr(select, "poll"):
            poller = select.poll()
            poller.register(self._pipe, select.POLLIN)
            self._readable = lambda seconds: poller.poll(1000 * seconds)

    @property
    def alive(self) -> bool:
        """Between calls, the pipe is readable only if the process has gone."""
        with suppress(OSError):  # which is how Windows says so
            return not self._killed and not self._readable(0)
        return False

    def call(
        self,
        function: Callable[..., _Result],
        *args: Any,
        seconds: float = math.inf,
        cancel: Signal | None = None,
    ) -> _Result:
        """The function may move the deadline of `seconds` through its journal."""
        message = pickle.dumps((function, args), protocol=5)
        self.journal.begin("referee", seconds)
        try:
            self._pipe.send_bytes(message)
            while not self._readable(_POLL_SECONDS):
                if self._killed or (cancel is not None and cancel.is_set()):
                    raise Cancelled
                if (moment := self.journal.moment()).overdue:
                    raise WorkerLost(moment, line=self._current_line())
                if not self._process.is_alive():  # and a child of its own holds the pipe open
                    raise EOFError
            succeeded, outcome = self._pipe.recv()
        except (EOFError, OSError):
            if self._killed:
                raise Cancelled from None
            moment = self.journal.moment()
            self._process.join(1)
            self.kill()
            raise WorkerLost(moment, self._process.exitcode) from None
        except BaseException:
            self.kill()
            raise
        if not succeeded:
            raise outcome
        return outcome  # type: ignore[no-any-return]

    def _current_line(self) -> str:
        """Where the user's own code is, if the worker can tell within a moment."""
        earlier = self.journal.last_note()
        self.journal.note("")
        with suppress(OSError, AttributeError):  # Windows has no such signal.
            os.kill(self._process.pid, signal.SIGUSR1)
            deadline = time.monotonic() + _ASKING_SECONDS
            while not self.journal.last_note().endswith("\n") and time.monotonic() < deadline:
                time.sleep(0.005)
        line = self.journal.last_note()
        self.kill()
        self.journal.note(earlier)
        return line[:-1] if line.endswith("\n") else ""

    def kill(self) -> None:
        """Safe from any thread. Takes along the processes that a player has started."""
        if not self._killed:
            self._killed = True
            with suppress(OSError, AttributeError):
                os.killpg(self._process.pid, signal.SIGKILL)
            with suppress(OSError):
                self._process.terminate()

    def close(self) -> None:
        self.kill()
        self._process.join(5)
        for resource in (self._pipe, self._lifeline, self.journal):
            resource.close()


def _serve(pipe: Connection, lifeline: Connection, handle: Connection | str, niceness: int) -> None:
    starting.restore_environment()
    with suppress(AttributeError):  # Windows has neither.
        os.setpgrp()
        os.nice(niceness)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_die_with_parent, args=(lifeline,), daemon=True).start()
    multiprocessing.current_process().daemon = False
    os.dup2(2, 1)  # What a player prints must not mix with a command's JSON.
    sys.stdout = sys.stderr
    if numpy_random := sys.modules.get("numpy.random"):
        numpy_random.seed()  # Forked workers would all draw the same numbers.
    journal = Journal(starting.reopen(handle))
    with suppress(AttributeError):
        signal.signal(signal.SIGUSR1, lambda _, frame: journal.note(f"{_own_line(frame)}\n"))
    with suppress(EOFError, OSError):
        while True:
            pipe.send_bytes(_answer(pipe.recv_bytes(), journal))


def _own_line(innermost: FrameType | None) -> str:
    """The innermost line that is neither ours nor a library's."""
    for frame, number in traceback.walk_stack(innermost):
        file, module = frame.f_code.co_filename, str(frame.f_globals.get("__name__"))
        if frame.f_code is _answer.__code__:
            break
        is_library = file.startswith((sysconfig.get_path("stdlib"), "<")) or "-packages" in file
        if not (is_library or module.startswith("batchcolor.")):
            return f"{Path(file).name}, line {number}"
    return ""


def _answer(message: bytes, journal: Journal) -> bytes:
    try:
        function, args = pickle.loads(message)
        return pickle.dumps((True, function(journal, *args)), protocol=5)
    except BatchcolorError as error:
        return pickle.dumps((False, error))
    except Exception:
        return pickle.dumps((False, RuntimeError(f"in a worker:\n{traceback.format_exc()}")))


def _die_with_parent(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    with suppress(AttributeError):
        os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(1)


class Pool:
    """Lends an idle worker or a new one. How many work at once is up to the callers."""

    def __init__(self, keep: int, start_method: str = "loky", niceness: int = 0) -> None:
        """loky's start method, unlike the standard ones, does not run the user's script again."""
        self._keep, self._start_method, self._niceness = keep, start_method, niceness
        self._lock = Lock()
        self._idle: list[Worker] = []
        self._lent: set[Worker] = set()
        self._closed = False

    @contextmanager
    def worker(self) -> Iterator[Worker]:
        with self._lock:
            if self._closed:
                raise Cancelled
            worker = self._idle.pop() if self._idle else None
        if worker is not None and not worker.alive:
            worker.close()
            worker = None
        worker = worker or Worker(self._start_method, self._niceness)
        try:
            with self._lock:
                if self._closed:
                    raise Cancelled
                self._lent.add(worker)
            yield worker
        finally:
            with self._lock:
                self._lent.discard(worker)
                if kept := not self._closed and len(self._idle) < self._keep:
                    self._idle.append(worker)
            if not kept:
                worker.close()

    def close(self) -> None:
        """Kill every worker. Calls under way raise `Cancelled`."""
        with self._lock:
            self._closed = True
            idle, self._idle = self._idle, []
            for worker in (*idle, *self._lent):
                worker.kill()
        for worker in idle:
            worker.close()
