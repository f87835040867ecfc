"""Requests to open a contest, and to enter one."""

from typing import Annotated, Literal, TypeAlias

from pydantic import AfterValidator, AwareDatetime, Field

from ..base.errors import harmless
from ..base.schemas import Body, Title
from ..game.rules import Objective
from ..requests.game_request import (
    DEFAULT_OPTIMUM_SECONDS,
    GameRequest,
    MoveSeconds,
    OptimumSeconds,
    PlayerSpec,
)
from ..requests.seeds import new_seed
from ..requests.specs import Spec


def _installed(player: Spec) -> Spec:
    if player.kind != "installed":
        raise ValueError("a baseline is an algorithm that is installed on the server")
    return player


def _plain_text(text: str) -> str:
    text = "\n".join(text.expandtabs(4).splitlines()).strip("\n")
    if len(text) > 20_000 or harmless(text.encode(errors="replace").decode()) != text:
        raise ValueError("give up to 20,000 characters of text, with no control characters")
    return text


_Baseline: TypeAlias = Annotated[PlayerSpec, AfterValidator(_installed)]


class ContestRequest(Body):
    name: Title
    description: Annotated[str, AfterValidator(_plain_text)] | None = Field(
        None, description="The statement for entrants, in plain text."
    )
    adversaries: list[PlayerSpec] = Field(
        min_length=1, description="A list in place of a parameter's value sweeps it."
    )
    repetitions: int = Field(
        1, strict=True, ge=1, description="An entry's games against each adversary."
    )
    objective: Objective | None = Field(None, description="By default, the adversaries' own.")
    move_seconds: MoveSeconds | None = Field(None, description="Time for a move: by default 30.")
    closes_at: AwareDatetime | None = Field(
        None, description="No entry starts after this. By default, an admin closes the contest."
    )
    max_entries: int | None = Field(
        None, strict=True, ge=1, description="For each entrant; by default there is no limit."
    )
    baselines: list[_Baseline] = Field(
        default_factory=list, description="Installed algorithms that stand in the standings."
    )
    practice: list[PlayerSpec] | None = Field(
        None,
        min_length=1,
        description="The adversaries of practice games. By default the contest's own, with "
        "substitutes for those that could give a graph away.",
    )
    hide_k: bool = Field(False, strict=True, description="Keep the number of batches secret.")
    optimum_seconds: OptimumSeconds = Field(
        DEFAULT_OPTIMUM_SECONDS, description="The solver's work on a graph, in nominal seconds."
    )

    def game(self, position: int, algorithm: Spec | None = None) -> GameRequest:
        """An entry's game at this position, once the sweeps are expanded."""
        return self.game_against(self.adversaries[position % len(self.adversaries)], algorithm)

    def game_against(self, adversary: Spec, algorithm: Spec | None = None) -> GameRequest:
        """Its seed is new."""
        return GameRequest(
            adversary=adversary,
            algorithm=algorithm,
            seed=new_seed(),
            objective=self.objective,
            hide_k=self.hide_k,
            move_seconds=self.move_seconds,
            optimum_seconds=self.optimum_seconds,
        )


class EntryRequest(Body):
    algorithm: Title | None = Field(None, description="What the standings call your algorithm.")


class PracticeRequest(Body):
    kind: Literal["practice", "check", "sample"] = Field(
        "practice",
        description="A check is a practice game with no search for its optimum. A sample is tiny.",
    )
    number: int = Field(
        1, strict=True, ge=1, description="Picks the adversary or the sample, round and round."
    )
