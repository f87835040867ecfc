"""Writes the transcript of a game. Its format is described in docs/transcripts.md."""

import hashlib
import json
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ..base import json_stream
from ..base.json_stream import Stream
from .batch import Batch
from .board import Board
from .record import Record, unpack_json

FORMAT = 1

#: An interval game that implies more edges than this has `edges` and `forbidden` null.
LISTED_OVERLAPS = 100_000
_EDGES_AT_ONCE = 50_000


def transcript(record: Record) -> dict[str, Any]:
    document: dict[str, Any] = json_stream.whole(_document(record))
    return document


def transcript_chunks(record: Record) -> Iterator[bytes]:
    """Its JSON, in far less memory than `transcript` takes."""
    return json_stream.chunks(_document(record))


def _document(record: Record) -> dict[str, Any]:
    board, evidence = record.board(), unpack_json(record.evidence)
    listed = not board.has_intervals or board.graph().edge_count <= LISTED_OVERLAPS
    rejected = evidence.pop("rejected")
    unanswered = None
    if board.batches > board.moves:
        batch = _batch(board, board.batches, listed)
        unanswered = {"batch": batch, "colors": rejected}
    document = {
        "format": FORMAT,
        "game": record.game.model_dump(mode="json"),
        "rounds": Stream(_round(board, index, listed) for index in range(1, board.moves + 1)),
        "unanswered": unanswered,
        **evidence,
    }
    return document | {"checksum": checksum(document, board)}


def checksum(document: dict[str, Any], board: Board) -> str:
    """Covers the game that a transcript states, but for its times. It shows an edit, not a forgery.

    What describes the user's input is left out, so that release 1 computes the same sum.
    """
    game = document["game"]
    stated = [game.get(key) for key in ("status", "seed", "adversary", "algorithm", "result")]
    stated += [game.get("rules"), document.get("certificate"), document.get("names")]
    stated.append([len(board.vertices_of(index)) for index in range(1, board.batches + 1)])
    if failure := game.get("failure"):
        stated += [failure | {"seconds": None}, (document.get("unanswered") or {}).get("colors")]
    stated += game.get("warnings") or []
    digest = hashlib.sha256(json.dumps(_plain(stated), sort_keys=True).encode())
    digest.update(board.graph().fingerprint().encode() + board.colors.astype("<i4").tobytes())
    return digest.hexdigest()


def _plain(value: Any) -> Any:
    """Tools that rewrite JSON turn 3.0 into 3, which changes nothing."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list) and not set(map(type, value)) <= {int, str}:
        return [_plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _batch(board: Board, index: int, listed: bool) -> dict[str, Any]:
    batch = Batch(board, index)
    if not listed or len(edges := batch.edge_array) <= _EDGES_AT_ONCE:
        return batch.to_json(edges=listed, forbidden=listed)
    slices = (edges[at : at + _EDGES_AT_ONCE] for at in range(0, len(edges), _EDGES_AT_ONCE))
    return batch.to_json(edges=False, forbidden=False) | {
        "edges": Stream(chain.from_iterable(some.tolist() for some in slices), _EDGES_AT_ONCE),
        "forbidden": Stream(batch.forbidden, 100),
    }


def _round(board: Board, index: int, listed: bool) -> dict[str, Any]:
    return {
        "batch": _batch(board, index, listed),
        "colors": board.colors_of(index).tolist(),
        "seconds": round(board.seconds[index - 1], 6),
    }
