"""A tournament as it is reported: the same in JSON, from `tournament` and from `Client`."""

import os
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from ..base.schemas import Document
from ..game.claims import OpenClaim
from ..game.documents import Ratio, Status
from ..game.rules import Objective

TournamentStatus = Literal["queued", "playing", "finished", "cancelled", "aborted"]
SHARED_SEEDS = (
    "the adversaries share their seeds, so one graph may be part of another, and a remote bot can "
    "remember it; for a contest, set independent_seeds"
)
Path = str | os.PathLike[str]


@dataclass(frozen=True, slots=True)
class Row:
    """One game of a tournament. What only a finished game has is None in any other."""

    position: int
    adversary: str
    algorithm: str
    repetition: int
    seed: int
    objective: Objective
    status: Status
    cost: int | None
    optimum_lower: int | None
    optimum_upper: int | None
    vertices: int | None
    edges: int | None
    moves: int
    #: The algorithm's time over all its moves, and over the one that forfeited.
    seconds: float
    failure: str | None
    #: The players' claims that this game refuted.
    false_claims: str
    #: The game's route on a server; otherwise the command or call that plays it again, or empty
    #: if there is none.
    link: str
    #: Equal for games on one graph.
    graph: str | None
    #: The ratio that the adversary's theorem forces, and that the algorithm's guarantees.
    forced: float | None
    guaranteed: float | None
    ratio_lower: float | None = None
    ratio_upper: float | None = None
    undecided_claims: tuple[OpenClaim, ...] = ()


class Progress(Document):
    done: int
    total: int


class Unplayable(Document):
    adversary: str
    algorithm: str
    reason: str


class Worst(Document):
    """The largest ratio, and a game that is sure to have reached its lower end."""

    ratio: Ratio
    adversary: str | None
    seed: int | None
    link: str | None


class Summary(Document):
    """`worst` and `mean` cover the `finished` games only; `forfeits` counts the others."""

    algorithm: str
    objective: Objective
    games: int
    finished: int
    forfeits: int
    #: The link of the first forfeited game.
    forfeit_link: str | None
    worst: Worst | None
    mean: Ratio | None
    #: A 95% confidence interval of the mean, over repetitions; None with fewer than two.
    confidence: Ratio | None
    seconds_per_move: float | None


class Overall(Document):
    """One algorithm on all its games of one objective that were not aborted, ranked or not."""

    games: int
    forfeits: int
    forfeit_link: str | None
    worst: Worst | None


class Standing(Summary):
    """One algorithm, on the games of one objective that every ranked algorithm played."""

    #: By fewest forfeits, then by the mean on the games that all with as many have finished.
    #: None for an algorithm that has no game that counts.
    rank: int | None
    #: Its games that are not counted, since another algorithm could not play or lacks them.
    left_out: int
    #: None only while a tournament that release 1 began has yet to play its next game.
    overall: Overall | None = None


class Cell(Summary):
    """One algorithm against one adversary, on all their games that were not aborted."""

    adversary: str
    aborted: int
    #: Why the first of those was.
    abort_reason: str | None = None


class Entrant(Document):
    """A player of a tournament. Rows and standings call it by its `label`."""

    label: str
    name: str
    params: dict[str, Any]
    #: The names of the parameters whose values come from a sweep.
    swept: list[str] = Field(default_factory=list)
    #: For an adversary that reveals a user's data: which data, and how it was read.
    reading: str | None = Field(default=None, exclude_if=lambda line: line is None)


def _worst_of(worsts: list[Worst]) -> Worst | None:
    """The upper end may come from another game than the lower."""
    if not worsts:
        return None
    game = max(worsts, key=lambda worst: (worst.ratio.lower, worst.ratio.upper))
    ratio = Ratio(lower=game.ratio.lower, upper=max(worst.ratio.upper for worst in worsts))
    return game.model_copy(update={"ratio": ratio})


def with_overall(standing: Standing, cells: list[Cell]) -> Standing:
    own = [
        c for c in cells if (c.algorithm, c.objective) == (standing.algorithm, standing.objective)
    ]
    # The ranked games come first, so that they keep a tie.
    parts: list[Summary] = [standing, *own]
    overall = Overall(
        games=sum(cell.games for cell in own),
        forfeits=sum(cell.forfeits for cell in own),
        forfeit_link=next((part.forfeit_link for part in parts if part.forfeit_link), None),
        worst=_worst_of([part.worst for part in parts if part.worst]),
    )
    return standing.model_copy(update={"overall": overall})


class Results(Document):
    """The fields of a `Tournament`, from which its reports and plots are made."""

    id: str
    status: TournamentStatus
    progress: Progress
    name: str | None = None
    #: On a server: the name of the key that started it, and when.
    owner: str | None = None
    created: datetime | None = None
    seed: int | None = None
    adversaries: list[Entrant] = Field(default_factory=list)
    algorithms: list[Entrant] = Field(default_factory=list)
    standings: list[Standing] = Field(default_factory=list)
    cells: list[Cell] = Field(default_factory=list)
    unplayable: list[Unplayable] = Field(default_factory=list)
    #: How many games refuted a player's claim, and how many left one undecided.
    false_claims: int = 0
    undecided_claims: int = 0
    #: What the players and their input files gave cause to mention.
    warnings: list[str] = Field(default_factory=list)
    #: Why the tournament was aborted, or what it waits for.
    detail: str | None = None
    #: None where they were not asked for.
    games: list[Row] | None = Field(default=None, repr=False)

    @model_validator(mode="after")
    def _add_what_release_1_lacks(self) -> Self:
        if self.cells:
            self.standings[:] = [
                s if s.overall else with_overall(s, self.cells) for s in self.standings
            ]
        return self
