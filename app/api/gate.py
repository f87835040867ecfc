"""Decides whether a request may reach a route at all."""

import asyncio
import time
from functools import lru_cache
from urllib.parse import urlsplit

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from batchcolor.requests.guard import is_loopback

from ..keys import ANYONE, Caller
from ..metrics import Metrics
from ..refusals import Forbidden, Refusal, TooMany, Unauthorized
from ..settings import Settings
from .problems import problem_for

Headers = dict[bytes, bytes]
#: Routes wait in threads for workers and bots. With the usual 40, hanging bots would use them up.
THREADS = 1000


class Allowance:
    """What one key may use of the server's own process."""

    def __init__(self, requests_per_second: int, threads: int) -> None:
        self._rate = requests_per_second
        self._left, self._counted = float(requests_per_second), time.monotonic()
        #: A request holds one while it waits for the store, a worker or a bot.
        self.threads = asyncio.Semaphore(threads)
        #: A request holds one while a large body of its own is in memory.
        self.large_bodies = asyncio.Semaphore(4)

    def charge(self) -> None:
        """A token bucket, which holds one second's worth of requests."""
        now = time.monotonic()
        self._left = min(self._rate, self._left + self._rate * (now - self._counted))
        self._counted = now
        if self._left < 1:
            raise TooMany(
                f"the limit is {self._rate:,} requests a second "
                "(BATCHCOLOR_MAX_REQUESTS_PER_SECOND)"
            )
        self._left -= 1


class Gate:
    """ASGI middleware. It leaves the `Caller` and its `Allowance` in the request's state."""

    def __init__(self, app: ASGIApp, settings: Settings, metrics: Metrics) -> None:
        self._app, self._settings, self._metrics = app, settings, metrics
        self._allowances: dict[str, Allowance] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        began = time.perf_counter()

        async def send_and_count(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], (b"x-content-type-options", b"nosniff")]
                route = getattr(scope.get("route"), "path", "other")
                timer = self._metrics.requests.labels(route, message["status"])
                timer.observe(time.perf_counter() - began)
            await send(message)

        app, headers = self._app, dict(scope["headers"])
        try:
            # Pages and the health check hold no data, and a link from elsewhere may lead to them.
            has_data = scope["path"].startswith(("/v1", "/metrics"))
            check_host(headers, self._settings.hosts)
            if has_data:
                check_site(headers)
                allowance = self._allowance(caller := self._identify(headers))
                allowance.charge()
                scope.setdefault("state", {}).update(caller=caller, allowance=allowance)
        except Refusal as refusal:
            app = problem_for(refusal)
        await app(scope, receive, send_and_count)

    def _identify(self, headers: Headers) -> Caller:
        if not self._settings.keys:
            return ANYONE
        scheme, _, key = headers.get(b"authorization", b"").decode("latin-1").partition(" ")
        caller = self._settings.keys.holder(key.strip())
        if scheme.lower() != "bearer" or caller is None:
            raise Unauthorized("send a valid API key in the header Authorization: Bearer KEY")
        return caller

    def _allowance(self, caller: Caller) -> Allowance:
        if caller.name not in self._allowances:
            threads = THREADS if caller is ANYONE else THREADS // 4
            rate = self._settings.limits.requests_per_second
            self._allowances[caller.name] = Allowance(rate, threads)
        return self._allowances[caller.name]


def check_host(headers: Headers, hosts: frozenset[str] | None) -> None:
    """A web page can point its own name at 127.0.0.1, but cannot change the Host it sends."""
    if hosts is not None and not _is_among(headers.get(b"host", b"localhost"), hosts):
        raise Forbidden("this server does not answer to that Host; see BATCHCOLOR_ALLOWED_HOSTS")


@lru_cache(maxsize=64)
def _is_among(header: bytes, hosts: frozenset[str]) -> bool:
    try:
        host = urlsplit("//" + header.decode("latin-1")).hostname or ""
    except ValueError:
        return False
    return host in hosts or is_loopback(host)


def check_site(headers: Headers) -> None:
    """Browsers say where a request comes from. Other clients send neither header."""
    site, origin = headers.get(b"sec-fetch-site"), headers.get(b"origin")
    foreign_origin = origin is not None and origin.partition(b"://")[2] != headers.get(b"host")
    if foreign_origin or site not in (None, b"same-origin", b"none"):
        raise Forbidden("a request from a page on another site is refused")
