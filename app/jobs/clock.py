"""Decides when a posted move is late. A server's downtime is not on the player's clock.

The replica that showed a batch keeps that turn's clock. If it has died, or lost the database,
since then, the player may have been unable to move, and has `absence_seconds` more.
"""

import time

from ..store.games import Waiting
from ..store.work import BEAT_SECONDS, Replica

#: A move that came in time may take this long to reach its game, so no turn expires sooner.
GRACE_SECONDS = 1.0


class Clock:
    def __init__(self, replica: Replica, absence_seconds: float) -> None:
        self._replica, self._absence_seconds = replica, absence_seconds

    def is_late(self, turn: Waiting, arrival: float) -> bool:
        deadline = turn.shown + turn.allowed
        if arrival <= deadline:
            return False
        return arrival > self._last_chance(turn) or self._ran_until(turn, deadline)

    def has_expired(self, turn: Waiting) -> bool:
        """Whether this replica should end the turn, though no move has come."""
        return not self.is_kept_elsewhere(turn) and self.is_late(turn, time.time() - GRACE_SECONDS)

    def is_kept_elsewhere(self, turn: Waiting) -> bool:
        """Then only that replica may end the turn: it may be judging a move that was in time."""
        is_ours = turn.replica == self._replica.id
        return not is_ours and self._replica.last_seen(turn.replica) is not None

    def _last_chance(self, turn: Waiting) -> float:
        return max(turn.shown + turn.allowed, self._replica.steady_since) + self._absence_seconds

    def _ran_until(self, turn: Waiting, deadline: float) -> bool:
        """Whether the turn's server was there to take a move for all of its time."""
        if self._replica.steady_since > turn.shown:
            return False
        if turn.replica == self._replica.id:
            return True
        # Another replica shows that it was by its next heartbeat.
        while (seen := self._replica.last_seen(turn.replica)) is not None:
            if seen >= deadline:
                return True
            if time.time() > deadline + 1.5 * BEAT_SECONDS:
                break
            time.sleep(0.1)
        return False
