"""A request for a tournament."""

from pydantic import Field

from ..model import Body
from ..request import DEFAULT_OPTIMUM_SECONDS, MoveSeconds, OptimumSeconds, PlayerSpec, Seed
from ..rules import Objective


class TournamentRequest(Body):
    adversaries: list[PlayerSpec] = Field(
        min_length=1, description="A list in place of a parameter's value sweeps it."
    )
    algorithms: list[PlayerSpec] = Field(min_length=1)
    repetitions: int = Field(1, strict=True, ge=1, description="Seeds for each pair of players.")
    seed: Seed | None = Field(None, description="By default, a fresh random one.")
    objective: Objective | None = Field(None, description="By default, each adversary's own.")
    hide_k: bool = Field(False, strict=True, description="Keep the number of batches secret.")
    move_seconds: MoveSeconds | None = Field(None, description="Time for a move: by default 30.")
    optimum_seconds: OptimumSeconds = Field(
        DEFAULT_OPTIMUM_SECONDS, description="The solver's work on a graph, in nominal seconds."
    )
