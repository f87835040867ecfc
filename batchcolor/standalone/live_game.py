"""A game whose batches come from its caller, one call at a time."""

import time
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from random import Random
from typing import Any

from ..base.errors import Fault, IllegalMove, InputError, LimitError
from ..engine.match import Match, Played
from ..game.classes import CLASSES
from ..game.failures import CRASHES, crash_from
from ..game.players import Adversary, Moves
from ..game.referee import Referee
from ..game.reveal import Hints, Reveal
from ..game.rules import Promise
from ..game.view import View
from ..plugins.loading import dismiss
from ..requests.game_request import GameRequest
from ..requests.seeds import stream
from ..requests.specs import Spec
from ..requests.venue import Venue


@dataclass(frozen=True)
class Round:
    reveal: Reveal
    colors: list[int]
    seconds: float = 0.0


class _Caller(Adversary):
    """Reveals whatever it has been handed."""

    name = "colorer"

    def __init__(self, promise: Promise) -> None:
        self._promise, self.next = promise, Reveal()

    def promise(self) -> Promise:
        return self._promise

    def play(self, rng: Random) -> Moves:
        while True:
            yield self.next


class LiveGame:
    """Once a method has raised, the game is spoiled: start another, and repeat its rounds."""

    def __init__(self, request: GameRequest, promise: Promise) -> None:
        """The request's adversary is not used."""
        self._caller, self._promise, self._venue = _Caller(promise), promise, Venue()
        seated = request.model_copy(update={"adversary": Spec(target=self._caller)})
        self._match = match = Match(seated, self._venue)
        assert match.request.seed is not None
        self.game, self._is_remote = match.game, request.is_remote
        self._view = View(match.rules, match.referee.board, stream(match.request.seed, "algorithm"))
        # The referee may put off a costly test of the class, but a color given here is for good.
        self._class_check = CLASSES[promise.graph_class].check(promise.intervals)

    def play(self, reveal: Reveal) -> Round:
        """A batch that is refused raises `InputError`, and the algorithm's fault `IllegalMove`."""
        referee = self._match.referee
        self._reveal(reveal)
        try:
            self._class_check.settle(referee.board)
        except Fault as fault:
            raise IllegalBatch(str(fault), fault.evidence.get("edge")) from None
        began = time.perf_counter()
        colors = self._ask()
        seconds = time.perf_counter() - began
        referee.accept(colors, seconds)
        return Round(reveal, referee.board.colors_of(referee.board.moves).tolist(), seconds)

    def repeat(self, played: Round) -> bool:
        """Keep the round's own colors. Returns whether the algorithm would give them again."""
        self._reveal(played.reveal)
        try:
            same = list(self._ask()) == played.colors
        except (IllegalMove, TypeError):
            same = False
        self._match.referee.accept(played.colors, played.seconds)
        return same

    def ended(self, rounds: Iterable[Round], hints: Hints) -> Played:
        """The game as if it ended here. A second referee ends it, so that this one can go on."""
        rounds = list(rounds)

        def moves() -> Moves:
            for played in rounds:
                yield played.reveal
            return hints

        match = copy(self._match)
        match.referee = referee = Referee(moves(), self._promise, self._venue.limits)
        if self._is_remote:  # It makes no claims, and would take this for the end of its game.
            match.algorithm = None
        referee.advance()
        for played in rounds:
            referee.accept(played.colors, played.seconds)
            referee.advance()
        return match.played()

    def close(self) -> None:
        assert self._match.algorithm is not None
        dismiss(self._match.algorithm)

    def _reveal(self, reveal: Reveal) -> None:
        self._caller.next, referee = reveal, self._match.referee
        referee.advance()
        if (failure := referee.failure) is not None:
            if failure.kind == "limit":
                raise LimitError(failure.detail)
            raise IllegalBatch(failure.detail.partition("at fault: ")[2], failure.edge)

    def _ask(self) -> Any:
        algorithm, batch = self._match.algorithm, self._match.referee.batch
        assert algorithm is not None and batch is not None
        try:
            if batch.index == 1:
                algorithm.start(self._view)
            return algorithm.color(batch, self._view)
        except LimitError:
            raise
        except Fault as fault:
            raise IllegalMove(str(fault), fault.kind) from fault
        except CRASHES as error:
            raise IllegalMove(crash_from(error, batch.index).detail, "crashed") from error


class IllegalBatch(InputError):
    """The referee's words, which call the vertices by their numbers. `edge` has those at fault."""

    def __init__(self, detail: str, edge: tuple[int, int] | None) -> None:
        super().__init__(detail)
        self.edge = edge
