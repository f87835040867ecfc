"""A game that is ready to be sent to a worker."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ..game.documents import Game
from ..requests.game_request import GameRequest
from ..requests.venue import Venue
from .portable import portable


@dataclass(frozen=True)
class Job:
    """A game to be played. Its request has a seed, and has been seated once without error."""

    request: GameRequest
    #: As it stands before the first batch.
    game: Game
    venue: Venue
    #: Where the request's relative file names start.
    folder: Path = field(default_factory=Path.cwd)
    #: False if only the game is read from its record, which may then lack rounds and evidence.
    is_kept: bool = True

    @cached_property
    def packed(self) -> bytes:
        """For a worker, with any functions from a script or a notebook."""
        return portable(self)
