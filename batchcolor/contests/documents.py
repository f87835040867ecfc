"""A contest as it is reported: the same in JSON and from `Client`."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from ..base.schemas import Document
from ..game.documents import Ratio
from ..game.rules import Objective
from ..tournaments.result import Entrant, Progress

#: A closing contest takes no new entry, and waits for those that are under way.
ContestStatus = Literal["open", "closing", "closed"]
EntryStatus = Literal["playing", "finished", "abandoned"]


class EntryGame(Document):
    """One game of an entry. `adversary` and `seed` are None until the contest has closed."""

    adversary: str | None
    repetition: int
    seed: int | None = None
    status: Literal["finished", "forfeited"]
    cost: int | None = None
    optimum_lower: int | None = None
    optimum_upper: int | None = None
    ratio_lower: float | None = None
    ratio_upper: float | None = None
    failure: str | None = None
    #: The game's route. None, like `seed`, if the entry was abandoned before this game began.
    link: str | None = None


class Score(Document):
    """Of an ended entry. The ratios cover its `finished` games; `forfeits` counts the others."""

    finished: int = 0
    forfeits: int = 0
    mean: Ratio | None = None
    #: A 95% confidence interval of the mean, over repetitions; None with fewer than two.
    confidence: Ratio | None = None
    worst: Ratio | None = None
    #: The route of the first forfeited game, or else of the one with the worst ratio.
    worst_link: str | None = None


class Entry(Score):
    id: str
    contest: str
    #: The name of the key that entered; for a baseline, "baseline: " and the algorithm's label.
    entrant: str
    baseline: bool
    #: 1 for the entrant's first entry.
    number: int
    algorithm: str | None
    created: datetime
    status: EntryStatus
    progress: Progress
    #: None in a list, while the entry plays, and to other entrants until the contest has closed.
    games: list[EntryGame] | None = Field(default=None, repr=False)


class ContestStanding(Score):
    """One entrant, with the score of the last entry that has ended."""

    #: By fewest forfeits, then by the mean. None until a first entry has ended.
    rank: int | None
    #: The best and the worst rank that the confidence intervals leave open.
    rank_range: tuple[int, int] | None
    entrant: str
    baseline: bool
    algorithm: str | None
    #: The id of the entry that counts, and how many the entrant has made.
    entry: str | None
    entries: int
    #: Of an entry that is under way.
    playing: Progress | None


class Contest(Document):
    id: str
    name: str
    status: ContestStatus
    owner: str
    created: datetime
    closes_at: datetime | None
    objective: Objective
    move_seconds: float
    repetitions: int
    games_per_entry: int
    max_entries: int | None
    #: None until the contest has closed.
    adversaries: list[Entrant] | None
    #: None in a list of contests.
    standings: list[ContestStanding] | None = None
    #: They name adversaries, so only the answer that opens the contest has any.
    warnings: list[str] = Field(default_factory=list)
