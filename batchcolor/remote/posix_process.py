"""Runs a program under a keeper, on Linux and macOS."""

import atexit
import os
import signal
import subprocess
import sys
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.reduction import send_handle

from . import keeper

_KILL_SECONDS = 5


class _Keeper:
    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        with theirs:
            # In a session of its own, it survives Ctrl-C and the killing of a worker's group.
            self.process = subprocess.Popen(
                [sys.executable, "-I", "-S", keeper.__file__, str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                cwd="/",
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )
        self.connection.recv()

    def dismiss(self) -> None:
        self.connection.close()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(1)


#: Starting a keeper takes longer than a small game, so each serves game after game.
_idle: list[_Keeper] = []
os.register_at_fork(after_in_child=_idle.clear)


@atexit.register
def _dismiss_idle() -> None:
    while _idle:
        _idle.pop().dismiss()


def _free_keeper() -> _Keeper:
    with suppress(IndexError):
        while (free := _idle.pop()).process.poll() is not None:
            free.dismiss()
        return free
    return _Keeper()


def prepare() -> None:
    """Do now what would otherwise be done on the program's clock."""
    _idle.append(_free_keeper())


class Process:
    """A running program, with `pipes` as its input, output and error. May raise `OSError`."""

    def __init__(self, words: list[str], folder: str, pipes: list[int]) -> None:
        self._keeper = _free_keeper()
        connection = self._keeper.connection
        try:
            connection.send((words, folder, dict(os.environ)))
            for pipe in pipes:
                send_handle(connection, pipe, self._keeper.process.pid)
            started = connection.recv()
        except BaseException as error:
            self._keeper.dismiss()
            if isinstance(error, EOFError):
                raise OSError("the process that starts it was killed") from None
            raise
        if isinstance(started, Exception):
            _idle.append(self._keeper)
            raise started
        self.pid: int = started

    def stop(self, patience: float) -> int | None:
        """Kill what is left after `patience` seconds. The exit status, if it ended by itself."""
        connection = self._keeper.connection
        try:
            if not (has_ended := connection.poll(patience)):
                connection.send(None)
            if connection.poll(_KILL_SECONDS):
                status: int = connection.recv()
                _idle.append(self._keeper)
                return status if has_ended or status != -signal.SIGKILL else None
        except (EOFError, OSError):  # The keeper itself was killed.
            keeper.kill_group(self.pid)
        except BaseException:
            self._keeper.dismiss()
            raise
        self._keeper.dismiss()
        return None
