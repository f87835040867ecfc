"""Puts an ended game on record: in the store, the metrics and the log."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event
from typing import TypeVar

from batchcolor.engine.ending import end_game
from batchcolor.game.documents import Game
from batchcolor.requests.game_request import GameRequest
from batchcolor.requests.venue import Venue
from batchcolor.workers.process import Cancelled

from ..metrics import Metrics
from ..refusals import Conflict, Unavailable

log = logging.getLogger("batchcolor")
_Result = TypeVar("_Result")


class Recorder:
    def __init__(self, metrics: Metrics, venue: Venue) -> None:
        self._metrics, self._venue = metrics, venue

    def end(self, request: GameRequest, game: Game, store: Callable[[], bool]) -> bool:
        """End a single game. False if `store` finds that it has ended in another way."""
        return end_game(request, game, self._venue, keep=lambda: self.keep(game, store))

    def keep(self, game: Game, store: Callable[[], bool]) -> bool:
        """Count and log a game, provided that `store` accepts it."""
        if not store():
            return False
        self._metrics.games.labels(game.status).inc()
        cause = f" failure={game.failure.kind}" if game.failure else ""
        log.info("game=%s status=%s%s", game.id, game.status, cause)
        for bound in game.result.bounds if game.result else ():
            if bound.holds is False:
                self._metrics.false_claims.inc()
                log.warning("game=%s refutes a claim of its %s", game.id, bound.player)
        return True


def persist(write: Callable[[], _Result], cancel: Event) -> _Result:
    """Keep trying a write, so that finished work outlasts a full disk or a lost database."""
    while True:
        try:
            return write()
        except Unavailable:
            if cancel.wait(1):
                raise Cancelled from None


@contextmanager
def logged(what: str) -> Iterator[None]:
    """For one step of a loop that must go on. Work that was refused is tried again later."""
    try:
        yield
    except (Cancelled, Conflict, Unavailable):
        pass
    except Exception:
        log.exception(what)
