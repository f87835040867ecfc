"""Notices a PostgreSQL server that has stopped answering, and frees whoever waits for it.

A frozen server's kernel still acknowledges every packet, so no timeout of TCP or of the driver
ever ends a query to it.
"""

import socket
import time
from contextlib import suppress
from threading import Event, Lock, Thread
from typing import Any
from weakref import WeakSet

import sqlalchemy as sa

_ASK_EVERY_SECONDS = 0.25
_FROZEN_AFTER_SECONDS = 3


class Watchdog:
    def __init__(self, engine: sa.Engine, probe: sa.Engine) -> None:
        """The probe has a connection of its own, since the engine's may all be in use."""
        self._probe, self._closed = probe, Event()
        self._unanswered_since: float | None = None
        self._connections: WeakSet[Any] = WeakSet()
        self._lock = Lock()
        for each in (engine, probe):
            sa.event.listen(each, "connect", self._remember)
        sa.event.listen(engine, "do_connect", lambda *_: self.refuse_if_frozen())
        for job in (self._ask, self._watch):
            Thread(target=job, daemon=True).start()

    @property
    def silence(self) -> float:
        """For how many seconds the server has owed us an answer."""
        since = self._unanswered_since
        return 0 if since is None else time.monotonic() - since

    def refuse_if_frozen(self) -> None:
        if self.silence > _FROZEN_AFTER_SECONDS:
            raise TimeoutError("it has stopped answering")

    def close(self) -> None:
        self._closed.set()

    def _remember(self, connection: Any, record: Any) -> None:
        with self._lock:
            self._connections.add(connection)

    def _ask(self) -> None:
        while not self._closed.wait(_ASK_EVERY_SECONDS):
            asked = time.monotonic()
            self._unanswered_since = self._unanswered_since or asked
            try:
                with self._probe.connect() as connection:
                    connection.exec_driver_sql("SELECT 1")
            except Exception:
                # A prompt refusal is an answer too, and keeps nobody waiting.
                if time.monotonic() - asked > 1:
                    continue
            self._unanswered_since = None
        self._probe.dispose()

    def _watch(self) -> None:
        while not self._closed.wait(_ASK_EVERY_SECONDS):
            if self.silence > _FROZEN_AFTER_SECONDS:
                with self._lock:
                    connections, self._connections = list(self._connections), WeakSet()
                for connection in connections:
                    _cut(connection)


def _cut(connection: Any) -> None:
    """The thread that waits on it gets an error. Only that thread may close it."""
    with (
        suppress(Exception),
        socket.fromfd(connection.fileno(), socket.AF_INET, socket.SOCK_STREAM) as duplicate,
    ):
        duplicate.shutdown(socket.SHUT_RDWR)
