"""Lines to and from a running program, within a deadline and in bounded memory.

Threads do the reading and writing, since Windows cannot wait on a pipe with a timeout.
"""

import os
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from threading import Thread

if sys.platform == "win32":
    from .windows_process import Process, prepare
else:
    from .posix_process import Process, prepare

__all__ = ["Pipes", "prepare"]

_CHUNK_BYTES = 1 << 16
_KEPT_ERROR_BYTES = 2000
#: For the last of the output to arrive, once the program is gone.
_DRAIN_SECONDS = 0.2


class Pipes:
    """Making one starts the program, or raises `OSError`."""

    def __init__(self, words: list[str], folder: str) -> None:
        with ExitStack() as theirs, ExitStack() as ours:
            their_input, self._input = os.pipe()
            self._output, their_output = os.pipe()
            errors, their_errors = os.pipe()
            for pipe in (their_ends := [their_input, their_output, their_errors]):
                theirs.callback(os.close, pipe)
            for pipe in (self._input, self._output, errors):
                ours.callback(os.close, pipe)
            self._process = Process(words, folder, their_ends)
            ours.pop_all()
        #: What the program has printed, less the lines that were taken.
        self.unread = bytearray()
        #: The end of its standard error.
        self.errors = b""
        self._writer: Thread | None = None
        self._reader: Thread | None = None
        self._listener = _started(self._listen, errors)

    @property
    def is_writing(self) -> bool:
        """Then the program has yet to read some of the last line."""
        return self._writer is not None and self._writer.is_alive()

    def exchange(self, line: bytes, most_bytes: int, deadline: float) -> bytes:
        """Send a line, and take the next that is not blank, or over `most_bytes` of it.

        Raises `TimeoutError`, or `EOFError` if the output ends first. After either, only `close`.
        """
        self._writer = _started(self._write, line + b"\n")
        self._reader = _started(self._read_line, most_bytes)
        _finish(self._reader, deadline)
        answer, _, rest = self.unread.partition(b"\n")
        if not answer:
            raise EOFError
        if len(answer) <= most_bytes:
            _finish(self._writer, deadline)
        self.unread = rest
        return bytes(answer)

    def ends_within(self, seconds: float) -> bool:
        """Whether the output ends with no line, though nothing was sent. Then only `close`."""
        self._reader = _started(self._read_line, _CHUNK_BYTES)
        self._reader.join(seconds)
        return not self._reader.is_alive() and not self.unread

    def close(self, patience: float) -> int | None:
        """End the input, and kill what is left after `patience` seconds. Call this once.

        Returns the exit status, if the program ended by itself.
        """
        _close_after(self._writer, self._input)
        try:
            return self._process.stop(patience)
        finally:
            _close_after(self._reader, self._output)
            self._listener.join(_DRAIN_SECONDS)

    def _write(self, data: bytes) -> None:
        left = memoryview(data)
        with suppress(OSError):  # The end of the output tells that the program is gone.
            while left:
                left = left[os.write(self._input, left[:_CHUNK_BYTES]) :]

    def _read_line(self, most_bytes: int) -> None:
        self.unread = self.unread.lstrip()
        is_whole = b"\n" in self.unread
        while not is_whole and len(self.unread) <= most_bytes:
            if not (chunk := os.read(self._output, _CHUNK_BYTES)):
                return
            chunk = chunk if self.unread else chunk.lstrip()
            self.unread += chunk
            is_whole = b"\n" in chunk

    def _listen(self, errors: int) -> None:
        while chunk := os.read(errors, _CHUNK_BYTES):
            self.errors = (self.errors + chunk)[-_KEPT_ERROR_BYTES:]
        os.close(errors)


def _started(function: Callable[..., None], *args: object) -> Thread:
    thread = Thread(target=function, args=args, daemon=True)
    thread.start()
    return thread


def _finish(thread: Thread, deadline: float) -> None:
    while thread.is_alive():
        if (left := deadline - time.monotonic()) <= 0:
            raise TimeoutError
        thread.join(min(left, 0.1))  # On Windows, Ctrl-C does not cut a wait short.


def _close_after(user: Thread | None, pipe: int) -> None:
    """A descriptor that is closed under a thread may be given to another file."""

    def close() -> None:
        if user is not None:
            user.join()
        os.close(pipe)

    if user is not None and user.is_alive():
        with suppress(RuntimeError):  # Python is exiting, and starts no more threads.
            _started(close)
    else:
        close()
