"""An entrant's `cmd:` or `plain:` program. This file is part of enter.py."""

import secrets
import time
from collections.abc import Callable

from ..base.errors import Fault, InputError, brief, counted
from ..remote.running import RunningProgram
from ..requests.program import Program
from .entering import GaveUp, Json


class ProgramSeat:
    def __init__(self, program: Program, new_run: Callable[[], RunningProgram]) -> None:
        program.check_exists()
        self._name, self._new_run, self._run = program.public, new_run, new_run()

    def check_reach(self) -> None:
        try:
            self._run.check_start()
        except Fault as fault:
            raise InputError(str(fault)) from None

    def prepare(self) -> str:
        self._run.close()
        self._run, self._game_id = self._new_run(), secrets.token_hex(10)
        return self._name

    def move(self, rules: Json, batch: Json) -> list[int]:
        request = {"protocol": 1, "game_id": self._game_id, "rules": rules, "batch": batch}
        try:
            reply = self._run.move(request, time.monotonic() + rules["move_seconds"])
        except Fault as fault:
            raise GaveUp(str(fault)) from None
        # The server would turn down a body that is no move, and the game would stay open.
        colors = reply.get("colors") if isinstance(reply, dict) else None
        if not isinstance(colors, list):
            problem = 'the reply must be a JSON object with a list under the key "colors"'
        elif len(colors) != (size := len(batch["vertices"])):
            vertices = counted(size, "vertex", "vertices")
            problem = f"the batch has {vertices}, but the answer has {len(colors):,} colors"
        elif bad := [c for c in colors if type(c) is not int or not 0 < c < 2**31]:
            problem = f"{brief(bad[0])} is not a color; colors are whole numbers from 1"
        else:
            return colors
        self._run.close()
        raise GaveUp(self._run.explained(problem))

    def last_exchange(self) -> tuple[str, str]:
        return self._run.sent.decode(), self._run.received.decode(errors="replace")

    def end(self, game: Json) -> str:
        self._run.close()
        return self._run.explained("")

    def close(self) -> None:
        self._run.close()
