"""Checks a strategy or a defense with the code of `proofs`, within a time that fits its size."""

import itertools
import json
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from ..base.errors import InputError, LimitError, brief, counted
from ..game.strategy import Strategy, is_strategy
from ..graphs.graph import is_integer
from ..proofs import theorems
from ..proofs.checker import CHECKS
from ..proofs.rules import Flaw, Json

#: A file gets so many seconds of a processor, and one more for each so many bytes.
_LEAST_SECONDS, _BYTES_A_SECOND = 2, 200


class Findings(NamedTuple):
    checked: list[str]
    trusted: list[str]
    error: str | None


def is_proof(document: Any) -> bool:
    return is_strategy(document) or (
        isinstance(document, dict) and document.get("kind") == "defense"
    )


def check_proof(document: Json, more_seconds: float = 0) -> Findings:
    """A tiny file can ask for endless work, so one that runs out of time raises `LimitError`."""
    is_defense = document.get("kind") == "defense" or "method" in document
    if not is_defense:
        strategy = Strategy.read(document)
    elif document.get("kind") != "defense" or not is_integer(document.get("format")):
        raise InputError('the defense is malformed: it needs "kind": "defense" and "format": 1')
    elif document["format"] != 1:
        raise InputError(
            f"the defense has format {brief(document['format'])}, and this batchcolor reads "
            "format 1; upgrade batchcolor"
        )
    size = len(json.dumps(document, separators=(",", ":"), default=str))
    seconds = _LEAST_SECONDS + size / _BYTES_A_SECOND + more_seconds
    try:
        claim, finding = theorems.check(document, CHECKS, _timer(seconds))
    except Flaw as flaw:
        return Findings([], [], str(flaw))
    except TimeoutError:
        raise LimitError(
            f"the file is neither proved nor refuted after {seconds:.0f} s, which is long for its "
            "size; give it more with --solve-seconds"
        ) from None
    if is_defense:
        return Findings([finding, theorems.statement(claim)], [], None)
    limit = f", and {strategy.optimum} colors suffice for it" if strategy.optimum else ""
    links = counted(sum(len(position.replies) for position in strategy.positions), "link")
    extent = f"{counted(len(strategy.positions), 'position')}, {links}"
    checked = [
        f"every graph is in the class {strategy.graph_class}{limit}",
        f"every legal reply leads to {strategy.goal} ({extent})",
        finding,
    ]
    better = "fewer vertices" if strategy.colors else "a higher ratio"
    rest = f"that no strategy has {better} is the search's word, unless a defense shows it"
    return Findings(checked, [rest], None)


def _timer(seconds: float) -> Callable[[], None]:
    deadline, ticks = time.thread_time() + seconds, itertools.count()

    def tick() -> None:
        if next(ticks) % 64 == 0 and time.thread_time() > deadline:
            raise TimeoutError

    return tick
