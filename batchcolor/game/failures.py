"""Turns what a player raised into the failure that its game reports."""

import traceback
from pathlib import Path

from ..base.errors import Fault
from .documents import Failure

#: What a player's code may raise. KeyboardInterrupt is the user's, and passes through.
CRASHES = (Exception, SystemExit)

_CORE = Path(__file__).parents[1]
#: An installed batchcolor has its built-in players among the rooms of the core.
_PLAYER_FOLDERS = (_CORE / "adversaries", _CORE / "algorithms")


def failure_from(error: BaseException, batch: int, seconds: float | None = None) -> Failure:
    """A player's fault or uncaught exception, as a game reports it."""
    if isinstance(error, Fault):
        evidence = {"batch": batch, "seconds": seconds} | error.evidence
        return Failure(kind=error.kind, detail=str(error), **evidence)
    return crash_from(error, batch, seconds)


def crash_from(error: BaseException, batch: int, seconds: float | None = None) -> Failure:
    detail = traceback.format_exception_only(error)[-1].strip()[:500]
    frames = traceback.extract_tb(error.__traceback__)
    # The innermost frame outside the core is the line that a player's author can change.
    if own := [frame for frame in frames if not _is_core(Path(frame.filename))]:
        detail += f" ({Path(own[-1].filename).name}, line {own[-1].lineno})"
    printable = detail.encode(errors="replace").decode()
    return Failure(kind="crashed", batch=batch, detail=printable, seconds=seconds)


def _is_core(file: Path) -> bool:
    return file.is_relative_to(_CORE) and file.parent not in _PLAYER_FOLDERS


def adversary_failure(failure: Failure) -> Failure:
    """The same fault, laid at the adversary's door: its kind becomes the reason."""
    detail = f"the adversary is at fault: {failure.detail}"
    reason = failure.reason or failure.kind
    return failure.model_copy(update={"kind": "adversary", "reason": reason, "detail": detail})
