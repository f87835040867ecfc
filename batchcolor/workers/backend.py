"""Runs the stages of a game in this machine's workers, and gives a verdict when one is lost."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, Protocol, TypeVar

from ..base.errors import InputError
from ..engine.match import OutOfReach
from ..game.board import Board
from ..game.documents import Failure, Game
from ..game.failures import adversary_failure
from ..game.record import unpack_board
from ..offline.solution import Solution
from ..requests.game_request import GameRequest
from ..requests.venue import Venue
from . import stages
from .job import Job
from .process import Signal, Worker, WorkerLost
from .stages import Scored, Unscored

_Result = TypeVar("_Result")
#: The reason of a game that never began, since its remote adversary did not answer.
OUT_OF_REACH = "out-of-reach"
_LOAD_LIMIT = " (the limit is BATCHCOLOR_MAX_LOAD_SECONDS, or move_seconds if that is longer)"


class Backend(Protocol):
    """Each method blocks until it is done, and raises `Cancelled` soon after `cancel` is set."""

    def play(self, job: Job, cancel: Signal | None) -> Scored | Unscored: ...

    def score(
        self,
        game: Unscored,
        known: Solution | None,
        budget: dict[str, float],
        seconds: float,
        cancel: Signal | None,
    ) -> tuple[Scored, Solution] | None:
        """None if the worker died or took over `seconds`."""

    def close(self) -> None: ...


class Lender(Protocol):
    """A `Pool`, or someone's share of one."""

    def worker(self) -> AbstractContextManager[Worker]: ...

    def close(self) -> None: ...


class LocalBackend:
    def __init__(self, pool: Lender) -> None:
        self._pool = pool

    def seat(self, request: GameRequest, venue: Venue) -> Job:
        """Load the players in a worker, which keeps them for the game if it plays that next."""
        return Job(request, self.load(stages.seat, request, venue, venue=venue), venue)

    def load(self, function: Callable[..., _Result], *args: Any, venue: Venue) -> _Result:
        """Run a function that loads players. One that hangs or dies there is bad input."""
        with self._pool.worker() as worker:
            try:
                return worker.call(function, *args, seconds=venue.limits.patience)
            except WorkerLost as lost:
                who = "a player" if lost.moment.turn == "referee" else worker.journal.last_note()
                limit = _LOAD_LIMIT if lost.moment.overdue else ""
                raise InputError(f"{who} does not load: {lost}{limit}") from None

    def play(self, job: Job, cancel: Signal | None) -> Scored | Unscored:
        with self._pool.worker() as worker:
            try:
                seconds = job.venue.limits.patience
                return worker.call(stages.play, job.packed, seconds=seconds, cancel=cancel)
            except InputError as error:
                reason = OUT_OF_REACH if isinstance(error, OutOfReach) else None
                failure = Failure(kind="refused", reason=reason, detail=str(error))
                return stages.aborted(job.game, failure)
            except WorkerLost as lost:
                board = unpack_board(job.game, ())
                if lost.moment.batch:
                    worker.journal.recover(board)
                return self.after_loss(lost, job.game, board)

    def after_loss(self, lost: WorkerLost, game: Game, board: Board) -> Scored:
        """End a game against whoever had the turn. The board has the rounds played until then."""
        failure = _blame(lost)
        if lost.moment.turn == "algorithm":
            return self.forfeit(game, (board.pack(),), failure)
        return stages.aborted(game, failure, board)

    def forfeit(self, game: Game, rounds: tuple[bytes, ...], failure: Failure) -> Scored:
        with self._pool.worker() as worker:
            return worker.call(stages.forfeit, game, rounds, failure)

    def score(
        self,
        game: Unscored,
        known: Solution | None,
        budget: dict[str, float],
        seconds: float,
        cancel: Signal | None,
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


def loss_kind(lost: WorkerLost) -> str:
    """The kind of failure of the player whose turn it was."""
    return "timeout" if lost.moment.overdue else "crashed"


def _blame(lost: WorkerLost) -> Failure:
    turn, batch, seconds, _ = lost.moment
    if turn == "referee":
        return Failure(kind="internal", detail=f"the referee was lost: {lost}")
    failure = Failure(
        kind=loss_kind(lost),
        batch=batch or None,
        detail=str(lost) if batch else f"it does not load: {lost}",
        seconds=seconds,
    )
    return adversary_failure(failure) if turn == "adversary" else failure
