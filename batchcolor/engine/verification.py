"""Checks a transcript, a strategy or a defense, with no server and no player."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..base.errors import IllegalMove, InputError, brief
from ..base.limits import UNLIMITED
from ..base.schemas import Document, validated
from ..base.textfile import read_json
from ..game.batch import Batch
from ..game.board import Board
from ..game.classes import CLASSES
from ..game.colors import parse_colors
from ..game.documents import ENDED, Game, Result
from ..game.ledger import NO_FIELDS, BookingFields
from ..game.players import Moves
from ..game.referee import Referee
from ..game.rerun import promise_in
from ..game.reveal import Hints, Reveal
from ..game.rules import Promise
from ..game.transcript import FORMAT, checksum
from ..graphs.graph import Graph, is_integer
from .scoring import cost_of, ratio_of
from .strategy_check import check_proof, is_proof


class Verdict(Document):
    ok: bool
    #: What was found to be true, in order.
    checked: list[str]
    #: What was taken on someone's word.
    trusted: list[str]
    #: The first thing found to be false.
    error: str | None


class _Round(Document):
    batch: dict[str, Any]
    colors: Any


class _Certificate(Document):
    coloring: Any
    witness: dict[str, Any]
    intervals: Any = None


class _Transcript(Document):
    game: Game
    rounds: list[_Round]
    unanswered: _Round | None = None
    certificate: _Certificate | None = None


class _False(Exception):
    pass


def verify(transcript: Any, *, solve_seconds: float = 0) -> Verdict:
    """Check every move, the cost and the optimum's witnesses.

    It takes a transcript, the path of one, or a `Game`. With `solve_seconds`, a lower bound that
    rests on a solver's word is solved again. A document that is no transcript raises `InputError`;
    a false one gives a verdict that is not `ok`. A strategy or a defense from `solve`, or its
    path, is checked against all that the other side can do; `solve_seconds` then adds to its time.
    """
    if isinstance(transcript, Game):
        transcript = transcript.transcript()
    elif isinstance(transcript, (str, os.PathLike)):
        transcript = read_json(Path(transcript))
    if is_proof(transcript):
        checked, trusted, error = check_proof(transcript, solve_seconds)
        return Verdict(ok=error is None, checked=checked, trusted=trusted, error=error)
    if not isinstance(transcript, dict) or not is_integer(transcript.get("format")):
        raise InputError('this is not a transcript: it has no "format" number')
    if transcript["format"] != FORMAT:
        raise InputError(
            f"the transcript has format {brief(transcript['format'])}, and this batchcolor reads "
            f"format {FORMAT}; upgrade batchcolor"
        )
    audit = _Audit(validated(_Transcript, transcript, "this is not a transcript"), solve_seconds)
    checked, error = _until_false(audit.findings(transcript), _False)
    return Verdict(ok=error is None, checked=checked, trusted=audit.trusted, error=error)


def _until_false(findings: Iterator[str], false: type[Exception]) -> tuple[list[str], str | None]:
    """What was found to be true, and the first thing that was not."""
    checked = []
    try:
        for finding in findings:
            checked.append(finding)
    except false as error:
        return checked, str(error)
    return checked, None


class _Audit:
    def __init__(self, transcript: _Transcript, solve_seconds: float) -> None:
        self._transcript, self._game = transcript, transcript.game
        self._solve_seconds = solve_seconds
        self.trusted: list[str] = []

    def findings(self, document: dict[str, Any]) -> Iterator[str]:
        self._referee = Referee(self._moves(), self._promise(), UNLIMITED)
        board = self._referee.board
        yield self._check_rounds()
        if self._game.status == "finished":
            yield from self._check_result(board)
        else:
            yield from self._check_failure()
        if "checksum" not in document:
            self.trusted.append("it has no checksum, so an edit that keeps it legal would not show")
        elif document["checksum"] != checksum(document, board):
            raise _False("the checksum does not match: the transcript has been edited")
        else:
            yield "the checksum matches"

    def _promise(self) -> Promise:
        """The referee holds a game to one class, so that must imply all that the rules state."""
        rules = self._game.rules
        if rules.finer_class not in (None, rules.narrowest_class):
            if rules.finer_class in CLASSES:
                raise _False(
                    f"the rules' finer_class {rules.finer_class} does not lie in their "
                    f"graph_class {rules.graph_class}"
                )
            self.trusted.append(
                f"the class {brief(rules.finer_class)} is not checked: only a later batchcolor "
                "may know it"
            )
        try:
            return promise_in(rules)
        except InputError as error:
            raise _False(f"the rules contradict themselves: {error}") from None

    def _moves(self) -> Moves:
        transcript = self._transcript
        for played in filter(None, (*transcript.rounds, transcript.unanswered)):
            if self._game.rules.intervals:
                fields = BookingFields.among(played.batch)
                yield Reveal(None, (), played.batch.get("intervals"), *fields)
            else:
                yield Reveal(len(played.batch.get("vertices", ())), played.batch.get("edges"))
        return Hints(intervals=transcript.certificate and transcript.certificate.intervals)

    def _check_rounds(self) -> str:
        referee = self._referee
        referee.advance()
        for index, played in enumerate(self._transcript.rounds, 1):
            if referee.batch is None:
                break
            try:
                referee.accept(played.colors)
            except IllegalMove as error:
                raise _False(f"batch {index}: {error}") from None
            self._check_shown(index, played.batch)
            referee.advance()
        unread = referee.board.moves < len(self._transcript.rounds)
        if referee.failure is not None and (unread or self._game.status != "aborted"):
            raise _False(f"batch {referee.failure.batch}: {referee.failure.detail}")
        if self._transcript.unanswered is not None and referee.batch is not None:
            self._check_shown(referee.batch.index, self._transcript.unanswered.batch)
        return f"every move is legal ({referee.board.moves} in all)"

    def _check_shown(self, index: int, stated: dict[str, Any]) -> None:
        listed = {key: stated.get(key) is not None for key in ("edges", "forbidden")}
        shown = Batch(self._referee.board, index).to_json(**listed)
        for key, value in (NO_FIELDS._asdict() | shown).items():
            if stated.get(key) != value:
                raise _False(f'batch {index}: "{key}" does not agree with the rest of the game')

    def _check_failure(self) -> Iterator[str]:
        game, unanswered = self._game, self._transcript.unanswered
        if game.result is not None:
            raise _False(f"the game is {game.status}, yet it has a result")
        if (game.failure is not None) != (game.status in ENDED):
            raise _False(f"the game is {game.status}, and its failure does not agree with that")
        if game.failure is not None and game.failure.kind == "improper":
            try:
                if unanswered is not None and self._referee.batch is not None:
                    self._referee.accept(unanswered.colors)
            except IllegalMove as error:
                if (error.kind, error.evidence.get("edge")) == ("improper", game.failure.edge):
                    self._check_blame()
                    yield f"the forfeit is right: {error}"
                    return
            raise _False("the last move is not improper in the way that the failure says")
        if game.failure is not None:
            self._check_blame()
            self.trusted.append(f"the failure ({game.failure.kind}) rests on the referee's word")
        else:
            self.trusted.append("the game has not ended")

    def _check_blame(self) -> None:
        """The referee may have put off a test of the graph's class until someone is blamed."""
        game, referee = self._game, self._referee
        if game.status == "forfeited" and game.failure is not None:
            referee.forfeit(game.failure)
            if referee.status == "aborted" and referee.failure is not None:
                raise _False(f"batch {referee.failure.batch}: {referee.failure.detail}")

    def _check_result(self, board: Board) -> Iterator[str]:
        result, certificate = self._game.result, self._transcript.certificate
        if result is None or certificate is None or self._referee.status != "finished":
            raise _False("a finished game must have all its moves, a result and a certificate")
        if self._game.failure is not None:
            raise _False("the game is finished, yet it has a failure")
        objective, optimum = self._game.rules.objective, result.optimum
        shown = self._referee.hints.intervals
        graph = board.graph() if shown is None else Graph.from_intervals(shown, UNLIMITED)
        _agree("cost", result.cost, cost_of(board.colors, objective))
        _agree("distinct_colors", result.distinct_colors, len(np.unique(board.colors)))
        _agree("vertices", result.vertices, graph.size)
        _agree("edges", result.edges, graph.edge_count)
        _agree("batches", result.batches, board.batches)
        yield f"the cost is {result.cost}"

        try:
            coloring = parse_colors(certificate.coloring, range(graph.size))
        except IllegalMove as error:
            raise _False(f"the certificate's coloring: {error}") from None
        if (edge := graph.conflict(coloring)) is not None:
            raise _False(f"the certificate's coloring has one color on edge {list(edge)}")
        _agree("optimum.upper", optimum.upper, cost_of(coloring, objective))
        if not min(graph.size, 1) <= optimum.lower <= optimum.upper <= result.cost:
            raise _False("optimum.lower, optimum.upper and the cost are not in ascending order")
        yield f"the optimum is at most {optimum.upper}: the certificate's coloring is proper"
        yield from self._check_lower_bound(graph, result, certificate.witness)

        _agree("optimum.exact", optimum.exact, optimum.lower == optimum.upper)
        _agree("ratio", result.ratio, ratio_of(result.cost, optimum.lower, optimum.upper))
        yield "the ratio follows from the cost and the optimum"
        if result.bounds:
            self.trusted.append("the players' claims are not judged again, since no player is run")

    def _check_lower_bound(self, graph: Graph, result: Result, witness: Any) -> Iterator[str]:
        from ..offline.solver import solve
        from ..offline.witness import check_lower_bound

        objective, lower = self._game.rules.objective, result.optimum.lower
        try:
            word = check_lower_bound(graph, objective, lower, witness)
        except InputError as error:
            raise _False(f"the lower bound {lower} is not supported: {error}") from None
        if word is None:
            yield f"the optimum is at least {lower}: the witness proves it"
            return
        if self._solve_seconds:
            again = solve(graph, objective, seconds=self._solve_seconds)
            if again.upper < lower:
                raise _False(f"the lower bound {lower} is false: a coloring costs {again.upper}")
            if again.lower >= lower:
                yield f"the optimum is at least {lower}: the solver has proved it again"
                return
            word += f" Solved again, it reached only {again.lower}."
        self.trusted.append(f"the lower bound {lower} rests on a solver's word: {word}")


def _agree(name: str, stated: object, actual: object) -> None:
    if stated != actual:
        raise _False(f"{name} is stated as {stated}, but is {actual}")
