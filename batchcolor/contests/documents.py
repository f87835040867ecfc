"""A contest as it is reported: the same in JSON and from `Client`."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from ..base.schemas import Document
from ..game.documents import Ratio
from ..game.rules import Objective, Rules
from ..tournaments.result import Entrant, Progress

#: A closing contest takes no new entry, and waits for those that are under way.
ContestStatus = Literal["open", "closing", "closed"]
EntryStatus = Literal["playing", "finished", "abandoned"]
#: A baseline's name as an entrant begins so. No key's name has a colon.
BASELINE = "baseline: "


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


class AdversaryScore(Document):
    """An entry's score against one adversary."""

    forfeits: int
    mean: Ratio | None


class Score(Document):
    """Of an ended entry. The ratios cover its `finished` games; `forfeits` counts the others."""

    finished: int = 0
    forfeits: int = 0
    mean: Ratio | None = None
    #: A 95% confidence interval of the mean, over repetitions; None with fewer than two.
    confidence: Ratio | None = None
    #: Half the width of the 95% interval of `mean.lower` alone, by which entrants are ranked.
    #: It is at least half of the contest's typical margin.
    margin: float | None = None
    #: In the order of the contest's `adversaries`. Empty if release 2 scored the entry.
    by_adversary: list[AdversaryScore] = Field(default_factory=list)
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


class Resolution(Document):
    """How well a contest tells skill from luck, as estimated when it was opened."""

    #: Mean ratios that differ by this much are told apart 19 times in 20. None with one repetition.
    difference: float | None
    #: So many would separate all baselines. None with fewer than two, or if two scored alike.
    repetitions: int | None
    #: The margin of an entrant whose scores vary as much as a typical baseline's.
    typical_margin: float = 0
    #: The number of trial repetitions behind the estimate.
    trials: int
    #: All of this in words.
    summary: str


class SampleMove(Document):
    #: What a `plain:` program reads.
    sent: str
    colors: list[int]


class Sample(Document):
    """A tiny game under a contest's rules, with First-Fit's moves."""

    rules: Rules
    moves: list[SampleMove]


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
    #: The statement for entrants, in plain text.
    description: str | None = None
    resolution: Resolution | None = None
    samples: list[Sample] = Field(default_factory=list)
    #: How many adversaries its practice games have. None if release 2 opened it.
    practice_adversaries: int | None = None
    #: None until the contest has closed.
    adversaries: list[Entrant] | None
    #: None in a list of contests.
    standings: list[ContestStanding] | None = None
    #: They name adversaries, so only the answer that opens the contest has any.
    warnings: list[str] = Field(default_factory=list)
