"""A request for one game."""

import hashlib
import secrets
from random import Random
from typing import Annotated, Any, Self, TypeAlias

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema

from .model import Body
from .rules import Objective
from .specs import PLAYER_SCHEMA, Spec, parse_spec

#: Seeds stay below this so that JavaScript reads them exactly.
SEED_LIMIT = 2**53
DEFAULT_MOVE_SECONDS = 30.0
DEFAULT_OPTIMUM_SECONDS = 10.0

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
    def is_remote(self) -> bool:
        return any(player and player.url for player in (self.adversary, self.algorithm))

    def seeded(self) -> Self:
        """This request with a seed, so that playing it twice gives the same game."""
        return self if self.seed is not None else self.model_copy(update={"seed": new_seed()})


def new_seed() -> int:
    return secrets.randbelow(SEED_LIMIT)


def new_id() -> str:
    return secrets.token_hex(10)


def derived_seed(seed: int, *purpose: Any) -> int:
    """A seed for one purpose, from which neither `seed` nor its other derivatives follow."""
    digest = hashlib.sha256(":".join(map(str, ("batchcolor", seed, *purpose))).encode()).digest()
    return int.from_bytes(digest[:8], "big") % SEED_LIMIT


def stream(seed: int, side: str) -> Random:
    return Random(derived_seed(seed, side))
