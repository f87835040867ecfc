"""A hunt as it is reported: the same in JSON and from `hunt`."""

from typing import Any

from ..base import notebook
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


class Comparison(Document):
    """The other algorithm on the same input. If either is random, these are means."""

    algorithm: str
    cost: float
    #: The hunted algorithm's cost, divided by that.
    ratio: float


class Term(Document):
    vertices: int
    cost: int
    #: The optimum; or the cost of the algorithm that this one is compared with.
    against: int
    #: As the adversary `script` takes them.
    batches: list[dict[str, Any]]


class Series(Document):
    """Ever worse inputs, each with more layers of one part. The referee has played them all."""

    terms: list[Term]
    #: What the ratio tends to, if both costs go on growing evenly as in these terms. Not proved.
    limit: float | None


class Findings(Document):
    #: The hunt's own, which repeats it. For a random algorithm, the game has another.
    seed: int
    #: False if no input had a fault or a ratio above 1. The game is then only a sample.
    found: bool = True
    #: How many inputs were tried, and the most vertices in one that was scored.
    inputs: int
    most_vertices: int = 0
    against: Comparison | None = None
    series: Series | None = None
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

    def _repr_html_(self) -> str:
        hunt = self.hunt
        cells: dict[str, object] = {
            "inputs tried": f"{hunt.inputs:,}",
            "all up to vertices": hunt.exhaustive_vertices,
            "mean ratio": hunt.mean and f"{hunt.mean.ratio:.3f}",
            "best possible ratio": hunt.best_possible and f"{hunt.best_possible:.3f}",
            "seed": hunt.seed,
        }
        if other := hunt.against:
            cells[f"cost ÷ that of {other.algorithm}"] = f"{other.ratio:.3f}"
        shown = notebook.facts("The hunt", cells)
        if not hunt.found:
            size = hunt.most_vertices
            return shown + notebook.paragraphs(f"No bad input was found, on up to {size} vertices.")
        if rows := [(worst.optimum, worst.cost, worst.vertices) for worst in hunt.by_optimum]:
            shown += notebook.table(("optimum", "worst cost", "vertices"), rows)
        return super()._repr_html_() + shown
