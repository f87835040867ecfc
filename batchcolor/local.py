"""One game in this process, with no server."""

from typing import Any

from . import registry
from .context import Context
from .errors import InputError
from .game import Game
from .match import Match
from .model import validated
from .record import Record
from .registry import Side
from .request import DEFAULT_OPTIMUM_SECONDS, GameRequest
from .rules import Objective
from .scoring import score
from .specs import Spec
from .transcript import game_of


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

    A player is a name (`"forest:k=3"`), a `{"name", "params"}` dict, a URL, `"file.py:Name"`, a
    class, an instance or a plain function. A game that cannot be played raises `InputError`; a
    player's fault does not raise, but shows in the game's `status` and `failure`.

    Players run in the calling thread, so a late move forfeits only once it returns.
    """
    if algorithm is None:
        raise InputError('name an algorithm, for example "first-fit"')
    request = validated(
        GameRequest,
        {
            "adversary": adversary,
            "algorithm": algorithm,
            "objective": objective,
            "seed": seed,
            "hide_k": hide_k,
            "move_seconds": move_seconds,
            "optimum_seconds": optimum_seconds,
        },
    )
    return game_of(play_request(request))


def is_foreign(side: Side, player: Spec) -> bool:
    """Whether a player is code that may hang or kill its process: neither built in nor remote."""
    return not (player.url or (player.is_installed and registry.is_built_in(side, player.name)))


def play_request(request: GameRequest, isolated: bool = False) -> Record:
    """If `isolated`, the game is played in a worker, where a player may safely hang or die."""
    context = Context()
    match = Match(request, context)
    if isolated:
        from .workers.runner import run_alone
        from .workers.stages import Job

        record = run_alone(Job(match.request, match.game, context))
    else:
        record = score(match.run(), request.optimum_seconds)
    if request.is_remote:
        from .remote.players import announce_end

        announce_end(request, record.game, context)
    return record
