"""The last step of every game, however it was played."""

from collections.abc import Callable

from ..game.documents import Failure, Game, concealed
from ..requests.game_request import GameRequest
from ..requests.venue import Venue

_NO_FAULT_OF_YOURS = "the game could not be played to its end"


def end_game(
    request: GameRequest,
    game: Game,
    venue: Venue,
    *,
    keep: Callable[[], bool] = lambda: True,
    in_tournament: bool = False,
) -> bool:
    """`keep` the game, and only then show it to its remote players.

    `keep` returns False if the game had already ended in another way. Nobody is told of this
    ending then, and the result is False.
    """
    if not keep():
        return False
    if request.is_remote:
        from ..remote.players import show_end

        shown = without_clues(game) if in_tournament else game
        for player in (request.algorithm, request.adversary):
            if player is not None and player.kind == "remote":
                show_end(player, shown, venue)
    return True


def without_clues(game: Game) -> Game:
    """The adversary, its claims, its faults or the seed would give away the games to come."""
    result, failure = game.result and game.result.model_copy(update={"bounds": []}), game.failure
    if failure is not None and game.status == "aborted":
        failure = Failure(kind=failure.kind, batch=failure.batch, detail=_NO_FAULT_OF_YOURS)
    return concealed(game).model_copy(update={"result": result, "failure": failure})
