"""Lines to and from a running program, within a deadline and in bounded memory.

Threads do the reading and writing, since Windows cannot wait on a pipe with a timeout.
"""

import os
import re
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from threading import Thread
from typing import Protocol

_CHUNK_BYTES = 1 << 16
_KEPT_ERROR_BYTES = 2000
#: For the last of the output to arrive, once the program is gone.
_DRAIN_SECONDS = 0.2
_PROVOKED_SECONDS = 1
_NO_NUMBER = re.compile(rb"[^\d\s]")


class Stoppable(Protocol):
    pid: int

    def stop(self, patience: float) -> int | None:
        """Kill what is left after `patience` seconds. The exit status, if it ended by itself."""


#: Takes a command, its folder, and the descriptors of its input, output and error.
StartProcess = Callable[[list[str], str, list[int]], Stoppable]


class Pipes:
    """Making one starts the program, or raises `OSError`."""

    def __init__(self, start: StartProcess, command: list[str], folder: str) -> None:
        with ExitStack() as theirs, ExitStack() as ours:
            their_input, self._input = os.pipe()
            self._output, their_output = os.pipe()
            errors, their_errors = os.pipe()
            for pipe in (their_ends := [their_input, their_output, their_errors]):
                theirs.callback(os.close, pipe)
            for pipe in (self._input, self._output, errors):
                ours.callback(os.close, pipe)
            self._process = start(command, folder, their_ends)
            ours.pop_all()
        #: What the program has printed, less the lines that were taken.
        self.unread = bytearray()
        self._answer_size = 0
        #: The end of its standard error.
        self.errors = b""
        self._writer: Thread | None = None
        self._reader: Thread | None = None
        self._listener = _started(self._listen, errors)

    @property
    def is_writing(self) -> bool:
        """Then the program has yet to read some of the last request."""
        return self._writer is not None and self._writer.is_alive()

    def exchange(self, request: bytes, words: int, most_bytes: int, deadline: float) -> bytes:
        """Send a request, and take whole lines until they have so many words, or one is no number.

        It stops at over `most_bytes`. Raises `TimeoutError`, or `EOFError` if the output ends with
        no answer. After either, only `close`.
        """
        self._writer = _started(self._write, request)
        self._reader = _started(self._read_answer, words, most_bytes)
        _finish(self._reader, deadline)
        if not (answer := self.unread[: self._answer_size]):
            raise EOFError
        if len(answer) <= most_bytes:
            _finish(self._writer, deadline)
        del self.unread[: len(answer) + 1]
        return bytes(answer)

    def ends_within(self, seconds: float) -> bool:
        """Whether the output ends with no line, though nothing was sent. Then only `close`."""
        self._reader = _started(self._read_answer, 1, _CHUNK_BYTES)
        self._reader.join(seconds)
        return not self._reader.is_alive() and not self.unread

    def provoke(self, signal: int, expected: re.Pattern[bytes]) -> re.Match[bytes] | None:
        """Send a signal to a late program, and look for its effect in all that it prints.

        After this, only `close`.
        """
        with suppress(OSError):
            os.kill(self._process.pid, signal)
        deadline, has_ended = time.monotonic() + _PROVOKED_SECONDS, False
        while not (found := expected.search(self.unread[-_CHUNK_BYTES:] + self.errors)):
            if has_ended or time.monotonic() > deadline:
                break
            if self._reader is None or not self._reader.is_alive():
                self._reader = _started(self._read_more)
            has_ended = not self._listener.is_alive()
            time.sleep(0.01)
        return found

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

    def _read_answer(self, words: int, most_bytes: int) -> None:
        self.unread = unread = self.unread.lstrip()
        line_start = searched = 0
        while True:
            if (end := unread.find(b"\n", searched)) >= 0:
                line = unread[line_start:end]
                if _NO_NUMBER.search(line) or (words := words - len(line.split())) <= 0:
                    self._answer_size = end
                    return
                line_start = searched = end + 1
            elif len(unread) <= most_bytes and (chunk := os.read(self._output, _CHUNK_BYTES)):
                searched = len(unread)
                unread += chunk if unread else chunk.lstrip()
            else:
                self._answer_size = len(unread)
                return

    def _read_more(self) -> None:
        self.unread += os.read(self._output, _CHUNK_BYTES)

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
