"""A request for a hunt."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator

from ..base.errors import brief
from ..base.schemas import Form
from ..game.classes import CLASSES
from ..game.rules import Objective
from ..requests.game_request import MoveSeconds, PlayerSpec, Seed
from .result import DEFAULT_REPETITIONS


def _class_or_predicate(given: Any) -> Any:
    if callable(given) or (isinstance(given, str) and given in CLASSES):
        return given
    raise ValueError(f"{brief(given)} is not a function, nor one of {', '.join(CLASSES)}")


def _count_or_online(given: Any) -> Any:
    if given == "online" or (type(given) is int and 1 <= given <= 1000):
        return given
    raise ValueError(f'give a number from 1 to 1000 or "online", not {brief(given)}')


class HuntRequest(Form):
    algorithm: PlayerSpec
    graph_class: Annotated[str | Callable[[Any], bool], PlainValidator(_class_or_predicate)]
    batches: Annotated[int | Literal["online"], PlainValidator(_count_or_online)]
    vertices: int = Field(strict=True, ge=1, le=1000)
    objective: Objective = "colors"
    optimum: int | None = Field(None, strict=True, ge=1, le=1000)
    repetitions: int = Field(DEFAULT_REPETITIONS, strict=True, ge=1, le=10_000)
    seconds: float = Field(strict=True, gt=0)
    games: int | None = Field(None, strict=True, ge=1)
    seed: Seed | None = None
    move_seconds: MoveSeconds | None = None
    workers: int | None = Field(None, strict=True, ge=1, le=1000)
