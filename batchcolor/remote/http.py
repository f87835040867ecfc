"""One JSON call to a bot over HTTP, with a verdict for each way that it can go wrong.

Each call has a connection of its own. On a kept connection, a bot that hangs up after reading a
request looks the same as one that hung up just before; one must forfeit and the other must not.
"""

import ssl
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

import httpcore
from pydantic_core import from_json, to_json

from ..base.errors import Fault
from ..requests.address import Address
from ..requests.venue import Venue
from .connection import GuardedBackend, RefusedAddress
from .transport import Transport

#: All that a bot can cause. h11 lets a ValueError out for some headers.
_FAILURES = (
    httpcore.NetworkError,
    httpcore.ProtocolError,
    httpcore.TimeoutException,
    OSError,
    ValueError,
)


class HttpTransport(Transport):
    def __init__(self, address: Address, venue: Venue) -> None:
        """Unless the request is admitted, raises `InputError` if the guard refuses the address."""
        super().__init__(address)
        self.address, self._most_bytes = address, venue.limits.reply_bytes
        self._received = bytearray()
        self._backend = GuardedBackend(venue.guard)
        self._headers = {
            "Host": address.authority,
            "User-Agent": "batchcolor",
            "Accept": "application/json",
            "Accept-Encoding": "identity",
            "Connection": "close",
        }
        if address.basic_token is not None:
            self._headers["Authorization"] = f"Basic {address.basic_token}"
        if not venue.admitted:
            self._backend.deadline = time.monotonic() + 5
            # A name that does not resolve is the bot's failing, and shows at its first move.
            with suppress(OSError, httpcore.TimeoutException):
                self._backend.locate(address.host)

    def call(self, route: str, body: Any, deadline: float) -> Any:
        """POST `body`, or GET if it is None."""
        self._backend.deadline = deadline
        self._received = bytearray()
        where = f"{self.address.public}{route}"
        try:
            status = self._exchange(route, None if body is None else to_json(body))
        except httpcore.ConnectTimeout:
            detail = f"{where} accepted no connection in time"
            raise self.fault(detail, "unreachable", "connect") from None
        except (httpcore.ConnectError, OSError, RefusedAddress) as error:
            detail = (
                f"cannot connect to {where}: {str(error) or 'its name did not resolve in time'}"
            )
            raise self.fault(detail, "unreachable", "connect") from None
        except httpcore.TimeoutException:
            raise self.fault(f"{where} sent no whole reply in time", "timeout", None) from None
        except _FAILURES as error:
            detail = (
                f"{where} hung up or did not speak HTTP: {self.address.scrub(str(error))[:200]}"
            )
            raise self.fault(detail, "crashed", "disconnected") from None
        if 300 <= status < 400:
            detail = f"{where} answered with a redirect ({status}), which is not followed"
            raise self.fault(detail, "malformed", "redirect")
        if not 200 <= status < 300:
            kind = "crashed" if status >= 500 else "malformed"
            raise self.fault(f"{where} answered with status {status}, not 200", kind, "status")
        return self._parse(where)

    def notify(self, route: str, body: Any, deadline: float) -> None:
        self._backend.deadline = deadline
        with suppress(*_FAILURES), self._reply_to(route, to_json(body)):
            pass

    def received(self) -> bytes:
        return bytes(self._received)

    def check_reach(self) -> None:
        """Raise a `Fault` if the bot is down. Any answer will do, so it need not know the route."""
        try:
            self.call("/", None, time.monotonic() + 5)
        except Fault as fault:
            if fault.kind == "unreachable":
                raise self.fault(f"{fault}; start your bot first", fault.kind, "connect") from None

    def _exchange(self, route: str, content: bytes | None) -> int:
        with self._reply_to(route, content) as reply:
            for chunk in reply.iter_stream():
                self._received += chunk
                self._check_size()
        for name, value in reply.headers:
            if name.lower() == b"content-encoding" and value.lower() in (b"gzip", b"deflate"):
                self._decompress()
        return reply.status

    @contextmanager
    def _reply_to(self, route: str, content: bytes | None) -> Iterator[httpcore.Response]:
        """The reply's status and headers. Its body is read only if the caller does so."""
        address = self.address
        target = address.path + route + (f"?{address.query}" if address.query else "")
        url = httpcore.URL(
            scheme=address.scheme, host=address.host, port=address.port, target=target
        )
        tls = _tls_context() if address.scheme == "https" else None
        method = "GET" if content is None else "POST"
        headers = self._headers | ({"Content-Type": "application/json"} if content else {})
        with (
            httpcore.HTTPConnection(url.origin, tls, network_backend=self._backend) as connection,
            connection.stream(method, url, headers=list(headers.items()), content=content) as reply,
        ):
            yield reply

    def _check_size(self) -> None:
        if len(self._received) > self._most_bytes:
            detail = f"the reply is over {self._most_bytes:,} bytes (BATCHCOLOR_MAX_REPLY_BYTES)"
            raise self.fault(detail, "malformed", "too-large")

    def _parse(self, where: str) -> Any:
        body = bytes(self._received).removeprefix(b"\xef\xbb\xbf")
        if body.lstrip()[:1] == b"<":
            raise self.fault(f"{where} answered with HTML, not JSON", "malformed", "html")
        try:
            return from_json(body)
        except ValueError as error:
            detail = f"the reply of {where} is not valid JSON: {error}"
            raise self.fault(detail, "malformed", "bad-json") from None

    def _decompress(self) -> None:
        inflater = zlib.decompressobj(wbits=32 + zlib.MAX_WBITS)
        try:
            self._received = bytearray(inflater.decompress(self._received, self._most_bytes + 1))
        except zlib.error as error:
            detail = f"the reply does not decompress: {error}"
            raise self.fault(detail, "malformed", "encoding") from None
        self._check_size()


@cache
def _tls_context() -> ssl.SSLContext:
    """Trusts the system's authorities and certifi's."""
    return httpcore.default_ssl_context()
