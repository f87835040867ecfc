"""An entrant's algorithm, in a worker of its own, so that one that hangs loses only a game."""

import json
from contextlib import ExitStack
from functools import partial

from ..base.errors import Fault, InputError
from ..engine.remote_game import RemoteGame, WireBatch
from ..game.documents import Game
from ..game.failures import CRASHES, failure_from
from ..game.players import Algorithm
from ..game.rules import Rules
from ..plugins.loading import load_player
from ..remote.http import HttpTransport
from ..remote.players import show_end
from ..remote.stdio import program_run
from ..requests.address import Address
from ..requests.seeds import new_id, new_seed
from ..requests.specs import Spec
from ..requests.venue import Venue
from ..workers.journal import Journal
from ..workers.portable import make_portable, portable, unpacked
from ..workers.process import Pool, WorkerLost
from .entering import AnySeat, GaveUp, Json
from .program_seat import ProgramSeat

#: A remote bot is given up at its deadline, and says why within this time.
_GRACE_SECONDS = 1


def seat_for(algorithm: Spec) -> AnySeat:
    if program := algorithm.program:
        return ProgramSeat(program, partial(program_run, program, Venue()))
    return Seat(algorithm)


class Seat:
    def __init__(self, algorithm: Spec) -> None:
        if algorithm.kind == "memory":
            make_portable(algorithm.target)
        self._spec, self._venue = algorithm, Venue()
        self._pool, self._lease = Pool(keep=1), ExitStack()

    def prepare(self) -> str:
        self._lease.close()
        self._batch: Json = {}
        self._colors: list[int] | None = None
        self._worker, self._game_id = self._lease.enter_context(self._pool.worker()), new_id()
        seconds = self._venue.limits.load_seconds
        try:
            return self._worker.call(_load, portable(self._spec), self._game_id, seconds=seconds)
        except WorkerLost as lost:
            raise InputError(f"the algorithm does not load: {lost}") from None

    def check_reach(self) -> None:
        if isinstance(self._spec.endpoint, Address):
            try:
                HttpTransport(self._spec.endpoint, self._venue).check_reach()
            except Fault as fault:
                raise InputError(str(fault)) from None

    def move(self, rules: Json, batch: Json) -> list[int]:
        self._batch, self._colors = batch, None
        seconds = rules["move_seconds"] + _GRACE_SECONDS
        try:
            self._colors = self._worker.call(_move, Rules(**rules), batch, seconds=seconds)
        except WorkerLost as lost:
            raise GaveUp(str(lost)) from None
        return self._colors

    def last_exchange(self) -> tuple[str, str]:
        fields = [f"batch.{name} = {value}" for name, value in self._batch.items() if value]
        return "\n".join(fields), "" if self._colors is None else json.dumps(self._colors)

    def end(self, game: Json) -> str:
        if self._spec.kind == "remote":
            show_end(self._spec, Game.model_validate(game | {"id": self._game_id}), self._venue)
        return ""

    def close(self) -> None:
        self._pool.close()
        self._lease.close()


class _Seated:
    """What the worker holds."""

    algorithm: Algorithm | None = None
    game: RemoteGame | None = None


def _load(journal: Journal, spec: bytes, game_id: str) -> str:
    _Seated.game = None
    _Seated.algorithm, info = load_player("algorithm", unpacked(spec), Venue(), game_id)
    return info.name


def _move(journal: Journal, rules: Rules, batch: Json) -> list[int]:
    assert _Seated.algorithm is not None
    try:
        _Seated.game = _Seated.game or RemoteGame(_Seated.algorithm, rules, new_seed())
        return _Seated.game.move(WireBatch.model_validate(batch))
    except CRASHES as error:
        failure = failure_from(error, batch["index"])
        detail = str(error) if isinstance(error, InputError) else failure.detail
        raise GaveUp(
            detail + (f"\n  Its reply: {failure.reply}" if failure.reply else "")
        ) from None
