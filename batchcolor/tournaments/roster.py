"""What a tournament must know of its players before the first game. Only this loads them."""

import itertools
import math
from dataclasses import dataclass, replace
from typing import Any

from ..base.errors import InputError
from ..engine.match import Match
from ..game.documents import Game, PlayerInfo
from ..game.rules import Needs, Role
from ..plugins.loading import LoadTimer, find_player, load_player, untimed
from ..requests.specs import Spec
from ..requests.venue import Venue
from .request import TournamentRequest


@dataclass(frozen=True)
class Roster:
    """It holds none of the players' code, so a worker can make it and send it back."""

    #: For each entry of the request, the names of its swept parameters.
    swept: dict[Role, list[list[str]]]
    #: For each adversary, its game before the first batch.
    openings: list[Game]
    algorithms: list[tuple[PlayerInfo, Needs]]


def call_roll(request: TournamentRequest, venue: Venue, timer: LoadTimer = untimed) -> Roster:
    """Load every player, or raise `InputError` for the first that cannot be used."""
    swept: dict[Role, list[list[str]]] = {}
    games = request.repetitions
    for role, entries in request.players.items():
        swept[role] = [_swept_names(role, entry, venue, timer) for entry in entries]
        games *= sum(
            math.prod(len(entry.params[name]) for name in names)
            for entry, names in zip(entries, swept[role], strict=True)
        )
    venue.limits.check("tournament_games", games, "the tournament")

    openings = [
        Match(request.game(spec, None, 0), venue, timer=timer).game
        for spec in expanded(request.adversaries, swept["adversary"])
    ]
    algorithms = []
    for spec in expanded(request.algorithms, swept["algorithm"]):
        algorithm, info = load_player("algorithm", spec, venue, "", timer)
        algorithms.append((info, algorithm.needs))
    return Roster(swept, openings, algorithms)


def expanded(entries: list[Spec], swept: list[list[str]]) -> list[Spec]:
    """One player for each combination of an entry's swept values."""
    return [
        replace(entry, params=entry.params | dict(zip(names, values, strict=True)))
        for entry, names in zip(entries, swept, strict=True)
        for values in itertools.product(*(entry.params[name] for name in names))
    ]


def _swept_names(role: Role, entry: Spec, venue: Venue, timer: LoadTimer) -> list[str]:
    """A list sweeps any parameter that takes no list."""
    lists = [name for name, v in entry.params.items() if isinstance(v, (list, tuple, range))]
    if not lists:
        return []
    with timer(role, entry):
        params = getattr(find_player(role, entry, venue)[0], "Params", None)
    if params is None:
        return []
    schemas = params.model_json_schema().get("properties", {})
    names = [name for name in lists if not _takes_list(schemas.get(name, {}))]
    for name in names:
        if not entry.params[name]:
            raise InputError(f"{entry.name}: the sweep of {name} has no values")
    return names


def _takes_list(schema: dict[str, Any]) -> bool:
    return schema.get("type") == "array" or any(map(_takes_list, schema.get("anyOf", ())))
