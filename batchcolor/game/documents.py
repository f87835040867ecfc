"""A game as it is reported: the same in JSON, from `play` and from `Client`."""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from typing import Any, Literal

from pydantic import Field, PrivateAttr

from ..base import notebook
from ..base.errors import BatchcolorError, InputError
from ..base.frames import data_frame
from ..base.schemas import Document
from ..base.writing import saved_text
from ..graphs.intervals import Closed
from .coloring import Coloring
from .rules import Rules

Status = Literal["queued", "playing", "finished", "forfeited", "aborted"]
ENDED: tuple[Status, ...] = ("finished", "forfeited", "aborted")
STUB = "$stored"


class PlayerInfo(Document):
    """Who played. A remote player has a `url`, shown without credentials or query."""

    name: str
    params: dict[str, Any] = Field(default_factory=dict)
    url: str | None = None
    version: str | None = None

    @property
    def label(self) -> str:
        """As the command line names this player."""
        return label(self.url or self.name, self.params)


class OpenBatch(Document):
    """The batch that waits for its colors in an interactive game."""

    index: int
    vertices: list[int]
    edges: list[tuple[int, int]]
    forbidden: list[list[int]]
    intervals: list[tuple[int | float, int | float, Closed]] | None
    #: Only where the rules have pools, or cancellations.
    pools: list[int] | None = Field(default=None, exclude_if=lambda pools: pools is None)
    booked: list[int] | None = Field(default=None, exclude_if=lambda times: times is None)
    cancelled: list[tuple[int, int]] | None = Field(default=None, exclude_if=lambda c: c is None)


class Failure(Document):
    """Why a game did not finish."""

    kind: str
    batch: int | None = None
    detail: str
    #: Tells apart the causes within one kind, such as `html` and `wrong-length`.
    reason: str | None = None
    edge: tuple[int, int] | None = None
    vertex: int | None = None
    #: How long the move at fault took.
    seconds: float | None = None
    #: The start of a remote player's reply.
    reply: str | None = None


class Bracket(Document):
    """`lower` ≤ the offline optimum ≤ `upper`; `method` is the reason for `lower`."""

    lower: int
    upper: int
    exact: bool
    method: str


class Ratio(Document):
    """`lower` ≤ cost ÷ optimum ≤ `upper`."""

    lower: float
    upper: float


class Bound(Document):
    """A player's claim about this game. `holds` is None where it cannot be decided."""

    player: Literal["adversary", "algorithm"]
    claim: str
    holds: bool | None
    #: The quantity that the claim is about, and what it allows for this game's optimum.
    value: float
    at_least: float | None
    at_most: float | None


class Result(Document):
    cost: int
    distinct_colors: int
    vertices: int
    edges: int
    batches: int
    optimum: Bracket
    ratio: Ratio
    bounds: list[Bound]


