"""A hunt as it is reported: the same in JSON and from `hunt`."""

from ..base.schemas import Document
from ..game.documents import Game, Ratio

DEFAULT_REPETITIONS = 40


class Mean(Document):
    """The algorithm's mean ratio on the input, from seeds that the search never used."""

    ratio: float
    #: Student's 95% interval; None for a single repetition.
    confidence: Ratio | None
    repetitions: int


class Worst(Document):
    """The highest cost that the hunt saw against one optimum, on the fewest vertices."""

    optimum: int
    cost: int
    vertices: int


class KnownBound(Document):
    """A built-in adversary that forces `ratio` from every deterministic algorithm."""

    adversary: str
    ratio: float
    vertices: int


class Findings(Document):
    #: The hunt's own, which repeats it. For a random algorithm, the game has another.
    seed: int
    #: How many inputs were tried.
    inputs: int
    #: Every input with up to this many vertices was tried, and none is worse. Of intervals, that is
    #: every order of distinct ends, placed at 0, 1, 2, ….
    exhaustive_vertices: int
    #: None unless the algorithm is random.
    mean: Mean | None
    #: For the objective `colors` and an algorithm that is not random.
    by_optimum: list[Worst]
    #: The `bound` that the algorithm declares.
    algorithm_bound: str | None
    #: The best within the hunt's vertices; then the best with more, if that is higher.
    lower_bounds: list[KnownBound]
    #: The best ratio that any deterministic algorithm keeps to under these rules and on this many
    #: vertices, if that was quick to solve; and how far the ratio found lies above it.
    best_possible: float | None
    shortfall: float | None
    #: False with any shortfall. True only if every input was tried, so never for intervals.
    optimal: bool | None


class Hunt(Game):
    """The game on the worst input found, and what else the hunt learned."""

    hunt: Findings
