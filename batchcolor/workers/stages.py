"""What runs inside a worker: playing a game, and scoring it."""

import os
import pickle
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ..board import Board
from ..claims import OpenClaim, left_open
from ..context import Context
from ..game import Failure, Game
from ..match import Match, Played, Watch
from ..optimum.solution import Solution
from ..record import Record, unpack_board
from ..request import GameRequest
from ..rerun import rerun
from ..scoring import Problem, conclude
from .journal import Journal, Turn
from .portable import portable, unpacked

#: A late move forfeits once it returns. This much later, it is not waited for.
_GRACE_SECONDS = 0.5


@dataclass(frozen=True)
class Job:
    """A game to be played. Its request has a seed, and has been seated once without error."""

    request: GameRequest
    #: As it stands before the first batch.
    game: Game
    context: Context
    #: Where the request's relative file names start.
    folder: Path = field(default_factory=Path.cwd)

    @cached_property
    def packed(self) -> bytes:
        """For a worker, with any functions from a script or a notebook."""
        return portable(self)

    @property
    def patience(self) -> float:
        """How long any step may take that has no deadline of its own."""
        return 5 * self.context.limits.adversary_seconds


@dataclass(frozen=True)
class Scored:
    record: Record
    #: Of the game's `Problem`; None if the game did not finish.
    graph_key: str | None
    #: For each move, so that a tournament need not unpack the rounds to learn them.
    seconds: Sequence[float]
    undecided: tuple[OpenClaim, ...] = ()


@dataclass(frozen=True)
class Unscored:
    """A finished game whose optimum takes a search, unless it is known already."""

    #: Both of its `Problem`.
    key: str
    graph_key: str
    #: A pickled `Played`, which only workers open.
    played: bytes


class JournalWatch(Watch):
    def __init__(self, journal: Journal, job: Job, keep_rounds: bool = True) -> None:
        self._journal, self._keep_rounds = journal, keep_rounds
        self._seconds = {
            "adversary": job.context.limits.adversary_seconds + _GRACE_SECONDS,
            "algorithm": (job.game.rules.move_seconds or 0) + _GRACE_SECONDS,
            "referee": job.patience,
        }

    def turn(self, side: Turn, board: Board) -> None:
        if self._keep_rounds:
            self._journal.catch_up(board)
        self._journal.begin(side, self._seconds[side], board.moves + 1)


def play(journal: Journal, packed_job: bytes) -> Scored | Unscored:
    job: Job = unpacked(packed_job)
    journal.clear()
    with suppress(OSError):
        os.chdir(job.folder)
    match = Match(job.request, job.context, job.game.id)
    return wrap_up(match.run(JournalWatch(journal, job)))


def wrap_up(played: Played) -> Scored | Unscored:
    """Score an ended game at once if that takes no search."""
    if played.game.status != "finished":
        return _scored(played)
    problem = Problem.of(played)
    if (solution := problem.solve_by_structure()) is None:
        return Unscored(problem.key, problem.graph_key, pickle.dumps(played, protocol=5))
    return _scored(played, solution, problem.graph_key)


def score(
    journal: Journal, game: Unscored, known: Solution | None, budget: dict[str, float]
) -> tuple[Scored, Solution]:
    played: Played = pickle.loads(game.played)
    solution = known or Problem.of(played).solve(**budget)
    return _scored(played, solution, game.graph_key), solution


def forfeit(journal: Journal, game: Game, rounds: tuple[bytes, ...], failure: Failure) -> Scored:
    """End a game against an algorithm that is gone, once the adversary is found blameless."""
    referee = rerun(unpack_board(game, rounds), game.rules)
    if referee.status != "aborted":
        referee.forfeit(failure)
    ended = game.model_copy(update={"status": referee.status, "failure": referee.failure})
    return _scored(Played(ended, referee.board))


def aborted(game: Game, failure: Failure, board: Board | None = None) -> Scored:
    ended = game.model_copy(update={"status": "aborted", "failure": failure})
    return _scored(Played(ended, board or unpack_board(game, ())))


def _scored(played: Played, solution: Solution | None = None, graph: str | None = None) -> Scored:
    record, undecided = conclude(played, solution), []
    if result := record.game.result:
        undecided = [
            left_open(claim, result.optimum.lower, result.optimum.upper)
            for (_, claim), bound in zip(played.claims, result.bounds, strict=True)
            if bound.holds is None
        ]
    return Scored(record, graph, played.board.seconds, tuple(undecided))
