"""`batchcolor.waves`: what it costs to decide in waves, on a user's own data."""

import os
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ..base.errors import InputError, LimitError, counted
from ..base.frames import data_frame
from ..base.progress import progress_lines
from ..base.schemas import Document, Form, validated
from ..engine.match import CannotPlay, Match, Watch
from ..engine.scoring import cost_of
from ..formats import Dataset, as_dataset
from ..game.board import Board
from ..game.documents import Bracket, Game, label
from ..game.rules import Objective
from ..game.source import Source
from ..graphs.arrays import Ints, distinct
from ..offline.solver import solve
from ..plugins import registry
from ..plugins.loading import is_foreign
from ..requests.game_request import (
    DEFAULT_OPTIMUM_SECONDS,
    GameRequest,
    MoveSeconds,
    OptimumSeconds,
    PlayerSpec,
    Seed,
)
from ..requests.specs import Spec, parse_spec
from ..requests.venue import Venue
from .one_game import play_request

DEFAULT_GAME_SECONDS = 30.0

_COUNTS = (1, 2, 5, 10, 20, 50, 100)


class WavesRequest(Form):
    algorithms: list[PlayerSpec] | None = Field(None, min_length=1)
    batches: list[Annotated[int, Field(ge=1)] | Literal["online"]] | None = Field(
        None, min_length=1
    )
    objective: Objective | None = None
    seed: Seed = 0
    game_seconds: MoveSeconds = DEFAULT_GAME_SECONDS
    optimum_seconds: OptimumSeconds = DEFAULT_OPTIMUM_SECONDS


class WaveRow(Document):
    batches: int
    algorithm: str
    cost: int
    #: None unless it is proved. `Waves.optimum` has its bracket.
    optimum: int | None
    distinct_colors: int


class Waves(Document):
    """One row for each number of waves and each algorithm that finished such a game."""

    rows: list[WaveRow]
    optimum: Bracket
    objective: Objective
    #: The data's own number of waves; None if it has no order of arrival.
    waves: int | None
    filename: str | None
    reading: str | None
    warnings: list[str]

    def costs(self) -> dict[str, dict[int, int]]:
        """By algorithm, the cheapest in the most waves first, and then by number of waves."""
        costs: dict[str, dict[int, int]] = {}
        for row in self.rows:
            costs.setdefault(row.algorithm, {})[row.batches] = row.cost
        return dict(
            sorted(costs.items(), key=lambda item: (-max(item[1]), [*item[1].values()][::-1]))
        )

    def to_pandas(self) -> Any:
        return data_frame([row.model_dump() for row in self.rows])

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """A Matplotlib figure, saved if there is a `path`."""
        from ..drawing.charts import saved
        from ..drawing.wave_plot import wave_plot

        measure = "sum of colors" if self.objective == "sum" else "rooms (largest color)"
        title = ": ".join(filter(None, (self.filename, self.reading)))
        title += "" if self.waves else "; no order of arrival, so cut by rows"
        return saved(wave_plot(self.costs(), self.optimum, measure, title), path)


def waves(
    data: Any,
    algorithms: Sequence[Any] | None = None,
    *,
    batches: Sequence[int | Literal["online"]] | None = None,
    objective: Objective | None = None,
    seed: int = 0,
    game_seconds: float = DEFAULT_GAME_SECONDS,
    optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS,
    **options: Any,
) -> Waves:
    """Play a file, graph, DataFrame or list in few and in many waves, merging consecutive ones.

    By default every installed algorithm plays that can, in 1, 2, 5, 10, … waves up to the data's
    own number. `options` say how to read the data: `batch_column` gives its order of arrival.
    """
    request = {
        "algorithms": [algorithms]
        if isinstance(algorithms, str) or callable(algorithms)
        else algorithms,
        "batches": [batches] if isinstance(batches, int | str) else batches,
        "objective": objective,
        "seed": seed,
        "game_seconds": game_seconds,
        "optimum_seconds": optimum_seconds,
    }
    return price(data, validated(WavesRequest, request), options)


def price(
    data: Any, request: WavesRequest, options: dict[str, Any], isolate: bool = False
) -> Waves:
    """With `isolate`, players that are not built in run in a worker, where they may hang or die."""
    dataset = as_dataset(data, **options)
    objective = request.objective or dataset.objective or "colors"
    sweep = _Sweep(dataset, request, objective, isolate, warnings=list(dataset.warnings))
    if dataset.batches is None:
        sweep.warnings.append(_no_arrival(data, dataset, options))
    counts = _counts(dataset, request.batches, sweep.warnings)
    with progress_lines(None) as note:
        for algorithm in request.algorithms or map(parse_spec, registry.names("algorithm")):
            note(f"playing {algorithm.name or 'your algorithm'}")
            sweep.play(algorithm, counts)
    best = solve(dataset.graph, objective, sweep.best, seconds=request.optimum_seconds)
    rows = [
        row.model_copy(update={"optimum": best.upper if best.exact else None}) for row in sweep.rows
    ]
    return Waves(
        rows=sorted(rows, key=lambda row: row.batches),
        optimum=Bracket(lower=best.lower, upper=best.upper, exact=best.exact, method=best.method),
        objective=objective,
        waves=dataset.batches.count if dataset.batches else None,
        filename=dataset.source.filename,
        reading=dataset.source.reading,
        warnings=sweep.warnings,
    )


