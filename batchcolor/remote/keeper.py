"""A small process that starts one program at a time, and kills all that the program leaves.

A process that is killed cannot clean up after itself, so the one that plays leaves that to its
keeper. This file runs as a script, with the standard library alone, on Linux and macOS.

    the player sends                                  the keeper answers
                                                      None, once it is ready
    (words, folder, environment), three descriptors   the program's id, or an exception
    None, if the program is to be killed              its exit status, once all of it is gone
"""

import ctypes
import os
import signal
import subprocess
import sys
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.reduction import recv_handle
from pathlib import Path

_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36


def keep(player: Connection) -> None:
    parent = os.getppid()
    # Orphans become our children, so not even a daemon gets away.
    _set_on_linux(_PR_SET_CHILD_SUBREAPER, 1)
    signals, wakeup = os.pipe()
    os.set_blocking(wakeup, False)
    signal.set_wakeup_fd(wakeup, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    player.send(None)
    while True:
        if (order := player.recv()) is None:  # The program had ended by itself.
            continue
        words, folder, environment = order
        try:
            program = _start(words, folder, environment, [recv_handle(player) for _ in range(3)])
        except (OSError, ValueError) as error:
            player.send(error)
            continue
        try:
            player.send(program.pid)
            # A fork of the player may hold the connection open after the player's death.
            while program.poll() is None and os.getppid() == parent:
                ready = wait([player, signals], 0.5)
                if player in ready:
                    break
                if ready:
                    os.read(signals, 4096)
        finally:
            _kill_all(program)
        player.send(program.returncode)


def _start(
    words: list[str], folder: str, environment: dict[str, str], pipes: list[int]
) -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen(
            words,
            stdin=pipes[0],
            stdout=pipes[1],
            stderr=pipes[2],
            cwd=folder,
            env=environment,
            start_new_session=True,
            preexec_fn=_set_up_program,
        )
    finally:
        for pipe in pipes:
            os.close(pipe)


def _set_up_program() -> None:
    _set_on_linux(_PR_SET_PDEATHSIG, signal.SIGKILL)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # A worker ignores it, and so would the program.


def _kill_all(program: subprocess.Popen[bytes]) -> None:
    kill_group(program.pid)
    program.wait()
    # Each child that dies hands us its own children.
    with suppress(ChildProcessError):
        while True:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                for child in _children():
                    with suppress(OSError):
                        kill_group(os.getpgid(child))
                os.waitpid(-1, 0)


def kill_group(group: int) -> None:
    with suppress(OSError):
        os.killpg(group, signal.SIGKILL)


def _children() -> list[int]:
    children = []
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):
            _state, parent, *_ = (process / "stat").read_bytes().rsplit(b")", 1)[1].split()
            if int(parent) == os.getpid():
                children.append(int(process.name))
    return children


def _set_on_linux(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


if __name__ == "__main__":
    with suppress(EOFError, OSError):
        keep(Connection(int(sys.argv[1])))
