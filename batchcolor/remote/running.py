"""One run of a `cmd:` or `plain:` program, with a verdict for each way that it can go wrong."""

import errno
import json
import os
import re
import signal
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..base.errors import Fault
from ..requests.program import Program
from .pipes import Pipes, StartProcess
from .plain import batch_lines, colors_in, rules_line

#: How long a program has to exit once its input has ended.
_EXIT_SECONDS = 0.2
#: How long `check_start` watches a program.
_START_SECONDS = 1
_FLUSH = (
    "read no more than one batch, and flush after each answer: std::endl or fflush(stdout) in "
    "C++, System.out.flush() in Java, print(…, flush=True) in Python"
)
#: For an interpreter, the signal that makes it print its stack, and the user's own line in that.
_STACKS = {
    "java": ("SIGQUIT", rb'(?s)"main" .*?\tat (?!java\.|sun\.|jdk\.)[^(]*\((\w+\.java):(\d+)'),
    "python": ("SIGINT", rb'([^/"]{1,99})", line (\d+).*\n(?: {4}.*\n)*KeyboardInterrupt'),
}


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in text)


def _compact_json(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


class RunningProgram:
    """The program starts at the first move, and ends with `close`, a fault, or this object."""

    def __init__(
        self,
        program: Program,
        start: StartProcess,
        most_bytes: int,
        to_json: Callable[[Any], bytes] = _compact_json,
    ) -> None:
        self._words = [program.executable() or program.words[0], *program.words[1:]]
        self._folder, self._is_plain = str(Path.cwd()), program.is_plain
        self._start_process, self._most_bytes, self._to_json = start, most_bytes, to_json
        self._pipes: Pipes | None = None
        self._is_closed = False
        self._unsent = ""
        #: The latest request, and as much as has come of its answer.
        self.sent, self.received = b"", b""

    def move(self, request: dict[str, Any], deadline: float) -> Any:
        """Takes the body of `POST /move`, and gives the reply as a bot would. Raises `Fault`."""
        if self._is_closed:
            raise self._fault("the program's game has ended", "crashed", "disconnected")
        if not self._is_plain:
            return self._from_json(self._exchange(self._to_json(request) + b"\n", 1, deadline))
        batch = request["batch"]
        self._unsent += rules_line(request["rules"]) if batch["index"] == 1 else ""
        self._unsent += batch_lines(batch)
        if not batch["vertices"]:  # There is no answer to wait for, so it goes with the next batch.
            return {"colors": []}
        lines, self._unsent = self._unsent.encode(), ""
        answer = self._exchange(lines, len(batch["vertices"]), deadline)
        try:
            return {"colors": colors_in(answer)}
        except Fault as fault:
            raise self._fault(str(fault), "malformed", "not-a-number") from None

    def check_start(self) -> None:
        """A working program waits for its first request, while `python typo.py` ends at once."""
        if self._start().ends_within(_START_SECONDS):
            detail = f"the program {_ending(self._stop(_EXIT_SECONDS))} before its first request"
            raise self._fault(detail, "crashed", "disconnected")

    def close(self) -> None:
        self._stop(_EXIT_SECONDS)

    def explained(self, detail: str) -> str:
        errors = self._pipes.errors.decode(errors="replace") if self._pipes else ""
        lines = [printable(line.expandtabs(4)) for line in errors.splitlines() if line.strip()]
        log = "\n    ".join(["\n  Its standard error ends:", *lines]) if lines else ""
        return detail.removesuffix(log) + log

    def _exchange(self, request: bytes, words: int, deadline: float) -> bytes:
        self.sent, self.received = request, b""
        pipes = self._pipes or self._start()
        try:
            self.received = pipes.exchange(request, words, self._most_bytes, deadline)
        except TimeoutError:
            self.received = bytes(pipes.unread)
            detail = _why_late(pipes, words)
            raise self._fault(detail + self._current_line(pipes), "timeout", None) from None
        except EOFError:
            detail = f"the program {_ending(self._stop(_EXIT_SECONDS))} before it answered"
            raise self._fault(detail, "crashed", "disconnected") from None
        except BaseException:
            self._stop(0)
            raise
        if len(self.received) > self._most_bytes:
            detail = f"the reply is over {self._most_bytes:,} bytes (BATCHCOLOR_MAX_REPLY_BYTES)"
            raise self._fault(detail, "malformed", "too-large")
        return self.received

    def _current_line(self, pipes: Pipes) -> str:
        interpreter = Path(self._words[0]).name.rstrip("0123456789.")
        if os.name == "posix" and interpreter in _STACKS:
            name, pattern = _STACKS[interpreter]
            if found := pipes.provoke(getattr(signal, name), re.compile(pattern)):
                file = printable(found[1].decode(errors="replace"))
                return f"\n  It was stopped at {file}, line {int(found[2])}."
        return ""

    def _from_json(self, line: bytes) -> Any:
        if (line := line.removeprefix(b"\xef\xbb\xbf")).startswith(b"<"):
            raise self._fault("the program answered with HTML, not JSON", "malformed", "html")
        try:
            return json.loads(line.decode())
        except (ValueError, RecursionError) as error:
            advice = "print each answer on one line, and all else to standard error"
            if line.translate(None, b" \t\r").isdigit():
                advice = "for whole numbers with no JSON, name it plain:PROGRAM"
            detail = f"the reply of the program is not valid JSON: {error}; {advice}"
            raise self._fault(detail, "malformed", "bad-json") from None

    def _fault(self, detail: str, kind: str, reason: str | None) -> Fault:
        self._stop(0 if kind == "timeout" else _EXIT_SECONDS)
        return Fault(self.explained(detail), kind, reason=reason)

    def _start(self) -> Pipes:
        try:
            self._pipes = Pipes(self._start_process, self._words, self._folder)
        except OSError as error:
            detail = f"the program does not start: {error.strerror or error}"
            if error.errno in (errno.ENOEXEC, errno.ENOENT):
                detail += "; compile it for this machine, or check a script's #! line"
            raise self._fault(detail, "unreachable", "connect") from None
        self._finalizer = weakref.finalize(self, self._pipes.close, 0)
        return self._pipes

    def _stop(self, patience: float) -> int | None:
        self._is_closed = True
        if self._pipes is not None and self._finalizer.detach():
            return self._pipes.close(patience)
        return None


def _why_late(pipes: Pipes, words: int) -> str:
    if pipes.is_writing:
        return "the program did not read the whole request in time"
    if pipes.unread.endswith(b"\n"):
        return f"the program printed only {len(pipes.unread.split()):,} of {words:,} colors in time"
    if pipes.unread:
        return "the program sent no whole line in time; end each answer with a newline, and flush"
    return f"the program sent no answer in time. Unless it is slow or in a loop, {_FLUSH}"


def _ending(status: int | None) -> str:
    if status is None:
        return "closed its output"
    if status < 0:
        return f"was ended by signal {-status} ({signal.strsignal(-status)})"
    # Windows reports a crash as a large code, which is known in hexadecimal.
    return f"exited with status {status if status < 256 else hex(status)}"
