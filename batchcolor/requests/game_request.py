"""A request for one game."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema

from ..base.errors import brief
from ..base.schemas import Body
from ..game.rules import Objective, Role
from .seeds import SEED_LIMIT, new_seed
from .specs import PLAYER_SCHEMA, Spec, parse_spec

DEFAULT_MOVE_SECONDS = 30.0
DEFAULT_OPTIMUM_SECONDS = 10.0


def _count_or_online(given: Any) -> Any:
    if given == "online" or (type(given) is int and 1 <= given <= 1000):
        return given
    raise ValueError(f'give a number from 1 to 1000 or "online", not {brief(given)}')


BatchLimit: TypeAlias = Annotated[int | Literal["online"], PlainValidator(_count_or_online)]
PlayerSpec: TypeAlias = Annotated[
    Spec, PlainValidator(parse_spec), PlainSerializer(Spec.to_json), WithJsonSchema(PLAYER_SCHEMA)
]
Seed: TypeAlias = Annotated[int, Field(strict=True, ge=0, lt=SEED_LIMIT)]
MoveSeconds: TypeAlias = Annotated[float, Field(strict=True, gt=0, le=10**7)]
OptimumSeconds: TypeAlias = Annotated[float, Field(strict=True, ge=0, le=10**7)]


class GameRequest(Body):
    adversary: PlayerSpec
    algorithm: PlayerSpec | None = Field(
        default=None, description="Leave out to post the moves yourself."
    )
    objective: Objective | None = Field(
        default=None, description="By default, the adversary's own."
    )
    seed: Seed | None = Field(default=None, description="By default, a fresh random one.")
    hide_k: bool = Field(
        default=False, strict=True, description="Keep the number of batches secret."
    )
    move_seconds: MoveSeconds | None = Field(
        default=None,
        description="Time for a move: by default 30, and unlimited for moves you post.",
    )
    optimum_seconds: OptimumSeconds = Field(
        default=DEFAULT_OPTIMUM_SECONDS, description="Time for the offline solver."
    )

    @property
    def players(self) -> dict[Role, Spec]:
        players: dict[Role, Spec] = {"adversary": self.adversary}
        return players if self.algorithm is None else players | {"algorithm": self.algorithm}

    @property
    def is_remote(self) -> bool:
        return any(player.kind == "remote" for player in self.players.values())

    def seeded(self) -> Self:
        """This request with a seed, so that playing it twice gives the same game."""
        return self if self.seed is not None else self.model_copy(update={"seed": new_seed()})
