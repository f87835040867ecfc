"""Plays an entry, its free check or practice from the entrant's machine, with outgoing calls alone.

This file is part of enter.py, so documents are plain JSON here.
"""

import re
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import Any, NamedTuple, Protocol
from urllib.parse import urlencode

from ..base.errors import BatchcolorError, InputError, ServerError, counted
from ..remote.answers import segment
from ..remote.running import printable

#: `Server.call`: a method, a route, and optionally a body, `headers` and a `timeout`.
Call = Callable[..., Any]
Say = Callable[[str], None]
Json = dict[str, Any]

_GIVE_UP_SECONDS = 600
_SHOWN_LINES, _SHOWN_WIDTH = 12, 300


class GaveUp(BatchcolorError):
    """The algorithm has no move. The message says why."""


class CheckFailed(InputError):
    """The algorithm failed the free check, and no entry was used."""


class AnySeat(Protocol):
    """An entrant's algorithm, which plays one game after another."""

    def check_reach(self) -> None:
        """Raise `InputError` if it is not there."""

    def prepare(self) -> str:
        """Make it ready for the next game, while no clock runs. Gives its name."""

    def move(self, rules: Json, batch: Json) -> list[int]:
        """Well-formed colors, or `GaveUp`."""

    def last_exchange(self) -> tuple[str, str]:
        """What it was last sent, and what it answered."""

    def end(self, game: Json) -> str:
        """The game has ended. Gives the last of what it has written to its standard error."""

    def close(self) -> None: ...


class _Forfeit(NamedTuple):
    #: The same for two that one mistake may explain.
    kind: str
    text: str
    is_late: bool


