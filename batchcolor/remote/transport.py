"""What every way of calling a remote player has in common."""

from abc import ABC, abstractmethod
from typing import Any

from pydantic_core import from_json

from ..base.errors import Fault
from ..requests.endpoint import Endpoint
from ..requests.venue import Venue

_SHOWN_CHARACTERS = 200
# Scrubbed before it is cut, and long enough that no credential shown in part escapes the scrub.
_KEPT_BYTES = 8192


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in text)


class Transport(ABC):
    """Carries the protocol's calls to one player. Whatever goes wrong is raised as a `Fault`."""

    def __init__(self, endpoint: Endpoint, venue: Venue) -> None:
        self.endpoint = endpoint
        self._most_bytes = venue.limits.reply_bytes
        self._received = bytearray()

    @abstractmethod
    def call(self, route: str, body: Any, deadline: float) -> Any:
        """Send `body`, if any, and return the reply by `deadline` on the monotonic clock."""

    @abstractmethod
    def notify(self, route: str, body: Any, deadline: float) -> None:
        """Send `body`, and read nothing of the reply. It never fails."""

    @abstractmethod
    def check_reach(self) -> None:
        """Raise a `Fault` that says what to do, if no call could succeed. It shows no game."""

    def close(self) -> None:  # noqa: B027 (only some transports hold anything)
        """Give up whatever is held for the game. It never fails, and may be called again."""

    def explained(self, detail: str) -> str:
        """The detail of a failure, with whatever else is known of its cause."""
        return detail

    @property
    def last_reply(self) -> str | None:
        """The start of the latest reply, fit to be shown."""
        text = self.endpoint.scrub(self._received[:_KEPT_BYTES].decode(errors="replace"))
        return printable(" ".join(text[:_SHOWN_CHARACTERS].split())) or None

    def fault(self, detail: str, kind: str, reason: str | None) -> Fault:
        return Fault(detail, kind, reason=reason, reply=self.last_reply)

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
