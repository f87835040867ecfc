"""Ends the process soon after Ctrl-C, even if its main thread is stuck in a library's C code."""

import os
import signal
import socket
from threading import Thread, Timer

#: How long a command has to stop by itself. Workers die with their parent, and nothing that is
#: stored needs a clean exit.
_CLEAN_UP_SECONDS = 1.6


def end_soon_after_ctrl_c() -> None:
    """Python runs a signal's handler only between bytecodes, but writes to this socket at once."""
    signals, wakeup = socket.socketpair()
    wakeup.setblocking(False)
    signal.set_wakeup_fd(wakeup.detach(), warn_on_full_buffer=False)

    def watch() -> None:
        with signals:
            while signal.SIGINT not in signals.recv(64):
                pass
        end_soon()

    Thread(target=watch, daemon=True).start()


def end_soon() -> None:
    timer = Timer(_CLEAN_UP_SECONDS, os._exit, [128 + signal.SIGINT])
    timer.daemon = True
    timer.start()
