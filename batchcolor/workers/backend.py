"""Runs the stages of a game in this machine's workers, and gives a verdict when one is lost."""

from threading import Event
from typing import Protocol

from ..errors import InputError
from ..game import Failure, Game
from ..optimum.solution import Solution
from ..record import unpack_board
from . import stages
from .process import Pool, WorkerLost
from .stages import Job, Scored, Unscored


class Backend(Protocol):
    """Each method blocks until it is done, and raises `Cancelled` soon after `cancel` is set."""

    def play(self, job: Job, cancel: Event | None) -> Scored | Unscored: ...

    def score(
        self,
        game: Unscored,
        known: Solution | None,
        budget: dict[str, float],
        seconds: float,
        cancel: Event | None,
    ) -> tuple[Scored, Solution] | None:
        """None if the worker died or took over `seconds`."""

    def close(self) -> None: ...


class LocalBackend:
    def __init__(self, pool: Pool) -> None:
        self._pool = pool

    def play(self, job: Job, cancel: Event | None) -> Scored | Unscored:
        with self._pool.worker() as worker:
            try:
                return worker.call(stages.play, job.packed, seconds=job.patience, cancel=cancel)
            except InputError as error:
                return stages.aborted(job.game, Failure(kind="refused", detail=str(error)))
            except WorkerLost as lost:
                turn, failure = lost.moment.turn, lost.failure
                board = unpack_board(job.game, ())
                if lost.moment.batch:
                    worker.journal.recover(board)
        if turn != "algorithm":
            return stages.aborted(job.game, failure, board)
        return self.forfeit(job.game, (board.pack(),), failure)

    def forfeit(self, game: Game, rounds: tuple[bytes, ...], failure: Failure) -> Scored:
        with self._pool.worker() as worker:
            return worker.call(stages.forfeit, game, rounds, failure)

    def score(
        self,
        game: Unscored,
        known: Solution | None,
        budget: dict[str, float],
        seconds: float,
        cancel: Event | None,
    ) -> tuple[Scored, Solution] | None:
        with self._pool.worker() as worker:
            try:
                return worker.call(
                    stages.score, game, known, budget, seconds=seconds, cancel=cancel
                )
            except WorkerLost:
                return None

    def close(self) -> None:
        self._pool.close()
