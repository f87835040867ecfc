"""One game in this process, with no server."""

import os
from collections.abc import Iterable
from typing import Any

from ..base.errors import InputError
from ..base.schemas import validated
from ..engine.ending import end_game
from ..engine.match import Match, Played
from ..engine.report import game_of
from ..engine.scoring import score
from ..game.documents import Game
from ..game.record import Record
from ..game.rules import Objective
from ..graphs.graph import Graph
from ..requests.game_request import DEFAULT_OPTIMUM_SECONDS, GameRequest
from ..requests.venue import Venue


def play(
    adversary: Any,
    algorithm: Any,
    *,
    objective: Objective | None = None,
    seed: int | None = None,
    hide_k: bool = False,
    move_seconds: float | None = None,
    optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS,
) -> Game:
    """Play one game and score it.

    A player is a name (`"forest:k=3"`), a `{"name", "params"}` dict, a URL, `"file.py:Name"`,
    `"cmd:./a.out"`, a class, an instance or a plain function. In place of the adversary, give your
    own NetworkX graph, DataFrame, list, dictionary or `Path`, and `replay` reveals it.

    A game that cannot be played raises `InputError`; a player's fault does not raise, but shows in
    the game's `status` and `failure`.

    Players run in the calling thread, so a late move forfeits only once it returns.
    """
    if algorithm is None:
        raise InputError('name an algorithm, for example "first-fit"')
    request = validated(
        GameRequest,
        {
            "adversary": _as_adversary(adversary),
            "algorithm": algorithm,
            "objective": objective,
            "seed": seed,
            "hide_k": hide_k,
            "move_seconds": move_seconds,
            "optimum_seconds": optimum_seconds,
        },
    )
    return game_of(play_request(request))


def _as_adversary(given: Any) -> Any:
    if isinstance(given, os.PathLike):
        return {"name": "replay", "params": {"file": given}}
    return {"name": "replay", "params": {"graph": given}} if _is_data(given) else given


def _is_data(given: Any) -> bool:
    if isinstance(given, dict):  # A player's has its name or its URL, as text.
        lists = [v for v in given.values() if isinstance(v, Iterable) and not isinstance(v, str)]
        return len(lists) == len(given) > 0 and "params" not in given
    is_player = callable(given) or hasattr(type(given), "play") or isinstance(given, str)
    return isinstance(given, Iterable | Graph) and not is_player


def scored(played: Played, seconds: float) -> Record:
    """Its game keeps the caller's own objects as names, which a stored record has as text."""
    record = score(played, seconds)
    if played.hints.own is not None:
        record.game._own = played.hints.own.objects()
    return record


def play_request(request: GameRequest, isolated: bool = False) -> Record:
    """If `isolated`, the players are loaded and run in a worker, where they may hang or die."""
    request, venue = request.seeded(), Venue()
    if isolated:
        from ..workers.runner import run_alone

        record = run_alone(request, venue)
    else:
        record = scored(Match(request, venue).run(), request.optimum_seconds)
    end_game(request, record.game, venue)
    return record
