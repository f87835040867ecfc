"""`batchcolor.Colorer`: colors a user's own vertices as they arrive."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from types import MappingProxyType
from typing import Annotated, Any, Self

from pydantic import Field

from ..base.errors import IllegalMove, InputError, LimitError, brief, counted
from ..base.schemas import Form, validated
from ..engine.match import CannotPlay
from ..game.classes import ClassName
from ..game.documents import Game
from ..game.reveal import Reveal
from ..game.rules import Objective, Promise
from ..game.source import Axis, Column, OwnHints, Source
from ..game.transcript import game_of
from ..graphs.intervals import Closed
from ..requests.game_request import (
    DEFAULT_OPTIMUM_SECONDS,
    GameRequest,
    OptimumSeconds,
    PlayerSpec,
    Seed,
)
from ..requests.specs import Spec
from .live_batches import Arrival, arrival_of, numbered, with_edges, with_intervals
from .live_game import IllegalBatch, LiveGame, Round
from .one_game import scored
from .saving import Saved, SavedBatch, decoded, encoded, findable, read_saved, write_saved


class _Settings(Form):
    algorithm: PlayerSpec
    intervals: bool
    objective: Objective
    k: Annotated[int, Field(strict=True, ge=1)] | None
    graph_class: ClassName | None
    seed: Seed | None
    closed: Closed


class _Scoring(Form):
    optimum_seconds: OptimumSeconds


class Colorer:
    """Colors your vertices for good, batch by batch, with any algorithm and under your own names.

    `k` promises that there will be at most so many batches, and `graph_class` that the graph stays
    in that class; some algorithms need to know. `closed` names the ends that belong to an interval.
    """

    def __init__(
        self,
        algorithm: Any,
        *,
        intervals: bool = False,
        objective: Objective = "colors",
        k: int | None = None,
        graph_class: ClassName | None = None,
        seed: int | None = None,
        closed: Closed = "left",
    ) -> None:
        given = {"algorithm": algorithm, "intervals": intervals, "objective": objective, "k": k}
        given |= {"graph_class": graph_class, "seed": seed, "closed": closed}
        self._settings = settings = validated(_Settings, given)
        implied = "interval" if settings.intervals else "any"
        self._promise = Promise(settings.graph_class or implied, settings.k, settings.intervals)
        self._request = GameRequest(
            adversary=Spec("colorer"),
            algorithm=settings.algorithm,
            objective=settings.objective,
            seed=settings.seed,
        ).seeded()
        try:
            #: None after a refused batch has spoiled it, until it is next needed.
            self._live: LiveGame | None = LiveGame(self._request, self._promise)
        except CannotPlay as error:
            reason = (
                str(error)
                .replace("against colorer", "here")
                .replace("this adversary", "this Colorer")
            )
            raise InputError(f"{reason}; see its arguments intervals, graph_class and k") from None
        assert self._live.game.algorithm is not None
        self._player = self._live.game.algorithm
        self._findable = findable(settings.algorithm, self._player)
        self._history: list[tuple[Arrival, Round]] = []
        self._vertices: dict[Any, int] = {}
        self._colors: dict[Any, int] = {}
        self._axis: Axis | None = None
        self._differs_from: int | None = None

    def __repr__(self) -> str:
        return f"<Colorer {self._player.name}: {self._contents()}>"

    @property
    def colors_by_name(self) -> Mapping[Any, int]:
        """Every color given so far. It is read-only, and always up to date."""
        return MappingProxyType(self._colors)

    def add(self, vertices: Any, edges: Any = None) -> dict[Any, int]:
        """Color one batch, and return the color of each of its names.

        With intervals, it is `{name: (start, end)}`, in numbers, dates or times. Otherwise it is
        a list of names, and `edges` join them to each other and to earlier ones.

        A batch that breaks a rule raises `InputError`, and one that the algorithm fails on
        `IllegalMove`. Either way nothing has changed. An empty batch does not count.
        """
        arrival = arrival_of(vertices, edges, self._promise.intervals)
        reveal, axis = self._checked(arrival)
        if not arrival.names:
            return {}
        live, self._live = self._live or self._rebuilt(), None
        try:
            played = live.play(reveal)
        except IllegalBatch as error:
            about = self._about(error.edge, arrival)
            raise InputError(
                f"this batch is refused: {error}{about}".replace(
                    "it promised", "graph_class promises"
                )
            ) from None
        except IllegalMove as error:
            about = self._about(error.evidence.get("edge"), arrival)
            problem = (
                f"{self._player.name} failed on this batch, which is not added: {error}{about}"
            )
            raise IllegalMove(problem, error.kind, **error.evidence) from error.__cause__
        else:
            self._keep(arrival, played, axis)
            self._live = live
        finally:
            if self._live is None:
                live.close()
        return dict(zip(arrival.names, played.colors, strict=True))

    def score(self, *, optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS) -> Game:
        """The game so far, against the optimum of all that has been added. More may follow."""
        seconds = validated(_Scoring, {"optimum_seconds": optimum_seconds}).optimum_seconds
        self._live = self._live or self._rebuilt()
        ends = [pair for arrival, _ in self._history for pair in arrival.intervals]
        written: dict[Column, list[Any]] = {}
        if self._promise.intervals:
            written = {"start": [pair[0] for pair in ends], "end": [pair[1] for pair in ends]}
        hints = OwnHints(names=list(self._colors), source=Source(written=written, axis=self._axis))
        played = self._live.ended((played for _, played in self._history), hints)
        if self._differs_from is not None:
            # These are not the algorithm's own colors, so its bounds do not apply to them.
            game = played.game.model_copy(update={"warnings": [self._difference()]})
            played = replace(played, game=game, claims=[])
        return game_of(scored(played, seconds))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write every batch and color as JSON. The file gets all of it, or stays as it was."""
        batches = [
            SavedBatch(
                names=list(map(encoded, arrival.names)),
                intervals=list(map(encoded, arrival.intervals)),
                edges=list(map(encoded, arrival.edges)),
                colors=played.colors,
            )
            for arrival, played in self._history
        ]
        settled = {"graph_class": self._promise.graph_class, "seed": self._request.seed}
        algorithm = {"algorithm": self._findable, "algorithm_name": self._player.name}
        write_saved(path, Saved(**dict(self._settings) | settled | algorithm, batches=batches))

    @classmethod
    def load(cls, path: str | os.PathLike[str], algorithm: Any = None) -> Self:
        """Go on where `save` left off. Every saved color stays, whatever the algorithm says now.

        The algorithm sees the saved batches again, to rebuild its state; if it answers otherwise,
        you get a warning. Give `algorithm` if it lived in memory, or to go on with another one.
        """
        saved = read_saved(path)
        if algorithm is None and saved.algorithm is None:
            raise InputError(
                f"{path} cannot say where its algorithm {saved.algorithm_name} is; "
                "give it as in Colorer.load(path, algorithm)"
            )
        settings = saved.model_dump(include=set(_Settings.model_fields) - {"algorithm"})
        try:
            colorer = cls(saved.algorithm if algorithm is None else algorithm, **settings)
        except InputError as error:
            raise InputError(
                f"{path}: {error}; Colorer.load(path, algorithm) takes another algorithm"
            ) from None
        for number, batch in enumerate(saved.batches, 1):
            try:
                colorer._restore(batch)
            except (InputError, IllegalMove) as error:
                kind = LimitError if isinstance(error, LimitError) else InputError
                raise kind(f"{path}, batch {number}: {error}") from None
        if colorer._differs_from is not None:
            warnings.warn(f"{path}: {colorer._difference()}", stacklevel=2)
        return colorer

    def _restore(self, batch: SavedBatch) -> None:
        assert self._live is not None
        if len(batch.intervals) != len(batch.names) * self._promise.intervals:
            raise InputError("its names and its intervals differ in number")
        arrival = Arrival(
            *(list(map(decoded, part)) for part in (batch.names, batch.intervals, batch.edges))
        )
        reveal, axis = self._checked(arrival)
        played = Round(reveal, batch.colors)
        if not self._live.repeat(played):
            self._differs_from = self._differs_from or len(self._history) + 1
        self._keep(arrival, played, axis)

    def _checked(self, arrival: Arrival) -> tuple[Reveal, Axis | None]:
        """The usual mistakes are found here, in the user's terms, before the game is touched."""
        k = self._promise.k
        if arrival.names and len(self._history) == k:
            raise InputError(
                f"k={k} promised at most {counted(k, 'batch', 'batches')}, and this is one more"
            )
        new = numbered(arrival, self._vertices)
        if self._promise.intervals:
            return with_intervals(arrival, self._settings.closed, self._axis)
        return with_edges(arrival, self._vertices, new), None

    def _keep(self, arrival: Arrival, played: Round, axis: Axis | None) -> None:
        self._vertices.update(zip(arrival.names, count(len(self._vertices))))
        self._colors.update(zip(arrival.names, played.colors, strict=True))
        self._history.append((arrival, played))
        self._axis = axis

    def _rebuilt(self) -> LiveGame:
        """Neither the referee nor an algorithm can take a batch back, so both start afresh."""
        live = LiveGame(self._request, self._promise)
        differing = [
            at for at, (_, played) in enumerate(self._history, 1) if not live.repeat(played)
        ]
        if differing and self._differs_from is None:
            self._differs_from = differing[0]
            warnings.warn(self._difference(), stacklevel=3)
        return live

    def _difference(self) -> str:
        return (
            f"{self._player.name} would now color batch {self._differs_from} differently; every "
            "color already given is kept, and the algorithm's bounds no longer apply"
        )

    def _about(self, edge: tuple[int, int] | None, arrival: Arrival) -> str:
        if edge is None:
            return ""
        names = [*self._colors, *arrival.names]
        one, other = (brief(names[vertex]) for vertex in edge)
        return f" (vertex {edge[0]} is {one}, and {edge[1]} is {other})"

    def _contents(self) -> str:
        vertices = counted(len(self._colors), "vertex", "vertices")
        return f"{vertices} in {counted(len(self._history), 'batch', 'batches')}"
