"""Sockets for httpcore that go only where the guard allows, and stop at one total deadline.

HTTPX's own timeouts count each read separately, so a reply that drips would never end.
"""

import socket
import ssl
import time
from concurrent.futures import Future
from ipaddress import ip_address
from threading import Thread
from typing import Any

import httpcore

from ..base.errors import InputError
from ..requests.guard import Guard

#: The pauses before connecting again. No byte has been sent by then, so nothing arrives twice.
_PAUSES = (0.05, 0.2)


class RefusedAddress(InputError):
    """The guard allows none of a host's addresses."""


def allowed_addresses(host: str, resolved: list[str], guard: Guard) -> list[str]:
    """Those of a host's addresses that may be called."""
    if allowed := [address for address in resolved if guard.refusal(address) is None]:
        return allowed
    raise RefusedAddress(f"no bot may be at {host}: {guard.refusal(resolved[0])}")


def resolve(host: str, seconds: float) -> list[str]:
    """A host's IP addresses. Raises `OSError` if it has none, or none within the time."""
    try:
        return [str(ip_address(host))]
    except ValueError:
        pass
    answer: Future[list[str]] = Future()

    def look_up() -> None:
        try:
            found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
            answer.set_result(list(dict.fromkeys(str(entry[4][0]) for entry in found)))
        except (OSError, ValueError) as error:
            answer.set_exception(OSError(f"the name {host} does not resolve ({error})"))

    # getaddrinfo has no timeout of its own.
    Thread(target=look_up, daemon=True).start()
    return answer.result(max(seconds, 0))


class GuardedBackend(httpcore.NetworkBackend):
    """Connects to the very addresses that were judged. Set `deadline` before each request."""

    def __init__(self, guard: Guard) -> None:
        self.deadline = 0.0
        self._guard = guard
        self._addresses: list[str] = []

    def remaining(self) -> float:
        if (seconds := self.deadline - time.monotonic()) <= 0:
            raise httpcore.ReadTimeout
        return seconds

    def locate(self, host: str) -> None:
        if not self._addresses:
            self._addresses = allowed_addresses(host, resolve(host, self.remaining()), self._guard)

    def connect_tcp(self, host: str, port: int, *args: Any, **kwargs: Any) -> "_Stream":
        self.locate(host)
        for pause in _PAUSES:
            try:
                return self._connect(port)
            except httpcore.ConnectError:
                if self.deadline - time.monotonic() < 2 * pause:
                    raise
                time.sleep(pause)
        return self._connect(port)

    def _connect(self, port: int) -> "_Stream":
        *others, last = self._addresses
        for address in others:
            try:
                share = self.remaining() / len(self._addresses)
                return _Stream(httpcore.SyncBackend().connect_tcp(address, port, share), self)
            except (httpcore.ConnectError, httpcore.ConnectTimeout):
                self._addresses.append(self._addresses.pop(0))
        return _Stream(httpcore.SyncBackend().connect_tcp(last, port, self.remaining()), self)


class _Stream(httpcore.NetworkStream):
    def __init__(self, stream: httpcore.NetworkStream, backend: GuardedBackend) -> None:
        self._stream, self._backend = stream, backend

    def read(self, max_bytes: int, timeout: float | None = None) -> bytes:
        return self._stream.read(max_bytes, self._backend.remaining())

    def write(self, buffer: bytes, timeout: float | None = None) -> None:
        # httpcore's own write restarts its timeout at each chunk; sendall counts the total.
        sock = self._stream.get_extra_info("socket")
        try:
            sock.settimeout(self._backend.remaining())
            sock.sendall(buffer)
        except TimeoutError as error:
            raise httpcore.WriteTimeout from error
        except OSError as error:
            raise httpcore.WriteError(error) from error

    def close(self) -> None:
        self._stream.close()

    def start_tls(
        self,
        ssl_context: ssl.SSLContext,
        server_hostname: str | None = None,
        timeout: float | None = None,
    ) -> "_Stream":
        secured = self._stream.start_tls(ssl_context, server_hostname, self._backend.remaining())
        return _Stream(secured, self._backend)

    def get_extra_info(self, info: str) -> Any:
        return self._stream.get_extra_info(info)
