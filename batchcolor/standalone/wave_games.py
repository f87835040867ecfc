"""Plays the games of `batchcolor.waves`, and keeps their costs."""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from random import Random
from traceback import walk_stack
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
from pydantic import Field, PlainValidator

from ..base.clock import is_loading, player_time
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
#: How often the clock is looked at during a move.
_TICK_SECONDS = 0.1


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
    shuffles: Annotated[int, Field(ge=0, le=1000)] | None = None
    progress: bool | None = None


class _OutOfTime(BaseException):
    """No `Exception`, so that neither a player nor the referee takes it for a crash."""


class _Stopwatch(Watch):
    def __init__(self, seconds: float, note: Callable[[int], None]) -> None:
        self._deadline, self._note = player_time() + seconds, note

    def turn(self, role: str, board: Board) -> None:
        if role == "adversary" and board.moves:
            self.check()
            if board.moves < 100 or not board.moves % 100:
                self._note(board.moves)

    def check(self, *_: object) -> None:
        if is_loading() or player_time() <= self._deadline:
            return
        # A module that is left half imported could fail the games to come.
        if not any(
            "importlib" in frame.f_code.co_filename for frame, _ in walk_stack(sys._getframe())
        ):
            raise _OutOfTime

    @contextmanager
    def interrupting(self) -> Iterator[None]:
        """Look at the clock within a move too, where this thread can have an alarm."""
        if (
            not hasattr(signal, "setitimer")
            or threading.current_thread() != threading.main_thread()
        ):
            yield
            return
        began, handler = time.monotonic(), signal.signal(signal.SIGALRM, self.check)
        pending, interval = signal.setitimer(signal.ITIMER_REAL, _TICK_SECONDS, _TICK_SECONDS)
        try:
            yield
        finally:
            self._deadline = math.inf
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)
            if pending:  # The caller's own alarm rings late, but it rings.
                left = max(pending - (time.monotonic() - began), 0.001)
                signal.setitimer(signal.ITIMER_REAL, left, interval)


@dataclass
class Sweep:
    dataset: Dataset
    request: WavesRequest
    objective: Objective
    isolate: bool
    warnings: list[str]
    note: Callable[[str], None]
    rows: list[WaveRow] = field(default_factory=list)
    spreads: dict[str, tuple[int, int]] = field(default_factory=dict)
    #: The cheapest coloring so far, if any, in the data's own order. The optimum is no dearer.
    best: tuple[Ints, ...] = ()

    def play(self, algorithm: Spec, counts: list[Count], shuffles: int) -> None:
        """An algorithm that fails, or is too slow, is not tried in more waves."""
        own = getattr(algorithm.target, "__name__", "your algorithm")
        name = algorithm.label or label(algorithm.name or own, algorithm.params)
        named = self.request.algorithms is not None
        taken = {row.algorithm for row in self.rows}
        for count in counts:
            where = "online" if count == "online" else f"in {counted(count, 'wave')}"
            doing = f"{name} {where}"
            try:
                game, colors, batches = self._game(
                    algorithm, count, doing, self.request.game_seconds
                )
            except _OutOfTime:
                limit = f"game_seconds={self.request.game_seconds:g}"
                self.warnings.append(f"{name} was stopped {where}, at {limit}")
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
            cost = self._cost(colors)
            if count == counts[-1] and (
                others := self._shuffled(algorithm, count, doing, shuffles)
            ):
                self.spreads[name] = min(cost, *others), max(cost, *others)
            self.rows.append(
                WaveRow(
                    batches=batches,
                    algorithm=name,
                    cost=cost,
                    optimum=None,
                    distinct_colors=len(distinct(colors)),
                )
            )

    def _cost(self, colors: Ints) -> int:
        cost = cost_of(colors, self.objective)
        if not self.best or cost < cost_of(self.best[0], self.objective):
            self.best = (colors,)
        return cost

    def _shuffled(self, algorithm: Spec, count: Count, doing: str, shuffles: int) -> list[int]:
        """The costs when rows that arrive together change places. They share one game's time."""
        waves, times = self.dataset.batches, self.dataset.arrival_times()
        times = times if waves is None or count == "online" else waves.of
        if times is None or len(distinct(times)) == len(times):
            return []
        rng, costs = Random(self.request.seed), []
        deadline = player_time() + self.request.game_seconds
        for number in range(1, shuffles + 1):
            lots = np.frombuffer(rng.randbytes(8 * len(times)), "<u8")
            order = np.empty(len(times), np.int64)
            order[np.argsort(times, kind="stable")] = np.lexsort((lots, times))
            shuffle = f"{doing}, shuffle {number} of {shuffles}"
            try:
                game, colors, _ = self._game(
                    algorithm, count, shuffle, deadline - player_time(), order
                )
            except _OutOfTime:
                self.warnings.append(f"{shuffle}, was stopped at game_seconds")
                break
            if game.failure is not None:
                self.warnings.append(f"{shuffle}, has no result: {game.failure.detail}")
                break
            costs.append(self._cost(colors[np.argsort(order)]))
        return costs

    def _game(
        self, algorithm: Spec, count: Count, doing: str, seconds: float, order: Ints | None = None
    ) -> tuple[Game, Ints, int]:
        """The game on the rows in `order`, their colors, and its number of batches."""
        if seconds <= 0:
            raise _OutOfTime
        self.note(doing)
        bare = replace(self.dataset, names=None, source=Source())
        if order is not None and bare.batches is not None:
            times = None if bare.batches.times is None else bare.batches.times[order]
            waves = replace(bare.batches, of=bare.batches.of[order], times=times)
            bare = replace(bare, graph=bare.graph.relabeled(np.argsort(order)), batches=waves)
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
        match = Match(request, Venue())
        of_all = f" of {match.rules.k:,}" if match.rules.k else ""
        stopwatch = _Stopwatch(seconds, lambda done: self.note(f"{doing}: {done:,}{of_all} done"))
        with stopwatch.interrupting():
            played = match.run(stopwatch)
        board, origin = played.board, played.hints.origin
        colors = board.colors if origin is None else board.colors[origin.argsort()]
        return played.game, colors, board.batches
