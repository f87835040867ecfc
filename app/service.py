"""A running server's jobs, from start to clean shutdown."""

import time
from collections.abc import Callable
from contextlib import suppress
from threading import Thread

from batchcolor.tournament.result import Tournament
from batchcolor.workers.process import Cancelled

from .jobs.arena import Arena, log
from .jobs.automatic import AutomaticGames
from .jobs.interactive import InteractiveGames
from .jobs.tournaments import Tournaments
from .refusals import Forbidden, Unavailable
from .settings import Caller, Settings


class Service:
    def __init__(self, settings: Settings) -> None:
        self.arena = Arena(settings)
        self.automatic = AutomaticGames(self.arena)
        self.interactive = InteractiveGames(self.arena)
        self.tournaments = Tournaments(self.arena)
        #: Whether the latest heartbeat reached the store.
        self.healthy = True
        self._chores: list[Thread] = []

    def start(self) -> None:
        self.arena.replica.beat()
        # The heartbeat has a thread of its own, so that no slow chore makes this replica look dead.
        for seconds, chore in (
            (2.0, self._beat),
            (1.0, self._reconcile),
            (0.5, self.interactive.expire_overdue),
        ):
            self._chores.append(Thread(target=self._repeat, args=(seconds, chore), daemon=True))
            self._chores[-1].start()
        Thread(target=self._warm_up, daemon=True).start()

    def stop(self) -> None:
        """Open games and tournaments stay open, for the next server to take up at once."""
        self.arena.stopping.set()
        deadline = time.monotonic() + 5
        for thread in self._chores:
            thread.join(max(deadline - time.monotonic(), 0))
        threads = self.automatic.background.stop() + self.tournaments.background.stop()
        self.arena.pool.close()
        self.interactive.close()
        for thread in threads:
            thread.join(max(deadline - time.monotonic(), 0))
        with suppress(Unavailable):
            self.arena.replica.leave()
        self.arena.database.close()

    def end_game(self, game_id: str, caller: Caller) -> bytes:
        """Resign an interactive game or cancel another, and return its document."""
        _check_owner(self.arena.games.owner(game_id), caller)
        if self.arena.games.waiting(game_id).token_digest is None:
            self.automatic.cancel(game_id)
        else:
            self.interactive.resign(game_id, caller)
        return self.arena.games.document(game_id)

    def cancel_tournament(self, tournament_id: str, caller: Caller) -> Tournament:
        _check_owner(self.arena.tournaments.owner(tournament_id), caller)
        return self.tournaments.cancel(tournament_id)

    def _beat(self) -> None:
        try:
            self.arena.replica.beat()
        except Unavailable:
            self.healthy = False
        else:
            self.healthy = True

    def _reconcile(self) -> None:
        self.automatic.background.reconcile()
        self.tournaments.background.reconcile()

    def _warm_up(self) -> None:
        with suppress(Cancelled), self.arena.pool.worker():
            pass

    def _repeat(self, seconds: float, chore: Callable[[], None]) -> None:
        while not self.arena.stopping.is_set():
            try:
                with suppress(Unavailable, Cancelled):
                    chore()
            except Exception:
                log.exception("a chore failed")
            self.arena.stopping.wait(seconds)


def _check_owner(owner: str, caller: Caller) -> None:
    if not caller.admin and caller.name != owner:
        raise Forbidden("only the key that started this, or an admin's, may end it")
