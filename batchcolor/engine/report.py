"""An ended game as Python callers get it."""

from functools import partial
from typing import TypeVar

from ..game.documents import Game
from ..game.record import Record
from ..game.transcript import transcript

_Game = TypeVar("_Game", bound=Game)


def game_of(record: Record) -> Game:
    return backed_by(record, record.game.model_copy())


def backed_by(record: Record, game: _Game) -> _Game:
    """The game, now able to give its own transcript, colors and figure."""
    game._transcript = partial(transcript, record)
    game._coloring = record.coloring
    game._figure = partial(_figure, record)
    return game


def _figure(record: Record) -> str:
    from ..drawing import figure_svg

    return figure_svg(record)
