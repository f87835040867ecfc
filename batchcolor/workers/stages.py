"""What runs inside a worker: playing a game, and scoring it."""

import os
import pickle
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ..engine.match import Match, Played
from ..engine.scoring import Problem, conclude, with_result
from ..game.board import Board
from ..game.claims import OpenClaim, left_open
from ..game.documents import Failure, Game
from ..game.record import NO_EVIDENCE, Record, unpack_board
from ..game.rerun import rerun
from ..offline.solution import Solution
from ..requests.game_request import GameRequest
from ..requests.venue import Venue
from .job import Job
from .journal import Journal
from .portable import unpacked
from .watch import JournalWatch

#: The match that this worker has just seated. Playing it then loads no player again.
_seated: dict[str, Match] = {}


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


def seat(journal: Journal, request: GameRequest, venue: Venue) -> Game:
    """Load the players, and return their game as it stands before the first batch."""
    watch = JournalWatch(journal, venue, request.move_seconds)
    return keep_seated(Match(request, venue, timer=watch.loading))


def keep_seated(match: Match) -> Game:
    _seated.clear()
    _seated[match.game.id] = match
    return match.game


def play(journal: Journal, packed_job: bytes) -> Scored | Unscored:
    job: Job = unpacked(packed_job)
    journal.clear()
    with suppress(OSError):
        os.chdir(job.folder)
    watch = JournalWatch(journal, job.venue, job.request.move_seconds)
    match = _seated.pop(job.game.id, None)
    match = match or Match(
        job.request, replace(job.venue, admitted=True), job.game.id, watch.loading
    )
    # The job may name its players with stubs for their bulky parameters.
    match.game = match.game.model_copy(
        update={"adversary": job.game.adversary, "algorithm": job.game.algorithm}
    )
    return wrap_up(match.run(watch), job.is_kept)


def wrap_up(played: Played, is_kept: bool = True) -> Scored | Unscored:
    """Score an ended game at once if that takes no search."""
    if played.game.status != "finished":
        return _scored(played)
    problem = Problem.of(played)
    if (solution := problem.solve_by_structure()) is None:
        return Unscored(problem.key, problem.graph_key, pickle.dumps(played, protocol=5))
    return _scored(played, solution, problem.graph_key, is_kept)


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


def _scored(
    played: Played, solution: Solution | None = None, graph: str | None = None, is_kept: bool = True
) -> Scored:
    if is_kept:
        record = conclude(played, solution)
    else:
        record = Record(with_result(played, solution)[0], (), NO_EVIDENCE)
    undecided = []
    if result := record.game.result:
        undecided = [
            left_open(claim, result.optimum.lower, result.optimum.upper)
            for (_, claim), bound in zip(played.claims, result.bounds, strict=True)
            if bound.holds is None
        ]
    return Scored(record, graph, played.board.seconds, tuple(undecided))
