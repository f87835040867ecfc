"""What callers may do with a game once it exists, whoever plays it."""

import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from batchcolor.drawing import Panel, figure_svg
from batchcolor.formats.export import coloring_csv_of
from batchcolor.game.documents import STUB, Game
from batchcolor.requests.bulk import Bulk

from ..keys import Caller
from ..refusals import Damaged
from ..store.store import Store
from . import computations
from .automatic import AutomaticGames
from .interactive import InteractiveGames
from .workers import Workers

_STUB_ID = re.compile(re.escape(f'"{STUB}":').encode() + rb'"(b[0-9a-f]{31})"')


class StoredGames:
    """Most methods give the body of an answer. The caller's share of the workers makes it."""

    def __init__(
        self,
        store: Store,
        workers: Workers,
        automatic: AutomaticGames,
        interactive: InteractiveGames,
    ) -> None:
        self._games, self._parameters, self._workers = store.games, store.parameters, workers
        self._automatic, self._interactive = automatic, interactive

    def state(self, game_id: str, caller: Caller) -> tuple[bool, bytes]:
        """Whether it has ended, and its document."""
        return self._games.has_ended(game_id), self._games.document(game_id, caller)

    def whole(self, document: bytes, caller: Caller) -> bytes:
        """A game's JSON with no stubs."""
        share = self._workers.of(caller.name)
        return share.compute(computations.whole_document, document, self._bulk(document))

    def page(
        self, filters: dict[str, Any], cursor: str | None, limit: int
    ) -> tuple[list[Game], str | None]:
        return self._games.page(filters, cursor, limit)

    def end(self, game_id: str, caller: Caller, reason: str) -> bytes:
        """Resign a game of posted moves, or cancel any other."""
        waiting = self._games.waiting(game_id)
        caller.check_may_end(waiting.owner)
        with suppress(Damaged):
            if waiting.token_digest is None:
                self._automatic.cancel(game_id)
            else:
                self._interactive.resign(game_id, caller, reason)
        return self._games.document(game_id, caller)

    def transcript(self, game_id: str, caller: Caller) -> Iterator[bytes]:
        record = self._games.record(game_id, caller)
        bulk = self._bulk(record.game.model_dump_json().encode())
        share = self._workers.of(caller.name)
        return map(zlib.decompress, share.compute(computations.compressed_transcript, record, bulk))

    def coloring_csv(self, game_id: str, caller: Caller) -> str:
        return self._workers.of(caller.name).compute(
            coloring_csv_of, self._games.record(game_id, caller)
        )

    def figure(self, game_id: str, panel: Panel | None, caller: Caller) -> str:
        return self._workers.of(caller.name).compute(
            figure_svg, self._games.record(game_id, caller), panel
        )

    def review(self, game_id: str, caller: Caller) -> bytes:
        return self._workers.of(caller.name).compute(
            computations.review_json, self._games.record(game_id, caller)
        )

    def _bulk(self, document: bytes) -> Bulk:
        return self._parameters.find({found.decode() for found in _STUB_ID.findall(document)})
