"""Remote bots as players. The wire format is described in docs/protocol.md."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields, replace
from random import Random
from typing import Any

from ..base.errors import Fault, InputError
from ..game.batch import Batch
from ..game.classes import CLASSES
from ..game.documents import Game, PlayerInfo
from ..game.players import Adversary, Algorithm, Moves
from ..game.reveal import Hints, Reveal
from ..game.rules import OBJECTIVES, Promise
from ..game.view import View
from ..graphs.intervals import CLOSED
from ..requests.address import Address
from ..requests.game_request import DEFAULT_MOVE_SECONDS
from ..requests.program import Program
from ..requests.seeds import SEED_LIMIT
from ..requests.specs import Spec
from ..requests.venue import Venue
from .http import HttpTransport
from .stdio import StdioTransport
from .transport import Transport

PROTOCOL = 1
_DECLARE_SECONDS = 10
_END_SECONDS = 1

_WORDS = frozenset((*CLASSES, *OBJECTIVES, *CLOSED))

#: For each kind of endpoint, what calls it.
_TRANSPORTS: dict[type, Callable[[Any, Venue], Transport]] = {
    Address: HttpTransport,
    Program: StdioTransport,
}


def transport_to(player: Spec, venue: Venue) -> Transport:
    return _TRANSPORTS[type(player.endpoint)](player.endpoint, venue)


class _Remote:
    def __init__(self, spec: Spec, game_id: str, venue: Venue) -> None:
        self._spec, self._limits = spec, venue.limits
        self._transport = transport_to(spec, venue)
        self._envelope = {"protocol": PROTOCOL, "game_id": game_id}
        public = self._transport.endpoint.public
        self.info = PlayerInfo(name=spec.name or public, url=None if spec.program else public)

    def _field(self, reply: Any, name: str) -> Any:
        if not isinstance(reply, dict) or name not in reply:
            detail = f'the reply must be a JSON object with the key "{name}"'
            raise self._transport.fault(detail, "malformed", "wrong-shape")
        return reply[name]

    def _name(self, name: Any) -> Any:
        """A name that the player chose. It is changed only if it holds what looks like a secret."""
        return (
            self._transport.endpoint.scrub(name, secrets_only=True)
            if isinstance(name, str)
            else self._harmless(name)
        )

    def _harmless(self, value: Any) -> Any:
        """A reply's value without credentials, since the referee quotes what it refuses.

        Any text but the protocol's own words is refused, so this changes nothing that counts.
        """
        if isinstance(value, str):
            return value if value in _WORDS else self._transport.endpoint.scrub(value)
        if isinstance(value, dict):
            return {self._harmless(key): self._harmless(item) for key, item in value.items()}
        if isinstance(value, list) and not set(map(type, value)) <= {int, float}:
            return [self._harmless(item) for item in value]
        return value


class RemoteAlgorithm(_Remote, Algorithm):
    def start(self, view: View) -> None:
        self._move_seconds = view.rules.move_seconds or DEFAULT_MOVE_SECONDS
        self._deadline = time.monotonic() + self._move_seconds
        self._rules = view.rules.model_dump()
        self._wants = {"edges": True, "forbidden": True, "history": False}
        self._history: list[dict[str, Any]] = []
        # Being optional, this route cannot fail the bot, and leaves it time for its first move.
        with suppress(Fault):
            about = self._transport.call("/", None, self._deadline - self._move_seconds / 2)
            if isinstance(about, dict):
                self._introduce(about)
        if not view.rules.intervals:
            self._wants |= {"edges": True, "forbidden": True}

    def _introduce(self, about: dict[str, Any]) -> None:
        wants = about.get("wants")
        if isinstance(wants, list):
            self._wants = {name: name in wants for name in self._wants}
        elif isinstance(wants, dict):
            self._wants = {name: bool(wants.get(name, on)) for name, on in self._wants.items()}
        for key in ("version",) if self._spec.name else ("name", "version"):
            if isinstance(about.get(key), str) and about[key].isprintable() and about[key]:
                self.info = self.info.model_copy(update={key: self._name(about[key])[:100]})

    def color(self, batch: Batch, view: View) -> Any:
        if batch.index > 1:
            self._deadline = time.monotonic() + self._move_seconds
        shown = batch.to_json(edges=self._wants["edges"], forbidden=self._wants["forbidden"])
        body = self._envelope | {"rules": self._rules, "batch": shown}
        if self._wants["history"]:
            body["history"] = self._history
        reply = self._transport.call("/move", body, self._deadline)
        colors = self._harmless(self._field(reply, "colors"))
        if self._wants["history"]:
            self._history.append({"batch": shown, "colors": colors})
        return colors

    def close(self) -> None:
        self._transport.close()

    def _amend(self, game: Game) -> Game:
        self.close()
        failure = game.failure
        if failure is not None and game.status == "forfeited":
            detail, reply = self._transport.explained(failure.detail), self._transport.last_reply
            failure = failure.model_copy(update={"detail": detail, "reply": reply})
        return game.model_copy(update={"algorithm": self.info, "failure": failure})


class RemoteAdversary(_Remote, Adversary):
    def promise(self) -> Promise:
        about = self._transport.call("/", None, time.monotonic() + _DECLARE_SECONDS)
        if not isinstance(about, dict) or not isinstance(about.get("intervals", False), bool):
            raise InputError("GET / must answer an object with graph_class, k and intervals")
        vars(self)["objective"] = self._harmless(about.get("objective", "colors"))
        return Promise(
            **{
                key: self._harmless(about[key])
                for key in ("graph_class", "k", "intervals", "pools", "cancellations")
                if key in about
            }
        )

    def play(self, rng: Random) -> Moves:
        body = self._envelope | {"seed": rng.randrange(SEED_LIMIT)}
        index, colors = 1, None
        while True:
            deadline = time.monotonic() + self._limits.adversary_seconds
            reply = self._transport.call(
                "/batch", body | {"index": index, "colors": colors}, deadline
            )
            if (batch := self._field(reply, "batch")) is None:
                hints: Hints = self._known(Hints, reply.get("hints") or {}, "hints")
                return hints
            colors = yield self._known(Reveal, batch, "batch")
            index += 1

    def _known(self, kind: Any, given: Any, key: str) -> Any:
        names = [field.name for field in fields(kind)]
        if not isinstance(given, dict) or not set(given) <= set(names):
            detail = f'"{key}" must be null, or an object with keys among {", ".join(names)}'
            raise self._transport.fault(detail, "malformed", "wrong-shape")
        values = {name: self._harmless(v) for name, v in given.items() if v is not None}
        if isinstance(given.get("names"), list):
            values["names"] = list(map(self._name, given["names"]))
        return kind(**values)


def show_end(player: Spec, game: Game, venue: Venue) -> None:
    """Show an ended game to one of its players. Whatever that player does then changes nothing."""
    if player.program:  # It was stopped when its game ended.
        return
    # A bot that has just hung is likely to hang again.
    hung = game.failure is not None and "timeout" in (game.failure.kind, game.failure.reason)
    seconds = _END_SECONDS / 5 if hung else _END_SECONDS
    transport = transport_to(player, replace(venue, admitted=True))
    transport.notify("/end", game.model_dump(mode="json"), time.monotonic() + seconds)
