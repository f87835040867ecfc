"""Plays an entry from the entrant's own machine, with outgoing calls alone."""

import time
from collections.abc import Callable
from contextlib import closing, suppress
from itertools import count
from typing import Any

from ..base.errors import InputError, ServerError
from ..game.documents import ENDED, Game
from ..game.rules import Rules
from ..remote.transport import printable
from ..requests.specs import Spec
from .documents import Entry
from .seat import GaveUp, Seat

#: `Server.call`: a method, a route, and optionally a body, `headers` and a `timeout`.
Call = Callable[..., Any]
Say = Callable[[str], None]

_GIVE_UP_SECONDS = 600


def play_entry(call: Call, contest_id: str, algorithm: Spec, name: str | None, say: Say) -> Entry:
    # This first call is not tried again, so that a wrong URL or key is an error at once.
    call("GET", f"contests/{contest_id}")
    call = _persistent(call, say)
    with closing(Seat(algorithm)) as seat:
        # An algorithm that is not there, or does not load, costs no entry.
        seat.check_reach()
        loaded = seat.prepare()
        name = name or algorithm.label or loaded.rpartition("/")[2][-100:] or None
        entry = call("POST", f"contests/{contest_id}/entries", {"algorithm": name})
        try:
            _play_games(call, seat, Entry.model_validate(entry), say)
        except (KeyboardInterrupt, InputError):
            say(f"Entry {entry['number']} counts, and forfeits the games that it has not finished.")
            raise
    return Entry.model_validate(call("GET", f"entries/{entry['id']}"))


def _play_games(call: Call, seat: Seat, entry: Entry, say: Say) -> None:
    total, done = entry.progress.total, 0
    while (game := call("POST", f"entries/{entry.id}/games")) is not None:
        ended, cause = _play(call, seat, game)
        seat.show_end(ended)
        say(f"game {done + 1} of {total}: {_outcome(ended, cause)}")
        done += ended.status != "aborted"
        if done < total:
            seat.prepare()


def _play(call: Call, seat: Seat, game: dict[str, Any]) -> tuple[Game, str | None]:
    """The ended game, and why the algorithm gave it up, if it did."""
    route, token = f"games/{game['id']}", {"X-Game-Token": game["token"]}
    rules, cause = Rules.model_validate(game["rules"]), None
    try:
        for index in count(1):
            if (batch := game["batch"]) is None or batch["index"] != index:
                break
            move = {"batch": index, "colors": seat.move(rules, batch)}
            game = call("POST", f"{route}/moves", move, headers=token)
    except GaveUp as error:
        cause = str(error)
        with suppress(_HasEnded):
            call("DELETE", route, params={"reason": _first_line(cause)})
        game = call("GET", route)
    except _HasEnded:
        game = call("GET", route)
    if game["status"] not in ENDED:
        # Two programs that start at once get one entry. The one that falls behind leaves it alone.
        raise ServerError("another program with your key is playing this entry, and goes on alone")
    return Game.model_validate(game), cause


def _first_line(cause: str) -> str:
    """For the server's record. Later lines hold a program's standard error, which is not sent."""
    return printable(cause.partition("\n")[0][:300])


def _outcome(game: Game, cause: str | None) -> str:
    if game.result is not None:
        return f"cost {game.result.cost}, ratio {game.result.ratio.lower:.3f}"
    assert game.failure is not None
    return f"{game.status}: {cause or game.failure.detail}"


class _HasEnded(ServerError):
    """The server has ended the game or the entry, as it does when time runs out."""


def _persistent(call: Call, say: Say) -> Call:
    """Every call of an entry is safe to repeat, so it is repeated until the server answers."""

    def call_until_answered(*request: Any, **extras: Any) -> Any:
        began, pause, told = time.monotonic(), 0.05, False
        while True:
            # A connection that a network has dropped gives no error, so the first wait is short.
            # Later ones are longer, since a game's last move is answered when it is scored.
            waited = time.monotonic() - began
            try:
                return call(*request, **extras, timeout=3 + waited)
            except ServerError as error:
                if error.status == 409:
                    raise _HasEnded(str(error), error.status) from None
                may_pass = error.status is None or error.status >= 500 or error.status == 429
                if not may_pass or waited > _GIVE_UP_SECONDS:
                    raise
                if waited > 5 and not told:
                    say(f"trying again: {error}")
                    told = True
            time.sleep(pause := min(2 * pause, 1))

    return call_until_answered
