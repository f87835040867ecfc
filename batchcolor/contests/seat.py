"""An entrant's algorithm, in a worker of its own, so that one that hangs loses only a game."""

from contextlib import ExitStack, closing
from typing import Any

from ..base.errors import BatchcolorError, Fault, InputError
from ..engine.mirror import Mirror, WireBatch
from ..game.documents import Game
from ..game.failures import CRASHES, failure_from
from ..game.players import Algorithm
from ..game.rules import Rules
from ..plugins.loading import dismiss, load_player
from ..requests.seeds import new_id, new_seed
from ..requests.specs import Spec
from ..requests.venue import Venue
from ..workers.journal import Journal
from ..workers.portable import make_portable, portable, unpacked
from ..workers.process import Pool, WorkerLost

#: A remote bot or a program is given up at its deadline, and says why within this time.
_GRACE_SECONDS = 1


class GaveUp(BatchcolorError):
    """The algorithm has no move. The message says why."""


class Seat:
    def __init__(self, algorithm: Spec) -> None:
        if algorithm.kind == "memory":
            make_portable(algorithm.target)
        self._spec, self._venue = algorithm, Venue()
        self._pool, self._lease = Pool(keep=1), ExitStack()

    def prepare(self) -> str:
        """Load the algorithm for the next game, while no clock runs. Gives its name."""
        self._lease.close()
        self._worker, self._game_id = self._lease.enter_context(self._pool.worker()), new_id()
        seconds = self._venue.limits.load_seconds
        try:
            return self._worker.call(_load, portable(self._spec), self._game_id, seconds=seconds)
        except WorkerLost as lost:
            raise InputError(f"the algorithm does not load: {lost}") from None

    def check_reach(self) -> None:
        """A bot that is down, or a program that fails to start, would forfeit every game."""
        if self._spec.kind == "remote":
            from ..remote.players import transport_to

            try:
                with closing(transport_to(self._spec, self._venue)) as transport:
                    transport.check_reach()
            except Fault as fault:
                raise InputError(str(fault)) from None

    def move(self, rules: Rules, batch: dict[str, Any]) -> list[int]:
        assert rules.move_seconds is not None
        try:
            seconds = rules.move_seconds + _GRACE_SECONDS
            return self._worker.call(_move, rules, batch, seconds=seconds)
        except WorkerLost as lost:
            raise GaveUp(str(lost)) from None

    def show_end(self, game: Game) -> None:
        if self._spec.kind == "remote":
            from ..remote.players import show_end

            show_end(self._spec, game.model_copy(update={"id": self._game_id}), self._venue)

    def close(self) -> None:
        self._pool.close()
        self._lease.close()


class _Seated:
    """What the worker holds."""

    algorithm: Algorithm | None = None
    mirror: Mirror | None = None


def _load(journal: Journal, spec: bytes, game_id: str) -> str:
    if _Seated.algorithm is not None:
        dismiss(_Seated.algorithm)
    _Seated.mirror = None
    _Seated.algorithm, info = load_player("algorithm", unpacked(spec), Venue(), game_id)
    return info.name


def _move(journal: Journal, rules: Rules, batch: dict[str, Any]) -> list[int]:
    assert _Seated.algorithm is not None
    try:
        _Seated.mirror = _Seated.mirror or Mirror(_Seated.algorithm, rules, new_seed())
        return _Seated.mirror.move(WireBatch.model_validate(batch))
    except CRASHES as error:
        failure = failure_from(error, batch["index"])
        # A program's standard error is added to the failure as for any game.
        lost = Game(id="", status="forfeited", rules=rules, failure=failure)
        failure = _Seated.algorithm._amend(lost).failure or failure
        raise GaveUp(str(error) if isinstance(error, InputError) else failure.detail) from None
