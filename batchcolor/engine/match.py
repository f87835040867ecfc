"""Seats two players at a referee, and plays the game out."""

from collections.abc import Generator
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from ..base.clock import player_time
from ..base.errors import BatchcolorError, Fault, InputError, LimitError, brief
from ..game.board import Board
from ..game.claims import Claim, Outcome, exact
from ..game.documents import Failure, Game
from ..game.failures import CRASHES, crash_from, failure_from
from ..game.hints import CheckedHints
from ..game.players import Adversary, Algorithm, Moves, Player
from ..game.referee import Referee
from ..game.rules import OBJECTIVES, Promise, Role
from ..game.view import View
from ..graphs.arrays import distinct
from ..graphs.graph import Graph
from ..plugins.loading import LoadTimer, load_player, untimed
from ..requests.game_request import DEFAULT_MOVE_SECONDS, GameRequest
from ..requests.seeds import new_id, stream
from ..requests.venue import Venue


@dataclass
class Played:
    """A game that has ended and is not scored yet."""

    game: Game
    board: Board
    hints: CheckedHints = field(default_factory=CheckedHints)
    claims: list[tuple[Role, Claim]] = field(default_factory=list)
    #: The colors that the referee refused as improper.
    rejected: list[int] | None = None

    @property
    def graph(self) -> Graph:
        """The final graph, as intervals if the adversary has shown them."""
        if self.hints.intervals is not None:
            return Graph.from_intervals(self.hints.intervals, self.board.limits)
        return self.board.graph()


class Watch:
    """Is told whose turn begins. A worker process uses it to be killable at a deadline."""

    def turn(self, role: Role | Literal["referee"], board: Board) -> None:
        """The board holds all that was played before this turn."""


