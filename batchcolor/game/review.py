"""The review of an ended puzzle, as it is reported."""

from ..base.schemas import Document


class Mistake(Document):
    """The first move after which no play could have won."""

    batch: int
    #: Safe colors for that batch. They differ in the fewest places, if three or fewer will do.
    safe_colors: list[int]
    why: str


class ShownCase(Document):
    #: Such as [2, 1], which is one of the cases of [2]. The first batch has [].
    number: list[int]
    #: The colors that make this case; the batch that follows; and what comes of it.
    given: str
    batch: str
    outcome: str
    svg: str
    #: Whether this game came through it.
    played: bool


class Proof(Document):
    claim: str
    legend: str
    cases: list[ShownCase]
    #: What is left out, if anything.
    rest: str


class Review(Document):
    #: The goal was to use no color above this.
    most_colors: int
    won: bool
    mistake: Mistake | None = None
    #: If the puzzle cannot be won, the strategy's tree of cases.
    proof: Proof | None = None
