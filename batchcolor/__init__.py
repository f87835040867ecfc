"""The arena for online and batch graph coloring."""

import importlib
from typing import TYPE_CHECKING, Any

from .base.errors import BatchcolorError, Full, IllegalMove, InputError, LimitError, ServerError
from .game.batch import Batch
from .game.claims import Claim, Outcome
from .game.documents import Game
from .game.players import Adversary, Algorithm, LocalPath, Moves, Params
from .game.reveal import Hints, Reveal
from .game.rules import Needs, Promise, Rules
from .game.view import View
from .graphs.graph import Graph
from .offline.api import Optimum, optimum
from .standalone.one_game import play
from .tournaments.api import tournament

if TYPE_CHECKING:
    from .client import Client
    from .engine.verification import verify
    from .hunting.api import hunt
    from .hunting.result import Hunt
    from .minimax.api import solve
    from .minimax.question import Solved
    from .standalone.colorer import Colorer
    from .standalone.wave_results import Waves
    from .standalone.waves import waves
    from .testing.checks import check_adversary, check_algorithm
    from .tournaments.tournament import Tournament

    __version__: str

__all__ = [
    "Adversary",
    "Algorithm",
    "Batch",
    "BatchcolorError",
    "Claim",
    "Client",
    "Colorer",
    "Full",
    "Game",
    "Graph",
    "Hints",
    "Hunt",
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
    "Solved",
    "Tournament",
    "View",
    "Waves",
    "check_adversary",
    "check_algorithm",
    "hunt",
    "optimum",
    "play",
    "solve",
    "tournament",
    "verify",
    "waves",
]

# A single game needs none of these, so they are imported on first use.
_LAZY = {
    "Client": ".client",
    "Colorer": ".standalone.colorer",
    "Hunt": ".hunting.result",
    "hunt": ".hunting.api",
    "Solved": ".minimax.question",
    "solve": ".minimax.api",
    "Waves": ".standalone.wave_results",
    "waves": ".standalone.waves",
    "Tournament": ".tournaments.tournament",
    "check_adversary": ".testing.checks",
    "check_algorithm": ".testing.checks",
    "verify": ".engine.verification",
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
