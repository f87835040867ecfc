"""The base classes of adversaries and algorithms."""

import os
from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable, Sequence
from random import Random
from typing import Annotated, Any, ClassVar, TypeAlias

from pydantic import AfterValidator, BeforeValidator, ValidationInfo, model_validator

from ..base.schemas import Form, validated
from ..graphs.arrays import Ints
from .batch import Batch
from .claims import Claim, Outcome
from .documents import Game
from .reveal import Hints, Reveal
from .rules import Needs, Objective, Promise
from .view import View

#: The type of `Adversary.play`: it yields batches, is sent their colors, and may return hints.
Moves: TypeAlias = Generator[Reveal, list[int], Hints | None]


class Params(Form):
    """The base of a player's nested `Params` class: a pydantic model, one field a parameter."""

    @model_validator(mode="before")
    @classmethod
    def _booleans_are_not_numbers(cls, data: Any) -> Any:
        for name, field in cls.model_fields.items():
            if field.annotation in (int, float, int | None, float | None) and (
                isinstance(data, dict) and isinstance(data.get(name), bool)
            ):
                raise ValueError(f"{name} must be a number, not {str(data[name]).lower()}")
        return data


def _as_text(path: Any) -> Any:
    return os.fspath(path) if isinstance(path, os.PathLike) else path


def _refuse_on_a_server(path: str, info: ValidationInfo) -> str:
    if info.context is not None and not info.context.local:
        raise ValueError("a server opens no files; upload it to /v1/graphs and give graph=<id>")
    return path


#: The type of a parameter that names a file. A server refuses any request that sets one.
LocalPath: TypeAlias = Annotated[
    str, BeforeValidator(_as_text), AfterValidator(_refuse_on_a_server)
]


class Player:
    """What both sides declare. The first paragraph of the class's docstring is its summary."""

    #: For a player that is not registered; one that is goes by its entry point's name.
    name: ClassVar[str] = ""
    #: The bound that the player proves, in words.
    bound: ClassVar[str | None] = None
    #: Where the player comes from.
    source: ClassVar[str | None] = None

    Params: ClassVar[type[Any]] = Params
    params: Any

    def __init__(self, **params: Any) -> None:
        if params or not hasattr(self, "params"):
            self.params = validated(self.Params, params, type(self).__name__)

    def claims(self, outcome: Outcome) -> Iterable[Claim]:
        """What `bound` says about this finished game: nothing, if it does not apply."""
        return ()


class Adversary(Player, ABC):
    """Reveals a graph, batch by batch, and sees the colors of each."""

    #: The objective of a game that does not name one.
    objective: ClassVar[Objective] = "colors"
    #: Shown with the ended game.
    warnings: Sequence[str] = ()

    def promise(self) -> Promise:
        """The class, batches and size of the game to come. This must be quick."""
        return Promise()

    @abstractmethod
    def play(self, rng: Random) -> Moves:
        """A generator: `colors = yield Reveal(...)`. All randomness must come from `rng`."""

    def _introduce(self, game: Game) -> Game:
        """An adversary that reveals a user's data adds to the new game how it was read."""
        return game


class Algorithm(Player, ABC):
    """Colors each batch for good."""

    needs: ClassVar[Needs] = Needs()

    @classmethod
    def needs_with(cls, params: Any) -> Needs:
        """Override this instead of `needs` if what is needed depends on the parameters."""
        return cls.needs

    def start(self, view: View) -> None:
        """Called once a game, just before the first batch is colored: set up any state here."""

    @abstractmethod
    def color(self, batch: Batch, view: View) -> Sequence[int] | Ints:
        """A positive integer for each of `batch.vertices`, in that order."""

    def _amend(self, game: Game) -> Game:
        """A remote algorithm adds to the ended game what it learned over the wire."""
        return game
