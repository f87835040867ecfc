"""What kind of value a cell or a column holds."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Literal

from .moments import lacks_year, moment, span
from .numbers import is_number, number

Kind = Literal["empty", "text", "whole", "decimal", "date", "time", "datetime", "span"]

NUMBERS: tuple[Kind, ...] = ("whole", "decimal")
MOMENTS: tuple[Kind, ...] = ("date", "time", "datetime")
VALUES = NUMBERS + MOMENTS
#: What no heading is. A span has both ends of an interval in one cell.
DATA: tuple[Kind, ...] = (*VALUES, "span")

#: What a spreadsheet leaves of a value that it has lost.
LOST = re.compile(r"#N/A|#[A-Z/0]+[!?]")
# A program may write a whole number as 12.0 or 1.2e+01. But 12.000 may be twelve thousand.
_WHOLE = re.compile(r"[+-]?[0-9]{1,40}(?:\.(?!000$)0+)?")
_SCIENTIFIC = re.compile(r"-?[0-9](?:\.[0-9]{1,20})?[eE]\+?(?:0?[0-9]|1[0-4])")
#: Days that `moments` does not know: Day 2, and the weekdays of a few other languages.
_DAY_NAME = re.compile(
    r"(?i)(?:day|tag|jour|d[ií]a) ?\d+|mo|di|mi|do|fr|sa|so|(?:lun|mar|mer|mi[eé]|jeu|jue|gio|ven"
    r"|vie|sam|s[aá]b|dim|dom)\.?|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch|dimanche"
    r"|(?:lun|mar|mercre|jeu|vendre|same)di"
    r"|lunes|martes|mi[eé]rcoles|jueves|viernes|s[aá]bado|domingo"
)
#: A night shift may run from 22 to 30.
_LAST_HOUR = 36


def whole_value(cell: str) -> int | None:
    if _WHOLE.fullmatch(cell):
        return int(cell.partition(".")[0])
    if _SCIENTIFIC.fullmatch(cell) and float(cell).is_integer():
        return int(float(cell))
    return None


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> Kind:
    if not cell:
        return "empty"
    if whole_value(cell) is not None:
        return "whole"
    if is_number(cell):
        return "decimal"
    if (found := moment(cell)) is None:
        return "span" if span(cell) else "text"
    return "date" if found.seconds is None else "datetime" if found.day else "time"


def sample_of(cells: list[str]) -> list[str]:
    return cells[:: len(cells) // 200 + 1]


def column_kind(cells: Iterable[str]) -> Kind:
    """What most filled cells are, so that one bad cell is reported and changes nothing else."""
    kinds = Counter(kind_of(cell) for cell in cells if cell)
    numbers, moments = (sum(kinds[kind] for kind in group) for group in (NUMBERS, MOMENTS))
    if kinds["span"] > max(numbers, moments, kinds["text"]):
        return "span"
    if not kinds or kinds["text"] > max(numbers, moments):
        return "text" if kinds else "empty"
    if numbers > moments:
        return "decimal" if kinds["decimal"] else "whole"
    return "datetime" if kinds["datetime"] else "time" if kinds["time"] > kinds["date"] else "date"


def clock_of(cells: Collection[str]) -> Literal["hours", "h.mm", "hhmm"] | None:
    """How numbers would tell the time: half past eight is 8.5, 8.30 or 830."""
    values = (number(cell.replace(",", "."), "point") for cell in cells)
    known = [value for value in values if value is not None]
    if min(known, default=0) < 0:
        return None
    if max(known, default=0) <= _LAST_HOUR:
        fits = all(re.fullmatch(r"\d\d?(?:[.,][0-5]\d)?", cell) for cell in cells)
        has_quarters = any(re.search("[.,](?:15|30|45)", cell) for cell in cells)
        return "h.mm" if fits and has_quarters else "hours"
    fits = all(value <= 100 * _LAST_HOUR and value % 1 == 0 and value % 100 < 60 for value in known)
    return "hhmm" if fits and max(known) >= 100 else None


def names_a_day(text: str) -> bool:
    return kind_of(text) == "date" or lacks_year(text) or bool(_DAY_NAME.fullmatch(text))


def as_label(cell: str) -> object:
    """Equal for the spellings of one label. Sheets and frames write true as 1, and 1 as 1.0."""
    plain = unicodedata.normalize("NFKC", cell).casefold()
    plain = {"true": "1", "false": "0"}.get(plain, plain)
    value = None if re.match(r"0\d", plain) else whole_value(plain)
    return plain if value is None else value
