"""The arena for online and batch graph coloring."""

from .batch import Batch, Hints, Reveal
from .claims import Claim, Outcome
from .errors import BatchcolorError, IllegalMove, InputError, LimitError, ServerError
from .game import Game
from .local import play
from .players import Adversary, Algorithm, LocalPath, Moves, Params
from .rules import Needs, Promise, Rules
from .view import View

__all__ = [
    "Adversary",
    "Algorithm",
    "Batch",
    "BatchcolorError",
    "Claim",
    "Game",
    "Hints",
    "IllegalMove",
    "InputError",
    "LimitError",
    "LocalPath",
    "Moves",
    "Needs",
    "Outcome",
    "Params",
    "Promise",
    "Reveal",
    "Rules",
    "ServerError",
    "View",
    "play",
]
