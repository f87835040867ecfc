"""The arena for online and batch graph coloring."""

import importlib
from typing import TYPE_CHECKING, Any

from .batch import Batch, Hints, Reveal
from .claims import Claim, Outcome
from .errors import BatchcolorError, IllegalMove, InputError, LimitError, ServerError
from .game import Game
from .hunting import hunt
from .local import play
from .optimum import Optimum, optimum
from .players import Adversary, Algorithm, LocalPath, Moves, Params
from .rules import Needs, Promise, Rules
from .tournament import tournament
from .view import View

if TYPE_CHECKING:
    from .client import Client
    from .testing import check_adversary, check_algorithm
    from .tournament.result import Tournament
    from .verification import verify

    __version__: str

__all__ = [
    "Adversary",
    "Algorithm",
    "Batch",
    "BatchcolorError",
    "Claim",
    "Client",
    "Game",
    "Hints",
    "IllegalMove",
    "InputError",
    "LimitError",
    "LocalPath",
    "Moves",
    "Needs",
    "Optimum",
    "Outcome",
    "Params",
    "Promise",
    "Reveal",
    "Rules",
    "ServerError",
    "Tournament",
    "View",
    "check_adversary",
    "check_algorithm",
    "hunt",
    "optimum",
    "play",
    "tournament",
    "verify",
]

# A single game needs none of these, so they are imported on first use.
_LAZY = {
    "Client": ".client",
    "Tournament": ".tournament.result",
    "check_adversary": ".testing",
    "check_algorithm": ".testing",
    "verify": ".verification",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version("batchcolor")
        if name not in _LAZY:
            raise AttributeError(f"module 'batchcolor' has no attribute {name!r}")
        return getattr(importlib.import_module(_LAZY[name], __name__), name)

    def __dir__() -> list[str]:
        return __all__