class Entrant:
    """Making one raises an error at once if the URL, the key or the algorithm is wrong."""

    def __init__(self, call: Call, contest_id: str, seat: AnySeat, say: Say) -> None:
        self._route = f"contests/{segment(contest_id)}"
        self._contest: Json = call("GET", self._route)
        self._call, self._seat, self._say = _persistent(call, say), seat, say
        seat.check_reach()
        self._name, self._is_prepared = seat.prepare(), True
        #: For each kind of failure, the game in which it first came.
        self._first_of: dict[str, str] = {}

    def check(self) -> bool:
        """Whether it finishes one game against each practice adversary.

        It may be meant for only some of them. If it finishes none, `CheckFailed` is raised.
        """
        contest, passed, is_late = self._contest, 0, False
        if contest["status"] != "open" or not contest.get("practice_adversaries"):
            return True  # It will be told that it cannot enter, or release 2 opened the contest.
        reports: dict[str, str] = {}
        for number in range(1, contest["practice_adversaries"] + 1):
            _, forfeit = self._practice_game("check", number)
            if forfeit is None:
                passed += 1
                continue
            reports.setdefault(forfeit.kind, f"A practice game was {forfeit.text}")
            if (is_late := forfeit.is_late) and not passed:
                break  # Each further game could take as long.
        # The same failure is easier to follow in a tiny game.
        for number in range(1, len(contest["samples"]) + 1) if reports and not is_late else ():
            _, forfeit = self._practice_game("sample", number)
            if forfeit and forfeit.kind in reports:
                reports[forfeit.kind] = f"The sample game was {forfeit.text}"
        if not passed:
            lines = "the free check failed, so no entry was used.", *reports.values()
            raise CheckFailed("\n".join(lines))
        self._say("\n".join(reports.values()) or "free check: passed")
        self._first_of = dict.fromkeys(reports, "a game of the free check")
        return not reports

    def practice(self) -> list[Json]:
        """As many repetitions as an entry has. It stops where the free check would fail."""
        adversaries = self._contest.get("practice_adversaries") or 1
        games, total = [], adversaries * self._contest["repetitions"]
        for number in range(1, total + 1):
            game, forfeit = self._practice_game("practice", number)
            self._say("practice " + self._outcome(game, forfeit, number, total))
            games.append(game)
            is_hopeless = number == adversaries or (forfeit and forfeit.is_late)
            if is_hopeless and all(game["status"] == "forfeited" for game in games):
                break
        return games

    def enter(self, name: str | None) -> Json:
        name = name or self._name.rpartition("/")[2][-100:] or None
        entry = self._call("POST", f"{self._route}/entries", {"algorithm": name})
        route, done, total = f"entries/{entry['id']}", 0, entry["progress"]["total"]
        try:
            while True:
                if done < total:
                    self._prepare()
                if (game := self._call("POST", f"{route}/games")) is None:
                    break
                game, forfeit = self._play(game)
                self._say(self._outcome(game, forfeit, done + 1, total))
                done += game["status"] != "aborted"
        except (KeyboardInterrupt, InputError):
            number = entry["number"]
            self._say(f"Entry {number} counts, and forfeits the games that it has not finished.")
            raise
        ended: Json = self._call("GET", route)
        return ended

    def standings(self) -> list[Json]:
        return list(self._call("GET", self._route)["standings"])

    def _prepare(self) -> None:
        if not self._is_prepared:
            self._seat.prepare()
            self._is_prepared = True

    def _practice_game(self, kind: str, number: int) -> tuple[Json, _Forfeit | None]:
        self._prepare()
        # To ask again opens another game, so the first answer is waited for.
        asked = {"kind": kind, "number": number}
        return self._play(self._call("POST", f"{self._route}/practice", asked, timeout=60))

    def _play(self, game: Json) -> tuple[Json, _Forfeit | None]:
        """Play it to its end."""
        self._prepare()
        self._is_prepared = False
        route, token = f"games/{game['id']}", {"X-Game-Token": game["token"]}
        rules, cause, began = game["rules"], None, time.monotonic()
        try:
            for index in count(1):
                if (batch := game["batch"]) is None or batch["index"] != index:
                    break
                began = time.monotonic()
                move = {"batch": index, "colors": self._seat.move(rules, batch)}
                game = self._call("POST", f"{route}/moves", move, headers=token)
        except GaveUp as error:
            cause = str(error)
            # Later lines hold a program's standard error, which is not sent.
            reason = printable(cause.partition("\n")[0][:300])
            with suppress(_HasEnded):
                self._call("DELETE", f"{route}?{urlencode({'reason': reason})}")
            game = self._call("GET", route)
        except _HasEnded:
            game = self._call("GET", route)
        if game["status"] in ("queued", "playing"):
            # Two programs that start at once get one entry. The one that falls behind leaves it.
            raise ServerError(
                "another program with your key is playing this entry, and goes on alone"
            )
        log = self._seat.end(game)
        if game["status"] != "forfeited":
            return game, None
        failure, (sent, answer) = game["failure"], self._seat.last_exchange()
        why = cause or failure["detail"] + log
        where = f" in batch {failure['batch']}" if failure["batch"] else ""
        shown = _excerpt("It was sent:", sent) + _excerpt("It answered:", answer)
        return game, _Forfeit(
            kind=re.sub(r"\(.*?, line \d+\)|'.*'|[\d.,]+", _keep_line, why.partition("\n")[0]),
            text=f"forfeited{where}: {why}{shown}",
            is_late=time.monotonic() - began > rules["move_seconds"],
        )

    def _outcome(self, game: Json, forfeit: _Forfeit | None, number: int, total: int) -> str:
        """A forfeit is explained only if it is the first of its kind."""
        if result := game["result"]:
            outcome = f"cost {result['cost']}, ratio {result['ratio']['lower']:.3f}"
        elif forfeit is None:
            outcome = f"aborted: {game['failure']['detail']}"
        elif forfeit.kind in self._first_of:
            outcome = f"forfeited, like {self._first_of[forfeit.kind]}"
        else:
            outcome, self._first_of[forfeit.kind] = forfeit.text, f"game {number}"
        return f"game {number} of {total}: {outcome}"


def _keep_line(match: re.Match[str]) -> str:
    """Failures that differ only in their values are of one kind, but not those of two lines."""
    return match[0] if match[0].startswith("(") else ""


def _excerpt(heading: str, text: str) -> str:
    lines = text.splitlines()
    shown = [
        printable(line[:_SHOWN_WIDTH].expandtabs(4)) + "…" * (len(line) > _SHOWN_WIDTH)
        for line in lines[:_SHOWN_LINES]
    ]
    if len(lines) > _SHOWN_LINES:
        shown.append(f"… and {counted(len(lines) - _SHOWN_LINES, 'more line')}")
    return "\n    ".join([f"\n  {heading}", *shown]) if shown else ""


class _HasEnded(ServerError):
    """The server has ended the game or the entry, as it does when time runs out."""


def _persistent(call: Call, say: Say) -> Call:
    """Every call of an entry is safe to repeat, so it is repeated until the server answers."""

    def call_until_answered(*request: Any, timeout: float = 3, **extras: Any) -> Any:
        began, pause, told = time.monotonic(), 0.05, False
        while True:
            # A connection that a network has dropped gives no error, so the first wait is short.
            # Later ones are longer, since a game's last move is answered when it is scored.
            waited = time.monotonic() - began
            try:
                return call(*request, **extras, timeout=timeout + waited)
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
