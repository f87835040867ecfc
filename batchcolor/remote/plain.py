"""The protocol of `plain:` programs: whole numbers in and out. docs/protocol.md describes it."""

import math
import re
from typing import Any

from ..base.errors import Fault, brief

#: The ends of intervals stay within this, so that they fit into 64 bits.
_FARTHEST = 2**62


def rules_line(rules: dict[str, Any]) -> str:
    """What a program reads once, before its first batch."""
    is_sum, milliseconds = rules["objective"] == "sum", 1000 * (rules["move_seconds"] or 0)
    return f"{is_sum:d} {rules['k'] or 0} {rules['intervals']:d} {round(milliseconds)}\n"


def batch_lines(batch: dict[str, Any]) -> str:
    lines = [f"{len(batch['vertices'])} {len(batch['edges'])}\n"]
    lines += [f"{u} {v}\n" for u, v in batch["edges"]]
    for start, end, closed in batch["intervals"] or ():
        first = _cell(start, 0 if closed in ("left", "both") else 1)
        last = _cell(end, 0 if closed in ("right", "both") else -1)
        lines.append(f"{first} {last}\n")
    return "".join(lines)


def _cell(end: float, inward: int) -> int:
    """Cell 2x is the whole number x, and cell 2x + 1 is the gap after it."""
    whole = math.floor(end)
    return max(-_FARTHEST, min(2 * whole + (inward if whole == end else 1), _FARTHEST))


def colors_in(answer: bytes) -> list[int]:
    """Whether they are colors, and as many as the batch needs, is for the referee to say."""
    words = answer.decode(errors="replace").removeprefix("\ufeff").split()
    for word in words:
        if not re.fullmatch(r"-?[0-9]{1,100}", word):
            detail = f"the program printed {brief(word)}, which is not a whole number"
            if word.startswith("{"):
                raise Fault(f"{detail}; for JSON, name it cmd:PROGRAM", reason="not-a-number")
            advice = "print only colors, and all else to standard error"
            raise Fault(f"{detail}; {advice}", reason="not-a-number")
    return list(map(int, words))
