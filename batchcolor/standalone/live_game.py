"""The game behind a `Colorer`, whose batches come from its caller, one call at a time."""

import time
import warnings
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import replace
from random import Random
from typing import Any

from ..base.errors import Fault, IllegalMove, InputError, LimitError, brief
from ..engine.match import CannotPlay, Match, Played
from ..game.colors import parse_colors
from ..game.failures import CRASHES, crash_from
from ..game.players import Adversary, Moves
from ..game.referee import Referee
from ..game.reveal import Hints, Reveal
from ..game.rules import Promise
from ..plugins.loading import dismiss
from ..requests.game_request import GameRequest
from ..requests.specs import Spec
from ..requests.venue import Venue
from .live_batches import Ruler, Vertex, in_batches, with_edges

#: A game, or a file, starts afresh once it has twice the vertices held and this many more.
SLACK = 1000
_WITH_CANCELLATIONS = Promise(intervals=True, cancellations=True)
_EDITED = (
    "bookings were removed or placed without the algorithm, so this scores those held now, in "
    "their present rooms, and the algorithm's bounds do not apply"
)


class _Caller(Adversary):
    """It only states the promise. The batches go straight to the referee."""

    name = "colorer"

    def __init__(self, promise: Promise) -> None:
        self._promise = promise

    def promise(self) -> Promise:
        return self._promise

    def play(self, rng: Random) -> Moves:
        yield from ()
        return None


