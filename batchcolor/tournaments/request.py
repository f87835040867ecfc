"""A request for a tournament."""

from dataclasses import replace
from typing import Self

from pydantic import Field

from ..base.schemas import Body, Title
from ..game.rules import Objective, Role
from ..requests.game_request import (
    DEFAULT_MOVE_SECONDS,
    DEFAULT_OPTIMUM_SECONDS,
    GameRequest,
    MoveSeconds,
    OptimumSeconds,
    PlayerSpec,
    Seed,
)
from ..requests.specs import Spec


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
    independent_seeds: bool = Field(
        False,
        strict=True,
        description="Give each adversary seeds of its own, so that no graph is part of another.",
        # Left out while unset, so that stored requests and checkpoints stay as they were.
        exclude_if=lambda independent: not independent,
    )
    name: Title | None = Field(
        None, description="What lists and pages call it.", exclude_if=lambda name: name is None
    )

    @property
    def players(self) -> dict[Role, list[Spec]]:
        return {"adversary": self.adversaries, "algorithm": self.algorithms}

    def unlabeled(self) -> Self:
        sides = {"adversaries": self.adversaries, "algorithms": self.algorithms}
        plain = {side: [replace(s, label=None) for s in specs] for side, specs in sides.items()}
        return self.model_copy(update=plain)

    def game(self, adversary: Spec, algorithm: Spec | None, seed: int) -> GameRequest:
        return GameRequest(
            adversary=adversary,
            algorithm=algorithm,
            seed=seed,
            objective=self.objective,
            hide_k=self.hide_k,
            move_seconds=self.move_seconds or DEFAULT_MOVE_SECONDS,
            optimum_seconds=self.optimum_seconds,
        )
