"""A request for a hunt."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import Field, PlainValidator

from ..base.errors import brief
from ..base.schemas import Form
from ..game.classes import CLASSES
from ..game.rules import Objective
from ..requests.game_request import BatchLimit, MoveSeconds, PlayerSpec, Seed
from .result import DEFAULT_REPETITIONS


def _class_or_predicate(given: Any) -> Any:
    if callable(given) or (isinstance(given, str) and given in CLASSES):
        return given
    raise ValueError(f"{brief(given)} is not a function, nor one of {', '.join(CLASSES)}")


class HuntRequest(Form):
    algorithm: PlayerSpec
    against: PlayerSpec | None = None
    graph_class: Annotated[str | Callable[[Any], bool], PlainValidator(_class_or_predicate)]
    batches: BatchLimit
    vertices: int = Field(strict=True, ge=1, le=1000)
    objective: Objective = "colors"
    optimum: int | None = Field(None, strict=True, ge=1, le=1000)
    repetitions: int = Field(DEFAULT_REPETITIONS, strict=True, ge=1, le=10_000)
    seconds: float = Field(strict=True, gt=0)
    games: int | None = Field(None, strict=True, ge=1)
    seed: Seed | None = None
    move_seconds: MoveSeconds | None = None
    workers: int | None = Field(None, strict=True, ge=1, le=1000)
    adversaries: bool = Field(True, strict=True)
