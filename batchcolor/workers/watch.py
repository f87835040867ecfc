"""The deadline of each turn in a worker."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..engine.match import Watch
from ..game.board import Board
from ..game.rules import Role
from ..requests.game_request import DEFAULT_MOVE_SECONDS
from ..requests.specs import Spec
from ..requests.venue import Venue
from .journal import Journal, Turn

#: A late move forfeits once it returns. This much later, it is not waited for.
_GRACE_SECONDS = 0.5


class JournalWatch(Watch):
    def __init__(
        self, journal: Journal, venue: Venue, move_seconds: float | None, keep_rounds: bool = True
    ) -> None:
        move_seconds = move_seconds or DEFAULT_MOVE_SECONDS
        self._journal, self._keep_rounds = journal, keep_rounds
        self._load_seconds = max(venue.limits.load_seconds, move_seconds)
        self._seconds = {
            "adversary": venue.limits.adversary_seconds + _GRACE_SECONDS,
            "algorithm": move_seconds + _GRACE_SECONDS,
            "referee": venue.limits.patience,
        }

    @contextmanager
    def loading(self, role: Role, player: Spec) -> Iterator[None]:
        self._journal.note(f"{player.file}:{player.name}" if player.file else player.name)
        self._journal.begin(role, self._load_seconds)
        yield
        self._journal.begin("referee", self._seconds["referee"])

    def turn(self, role: Turn, board: Board) -> None:
        if self._keep_rounds:
            self._journal.catch_up(board)
        self._journal.begin(role, self._seconds[role], board.moves + 1)
