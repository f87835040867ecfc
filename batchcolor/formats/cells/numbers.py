"""Numbers with either decimal mark, grouped digits and any usual sign."""

import re
import unicodedata
from collections.abc import Collection
from decimal import Decimal

from ...base.errors import brief
from ..advice import Advice, Unsettled, each

#: Ends stay exact until it is known that floats keep their order.
Exact = int | Decimal


class BadCell(Unsettled):
    """A cell cannot be read. Whoever holds the rows adds its line."""

    def __init__(self, cell: str, problem: str, *advice: Advice) -> None:
        super().__init__(f"{brief(cell)} {problem}", *advice)
        self.cell = cell


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+"
    fraction, exponent = f"[{mark}][0-9]", "[eE][+-]?[0-9]{1,3}"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:{fraction}*)?|{fraction}+)(?:{exponent})?")


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_PLAIN = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}
_LONGEST = 100


def number(cell: str, mark: str) -> Exact | None:
    """The cell's value if `mark` is the decimal mark, or None if it then has none."""
    if len(cell) > _LONGEST:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")
    elif cell.isdigit():
        return int(cell)
    if cell.endswith("-"):
        cell = "-" + cell[:-1]
    elif cell.startswith("(") and cell.endswith(")"):
        cell = "-" + cell[1:-1]
    return Decimal(cell.translate(_PLAIN[mark])) if _PATTERNS[mark].fullmatch(cell) else None


def is_number(cell: str) -> bool:
    return number(cell, "point") is not None or number(cell, "comma") is not None


def read_numbers(cells: Collection[str], mark: str | None, delimiter: str) -> dict[str, Exact]:
    """The value of each cell, under the one decimal mark that fits them all."""
    readings = [_until_unreadable(cells, mark or "point")]
    if not (mark or (len(readings[0]) == len(cells) and _points_are_decimal(cells, delimiter))):
        readings.append(_until_unreadable(cells, "comma"))
    complete = [reading for reading in readings if len(reading) == len(cells)]
    if not complete:
        longest = max(readings, key=len)
        cell = next(cell for cell in cells if cell not in longest)
        if not is_number(cell):
            raise BadCell(cell, "is not a finite number")
        fits = f"a decimal {mark}" if mark else "the decimal mark of the numbers before it"
        raise BadCell(cell, f"does not fit {fits}", *each("decimal", *_PATTERNS))
    for cell, value in complete[0].items() if len(complete) > 1 else ():
        if value != (other := complete[1][cell]):
            problem = f"is {value} with a decimal point and {other} with a decimal comma"
            raise BadCell(cell, problem, *each("decimal", *_PATTERNS))
    return complete[0]


def _until_unreadable(cells: Collection[str], mark: str) -> dict[str, Exact]:
    values = {}
    for cell in cells:
        if (value := number(cell, mark)) is None:
            break
        values[cell] = value
    return values


def _points_are_decimal(cells: Collection[str], delimiter: str) -> bool:
    """Whether 1.234 needs no second thought.

    Those who group digits with points do not separate cells with commas or spaces. And if every
    number has a point, the other reading only changes the scale.
    """
    if any("," in cell for cell in cells):
        return False
    marked = sum("." in cell for cell in cells)
    return delimiter in ", " or marked in (0, len(cells))
