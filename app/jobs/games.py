"""What callers may do with a game once it exists, whoever plays it."""

import json

from batchcolor.drawing import Panel

from ..settings import Caller
from ..store.games import Games
from . import computations
from .automatic import AutomaticGames
from .interactive import InteractiveGames
from .workers import Workers


class StoredGames:
    """Each method gives the body of an answer."""

    def __init__(
        self,
        games: Games,
        workers: Workers,
        automatic: AutomaticGames,
        interactive: InteractiveGames,
    ) -> None:
        self._games, self._workers = games, workers
        self._automatic, self._interactive = automatic, interactive

    def document(self, game_id: str) -> bytes:
        return self._games.document(game_id)

    def page(self, filters: dict[str, str], cursor: str | None, limit: int) -> str:
        documents, after = self._games.page(filters, cursor, limit)
        page = {"items": list(map(json.loads, documents)), "next_cursor": after}
        return json.dumps(page, separators=(",", ":"), ensure_ascii=False)

    def end(self, game_id: str, caller: Caller) -> bytes:
        """Resign a game of posted moves, or cancel any other."""
        caller.check_may_end(self._games.owner(game_id))
        if self._games.waiting(game_id).token_digest is None:
            self._automatic.cancel(game_id)
        else:
            self._interactive.resign(game_id, caller)
        return self.document(game_id)

    def transcript(self, game_id: str) -> bytes:
        return self._workers.compute(computations.transcript_json, self._games.record(game_id))

    def coloring_csv(self, game_id: str) -> str:
        return self._workers.compute(computations.coloring_csv, self._games.record(game_id))

    def figure(self, game_id: str, panel: Panel | None) -> str:
        return self._workers.compute(computations.figure, self._games.record(game_id), panel)
