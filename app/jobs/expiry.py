"""Ends the games of posted moves whose time has run out."""

import time
from collections import defaultdict
from threading import Thread

from ..store.games import Games
from .clock import GRACE_SECONDS
from .interactive import InteractiveGames
from .recording import logged
from .workers import share_name


class Expiry:
    """Each share's games have a thread, so that one's huge or broken games delay no other's."""

    def __init__(self, games: Games, interactive: InteractiveGames) -> None:
        self._games, self._interactive = games, interactive
        self._threads: dict[str, Thread] = {}

    def run(self) -> None:
        self._threads = {share: t for share, t in self._threads.items() if t.is_alive()}
        overdue: defaultdict[str, list[str]] = defaultdict(list)
        for game_id, owner, entry in self._games.overdue(time.time() - GRACE_SECONDS):
            overdue[share_name(owner, entry)].append(game_id)
        for share in overdue.keys() - self._threads.keys():
            self._threads[share] = Thread(target=self._expire, args=[overdue[share]], daemon=True)
            self._threads[share].start()

    def _expire(self, game_ids: list[str]) -> None:
        for game_id in game_ids:
            with logged(f"game={game_id} failed to expire"):
                self._interactive.expire_if_due(game_id)
