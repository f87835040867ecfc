"""Moves over a program's standard input and output, with the verdicts of a bot over HTTP."""

import sys
from typing import Any

from pydantic_core import to_json

from ..base.errors import Fault, InputError
from ..requests.program import NOT_ON_A_SERVER, Program
from ..requests.venue import Venue
from .running import RunningProgram
from .transport import Transport

if sys.platform == "win32":
    from .windows_process import Process, prepare
else:
    from .posix_process import Process, prepare


def program_run(program: Program, venue: Venue) -> RunningProgram:
    """It leaves no process behind, whatever happens to this one."""
    prepare()
    return RunningProgram(program, Process, venue.limits.reply_bytes, to_json)


class StdioTransport(Transport):
    def __init__(self, program: Program, venue: Venue) -> None:
        """Unless the request is admitted, raises `InputError` if there is no such program."""
        if not venue.local:
            raise InputError(NOT_ON_A_SERVER)
        super().__init__(program)
        if not venue.admitted:
            program.check_exists()
        self._run = program_run(program, venue)

    def call(self, route: str, body: Any, deadline: float) -> Any:
        """A program has no route but /move."""
        if route != "/move":
            return None
        try:
            return self._run.move(body, deadline)
        except Fault as fault:
            fault.evidence["reply"] = self.last_reply
            raise

    def notify(self, route: str, body: Any, deadline: float) -> None:
        """A program is told nothing but its batches."""

    def close(self) -> None:
        self._run.close()

    def fault(self, detail: str, kind: str, reason: str | None) -> Fault:
        self.close()
        return super().fault(self.explained(detail), kind, reason)

    def explained(self, detail: str) -> str:
        return self._run.explained(detail)

    def received(self) -> bytes:
        return self._run.received