class LiveGame:
    """Neither the referee nor an algorithm can take a batch back. So after a fault, and when most
    of a game is past, it is stopped. The next move starts another from the vertices `held`.
    """

    def __init__(
        self, request: GameRequest, promise: Promise, ruler: Ruler, held: Mapping[Any, Vertex]
    ) -> None:
        """The request's adversary is not used."""
        self._request, self._promise, self._ruler, self._held = request, promise, ruler, held
        #: Whether vertices have left, or got colors that the algorithm did not give.
        self.is_edited = False
        self._differs_from: int | None = None
        #: The vertices to cancel before the next batch.
        self._leaving: list[int] = []
        #: Of the running game's vertices, which the referee calls by their numbers.
        self._names: list[Any] = []
        try:
            self._match: Match | None = self._seated(promise, request.algorithm)
        except CannotPlay as error:
            reason = error.reason.replace("this adversary", "this Colorer")
            name = request.algorithm and request.algorithm.name
            raise InputError(
                f"{name or 'this algorithm'} cannot play here: {reason}; see its arguments "
                "intervals, graph_class and k"
            ) from None
        assert self._match.algorithm is not None and self._match.game.algorithm is not None
        self.player, self._needs = self._match.game.algorithm, self._match.algorithm.needs

    def why_not_editable(self) -> str | None:
        """To remove, pin or move a booking is to play a game with cancellations."""
        if self.is_edited:
            return None
        if not self._promise.intervals:
            return "it is for a Colorer with intervals=True"
        if reason := self._needs.unmet(_WITH_CANCELLATIONS.told()):
            return f"as for {self.player.name}, {reason}; try best-fit"
        if self._promise != Promise("interval", intervals=True):
            return "a game with cancellations cannot keep the promise of k or graph_class"
        return None

    def edit(self) -> None:
        """From now on, the algorithm is told that there may be cancellations."""
        if not self.is_edited:
            self.is_edited = True
            self.stop()

    def stop(self) -> None:
        match, self._match, self._leaving = self._match, None, []
        if match is not None and match.algorithm is not None:
            dismiss(match.algorithm)

    def start(self, where: str = "") -> Match:
        """The running game. A new one shows the algorithm all that is held, for its state."""
        if self._match is not None:
            return self._match
        promise = _WITH_CANCELLATIONS if self.is_edited else self._promise
        match, differing = self._seated(promise, self._request.algorithm), []
        for index, (batch, reveal) in enumerate(self._held_batches(), 1):
            try:
                self._show(match, batch, reveal)
                differing += [] if self._dictate(match, batch) else [index]
            except (Fault, InputError) as error:
                kind = LimitError if isinstance(error, LimitError) else InputError
                raise kind(f"{where}batch {index}: {error}") from None
        if differing and self._differs_from is None and not self.is_edited:
            self._differs_from = differing[0]
            warnings.warn(where + self._difference(), stacklevel=3)
        self._match = match
        return match

    def cancel(self, vertex: Vertex) -> None:
        if self._match is not None and vertex.number is not None:
            self._leaving.append(vertex.number)
            vertex.number = None

    def stop_if_mostly_past(self) -> None:
        if self._match and self._match.referee.board.size > 2 * len(self._held) + SLACK:
            self.stop()

    def dictate(self, batch: list[Vertex]) -> None:
        """Play a batch in the rooms that it has. The algorithm sees it, and is overruled."""
        match = self.start()
        self._show(match, batch, Reveal(intervals=self._ruler.intervals(batch)))
        self._dictate(match, batch)

    def play(self, batch: list[Vertex], most: int | None, otherwise: list[int]) -> list[int] | None:
        """The algorithm's colors, or `otherwise` if one of them is above `most`.

        None if it would have to be overruled and cannot be. Then, as after any error, `stop` it.
        """
        match = self.start()
        referee = match.referee
        try:
            if self._promise.intervals:
                self._show(match, batch, Reveal(intervals=self._ruler.intervals(batch)))
            else:
                self._show(match, batch, with_edges(batch, self._held, referee.board.size))
            referee.settle()  # It may put off a costly test, but a color given here is for good.
        except Fault as fault:
            broken = str(fault).replace("it promised", "graph_class promises")
            raise InputError(f"this batch is refused: {broken}{self._about(fault)}") from None
        try:
            answer = self._ask(match, batch)
            colors: list[int] = parse_colors(
                answer, referee.board.vertices_of(referee.board.batches)
            ).tolist()
            if is_overruled := most is not None and max(colors) > most:
                if self.why_not_editable():
                    return None
                colors = otherwise
            referee.accept(colors, batch[0].arrival.seconds)
        except IllegalMove as error:
            problem = f"{self.player.name} failed on this batch, which is not added: {error}"
            raise IllegalMove(
                problem + self._about(error), error.kind, **error.evidence
            ) from error.__cause__
        if is_overruled:
            self.edit()
        return colors

    def ended(self, hints: Hints) -> Played:
        """The game of all that is held. A second referee ends it, so that this one can go on."""
        if self.is_edited:
            match = self._seated(self._promise, None)
            match.game = match.game.model_copy(update={"algorithm": self.player})
        else:
            match = copy(self.start())
        if self._differs_from is not None or self._request.is_remote:
            # It has no claims on these colors, and a remote one would take this for its end.
            match.algorithm = None
        match.referee = referee = Referee(
            _Caller(self._promise).play(Random()), self._promise, Venue().limits
        )
        for batch, reveal in self._held_batches():
            referee.reveal(reveal)
            referee.accept([vertex.room for vertex in batch], batch[0].arrival.seconds)
        referee.finish(hints)
        played = match.played()
        if not self.is_edited and self._differs_from is None:
            return played
        warning = _EDITED if self.is_edited else self._difference()
        return replace(played, game=played.game.model_copy(update={"warnings": [warning]}))

    def _seated(self, promise: Promise, algorithm: Spec | None) -> Match:
        players = {"adversary": Spec(target=_Caller(promise)), "algorithm": algorithm}
        return Match(self._request.model_copy(update=players), Venue())

    def _held_batches(self) -> Iterator[tuple[list[Vertex], Reveal]]:
        held, start = list(self._held.values()), 0
        intervals = self._ruler.intervals(held) if self._promise.intervals else None
        for batch in in_batches(held):
            if intervals is None:
                yield batch, with_edges(batch, self._held, start)
            else:
                yield batch, Reveal(intervals=intervals[start : start + len(batch)])
            start += len(batch)

    def _show(self, match: Match, batch: list[Vertex], reveal: Reveal) -> None:
        board = match.referee.board
        for number, vertex in enumerate(batch, board.size):
            vertex.number = number
        self._names[board.size :] = [vertex.name for vertex in batch]
        if match.rules.cancellations:
            cancelled, self._leaving = [(v, board.batches - 1) for v in self._leaving], []
            booked = [board.batches] * len(batch)
            reveal = Reveal(intervals=reveal.intervals, booked=booked, cancelled=cancelled)
        match.referee.reveal(reveal)

    def _ask(self, match: Match, batch: list[Vertex]) -> Any:
        began = time.perf_counter()
        try:
            return match.ask()
        except LimitError:
            raise
        except Fault as fault:
            raise IllegalMove(str(fault), fault.kind) from fault
        except CRASHES as error:
            crash = crash_from(error, match.referee.board.batches)
            raise IllegalMove(crash.detail, "crashed") from error
        finally:
            batch[0].arrival.seconds = time.perf_counter() - began

    def _dictate(self, match: Match, batch: list[Vertex]) -> bool:
        """Returns whether the algorithm would give the same colors."""
        colors = [vertex.room for vertex in batch]
        try:
            agrees = list(self._ask(match, batch)) == colors
        except (IllegalMove, TypeError):
            agrees = False
        match.referee.accept(colors, batch[0].arrival.seconds)
        return agrees

    def _difference(self) -> str:
        return (
            f"{self.player.name} would now color batch {self._differs_from} differently; every "
            "color already given is kept, and the algorithm's bounds no longer apply"
        )

    def _about(self, fault: Fault) -> str:
        if (edge := fault.evidence.get("edge")) is None:
            return ""
        one, other = (brief(self._names[vertex]) for vertex in edge)
        return f" (vertex {edge[0]} is {one}, and {edge[1]} is {other})"
