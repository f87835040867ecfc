"""Plays the games of `batchcolor.waves`, and keeps their costs."""

import time
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
from pydantic import Field, PlainValidator

from ..base.errors import InputError, LimitError, brief, counted
from ..base.schemas import Form
from ..engine.match import CannotPlay, Match, Watch
from ..engine.scoring import cost_of
from ..formats import Dataset
from ..game.board import Board
from ..game.documents import Game, label
from ..game.rules import Objective
from ..game.source import Source
from ..graphs.arrays import Ints, distinct
from ..graphs.graph import is_integer
from ..plugins.loading import is_foreign
from ..requests.game_request import (
    DEFAULT_OPTIMUM_SECONDS,
    GameRequest,
    MoveSeconds,
    OptimumSeconds,
    PlayerSpec,
    Seed,
)
from ..requests.specs import Spec
from ..requests.venue import Venue
from .one_game import play_request
from .wave_results import WaveRow

DEFAULT_GAME_SECONDS = 30.0


def _count(given: Any) -> Any:
    if is_integer(given) and given > 0:
        return int(given)
    if given == "online":
        return given
    raise ValueError(f'give a number of waves or "online", not {brief(given)}')


Count: TypeAlias = Annotated[int | Literal["online"], PlainValidator(_count)]


class WavesRequest(Form):
    algorithms: list[PlayerSpec] | None = Field(None, min_length=1)
    batches: list[Count] | None = Field(None, min_length=1)
    objective: Objective | None = None
    seed: Seed = 0
    game_seconds: MoveSeconds = DEFAULT_GAME_SECONDS
    optimum_seconds: OptimumSeconds = DEFAULT_OPTIMUM_SECONDS


class _OutOfTime(Exception):
    pass


@dataclass
class _Stopwatch(Watch):
    deadline: float

    def turn(self, role: str, board: Board) -> None:
        if role == "adversary" and board.moves and time.monotonic() > self.deadline:
            raise _OutOfTime


@dataclass
class Sweep:
    dataset: Dataset
    request: WavesRequest
    objective: Objective
    isolate: bool
    warnings: list[str]
    rows: list[WaveRow] = field(default_factory=list)
    #: The cheapest coloring so far, if any, in the data's own order. The optimum is no dearer.
    best: tuple[Ints, ...] = ()

    def play(self, algorithm: Spec, counts: list[Count]) -> None:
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
        stopwatch = _Stopwatch(time.monotonic() + self.request.game_seconds)
        played = Match(request, Venue()).run(stopwatch)
        board, origin = played.board, played.hints.origin
        colors = board.colors if origin is None else board.colors[origin.argsort()]
        return played.game, colors, board.batches
