"""What every way of calling a remote player has in common."""

from abc import ABC, abstractmethod
from typing import Any

from ..base.errors import Fault
from ..requests.endpoint import Endpoint
from .running import printable

_SHOWN_CHARACTERS = 200
# Scrubbed before it is cut, and long enough that no credential shown in part escapes the scrub.
_KEPT_BYTES = 8192


class Transport(ABC):
    """Carries the protocol's calls to one player. Whatever goes wrong is raised as a `Fault`."""

    def __init__(self, endpoint: Endpoint) -> None:
        self.endpoint = endpoint

    @abstractmethod
    def call(self, route: str, body: Any, deadline: float) -> Any:
        """Send `body`, if any, and return the reply by `deadline` on the monotonic clock."""

    @abstractmethod
    def notify(self, route: str, body: Any, deadline: float) -> None:
        """Send `body`, and read nothing of the reply. It never fails."""

    @abstractmethod
    def received(self) -> bytes:
        """As much as has come of the latest reply."""

    def close(self) -> None:  # noqa: B027 (only some transports hold anything)
        """Give up whatever is held for the game. It never fails, and may be called again."""

    def explained(self, detail: str) -> str:
        """The detail of a failure, with whatever else is known of its cause."""
        return detail

    @property
    def last_reply(self) -> str | None:
        """The start of the latest reply, fit to be shown."""
        text = self.endpoint.scrub(self.received()[:_KEPT_BYTES].decode(errors="replace"))
        return printable(" ".join(text[:_SHOWN_CHARACTERS].split())) or None

    def fault(self, detail: str, kind: str, reason: str | None) -> Fault:
        return Fault(detail, kind, reason=reason, reply=self.last_reply)
