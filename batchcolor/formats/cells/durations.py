"""Lengths of time, such as 1:30, 1h 30min and PT1H30M."""

import re
from decimal import Decimal

from ..options import Unit
from .numbers import Exact

SECONDS: dict[str, Exact] = {
    "milliseconds": Decimal("0.001"),
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 86_400,
    "weeks": 604_800,
}

_UNITS: dict[Unit, str] = {
    "milliseconds": "ms msec millis milliseconds",
    "seconds": "s sec secs second seconds sekunden",
    "minutes": "min mins minute minutes minuten",
    "hours": "h hr hrs hour hours stunden",
    "days": "d day days night nights tage",
    "weeks": "week weeks",
}
UNIT_OF: dict[str, Unit] = {word: unit for unit, words in _UNITS.items() for word in words.split()}

_CLOCK = r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?"
_AMOUNT = r"(\d{1,12}(?:[.,]\d{1,2})?) ?([a-z]{1,8}),? ?"
_SPELLED = re.compile(rf"(?P<amounts>(?:{_AMOUNT}){{0,4}})(?P<clock>{_CLOCK})?", re.ASCII)


def spelled_seconds(cell: str, in_minutes: bool = False) -> Exact | None:
    """In seconds. 1:30 is hours and minutes, or with `in_minutes` minutes and seconds."""
    text = re.sub(r"(?<=\dh)(\d\d)$", r"\1min", cell.lower())
    if iso := re.fullmatch(r"p((?:\d+[wd])*)(?:t(.+))?", text):
        text = iso[1] + (iso[2] or "")
    if not text or not (found := _SPELLED.fullmatch(text)):
        return None
    total = Decimal()
    for amount, word in re.findall(_AMOUNT, found["amounts"]):
        if (unit := {"m": "minutes", "w": "weeks"}.get(word) or UNIT_OF.get(word)) is None:
            return None
        total += Decimal(amount.replace(",", ".")) * SECONDS[unit]
    if found["clock"]:
        parts = list(map(Decimal, found["clock"].split(":")))
        scales = (60, 1) if in_minutes and len(parts) == 2 else (3600, 60, 1)
        total += sum(part * scale for part, scale in zip(parts, scales, strict=False))
    return total
