"""What a server has its workers compute, other than games.

Workers start with this module loaded. It imports nothing of the store, which is slow to load.
"""

import json
import zlib
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from pydantic_core import to_json

from batchcolor.base.limits import Limits
from batchcolor.engine.match import Match
from batchcolor.engine.scoring import Problem
from batchcolor.formats import Dataset, ReadOptions, read
from batchcolor.formats.uploads import Upload, upload_of
from batchcolor.game.documents import Game
from batchcolor.game.record import Record
from batchcolor.game.rules import Objective
from batchcolor.game.transcript import transcript_chunks
from batchcolor.offline.api import described
from batchcolor.offline.solution import Solution
from batchcolor.requests.bulk import Bulk, light_spec, restored, set_aside, with_params
from batchcolor.requests.game_request import GameRequest
from batchcolor.requests.specs import Spec
from batchcolor.requests.venue import Venue
from batchcolor.tournaments.request import TournamentRequest
from batchcolor.tournaments.roster import Roster, call_roll
from batchcolor.workers.journal import Journal

from ..settings import ServerLimits
from .bodies import check_nesting_of


def apply(journal: Journal, function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    """For a function that has no use for the worker's journal."""
    return function(*args)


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


def review_json(record: Record) -> bytes:
    from batchcolor.minimax.review import review_of

    return to_json(review_of(record))


def problem_key(packed: bytes, objective: Objective) -> str:
    return Problem(Dataset.unpack(packed).graph, objective).key


def optimum_json(
    packed: bytes, objective: Objective, known: Solution | None, seconds: float
) -> tuple[bytes, Solution]:
    dataset = Dataset.unpack(packed)
    solution = known or Problem(dataset.graph, objective).solve(seconds=seconds)
    return to_json(described(dataset, solution)), solution


def _check_nesting(players: Iterable[Spec], venue: Venue) -> None:
    """What an earlier release admitted is played to its end."""
    assert isinstance(venue.limits, ServerLimits)
    if not venue.admitted:
        check_nesting_of(players, venue.limits)


def seat(
    request: GameRequest, venue: Venue, game_id: str | None
) -> tuple[GameRequest, Game, Bulk, Bulk]:
    """The request and its game, then the bulk of each."""
    _check_nesting(request.players.values(), venue)
    asked, shown = Bulk(), Bulk()
    game = with_params(Match(request, venue, game_id).game, partial(set_aside, bulk=shown))
    players: dict[str, Spec] = {role: light_spec(p, asked) for role, p in request.players.items()}
    return request.model_copy(update=players), game, asked, shown


def seat_all(
    request: TournamentRequest, venue: Venue
) -> tuple[TournamentRequest, Roster, Bulk, Bulk]:
    """The request and its roster, then the bulk of each. Swept values get no stub."""
    _check_nesting([*request.adversaries, *request.algorithms], venue)
    adversaries, algorithms = (
        [replace(player, params=restored(player.params, venue.bulk)) for player in players]
        for players in (request.adversaries, request.algorithms)
    )
    whole = request.model_copy(update={"adversaries": adversaries, "algorithms": algorithms})
    roster, asked, shown = call_roll(whole, venue), Bulk(), Bulk()
    adversaries, algorithms = (
        [light_spec(p, asked, swept) for p, swept in zip(players, roster.swept[role], strict=True)]
        for role, players in whole.players.items()
    )
    light = request.model_copy(update={"adversaries": adversaries, "algorithms": algorithms})
    lighten = partial(set_aside, bulk=shown)
    roster = replace(
        roster,
        openings=[with_params(game, lighten) for game in roster.openings],
        algorithms=[
            (info.model_copy(update={"params": lighten(info.params)}), needs)
            for info, needs in roster.algorithms
        ],
    )
    return light, roster, asked, shown