def _no_arrival(data: Any, dataset: Dataset, options: dict[str, Any]) -> str:
    """The columns that it suggests have been tried."""
    warning = "the data has no order of arrival, so the waves are equal runs of its rows"
    intervals = dataset.graph.intervals
    if intervals is not None and (intervals.lo[1:] >= intervals.lo[:-1]).all():
        warning += "; those are sorted by start, an order in which waves cost First-Fit nothing"
    usable = []
    for column in dataset.source.spare_columns[:3]:
        try:
            as_dataset(data, **options | {"batch_column": column})
        except InputError:
            continue
        usable.append(f"batch_column={column}")
    return warning + (f"; to order them by a column, give {' or '.join(usable)}" if usable else "")


def _counts(
    dataset: Dataset, asked: list[int | Literal["online"]] | None, warnings: list[str]
) -> list[int | Literal["online"]]:
    """The values of replay's `batches`, in rising order, no two of which give the same game."""
    size = max(dataset.graph.size, 1)
    most = max(dataset.batches.count, 1) if dataset.batches else size
    if asked is None:
        return sorted(
            {count for count in (*_COUNTS, *range(1, most * (most <= 8)), most) if count <= most}
        )
    numbers = [count for count in asked if count != "online"]
    if max(numbers, default=0) > most:
        warnings.append(f"the data has at most {counted(most, 'wave')}, so no more are played")
    counts: list[int | Literal["online"]] = [*sorted({min(count, most) for count in numbers})]
    return [*counts, "online"] if "online" in asked and size not in counts else counts


class _OutOfTime(Exception):
    pass


@dataclass
class _Stopwatch(Watch):
    deadline: float

    def turn(self, role: str, board: Board) -> None:
        if role == "adversary" and board.moves and time.monotonic() > self.deadline:
            raise _OutOfTime


@dataclass
class _Sweep:
    dataset: Dataset
    request: WavesRequest
    objective: Objective
    isolate: bool
    warnings: list[str]
    rows: list[WaveRow] = field(default_factory=list)
    #: The cheapest coloring so far, if any, in the data's own order. The optimum is no dearer.
    best: tuple[Ints, ...] = ()

    def play(self, algorithm: Spec, counts: list[int | Literal["online"]]) -> None:
        """An algorithm that fails, or is too slow, is not tried in more waves."""
        name, named = label(algorithm.name, algorithm.params), self.request.algorithms is not None
        taken = {row.algorithm for row in self.rows}
        for count in counts:
            where = "online" if count == "online" else f"in {counted(count, 'wave')}"
            try:
                game, colors, batches = self._game(algorithm, count)
            except _OutOfTime:
                limit = f"game_seconds={self.request.game_seconds:g}"
                self.warnings.append(f"{name or 'an algorithm'} was stopped {where}, at {limit}")
                return
            except CannotPlay as error:
                self.warnings += [f"{where}, {error}"] if named else []
                return
            except InputError as error:
                if named or isinstance(error, LimitError):
                    raise
                self.warnings.append(f"{name} is left out: {error}")
                return
            assert game.algorithm is not None
            name = algorithm.label or label(game.algorithm.name, algorithm.params)
            name = f"{name} #{len(taken) + 1}" if name in taken else name
            if game.failure is not None:
                self.warnings.append(f"{name} has no result {where}: {game.failure.detail}")
                return
            cost = cost_of(colors, self.objective)
            if not self.best or cost < cost_of(self.best[0], self.objective):
                self.best = (colors,)
            self.rows.append(
                WaveRow(
                    batches=batches,
                    algorithm=name,
                    cost=cost,
                    optimum=None,
                    distinct_colors=len(distinct(colors)),
                )
            )

    def _game(self, algorithm: Spec, count: int | str) -> tuple[Game, Ints, int]:
        """The game, its colors in the data's own order, and its number of batches."""
        bare = replace(self.dataset, names=None, source=Source())
        request = GameRequest(
            adversary=Spec("replay", {"graph": bare, "batches": count}),
            algorithm=algorithm,
            objective=self.objective,
            seed=self.request.seed,
            move_seconds=self.request.game_seconds,
            optimum_seconds=0,
        )
        if algorithm.kind == "remote" or (self.isolate and is_foreign("algorithm", algorithm)):
            record = play_request(request, isolated=algorithm.kind != "remote")
            colors = np.array(record.coloring().columns({})["color"], np.int32)
            return record.game, colors, record.board().batches
        played = Match(request, Venue()).run(
            _Stopwatch(time.monotonic() + self.request.game_seconds)
        )
        colors, origin = played.board.colors, played.hints.origin
        return (
            played.game,
            colors if origin is None else colors[origin.argsort()],
            played.board.batches,
        )