class Match:
    """One game, ready to start. Making one raises `InputError` if it cannot be played."""

    def __init__(
        self,
        request: GameRequest,
        venue: Venue,
        game_id: str | None = None,
        timer: LoadTimer = untimed,
    ) -> None:
        self.request = request = request.seeded()
        self._venue, game_id = venue, game_id or new_id()
        self.adversary: Adversary
        self.algorithm: Algorithm | None = None
        self.adversary, adversary = load_player(
            "adversary", request.adversary, venue, game_id, timer
        )
        algorithm = None
        if request.algorithm is not None:
            self.algorithm, algorithm = load_player(
                "algorithm", request.algorithm, venue, game_id, timer
            )

        promise = _promise(self.adversary, adversary.name)
        objective = request.objective or self.adversary.objective
        if objective not in OBJECTIVES:
            raise InputError(f"{adversary.name}: its objective must be colors or sum")
        sizes = {"vertices": promise.vertices, "edges": promise.edges, "batches": promise.k or 0}
        for name, amount in sizes.items():
            venue.limits.check(name, amount, adversary.label)
        self.rules = promise.told(
            objective=objective,
            k=None if request.hide_k else promise.k,
            move_seconds=request.move_seconds or (DEFAULT_MOVE_SECONDS if algorithm else None),
        )
        if self.algorithm and algorithm and (reason := self.algorithm.needs.unmet(self.rules)):
            raise CannotPlay(
                f"{algorithm.name} cannot play against {adversary.name}: {reason}", reason
            )

        #: With everything that the algorithm must not see: `concealed` hides it.
        self.game = Game(
            id=game_id,
            status="playing",
            rules=self.rules,
            adversary=adversary,
            algorithm=algorithm,
            seed=request.seed,
            warnings=list(map(str, self.adversary.warnings)),
        )
        self.game = self.adversary._introduce(self.game)
        self.referee = Referee(self._moves(), promise, venue.limits)
        self._rejected: list[int] | None = None

    def again(self, adversary: Adversary, seed: int) -> "Match":
        """A new game under the same rules, against an adversary that makes the same promise.

        No player is loaded again, so this is many times quicker than a new `Match`.
        """
        match, game_id = copy(self), new_id()
        match.adversary, match._rejected = adversary, None
        match.request = self.request.model_copy(update={"seed": seed})
        match.game = self.game.model_copy(update={"id": game_id, "seed": seed})
        if (spec := self.request.algorithm) is not None and spec.kind == "remote":
            match.algorithm, _ = load_player(
                "algorithm", spec, replace(self._venue, admitted=True), game_id
            )
        match.referee = Referee(match._moves(), adversary.promise(), self._venue.limits)
        return match

    def run(self, watch: Watch | None = None) -> Played:
        """Play every batch with the request's algorithm."""
        referee, watch = self.referee, watch or Watch()
        while referee.status == "playing":
            watch.turn("adversary", referee.board)
            referee.advance()
            if referee.batch is not None:
                self._move(watch)
        watch.turn("referee", referee.board)
        return self.played()

    def ask(self) -> Any:
        """The algorithm's answer to the batch that waits, unchecked."""
        algorithm, batch, seed = self.algorithm, self.referee.batch, self.request.seed
        assert algorithm is not None and batch is not None and seed is not None
        if batch.index == 1:
            self._view = View(self.rules, self.referee.board, stream(seed, "algorithm"))
            algorithm.start(self._view)
        return algorithm.color(batch, self._view)

    def _moves(self) -> Moves:
        assert self.request.seed is not None
        moves = self.adversary.play(stream(self.request.seed, "adversary"))
        if not isinstance(moves, Generator):
            raise Fault(f"play() returned {brief(moves)}; it must be a generator of batches")
        return (yield from moves)

    def _move(self, watch: Watch) -> None:
        referee, allowed = self.referee, self.rules.move_seconds
        assert referee.batch is not None and allowed is not None
        assert self.request.algorithm is not None
        index, seconds = referee.board.batches, None
        watch.turn("algorithm", referee.board)
        began = player_time()
        try:
            colors = self.ask()
            seconds = player_time() - began
            watch.turn("referee", referee.board)
            if seconds > allowed:
                raise Fault(f"the move took {seconds:.3g} s; the limit is {allowed:g} s", "timeout")
            referee.accept(colors, seconds)
        except CRASHES as error:  # Anything else ends the process, on the algorithm's turn.
            watch.turn("referee", referee.board)
            if isinstance(error, LimitError) and self._has_too_many_overlaps():
                referee.abort(Failure(kind="limit", batch=index, detail=str(error)))
                return
            # Only the referee and the wire give verdicts. Whatever a player raises is a crash.
            judged = seconds is not None or self.request.algorithm.kind == "remote"
            seconds = seconds or player_time() - began
            failure = (failure_from if judged else crash_from)(error, index, seconds)
            if failure.kind == "improper":
                self._rejected = [int(color) for color in colors]
            referee.forfeit(failure)

    def _has_too_many_overlaps(self) -> bool:
        """An algorithm that asks for the edges then meets the game's limit, and is not to blame."""
        board = self.referee.board
        return board.has_intervals and board.graph().edge_count > board.limits.edges

    def played(self) -> Played:
        """The record of the game, once the referee has ended it."""
        referee = self.referee
        game = self.game.model_copy(update={"status": referee.status, "failure": referee.failure})
        if self.algorithm is not None:
            game = self.algorithm._amend(game)
        played = Played(game, referee.board, referee.hints, rejected=self._rejected)
        if referee.status == "finished":
            colors = referee.board.colors
            outcome = Outcome(
                rules=self.rules,
                graph=played.graph,
                batches=referee.board.batches,
                largest_color=int(colors.max(initial=0)),
                distinct_colors=len(distinct(colors)),
                color_sum=int(colors.sum(dtype=np.int64)),
            )
            played.claims += [("adversary", c) for c in claims_of(self.adversary, outcome)]
            if self.algorithm is not None and outcome.batches:
                played.claims += [("algorithm", c) for c in claims_of(self.algorithm, outcome)]
        return played


class CannotPlay(InputError):
    """Both players are fine, but the algorithm needs something that these rules do not offer."""

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason


class OutOfReach(InputError):
    """A remote adversary did not state its promise, but may if it is asked again."""


def _promise(adversary: Adversary, name: str) -> Promise:
    try:
        promise: Any = adversary.promise()
    except LimitError:
        raise
    except CRASHES as error:
        own = isinstance(error, BatchcolorError)
        detail = str(error) if own else failure_from(error, 0).detail
        # Any status may come from a proxy or a tunnel whose adversary is down.
        raise (OutOfReach if isinstance(error, Fault) else InputError)(
            f"{name}: {detail}"
        ) from error
    if not isinstance(promise, Promise):
        raise InputError(f"{name}: promise() must return a Promise, not {brief(promise)}")
    return promise


def claims_of(player: Player, outcome: Outcome) -> list[Claim]:
    """A player's claims in exact numbers. If they cannot be had, the game still stands."""
    claims = []
    try:
        for claim in player.claims(outcome):
            claims.append(exact(claim))
    except CRASHES as error:
        claims.append(Claim(f"claims() failed: {failure_from(error, 0).detail}", 0, premise=False))
    return claims