class Game(Document):
    """`adversary` and `seed` are None until the game has ended."""

    id: str
    status: Status
    rules: Rules
    adversary: PlayerInfo | None = None
    #: None when the moves are posted to the server.
    algorithm: PlayerInfo | None = None
    seed: int | None = None
    batch: OpenBatch | None = None
    failure: Failure | None = None
    result: Result | None = None
    #: What the adversary's input file gave cause to mention.
    warnings: list[str] = Field(default_factory=list)
    #: For a game on a user's own data: the name of its file, and in one line how it was read.
    filename: str | None = Field(default=None, exclude_if=lambda name: name is None)
    reading: str | None = Field(default=None, exclude_if=lambda line: line is None)
    #: On a server: the name of the key that started it, and when it was stored.
    owner: str | None = Field(default=None, exclude_if=lambda owner: owner is None)
    created: datetime | None = Field(default=None, exclude_if=lambda time: time is None)
    #: The id of the contest that dealt it, for an entry or for practice.
    contest: str | None = Field(default=None, exclude_if=lambda contest: contest is None)
    #: The right to move in an interactive game. Only the answer that opens the game has it.
    token: str | None = Field(default=None, repr=False, exclude_if=lambda token: token is None)

    _transcript: Callable[[], dict[str, Any]] | None = PrivateAttr(None)
    _coloring: Coloring | Callable[[], Coloring] | None = PrivateAttr(None)
    _figure: Callable[[], str] | None = PrivateAttr(None)
    #: The caller's own objects, for the columns of which a transcript has only the text.
    _own: dict[str, Any] = PrivateAttr(default_factory=dict)

    @property
    def colors(self) -> list[int]:
        """The color of each vertex that has one, in the order in which they were revealed."""
        return self._colored().colors.copy()

    @property
    def colors_by_name(self) -> dict[Any, int]:
        """By the user's own names. Without any, or unless the game finished, by number."""
        return self._colored().by_name(self._own)

    def to_pandas(self) -> Any:
        """One row a vertex, with the columns of the CSV."""
        return data_frame(self._colored().columns(self._own))

    def _colored(self) -> Coloring:
        """Worked out once for an ended game, so that a loop may ask for each color in turn."""
        if isinstance(self._coloring, Coloring):
            return self._coloring
        found = self._coloring() if self._coloring else Coloring.of_transcript(self.transcript())
        if self.status in ENDED:
            self._coloring = found
        return found

    def transcript(self) -> dict[str, Any]:
        """Every round, and the certificate of the optimum, ready for `json.dump`."""
        if self._transcript is None:
            raise InputError("only a game from play() or from a Client knows its transcript")
        return self._transcript()

    def to_svg(self, path: str | os.PathLike[str] | None = None) -> str:
        """The figure of the game beside the optimum. It is saved if there is a `path`."""
        if self._figure is None:
            raise InputError("only a game from play(), hunt() or a Client knows its figure")
        return saved_text(self._figure(), path)

    def to_tikz(self, path: str | os.PathLike[str] | None = None) -> str:
        """The same figure for LaTeX. The file compiles alone, and a document can include it."""
        from ..base import tex

        return saved_text(tex.as_file(tex.tikz_of(self.to_svg())), path)

    def _repr_html_(self) -> str:
        algorithm = self.algorithm.label if self.algorithm else "posted moves"
        adversary = self.filename or (self.adversary.name if self.adversary else "an adversary")
        cells: dict[str, object] = {"status": self.status}
        notes = [self.failure.detail if self.failure else None, *self.warnings]
        if result := self.result:
            cells |= {
                "sum of colors" if self.rules.objective == "sum" else "largest color": result.cost,
                "optimum": notebook.bracket(result.optimum.lower, result.optimum.upper),
                "ratio": notebook.bracket(result.ratio.lower, result.ratio.upper),
                **{name: getattr(result, name) for name in ("vertices", "edges", "batches")},
            }
            verdicts = {True: "holds", False: "IS REFUTED", None: "is undecided"}
            notes += [
                f"The {b.player}'s claim {verdicts[b.holds]}: {b.claim}" for b in result.bounds
            ]
        figure = ""
        # A game that was read from JSON has no figure; nor has one whose client has been closed.
        with suppress(BatchcolorError, RuntimeError):
            figure = notebook.image(self.to_svg(), "The game's graph and its colors")
        table = notebook.facts(f"{algorithm} against {adversary}", cells | {"seed": self.seed})
        return table + figure + notebook.paragraphs(*notes)

    def __eq__(self, other: object) -> bool:
        """A game is the same whoever stored it, and when."""
        unstored = {"owner": None, "created": None}
        return isinstance(other, Game) and self.__dict__ | unstored == other.__dict__ | unstored


def concealed(game: Game) -> Game:
    """A game without what its algorithm must not know."""
    hidden = dict.fromkeys(("adversary", "seed", "filename", "reading"))
    return game.model_copy(update={**hidden, "warnings": []})


def is_stub(value: Any) -> bool:
    """Whether it stands for a parameter that a server stores apart."""
    return isinstance(value, dict) and isinstance(value.get(STUB), str)


def label(name: str, params: dict[str, Any]) -> str:
    """`name:key=value,…` as the command line takes it, with long values cut short."""
    pairs = [f"{key}={_short(value)}" for key, value in params.items() if value is not None]
    return f"{name}:{','.join(pairs)}" if pairs else name


def _short(value: Any) -> str:
    text = value if isinstance(value, str) else json.dumps(value, default=str)
    return "…" if len(text) > 200 or is_stub(value) else text
