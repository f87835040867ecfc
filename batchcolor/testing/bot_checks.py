"""Tries an algorithm on a few small games and on plain shapes, and says what to fix."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from random import Random
from typing import Any

from ..base.schemas import Document, validated
from ..engine.match import CannotPlay
from ..game.classes import ClassName
from ..game.documents import Failure
from ..game.players import Adversary, Moves
from ..game.reveal import Reveal
from ..game.rules import Promise
from ..hunting.inputs import Hunted
from ..hunting.shapes import PLAIN_VERTICES, plain_inputs
from ..hunting.space import Space
from ..requests.address import Address
from ..requests.game_request import GameRequest
from ..requests.specs import Spec, parse_spec
from ..requests.venue import Venue
from ..standalone.one_game import play_request
from ..workers.backend import LocalBackend
from ..workers.process import Pool
from ..workers.runner import RecentOptima, Runner

_ADVICE = {
    "connect": "Start the bot, and check its host and port.",
    "disconnected": "Answer every request with a whole HTTP reply, and look at the bot's own log.",
    "status": "Answer POST /move with status 200; the reply or the bot's own log has the cause.",
    "redirect": "Give the URL that the redirect leads to.",
    "html": "Answer POST /move with JSON; this URL may belong to another program.",
    "bad-json": 'Answer with JSON alone, in double quotes: {"colors": [1, 2]}.',
    "wrong-shape": 'Answer an object with the key "colors", spelled so: {"colors": [1, 2]}.',
    "not-a-list": "Give a list, in the order of batch.vertices.",
    "wrong-length": "Color the vertices of this batch only, and all of them.",
    "not-a-color": "Colors are whole numbers from 1: not 0, 1.0, true or text.",
    "improper": "Avoid batch.forbidden[i], and the colors of neighbors within the batch.",
    "timeout": "Answer sooner, and send Content-Length or close the connection after the reply.",
}
_PROGRAM_ADVICE = _ADVICE | {
    "connect": "Check that the same command runs in a terminal, in this folder.",
    "disconnected": "Answer line after line until the input ends: one run plays a whole game.",
    "html": "Print only answers to standard output.",
    "timeout": "Read one line, print one line, flush, and repeat.",
}
_PLAIN_ADVICE = _PROGRAM_ADVICE | {
    "disconnected": "Answer batch after batch until the input ends: one run plays a whole game.",
    "not-a-number": "Print the colors alone, with spaces between them: 1 2.",
    "improper": "Give each new vertex a color that none of its neighbors has, old or new.",
    "timeout": "Read one batch, print its colors and a newline, flush, and repeat.",
}
_PYTHON_ADVICE = _ADVICE | {"timeout": "Return sooner, or allow more time with --move-seconds."}


class Trial(Document):
    name: str
    passed: bool
    #: The bot said that it does not play such games, which is no fault.
    declined: bool
    failure: Failure | None
    advice: str | None


class _Fixed(Adversary):
    def __init__(self, graph_class: ClassName, *batches: Reveal) -> None:
        self._graph_class, self._batches = graph_class, batches

    def promise(self) -> Promise:
        intervals = self._batches[0].intervals is not None
        return Promise(self._graph_class, len(self._batches), intervals)

    def play(self, rng: Random) -> Moves:
        for batch in self._batches:  # noqa: UP028 (a tuple cannot be sent the colors)
            yield batch
        return None


_TRIANGLE = Reveal(3, [(0, 1), (0, 2), (1, 2)])
_LONG_PATH = Reveal(5000, [(v - 1, v) for v in range(1, 5000)])
_ENDS = [(0, 1, "both"), (1, 2, "left"), (2, 2, "both"), (0.5, 3, "neither")]
_TRIALS: list[tuple[str, Adversary, dict[str, Any]]] = [
    ("one vertex", _Fixed("forest", Reveal(1)), {}),
    ("edges within a batch", _Fixed("any", _TRIANGLE), {}),
    ("edges to earlier batches", _Fixed("any", _TRIANGLE, Reveal(2, [(0, 3), (1, 3), (3, 4)])), {}),
    ("an empty batch", _Fixed("forest", Reveal(2, [(0, 1)]), Reveal(0), Reveal(1, [(0, 2)])), {}),
    (
        "intervals",
        _Fixed("interval", Reveal(intervals=_ENDS), Reveal(intervals=[(1, 2, "right")])),
        {},
    ),
    ("sums, with k hidden", _Fixed("any", _TRIANGLE), {"objective": "sum", "hide_k": True}),
    ("a request of many packets", _Fixed("forest", _LONG_PATH), {}),
]


def check_bot(url: str, move_seconds: float) -> Iterator[Trial]:
    """One trial a game. If it fails the first or is late in any, the others are not tried.

    `url` may also name an algorithm in any other way.
    """
    player = parse_spec(url)
    # Python code may hang or die, so it plays in a worker. That starts only if it is needed.
    with closing(LocalBackend(Pool(keep=1))) as backend:
        yield from _trials(player, move_seconds, backend)


def _trials(player: Spec, move_seconds: float, backend: LocalBackend) -> Iterator[Trial]:
    runner = Runner(backend, RecentOptima(), repeatable=False)

    def tried(name: str, adversary: Adversary, options: dict[str, Any]) -> Trial:
        asked = {"adversary": adversary, "algorithm": player, "move_seconds": move_seconds}
        request = validated(GameRequest, asked | options)
        try:
            if player.kind == "remote":
                failure = play_request(request).game.failure
            else:
                failure = runner.run(backend.seat(request.seeded(), Venue())).record.game.failure
        except CannotPlay:
            return Trial(name=name, passed=False, declined=True, failure=None, advice=None)
        declined = failure is not None and "urn:batchcolor:cannot-play" in (failure.reply or "")
        advice = _advice(failure, player) if failure and not declined else None
        return Trial(
            name=name, passed=not failure, declined=declined, failure=failure, advice=advice
        )

    has_failed = False
    for at, small in enumerate(_TRIALS):
        yield (trial := tried(*small))
        if trial.failure and not trial.declined:
            has_failed = True
            if at == 0 or trial.failure.kind == "timeout":
                return
    # A fault that small games show would only show again.
    for classes in () if has_failed else (("any", "bipartite", "forest"), ("interval",)):
        for graph_class in classes:
            if not (trial := _plain_shapes(graph_class, tried)).declined:
                break
        yield trial


def _plain_shapes(graph_class: str, tried: Callable[..., Trial]) -> Trial:
    """The first that does not pass, if there is one. Each comes in one batch, and in two."""
    space = Space.of(graph_class, 2, PLAIN_VERTICES)
    title = f"plain shapes of {PLAIN_VERTICES} {'intervals' if space.has_intervals else 'vertices'}"
    for name, shape in plain_inputs(space, variations=1):
        trial = tried(title, Hunted(shape, space.promise), {"optimum_seconds": 0})
        if not trial.passed:
            return trial.model_copy(update={} if trial.declined else {"name": f"{title}: {name}"})
    return trial


def _advice(failure: Failure, player: Spec) -> str | None:
    if not isinstance(player.endpoint, Address):
        advice = _PYTHON_ADVICE
        if player.program:
            advice = _PLAIN_ADVICE if player.program.is_plain else _PROGRAM_ADVICE
        return advice.get(failure.reason or failure.kind)
    if failure.reason == "status" and re.search("status (404|405|501)", failure.detail):
        if player.endpoint.path.endswith("/move"):
            return "Drop /move from the URL: it is added for you."
        return "Serve POST /move under this URL."
    return _ADVICE.get(failure.reason or failure.kind)
