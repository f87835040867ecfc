"""Runs an ASGI application on a port, until a signal stops it."""

import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any

import uvicorn

from batchcolor.base.errors import InputError

from .interrupts import end_soon


def bind(host: str, port: int) -> tuple[socket.socket, str]:
    """A listening socket and its URL. Port 0 picks a free port."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}:{port}: {cause}; try --port or --host") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    shown = f"[{host}]" if ":" in host else host
    return listener, f"http://{shown}:{listener.getsockname()[1]}"


def run(app: Any, listener: socket.socket, on_signal: Callable[[], None] = lambda: None) -> None:
    _allow_many_files()

    class Server(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            # uvicorn's own handler raises the signal again at the end, skipping our clean-up.
            self.force_exit, self.should_exit = self.should_exit, True
            if sig == signal.SIGINT:
                # The event loop has taken over the signals, so the command line does not see this.
                end_soon()
                self.config.timeout_graceful_shutdown = 1
            on_signal()

    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        server_header=False,
        proxy_headers=False,
        timeout_keep_alive=75,
        timeout_graceful_shutdown=5,
    )
    Server(config).run([listener])


def _allow_many_files() -> None:
    """Each worker takes several descriptors, so waiting bots would soon use up the usual 1,024."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 65_536 if hard == resource.RLIM_INFINITY else min(hard, 65_536)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
