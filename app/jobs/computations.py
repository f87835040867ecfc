"""What a server has its workers compute, other than games."""

import json
import zlib
from dataclasses import replace
from functools import partial

from pydantic_core import to_json

from batchcolor.base.limits import Limits
from batchcolor.engine.scoring import Problem
from batchcolor.formats import Dataset, ReadOptions, read
from batchcolor.formats.uploads import Upload, upload_of
from batchcolor.game.record import Record
from batchcolor.game.rules import Objective
from batchcolor.game.transcript import transcript_chunks
from batchcolor.offline.api import described
from batchcolor.offline.solution import Solution
from batchcolor.requests.bulk import Bulk, restored, with_params


def read_upload(
    data: bytes, filename: str, options: ReadOptions, limits: Limits
) -> tuple[bytes, Upload]:
    """The packed dataset, and its description without an id."""
    dataset = read(data, filename, options, limits)
    return dataset.pack(), upload_of(dataset)


def describe_upload(packed: bytes, graph_id: str) -> Upload:
    return upload_of(Dataset.unpack(packed), graph_id)


def whole_document(document: bytes, bulk: Bulk) -> bytes:
    """A game's JSON with its bulky parameters in place of their stubs."""
    game = json.loads(document)
    for player in filter(None, (game["adversary"], game["algorithm"])):
        player["params"] = restored(player["params"], bulk)
    return to_json(game)


def compressed_transcript(record: Record, bulk: Bulk) -> list[bytes]:
    """Its JSON in pieces, which the server can hold and inflate one at a time."""
    game = with_params(record.game, partial(restored, bulk=bulk))
    return [zlib.compress(chunk, 1) for chunk in transcript_chunks(replace(record, game=game))]


def problem_key(packed: bytes, objective: Objective) -> str:
    return Problem(Dataset.unpack(packed).graph, objective).key


def optimum_json(
    packed: bytes, objective: Objective, known: Solution | None, seconds: float
) -> tuple[bytes, Solution]:
    dataset = Dataset.unpack(packed)
    solution = known or Problem(dataset.graph, objective).solve(seconds=seconds)
    return to_json(described(dataset, solution)), solution
