"""Moves over a program's standard input and output, with the verdicts of a bot over HTTP."""

import errno
import signal
import weakref
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from ..base.errors import Fault, InputError
from ..requests.program import NOT_ON_A_SERVER, Program
from ..requests.venue import Venue
from .pipes import Pipes, prepare
from .transport import Transport, printable

#: How long a program has to exit once its input has ended.
_EXIT_SECONDS = 0.2
#: How long `check_reach` watches a program.
_START_SECONDS = 1
_FLUSH = (
    "read one line at a time, and flush after each answer: std::endl or fflush(stdout) in C++, "
    "System.out.flush() in Java, print(…, flush=True) in Python"
)


class StdioTransport(Transport):
    """The program starts at the first move, and ends with `close`, a fault, or this object."""

    def __init__(self, program: Program, venue: Venue) -> None:
        """Unless the request is admitted, raises `InputError` if there is no such program."""
        if not venue.local:
            raise InputError(NOT_ON_A_SERVER)
        super().__init__(program, venue)
        executable = program.executable()
        if executable is None and not venue.admitted:
            raise InputError(program.why_missing())
        self._words = [executable or program.words[0], *program.words[1:]]
        self._folder = str(Path.cwd())
        self._pipes: Pipes | None = None
        self._is_closed = False
        prepare()

    def call(self, route: str, body: Any, deadline: float) -> Any:
        """A program has no route but /move."""
        if route != "/move":
            return None
        if self._is_closed:
            raise self.fault("the program's game has ended", "crashed", "disconnected")
        pipes = self._pipes or self._start()
        self._received = bytearray()
        try:
            self._received += pipes.exchange(to_json(body), self._most_bytes, deadline)
        except TimeoutError:
            self._received += pipes.unread
            raise self.fault(_why_late(pipes), "timeout", None) from None
        except EOFError:
            detail = f"the program {_ending(self._stop(_EXIT_SECONDS))} before it answered"
            raise self.fault(detail, "crashed", "disconnected") from None
        except BaseException:
            self._stop(0)
            raise
        self._check_size()
        return self._parse("the program")

    def notify(self, route: str, body: Any, deadline: float) -> None:
        """A program is told nothing but its batches."""

    def check_reach(self) -> None:
        """A working program waits for its first request, while `python typo.py` ends at once."""
        if self._start().ends_within(_START_SECONDS):
            detail = f"the program {_ending(self._stop(_EXIT_SECONDS))} before its first request"
            raise self.fault(detail, "crashed", "disconnected")

    def close(self) -> None:
        self._stop(_EXIT_SECONDS)

    def fault(self, detail: str, kind: str, reason: str | None) -> Fault:
        self._stop(0 if kind == "timeout" else _EXIT_SECONDS)
        if reason == "bad-json":
            detail += "; print each answer on one line, and all else to standard error"
        return super().fault(self.explained(detail), kind, reason)

    def explained(self, detail: str) -> str:
        errors = self._pipes.errors.decode(errors="replace") if self._pipes else ""
        lines = [printable(line.expandtabs(4)) for line in errors.splitlines() if line.strip()]
        log = "\n    ".join(["\n  Its standard error ends:", *lines]) if lines else ""
        return detail.removesuffix(log) + log

    def _start(self) -> Pipes:
        try:
            self._pipes = Pipes(self._words, self._folder)
        except OSError as error:
            detail = f"the program does not start: {error.strerror or error}"
            if error.errno in (errno.ENOEXEC, errno.ENOENT):
                detail += "; compile it for this machine, or check a script's #! line"
            raise self.fault(detail, "unreachable", "connect") from None
        self._finalizer = weakref.finalize(self, self._pipes.close, 0)
        return self._pipes

    def _stop(self, patience: float) -> int | None:
        self._is_closed = True
        if self._pipes is not None and self._finalizer.detach():
            return self._pipes.close(patience)
        return None


def _why_late(pipes: Pipes) -> str:
    if pipes.is_writing:
        return "the program did not read the whole request in time"
    if pipes.unread:
        return "the program sent no whole line in time; end each answer with a newline, and flush"
    return f"the program sent no answer in time. Unless it is just slow, {_FLUSH}"


def _ending(status: int | None) -> str:
    if status is None:
        return "closed its output"
    if status < 0:
        return f"was ended by signal {-status} ({signal.strsignal(-status)})"
    # Windows reports a crash as a large code, which is known in hexadecimal.
    return f"exited with status {status if status < 256 else hex(status)}"
