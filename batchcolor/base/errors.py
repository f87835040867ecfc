"""Every exception that batchcolor raises on purpose.

BatchcolorError
├── InputError        a request, player, parameter or file that cannot be used
│   └── LimitError    it is well formed, but larger than a limit allows
├── Full              a booking for which a `Colorer` has no room
├── IllegalMove       a coloring that the referee does not accept
└── ServerError       a server that could not be reached, or that refused a call
"""

from typing import Any


class BatchcolorError(Exception):
    """The base of all the exceptions below."""


class InputError(BatchcolorError, ValueError):
    """A request, player, parameter or file cannot be used. The message says what to change."""


class LimitError(InputError):
    """Something is larger than a limit allows. The message names the limit."""


class Full(BatchcolorError):
    """A `Colorer` has no room for a batch. Nothing has changed."""


class Fault(BatchcolorError):
    """What a player did wrong: `kind` and `evidence` become the fields of the game's failure."""

    def __init__(self, detail: str, kind: str = "malformed", **evidence: Any) -> None:
        super().__init__(detail)
        self.kind = kind
        self.evidence = evidence


class IllegalMove(Fault):
    """A coloring is improper or malformed. The game stays as it was."""


class ServerError(BatchcolorError):
    """A server refused a call with the HTTP `status`, or could not be reached (`status` None)."""

    def __init__(self, detail: str, status: int | None = None) -> None:
        super().__init__(detail)
        self.status = status


def brief(value: object, length: int = 60) -> str:
    """A value as an error message quotes it: never long, whatever it is."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print integers of thousands of digits
        text = f"a huge {type(value).__name__}"
    return text if len(text) <= length else text[: length - 1] + "…"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def harmless(text: str) -> str:
    """Control characters in a name or in a bot's reply would be commands to a terminal."""
    return text.translate(dict.fromkeys((*range(10), *range(11, 32), *range(127, 160)), "?"))
