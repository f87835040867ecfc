"""How large a game may grow."""

import os
from dataclasses import dataclass, fields
from typing import Self

from .errors import InputError, LimitError


@dataclass(frozen=True)
class Limits:
    """Each field `x` is set by the environment variable `BATCHCOLOR_MAX_X`."""

    vertices: int = 2_000_000
    #: Also bounds the edges that intervals imply, but only when someone asks for them.
    edges: int = 20_000_000
    batches: int = 1_000_000
    #: Of a graph file, before and after decompression.
    file_bytes: int = 512 * 2**20
    #: Of a remote player's reply, before and after decompression.
    reply_bytes: int = 32 * 2**20
    #: What an adversary may take over one batch.
    adversary_seconds: int = 120
    #: What a player's file may take to load in a worker, unless a move may take longer.
    load_seconds: int = 30
    tournament_games: int = 100_000

    @classmethod
    def from_environment(cls) -> Self:
        given = {}
        for field in fields(cls):
            variable = _variable(field.name)
            if text := os.environ.get(variable, "").strip():
                if not (text.isdecimal() and int(text) > 0):
                    raise InputError(f"{variable} must be a positive whole number, not {text!r}")
                given[field.name] = int(text)
        return cls(**given)

    @property
    def patience(self) -> float:
        """How many seconds a worker may take over a step that has no deadline of its own."""
        return 5 * self.adversary_seconds

    def check(self, name: str, amount: float, subject: str = "the game") -> None:
        """Raise `LimitError` if `amount` is above the limit called `name`."""
        limit = getattr(self, name)
        if amount > limit:
            shown = f"{amount:,}" if amount < 10**18 else f"over 10^{_digits(amount) - 1}"
            shown = shown.removesuffix(".0")
            raise LimitError(
                f"{subject} would reach {shown} {name.replace('_', ' ')}; "
                f"the limit is {limit:,} ({_variable(name)})"
            )


UNLIMITED = Limits(vertices=2**31 - 1, edges=2**62, batches=2**62)


def _variable(name: str) -> str:
    return f"BATCHCOLOR_MAX_{name.upper()}"


def _digits(amount: float) -> int:
    return int((int(amount).bit_length() - 1) * 0.30102999) + 1
