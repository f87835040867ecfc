"""Tries a contest's adversaries before it opens, so that no entrant finds their faults first."""

from batchcolor.base.errors import InputError
from batchcolor.contests.request import ContestRequest
from batchcolor.engine.match import Match
from batchcolor.game.board import Board
from batchcolor.requests.specs import Spec
from batchcolor.requests.venue import Venue

from .live_games import same_batch


def rehearse(request: ContestRequest, labels: list[str], venue: Venue) -> list[str]:
    """First-Fit plays each adversary twice, in a worker. Gives the warnings for the teacher."""
    request = request.model_copy(update={"move_seconds": venue.limits.patience})
    warnings = []
    for position, label in enumerate(labels):
        one, other = (_play(request, position, label, venue) for _ in range(2))
        if one.batches == other.batches and all(
            same_batch(one, other, index) for index in range(1, one.batches + 1)
        ):
            warnings.append(
                f"{label} showed the same graph with two seeds, so entrants can learn it by heart"
            )
    return warnings


def _play(request: ContestRequest, position: int, label: str, venue: Venue) -> Board:
    played = Match(request.game(position, Spec("first-fit")), venue).run()
    if failure := played.game.failure:
        raise InputError(f"a trial game against {label} did not finish: {failure.detail}")
    # First-Fit does without the overlaps of intervals, but an entrant is sent them all as edges.
    venue.limits.check("edges", played.board.graph().edge_count, label)
    return played.board
